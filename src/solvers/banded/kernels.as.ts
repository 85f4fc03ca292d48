/** Banded products and solves, eight lines at a time (see layout.ts). */

import { VECTOR } from "../../runtime/layout.js";
import { both, get, madd, msub, mul, put } from "../../runtime/simd.as";
import { BandedArgs } from "./arguments.js";
import { PAIRS, PairEntry, ROW } from "./layout.js";

export function applyLines(args: BandedArgs, thread: usize, begin: usize, end: usize): void {
  const margin = args.margin * ROW;
  const given = args.scratch + 2 * thread * args.sheetBytes + margin;
  const result = args.productWidth ? given + args.sheetBytes : given;
  for (let item = begin; item < end; item++) {
    const pairs = args.pairs + 4 * item * PAIRS * PairEntry.Size;
    let rows: usize = 0;
    let alike = true;
    for (let pair = 0; pair < PAIRS; pair++) {
      rows = max(rows, entryOf(pairs, pair, PairEntry.Unknowns));
      alike = alike && entryOf(pairs, pair, PairEntry.Unknowns) === entryOf(pairs, 0, PairEntry.Unknowns);
    }
    clear(given + (alike ? rows * ROW : 0), given + rows * ROW + margin);
    copy(args, pairs, given, alike, false);
    if (result !== given) {
      multiply(args, pairs, given, result, rows);
      clear(result + rows * ROW, result + rows * ROW + margin);
    }
    if (args.factorWidth) {
      eliminate(args, pairs, result, rows);
      substitute(args, pairs, result, rows);
    }
    copy(args, pairs, result, alike, true);
  }
}

/** @inline */
function entryOf(pairs: usize, pair: i32, entry: i32): usize {
  return load<u32>(pairs + 4 * (pair * PairEntry.Size + entry));
}

function clear(from: usize, to: usize): void {
  for (let at = from; at < to; at += VECTOR) v128.store(at, both(0));
}

/** Between the lines and a sheet. Lines of one length go side by side, as neighbours often share cache lines. @inline */
function copy(args: BandedArgs, pairs: usize, sheet: usize, alike: bool, outward: bool): void {
  const array = outward ? args.output : args.input;
  const stride = usize(outward ? args.outputStride : args.inputStride);
  const periodic = args.periodic;
  if (alike) {
    const size = entryOf(pairs, 0, PairEntry.Unknowns);
    for (let row: usize = 0; row < size; row++) {
      const element = array + stride * elementOf(row, size, periodic);
      move(pairs, 0, element, sheet + row * ROW, outward);
      move(pairs, 1, element, sheet + row * ROW, outward);
      move(pairs, 2, element, sheet + row * ROW, outward);
      move(pairs, 3, element, sheet + row * ROW, outward);
    }
  } else {
    for (let pair = 0; pair < PAIRS; pair++) {
      const size = entryOf(pairs, pair, PairEntry.Unknowns);
      for (let row: usize = 0; row < size; row++) {
        move(pairs, pair, array + stride * elementOf(row, size, periodic), sheet + row * ROW, outward);
      }
    }
  }
}

/** The inverse of `folded` in matrices.ts. @inline */
function elementOf(row: usize, size: usize, periodic: bool): usize {
  if (!periodic) return row;
  return row & 1 ? size - 1 - (row >> 1) : row >> 1;
}

/** @inline */
function move(pairs: usize, pair: i32, element: usize, row: usize, outward: bool): void {
  const first = element + entryOf(pairs, pair, outward ? PairEntry.Output : PairEntry.Input);
  const second = element + entryOf(pairs, pair, (outward ? PairEntry.Output : PairEntry.Input) + 1);
  if (outward) {
    const value = get(row, pair);
    store<f64>(first, f64x2.extract_lane(value, 0));
    store<f64>(second, f64x2.extract_lane(value, 1));
  } else put(row, pair, f64x2.replace_lane(v128.load64_splat(first), 1, load<f64>(second)));
}

function multiply(args: BandedArgs, pairs: usize, input: usize, output: usize, rows: usize): void {
  const width: usize = 8 * args.productWidth;
  const ma = args.products + entryOf(pairs, 0, PairEntry.Product);
  const mb = args.products + entryOf(pairs, 1, PairEntry.Product);
  const mc = args.products + entryOf(pairs, 2, PairEntry.Product);
  const md = args.products + entryOf(pairs, 3, PairEntry.Product);
  input -= args.productLower * ROW;
  for (let at: usize = 0; at < rows * width; input += ROW, output += ROW) {
    let a = both(0);
    let b = a;
    let c = a;
    let d = a;
    for (let x = input, stop = at + width; at < stop; at += 8, x += ROW) {
      a = madd(v128.load64_splat(ma + at), get(x, 0), a);
      b = madd(v128.load64_splat(mb + at), get(x, 1), b);
      c = madd(v128.load64_splat(mc + at), get(x, 2), c);
      d = madd(v128.load64_splat(md + at), get(x, 3), d);
    }
    putRow(output, a, b, c, d);
  }
}

/** Applies the swaps and the inverse of L. */
function eliminate(args: BandedArgs, pairs: usize, sheet: usize, rows: usize): void {
  const width: usize = 8 * args.factorWidth;
  const lower: usize = 8 * args.lower;
  const pivoted = args.pivoted;
  const ma = args.factors + entryOf(pairs, 0, PairEntry.Factors);
  const mb = args.factors + entryOf(pairs, 1, PairEntry.Factors);
  const mc = args.factors + entryOf(pairs, 2, PairEntry.Factors);
  const md = args.factors + entryOf(pairs, 3, PairEntry.Factors);
  for (let first: usize = 8 + 8 * args.upper; rows > 0; rows--, first += width, sheet += ROW) {
    const stop = first + lower;
    if (pivoted) {
      swap(sheet, 0, ma + stop);
      swap(sheet, 1, mb + stop);
      swap(sheet, 2, mc + stop);
      swap(sheet, 3, md + stop);
    }
    const a = get(sheet, 0);
    const b = get(sheet, 1);
    const c = get(sheet, 2);
    const d = get(sheet, 3);
    for (let at = first, x = sheet + ROW; at < stop; at += 8, x += ROW) {
      put(x, 0, msub(v128.load64_splat(ma + at), a, get(x, 0)));
      put(x, 1, msub(v128.load64_splat(mb + at), b, get(x, 1)));
      put(x, 2, msub(v128.load64_splat(mc + at), c, get(x, 2)));
      put(x, 3, msub(v128.load64_splat(md + at), d, get(x, 3)));
    }
  }
}

/** @inline */
function swap(row: usize, pair: i32, distance: usize): void {
  const other = row + ROW * usize(load<f64>(distance));
  const value = get(other, pair);
  put(other, pair, get(row, pair));
  put(row, pair, value);
}

/** Applies the inverse of U. The nearest unknown, which was found last, is needed last. */
function substitute(args: BandedArgs, pairs: usize, sheet: usize, rows: usize): void {
  const width: usize = 8 * args.factorWidth;
  const upper = args.upper;
  const ma = args.factors + entryOf(pairs, 0, PairEntry.Factors);
  const mb = args.factors + entryOf(pairs, 1, PairEntry.Factors);
  const mc = args.factors + entryOf(pairs, 2, PairEntry.Factors);
  const md = args.factors + entryOf(pairs, 3, PairEntry.Factors);
  for (let first = rows * width, row = sheet + rows * ROW; first > 0; ) {
    first -= width;
    row -= ROW;
    let a = mul(v128.load64_splat(ma + first), get(row, 0));
    let b = mul(v128.load64_splat(mb + first), get(row, 1));
    let c = mul(v128.load64_splat(mc + first), get(row, 2));
    let d = mul(v128.load64_splat(md + first), get(row, 3));
    for (let at = first + 8 * upper, x = row + upper * ROW; at > first; at -= 8, x -= ROW) {
      a = msub(v128.load64_splat(ma + at), get(x, 0), a);
      b = msub(v128.load64_splat(mb + at), get(x, 1), b);
      c = msub(v128.load64_splat(mc + at), get(x, 2), c);
      d = msub(v128.load64_splat(md + at), get(x, 3), d);
    }
    putRow(row, a, b, c, d);
  }
}

/** @inline */
function putRow(row: usize, a: v128, b: v128, c: v128, d: v128): void {
  put(row, 0, a);
  put(row, 1, b);
  put(row, 2, c);
  put(row, 3, d);
}
