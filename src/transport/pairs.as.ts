/** Access to two neighbouring points of the arrays that a plan names. `at` is a byte offset. */
import { word } from "../runtime/simd.as";
import { BLOCK } from "./layout.js";

/** @inline */
export function read(plan: usize, slot: i32, at: usize): v128 {
  return v128.load(word(plan, slot) + at);
}

/** @inline */
export function write(plan: usize, slot: i32, at: usize, value: v128): void {
  v128.store(word(plan, slot) + at, value);
}

/** The point after the last of the blocks before `end`. @inline */
export function endOf(end: usize, size: usize): usize {
  return min(end * BLOCK, size);
}
