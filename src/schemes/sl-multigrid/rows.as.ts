/** What tracing and advecting share. Each vector holds two neighbouring points of a row. */

import { VECTOR } from "../../runtime/layout.js";
import { add, both } from "../../runtime/simd.as";
import { high, low } from "../../transport/arrays.as";
import { INTEGER } from "../../transport/layout.js";
import { LayerTrajectoryArgs } from "./arguments.js";
import { Scratch } from "./layout.js";

/** The bytes in a row. @inline */
export function widthOf(paths: LayerTrajectoryArgs): usize {
  return 8 * paths.columns;
}

/** The scratch of a thread holds a record of `Scratch.Size` vectors for each two points. */
export const RECORD: usize = Scratch.Size * VECTOR;

/** @inline */
export function scratchOf(paths: LayerTrajectoryArgs, thread: usize): usize {
  return paths.scratch + thread * Scratch.Size * widthOf(paths);
}

/** The bytes in each of the four rows of a row's shifts. @inline */
export function shiftPitch(paths: LayerTrajectoryArgs): usize {
  return widthOf(paths) + VECTOR;
}

/** In this order of the operands, a NaN gives way to a bound, so that no index leaves its array. @inline */
export function clamp(value: v128, lowest: v128, highest: v128): v128 {
  return f64x2.pmin(highest, f64x2.pmax(lowest, value));
}

/** Two whole numbers, as the integers in lanes 0 and 2. The engine's own conversion is far slower. @inline */
export function toIntegers(whole: v128): v128 {
  return add(whole, both(INTEGER));
}

/** One point's value in both lanes. @inline */
export function lane(pair: v128, second: bool): v128 {
  return second ? high(pair, pair) : low(pair, pair);
}

/** The entry of a row in a table. @inline */
export function ofRow(table: usize, row: usize): v128 {
  return v128.load64_splat(table + 8 * row);
}
