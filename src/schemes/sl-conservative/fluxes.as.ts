/** The numbers of equations are those of Carfora (2000). */
import { VECTOR } from "../../runtime/layout.js";
import { add, both, madd, mul, sub } from "../../runtime/simd.as";
import { read, write } from "../../transport/arrays.as";
import { MassFluxArgs } from "./arguments.js";
import { Pass } from "./layout.js";

/** The implicit pressure gradient of (9) or (15), and the fluxes of (5), on the east and north sides of a row of cells. */
export function accelerate(args: MassFluxArgs, _thread: usize, begin: usize, end: usize): void {
  for (let row = begin; row < end; row++) {
    if (args.hasCorners) sides(args, row, true);
    else sides(args, row, false);
  }
}

/** @inline */
function sides(args: MassFluxArgs, row: usize, rotates: bool): void {
  const width = args.columns * 8;
  const first = row * width;
  const last = first + width - VECTOR;
  const across = both(args.gain * args.inverseHeight);
  let along = both(args.gain * load<f64>(args.inverseWidths + 16 * row));
  for (let at = first; at <= last; at += VECTOR) {
    const east = at === last ? first : at + VECTOR;
    const gradient = mul(along, sub(between(args.surface, at, east), read(args.surface, at)));
    const skew = rotates ? mul(across, sub(read(args.corners, at), read(args.corners, at + width))) : gradient;
    side(args, 0, at, gradient, skew, between(args.depth, at, east), rotates);
  }
  // The side on a pole has no length.
  if (row === 0) return;
  along = both(args.gain * load<f64>(args.inverseWidths + 16 * row, 8));
  for (let at = first, west = last; at <= last; west = at, at += VECTOR) {
    const gradient = mul(across, sub(read(args.surface, at - width), read(args.surface, at)));
    const skew = rotates ? mul(along, sub(between(args.corners, west, at), read(args.corners, at))) : gradient;
    side(args, 1, at, gradient, skew, read(args.depth, at - width), rotates);
  }
}

/** Component `k`, from the changes that the gradients across and along the side would make without Coriolis terms. @inline */
function side(
  args: MassFluxArgs,
  k: i32,
  at: usize,
  gradient: v128,
  skew: v128,
  depthBeyond: v128,
  rotates: bool,
): void {
  let wind = gradient;
  if (rotates) {
    const F = mul(both(args.span), read(args.coriolis(k), at));
    wind = f64x2.div(madd(F, skew, gradient), madd(F, F, both(1)));
  }
  let fluxWind = mul(both(args.newShare), wind);
  const pass = args.pass;
  if (pass === Pass.Predict) {
    const advected = read(args.advected(k), at);
    fluxWind = madd(both(args.newShare), advected, fluxWind);
    fluxWind = madd(both(args.oldShare), read(args.wind(k), at), fluxWind);
    write(args.wind(k), at, add(advected, wind));
  }
  if (pass === Pass.Correct) write(args.wind(k), at, add(read(args.wind(k), at), wind));
  write(args.output(k), at, mul(fluxWind, add(read(args.depth, at), depthBeyond)));
}

/** The second point of the pair at `west`, and the first of that at `east`. @inline */
function between(field: usize, west: usize, east: usize): v128 {
  return v128.shuffle<f64>(read(field, west), read(field, east), 1, 2);
}
