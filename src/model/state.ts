/** A model's state as run files hold it: named arrays, one after another, under a version. */
import type { StateLayout } from "../formats/run-file.js";

/** By name. One that is given as several arrays is stored as one. */
export type StateArrays = Readonly<Record<string, Float64Array | readonly Float64Array[]>>;

/**
 * All that later steps depend on, with whatever was derived from the initial flow, which may be gone by then. Names,
 * order and lengths depend only on the mesh and the settings. A run resumes only under the layout that it was saved in.
 */
export interface NamedState<Arrays extends StateArrays = StateArrays> {
  /** It rises when the arrays change their meaning. The default is 1. */
  readonly version?: number;
  /** The model's own arrays, or copies in another order, which `restored` then takes back. */
  arrays(): Arrays;
  /** If `arrays` gives one fresh copy, its name and length. It is then made only to be saved, and not copied again. */
  readonly packed?: readonly [name: string, length: number];
  /** Called when `arrays` have been filled from a file. */
  restored?(arrays: Arrays): void;
}

export interface SavedState {
  stateLayout(): StateLayout;
  save(): Float64Array;
  restore(state: Float64Array): void;
}

const lengthOf = (pieces: readonly Float64Array[]): number => pieces.reduce((total, { length }) => total + length, 0);

export function savedState<Arrays extends StateArrays>(state: NamedState<Arrays>): SavedState {
  const forEach = (pieces: readonly Float64Array[], visit: (piece: Float64Array, at: number) => void): void => {
    let at = 0;
    for (const piece of pieces) {
      visit(piece, at);
      at += piece.length;
    }
  };
  return {
    stateLayout: () => ({
      version: state.version ?? 1,
      parts: state.packed
        ? [state.packed]
        : Object.entries(state.arrays()).map(([name, pieces]) => [name, lengthOf([pieces].flat())]),
    }),
    save() {
      const pieces = Object.values(state.arrays()).flat();
      if (state.packed) return pieces[0];
      const saved = new Float64Array(lengthOf(pieces));
      forEach(pieces, (piece, at) => saved.set(piece, at));
      return saved;
    },
    restore(saved) {
      const arrays = state.arrays();
      forEach(Object.values(arrays).flat(), (piece, at) => piece.set(saved.subarray(at, at + piece.length)));
      state.restored?.(arrays);
    },
  };
}
