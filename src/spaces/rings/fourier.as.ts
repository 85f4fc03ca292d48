/** Fourier transforms along rings. A scheme's kernel can work on a bundle's values while they are in the cache. */

import { VECTOR } from "../../runtime/layout.js";
import { both, word } from "../../runtime/simd.as";
import { putPart, toModes, toValues } from "../../solvers/fft/fft.as";
import { Fft, MODE, POINT } from "../../solvers/fft/fft-layout.js";
import { Bundle, Ring } from "./layout.js";

export function synthesiseRings(plan: usize, thread: usize, begin: usize, end: usize): void {
  for (let bundle = begin; bundle < end; bundle++) {
    synthesiseBundle(plan, thread, bundle, word(plan, Ring.Field));
    copyValues(plan, thread, bundle, true);
  }
}

export function analyseRings(plan: usize, thread: usize, begin: usize, end: usize): void {
  for (let bundle = begin; bundle < end; bundle++) {
    copyValues(plan, thread, bundle, false);
    analyseBundle(plan, thread, bundle, word(plan, Ring.Field));
  }
}

/** @inline */
export function entryOf(plan: usize, bundle: usize, entry: i32): usize {
  return load<u32>(word(plan, Ring.Bundles) + 4 * (bundle * Bundle.Size + entry));
}

/** @inline */
export function lengthOf(plan: usize, bundle: usize): usize {
  return word(entryOf(plan, bundle, Bundle.Fft), Fft.Length);
}

/** The thread's list of points for a field. @inline */
export function listOf(plan: usize, thread: usize, field: usize): usize {
  return word(plan, Ring.Scratch) + (thread * word(plan, Ring.Lists) + field) * word(plan, Ring.ListBytes);
}

/** From the spectrum to the thread's list for that field. */
export function synthesiseBundle(plan: usize, thread: usize, bundle: usize, field: usize): void {
  toValues(
    entryOf(plan, bundle, Bundle.Fft),
    modesOf(plan, bundle, field),
    word(plan, Ring.OrderBytes),
    entryOf(plan, bundle, Bundle.Orders),
    entryOf(plan, bundle, Bundle.Single) !== 0,
    listOf(plan, thread, field),
    listOf(plan, thread, word(plan, Ring.Lists) - 1),
  );
}

/** From the thread's list, which is overwritten, to the spectrum. Orders that the rings cannot hold are 0. */
export function analyseBundle(plan: usize, thread: usize, bundle: usize, field: usize): void {
  const modes = modesOf(plan, bundle, field);
  const stride = word(plan, Ring.OrderBytes);
  const orders = entryOf(plan, bundle, Bundle.Orders);
  const single = entryOf(plan, bundle, Bundle.Single) !== 0;
  const spare = listOf(plan, thread, word(plan, Ring.Lists) - 1);
  toModes(entryOf(plan, bundle, Bundle.Fft), modes, stride, orders, single, listOf(plan, thread, field), spare);
  for (let m = orders; m < word(plan, Ring.Orders); m++) {
    for (let part = 0; part < 4; part++) putPart(modes + m * stride, part, single, both(0));
  }
}

/** @inline */
function modesOf(plan: usize, bundle: usize, field: usize): usize {
  const row = entryOf(plan, bundle, Bundle.Row);
  return word(plan, Ring.Spectrum) + field * word(plan, Ring.FieldBytes) + (row >> 1) * MODE + (row & 1) * 8;
}

/** Between the thread's list and the vertices. Both lanes of a single row are the same ring. */
function copyValues(plan: usize, thread: usize, bundle: usize, outward: bool): void {
  const length = lengthOf(plan, bundle);
  const list = listOf(plan, thread, word(plan, Ring.Field));
  for (let lane: usize = 0; lane < 2; lane++) {
    const shift = (1 - entryOf(plan, bundle, Bundle.Single)) * lane * length;
    for (let side: usize = 0; side < 2; side++) {
      const first = side ? entryOf(plan, bundle, Bundle.South) - shift : entryOf(plan, bundle, Bundle.North) + shift;
      for (let i: usize = 0; i < length; i++) {
        const value = word(plan, Ring.Values) + 8 * (first + i);
        const point = list + i * POINT + side * VECTOR + lane * 8;
        store<f64>(outward ? value : point, load<f64>(outward ? point : value));
      }
    }
  }
}
