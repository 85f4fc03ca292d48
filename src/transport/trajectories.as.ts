/** Great-circle trajectories on the unit sphere, and the transport of vectors along them. */
import { add, both, dot, madd, msub, mul, sub } from "../runtime/simd.as";
import { ComponentTransportArgs, TrajectoryArgs, VectorTransportArgs } from "./arguments.js";
import { endOf, read, write } from "./arrays.as";
import { BLOCK, TINY } from "./layout.js";
import { interpolateRange, locateRange } from "./stencils.as";

export function trace(args: TrajectoryArgs, thread: usize, begin: usize, end: usize): void {
  for (let block = begin; block < end; block++) {
    const first = block * BLOCK;
    const last = endOf(block + 1, args.size);
    let isGiven = args.hasGiven(0);
    if (!isGiven) findWind(args, thread, args.arrival(0), args.arrival(1), args.arrival(2), first, last);
    for (let pass: usize = 1; pass < args.iterations; pass++) {
      stepBack(args, isGiven, first, last, false, false);
      findWind(args, thread, args.midpoint(0), args.midpoint(1), args.midpoint(2), first, last);
      isGiven = false;
    }
    if (isGiven) copyGiven(args, first, last);
    stepBack(args, false, first, last, false, true);
  }
}

export function traceEnds(args: TrajectoryArgs, thread: usize, begin: usize, end: usize): void {
  for (let block = begin; block < end; block++) {
    const first = block * BLOCK;
    const last = endOf(block + 1, args.size);
    for (let pass: usize = 0; pass < args.iterations; pass++) {
      if (pass) findWind(args, thread, args.departure(0), args.departure(1), args.departure(2), first, last);
      else findWind(args, thread, args.arrival(0), args.arrival(1), args.arrival(2), first, last);
      stepBack(args, false, first, last, true, true);
    }
  }
}

export function advance(args: TrajectoryArgs, _thread: usize, begin: usize, end: usize): void {
  const last = endOf(end, args.size);
  if (args.given(0) !== args.wind(0)) copyGiven(args, begin * BLOCK, last);
  stepBack(args, false, begin * BLOCK, last, false, true);
}

export function bisect(args: TrajectoryArgs, _thread: usize, begin: usize, end: usize): void {
  const last = 8 * endOf(end, args.size);
  const xs = args.departure(0);
  const ys = args.departure(1);
  const zs = args.departure(2);
  for (let at = 8 * BLOCK * begin; at < last; at += 16) {
    writeUnit(xs, ys, zs, at, read(xs, at), read(ys, at), read(zs, at));
    const x = endSum(args, 0, at);
    writeUnit(args.midpoint(0), args.midpoint(1), args.midpoint(2), at, x, endSum(args, 1, at), endSum(args, 2, at));
  }
}

/** The rotation that takes p to a is a reflection across p + a, and then one across a. */
export function transport(args: VectorTransportArgs, _thread: usize, begin: usize, end: usize): void {
  const last = 8 * endOf(end, args.size);
  for (let at = 8 * BLOCK * begin; at < last; at += 16) {
    const ax = read(args.arrival(0), at);
    const ay = read(args.arrival(1), at);
    const az = read(args.arrival(2), at);
    const px = read(args.from(0), at);
    const py = read(args.from(1), at);
    const pz = read(args.from(2), at);
    const x = read(args.input(0), at);
    const y = read(args.input(1), at);
    const z = read(args.input(2), at);
    const radial = dot(px, py, pz, x, y, z);
    const across = f64x2.div(add(radial, dot(ax, ay, az, x, y, z)), add(both(1), dot(ax, ay, az, px, py, pz)));
    const outward = sub(add(radial, radial), across);
    write(args.output(0), at, madd(outward, ax, msub(across, px, x)));
    write(args.output(1), at, madd(outward, ay, msub(across, py, y)));
    write(args.output(2), at, madd(outward, az, msub(across, pz, z)));
  }
}

/** With δ the difference of the longitudes, the cosine and sine of the rotation follow from δ and the two latitudes. */
export function transportComponents(args: ComponentTransportArgs, _thread: usize, begin: usize, end: usize): void {
  const last = 8 * endOf(end, args.size);
  const one = both(1);
  const tiny = both(TINY);
  for (let at = 8 * BLOCK * begin; at < last; at += 16) {
    const cos = read(args.cosines, at);
    const sin = read(args.sines, at);
    const x = add(read(args.from(0), at), tiny);
    const y = read(args.from(1), at);
    const radius = f64x2.sqrt(madd(x, x, mul(y, y)));
    const along = madd(x, cos, mul(y, sin));
    const across = msub(x, sin, mul(y, cos));
    const arrivalRadius = madd(read(args.arrival(0), at), cos, mul(read(args.arrival(1), at), sin));
    const z = read(args.from(2), at);
    const arrivalZ = read(args.arrival(2), at);
    const level = madd(z, arrivalZ, one);
    const scale = f64x2.div(one, mul(radius, madd(arrivalRadius, along, level)));
    const p = mul(scale, madd(mul(radius, radius), arrivalRadius, mul(level, along)));
    const q = mul(scale, mul(add(z, arrivalZ), across));
    const u = read(args.input(0), at);
    const v = read(args.input(1), at);
    write(args.output(0), at, msub(q, v, mul(p, u)));
    write(args.output(1), at, madd(q, u, mul(p, v)));
  }
}

/** Interpolates the wind at a block of points, in the thread's own block of the stencils. */
function findWind(args: TrajectoryArgs, thread: usize, x: usize, y: usize, z: usize, first: usize, last: usize): void {
  const own = thread * BLOCK;
  const shift = 8 * (first - own);
  locateRange(args.toWind.located, x + shift, y + shift, z + shift, own, own + last - first);
  interpolateRange(args.toWind, own, own + last - first, first);
}

function copyGiven(args: TrajectoryArgs, first: usize, last: usize): void {
  for (let at = 8 * first; at < 8 * last; at += 16) {
    write(args.wind(0), at, read(args.given(0), at));
    write(args.wind(1), at, read(args.given(1), at));
    write(args.wind(2), at, read(args.given(2), at));
  }
}

/**
 * Sets the midpoints m from the wind there, which may be the given one. With θ half the arc and t its direction, the arrival
 * point is m cos θ + t sin θ. The mean of the winds at the `ends` is cos θ times the wind at m. Only the `final` pass
 * needs unit vectors and departure points. @inline
 */
function stepBack(args: TrajectoryArgs, isGiven: bool, first: usize, last: usize, ends: bool, final: bool): void {
  const half = both(args.halfSpan);
  const one = both(1);
  const second = both(ends ? 1.0 / 3 : -1.0 / 6);
  const fourth = both(ends ? 7.0 / 15 : 1.0 / 120);
  for (let at = 8 * first; at < 8 * last; at += 16) {
    const u = windAt(args, isGiven, 0, at, ends);
    const v = windAt(args, isGiven, 1, at, ends);
    const w = windAt(args, isGiven, 2, at, ends);
    const squared = mul(mul(half, half), dot(u, v, w, u, v, w));
    const back = mul(half, madd(squared, madd(squared, fourth, second), one));
    const ax = read(args.arrival(0), at);
    const ay = read(args.arrival(1), at);
    const az = read(args.arrival(2), at);
    const x = msub(back, u, ax);
    const y = msub(back, v, ay);
    const z = msub(back, w, az);
    const scale = final ? f64x2.div(one, f64x2.sqrt(dot(x, y, z, x, y, z))) : one;
    write(args.midpoint(0), at, final ? mul(scale, x) : x);
    write(args.midpoint(1), at, final ? mul(scale, y) : y);
    write(args.midpoint(2), at, final ? mul(scale, z) : z);
    if (final) {
      const twice = mul(mul(add(scale, scale), scale), dot(x, y, z, ax, ay, az));
      write(args.departure(0), at, sub(mul(twice, x), ax));
      write(args.departure(1), at, sub(mul(twice, y), ay));
      write(args.departure(2), at, sub(mul(twice, z), az));
    }
  }
}

/** @inline */
function windAt(args: TrajectoryArgs, isGiven: bool, axis: i32, at: usize, ends: bool): v128 {
  const wind = read(select<usize>(args.given(axis), args.wind(axis), isGiven), at);
  if (!ends) return wind;
  const mean = mul(both(0.5), add(wind, read(args.given(axis), at)));
  write(args.wind(axis), at, mean);
  return mean;
}

/** @inline */
function endSum(args: TrajectoryArgs, axis: i32, at: usize): v128 {
  return add(read(args.departure(axis), at), read(args.arrival(axis), at));
}

/** @inline */
function writeUnit(xs: usize, ys: usize, zs: usize, at: usize, x: v128, y: v128, z: v128): void {
  const scale = f64x2.div(both(1), f64x2.sqrt(dot(x, y, z, x, y, z)));
  write(xs, at, mul(scale, x));
  write(ys, at, mul(scale, y));
  write(zs, at, mul(scale, z));
}
