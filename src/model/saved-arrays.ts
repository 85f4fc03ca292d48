import { type SavedState, savedState } from "./state.js";

/** A state that is these arrays, always in the same order. */
export function savedArrays(arrays: () => readonly Float64Array[]): SavedState {
  return savedState({ arrays: () => ({ state: arrays() }) });
}
