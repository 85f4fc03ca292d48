/** Finds points in a lattice, and interpolates there. */
import { add, both, get, madd, msub, mul, sub } from "../runtime/simd.as";
import { findAngles } from "./angles.as";
import { CellArgs, InterpolationArgs, LatticeArgs, LocationArgs } from "./arguments.js";
import { endOf, high, low } from "./arrays.as";
import { BEYOND, BLOCK, Cell, INTEGER, RingRecord } from "./layout.js";

const ROW: usize = RingRecord.Size;

export function locate(args: LocationArgs, _thread: usize, begin: usize, end: usize): void {
  for (let block = begin; block < end; block++) {
    locateRange(args.located, args.point(0), args.point(1), args.point(2), block * BLOCK, endOf(block + 1, args.size));
  }
}

export function interpolate(args: InterpolationArgs, _thread: usize, begin: usize, end: usize): void {
  for (let block = begin; block < end; block++) interpolateRange(args, block * BLOCK, endOf(block + 1, args.size));
}

/** The record of ring 0. @inline */
function firstRow(lattice: LatticeArgs): usize {
  return lattice.records + BEYOND * ROW;
}

export function locateRange(args: CellArgs, x: usize, y: usize, z: usize, first: usize, end: usize): void {
  // The cells' records are free until the angles are known.
  const scratch = args.cells + first * Cell.Size;
  const at = 8 * first;
  findAngles(args.lattice, x + at, y + at, z + at, 8 * end - at, scratch, args.turns + at, args.rows + at);
  guessCells(args, first, end);
  findCells(args, first, end);
}

/** Sets `Along`, and leaves the column of the widest ring in `Centre` and a guess at the ring in `Ring`. @inline */
function guessCells(args: CellArgs, first: usize, end: usize): void {
  const lattice = args.lattice;
  const widest = both(f64(lattice.widest));
  const shift = both(lattice.shift);
  const rowsPerRadian = both(lattice.rowsPerRadian);
  const intercept = both(lattice.intercept);
  const lowest = both(-1);
  const highest = both(f64(lattice.rings - 1));
  const integer = both(INTEGER);
  const turns = args.turns;
  const rows = args.rows;
  let cell = args.cells + first * Cell.Size;
  for (let at = 8 * first; at < 8 * end; at += 16, cell += 2 * Cell.Size) {
    const index = sub(mul(v128.load(turns + at), widest), shift);
    const column = f64x2.floor(index);
    // In this order of the operands, a NaN gives way to the bound.
    const guess = f64x2.pmin(highest, f64x2.pmax(lowest, madd(v128.load(rows + at), rowsPerRadian, intercept)));
    const integers = v128.shuffle<i32>(add(column, integer), add(f64x2.floor(guess), integer), 0, 4, 2, 6);
    v128.store(cell, low(sub(index, column), integers));
    v128.store(cell + Cell.Size, high(sub(index, column), integers));
  }
}

/** @inline */
function findCells(args: CellArgs, first: usize, end: usize): void {
  const records = firstRow(args.lattice);
  const widest = i32(args.lattice.widest);
  const last = args.rows + 8 * end;
  let cell = args.cells + first * Cell.Size;
  for (let at = args.rows + 8 * first; at < last; at += 8, cell += Cell.Size) {
    const colatitude = load<f64>(at);
    let row = records + load<i32>(cell, Cell.Ring) * ROW;
    if (
      colatitude < load<f64>(row, RingRecord.Colatitude) ||
      colatitude >= load<f64>(row + ROW, RingRecord.Colatitude)
    ) {
      while (colatitude < load<f64>(row, RingRecord.Colatitude)) row -= ROW;
      while (colatitude >= load<f64>(row + ROW, RingRecord.Colatitude)) row += ROW;
      store<i32>(cell, load<i32>(row, RingRecord.WholeIndex), Cell.Ring);
    }
    const column = load<i32>(cell, Cell.Centre);
    const down = (colatitude - load<f64>(row, RingRecord.Colatitude)) * load<f64>(row, RingRecord.InverseGap);
    store<f64>(at, load<f64>(row, RingRecord.Index) + down);
    store<f64>(cell, down, Cell.Down);
    store<i32>(cell, load<u32>(row, RingRecord.Start) + 8 * column, Cell.Centre);
    store<i32>(cell, min(load<i32>(row, RingRecord.Margin), min(column + 1, widest - 1 - column)), Cell.Margin);
  }
}

/** The value of point `first` goes to place `to` of the outputs. */
export function interpolateRange(args: InterpolationArgs, first: usize, end: usize, to: usize = first): void {
  if (args.width === 2) linearRange(args, first, end, to);
  else if (args.width === 4) cubicRange(args, first, end, to);
  else if (args.width === 6) quinticRange(args, first, end, to);
  else monotoneRange(args, first, end, to);
}

function linearRange(args: InterpolationArgs, first: usize, end: usize, to: usize): void {
  sweep(args, first, end, to - first, 2, false);
}

function cubicRange(args: InterpolationArgs, first: usize, end: usize, to: usize): void {
  sweep(args, first, end, to - first, 4, false);
}

function quinticRange(args: InterpolationArgs, first: usize, end: usize, to: usize): void {
  sweep(args, first, end, to - first, 6, false);
}

function monotoneRange(args: InterpolationArgs, first: usize, end: usize, to: usize): void {
  sweep(args, first, end, to - first, 4, true);
}

/** Most stencils are a plain rectangle of a field. The rest meet longitude 0, a pole or shorter rings. @inline */
function sweep(args: InterpolationArgs, first: usize, end: usize, shift: usize, width: i32, monotone: bool): void {
  const located = args.located;
  const stride = 8 * located.lattice.widest;
  const back = (width / 2 - 1) * (stride + 8);
  const cells = located.cells;
  let others = end;
  for (let point = first, cell = cells + first * Cell.Size; point < end; point++, cell += Cell.Size) {
    if (load<i32>(cell, Cell.Margin) < width / 2) others = min(others, point);
    else if (monotone) monotoneRectangle(args, 8 * (point + shift), cell, load<u32>(cell, Cell.Centre) - back, stride);
    else rectangle(args, 8 * (point + shift), cell, load<u32>(cell, Cell.Centre) - back, stride, width);
  }
  const records = firstRow(located.lattice);
  for (let point = others, cell = cells + others * Cell.Size; point < end; point++, cell += Cell.Size) {
    if (load<i32>(cell, Cell.Margin) >= width / 2) continue;
    const row = records + (load<i32>(cell, Cell.Ring) + 1 - width / 2) * ROW;
    const turns = load<f64>(located.turns + 8 * point);
    if (monotone) monotoneRings(args, 8 * (point + shift), row, turns, entryOf(args, cell), load<f64>(cell, Cell.Down));
    else rings(args, 8 * (point + shift), row, turns, entryOf(args, cell), load<f64>(cell, Cell.Down), width);
  }
}

/** @inline */
function entryOf(args: InterpolationArgs, cell: usize): usize {
  return args.weights + (load<i32>(cell, Cell.Ring) + 2) * args.entryBytes;
}

/** @inline */
function rectangle(args: InterpolationArgs, at: usize, cell: usize, corner: usize, stride: usize, width: i32): void {
  const along = v128.load64_splat(cell, Cell.Along);
  const down = v128.load64_splat(cell, Cell.Down);
  const even = halfOf(args, args.weights, load<f64>(cell, Cell.Along), width);
  const uneven = width > 2 ? halfOf(args, entryOf(args, cell), load<f64>(cell, Cell.Down), width) : args.weights;
  const x0 = weights(even, 0, along, width);
  const y0 = weights(uneven, 0, down, width);
  const x1 = width > 2 ? weights(even, 1, along, width) : x0;
  const y1 = width > 2 ? weights(uneven, 1, down, width) : y0;
  const x2 = width > 4 ? weights(even, 2, along, width) : x0;
  const y2 = width > 4 ? weights(uneven, 2, down, width) : y0;
  let field: usize = 0;
  const fields = args.fields;
  do {
    const values = args.inputs(field) + corner;
    let sum = mul(x0, acrossRings(values, 0, stride, y0, y1, y2, width));
    if (width > 2) sum = madd(x1, acrossRings(values, 1, stride, y0, y1, y2, width), sum);
    if (width > 4) sum = madd(x2, acrossRings(values, 2, stride, y0, y1, y2, width), sum);
    v128.store64_lane(args.outputs(field) + at, add(sum, high(sum, sum)), 0);
  } while (++field < fields);
}

/** Down one pair of a rectangle's columns. @inline */
function acrossRings(values: usize, pair: i32, stride: usize, y0: v128, y1: v128, y2: v128, width: i32): v128 {
  let sum = madd(high(y0, y0), get(values + stride, pair), mul(low(y0, y0), get(values, pair)));
  if (width > 2) {
    sum = madd(low(y1, y1), get(values + 2 * stride, pair), sum);
    sum = madd(high(y1, y1), get(values + 3 * stride, pair), sum);
  }
  if (width > 4) {
    sum = madd(low(y2, y2), get(values + 4 * stride, pair), sum);
    sum = madd(high(y2, y2), get(values + 5 * stride, pair), sum);
  }
  return sum;
}

/** @inline */
function alongRing(values: usize, x0: v128, x1: v128, x2: v128, width: i32): v128 {
  let sum = mul(x0, v128.load(values));
  if (width > 2) sum = madd(x1, v128.load(values, 16), sum);
  if (width > 4) sum = madd(x2, v128.load(values, 32), sum);
  return sum;
}

/** Any stencil, ring by ring from `row`. The sums grow in the outputs. @inline */
function rings(args: InterpolationArgs, at: usize, row: usize, turns: f64, entry: usize, down: f64, width: i32): void {
  const fields = args.fields;
  for (let field: usize = 0; field < fields; field++) store<f64>(args.outputs(field) + at, 0);
  for (let k = 0; k < width; k++, row += ROW) {
    const across = weights(halfOf(args, entry, down, width) + 8 * k, 0, both(down), width);
    const index = turns * load<f64>(row, RingRecord.Count) + load<f64>(row, RingRecord.Offset);
    const along = index - floor(index);
    const even = halfOf(args, args.weights, along, width);
    const x0 = weights(even, 0, both(along), width);
    const x1 = width > 2 ? weights(even, 1, both(along), width) : x0;
    const x2 = width > 4 ? weights(even, 2, both(along), width) : x0;
    const count = load<i32>(row, RingRecord.WholeCount);
    const column = wrap(i32(floor(index)) - (width / 2 - 1), count);
    for (let field: usize = 0; field < fields; field++) {
      const values = args.inputs(field) + load<u32>(row, RingRecord.Start);
      let sum: v128;
      if (column + width <= count) sum = alongRing(values + 8 * column, x0, x1, x2, width);
      else {
        sum = mul(x0, pairAt(values, column, count));
        if (width > 2) sum = madd(x1, pairAt(values, column + 2, count), sum);
        if (width > 4) sum = madd(x2, pairAt(values, column + 4, count), sum);
      }
      const term = f64x2.extract_lane(mul(across, add(sum, high(sum, sum))), 0) * signOf(args, field, row);
      store<f64>(args.outputs(field) + at, load<f64>(args.outputs(field) + at) + term);
    }
  }
}

/** @inline */
function monotoneRectangle(args: InterpolationArgs, at: usize, cell: usize, corner: usize, stride: usize): void {
  const along = load<f64>(cell, Cell.Along);
  const down = load<f64>(cell, Cell.Down);
  const entry = entryOf(args, cell);
  const even = args.weights;
  let field: usize = 0;
  const fields = args.fields;
  do {
    const a = args.inputs(field) + corner;
    const b = a + 2 * stride;
    const upper = monotonePair(even, get(a, 0), get(a, 1), get(a + stride, 0), get(a + stride, 1), both(along));
    const lower = monotonePair(even, get(b, 0), get(b, 1), get(b + stride, 0), get(b + stride, 1), both(along));
    v128.store64_lane(args.outputs(field) + at, monotoneAcross(entry, upper, lower, down), 0);
  } while (++field < fields);
}

function monotoneRings(args: InterpolationArgs, at: usize, row: usize, turns: f64, entry: usize, down: f64): void {
  for (let field: usize = 0; field < args.fields; field++) {
    const upper = monotoneTwoRings(args, field, row, turns);
    const lower = monotoneTwoRings(args, field, row + 2 * ROW, turns);
    v128.store64_lane(args.outputs(field) + at, monotoneAcross(entry, upper, lower, down), 0);
  }
}

/** @inline */
function monotoneTwoRings(args: InterpolationArgs, field: usize, a: usize, turns: f64): v128 {
  const b = a + ROW;
  const indexA = turns * load<f64>(a, RingRecord.Count) + load<f64>(a, RingRecord.Offset);
  const indexB = turns * load<f64>(b, RingRecord.Count) + load<f64>(b, RingRecord.Offset);
  const columnA = i32(floor(indexA)) - 1;
  const columnB = i32(floor(indexB)) - 1;
  const valuesA = args.inputs(field) + load<u32>(a, RingRecord.Start);
  const valuesB = args.inputs(field) + load<u32>(b, RingRecord.Start);
  const values = monotonePair(
    args.weights,
    pairAt(valuesA, columnA, load<i32>(a, RingRecord.WholeCount)),
    pairAt(valuesA, columnA + 2, load<i32>(a, RingRecord.WholeCount)),
    pairAt(valuesB, columnB, load<i32>(b, RingRecord.WholeCount)),
    pairAt(valuesB, columnB + 2, load<i32>(b, RingRecord.WholeCount)),
    f64x2(indexA - floor(indexA), indexB - floor(indexB)),
  );
  return mul(values, f64x2(signOf(args, field, a), signOf(args, field, b)));
}

/** Along the rings a and b, from two pairs of values of each. @inline */
function monotonePair(entry: usize, a0: v128, a1: v128, b0: v128, b1: v128, t: v128): v128 {
  return hermite(entry, low(a0, b0), high(a0, b0), low(a1, b1), high(a1, b1), t);
}

/** @inline */
function monotoneAcross(entry: usize, upper: v128, lower: v128, t: f64): v128 {
  return hermite(entry, upper, high(upper, upper), lower, high(lower, lower), both(t));
}

/**
 * The cubic between f1 and f2 with the derivatives of Lagrange's, each held between 0 and three times the chord's, which
 * keeps monotone values so (Williamson and Rasch 1989). About an extreme the bounds widen by twice the lesser outer
 * difference, which leaves a parabola its crest. `entry` gives each derivative from the three differences. @inline
 */
function hermite(entry: usize, f0: v128, f1: v128, f2: v128, f3: v128, t: v128): v128 {
  const before = sub(f1, f0);
  const chord = sub(f2, f1);
  const after = sub(f3, f2);
  const triple = add(add(chord, chord), chord);
  const zero = v128.splat<i64>(0);
  const crest = f64x2.pmin(f64x2.pmax(before, after), f64x2.neg(f64x2.pmin(before, after)));
  const room = f64x2.pmax(add(crest, crest), zero);
  const least = sub(f64x2.pmin(triple, zero), room);
  const most = sub(triple, least);
  const left = madd(get(entry, 0), before, madd(get(entry, 1), chord, mul(get(entry, 2), after)));
  const right = madd(get(entry, 3), before, madd(get(entry, 4), chord, mul(get(entry, 5), after)));
  const start = sub(f64x2.pmin(f64x2.pmax(left, least), most), chord);
  const finish = sub(f64x2.pmin(f64x2.pmax(right, least), most), chord);
  const bulge = msub(t, add(start, finish), start);
  return madd(t, add(chord, msub(t, bulge, bulge)), f1);
}

/** The weights of points 2 `pair` and the next, by Horner's rule. @inline */
function weights(entry: usize, pair: i32, t: v128, width: i32): v128 {
  const step = width / 2;
  let sum = get(entry, (width - 1) * step + pair);
  if (width > 4) sum = madd(madd(sum, t, get(entry, 4 * step + pair)), t, get(entry, 3 * step + pair));
  if (width > 2) sum = madd(madd(sum, t, get(entry, 2 * step + pair)), t, get(entry, step + pair));
  return madd(sum, t, get(entry, pair));
}

/** @inline */
function halfOf(args: InterpolationArgs, entry: usize, t: f64, width: i32): usize {
  return width > 4 ? entry + usize(t >= 0.5) * args.halfBytes : entry;
}

/** @inline */
function signOf(args: InterpolationArgs, field: usize, row: usize): f64 {
  return load<u32>(row, RingRecord.Crossed) ? args.signs(field) : 1;
}

/** @inline */
function pairAt(values: usize, column: i32, count: i32): v128 {
  return f64x2(load<f64>(values + 8 * wrap(column, count)), load<f64>(values + 8 * wrap(column + 1, count)));
}

/** @inline */
function wrap(column: i32, count: i32): i32 {
  while (column < 0) column += count;
  while (column >= count) column -= count;
  return column;
}
