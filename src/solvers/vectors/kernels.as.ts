/** A vector of odd length is read, but never written, one double past its end. */
import { VECTOR } from "../../runtime/layout.js";
import { add, both, get, madd, mul } from "../../runtime/simd.as";
import { BoundsArgs, CombinationArgs, InnerProductArgs } from "./arguments.js";
import { BLOCK, SUM_BLOCK } from "./layout.js";

export function combine(args: CombinationArgs, _thread: usize, begin: usize, end: usize): void {
  sweep(args, begin, end, false);
}

export function addProduct(args: CombinationArgs, _thread: usize, begin: usize, end: usize): void {
  sweep(args, begin, end, true);
}

/** @inline */
function sweep(args: CombinationArgs, begin: usize, end: usize, product: bool): void {
  const a = both(args.a);
  const b = both(args.b);
  const c = both(args.c);
  const x = args.x;
  const y = args.y;
  const z = args.z;
  const output = args.output;
  const last = 8 * min(end * BLOCK, args.size);
  for (let at = 8 * BLOCK * begin; at < last; at += VECTOR) {
    const first = mul(a, v128.load(x + at));
    const two = product ? mul(first, v128.load(y + at)) : madd(b, v128.load(y + at), first);
    const sum = madd(c, v128.load(z + at), two);
    if (at + 8 < last) v128.store(output + at, sum);
    else v128.store64_lane(output + at, sum, 0);
  }
}

/** Sets `outside` unless each value lies strictly between the bounds. */
export function checkBounds(args: BoundsArgs, _thread: usize, begin: usize, end: usize): void {
  const lowest = both(args.lowest);
  const highest = both(args.highest);
  const last = args.values + 8 * min(end * BLOCK, args.size);
  let value = v128.load64_splat(last - 8);
  let within = v128.and(f64x2.gt(value, lowest), f64x2.lt(value, highest));
  for (let at = args.values + 8 * BLOCK * begin; at + 8 < last; at += VECTOR) {
    value = v128.load(at);
    within = v128.and(within, v128.and(f64x2.gt(value, lowest), f64x2.lt(value, highest)));
  }
  if (!i64x2.all_true(within)) store<i32>(args.outside, 1);
}

/** @inline */
function weighted(x: usize, weights: usize, at: usize): v128 {
  return weights ? mul(get(x + at, 0), get(weights + at, 0)) : get(x + at, 0);
}

export function innerProduct(args: InnerProductArgs, _thread: usize, begin: usize, end: usize): void {
  const x = args.x;
  const y = args.y;
  const weights = args.weights;
  for (let block = begin; block < end; block++) {
    const last = 8 * min((block + 1) * SUM_BLOCK, args.size);
    let even = both(0);
    let odd = both(0);
    let at = 8 * block * SUM_BLOCK;
    for (; at + 2 * VECTOR <= last; at += 2 * VECTOR) {
      even = madd(weighted(x, weights, at), get(y + at, 0), even);
      odd = madd(weighted(x, weights, at + VECTOR), get(y + at, 1), odd);
    }
    let sum = f64x2.extract_lane(add(even, odd), 0) + f64x2.extract_lane(add(even, odd), 1);
    for (; at < last; at += 8) sum += f64x2.extract_lane(weighted(x, weights, at), 0) * load<f64>(y + at);
    store<f64>(args.sums + 8 * block, sum);
  }
}
