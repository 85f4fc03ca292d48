import { VECTOR } from "../../runtime/layout.js";
import { add, both, get, madd, msub, mul, put } from "../../runtime/simd.as";
import { HarmonicFactor } from "../../spaces/harmonics/layout.js";
import { factor } from "../../spaces/harmonics/winds.as";
import { filterAndShift } from "../../time/leapfrog.as";
import { SemiImplicitArgs } from "./arguments.js";

/**
 * A leapfrog step in which gravity waves on the reference depth take the mean of the outer levels in place of the
 * middle one. Harmonics are eigenfunctions of the Laplacian, so the Helmholtz problem is a division.
 */
export function stepSemiImplicitly(args: SemiImplicitArgs, _thread: usize, begin: usize, end: usize): void {
  const before = args.before;
  const now = args.now;
  const tendency = args.tendency;
  const decay = args.decay;
  const span = both(2 * args.dt);
  const gravity = both(args.gravity);
  const depth = both(args.depth);
  for (let k = begin, at = k * VECTOR; k < end; k++, at += VECTOR) {
    const oldVorticity = diffuse(before.vorticity + at, decay.vorticity + at);
    const oldDivergence = diffuse(before.divergence + at, decay.divergence + at);
    const oldSurface = diffuse(before.surface + at, decay.surface + at);
    // The known parts of the second differences in time.
    const divergenceLag = msub(both(2), get(now.divergence + at, 0), oldDivergence);
    const surfaceLag = msub(both(2), get(now.surface + at, 0), oldSurface);
    const stiffness = mul(factor(args.factors, k, HarmonicFactor.Eigenvalue), gravity);
    const surface = msub(depth, divergenceLag, madd(span, get(tendency.surface + at, 0), oldSurface));
    const side = madd(stiffness, add(surface, surfaceLag), madd(span, get(tendency.divergence + at, 0), oldDivergence));
    const divergence = f64x2.div(side, madd(stiffness, depth, both(1)));
    const vorticity = madd(span, get(tendency.vorticity + at, 0), oldVorticity);
    finish(args, before.vorticity + at, now.vorticity + at, decay.vorticity + at, vorticity);
    finish(args, before.divergence + at, now.divergence + at, decay.divergence + at, divergence);
    finish(args, before.surface + at, now.surface + at, decay.surface + at, msub(depth, divergence, surface));
  }
}

/** Takes a coefficient one step on under diffusion alone, and returns it. @inline */
function diffuse(coefficient: usize, decay: usize): v128 {
  const value = mul(get(decay, 0), get(coefficient, 0));
  put(coefficient, 0, value);
  return value;
}

/** @inline */
function finish(args: SemiImplicitArgs, before: usize, now: usize, decay: usize, next: v128): void {
  filterAndShift(before, now, next, both(args.filter.middleShare), both(args.filter.nextShare));
  diffuse(now, decay);
}
