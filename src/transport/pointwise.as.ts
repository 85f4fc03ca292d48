import { both, madd, mul, real, word } from "../runtime/simd.as";
import { BLOCK, Sum } from "./layout.js";
import { endOf } from "./pairs.as";

export function combine(plan: usize, _thread: usize, begin: usize, end: usize): void {
  sweep(plan, begin, end, false);
}

export function addProduct(plan: usize, _thread: usize, begin: usize, end: usize): void {
  sweep(plan, begin, end, true);
}

/** Raises the alarm unless each of X lies strictly between A and B. */
export function watch(plan: usize, _thread: usize, begin: usize, end: usize): void {
  const lowest = both(real(plan, Sum.A));
  const highest = both(real(plan, Sum.B));
  const last = word(plan, Sum.X) + 8 * endOf(end, word(plan, Sum.Size));
  let value = v128.load64_splat(last - 8);
  let within = v128.and(f64x2.gt(value, lowest), f64x2.lt(value, highest));
  for (let at = word(plan, Sum.X) + 8 * BLOCK * begin; at + 8 < last; at += 16) {
    value = v128.load(at);
    within = v128.and(within, v128.and(f64x2.gt(value, lowest), f64x2.lt(value, highest)));
  }
  if (!i64x2.all_true(within)) store<i32>(word(plan, Sum.Alarm), 1);
}

/** @inline */
function sweep(plan: usize, begin: usize, end: usize, product: bool): void {
  const a = both(real(plan, Sum.A));
  const b = both(real(plan, Sum.B));
  const c = both(real(plan, Sum.C));
  const x = word(plan, Sum.X);
  const y = word(plan, Sum.Y);
  const z = word(plan, Sum.Z);
  const out = word(plan, Sum.Output);
  const last = 8 * endOf(end, word(plan, Sum.Size));
  for (let at = 8 * BLOCK * begin; at < last; at += 16) {
    const first = mul(a, v128.load(x + at));
    const two = product ? mul(first, v128.load(y + at)) : madd(b, v128.load(y + at), first);
    const sum = madd(c, v128.load(z + at), two);
    if (at + 8 < last) v128.store(out + at, sum);
    else v128.store64_lane(out + at, sum, 0);
  }
}
