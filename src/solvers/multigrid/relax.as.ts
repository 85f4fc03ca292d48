/** Zebra line relaxation, and the residual. */
import { VECTOR } from "../../runtime/layout.js";
import { add, both, get, madd, msub, mul, put, sub, word } from "../../runtime/simd.as";
import { Level, Line, Weight } from "./layout.js";
import { bandStart, fillRow, lanesOf, pitchOf, rowOf, scratchOf } from "./rows.as";

/** Solves each row of one colour exactly, given its neighbours. */
export function relax(level: usize, thread: usize, begin: usize, end: usize): void {
  const first = bandStart(level, begin);
  for (let row = first + ((first ^ word(level, Level.Colour)) & 1); row < bandStart(level, end); row += 2) {
    if (row === 0) {
      const x = word(level, Level.Solution);
      fillRow(level, x, add(get(x, 0), f64x2.div(poleResidual(level), poleDiagonal(level))));
    } else solveLine(level, row, scratchOf(level, thread));
  }
}

/** @inline */
function lineOf(level: usize, row: usize): usize {
  return word(level, Level.Lines) + row * Line.Size * VECTOR;
}

/** Each cyclic recurrence runs from 0, and then gains the fading trace of the value that it should have started from. */
function solveLine(level: usize, row: usize, work: usize): void {
  const pitch = pitchOf(level);
  const stride = word(level, Level.Stride);
  const line = lineOf(level, row);
  const first: usize = load<u32>(line);
  const reach: usize = load<u32>(line, 4) * VECTOR;
  const x = word(level, Level.Solution) + row * pitch;
  const source = word(level, Level.Source) + row * pitch;
  const poleward = x - pitch;
  const inward = rowOf(level, word(level, Level.Solution), row + 1);
  const lanes = lanesOf(level, row + 1);

  let carried = both(0);
  let weights = first;
  for (let at: usize = 0; at < pitch; at += VECTOR, weights += stride) {
    let known = mul(get(weights, Weight.Source), get(source + at, 0));
    known = madd(get(weights, Weight.Poleward), get(poleward + at, 0), known);
    known = madd(get(weights, Weight.Inward), v128.swizzle(get(inward + at, 0), lanes), known);
    carried = madd(get(weights, Weight.West), carried, known);
    put(work + at, 0, carried);
  }
  const last = weights - stride;
  carried = mul(carried, get(line, Line.WestLoop));
  weights = first;
  for (let at = work; at < work + reach; at += VECTOR, weights += stride) {
    carried = mul(get(weights, Weight.West), carried);
    put(at, 0, add(get(at, 0), carried));
  }

  carried = both(0);
  weights = last;
  for (let at = pitch; at > 0; weights -= stride) {
    at -= VECTOR;
    carried = madd(get(weights, Weight.East), carried, get(work + at, 0));
    put(x + at, 0, carried);
  }
  carried = mul(carried, get(line, Line.EastLoop));
  weights = last;
  for (let at = x + pitch; at > x + pitch - reach; weights -= stride) {
    at -= VECTOR;
    carried = mul(get(weights, Weight.East), carried);
    put(at, 0, add(get(at, 0), carried));
  }
}

/** A pole's equation is the mean of those of the sectors of its cap. */
function poleResidual(level: usize): v128 {
  const x = word(level, Level.Solution);
  const pitch = pitchOf(level);
  let weights: usize = load<u32>(lineOf(level, 0));
  let sum = both(0);
  for (let at = x; at < x + pitch; at += VECTOR, weights += word(level, Level.Stride)) {
    const inflow = mul(get(weights, Weight.Inward), get(at + pitch, 0));
    sum = add(sum, msub(get(weights, Weight.Centre), get(x, 0), inflow));
  }
  return madd(sum, both(1 / f64(word(level, Level.Columns))), get(word(level, Level.Source), 0));
}

/** @inline */
function poleDiagonal(level: usize): v128 {
  return get(load<u32>(lineOf(level, 0)), Weight.Pivot);
}

export function findResidual(level: usize, _thread: usize, begin: usize, end: usize): void {
  for (let row = bandStart(level, begin); row < bandStart(level, end); row++) {
    if (row === 0) {
      const residual = poleResidual(level);
      const diagonal = mul(poleDiagonal(level), get(word(level, Level.Solution), 0));
      const columns = both(f64(word(level, Level.Columns)));
      fillRow(level, word(level, Level.Residual), residual);
      putSquares(level, row, mul(columns, mul(residual, residual)), mul(columns, mul(diagonal, diagonal)));
    } else lineResidual(level, row);
  }
}

function lineResidual(level: usize, row: usize): void {
  const pitch = pitchOf(level);
  const stride = word(level, Level.Stride);
  const x = word(level, Level.Solution) + row * pitch;
  const source = word(level, Level.Source) + row * pitch;
  const out = word(level, Level.Residual) + row * pitch;
  const poleward = x - pitch;
  const inward = rowOf(level, word(level, Level.Solution), row + 1);
  const lanes = lanesOf(level, row + 1);
  let weights: usize = load<u32>(lineOf(level, row));
  let west = get(x + pitch - VECTOR, 0);
  let centre = get(x, 0);
  let squares = both(0);
  let diagonals = both(0);
  for (let at: usize = 0; at < pitch; at += VECTOR, weights += stride) {
    const east = get(select<usize>(x + at + VECTOR, x, at + VECTOR < pitch), 0);
    let around = madd(get(weights, Weight.West), west, mul(get(weights, Weight.East), east));
    around = madd(get(weights, Weight.Poleward), get(poleward + at, 0), around);
    around = madd(get(weights, Weight.Inward), v128.swizzle(get(inward + at, 0), lanes), around);
    const pivot = get(weights, Weight.Pivot);
    const diagonal = mul(get(weights, Weight.Centre), centre);
    const residual = madd(pivot, sub(around, diagonal), get(source + at, 0));
    put(out + at, 0, residual);
    squares = madd(residual, residual, squares);
    diagonals = madd(diagonal, diagonal, diagonals);
    west = centre;
    centre = east;
  }
  // This sum only sets the scale of round-off, so any one pivot of the row will do.
  const pivot = get(weights - stride, Weight.Pivot);
  putSquares(level, row, squares, mul(diagonals, mul(pivot, pivot)));
}

/** @inline */
function putSquares(level: usize, row: usize, residuals: v128, diagonals: v128): void {
  const sums = add(f64x2.shuffle(residuals, diagonals, 0, 2), f64x2.shuffle(residuals, diagonals, 1, 3));
  put(word(level, Level.Squares) + row * VECTOR, 0, sums);
}
