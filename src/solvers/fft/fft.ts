import { checkInteger } from "../../base/errors.js";
import type { BoundTo, Host } from "../../runtime/kernels.js";
import { FftArgs, TrigArgs } from "./arguments.js";
import { TrigGrid } from "./trig-layout.js";

/** What the kernels of fft.as.ts take. Any length will do: a point costs the sum of its prime factors. */
export function bindFft(host: Host, length: number): BoundTo<typeof FftArgs> {
  checkInteger("the length of a Fourier transform", length, 1);
  const radices = host.arena.copyOf(Int32Array.from(radicesOf(length)));
  return FftArgs.bind(host, {
    length,
    passes: radices.length,
    radices,
    roots: host.arena.copyOf(rootsOfUnity(length)),
  });
}

/** What the kernels of trig.as.ts take, for any number of points. */
export function bindTrig(host: Host, spacing: TrigGrid, points: number): BoundTo<typeof TrigArgs> {
  // The spacings are listed in order of the steps that they add.
  const steps = points + spacing - TrigGrid.Offset;
  const fft = bindFft(host, 2 * steps);
  const roots = rootsOfUnity(4 * steps).subarray(0, 2 * steps + 2);
  const shifts = host.arena.copyOf(spacing === TrigGrid.Offset ? roots : roots.map((_, k) => 1 - (k % 2)));
  return TrigArgs.bind(host, { spacing, points, steps, fft, shifts });
}

/** The first number from `least` on that has no prime factor above 5. */
export function quickLength(least: number): number {
  return radicesOf(least).every((radix) => radix <= 5) ? least : quickLength(least + 1);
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
