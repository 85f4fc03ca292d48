/** Loops over the nodes of the mesh. */
import { add, both, get, madd, msub, mul, put, real, sub, word } from "../../runtime/simd.as";
import { Advance, ENTRY, Sharing } from "./layout.js";

/** Adds up the pieces that elements have left for each node of the rims. */
export function sumPieces(plan: usize, _thread: i32, begin: usize, end: usize): void {
  const starts = word(plan, Sharing.Starts);
  const addresses = word(plan, Sharing.Addresses);
  const scales = word(plan, Sharing.Scales);
  const output = word(plan, Sharing.Output);
  let at = addresses + 4 * load<u32>(starts + 4 * begin);
  for (let node = begin; node < end; node++) {
    let low = both(0);
    let high = low;
    for (const last = addresses + 4 * load<u32>(starts + 4 * node, 4); at < last; at += 4) {
      const piece: usize = load<u32>(at);
      low = add(low, get(piece, 0));
      high = add(high, get(piece, 1));
    }
    const scale = v128.load64_splat(scales + 8 * node);
    put(output + node * ENTRY, 0, mul(scale, low));
    put(output + node * ENTRY, 1, mul(scale, high));
  }
}

/** Moves a level on by a rate whose velocity is made tangent to the surface: the work of the Lagrange multiplier. */
export function advance(plan: usize, _thread: i32, begin: usize, end: usize): void {
  const rate = word(plan, Advance.Rate);
  const scales = word(plan, Advance.Scales);
  const base = word(plan, Advance.Base);
  const middle = word(plan, Advance.Middle);
  const output = word(plan, Advance.Output);
  const surface = word(plan, Advance.Surface);
  const step = real(plan, Advance.Step);
  const shift = f64x2.replace_lane(both(0), 0, step * real(plan, Advance.Shift));
  const asselin = real(plan, Advance.Asselin);
  const lowest = real(plan, Advance.Lowest);
  const highest = real(plan, Advance.Highest);
  for (let node = begin; node < end; node++) {
    const at = node * ENTRY;
    const scale = both(step * load<f64>(scales + 8 * node));
    const upLow = f64x2.replace_lane(get(surface + at, 0), 0, 0);
    const upHigh = get(surface + at, 1);
    const parts = madd(upLow, get(rate + at, 0), mul(upHigh, get(rate + at, 1)));
    const upward = add(parts, v128.shuffle<f64>(parts, parts, 1, 0));
    const oldLow = get(base + at, 0);
    const oldHigh = get(base + at, 1);
    const low = add(oldLow, madd(scale, msub(upward, upLow, get(rate + at, 0)), shift));
    const high = madd(scale, msub(upward, upHigh, get(rate + at, 1)), oldHigh);
    put(output + at, 0, low);
    put(output + at, 1, high);
    if (asselin !== 0) {
      put(middle + at, 0, smoothed(oldLow, get(middle + at, 0), low, both(asselin)));
      put(middle + at, 1, smoothed(oldHigh, get(middle + at, 1), high, both(asselin)));
    }
    const h = f64x2.extract_lane(low, 0) - load<f64>(surface + at);
    if (!(h > lowest && h < highest)) store<i32>(word(plan, Advance.Alarm), 1);
  }
}

/** @inline */
function smoothed(before: v128, now: v128, after: v128, strength: v128): v128 {
  return madd(strength, add(sub(after, now), sub(before, now)), now);
}
