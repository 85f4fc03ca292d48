/** Sums of banded products of coefficients. All the terms of one order are taken while it is in the cache. */

import { VECTOR } from "../../runtime/layout.js";
import { both, get, madd, mul, put } from "../../runtime/simd.as";
import { DiagonalArgs, SeriesSumArgs, SeriesTermArgs } from "./arguments.js";

export function sumTerms(args: SeriesSumArgs, _thread: usize, begin: usize, end: usize): void {
  for (let m = begin; m < end; m++) {
    const kind = m < 2 ? m : (m & 1) + 2;
    for (let k: usize = 0; k < args.count; k++) {
      const term = args.terms(k);
      const matrix = term.matrix(kind);
      const count = matrix.count;
      if (count === 1) addTerm(term, matrix, m, 1);
      else if (count === 2) addTerm(term, matrix, m, 2);
      else if (count === 3) addTerm(term, matrix, m, 3);
      else addTerm(term, matrix, m, 5);
    }
  }
}

/** @inline */
function addTerm(term: SeriesTermArgs, matrix: DiagonalArgs, m: usize, count: i32): void {
  const factor = get(term.factors + m * VECTOR, 0);
  const swaps = term.swaps;
  const adds = term.adds;
  const order = m * term.columnBytes;
  let input = term.input + order + matrix.first * VECTOR;
  let output = term.output + order;
  let row = matrix.values;
  const end = output + term.degrees * VECTOR;
  for (; output < end; output += VECTOR, input += VECTOR, row += 8 * count) {
    let sum = mul(v128.load64_splat(row), get(input, 0));
    if (count > 1) sum = madd(v128.load64_splat(row, 8), get(input, 2), sum);
    if (count > 2) sum = madd(v128.load64_splat(row, 16), get(input, 4), sum);
    if (count > 3) sum = madd(v128.load64_splat(row, 24), get(input, 6), sum);
    if (count > 4) sum = madd(v128.load64_splat(row, 32), get(input, 8), sum);
    if (swaps) sum = v128.shuffle<f64>(sum, sum, 1, 0);
    put(output, 0, madd(factor, sum, adds ? get(output, 0) : both(0)));
  }
}
