/**
 * Longitude and colatitude of two points at once, to rounding error, with no branch and no call. An angle is a *base*,
 * which is the nearest eighth of a turn, plus the arctangent of the small *tangent* that is left.
 */
import { add, get, madd, mul, put, sub } from "../runtime/simd.as";
import { LatticeArgs } from "./arguments.js";
import { Constant } from "./layout.js";

/** Longitude over 2π, from 0 up to but not including 1. Any `lattice` will do. @inline */
export function turnsOf(lattice: LatticeArgs, x: v128, y: v128): v128 {
  const constants = lattice.constants;
  const across = add(x, get(constants, Constant.Tiny));
  return wrapped(
    constants,
    angleOf(constants, baseOf(constants, across, y, true), tangentOf(constants, across, y, true)),
  );
}

/** In radians. The point need not be of unit length. @inline */
export function colatitudeOf(lattice: LatticeArgs, x: v128, y: v128, z: v128): v128 {
  const constants = lattice.constants;
  const height = add(z, get(constants, Constant.Tiny));
  const radius = f64x2.sqrt(madd(x, x, mul(y, y)));
  const turns = angleOf(
    constants,
    baseOf(constants, height, radius, false),
    tangentOf(constants, height, radius, false),
  );
  return mul(get(constants, Constant.Turn), turns);
}

/**
 * Both of those for `bytes` of each array, with four times as many of `scratch`. The processor overlaps more points in
 * short loops than in one long chain. @inline
 */
export function findAngles(
  lattice: LatticeArgs,
  xs: usize,
  ys: usize,
  zs: usize,
  bytes: usize,
  scratch: usize,
  turns: usize,
  colatitudes: usize,
): void {
  const constants = lattice.constants;
  for (let at: usize = 0; at < bytes; at += 16) {
    const x = get(xs + at, 0);
    const y = get(ys + at, 0);
    const across = add(x, get(constants, Constant.Tiny));
    const base = baseOf(constants, across, y, true);
    const tangent = tangentOf(constants, across, y, true);
    put(scratch + 4 * at, 0, base);
    put(scratch + 4 * at, 1, tangent);
    put(colatitudes + at, 0, f64x2.sqrt(madd(x, x, mul(y, y))));
  }
  for (let at: usize = 0; at < bytes; at += 16) {
    const height = add(get(zs + at, 0), get(constants, Constant.Tiny));
    const radius = get(colatitudes + at, 0);
    const base = baseOf(constants, height, radius, false);
    const tangent = tangentOf(constants, height, radius, false);
    put(scratch + 4 * at, 2, base);
    put(scratch + 4 * at, 3, tangent);
  }
  for (let at: usize = 0; at < bytes; at += 16) {
    const parts = scratch + 4 * at;
    put(turns + at, 0, wrapped(constants, angleOf(constants, get(parts, 0), get(parts, 1))));
  }
  for (let at: usize = 0; at < bytes; at += 16) {
    const parts = scratch + 4 * at;
    put(colatitudes + at, 0, mul(get(constants, Constant.Turn), angleOf(constants, get(parts, 2), get(parts, 3))));
  }
}

/** In turns. Unless it is `signed`, y is not negative. @inline */
function baseOf(constants: usize, x: v128, y: v128, signed: bool): v128 {
  const width = f64x2.abs(x);
  const height = signed ? f64x2.abs(y) : y;
  const octant = v128.and(get(constants, Constant.Eighth), isDiagonal(constants, width, height));
  const quadrant = reflect(octant, get(constants, Constant.Quarter), f64x2.gt(height, width));
  const upper = reflect(quadrant, get(constants, Constant.Half), isNegative(x));
  return signed ? reflect(upper, get(constants, Constant.One), isNegative(y)) : upper;
}

/** Each reflection of the base reverses it. @inline */
function tangentOf(constants: usize, x: v128, y: v128, signed: bool): v128 {
  const width = f64x2.abs(x);
  const height = signed ? f64x2.abs(y) : y;
  const small = f64x2.pmin(height, width);
  const large = f64x2.pmax(width, height);
  const diagonal = isDiagonal(constants, width, height);
  const t = f64x2.div(sub(small, v128.and(large, diagonal)), add(large, v128.and(small, diagonal)));
  const upper = v128.xor(f64x2.gt(height, width), isNegative(x));
  return v128.xor(t, i64x2.shl(signed ? v128.xor(upper, isNegative(y)) : upper, 63));
}

/** @inline */
function isDiagonal(constants: usize, width: v128, height: v128): v128 {
  return f64x2.gt(f64x2.pmin(height, width), mul(f64x2.pmax(width, height), get(constants, Constant.TanEighth)));
}

/** @inline */
function isNegative(x: v128): v128 {
  return f64x2.lt(x, v128.splat<i64>(0));
}

/** @inline */
function angleOf(constants: usize, base: v128, t: v128): v128 {
  return madd(t, series(constants, mul(t, t)), base);
}

/** @inline */
function wrapped(constants: usize, turns: v128): v128 {
  return v128.andnot(turns, f64x2.eq(turns, get(constants, Constant.One)));
}

/** `whole - angle` where `mask` is set, and `angle` elsewhere. @inline */
function reflect(angle: v128, whole: v128, mask: v128): v128 {
  return f64x2.abs(sub(v128.and(whole, mask), angle));
}

/** The even and the odd powers are summed apart, which halves the chain of dependent operations. @inline */
function series(constants: usize, s: v128): v128 {
  const q = mul(s, s);
  let even = madd(get(constants, Constant.Series + 10), q, get(constants, Constant.Series + 8));
  let odd = madd(get(constants, Constant.Series + 11), q, get(constants, Constant.Series + 9));
  even = madd(even, q, get(constants, Constant.Series + 6));
  odd = madd(odd, q, get(constants, Constant.Series + 7));
  even = madd(even, q, get(constants, Constant.Series + 4));
  odd = madd(odd, q, get(constants, Constant.Series + 5));
  even = madd(even, q, get(constants, Constant.Series + 2));
  odd = madd(odd, q, get(constants, Constant.Series + 3));
  even = madd(even, q, get(constants, Constant.Series));
  odd = madd(odd, q, get(constants, Constant.Series + 1));
  return madd(odd, s, even);
}
