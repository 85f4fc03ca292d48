/** Zebra line relaxation, and the residual. */
import { VECTOR } from "../../runtime/layout.js";
import { add, both, get, madd, msub, mul, put, sub } from "../../runtime/simd.as";
import { GridLevelArgs } from "./arguments.js";
import { LineRecord, Weight } from "./layout.js";
import { bandStart, fillRow, lanesOf, pitchOf, rowOf, scratchOf } from "./rows.as";

export function relaxEven(level: GridLevelArgs, thread: usize, begin: usize, end: usize): void {
  relax(level, thread, begin, end, 0);
}

export function relaxOdd(level: GridLevelArgs, thread: usize, begin: usize, end: usize): void {
  relax(level, thread, begin, end, 1);
}

/** Solves each row of one colour exactly, given its neighbours. */
function relax(level: GridLevelArgs, thread: usize, begin: usize, end: usize, colour: usize): void {
  const first = bandStart(level, begin);
  for (let row = first + ((first ^ colour) & 1); row < bandStart(level, end); row += 2) {
    if (row === 0) {
      const x = level.solution;
      fillRow(level, x, add(get(x, 0), f64x2.div(poleResidual(level), poleDiagonal(level))));
    } else solveLine(level, row, scratchOf(level, thread));
  }
}

/** @inline */
function weightsOf(level: GridLevelArgs, row: usize): usize {
  return level.weights + row * (level.zonal ? 1 : level.columns) * Weight.Size * VECTOR;
}

/** The bytes from the weights of a point to those of the next. @inline */
function strideOf(level: GridLevelArgs): usize {
  return level.zonal ? 0 : Weight.Size * VECTOR;
}

/** Each cyclic recurrence runs from 0, and then gains the fading trace of the value that it should have started from. */
function solveLine(level: GridLevelArgs, row: usize, work: usize): void {
  const pitch = pitchOf(level);
  const stride = strideOf(level);
  const line = level.lines + row * LineRecord.Size * VECTOR;
  const first = weightsOf(level, row);
  const memory = usize(load<f64>(line, LineRecord.Memory * VECTOR)) * VECTOR;
  const x = level.solution + row * pitch;
  const source = level.source + row * pitch;
  const poleward = x - pitch;
  const inward = rowOf(level, level.solution, row + 1);
  const lanes = lanesOf(level, row + 1);

  let recurrence = both(0);
  let weights = first;
  for (let at: usize = 0; at < pitch; at += VECTOR, weights += stride) {
    let known = mul(get(weights, Weight.Source), get(source + at, 0));
    known = madd(get(weights, Weight.Poleward), get(poleward + at, 0), known);
    known = madd(get(weights, Weight.Inward), v128.swizzle(get(inward + at, 0), lanes), known);
    recurrence = madd(get(weights, Weight.West), recurrence, known);
    put(work + at, 0, recurrence);
  }
  const last = weights - stride;
  recurrence = mul(recurrence, get(line, LineRecord.WestLoop));
  weights = first;
  for (let at = work; at < work + memory; at += VECTOR, weights += stride) {
    recurrence = mul(get(weights, Weight.West), recurrence);
    put(at, 0, add(get(at, 0), recurrence));
  }

  recurrence = both(0);
  weights = last;
  for (let at = pitch; at > 0; weights -= stride) {
    at -= VECTOR;
    recurrence = madd(get(weights, Weight.East), recurrence, get(work + at, 0));
    put(x + at, 0, recurrence);
  }
  recurrence = mul(recurrence, get(line, LineRecord.EastLoop));
  weights = last;
  for (let at = x + pitch; at > x + pitch - memory; weights -= stride) {
    at -= VECTOR;
    recurrence = mul(get(weights, Weight.East), recurrence);
    put(at, 0, add(get(at, 0), recurrence));
  }
}

/** A pole's equation is the mean of those of the sectors of its cap. */
function poleResidual(level: GridLevelArgs): v128 {
  const x = level.solution;
  const pitch = pitchOf(level);
  let weights = weightsOf(level, 0);
  let sum = both(0);
  for (let at = x; at < x + pitch; at += VECTOR, weights += strideOf(level)) {
    const inflow = mul(get(weights, Weight.Inward), get(at + pitch, 0));
    sum = add(sum, msub(get(weights, Weight.Centre), get(x, 0), inflow));
  }
  return madd(sum, both(1 / f64(level.columns)), get(level.source, 0));
}

/** @inline */
function poleDiagonal(level: GridLevelArgs): v128 {
  return get(weightsOf(level, 0), Weight.Pivot);
}

export function findResidual(level: GridLevelArgs, _thread: usize, begin: usize, end: usize): void {
  for (let row = bandStart(level, begin); row < bandStart(level, end); row++) {
    if (row === 0) {
      const residual = poleResidual(level);
      const diagonal = mul(poleDiagonal(level), get(level.solution, 0));
      const columns = both(f64(level.columns));
      fillRow(level, level.residual, residual);
      putSquares(level, row, mul(columns, mul(residual, residual)), mul(columns, mul(diagonal, diagonal)));
    } else lineResidual(level, row);
  }
}

function lineResidual(level: GridLevelArgs, row: usize): void {
  const pitch = pitchOf(level);
  const stride = strideOf(level);
  const x = level.solution + row * pitch;
  const source = level.source + row * pitch;
  const out = level.residual + row * pitch;
  const poleward = x - pitch;
  const inward = rowOf(level, level.solution, row + 1);
  const lanes = lanesOf(level, row + 1);
  let weights = weightsOf(level, row);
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
function putSquares(level: GridLevelArgs, row: usize, residuals: v128, diagonals: v128): void {
  const sums = add(f64x2.shuffle(residuals, diagonals, 0, 2), f64x2.shuffle(residuals, diagonals, 1, 3));
  put(level.squares + row * VECTOR, 0, sums);
}
