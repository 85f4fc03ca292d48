/**
 * Derivatives along the lines of a square. A derivative matrix on symmetric nodes changes sign when turned end for end,
 * so it acts on the even and odd parts of a line apart, at half the cost. Up to ten nodes a whole line fits the
 * registers, and each size gets its own straight code: every `n` below is a constant once inlined.
 */
import { VECTOR } from "../../runtime/layout.js";
import { add, get, madd, mul, put, sub } from "../../runtime/simd.as";
import { DerivativeArgs, MatrixArgs } from "./arguments.js";
import { RECORD } from "./layout.js";
import { multiplyColumns, multiplyRows } from "./matrix.as";

/** Differentiates the records of an element: `fromR` by r, and `fromS` by s. @inline */
export function differentiate(by: DerivativeArgs, fromR: usize, toR: usize, fromS: usize, toS: usize): void {
  if (by.hasS) {
    multiplyRows(by.r, fromR, toR, 1);
    multiplyRows(by.s, fromS, toS, 1);
  } else {
    differentiateSquare(by.r, fromR, toR, fromS, toS);
  }
}

function differentiateSquare(matrix: MatrixArgs, fromR: usize, toR: usize, fromS: usize, toS: usize): void {
  const n = matrix.rows;
  const folded = matrix.folded;
  if (n === 2) foldedSquare(2, folded, fromR, toR, fromS, toS);
  else if (n === 3) foldedSquare(3, folded, fromR, toR, fromS, toS);
  else if (n === 4) foldedSquare(4, folded, fromR, toR, fromS, toS);
  else if (n === 5) foldedSquare(5, folded, fromR, toR, fromS, toS);
  else if (n === 6) foldedSquare(6, folded, fromR, toR, fromS, toS);
  else if (n === 7) foldedSquare(7, folded, fromR, toR, fromS, toS);
  else if (n === 8) foldedSquare(8, folded, fromR, toR, fromS, toS);
  else if (n === 9) foldedSquare(9, folded, fromR, toR, fromS, toS);
  else if (n === 10) foldedSquare(10, folded, fromR, toR, fromS, toS);
  else {
    multiplyRows(matrix, fromR, toR, n);
    multiplyColumns(matrix, fromS, toS, n);
  }
}

/** @inline */
function foldedSquare(n: i32, folded: usize, fromR: usize, toR: usize, fromS: usize, toS: usize): void {
  for (let line = 0; line < n * n * RECORD; line += n * RECORD) {
    for (let at = line; at < line + RECORD; at += VECTOR) foldedLine(n, folded, fromR + at, toR + at, RECORD);
  }
  for (let at = 0; at < n * RECORD; at += VECTOR) foldedLine(n, folded, fromS + at, toS + at, n * RECORD);
}

/** @inline */
function foldedLine(n: i32, folded: usize, from: usize, to: usize, stride: i32): void {
  const first0 = value(n, 0, from, 0);
  const last0 = value(n, 0, from, (n - 1) * stride);
  const first1 = value(n, 1, from, stride);
  const last1 = value(n, 1, from, (n - 2) * stride);
  const first2 = value(n, 2, from, 2 * stride);
  const last2 = value(n, 2, from, (n - 3) * stride);
  const first3 = value(n, 3, from, 3 * stride);
  const last3 = value(n, 3, from, (n - 4) * stride);
  const first4 = value(n, 4, from, 4 * stride);
  const last4 = value(n, 4, from, (n - 5) * stride);
  const e0 = add(first0, last0);
  const e1 = add(first1, last1);
  const e2 = add(first2, last2);
  const e3 = add(first3, last3);
  const e4 = add(first4, last4);
  const o0 = sub(first0, last0);
  const o1 = sub(first1, last1);
  const o2 = sub(first2, last2);
  const o3 = sub(first3, last3);
  const o4 = sub(first4, last4);
  foldedRows(n, 0, folded, to, stride, e0, e1, e2, e3, e4, o0, o1, o2, o3, o4);
  foldedRows(n, 1, folded, to, stride, e0, e1, e2, e3, e4, o0, o1, o2, o3, o4);
  foldedRows(n, 2, folded, to, stride, e0, e1, e2, e3, e4, o0, o1, o2, o3, o4);
  foldedRows(n, 3, folded, to, stride, e0, e1, e2, e3, e4, o0, o1, o2, o3, o4);
  foldedRows(n, 4, folded, to, stride, e0, e1, e2, e3, e4, o0, o1, o2, o3, o4);
}

/** A value `k` from an end of a line, if that is in the end's own half. @inline */
function value(n: i32, k: i32, from: usize, offset: i32): v128 {
  return 2 * k < n ? get(from + offset, 0) : f64x2.splat(0);
}

/** Writes the derivative `k` from each end of a line. @inline */
function foldedRows(
  n: i32,
  k: i32,
  folded: usize,
  to: usize,
  stride: i32,
  e0: v128,
  e1: v128,
  e2: v128,
  e3: v128,
  e4: v128,
  o0: v128,
  o1: v128,
  o2: v128,
  o3: v128,
  o4: v128,
): void {
  if (2 * k >= n) return;
  const even = weighted((n + 1) / 2, folded, k * n, e0, e1, e2, e3, e4);
  const odd = weighted(n / 2, folded, k * n + (n + 1) / 2, o0, o1, o2, o3, o4);
  put(to + k * stride, 0, add(odd, even));
  put(to + (n - 1 - k) * stride, 0, sub(odd, even));
}

/** The sum of the first `count` values, each times its entry of the matrix. @inline */
function weighted(count: i32, folded: usize, entry: i32, a: v128, b: v128, c: v128, d: v128, e: v128): v128 {
  let sum = mul(get(folded, entry), a);
  if (count > 1) sum = madd(get(folded, entry + 1), b, sum);
  if (count > 2) sum = madd(get(folded, entry + 2), c, sum);
  if (count > 3) sum = madd(get(folded, entry + 3), d, sum);
  if (count > 4) sum = madd(get(folded, entry + 4), e, sum);
  return sum;
}
