/**
 * The parts of a step that work on modes. An item is an order. The implicit problem is that of the mean of the level
 * before and the next, and a vector here is a complex number.
 */

import { add, both, get, madd, msub, mul, put, sub } from "../../runtime/simd.as";
import { MODE } from "../../solvers/fft/fft-layout.js";
import { filterAndShift } from "../../time/leapfrog.as";
import { CubicDerivativeArgs, CubicStepArgs } from "./arguments.js";
import { Diffused, ImplicitUnknown, ModePart } from "./layout.js";

/** Sets `work` to the derivative of `now` in longitude. */
export function differentiate(args: CubicDerivativeArgs, _thread: usize, begin: usize, end: usize): void {
  const rings = args.rings;
  for (let mode = begin * rings; mode < end * rings; mode++) {
    const wavenumber = both(load<f64>(args.wavenumbers + 8 * mode));
    for (let pair = 0; pair < 4; pair += 2) {
      put(args.work + mode * MODE, pair, f64x2.neg(mul(wavenumber, get(args.now + mode * MODE, pair + 1))));
      put(args.work + mode * MODE, pair + 1, mul(wavenumber, get(args.now + mode * MODE, pair)));
    }
  }
}

/** Sets `work` to the right-hand side of the implicit problem, from which U is eliminated. */
export function poseHelmholtz(args: CubicStepArgs, _thread: usize, begin: usize, end: usize): void {
  const rings = args.rings;
  const hDt = args.span * args.depth;
  for (let order = begin; order < end; order++) {
    for (let ring: usize = 0, mode = order * rings; ring < rings; ring++, mode++) {
      const secant = load<f64>(args.secants + 8 * ring);
      const divergenceFactor = both(hDt * secant * secant * load<f64>(args.wavenumbers + 8 * mode));
      const work = args.work + mode * MODE;
      put(
        work,
        ImplicitUnknown.Surface,
        msub(divergenceFactor, timesI(explicit(args, mode, ModePart.U)), explicit(args, mode, ModePart.Surface)),
      );
      put(work, ImplicitUnknown.SurfaceDerivative, both(0));
      put(work, ImplicitUnknown.V, explicit(args, mode, ModePart.V));
      put(work, ImplicitUnknown.VDerivative, both(0));
    }
  }
}

/** Turns the solution in `work` into the next level, as diffusion takes it. */
export function recoverWinds(args: CubicStepArgs, _thread: usize, begin: usize, end: usize): void {
  const rings = args.rings;
  const gDt = args.span * args.gravity;
  for (let mode = begin * rings; mode < end * rings; mode++) {
    const work = args.work + mode * MODE;
    const before = args.before + mode * MODE;
    const surface = get(work, ImplicitUnknown.Surface);
    const mean = msub(
      both(gDt * load<f64>(args.wavenumbers + 8 * mode)),
      timesI(surface),
      explicit(args, mode, ModePart.U),
    );
    const u = sub(add(mean, mean), complexAt(before, ModePart.U));
    const v = timesI(sub(mul(both(2), get(work, ImplicitUnknown.V)), complexAt(before, ModePart.V)));
    put(work, Diffused.Surface, sub(add(surface, surface), complexAt(before, ModePart.Surface)));
    put(work, Diffused.Plus, add(u, v));
    put(work, Diffused.Minus, sub(u, v));
  }
}

/** Ends the leapfrog step. The orography, which shares vectors with the surface, stays as it is. */
export function finish(args: CubicStepArgs, _thread: usize, begin: usize, end: usize): void {
  const middleShare = both(args.filter.middleShare);
  const nextShare = both(args.filter.nextShare);
  for (let at = begin * args.rings * MODE, last = end * args.rings * MODE; at < last; at += MODE) {
    const before = args.before + at;
    const now = args.now + at;
    const plus = mul(both(0.5), get(args.work + at, Diffused.Plus));
    const minus = mul(both(0.5), get(args.work + at, Diffused.Minus));
    const u = add(plus, minus);
    const v = timesI(sub(minus, plus));
    const surface = get(args.work + at, Diffused.Surface);
    filterAndShift(before, now, v128.shuffle<f64>(u, v, 0, 2), middleShare, nextShare);
    filterAndShift(before + 16, now + 16, v128.shuffle<f64>(u, v, 1, 3), middleShare, nextShare);
    filterAndShift(before + 32, now + 32, v128.shuffle<f64>(surface, get(now, 2), 0, 3), middleShare, nextShare);
    filterAndShift(before + 48, now + 48, v128.shuffle<f64>(surface, get(now, 3), 1, 3), middleShare, nextShare);
  }
}

/** The level before, taken to the present by the explicit terms. @inline */
function explicit(args: CubicStepArgs, mode: usize, part: i32): v128 {
  const tendency = complexAt(args.tendency + mode * MODE, part);
  return madd(both(args.span), tendency, complexAt(args.before + mode * MODE, part));
}

/** @inline */
function complexAt(mode: usize, part: i32): v128 {
  return f64x2(load<f64>(mode + 8 * part), load<f64>(mode + 8 * (part + ModePart.ImaginaryU)));
}

/** @inline */
function timesI(value: v128): v128 {
  return mul(f64x2(-1, 1), v128.shuffle<f64>(value, value, 1, 0));
}
