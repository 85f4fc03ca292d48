/** Fourier transforms of the four values of each point. An item is a ring. */

import { word } from "../../runtime/simd.as";
import { toModes, toValues } from "../../solvers/fft/fft.as";
import { Fft, MODE, POINT } from "../../solvers/fft/fft-layout.js";
import { Transform } from "./layout.js";

export function synthesise(plan: usize, thread: usize, begin: usize, end: usize): void {
  for (let ring = begin; ring < end; ring++) transformRing(plan, thread, ring, true);
}

/** It overwrites the values. */
export function analyse(plan: usize, thread: usize, begin: usize, end: usize): void {
  for (let ring = begin; ring < end; ring++) transformRing(plan, thread, ring, false);
}

function transformRing(plan: usize, thread: usize, ring: usize, outward: bool): void {
  const fft: usize = load<u32>(word(plan, Transform.Ffts) + 4 * ring);
  const modes = word(plan, Transform.Spectrum) + ring * MODE;
  const stride = word(plan, Transform.Rings) * MODE;
  const orders = (word(fft, Fft.Length) + 1) >> 1;
  const values = word(plan, Transform.Values) + load<u32>(word(plan, Transform.Starts) + 4 * ring) * POINT;
  const spare = word(plan, Transform.Scratch) + thread * word(plan, Transform.ScratchBytes);
  if (outward) toValues(fft, modes, stride, orders, false, values, spare);
  else toModes(fft, modes, stride, orders, false, values, spare);
}
