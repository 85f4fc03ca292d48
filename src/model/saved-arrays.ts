import type { Model } from "./scheme.js";

/** A model's `save` and `restore`, for a state that is these arrays, always in the same order. */
export function savedArrays(arrays: () => readonly Float64Array[]): Pick<Model, "save" | "restore"> {
  const forEach = (visit: (array: Float64Array, at: number) => void): void => {
    let at = 0;
    for (const array of arrays()) {
      visit(array, at);
      at += array.length;
    }
  };
  return {
    save() {
      const saved = new Float64Array(arrays().reduce((total, { length }) => total + length, 0));
      forEach((array, at) => saved.set(array, at));
      return saved;
    },
    restore: (saved) => forEach((array, at) => array.set(saved.subarray(at, at + array.length))),
  };
}
