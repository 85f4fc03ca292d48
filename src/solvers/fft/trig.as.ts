/**
 * Cosine and sine transforms of any length, in place on quads (see trig-layout.ts). Continued round the circle, a
 * cosine series is even and a sine series odd, so their sum parts again after one FFT, and two sums make a complex one.
 * There must be room for a quad of each degree up to `steps`, and `scratch` takes 4 `steps` points.
 */

import { add, both, get, madd, msub, mul, put, sub } from "../../runtime/simd.as";
import { TrigArgs } from "./arguments.js";
import { transform } from "./fft.as";
import { POINT } from "./fft-layout.js";
import { QUAD, TrigGrid } from "./trig-layout.js";

/**
 * From the values to the first `degrees` coefficients of the series through them. Without points at the ends, a cosine
 * series is 0 there; but if `open`, the first is instead the one whose two highest terms vanish.
 */
export function toSeries(trig: TrigArgs, quads: usize, degrees: usize, open: bool, scratch: usize): void {
  const steps = trig.steps;
  const circle = steps * 2 * POINT;
  unfold(trig, quads, scratch);
  const modes = transform(trig.fft, scratch, scratch + circle);
  const opened = open && trig.spacing === TrigGrid.Interior;
  const count = opened ? steps + 1 : degrees;
  const shifts = trig.shifts;
  const inner = both(0.5 / f64(steps));
  for (let n: usize = 0; n < count; n++) {
    const scale = n === 0 || n === steps ? mul(inner, both(0.5)) : inner;
    const cos = mul(scale, v128.load64_splat(shifts + 16 * n));
    const sin = mul(scale, v128.load64_splat(shifts + 16 * n, 8));
    const low = modes + n * POINT;
    const high = n ? modes + circle - n * POINT : modes;
    const sumR = add(get(low, 0), get(high, 0));
    const sumI = add(get(low, 1), get(high, 1));
    const gapR = sub(get(low, 0), get(high, 0));
    const gapI = sub(get(high, 1), get(low, 1));
    const quad = quads + n * QUAD;
    put(quad, 0, madd(sin, gapI, mul(cos, sumR)));
    put(quad, 1, msub(sin, sumR, mul(cos, gapI)));
    put(quad, 2, madd(sin, gapR, mul(cos, sumI)));
    put(quad, 3, msub(sin, sumI, mul(cos, gapR)));
  }
  if (opened) openEnds(quads, steps);
}

/** From `degrees` coefficients, at most one more than `steps`, to the values. */
export function fromSeries(trig: TrigArgs, quads: usize, degrees: usize, scratch: usize): void {
  const steps = trig.steps;
  const circle = steps * 2 * POINT;
  const shifts = trig.shifts;
  // Each term is half of what it should be, and `fold` adds where it should average.
  const quarter = both(0.25);
  for (let at = degrees * POINT; at + degrees * POINT <= circle; at += POINT) clear(scratch + at);
  for (let n: usize = 0; n < degrees; n++) {
    const cos = mul(quarter, v128.load64_splat(shifts + 16 * n));
    const sin = mul(quarter, v128.load64_splat(shifts + 16 * n, 8));
    const quad = quads + n * QUAD;
    const oddR = madd(sin, get(quad, 2), mul(cos, get(quad, 3)));
    const oddI = madd(sin, get(quad, 0), mul(cos, get(quad, 1)));
    const evenR = msub(sin, get(quad, 1), mul(cos, get(quad, 0)));
    const evenI = msub(sin, get(quad, 3), mul(cos, get(quad, 2)));
    const low = scratch + n * POINT;
    if (n === 0 || n === steps) {
      put(low, 0, add(evenR, evenR));
      put(low, 1, add(evenI, evenI));
    } else {
      put(low, 0, sub(evenR, oddR));
      put(low, 1, add(evenI, oddI));
      put(scratch + circle - n * POINT, 0, add(evenR, oddR));
      put(scratch + circle - n * POINT, 1, sub(evenI, oddI));
    }
  }
  fold(trig, transform(trig.fft, scratch, scratch + circle), quads);
}

/** Continues the values round the circle. A sine is 0 at an end, whatever is given. */
function unfold(trig: TrigArgs, quads: usize, circle: usize): void {
  const steps = trig.steps;
  const spacing = trig.spacing;
  let low = circle + (spacing === TrigGrid.Offset ? 0 : POINT);
  let high = circle + (2 * steps - 1) * POINT;
  if (spacing === TrigGrid.Interior) {
    clear(circle);
    clear(circle + steps * POINT);
  } else if (spacing === TrigGrid.Poles) {
    for (let end: usize = 0; end <= steps; end += steps) {
      put(circle + end * POINT, 0, get(quads + end * QUAD, 0));
      put(circle + end * POINT, 1, get(quads + end * QUAD, 2));
    }
    quads += QUAD;
  }
  for (; low < high; low += POINT, high -= POINT, quads += QUAD) {
    const cosineA = get(quads, 0);
    const sineA = get(quads, 1);
    const cosineB = get(quads, 2);
    const sineB = get(quads, 3);
    put(low, 0, add(cosineA, sineA));
    put(low, 1, add(cosineB, sineB));
    put(high, 0, sub(cosineA, sineA));
    put(high, 1, sub(cosineB, sineB));
  }
}

/** Twice the even and the odd parts of the values round the circle. */
function fold(trig: TrigArgs, circle: usize, quads: usize): void {
  const spacing = trig.spacing;
  const end = circle + 2 * trig.steps * POINT;
  let low = circle + (spacing === TrigGrid.Interior ? POINT : 0);
  let mirror = end - (spacing === TrigGrid.Poles ? 0 : POINT);
  for (let left = trig.points; left > 0; left--, low += POINT, mirror -= POINT, quads += QUAD) {
    const high = mirror === end ? circle : mirror;
    const lowA = get(low, 0);
    const lowB = get(low, 1);
    const highA = get(high, 0);
    const highB = get(high, 1);
    put(quads, 0, add(lowA, highA));
    put(quads, 1, sub(lowA, highA));
    put(quads, 2, add(lowB, highB));
    put(quads, 3, sub(lowB, highB));
  }
}

/** Values at the two ends add one constant to the even terms and another to the odd, halved in the first and last. */
function openEnds(quads: usize, steps: usize): void {
  const last = get(quads + steps * QUAD, 0);
  const beforeLast = get(quads + (steps - 1) * QUAD, 0);
  for (let n: usize = 0; n <= steps; n++) {
    const excess = (steps - n) & 1 ? beforeLast : add(last, last);
    put(quads + n * QUAD, 0, msub(both(n === 0 || n === steps ? 0.5 : 1), excess, get(quads + n * QUAD, 0)));
  }
}

/** @inline */
function clear(point: usize): void {
  put(point, 0, both(0));
  put(point, 1, both(0));
}
