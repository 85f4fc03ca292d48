import { add, madd, msub, sub } from "../runtime/simd.as";

/**
 * Ends a leapfrog step at two values. The filter of Robert (1966) and Asselin (1972), as Williams (2009) shares it out,
 * acts on the middle level and on `next`, which then become the levels at the addresses `before` and `now`. Differences
 * are filtered, as weights on the levels themselves would not sum to 1 when rounded, and the mass would drift.
 * @inline
 */
export function filterAndShift(before: usize, now: usize, next: v128, middleShare: v128, nextShare: v128): void {
  const middle = v128.load(now);
  const secondDifference = add(sub(next, middle), sub(v128.load(before), middle));
  v128.store(before, madd(middleShare, secondDifference, middle));
  v128.store(now, msub(nextShare, secondDifference, next));
}
