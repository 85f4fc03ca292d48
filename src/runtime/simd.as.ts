/** Short names for arithmetic on two doubles at once. */
import { VECTOR } from "./layout.js";

/** @inline */
export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

/** @inline */
export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

/** @inline */
export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

/** a b + c. @inline */
export function madd(a: v128, b: v128, c: v128): v128 {
  return ASC_FEATURE_RELAXED_SIMD ? f64x2.relaxed_madd(a, b, c) : f64x2.add(f64x2.mul(a, b), c);
}

/** c - a b. @inline */
export function msub(a: v128, b: v128, c: v128): v128 {
  return ASC_FEATURE_RELAXED_SIMD ? f64x2.relaxed_nmadd(a, b, c) : f64x2.sub(c, f64x2.mul(a, b));
}

/** @inline */
export function dot(ax: v128, ay: v128, az: v128, bx: v128, by: v128, bz: v128): v128 {
  return madd(az, bz, madd(ay, by, mul(ax, bx)));
}

/** @inline */
export function both(value: f64): v128 {
  return f64x2.splat(value);
}

/** Vector `index` of the record at `address`. A constant `index` becomes the offset of the load. @inline */
export function get(address: usize, index: i32): v128 {
  return v128.load(address + index * VECTOR);
}

/** @inline */
export function put(address: usize, index: i32, value: v128): void {
  v128.store(address + index * VECTOR, value);
}
