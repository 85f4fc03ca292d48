import { VECTOR } from "../../runtime/layout.js";
import { add, both, get, madd, msub, mul, put, real, sub, word } from "../../runtime/simd.as";
import { factor, factorsOf } from "../../spaces/rings/harmonics.as";
import { Factor } from "../../spaces/rings/layout.js";
import { Leap, Level, Stage } from "./layout.js";

/**
 * A leapfrog step in which gravity waves on the reference depth take the mean of the outer levels in place of the
 * middle one. Harmonics are eigenfunctions of the Laplacian, so the Helmholtz problem is a division.
 */
export function leap(plan: usize, _thread: usize, begin: usize, end: usize): void {
  const field = word(plan, Leap.Count) * VECTOR;
  const depth = both(real(plan, Leap.Depth));
  for (let k = begin; k < end; k++) {
    const vorticity = k * VECTOR;
    const divergence = vorticity + Level.Divergence * field;
    const surface = vorticity + Level.Surface * field;
    finish(plan, vorticity, explicit(plan, vorticity));

    const eigenvalue = factor(factorsOf(word(plan, Leap.Factors), k), Factor.Eigenvalue);
    const pull = mul(eigenvalue, both(real(plan, Leap.Gravity)));
    const height = msub(depth, lag(plan, divergence), explicit(plan, surface));
    const pushed = madd(pull, add(height, lag(plan, surface)), explicit(plan, divergence));
    const spreading = f64x2.div(pushed, madd(pull, depth, both(1)));
    finish(plan, divergence, spreading);
    finish(plan, surface, msub(depth, spreading, height));
  }
}

/** @inline */
function entry(plan: usize, slot: i32, at: usize): v128 {
  return get(word(plan, slot) + at, 0);
}

/** The level before, diffused to the present. @inline */
function before(plan: usize, at: usize): v128 {
  return mul(entry(plan, Leap.Decay, at), entry(plan, Leap.Before, at));
}

/** @inline */
function explicit(plan: usize, at: usize): v128 {
  return madd(both(2 * real(plan, Leap.Step)), entry(plan, Leap.Rate, at), before(plan, at));
}

/** The known part of the second difference in time. @inline */
function lag(plan: usize, at: usize): v128 {
  return msub(both(2), entry(plan, Leap.Now, at), before(plan, at));
}

/** Filters the middle level and the next, and diffuses the next to its own time. @inline */
function finish(plan: usize, at: usize, next: v128): void {
  const bend = add(next, lag(plan, at));
  const filtered = sub(next, mul(both(real(plan, Leap.NextFilter)), bend));
  put(word(plan, Leap.Now) + at, 0, madd(both(real(plan, Leap.MiddleFilter)), bend, entry(plan, Leap.Now, at)));
  put(word(plan, Leap.Before) + at, 0, mul(entry(plan, Leap.Decay, at), filtered));
}

/** The part of a Runge-Kutta step that follows one right-hand side. */
export function advanceStage(plan: usize, _thread: usize, begin: usize, end: usize): void {
  const base = word(plan, Stage.Base);
  const rates = word(plan, Stage.Rate);
  const sum = word(plan, Stage.Sum);
  const output = word(plan, Stage.Output);
  const decay = word(plan, Stage.Decay);
  const reach = both(real(plan, Stage.Reach));
  const weight = both(real(plan, Stage.Weight));
  for (let at = begin * VECTOR; at < end * VECTOR; at += VECTOR) {
    const left = decay ? get(decay + at, 0) : both(1);
    const start = get(base + at, 0);
    const rate = get(rates + at, 0);
    put(base + at, 0, mul(left, start));
    put(output + at, 0, mul(left, madd(reach, rate, start)));
    put(sum + at, 0, mul(left, madd(weight, rate, get(sum + at, 0))));
  }
}
