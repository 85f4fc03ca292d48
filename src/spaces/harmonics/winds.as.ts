/**
 * Derivatives of spherical harmonics on the unit sphere. A *wind* is the eastward and the northward component of a
 * vector. Each is multiplied by the cosine of latitude for synthesis, and divided by it for analysis, so that one table
 * of Legendre functions serves for their derivatives too.
 */

import { VECTOR } from "../../runtime/layout.js";
import { add, get, msub, mul, put, sub } from "../../runtime/simd.as";
import { WindArgs } from "./arguments.js";
import { HarmonicFactor } from "./layout.js";

/** From the curl and the divergence, whose means must be 0, to the wind. */
export function windsOfCurls(args: WindArgs, _thread: usize, begin: usize, end: usize): void {
  const table = args.factors;
  const count = args.count;
  const curl = args.curl;
  const divergence = args.divergence;
  for (let k = begin; k < end; k++) {
    put(args.east + k * VECTOR, 0, f64x2.neg(add(zonal(table, k, divergence), meridional(table, k, count, curl))));
    put(args.north + k * VECTOR, 0, sub(meridional(table, k, count, divergence), zonal(table, k, curl)));
  }
}

export function curlsOfWinds(args: WindArgs, _thread: usize, begin: usize, end: usize): void {
  for (let k = begin; k < end; k++) {
    put(args.curl + k * VECTOR, 0, curlOf(args.factors, k, args.count, args.east, args.north));
    put(args.divergence + k * VECTOR, 0, divergenceOf(args.factors, k, args.count, args.east, args.north));
  }
}

/** A `HarmonicFactor` of coefficient k. @inline */
export function factor(table: usize, k: usize, which: i32): v128 {
  return v128.load64_splat(table + k * HarmonicFactor.Size * 8 + 8 * which);
}

/** Coefficient k of the curl of an analysed wind, whose components have `count` each. @inline */
export function curlOf(table: usize, k: usize, count: usize, east: usize, north: usize): v128 {
  return mul(
    factor(table, k, HarmonicFactor.Eigenvalue),
    add(zonal(table, k, north), meridional(table, k, count, east)),
  );
}

/** @inline */
export function divergenceOf(table: usize, k: usize, count: usize, east: usize, north: usize): v128 {
  return mul(
    factor(table, k, HarmonicFactor.Eigenvalue),
    sub(zonal(table, k, east), meridional(table, k, count, north)),
  );
}

/** i m / n(n + 1) times coefficient k of a field. @inline */
function zonal(table: usize, k: usize, field: usize): v128 {
  const value = get(field + k * VECTOR, 0);
  return mul(mul(factor(table, k, HarmonicFactor.Zonal), f64x2(-1, 1)), v128.shuffle<f64>(value, value, 1, 0));
}

/** Its neighbours in degree, weighted. One that belongs to another order, or is missing, has the weight 0. @inline */
function meridional(table: usize, k: usize, count: usize, field: usize): v128 {
  const below = mul(factor(table, k, HarmonicFactor.Meridional), get(field + (k - usize(k > 0)) * VECTOR, 0));
  return msub(
    factor(table, k + 1, HarmonicFactor.Meridional),
    get(field + (k + usize(k + 1 < count)) * VECTOR, 0),
    below,
  );
}
