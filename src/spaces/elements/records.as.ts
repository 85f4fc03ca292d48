/** Small steps on the records of a pair. */
import { VECTOR } from "../../runtime/layout.js";
import { add, both, dot, get, put } from "../../runtime/simd.as";
import { RECORD } from "./layout.js";

/** @inline */
export function putRecord(at: usize, first: v128, second: v128, third: v128, fourth: v128): void {
  put(at, 0, first);
  put(at, 1, second);
  put(at, 2, third);
  put(at, 3, fourth);
}

/** Vector `index` of the state, with each lane from its own address. @inline */
export function gather(first: usize, second: usize, index: i32): v128 {
  return v128.load64_lane(second + index * VECTOR, v128.load64_zero(first + index * VECTOR), 1);
}

/** The product of the motion in `record` with the vector of `geometry` whose x is at index `first`. @inline */
export function along(record: usize, geometry: usize, first: i32): v128 {
  const x = get(geometry, first);
  return dot(get(record, 1), get(record, 2), get(record, 3), x, get(geometry, first + 1), get(geometry, first + 2));
}

/** @inline */
export function clearRecords(at: usize, count: usize): void {
  const zero = both(0);
  for (const end = at + count * RECORD; at < end; at += RECORD) putRecord(at, zero, zero, zero, zero);
}

/** Adds the four vectors at `from` to those at `to`. @inline */
export function addState(to: usize, from: usize): void {
  put(to, 0, add(get(from, 0), get(to, 0)));
  put(to, 1, add(get(from, 1), get(to, 1)));
  put(to, 2, add(get(from, 2), get(to, 2)));
  put(to, 3, add(get(from, 3), get(to, 3)));
}

/** Adds the states in `count` records at `from` to those at `to`. */
export function addRecords(to: usize, from: usize, count: usize): void {
  for (const end = to + count * RECORD; to < end; to += RECORD, from += RECORD) addState(to, from);
}

/** @inline */
export function copyRecords(to: usize, from: usize, count: usize): void {
  for (const end = to + count * RECORD; to < end; to += RECORD, from += RECORD) {
    putRecord(to, get(from, 0), get(from, 1), get(from, 2), get(from, 3));
  }
}
