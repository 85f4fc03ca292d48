/**
 * The parts of a step that work on modes. An item is an order. The implicit problem is that of the mean of the level
 * before and the next, and a vector here is a complex number.
 */

import { add, both, get, madd, msub, mul, put, real, sub, word } from "../../runtime/simd.as";
import { MODE } from "../../solvers/fft/fft-layout.js";
import { Diffused, Part, Step, Unknown } from "./layout.js";

/** Sets `Work` to the derivative of `Now` in longitude. */
export function differentiate(plan: usize, _thread: usize, begin: usize, end: usize): void {
  const rings = word(plan, Step.Rings);
  for (let mode = begin * rings; mode < end * rings; mode++) {
    const wavenumber = both(wavenumberOf(plan, mode));
    for (let pair = 0; pair < 4; pair += 2) {
      put(modeOf(plan, Step.Work, mode), pair, f64x2.neg(mul(wavenumber, get(modeOf(plan, Step.Now, mode), pair + 1))));
      put(modeOf(plan, Step.Work, mode), pair + 1, mul(wavenumber, get(modeOf(plan, Step.Now, mode), pair)));
    }
  }
}

/** Sets `Work` to the right-hand side of the implicit problem, from which U is eliminated. */
export function poseHelmholtz(plan: usize, _thread: usize, begin: usize, end: usize): void {
  const rings = word(plan, Step.Rings);
  const reach = real(plan, Step.Span) * real(plan, Step.Depth);
  for (let order = begin; order < end; order++) {
    for (let ring: usize = 0, mode = order * rings; ring < rings; ring++, mode++) {
      const secant = load<f64>(word(plan, Step.Secants) + 8 * ring);
      const spread = both(reach * secant * secant * wavenumberOf(plan, mode));
      const work = modeOf(plan, Step.Work, mode);
      put(
        work,
        Unknown.Surface,
        msub(spread, timesI(explicit(plan, mode, Part.U)), explicit(plan, mode, Part.Surface)),
      );
      put(work, Unknown.SurfaceSlope, both(0));
      put(work, Unknown.V, explicit(plan, mode, Part.V));
      put(work, Unknown.VSlope, both(0));
    }
  }
}

/** Turns the solution in `Work` into the next level, as diffusion takes it. */
export function recoverWinds(plan: usize, _thread: usize, begin: usize, end: usize): void {
  const rings = word(plan, Step.Rings);
  const pull = real(plan, Step.Span) * real(plan, Step.Gravity);
  for (let mode = begin * rings; mode < end * rings; mode++) {
    const work = modeOf(plan, Step.Work, mode);
    const before = modeOf(plan, Step.Before, mode);
    const surface = get(work, Unknown.Surface);
    const mean = msub(both(pull * wavenumberOf(plan, mode)), timesI(surface), explicit(plan, mode, Part.U));
    const u = sub(add(mean, mean), complexAt(before, Part.U));
    const v = timesI(sub(mul(both(2), get(work, Unknown.V)), complexAt(before, Part.V)));
    put(work, Diffused.Surface, sub(add(surface, surface), complexAt(before, Part.Surface)));
    put(work, Diffused.Plus, add(u, v));
    put(work, Diffused.Minus, sub(u, v));
  }
}

/** Filters the present level in time, and writes the next over the one before. */
export function finish(plan: usize, _thread: usize, begin: usize, end: usize): void {
  const rings = word(plan, Step.Rings);
  for (let mode = begin * rings; mode < end * rings; mode++) {
    const work = modeOf(plan, Step.Work, mode);
    const plus = mul(both(0.5), get(work, Diffused.Plus));
    const minus = mul(both(0.5), get(work, Diffused.Minus));
    shift(plan, mode, Part.U, add(plus, minus));
    shift(plan, mode, Part.V, timesI(sub(minus, plus)));
    shift(plan, mode, Part.Surface, get(work, Diffused.Surface));
  }
}

/** @inline */
function shift(plan: usize, mode: usize, part: i32, next: v128): void {
  const before = modeOf(plan, Step.Before, mode);
  const now = modeOf(plan, Step.Now, mode);
  const middle = complexAt(now, part);
  const bend = msub(both(2), middle, add(next, complexAt(before, part)));
  putComplex(now, part, madd(both(real(plan, Step.Asselin)), bend, middle));
  putComplex(before, part, next);
}

/** The level before, taken to the present by the explicit terms. @inline */
function explicit(plan: usize, mode: usize, part: i32): v128 {
  const rate = complexAt(modeOf(plan, Step.Rate, mode), part);
  return madd(both(real(plan, Step.Span)), rate, complexAt(modeOf(plan, Step.Before, mode), part));
}

/** @inline */
function modeOf(plan: usize, slot: i32, mode: usize): usize {
  return word(plan, slot) + mode * MODE;
}

/** @inline */
function wavenumberOf(plan: usize, mode: usize): f64 {
  return load<f64>(word(plan, Step.Wavenumbers) + 8 * mode);
}

/** @inline */
function complexAt(mode: usize, part: i32): v128 {
  return f64x2(load<f64>(mode + 8 * part), load<f64>(mode + 8 * (part + Part.ImaginaryU)));
}

/** @inline */
function putComplex(mode: usize, part: i32, value: v128): void {
  store<f64>(mode + 8 * part, f64x2.extract_lane(value, 0));
  store<f64>(mode + 8 * (part + Part.ImaginaryU), f64x2.extract_lane(value, 1));
}

/** @inline */
function timesI(value: v128): v128 {
  return mul(f64x2(-1, 1), v128.shuffle<f64>(value, value, 1, 0));
}
