/** The zonal half of the transform: between the values of fields and the spectrum of rings/layout.ts. */

import { get, put, word } from "../../runtime/simd.as";
import { POINT } from "../../solvers/fft/fft-layout.js";
import { Trig } from "../../solvers/fft/trig-layout.js";
import { analyseBundle, entryOf, lengthOf, listOf, synthesiseBundle } from "../rings/fourier.as";
import { Bundle } from "../rings/layout.js";
import { Entry, Series } from "./layout.js";

export function analyseParallels(plan: usize, thread: usize, begin: usize, end: usize): void {
  const rings = word(plan, Series.Rings);
  for (let bundle = begin; bundle < end; bundle++) {
    for (let field: usize = 0; field < word(plan, Series.Fields); field++) {
      copyRings(plan, bundle, field, listOf(rings, thread, field), false);
      analyseBundle(rings, thread, bundle, field);
    }
  }
}

export function synthesiseParallels(plan: usize, thread: usize, begin: usize, end: usize): void {
  const rings = word(plan, Series.Rings);
  for (let bundle = begin; bundle < end; bundle++) {
    for (let field: usize = 0; field < word(plan, Series.Fields); field++) {
      synthesiseBundle(rings, thread, bundle, field);
      copyRings(plan, bundle, field, listOf(rings, thread, field), true);
    }
  }
}

/** @inline */
export function fieldEntry(plan: usize, field: usize, entry: i32): usize {
  return load<u32>(word(plan, Series.Entries) + 4 * (field * Entry.Size + entry));
}

/** Between a list of points and the four rings of its bundle, which need not all differ. @inline */
function copyRings(plan: usize, bundle: usize, field: usize, list: usize, outward: bool): void {
  const rings = word(plan, Series.Rings);
  const row = entryOf(rings, bundle, Bundle.Row);
  const ringStep = fieldEntry(plan, field, Entry.RingStep);
  const pointStep = fieldEntry(plan, field, Entry.PointStep);
  const next = entryOf(rings, bundle, Bundle.Single) ? 0 : ringStep;
  let north = fieldEntry(plan, field, Entry.Values) + row * ringStep;
  let south = north + (word(word(plan, Series.Trig), Trig.Points) - 1 - 2 * row) * ringStep;
  const end = list + lengthOf(rings, bundle) * POINT;
  for (; list < end; list += POINT, north += pointStep, south += pointStep) {
    if (outward) {
      storePair(south, south - next, get(list, 1));
      storePair(north, north + next, get(list, 0));
    } else {
      put(list, 0, loadPair(north, north + next));
      put(list, 1, loadPair(south, south - next));
    }
  }
}

/** @inline */
function loadPair(first: usize, second: usize): v128 {
  return v128.load64_lane(second, v128.load64_zero(first), 1);
}

/** @inline */
function storePair(first: usize, second: usize, pair: v128): void {
  v128.store64_lane(second, pair, 1);
  v128.store64_lane(first, pair, 0);
}
