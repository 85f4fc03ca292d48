/** Moves between the entries of fields and the records of a pair. */
import { get, put } from "../../runtime/simd.as";
import { RECORD } from "../../spaces/elements/layout.js";
import { putRecord } from "../../spaces/elements/records.as";
import { SeArgs } from "./arguments.js";
import { SCRATCH_LISTS } from "./layout.js";

/** List `index` of a thread's scratch space. @inline */
export function scratch(args: SeArgs, thread: usize, index: i32): usize {
  return args.scratch + (thread * SCRATCH_LISTS + index) * args.listRecords * RECORD;
}

/** @inline */
function lows(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}

/** @inline */
function highs(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

/** Makes `count` records from the entries of `field` at the pairs of offsets in `sources`. */
export function readEntries(field: usize, sources: usize, count: usize, to: usize): void {
  for (const end = to + count * RECORD; to < end; to += RECORD, sources += 8) {
    const first = field + load<u32>(sources);
    const second = field + load<u32>(sources, 4);
    const a = get(first, 0);
    const b = get(second, 0);
    const c = get(first, 1);
    const d = get(second, 1);
    putRecord(to, lows(a, b), highs(a, b), lows(c, d), highs(c, d));
  }
}

/** Writes the two lanes of a record as the entries at two addresses. @inline */
export function putEntries(first: usize, second: usize, h: v128, x: v128, y: v128, z: v128): void {
  put(first, 0, lows(h, x));
  put(first, 1, lows(y, z));
  put(second, 0, highs(h, x));
  put(second, 1, highs(y, z));
}

/** Writes `count` records as the entries of `field` at the pairs of offsets in `targets`. */
export function writeEntries(from: usize, count: usize, field: usize, targets: usize): void {
  for (const end = from + count * RECORD; from < end; from += RECORD, targets += 8) {
    const first = field + load<u32>(targets);
    putEntries(first, field + load<u32>(targets, 4), get(from, 0), get(from, 1), get(from, 2), get(from, 3));
  }
}
