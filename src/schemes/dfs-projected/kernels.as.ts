import { add, both, madd, mul, sub } from "../../runtime/simd.as";
import { BLOCK } from "../../solvers/vectors/layout.js";
import { LogarithmArgs } from "./arguments.js";
import { TERMS } from "./layout.js";

/** A whole number in the low bits of this is added to its value. */
const INTEGER: f64 = 4503599627370496;

/** With x = 2ᵏ m and m within √2 of 1, log x = k log 2 + 2 artanh((m - 1) / (m + 1)). It is NaN unless x > 0. */
export function logarithm(args: LogarithmArgs, _thread: usize, begin: usize, end: usize): void {
  const reference = both(args.reference);
  const series = args.series;
  const one = both(1);
  const least = both(Math.SQRT1_2);
  const last = 8 * min(end * BLOCK, args.size);
  for (let at = 8 * BLOCK * begin; at < last; at += 16) {
    const x = f64x2.div(v128.load(args.input + at), reference);
    const exponent = i64x2.shr_u(i64x2.add(x, i64x2.sub(one, least)), 52);
    const m = i64x2.sub(i64x2.add(x, one), i64x2.shl(exponent, 52));
    const k = sub(v128.or(exponent, both(INTEGER)), both(INTEGER + 1023));
    const s = f64x2.div(sub(m, one), add(m, one));
    let sum = both(0);
    for (let term = TERMS - 1; term >= 0; term--) sum = madd(sum, mul(s, s), v128.load64_splat(series + 8 * term));
    const invalid = v128.not(f64x2.gt(x, both(0)));
    v128.store(args.output + at, v128.or(invalid, mul(reference, madd(k, both(Math.LN2), mul(s, sum)))));
  }
}
