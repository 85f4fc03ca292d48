/** A vector of odd length is read, but never written, one double past its end. */
import { VECTOR } from "../../runtime/layout.js";
import { add, both, get, madd, mul, put, real, word } from "../../runtime/simd.as";
import { BLOCK, Blend } from "./layout.js";

/** The byte at which a block starts, or at which the vector ends. @inline */
function edge(plan: usize, block: usize): usize {
  return 8 * min<usize>(block * BLOCK, word(plan, Blend.Size));
}

export function combine(plan: usize, _thread: usize, begin: usize, end: usize): void {
  const output = word(plan, Blend.Output);
  const a = word(plan, Blend.First);
  const b = word(plan, Blend.Second);
  const c = word(plan, Blend.Third);
  const p = both(real(plan, Blend.FirstFactor));
  const q = both(real(plan, Blend.SecondFactor));
  const r = both(real(plan, Blend.ThirdFactor));
  const last = edge(plan, end);
  let at = edge(plan, begin);
  for (; at + 8 < last; at += VECTOR) {
    put(output + at, 0, madd(r, get(c + at, 0), madd(q, get(b + at, 0), mul(p, get(a + at, 0)))));
  }
  if (at >= last) return;
  v128.store64_lane(output + at, madd(r, get(c + at, 0), madd(q, get(b + at, 0), mul(p, get(a + at, 0)))), 0);
}

export function multiply(plan: usize, _thread: usize, begin: usize, end: usize): void {
  const output = word(plan, Blend.Output);
  const a = word(plan, Blend.First);
  const b = word(plan, Blend.Second);
  const last = edge(plan, end);
  let at = edge(plan, begin);
  for (; at + 8 < last; at += VECTOR) put(output + at, 0, mul(get(a + at, 0), get(b + at, 0)));
  if (at < last) store<f64>(output + at, load<f64>(a + at) * load<f64>(b + at));
}

/** @inline */
function weighted(a: usize, weights: usize, at: usize): v128 {
  return weights ? mul(get(a + at, 0), get(weights + at, 0)) : get(a + at, 0);
}

export function innerProduct(plan: usize, _thread: usize, begin: usize, end: usize): void {
  const a = word(plan, Blend.First);
  const b = word(plan, Blend.Second);
  const weights = word(plan, Blend.Weights);
  for (let block = begin; block < end; block++) {
    const last = edge(plan, block + 1);
    let even = both(0);
    let odd = both(0);
    let at = edge(plan, block);
    for (; at + 2 * VECTOR <= last; at += 2 * VECTOR) {
      even = madd(weighted(a, weights, at), get(b + at, 0), even);
      odd = madd(weighted(a, weights, at + VECTOR), get(b + at, 1), odd);
    }
    let sum = f64x2.extract_lane(add(even, odd), 0) + f64x2.extract_lane(add(even, odd), 1);
    for (; at < last; at += 8) sum += f64x2.extract_lane(weighted(a, weights, at), 0) * load<f64>(b + at);
    store<f64>(word(plan, Blend.Sums) + 8 * block, sum);
  }
}
