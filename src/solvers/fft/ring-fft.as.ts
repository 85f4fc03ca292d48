/** Fourier transforms along rings. A scheme's kernel can work on a bundle's values while they are in the cache. */

import { both, get, put } from "../../runtime/simd.as";
import { FftArgs, RingLayoutArgs, RingTransformArgs } from "./arguments.js";
import { putPart, toModes, toValues } from "./fft.as";
import { Bundle, MODE, POINT } from "./fft-layout.js";

export function analyseRings(args: RingTransformArgs, thread: usize, begin: usize, end: usize): void {
  const rings = args.rings;
  for (let bundle = begin; bundle < end; bundle++) {
    for (let k: usize = 0; k < args.fields; k++) {
      const list = rings.interleaved
        ? args.values(k) + entryOf(rings, bundle, Bundle.Values)
        : listOf(rings, thread, 0);
      if (!rings.interleaved) copyValues(rings, bundle, args.values(k), list, false);
      analyseBundle(rings, thread, bundle, list, args.spectrum + (args.firstField + k) * rings.fieldBytes);
    }
  }
}

export function synthesiseRings(args: RingTransformArgs, thread: usize, begin: usize, end: usize): void {
  const rings = args.rings;
  for (let bundle = begin; bundle < end; bundle++) {
    for (let k: usize = 0; k < args.fields; k++) {
      const list = rings.interleaved
        ? args.values(k) + entryOf(rings, bundle, Bundle.Values)
        : listOf(rings, thread, 0);
      synthesiseBundle(rings, thread, bundle, args.spectrum + (args.firstField + k) * rings.fieldBytes, list);
      if (!rings.interleaved) copyValues(rings, bundle, args.values(k), list, true);
    }
  }
}

/** @inline */
function entryOf(rings: RingLayoutArgs, bundle: usize, entry: i32): usize {
  return load<u32>(rings.table + 4 * (bundle * Bundle.Size + entry));
}

/** @inline */
export function fftOf(rings: RingLayoutArgs, bundle: usize): FftArgs {
  return rings.ffts(entryOf(rings, bundle, Bundle.Fft));
}

/** The thread's list of points for a field. @inline */
export function listOf(rings: RingLayoutArgs, thread: usize, field: usize): usize {
  return rings.scratch + (thread * rings.lists + field) * rings.listBytes;
}

/** From one field of the spectrum to a list of points. */
export function synthesiseBundle(rings: RingLayoutArgs, thread: usize, bundle: usize, field: usize, list: usize): void {
  const fft = fftOf(rings, bundle);
  const orders = entryOf(rings, bundle, Bundle.Orders);
  const spare = listOf(rings, thread, rings.lists - 1);
  const modes = rings.complex ? spare - rings.listBytes : field + entryOf(rings, bundle, Bundle.Modes);
  if (rings.complex) {
    copyModes(rings, bundle, field, modes, false);
    // The sine of the shortest wave is 0 at every point.
    for (let part = 1; (orders - 1) * 2 === fft.length && part < 4; part += 2)
      put(modes + (orders - 1) * MODE, part, both(0));
  }
  const single = entryOf(rings, bundle, Bundle.Single) !== 0;
  toValues(fft, modes, rings.complex ? MODE : rings.orderBytes, orders, single, list, spare);
}

/** From a list of points, which is overwritten, to one field of the spectrum. */
export function analyseBundle(rings: RingLayoutArgs, thread: usize, bundle: usize, list: usize, field: usize): void {
  const orders = entryOf(rings, bundle, Bundle.Orders);
  const spare = listOf(rings, thread, rings.lists - 1);
  const modes = rings.complex ? spare - rings.listBytes : field + entryOf(rings, bundle, Bundle.Modes);
  const stride: usize = rings.complex ? MODE : rings.orderBytes;
  const single = entryOf(rings, bundle, Bundle.Single) !== 0;
  toModes(fftOf(rings, bundle), modes, stride, orders, single, list, spare);
  for (let m = orders; m < rings.orders; m++) {
    for (let part = 0; part < 4; part++) putPart(modes + m * stride, part, single, both(0));
  }
  if (rings.complex) copyModes(rings, bundle, field, modes, true);
}

/** Rings are written last to first, so that of one that is repeated, with other rounding, the first stands. @inline */
function copyValues(rings: RingLayoutArgs, bundle: usize, values: usize, list: usize, outward: bool): void {
  const a = values + entryOf(rings, bundle, Bundle.Values);
  const b = values + entryOf(rings, bundle, Bundle.Values + 1);
  const c = values + entryOf(rings, bundle, Bundle.Values + 2);
  const d = values + entryOf(rings, bundle, Bundle.Values + 3);
  const bytes: usize = 8 * fftOf(rings, bundle).length;
  for (let at: usize = 0; at < bytes; at += 8, list += POINT) {
    if (outward) {
      v128.store64_lane(d + at, get(list, 1), 1);
      v128.store64_lane(c + at, get(list, 1), 0);
      v128.store64_lane(b + at, get(list, 0), 1);
      v128.store64_lane(a + at, get(list, 0), 0);
    } else {
      put(list, 0, v128.load64_lane(b + at, v128.load64_zero(a + at), 1));
      put(list, 1, v128.load64_lane(d + at, v128.load64_zero(c + at), 1));
    }
  }
}

/** Between modes and the complex numbers of each ring. @inline */
function copyModes(rings: RingLayoutArgs, bundle: usize, field: usize, modes: usize, outward: bool): void {
  const orderBytes = rings.orderBytes;
  const a = entryOf(rings, bundle, Bundle.Modes);
  const b = entryOf(rings, bundle, Bundle.Modes + 1);
  const c = entryOf(rings, bundle, Bundle.Modes + 2);
  const d = entryOf(rings, bundle, Bundle.Modes + 3);
  const stop = modes + rings.orders * MODE;
  for (let order = field; modes < stop; modes += MODE, order += orderBytes) {
    if (outward) {
      transpose(modes + 32, modes + 48, order + c, order + d);
      transpose(modes, modes + 16, order + a, order + b);
    } else {
      transpose(order + a, order + b, modes, modes + 16);
      transpose(order + c, order + d, modes + 32, modes + 48);
    }
  }
}

/** The first lanes of the vectors at `x` and `y` go to `low`, and the second to `high`. @inline */
function transpose(x: usize, y: usize, low: usize, high: usize): void {
  const first = v128.load(x);
  const second = v128.load(y);
  v128.store(high, v128.shuffle<f64>(first, second, 1, 3));
  v128.store(low, v128.shuffle<f64>(first, second, 0, 2));
}
