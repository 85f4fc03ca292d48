/** Centred differences on the E grid. An item is two entries. */
import { VECTOR } from "../../runtime/layout.js";
import { add, both, get, madd, msub, mul, put, sub } from "../../runtime/simd.as";
import { read } from "../../transport/arrays.as";
import { ExplicitSubstepArgs, WeightedDifferenceArgs } from "./arguments.js";

/** The old level's half of the trapezoidal rule, with the explicit terms, and the wind of the trajectories. */
export function explicitPart(args: ExplicitSubstepArgs, _thread: usize, begin: usize, end: usize): void {
  const row = 8 * args.nx;
  for (let at = row + 8 + begin * VECTOR; at < row + 8 + end * VECTOR; at += VECTOR) {
    const u = read(args.u, at);
    const v = read(args.v, at);
    const surface = read(args.surface, at);
    const F = mul(both(args.halfStep), read(args.coriolis, at));
    const gradientX = sub(read(args.surface, at + 8), surface);
    const gradientY = sub(read(args.surface, at + row + 8), read(args.surface, at - row));
    const alongU = msub(both(args.gravitySpan), gradientX, madd(F, v, read(args.error, at)));
    const alongV = msub(both(args.gravitySpan), gradientY, f64x2.neg(mul(F, u)));
    interleave(args.departingWind + 4 * at, 2, add(u, alongU), add(v, alongV));
    interleave(args.departingWind + 4 * at + VECTOR, 2, alongV, v);

    const span = mul(both(args.span), read(args.heightMap, at));
    const inX = mul(span, sub(read(args.u, at - 8), u));
    const inY = mul(span, sub(read(args.v, at - row - 8), read(args.v, at + row)));
    const excess = sub(surface, read(args.orography, at));
    const depth = both(args.depth);
    const height = madd(madd(both(2), excess, depth), add(inX, inY), excess);
    interleave(args.departingHeight + 2 * at, 1, height, both(0));

    const pace = mul(both(args.pace), read(args.windMap, at));
    const aheadU = extrapolate(args, u, 0, at);
    const aheadV = extrapolate(args, v, 1, at);
    interleave(args.drift + 2 * at, 1, mul(pace, aheadU), mul(pace, aheadV));
  }
}

export function addDifference(args: WeightedDifferenceArgs, _thread: usize, begin: usize, end: usize): void {
  const output = args.output + 8 * args.first;
  const weights = args.weights + 8 * args.first;
  const ahead = args.plus + 8 * (args.first + args.ahead);
  const behind = args.minus + 8 * (args.first + args.behind);
  const scale = both(args.scale);
  for (let at = begin * VECTOR; at < end * VECTOR; at += VECTOR) {
    const difference = sub(get(ahead + at, 0), get(behind + at, 0));
    put(output + at, 0, madd(mul(scale, get(weights + at, 0)), difference, get(output + at, 0)));
  }
}

/** The wind half a step ahead. Each level then moves one back. @inline */
function extrapolate(args: ExplicitSubstepArgs, now: v128, axis: i32, at: usize): v128 {
  const last = read(args.past(axis), at);
  const past = madd(both(args.extrapolation(2)), read(args.past(2 + axis), at), mul(both(args.extrapolation(1)), last));
  put(args.past(2 + axis) + at, 0, last);
  put(args.past(axis) + at, 0, now);
  return madd(both(args.extrapolation(0)), now, past);
}

/** Stores the pair (a, b) of each lane, `stride` vectors apart. @inline */
function interleave(address: usize, stride: i32, a: v128, b: v128): void {
  put(address, 0, v128.shuffle<f64>(a, b, 0, 2));
  put(address, stride, v128.shuffle<f64>(a, b, 1, 3));
}
