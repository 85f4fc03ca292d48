/** Products of small matrices with lists of records. */
import { get, madd, mul } from "../../runtime/simd.as";
import { MatrixArgs, OperatorArgs } from "./arguments.js";
import { RECORD } from "./layout.js";
import { putRecord } from "./records.as";

/**
 * Multiplies `lines` lists of records by a matrix. Records within a list are `stride` bytes apart, and lists start
 * `fromLine` and `toLine` bytes apart. Two rows of four vectors are as many as the registers of x86-64 hold.
 */
function multiplyLines(
  matrix: MatrixArgs,
  from: usize,
  to: usize,
  stride: usize,
  lines: usize,
  fromLine: usize,
  toLine: usize,
): void {
  const entries = matrix.entries;
  const panelBytes = matrix.columns * 16;
  const lastRows = (matrix.rows - 2) * stride;
  for (; lines > 0; lines--, from += fromLine, to += toLine) {
    let entry = entries;
    for (let rows: usize = 0; rows < lastRows + 2 * stride; rows += 2 * stride) {
      const panelEnd = entry + panelBytes;
      let at = from;
      let a = v128.load64_splat(entry);
      let b = v128.load64_splat(entry, 8);
      let x = get(at, 0);
      let a0 = mul(a, x);
      let b0 = mul(b, x);
      x = get(at, 1);
      let a1 = mul(a, x);
      let b1 = mul(b, x);
      x = get(at, 2);
      let a2 = mul(a, x);
      let b2 = mul(b, x);
      x = get(at, 3);
      let a3 = mul(a, x);
      let b3 = mul(b, x);
      entry += 16;
      do {
        at += stride;
        a = v128.load64_splat(entry);
        b = v128.load64_splat(entry, 8);
        x = get(at, 0);
        a0 = madd(a, x, a0);
        b0 = madd(b, x, b0);
        x = get(at, 1);
        a1 = madd(a, x, a1);
        b1 = madd(b, x, b1);
        x = get(at, 2);
        a2 = madd(a, x, a2);
        b2 = madd(b, x, b2);
        x = get(at, 3);
        a3 = madd(a, x, a3);
        b3 = madd(b, x, b3);
        entry += 16;
      } while (entry < panelEnd);
      const out = to + min(rows, lastRows);
      putRecord(out, a0, a1, a2, a3);
      putRecord(out + stride, b0, b1, b2, b3);
    }
  }
}

/** Multiplies each of `lines` consecutive lists of records by a matrix: along r, on a square. @inline */
export function multiplyRows(matrix: MatrixArgs, from: usize, to: usize, lines: usize): void {
  const fromLine = matrix.columns * RECORD;
  multiplyLines(matrix, from, to, RECORD, lines, fromLine, matrix.rows * RECORD);
}

/** Multiplies each of `lines` interleaved lists of records by a matrix: along s, on a square. @inline */
export function multiplyColumns(matrix: MatrixArgs, from: usize, to: usize, lines: usize): void {
  multiplyLines(matrix, from, to, lines * RECORD, lines, RECORD, RECORD);
}

/** Applies an operator of a whole element. A tensor product passes through `spare`. */
export function transform(operator: OperatorArgs, from: usize, to: usize, spare: usize): void {
  if (operator.hasAlongS) {
    multiplyRows(operator.alongR, from, spare, operator.alongS.columns);
    multiplyColumns(operator.alongS, spare, to, operator.alongR.rows);
  } else {
    multiplyRows(operator.alongR, from, to, 1);
  }
}
