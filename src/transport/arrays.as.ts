/** Access to two neighbouring points of an array. `at` is a byte offset. */
import { BLOCK } from "./layout.js";

/** @inline */
export function read(array: usize, at: usize): v128 {
  return v128.load(array + at);
}

/** @inline */
export function write(array: usize, at: usize, value: v128): void {
  v128.store(array + at, value);
}

/** The point after the last of the blocks before `end`. @inline */
export function endOf(end: usize, size: usize): usize {
  return min(end * BLOCK, size);
}

/** The first lanes of two vectors. @inline */
export function low(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}

/** @inline */
export function high(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}
