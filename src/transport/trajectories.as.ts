/** Great-circle trajectories on the unit sphere, and the transport of vectors along them. */
import { SLOT } from "../runtime/layout.js";
import { add, both, dot, madd, msub, mul, real, sub, word } from "../runtime/simd.as";
import { BLOCK, Path, Stencil, Target, TINY } from "./layout.js";
import { endOf, read, write } from "./pairs.as";
import { interpolateRange, locateRange } from "./stencils.as";

export function trace(plan: usize, thread: usize, begin: usize, end: usize): void {
  for (let block = begin; block < end; block++) {
    const first = block * BLOCK;
    const last = endOf(block + 1, word(plan, Path.Size));
    let source = word(plan, Path.Given) ? Path.Given : Path.Wind;
    if (source === Path.Wind) findWind(plan, thread, Path.Arrival, first, last);
    for (let pass: usize = 1; pass < word(plan, Path.Iterations); pass++) {
      stepBack(plan, source, first, last, false, false);
      findWind(plan, thread, Path.Midpoint, first, last);
      source = Path.Wind;
    }
    if (source === Path.Given) copyGiven(plan, first, last);
    stepBack(plan, Path.Wind, first, last, false, true);
  }
}

export function traceEnds(plan: usize, thread: usize, begin: usize, end: usize): void {
  for (let block = begin; block < end; block++) {
    const first = block * BLOCK;
    const last = endOf(block + 1, word(plan, Path.Size));
    for (let pass: usize = 0; pass < word(plan, Path.Iterations); pass++) {
      findWind(plan, thread, pass ? Path.Departure : Path.Arrival, first, last);
      stepBack(plan, Path.Wind, first, last, true, true);
    }
  }
}

export function advance(plan: usize, _thread: usize, begin: usize, end: usize): void {
  const last = endOf(end, word(plan, Path.Size));
  if (word(plan, Path.Given) !== word(plan, Path.Wind)) copyGiven(plan, begin * BLOCK, last);
  stepBack(plan, Path.Wind, begin * BLOCK, last, false, true);
}

export function bisect(plan: usize, _thread: usize, begin: usize, end: usize): void {
  const last = 8 * endOf(end, word(plan, Path.Size));
  for (let at = 8 * BLOCK * begin; at < last; at += 16) {
    const x = read(plan, Path.Departure, at);
    writeUnit(plan, Path.Departure, at, x, read(plan, Path.DepartureY, at), read(plan, Path.DepartureZ, at));
    writeUnit(plan, Path.Midpoint, at, endSum(plan, 0, at), endSum(plan, 1, at), endSum(plan, 2, at));
  }
}

/** The rotation that takes p to a is a reflection across p + a, and then one across a. */
export function transport(plan: usize, _thread: usize, begin: usize, end: usize): void {
  const last = 8 * endOf(end, word(plan, Path.Size));
  for (let at = 8 * BLOCK * begin; at < last; at += 16) {
    const ax = read(plan, Path.Arrival, at);
    const ay = read(plan, Path.ArrivalY, at);
    const az = read(plan, Path.ArrivalZ, at);
    const px = read(plan, Path.From, at);
    const py = read(plan, Path.FromY, at);
    const pz = read(plan, Path.FromZ, at);
    const x = read(plan, Path.Input, at);
    const y = read(plan, Path.InputY, at);
    const z = read(plan, Path.InputZ, at);
    const radial = dot(px, py, pz, x, y, z);
    const across = f64x2.div(add(radial, dot(ax, ay, az, x, y, z)), add(both(1), dot(ax, ay, az, px, py, pz)));
    const outward = sub(add(radial, radial), across);
    write(plan, Path.Output, at, madd(outward, ax, msub(across, px, x)));
    write(plan, Path.OutputY, at, madd(outward, ay, msub(across, py, y)));
    write(plan, Path.OutputZ, at, madd(outward, az, msub(across, pz, z)));
  }
}

/** With δ the difference of the longitudes, the cosine and sine of the turn follow from δ and the two latitudes. */
export function turn(plan: usize, _thread: usize, begin: usize, end: usize): void {
  const last = 8 * endOf(end, word(plan, Path.Size));
  const one = both(1);
  const tiny = both(TINY);
  for (let at = 8 * BLOCK * begin; at < last; at += 16) {
    const cos = read(plan, Path.Cosines, at);
    const sin = read(plan, Path.Sines, at);
    const x = add(read(plan, Path.From, at), tiny);
    const y = read(plan, Path.FromY, at);
    const radius = f64x2.sqrt(madd(x, x, mul(y, y)));
    const near = madd(x, cos, mul(y, sin));
    const aside = msub(x, sin, mul(y, cos));
    const arrivalRadius = madd(read(plan, Path.Arrival, at), cos, mul(read(plan, Path.ArrivalY, at), sin));
    const z = read(plan, Path.FromZ, at);
    const arrivalZ = read(plan, Path.ArrivalZ, at);
    const level = madd(z, arrivalZ, one);
    const scale = f64x2.div(one, mul(radius, madd(arrivalRadius, near, level)));
    const p = mul(scale, madd(mul(radius, radius), arrivalRadius, mul(level, near)));
    const q = mul(scale, mul(add(z, arrivalZ), aside));
    const u = read(plan, Path.Input, at);
    const v = read(plan, Path.InputY, at);
    write(plan, Path.Output, at, msub(q, v, mul(p, u)));
    write(plan, Path.OutputY, at, madd(q, u, mul(p, v)));
  }
}

/** The thread's stencils hold one block, and have been prepared to interpolate the wind. */
function findWind(plan: usize, thread: usize, slot: i32, first: usize, last: usize): void {
  const stencils: usize = load<u32>(word(plan, Path.Stencils) + 4 * thread);
  const at = 8 * first;
  for (let axis = 0; axis < 3; axis++) {
    setWord(stencils, Stencil.Targets + axis * Target.Slots + Target.Output, word(plan, Path.Wind + axis) + at);
  }
  locateRange(stencils, word(plan, slot) + at, word(plan, slot + 1) + at, word(plan, slot + 2) + at, 0, last - first);
  interpolateRange(stencils, 0, last - first);
}

/** @inline */
function setWord(plan: usize, slot: i32, value: usize): void {
  store<u32>(plan + SLOT * slot, value, 8);
}

function copyGiven(plan: usize, first: usize, last: usize): void {
  for (let at = 8 * first; at < 8 * last; at += 16) {
    write(plan, Path.Wind, at, read(plan, Path.Given, at));
    write(plan, Path.WindY, at, read(plan, Path.GivenY, at));
    write(plan, Path.WindZ, at, read(plan, Path.GivenZ, at));
  }
}

/**
 * Sets the midpoints m from the wind there, which is in `source`. With θ half the arc and t its direction, the arrival
 * point is m cos θ + t sin θ. The mean of the winds at the `ends` is cos θ times the wind at m. Only the `final` pass
 * needs unit vectors and departure points. @inline
 */
function stepBack(plan: usize, source: i32, first: usize, last: usize, ends: bool, final: bool): void {
  const half = both(real(plan, Path.HalfSpan));
  const one = both(1);
  const second = both(ends ? 1.0 / 3 : -1.0 / 6);
  const fourth = both(ends ? 7.0 / 15 : 1.0 / 120);
  for (let at = 8 * first; at < 8 * last; at += 16) {
    const u = windAt(plan, source, 0, at, ends);
    const v = windAt(plan, source, 1, at, ends);
    const w = windAt(plan, source, 2, at, ends);
    const squared = mul(mul(half, half), dot(u, v, w, u, v, w));
    const back = mul(half, madd(squared, madd(squared, fourth, second), one));
    const ax = read(plan, Path.Arrival, at);
    const ay = read(plan, Path.ArrivalY, at);
    const az = read(plan, Path.ArrivalZ, at);
    const x = msub(back, u, ax);
    const y = msub(back, v, ay);
    const z = msub(back, w, az);
    const scale = final ? f64x2.div(one, f64x2.sqrt(dot(x, y, z, x, y, z))) : one;
    write(plan, Path.Midpoint, at, final ? mul(scale, x) : x);
    write(plan, Path.MidpointY, at, final ? mul(scale, y) : y);
    write(plan, Path.MidpointZ, at, final ? mul(scale, z) : z);
    if (final) {
      const twice = mul(mul(add(scale, scale), scale), dot(x, y, z, ax, ay, az));
      write(plan, Path.Departure, at, sub(mul(twice, x), ax));
      write(plan, Path.DepartureY, at, sub(mul(twice, y), ay));
      write(plan, Path.DepartureZ, at, sub(mul(twice, z), az));
    }
  }
}

/** @inline */
function windAt(plan: usize, source: i32, axis: i32, at: usize, ends: bool): v128 {
  const wind = read(plan, source + axis, at);
  if (!ends) return wind;
  const mean = mul(both(0.5), add(wind, read(plan, Path.Given + axis, at)));
  write(plan, Path.Wind + axis, at, mean);
  return mean;
}

/** @inline */
function endSum(plan: usize, axis: i32, at: usize): v128 {
  return add(read(plan, Path.Departure + axis, at), read(plan, Path.Arrival + axis, at));
}

/** @inline */
function writeUnit(plan: usize, slot: i32, at: usize, x: v128, y: v128, z: v128): void {
  const scale = f64x2.div(both(1), f64x2.sqrt(dot(x, y, z, x, y, z)));
  write(plan, slot, at, mul(scale, x));
  write(plan, slot + 1, at, mul(scale, y));
  write(plan, slot + 2, at, mul(scale, z));
}
