/** Centred differences on the E grid. An item is two entries. */
import { VECTOR } from "../../runtime/layout.js";
import { add, both, get, madd, msub, mul, put, real, sub, word } from "../../runtime/simd.as";
import { Carry, Difference } from "./layout.js";

/** The old level's half of the trapezoidal rule, with the explicit terms, and the wind of the trajectories. */
export function explicitPart(plan: usize, _thread: usize, begin: usize, end: usize): void {
  const row = 8 * word(plan, Carry.Nx);
  for (let at = row + 8 + begin * VECTOR; at < row + 8 + end * VECTOR; at += VECTOR) {
    const u = entry(plan, Carry.U, at);
    const v = entry(plan, Carry.V, at);
    const surface = entry(plan, Carry.Surface, at);
    const turn = mul(factor(plan, Carry.HalfStep), entry(plan, Carry.Coriolis, at));
    const slopeX = sub(entry(plan, Carry.Surface, at + 8), surface);
    const slopeY = sub(entry(plan, Carry.Surface, at + row + 8), entry(plan, Carry.Surface, at - row));
    const alongU = msub(factor(plan, Carry.Push), slopeX, madd(turn, v, entry(plan, Carry.Error, at)));
    const alongV = msub(factor(plan, Carry.Push), slopeY, f64x2.neg(mul(turn, u)));
    interleave(word(plan, Carry.WindLoad) + 4 * at, 2, add(u, alongU), add(v, alongV));
    interleave(word(plan, Carry.WindLoad) + 4 * at + VECTOR, 2, alongV, v);

    const spread = mul(factor(plan, Carry.Spread), entry(plan, Carry.HeightMap, at));
    const inX = mul(spread, sub(entry(plan, Carry.U, at - 8), u));
    const inY = mul(spread, sub(entry(plan, Carry.V, at - row - 8), entry(plan, Carry.V, at + row)));
    const excess = sub(surface, entry(plan, Carry.Ground, at));
    const depth = factor(plan, Carry.Depth);
    const height = madd(madd(both(2), excess, depth), add(inX, inY), excess);
    interleave(word(plan, Carry.HeightLoad) + 2 * at, 1, height, both(0));

    const pace = mul(factor(plan, Carry.Pace), entry(plan, Carry.WindMap, at));
    const aheadU = extrapolate(plan, u, Carry.LastU, Carry.OldU, at);
    const aheadV = extrapolate(plan, v, Carry.LastV, Carry.OldV, at);
    interleave(word(plan, Carry.Drift) + 2 * at, 1, mul(pace, aheadU), mul(pace, aheadV));
  }
}

export function addDifference(plan: usize, _thread: usize, begin: usize, end: usize): void {
  const output = word(plan, Difference.Output);
  const weights = word(plan, Difference.Weights);
  const ahead = word(plan, Difference.Ahead);
  const behind = word(plan, Difference.Behind);
  const scale = factor(plan, Difference.Scale);
  for (let at = begin * VECTOR; at < end * VECTOR; at += VECTOR) {
    const difference = sub(get(ahead + at, 0), get(behind + at, 0));
    put(output + at, 0, madd(mul(scale, get(weights + at, 0)), difference, get(output + at, 0)));
  }
}

/** The wind half a step ahead. Each level then moves one back. @inline */
function extrapolate(plan: usize, now: v128, lastSlot: i32, oldSlot: i32, at: usize): v128 {
  const last = entry(plan, lastSlot, at);
  const past = madd(factor(plan, Carry.OldWeight), entry(plan, oldSlot, at), mul(factor(plan, Carry.LastWeight), last));
  put(word(plan, oldSlot) + at, 0, last);
  put(word(plan, lastSlot) + at, 0, now);
  return madd(factor(plan, Carry.NowWeight), now, past);
}

/** Stores the pair (a, b) of each lane, `stride` vectors apart. @inline */
function interleave(address: usize, stride: i32, a: v128, b: v128): void {
  put(address, 0, v128.shuffle<f64>(a, b, 0, 2));
  put(address, stride, v128.shuffle<f64>(a, b, 1, 3));
}

/** @inline */
function entry(plan: usize, slot: i32, at: usize): v128 {
  return get(word(plan, slot) + at, 0);
}

/** @inline */
function factor(plan: usize, slot: i32): v128 {
  return both(real(plan, slot));
}
