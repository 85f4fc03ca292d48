/** Four rows go through one FFT: the first two as the lanes of its sequence a, and the others as those of b. */

import { both, put, word } from "../../runtime/simd.as";
import { toModes, toValues } from "../fft/fft.as";
import { Fft, MODE, POINT } from "../fft/fft-layout.js";
import { Zonal } from "./layout.js";

export function analyseRows(plan: usize, thread: usize, begin: usize, end: usize): void {
  const bytes = word(plan, Zonal.ListBytes);
  const list = word(plan, Zonal.Scratch) + 3 * thread * bytes;
  for (let item = begin; item < end; item++) {
    copyValues(plan, 4 * item, list, false);
    toModes(word(plan, Zonal.Fft), list + 2 * bytes, MODE, word(plan, Zonal.Orders), false, list, list + bytes);
    copyModes(plan, 4 * item, list + 2 * bytes, true);
  }
}

export function synthesiseRows(plan: usize, thread: usize, begin: usize, end: usize): void {
  const bytes = word(plan, Zonal.ListBytes);
  const list = word(plan, Zonal.Scratch) + 3 * thread * bytes;
  const fft = word(plan, Zonal.Fft);
  const orders = word(plan, Zonal.Orders);
  const modes = list + 2 * bytes;
  for (let item = begin; item < end; item++) {
    copyModes(plan, 4 * item, modes, false);
    if ((orders - 1) * 2 === word(fft, Fft.Length)) {
      // The sine of the shortest wave is 0 at every point.
      put(modes + (orders - 1) * MODE, 1, both(0));
      put(modes + (orders - 1) * MODE, 3, both(0));
    }
    toValues(fft, modes, MODE, orders, false, list, list + bytes);
    copyValues(plan, 4 * item, list, true);
  }
}

/** The last row stands in for those beyond it. @inline */
function rowAt(plan: usize, row: usize): usize {
  return min(row, word(plan, Zonal.Rows) - 1);
}

/** Rows are written last to first, so that a stand-in, whose rounding differs, is overwritten. @inline */
function copyValues(plan: usize, first: usize, list: usize, outward: bool): void {
  const values = word(plan, Zonal.Values);
  const pitch = word(plan, Zonal.Pitch);
  const a = values + first * pitch;
  const b = values + rowAt(plan, first + 1) * pitch;
  const c = values + rowAt(plan, first + 2) * pitch;
  const d = values + rowAt(plan, first + 3) * pitch;
  const bytes: usize = 8 * word(word(plan, Zonal.Fft), Fft.Length);
  for (let at: usize = 0; at < bytes; at += 8, list += POINT) {
    if (outward) {
      store<f64>(d + at, load<f64>(list, 24));
      store<f64>(c + at, load<f64>(list, 16));
      store<f64>(b + at, load<f64>(list, 8));
      store<f64>(a + at, load<f64>(list));
    } else {
      put(list, 0, f64x2(load<f64>(a + at), load<f64>(b + at)));
      put(list, 1, f64x2(load<f64>(c + at), load<f64>(d + at)));
    }
  }
}

/** @inline */
function copyModes(plan: usize, first: usize, modes: usize, outward: bool): void {
  const rowBytes = word(plan, Zonal.RowBytes);
  const orderBytes = word(plan, Zonal.OrderBytes);
  const a = first * rowBytes;
  const b = rowAt(plan, first + 1) * rowBytes;
  const c = rowAt(plan, first + 2) * rowBytes;
  const d = rowAt(plan, first + 3) * rowBytes;
  const stop = modes + word(plan, Zonal.Orders) * MODE;
  for (let order = word(plan, Zonal.Spectrum); modes < stop; modes += MODE, order += orderBytes) {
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
