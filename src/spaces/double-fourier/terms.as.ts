/** Sums of banded products of coefficients. All the terms of one order are taken while it is in the cache. */
import { VECTOR } from "../../runtime/layout.js";
import { both, get, madd, mul, put, word } from "../../runtime/simd.as";
import { Diagonals, Sum, Term } from "./layout.js";

export function sumTerms(plan: usize, _thread: usize, begin: usize, end: usize): void {
  for (let m = begin; m < end; m++) {
    const kind = m < 2 ? m : (m & 1) + 2;
    for (let k: usize = 0; k < word(plan, Sum.Count); k++) {
      const term = word(plan, Sum.Terms) + k * 4 * Term.Size;
      const matrix = entry(term, Term.Matrix) + kind * 4 * Diagonals.Size;
      const count = entry(matrix, Diagonals.Count);
      if (count === 1) addTerm(plan, term, matrix, m, 1);
      else if (count === 2) addTerm(plan, term, matrix, m, 2);
      else if (count === 3) addTerm(plan, term, matrix, m, 3);
      else addTerm(plan, term, matrix, m, 5);
    }
  }
}

/** @inline */
function entry(record: usize, index: i32): usize {
  return load<u32>(record + 4 * index);
}

/** @inline */
function addTerm(plan: usize, term: usize, matrix: usize, m: usize, count: i32): void {
  const factor = get(entry(term, Term.Factors) + m * VECTOR, 0);
  const swaps = entry(term, Term.Swaps);
  const adds = entry(term, Term.Adds);
  const order = m * word(plan, Sum.OrderBytes);
  let input = entry(term, Term.Input) + order + entry(matrix, Diagonals.First) * VECTOR;
  let output = entry(term, Term.Output) + order;
  let row = entry(matrix, Diagonals.Values);
  const end = output + word(plan, Sum.Degrees) * VECTOR;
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
