/** The known terms of Tolstykh's (2002) equations 15 to 17, at grid points. */
import { add, both, dot, madd, msub, mul, sub } from "../../runtime/simd.as";
import { endOf, read, write } from "../../transport/arrays.as";
import { BLOCK } from "../../transport/layout.js";
import { KnownTermArgs } from "./arguments.js";

/** Forms what is to be interpolated, and makes the present the past. */
export function depart(args: KnownTermArgs, _thread: usize, begin: usize, end: usize): void {
  const half = both(args.half);
  const old = both(args.oldShare);
  const gravitySpan = both(args.oldShare * args.gravity);
  const reference = both(args.reference);
  const lead = both(args.lead);
  const last = 8 * endOf(end, args.size);
  for (let at = 8 * BLOCK * begin; at < last; at += 16) {
    const u = read(args.u, at);
    const v = read(args.v, at);
    extrapolate(args, 0, at, u, lead);
    extrapolate(args, 1, at, v, lead);
    write(args.knownU, at, msub(gravitySpan, read(args.gradient(0), at), u));
    write(args.knownV, at, msub(gravitySpan, read(args.gradient(1), at), v));
    const divergence = read(args.divergence, at);
    const vorticity = read(args.vorticity, at);
    const stretching = extrapolate(args, 2, at, mul(vorticity, divergence), lead);
    write(args.knownVorticity, at, msub(half, stretching, vorticity));
    const surface = read(args.surface, at);
    const orographic = madd(u, read(args.orographyGradient(0), at), mul(v, read(args.orographyGradient(1), at)));
    const shortfall = sub(reference, sub(surface, read(args.orography, at)));
    const nonlinear = extrapolate(args, 3, at, madd(shortfall, divergence, orographic), lead);
    write(args.knownSurface, at, madd(old, msub(reference, divergence, nonlinear), surface));
  }
}

/**
 * Adds the terms of the arrival point to what has been interpolated, and the changes of f and of 2Ω × r. With d the
 * departure point and a the arrival point, the latter is a × d times the sum of their f, over 1 + a · d.
 */
export function arrive(args: KnownTermArgs, _thread: usize, begin: usize, end: usize): void {
  const half = both(args.half);
  const share = both(args.newShare);
  const omegaX = both(args.twiceOmega(0));
  const omegaY = both(args.twiceOmega(1));
  const omegaZ = both(args.twiceOmega(2));
  const one = both(1);
  const last = 8 * endOf(end, args.size);
  for (let at = 8 * BLOCK * begin; at < last; at += 16) {
    const ax = read(args.arrival(0), at);
    const ay = read(args.arrival(1), at);
    const az = read(args.arrival(2), at);
    const dx = read(args.departure(0), at);
    const dy = read(args.departure(1), at);
    const dz = read(args.departure(2), at);
    const here = dot(omegaX, omegaY, omegaZ, ax, ay, az);
    const there = dot(omegaX, omegaY, omegaZ, dx, dy, dz);
    const stretching = madd(there, read(args.knownDivergence, at), read(args.middle(2), at));
    write(args.knownVorticity, at, msub(half, stretching, add(read(args.knownVorticity, at), sub(there, here))));
    const nonlinear = read(args.middle(3), at);
    write(args.knownSurface, at, madd(share, nonlinear, read(args.knownSurface, at)));

    const cos = read(args.cosines, at);
    const sin = read(args.sines, at);
    const east = msub(dx, sin, mul(dy, cos));
    const north = msub(madd(dx, cos, mul(dy, sin)), az, mul(dz, madd(ax, cos, mul(ay, sin))));
    const f = f64x2.div(add(here, there), add(one, dot(ax, ay, az, dx, dy, dz)));
    write(args.knownU, at, msub(f, north, read(args.knownU, at)));
    write(args.knownV, at, madd(f, east, read(args.knownV, at)));
  }
}

/** Sets a term's value at the middle of the step, and returns it. @inline */
function extrapolate(args: KnownTermArgs, term: i32, at: usize, now: v128, lead: v128): v128 {
  const middle = madd(lead, sub(now, read(args.past(term), at)), now);
  write(args.past(term), at, now);
  write(args.middle(term), at, middle);
  return middle;
}
