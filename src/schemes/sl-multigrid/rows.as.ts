/** What tracing and carrying share. Each vector holds two neighbouring points of a row. */
import { VECTOR } from "../../runtime/layout.js";
import { add, both, word } from "../../runtime/simd.as";
import { Paths, Scratch } from "./layout.js";

/** The bytes in a row. @inline */
export function widthOf(paths: usize): usize {
  return 8 * word(paths, Paths.Columns);
}

/** The scratch of a thread holds a record of `Scratch.Size` vectors for each two points. */
export const RECORD: usize = Scratch.Size * VECTOR;

/** @inline */
export function scratchOf(paths: usize, thread: usize): usize {
  return word(paths, Paths.Scratch) + thread * Scratch.Size * widthOf(paths);
}

/** The bytes in each of the four rows of a row's shifts. @inline */
export function shiftPitch(paths: usize): usize {
  return widthOf(paths) + VECTOR;
}

/** In this order of the operands, a NaN gives way to a bound, so that no index leaves its array. @inline */
export function clamp(value: v128, lowest: v128, highest: v128): v128 {
  return f64x2.pmin(highest, f64x2.pmax(lowest, value));
}

/** Two whole numbers, as the integers in lanes 0 and 2. The engine's own conversion is far slower. @inline */
export function toIntegers(whole: v128): v128 {
  return add(whole, both(6755399441055744));
}

/** The first lanes of two vectors. @inline */
export function low(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}

/** @inline */
export function high(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

/** One point's value in both lanes. @inline */
export function lane(pair: v128, second: bool): v128 {
  return second ? high(pair, pair) : low(pair, pair);
}

/** The entry of a row in a table of a plan. @inline */
export function ofRow(plan: usize, slot: i32, row: usize): v128 {
  return v128.load64_splat(word(plan, slot) + 8 * row);
}
