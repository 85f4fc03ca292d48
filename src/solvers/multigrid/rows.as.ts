/** Finding the rows of a folded level. */
import { VECTOR } from "../../runtime/layout.js";
import { add, both, get, mul } from "../../runtime/simd.as";
import { GridLevelArgs } from "./arguments.js";
import { TAPS } from "./layout.js";

/** The bytes in a folded row. @inline */
export function pitchOf(level: GridLevelArgs): usize {
  return level.columns * VECTOR;
}

/** The folded row at which item `item` of a loop begins. @inline */
export function bandStart(level: GridLevelArgs, item: usize): usize {
  return min<usize>(item * level.band, (level.rows + 1) >> 1);
}

/** The address of the folded row of `field` that holds row `row` of the sphere. @inline */
export function rowOf(level: GridLevelArgs, field: usize, row: usize): usize {
  return field + min<usize>(row, level.rows - 1 - row) * pitchOf(level);
}

/** The swizzle that brings row `row` of the sphere to the first lane. @inline */
export function lanesOf(level: GridLevelArgs, row: usize): v128 {
  const straight = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  return row + row < level.rows ? straight : v128.xor(straight, i8x16.splat(8));
}

/** @inline */
export function scratchOf(level: GridLevelArgs, thread: usize): usize {
  return level.scratch + thread * (level.columns + 2 * TAPS) * VECTOR;
}

export function fillRow(level: GridLevelArgs, row: usize, value: v128): void {
  for (let at = row; at < row + pitchOf(level); at += VECTOR) v128.store(at, value);
}

export function meanOfRow(level: GridLevelArgs, row: usize): v128 {
  let sum = both(0);
  for (let at = row; at < row + pitchOf(level); at += VECTOR) sum = add(sum, get(at, 0));
  return mul(sum, both(1 / f64(level.columns)));
}
