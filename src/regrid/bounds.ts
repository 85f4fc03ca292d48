import { Sum } from "../numerics/sum.js";
import type { SparseMatrix } from "./sparse.js";

/**
 * Brings each of `results` within the range of the `values` that its row takes, in place, and keeps their sum under
 * `weights`: what is clipped is shared out in proportion to the room that each has left (Bradley et al. 2019).
 */
export function keepBounds(
  { offsets, columns }: SparseMatrix,
  values: Float64Array,
  results: Float64Array,
  weights: Float64Array,
): void {
  const lows = new Float64Array(results.length).fill(Number.POSITIVE_INFINITY);
  const highs = new Float64Array(results.length).fill(Number.NEGATIVE_INFINITY);
  let [least, greatest] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  const clipped = new Sum();
  for (let row = 0; row < results.length; row++) {
    if (Number.isNaN(results[row])) continue;
    for (let k = offsets[row]; k < offsets[row + 1]; k++) {
      const value = values[columns[k]];
      if (value < lows[row]) lows[row] = value;
      if (value > highs[row]) highs[row] = value;
    }
    least = Math.min(least, lows[row]);
    greatest = Math.max(greatest, highs[row]);
    const kept = Math.min(highs[row], Math.max(lows[row], results[row]));
    if (kept !== results[row]) clipped.add(weights[row] * (results[row] - kept));
    results[row] = kept;
  }
  const rest = shareOut(clipped.value, results, clipped.value > 0 ? highs : lows, weights);
  // The rows' own ranges may have too little room.
  if (rest !== 0) shareOut(rest, results, highs.fill(rest > 0 ? greatest : least), weights);
}

/** Moves every result the same share of the way to its limit, and returns what is left of `amount`. */
function shareOut(amount: number, results: Float64Array, limits: Float64Array, weights: Float64Array): number {
  if (amount === 0) return 0;
  const room = new Sum();
  const takesPart = (row: number): boolean => weights[row] > 0 && !Number.isNaN(results[row]);
  for (let row = 0; row < results.length; row++) {
    if (takesPart(row)) room.add(weights[row] * (limits[row] - results[row]));
  }
  const share = Math.min(1, Math.abs(amount / room.value));
  for (let row = 0; row < results.length; row++) {
    if (takesPart(row)) results[row] = share < 1 ? results[row] + share * (limits[row] - results[row]) : limits[row];
  }
  return share < 1 ? 0 : amount - room.value;
}
