/** Loops over the nodes of the mesh. */
import { VECTOR } from "../../runtime/layout.js";
import { add, both, get, madd, msub, mul, put } from "../../runtime/simd.as";
import { filterAndShift } from "../../time/leapfrog.as";
import { AdvanceArgs, DssArgs } from "./arguments.js";
import { ENTRY } from "./layout.js";

/** Adds up the pieces that elements have left for each node of the rims. */
export function sumPieces(args: DssArgs, _thread: usize, begin: usize, end: usize): void {
  const starts = args.starts;
  const offsets = args.offsets;
  const pieces = args.pieces;
  const scales = args.scales;
  const output = args.output;
  let at = offsets + 4 * load<u32>(starts + 4 * begin);
  for (let node = begin; node < end; node++) {
    let low = both(0);
    let high = low;
    for (const last = offsets + 4 * load<u32>(starts + 4 * node, 4); at < last; at += 4) {
      const piece = pieces + load<u32>(at);
      low = add(low, get(piece, 0));
      high = add(high, get(piece, 1));
    }
    const scale = v128.load64_splat(scales + 8 * node);
    put(output + node * ENTRY, 0, mul(scale, low));
    put(output + node * ENTRY, 1, mul(scale, high));
  }
}

/** Moves a level on by a tendency whose velocity is made tangent to the surface: the work of the Lagrange multiplier. */
export function advance(args: AdvanceArgs, _thread: usize, begin: usize, end: usize): void {
  const tendency = args.tendency;
  const scales = args.scales;
  const base = args.base;
  const before = args.before;
  const output = args.output;
  const surface = args.surface;
  const step = args.step;
  const shift = f64x2.replace_lane(both(0), 0, step * args.shift);
  const filters = args.hasFilter;
  const middleShare = both(filters ? args.filter.middleShare : 0);
  const nextShare = both(filters ? args.filter.nextShare : 0);
  const lowest = args.lowest;
  const highest = args.highest;
  for (let node = begin; node < end; node++) {
    const at = node * ENTRY;
    const scale = both(step * load<f64>(scales + 8 * node));
    const upLow = f64x2.replace_lane(get(surface + at, 0), 0, 0);
    const upHigh = get(surface + at, 1);
    const parts = madd(upLow, get(tendency + at, 0), mul(upHigh, get(tendency + at, 1)));
    const upward = add(parts, v128.shuffle<f64>(parts, parts, 1, 0));
    const oldLow = get(base + at, 0);
    const oldHigh = get(base + at, 1);
    const low = add(oldLow, madd(scale, msub(upward, upLow, get(tendency + at, 0)), shift));
    const high = madd(scale, msub(upward, upHigh, get(tendency + at, 1)), oldHigh);
    if (filters) {
      filterAndShift(before + at, output + at, low, middleShare, nextShare);
      filterAndShift(before + at + VECTOR, output + at + VECTOR, high, middleShare, nextShare);
    } else {
      put(output + at, 0, low);
      put(output + at, 1, high);
    }
    const h = f64x2.extract_lane(low, 0) - load<f64>(surface + at);
    if (!(h > lowest && h < highest) && args.watched) store<i32>(args.blowUp, 1);
  }
}
