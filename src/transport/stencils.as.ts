/** Finds points in a lattice, and interpolates there. */
import { SLOT } from "../runtime/layout.js";
import { add, both, get, madd, msub, mul, real, sub, word } from "../runtime/simd.as";
import { findAngles } from "./angles.as";
import { BLOCK, Cell, Row, Shape, Stencil, Target } from "./layout.js";
import { endOf } from "./pairs.as";

const ROW: usize = Row.Slots * SLOT;
const TARGET: usize = Target.Slots * SLOT;
/** A whole number plus this has that number in its low 32 bits. The engine's own conversion is far slower. */
const INTEGER: f64 = 6755399441055744;

export function locate(plan: usize, _thread: usize, begin: usize, end: usize): void {
  const size = word(plan, Stencil.Size);
  for (let block = begin; block < end; block++) {
    const x = word(plan, Stencil.X);
    locateRange(plan, x, word(plan, Stencil.Y), word(plan, Stencil.Z), block * BLOCK, endOf(block + 1, size));
  }
}

export function interpolate(plan: usize, _thread: usize, begin: usize, end: usize): void {
  const size = word(plan, Stencil.Size);
  for (let block = begin; block < end; block++) interpolateRange(plan, block * BLOCK, endOf(block + 1, size));
}

export function locateRange(plan: usize, x: usize, y: usize, z: usize, first: usize, end: usize): void {
  const lattice = word(plan, Stencil.Lattice);
  const turns = word(plan, Stencil.Turns);
  const rows = word(plan, Stencil.Rows);
  // The cells' records are free until the angles are known.
  const scratch = word(plan, Stencil.Cells) + first * Cell.Size;
  findAngles(
    lattice,
    x + 8 * first,
    y + 8 * first,
    z + 8 * first,
    8 * (end - first),
    scratch,
    turns + 8 * first,
    rows + 8 * first,
  );
  guessCells(plan, first, end);
  findCells(plan, first, end);
}

/** Sets `Along`, and leaves the column of the widest ring in `Centre` and a guess at the ring in `Ring`. @inline */
function guessCells(plan: usize, first: usize, end: usize): void {
  const lattice = word(plan, Stencil.Lattice);
  const widest = both(real(lattice, Shape.Widest));
  const shift = both(real(lattice, Shape.Shift));
  const slope = both(real(lattice, Shape.Slope));
  const intercept = both(real(lattice, Shape.Intercept));
  const lowest = both(-1);
  const highest = both(real(lattice, Shape.Last));
  const integer = both(INTEGER);
  const turns = word(plan, Stencil.Turns);
  const rows = word(plan, Stencil.Rows);
  let cell = word(plan, Stencil.Cells) + first * Cell.Size;
  for (let at = 8 * first; at < 8 * end; at += 16, cell += 2 * Cell.Size) {
    const index = sub(mul(v128.load(turns + at), widest), shift);
    const column = f64x2.floor(index);
    // In this order of the operands, a NaN gives way to the bound.
    const guess = f64x2.pmin(highest, f64x2.pmax(lowest, madd(v128.load(rows + at), slope, intercept)));
    const integers = v128.shuffle<i32>(add(column, integer), add(f64x2.floor(guess), integer), 0, 4, 2, 6);
    v128.store(cell, low(sub(index, column), integers));
    v128.store(cell + Cell.Size, high(sub(index, column), integers));
  }
}

/** @inline */
function findCells(plan: usize, first: usize, end: usize): void {
  const records = word(word(plan, Stencil.Lattice), Shape.Rows);
  const widest = i32(word(word(plan, Stencil.Lattice), Shape.Widest));
  const last = word(plan, Stencil.Rows) + 8 * end;
  let cell = word(plan, Stencil.Cells) + first * Cell.Size;
  for (let at = word(plan, Stencil.Rows) + 8 * first; at < last; at += 8, cell += Cell.Size) {
    const colatitude = load<f64>(at);
    let row = records + load<i32>(cell, Cell.Ring) * ROW;
    if (colatitude < real(row, Row.Colatitude) || colatitude >= real(row + ROW, Row.Colatitude)) {
      while (colatitude < real(row, Row.Colatitude)) row -= ROW;
      while (colatitude >= real(row + ROW, Row.Colatitude)) row += ROW;
      store<i32>(cell, word(row, Row.Index), Cell.Ring);
    }
    const column = load<i32>(cell, Cell.Centre);
    const down = (colatitude - real(row, Row.Colatitude)) * real(row, Row.InverseGap);
    store<f64>(at, real(row, Row.Index) + down);
    store<f64>(cell, down, Cell.Down);
    store<i32>(cell, word(row, Row.Start) + 8 * column, Cell.Centre);
    store<i32>(cell, min(i32(word(row, Row.Reach)), min(column + 1, widest - 1 - column)), Cell.Reach);
  }
}

export function interpolateRange(plan: usize, first: usize, end: usize): void {
  const width = word(plan, Stencil.Width);
  if (width === 2) linearRange(plan, first, end);
  else if (width === 4) cubicRange(plan, first, end);
  else if (width === 6) quinticRange(plan, first, end);
  else monotoneRange(plan, first, end);
}

function linearRange(plan: usize, first: usize, end: usize): void {
  sweep(plan, first, end, 2, false);
}

function cubicRange(plan: usize, first: usize, end: usize): void {
  sweep(plan, first, end, 4, false);
}

function quinticRange(plan: usize, first: usize, end: usize): void {
  sweep(plan, first, end, 6, false);
}

function monotoneRange(plan: usize, first: usize, end: usize): void {
  sweep(plan, first, end, 4, true);
}

/** Most stencils are a plain rectangle of a field. The rest meet longitude 0, a pole or shorter rings. @inline */
function sweep(plan: usize, first: usize, end: usize, width: i32, monotone: bool): void {
  const stride = 8 * word(word(plan, Stencil.Lattice), Shape.Widest);
  const back = (width / 2 - 1) * (stride + 8);
  const cells = word(plan, Stencil.Cells);
  let others = end;
  for (let point = first, cell = cells + first * Cell.Size; point < end; point++, cell += Cell.Size) {
    if (load<i32>(cell, Cell.Reach) < width / 2) others = min(others, point);
    else if (monotone) monotoneRectangle(plan, 8 * point, cell, load<u32>(cell, Cell.Centre) - back, stride);
    else rectangle(plan, 8 * point, cell, load<u32>(cell, Cell.Centre) - back, stride, width);
  }
  const records = word(word(plan, Stencil.Lattice), Shape.Rows);
  for (let point = others, cell = cells + others * Cell.Size; point < end; point++, cell += Cell.Size) {
    if (load<i32>(cell, Cell.Reach) >= width / 2) continue;
    const row = records + (load<i32>(cell, Cell.Ring) + 1 - width / 2) * ROW;
    const turns = load<f64>(word(plan, Stencil.Turns) + 8 * point);
    if (monotone) monotoneRings(plan, 8 * point, row, turns, entryOf(plan, cell), load<f64>(cell, Cell.Down));
    else rings(plan, 8 * point, row, turns, entryOf(plan, cell), load<f64>(cell, Cell.Down), width);
  }
}

/** @inline */
function entryOf(plan: usize, cell: usize): usize {
  return word(plan, Stencil.Weights) + (load<i32>(cell, Cell.Ring) + 2) * word(plan, Stencil.EntryBytes);
}

/** @inline */
function rectangle(plan: usize, at: usize, cell: usize, corner: usize, stride: usize, width: i32): void {
  const along = v128.load64_splat(cell, Cell.Along);
  const down = v128.load64_splat(cell, Cell.Down);
  const even = halfOf(plan, word(plan, Stencil.Weights), load<f64>(cell, Cell.Along), width);
  const uneven =
    width > 2 ? halfOf(plan, entryOf(plan, cell), load<f64>(cell, Cell.Down), width) : word(plan, Stencil.Weights);
  const x0 = weights(even, 0, along, width);
  const y0 = weights(uneven, 0, down, width);
  const x1 = width > 2 ? weights(even, 1, along, width) : x0;
  const y1 = width > 2 ? weights(uneven, 1, down, width) : y0;
  const x2 = width > 4 ? weights(even, 2, along, width) : x0;
  const y2 = width > 4 ? weights(uneven, 2, down, width) : y0;
  let target = plan + Stencil.Targets * SLOT;
  const last = target + word(plan, Stencil.Fields) * TARGET;
  do {
    const values = word(target, Target.Input) + corner;
    let sum = mul(x0, acrossRings(values, 0, stride, y0, y1, y2, width));
    if (width > 2) sum = madd(x1, acrossRings(values, 1, stride, y0, y1, y2, width), sum);
    if (width > 4) sum = madd(x2, acrossRings(values, 2, stride, y0, y1, y2, width), sum);
    v128.store64_lane(word(target, Target.Output) + at, add(sum, high(sum, sum)), 0);
    target += TARGET;
  } while (target < last);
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
function rings(plan: usize, at: usize, row: usize, turns: f64, entry: usize, down: f64, width: i32): void {
  const first = plan + Stencil.Targets * SLOT;
  const last = first + word(plan, Stencil.Fields) * TARGET;
  for (let target = first; target < last; target += TARGET) store<f64>(word(target, Target.Output) + at, 0);
  for (let k = 0; k < width; k++, row += ROW) {
    const across = weights(halfOf(plan, entry, down, width) + 8 * k, 0, both(down), width);
    const index = turns * real(row, Row.Count) + real(row, Row.Offset);
    const along = index - floor(index);
    const even = halfOf(plan, word(plan, Stencil.Weights), along, width);
    const x0 = weights(even, 0, both(along), width);
    const x1 = width > 2 ? weights(even, 1, both(along), width) : x0;
    const x2 = width > 4 ? weights(even, 2, both(along), width) : x0;
    const count = i32(word(row, Row.Count));
    const column = wrap(i32(floor(index)) - (width / 2 - 1), count);
    for (let target = first; target < last; target += TARGET) {
      const values = word(target, Target.Input) + word(row, Row.Start);
      let sum: v128;
      if (column + width <= count) sum = alongRing(values + 8 * column, x0, x1, x2, width);
      else {
        sum = mul(x0, pairAt(values, column, count));
        if (width > 2) sum = madd(x1, pairAt(values, column + 2, count), sum);
        if (width > 4) sum = madd(x2, pairAt(values, column + 4, count), sum);
      }
      const term = f64x2.extract_lane(mul(across, add(sum, high(sum, sum))), 0) * signOf(target, row);
      store<f64>(word(target, Target.Output) + at, load<f64>(word(target, Target.Output) + at) + term);
    }
  }
}

/** @inline */
function monotoneRectangle(plan: usize, at: usize, cell: usize, corner: usize, stride: usize): void {
  const along = load<f64>(cell, Cell.Along);
  const down = load<f64>(cell, Cell.Down);
  const entry = entryOf(plan, cell);
  const even = word(plan, Stencil.Weights);
  let target = plan + Stencil.Targets * SLOT;
  const last = target + word(plan, Stencil.Fields) * TARGET;
  do {
    const a = word(target, Target.Input) + corner;
    const b = a + 2 * stride;
    const upper = monotonePair(even, get(a, 0), get(a, 1), get(a + stride, 0), get(a + stride, 1), both(along));
    const lower = monotonePair(even, get(b, 0), get(b, 1), get(b + stride, 0), get(b + stride, 1), both(along));
    v128.store64_lane(word(target, Target.Output) + at, monotoneAcross(entry, upper, lower, down), 0);
    target += TARGET;
  } while (target < last);
}

function monotoneRings(plan: usize, at: usize, row: usize, turns: f64, entry: usize, down: f64): void {
  const first = plan + Stencil.Targets * SLOT;
  for (let target = first; target < first + word(plan, Stencil.Fields) * TARGET; target += TARGET) {
    const upper = monotoneTwoRings(plan, target, row, turns);
    const lower = monotoneTwoRings(plan, target, row + 2 * ROW, turns);
    v128.store64_lane(word(target, Target.Output) + at, monotoneAcross(entry, upper, lower, down), 0);
  }
}

/** @inline */
function monotoneTwoRings(plan: usize, target: usize, a: usize, turns: f64): v128 {
  const b = a + ROW;
  const indexA = turns * real(a, Row.Count) + real(a, Row.Offset);
  const indexB = turns * real(b, Row.Count) + real(b, Row.Offset);
  const columnA = i32(floor(indexA)) - 1;
  const columnB = i32(floor(indexB)) - 1;
  const valuesA = word(target, Target.Input) + word(a, Row.Start);
  const valuesB = word(target, Target.Input) + word(b, Row.Start);
  const values = monotonePair(
    word(plan, Stencil.Weights),
    pairAt(valuesA, columnA, i32(word(a, Row.Count))),
    pairAt(valuesA, columnA + 2, i32(word(a, Row.Count))),
    pairAt(valuesB, columnB, i32(word(b, Row.Count))),
    pairAt(valuesB, columnB + 2, i32(word(b, Row.Count))),
    f64x2(indexA - floor(indexA), indexB - floor(indexB)),
  );
  return mul(values, f64x2(signOf(target, a), signOf(target, b)));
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
 * The cubic between f1 and f2 with the slopes of Lagrange's, each held between 0 and three times the chord's, which
 * keeps monotone values so (Williamson and Rasch 1989). About an extreme the bounds widen by twice the lesser outer
 * difference, which leaves a parabola its crest. `entry` gives each slope from the three differences. @inline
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
  const rise = sub(f64x2.pmin(f64x2.pmax(left, least), most), chord);
  const fall = sub(f64x2.pmin(f64x2.pmax(right, least), most), chord);
  const bulge = msub(t, add(rise, fall), rise);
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
function halfOf(plan: usize, entry: usize, t: f64, width: i32): usize {
  return width > 4 ? entry + usize(t >= 0.5) * word(plan, Stencil.HalfBytes) : entry;
}

/** @inline */
function signOf(target: usize, row: usize): f64 {
  return word(row, Row.Crossed) ? real(target, Target.Sign) : 1;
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

/** @inline */
function low(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}

/** @inline */
function high(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}
