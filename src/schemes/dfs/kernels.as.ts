/** The terms of Yoshimura's (2021) equations 113 to 115 at grid points, with both β equal to 1. */
import { add, both, dot, madd, msub, mul, sub } from "../../runtime/simd.as";
import { endOf, read, write } from "../../transport/arrays.as";
import { BLOCK } from "../../transport/layout.js";
import { interpolateRange, locateRange } from "../../transport/stencils.as";
import { advance, transportComponents } from "../../transport/trajectories.as";
import { RightSideArgs } from "./arguments.js";

/** Forms all that is to be interpolated, and makes the present the past. */
export function prepare(args: RightSideArgs, _thread: usize, begin: usize, end: usize): void {
  const span = both(args.span);
  const gravitySpan = both(args.gravitySpan);
  const quarter = both(-0.5 * args.gravitySpan);
  const reference = both(args.reference);
  const lead = both(args.lead);
  const last = 8 * endOf(end, args.size);
  for (let at = 8 * BLOCK * begin; at < last; at += 16) {
    const u = read(args.u, at);
    const v = read(args.v, at);
    const depth = read(args.depth, at);
    const divergence = read(args.divergence, at);
    const orographic = madd(u, read(args.orographyGradient(0), at), mul(v, read(args.orographyGradient(1), at)));
    const nonlinear = madd(sub(reference, depth), divergence, orographic);
    const tendency = msub(reference, divergence, extrapolate(args.pastNonlinear, at, nonlinear, lead));
    write(args.departing(2), at, madd(span, tendency, add(depth, read(args.orography, at))));
    const east = read(args.gradient(0), at);
    const north = read(args.gradient(1), at);
    write(args.departing(0), at, msub(gravitySpan, east, add(u, read(args.planetary(0), at))));
    write(args.departing(1), at, msub(gravitySpan, north, add(v, read(args.planetary(1), at))));
    const departureU = madd(quarter, extrapolate(args.pastGradient(0), at, east, lead), u);
    const departureV = madd(quarter, extrapolate(args.pastGradient(1), at, north, lead), v);
    writeVector(args, true, at, departureU, departureV);
    writeVector(args, false, at, mul(quarter, east), mul(quarter, north));
  }
}

/**
 * Takes each block through the rest of the work while it is in the cache. Equation 113 has three passes. Each leaves
 * little of the error of the last, so only the third need be cubic.
 */
export function advect(args: RightSideArgs, thread: usize, begin: usize, end: usize): void {
  const paths = args.trajectories;
  for (let block = begin; block < end; block++) {
    const first = block * BLOCK;
    const last = endOf(block + 1, args.size);
    for (let pass = 0; pass < 3; pass++) {
      if (pass) findWind(args, false, block);
      else findWind(args, true, block);
      advance(paths, thread, block, block + 1);
      locateRange(args.passes(pass).located, paths.departure(0), paths.departure(1), paths.departure(2), first, last);
      interpolateRange(args.passes(pass), first, last);
    }
    interpolateRange(args.toSurface, first, last);
    transportComponents(args.transport, thread, block, block + 1);
    arrive(args, block);
  }
}

/** Adds the terms of the arrival point. */
function arrive(args: RightSideArgs, block: usize): void {
  const span = both(args.span);
  const last = 8 * endOf(block + 1, args.size);
  for (let at = 8 * BLOCK * block; at < last; at += 16) {
    write(args.u, at, sub(read(args.u, at), read(args.planetary(0), at)));
    write(args.v, at, sub(read(args.v, at), read(args.planetary(1), at)));
    write(args.depth, at, madd(span, read(args.pastNonlinear, at), read(args.depth, at)));
  }
}

/**
 * The wind W of each trajectory, which is the sum w of its parts at the two ends, less Δt Ω × W. Iterating on that term would gain
 * only a factor of Ω Δt a pass, so it is solved for in the plane that touches the midpoint. @inline
 */
function findWind(args: RightSideArgs, isFirst: bool, block: usize): void {
  const paths = args.trajectories;
  const omegaX = both(args.rotation(0));
  const omegaY = both(args.rotation(1));
  const omegaZ = both(args.rotation(2));
  const one = both(1);
  const last = 8 * endOf(block + 1, args.size);
  for (let at = 8 * BLOCK * block; at < last; at += 16) {
    const x = read(isFirst ? paths.arrival(0) : paths.midpoint(0), at);
    const y = read(isFirst ? paths.arrival(1) : paths.midpoint(1), at);
    const z = read(isFirst ? paths.arrival(2) : paths.midpoint(2), at);
    const u = add(read(isFirst ? args.departureWind(0) : paths.wind(0), at), read(args.arrivalWind(0), at));
    const v = add(read(isFirst ? args.departureWind(1) : paths.wind(1), at), read(args.arrivalWind(1), at));
    const w = add(read(isFirst ? args.departureWind(2) : paths.wind(2), at), read(args.arrivalWind(2), at));
    const F = dot(omegaX, omegaY, omegaZ, x, y, z);
    const scale = f64x2.div(one, madd(F, F, one));
    const radial = dot(u, v, w, x, y, z);
    write(paths.wind(0), at, mul(scale, msub(F, msub(z, v, mul(y, w)), msub(radial, x, u))));
    write(paths.wind(1), at, mul(scale, msub(F, msub(x, w, mul(z, u)), msub(radial, y, v))));
    write(paths.wind(2), at, mul(scale, msub(F, msub(y, u, mul(x, v)), msub(radial, z, w))));
  }
}

/** A term one step ahead, from `now` and its past, which `now` replaces. @inline */
function extrapolate(past: usize, at: usize, now: v128, lead: v128): v128 {
  const ahead = madd(lead, sub(now, read(past, at)), now);
  write(past, at, now);
  return ahead;
}

/** @inline */
function writeVector(args: RightSideArgs, isDeparture: bool, at: usize, east: v128, north: v128): void {
  const cos = read(args.cosines, at);
  const sin = read(args.sines, at);
  const inward = mul(north, read(args.trajectories.arrival(2), at));
  write(isDeparture ? args.departureWind(0) : args.arrivalWind(0), at, sub(both(0), madd(east, sin, mul(inward, cos))));
  write(isDeparture ? args.departureWind(1) : args.arrivalWind(1), at, msub(inward, sin, mul(east, cos)));
  write(
    isDeparture ? args.departureWind(2) : args.arrivalWind(2),
    at,
    mul(north, madd(read(args.trajectories.arrival(0), at), cos, mul(read(args.trajectories.arrival(1), at), sin))),
  );
}
