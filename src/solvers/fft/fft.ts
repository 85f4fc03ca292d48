import { checkInteger } from "../../base/errors.js";
import type { Arena, KernelPlan } from "../../runtime/arena.js";
import { Fft } from "./fft-layout.js";

/** The plan that the kernels of fft.as.ts take. Any length will do: a point costs the sum of its prime factors. */
export function planFft(arena: Arena, length: number): KernelPlan {
  checkInteger("the length of a Fourier transform", length, 1);
  const radices = radicesOf(length);
  return arena.plan(Fft.Slots, {
    [Fft.Length]: length,
    [Fft.Passes]: radices.length,
    [Fft.Radices]: arena.store(Int32Array.from(radices)),
    [Fft.Roots]: arena.store(rootsOfUnity(length)),
  });
}

function radicesOf(length: number): number[] {
  const radices: number[] = [];
  let rest = length;
  for (; rest % 4 === 0; rest /= 4) radices.push(4);
  for (let prime = 2; rest > 1; prime++) {
    for (; rest % prime === 0; rest /= prime) radices.push(prime);
  }
  return radices;
}

/** Whole quarter turns are taken out of each angle exactly, so that its rounding does not grow round the circle. */
export function rootsOfUnity(length: number): Float64Array {
  const roots = new Float64Array(2 * length);
  for (let k = 0; k < length; k++) {
    const quarters = Math.round((4 * k) / length);
    const rest = (Math.PI * (4 * k - quarters * length)) / (2 * length);
    const cycle = [Math.cos(rest), -Math.sin(rest), -Math.cos(rest), Math.sin(rest)];
    roots[2 * k] = cycle[quarters % 4];
    roots[2 * k + 1] = cycle[(quarters + 1) % 4];
  }
  return roots;
}

/** The real part of the sum of c(m) exp(imλ), by Horner's rule, from the cosine and sine of λ. */
export function sumModes(modes: Float64Array, cos: number, sin: number): number {
  let re = 0;
  let im = 0;
  for (let at = modes.length - 2; at >= 0; at -= 2) {
    const turned = re * cos - im * sin + modes[at];
    im = re * sin + im * cos + modes[at + 1];
    re = turned;
  }
  return re;
}
