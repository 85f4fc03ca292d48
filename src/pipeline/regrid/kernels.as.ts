/** Products and sums are not fused, so a result has the same bits on every machine. */
import { add, both, get, mul } from "../../runtime/simd.as";
import { ProductArgs } from "./arguments.js";
import { BLOCK, LANES } from "./layout.js";

/** Spare lanes repeat the last slice. */
export function interleave(args: ProductArgs, _thread: usize, begin: usize, end: usize): void {
  const count = args.columnCount;
  const width = args.width;
  const mark = args.mark;
  const otherMark = args.otherMark;
  const last = min(end * BLOCK, count);
  for (let first = begin * BLOCK; first < last; first += BLOCK) {
    const stop = min(first + BLOCK, last);
    for (let lane: usize = 0; lane < width; lane++) {
      const from = args.input + 8 * count * min(lane, args.slices - 1);
      const to = args.lanes + 8 * lane;
      if (!args.single) for (let i = first; i < stop; i++) store<f64>(to + 8 * width * i, load<f64>(from + 8 * i));
      else {
        for (let i = first; i < stop; i++) {
          const value = f64(load<f32>(from + 4 * i));
          store<f64>(to + 8 * width * i, value);
          if (value === mark || value === otherMark) store<f64>(to + 8 * width * i, f64.NaN);
        }
      }
    }
  }
}

export function multiply(args: ProductArgs, _thread: usize, begin: usize, end: usize): void {
  const last = min(end * BLOCK, args.rows);
  for (let first = begin * BLOCK; first < last; first += BLOCK) {
    const stop = min(first + BLOCK, last);
    if (args.width === LANES) {
      if (args.single) sweep(args, first, stop, true, true);
      else sweep(args, first, stop, true, false);
    } else if (args.single) sweep(args, first, stop, false, true);
    else sweep(args, first, stop, false, false);
    for (let lane: usize = 0; args.bigEndian && lane < args.slices; lane++)
      swapWords(args.output + 4 * (lane * args.rows + first), args.output + 4 * (lane * args.rows + stop));
  }
}

function swapWords(start: usize, end: usize): void {
  let at = start;
  for (; at + 16 <= end; at += 16) {
    const words = v128.load(at);
    v128.store(at, i8x16.shuffle(words, words, 3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12));
  }
  for (; at < end; at += 4) store<u32>(at, bswap<u32>(load<u32>(at)));
}

/** There are `LANES` lanes if `wide`, and otherwise two. @inline */
function sweep(args: ProductArgs, first: usize, last: usize, wide: bool, single: bool): void {
  const offsets = args.offsets;
  const columns = args.columns;
  const weights = args.weights;
  const lanes = args.lanes;
  const slices = args.slices;
  const size: usize = single ? 4 : 8;
  const stride = size * args.rows;
  for (let row = first; row < last; row++) {
    const start: usize = load<u32>(offsets + 4 * row);
    const stop: usize = load<u32>(offsets + 4 * row + 4);
    let a = both(0);
    let b = both(0);
    let c = both(0);
    let d = both(0);
    for (let k = start; k < stop; k++) {
      const weight = v128.load64_splat(weights + 8 * k);
      const at = lanes + (wide ? 8 * LANES : 16) * load<u32>(columns + 4 * k);
      a = add(a, mul(weight, get(at, 0)));
      if (!wide) continue;
      b = add(b, mul(weight, get(at, 1)));
      c = add(c, mul(weight, get(at, 2)));
      d = add(d, mul(weight, get(at, 3)));
    }
    const out = args.output + size * row;
    const all = add(add(a, b), add(c, d));
    if (start === stop || v128.any_true(f64x2.ne(all, all))) {
      for (let lane: usize = 0; lane < slices; lane++) {
        const value = withGaps(args, start, stop, lane);
        if (single) store<f32>(out + stride * lane, f32(value));
        else store<f64>(out + stride * lane, value);
      }
      continue;
    }
    storePair(out, stride, a, slices > 1, single);
    if (wide && slices > 2) storePair(out + 2 * stride, stride, b, slices > 3, single);
    if (wide && slices > 4) storePair(out + 4 * stride, stride, c, slices > 5, single);
    if (wide && slices > 6) storePair(out + 6 * stride, stride, d, slices > 7, single);
  }
}

/** @inline */
function storePair(out: usize, stride: usize, pair: v128, second: bool, single: bool): void {
  if (single) {
    const narrow = f32x4.demote_f64x2_zero(pair);
    v128.store32_lane(out, narrow, 0);
    if (second) v128.store32_lane(out + stride, narrow, 1);
  } else {
    v128.store64_lane(out, pair, 0);
    if (second) v128.store64_lane(out + stride, pair, 1);
  }
}

/**
 * A row with negative weights would magnify a gap, so it takes the mean under its positive ones, provided that half
 * of its weight is left.
 */
function withGaps(args: ProductArgs, start: usize, stop: usize, lane: usize): f64 {
  let sum: f64 = 0;
  let total: f64 = 0;
  let present: f64 = 0;
  let positiveSum: f64 = 0;
  let positive: f64 = 0;
  let signed = false;
  for (let k = start; k < stop; k++) {
    const weight = load<f64>(args.weights + 8 * k);
    const value = load<f64>(args.lanes + 8 * (args.width * load<u32>(args.columns + 4 * k) + lane));
    sum += weight * value;
    total += weight;
    if (weight < -1e-9) signed = true;
    if (!(abs(value) >= 0)) continue;
    present += weight;
    if (weight <= 0) continue;
    positiveSum += weight * value;
    positive += weight;
  }
  if (start < stop && abs(sum) >= 0) return sum;
  if (!args.renormalise || positive === 0 || (signed && present < total / 2)) return args.fill;
  return (positiveSum / positive) * total;
}
