/**
 * Derivatives of spherical harmonics on the unit sphere. A *wind* is the eastward and the northward component of a
 * vector. Each is multiplied by the cosine of latitude for synthesis, and divided by it for analysis, so that one table
 * of Legendre functions serves for their derivatives too.
 */
import { VECTOR } from "../../runtime/layout.js";
import { add, get, msub, mul, put, sub, word } from "../../runtime/simd.as";
import { Factor, Wind } from "./layout.js";

/** From the curl and the divergence, whose means must be 0, to the wind. */
export function windsOfCurls(plan: usize, _thread: usize, begin: usize, end: usize): void {
  const field = word(plan, Wind.Count) * VECTOR;
  for (let k = begin; k < end; k++) {
    const factors = factorsOf(word(plan, Wind.Factors), k);
    const curl = word(plan, Wind.Input) + k * VECTOR;
    const east = word(plan, Wind.Output) + k * VECTOR;
    put(east, 0, f64x2.neg(add(zonal(factors, curl + field), meridional(factors, curl))));
    put(east + field, 0, sub(meridional(factors, curl + field), zonal(factors, curl)));
  }
}

export function curlsOfWinds(plan: usize, _thread: usize, begin: usize, end: usize): void {
  const field = word(plan, Wind.Count) * VECTOR;
  for (let k = begin; k < end; k++) {
    const factors = factorsOf(word(plan, Wind.Factors), k);
    const east = word(plan, Wind.Input) + k * VECTOR;
    const curl = word(plan, Wind.Output) + k * VECTOR;
    put(curl, 0, curlOf(factors, east, east + field));
    put(curl + field, 0, divergenceOf(factors, east, east + field));
  }
}

/** @inline */
export function factorsOf(table: usize, coefficient: usize): usize {
  return table + coefficient * Factor.Size * 8;
}

/** @inline */
export function factor(factors: usize, which: i32): v128 {
  return v128.load64_splat(factors + 8 * which);
}

/** One coefficient of the curl of an analysed wind, from the addresses of the same one of its components. @inline */
export function curlOf(factors: usize, east: usize, north: usize): v128 {
  return mul(factor(factors, Factor.Eigenvalue), add(zonal(factors, north), meridional(factors, east)));
}

/** @inline */
export function divergenceOf(factors: usize, east: usize, north: usize): v128 {
  return mul(factor(factors, Factor.Eigenvalue), sub(zonal(factors, east), meridional(factors, north)));
}

/** i m / n(n + 1) times the coefficient at `at`. @inline */
function zonal(factors: usize, at: usize): v128 {
  const value = get(at, 0);
  return mul(mul(factor(factors, Factor.Zonal), f64x2(-1, 1)), v128.shuffle<f64>(value, value, 1, 0));
}

/** Its neighbours in degree, weighted. One that belongs to another order has the weight 0. @inline */
function meridional(factors: usize, at: usize): v128 {
  const below = mul(factor(factors, Factor.Meridional), get(at - VECTOR, 0));
  return msub(factor(factors, Factor.Size + Factor.Meridional), get(at, 1), below);
}
