import { VECTOR } from "../../runtime/layout.js";
import { add, both, get, madd, mul, put, sub } from "../../runtime/simd.as";
import { endOf, read, write } from "../../transport/arrays.as";
import { BLOCK } from "../../transport/layout.js";
import { GalerkinWaveArgs, ScaledLogarithmArgs } from "./arguments.js";
import { FIELDS } from "./layout.js";

/** Applies the inverse of L D Lᵀ. An item is a zonal wavenumber. */
export function solveWaves(args: GalerkinWaveArgs, thread: usize, begin: usize, end: usize): void {
  for (let m = begin; m < end; m++) applyFactors(args, thread, m, true);
}

/** Applies its complex conjugate, which is the matrix of the explicit half of a step. */
export function multiplyWaves(args: GalerkinWaveArgs, thread: usize, begin: usize, end: usize): void {
  for (let m = begin; m < end; m++) applyFactors(args, thread, m, false);
}

/** @inline */
function applyFactors(args: GalerkinWaveArgs, thread: usize, m: usize, inverse: bool): void {
  const size = args.unknowns;
  const bandwidth = args.bandwidth;
  const pitch = (bandwidth + 1) * VECTOR;
  const line = args.scratch + (thread * (size + 2 * bandwidth) + bandwidth) * VECTOR;
  const table = args.tables + m * (size + bandwidth) * pitch;
  const last = line + size * VECTOR;
  const sign = both(inverse ? -1 : 1);
  const twist = inverse ? f64x2(-1, 1) : f64x2(1, -1);
  put(last - VECTOR, 0, both(0));
  put(last - 2 * VECTOR, 0, both(0));
  copy(args, m, line, false);
  let row = table;
  for (let x = line; x < last; x += VECTOR, row += pitch) {
    put(x, 0, madd(sign, offDiagonal(row, x, bandwidth, twist, !inverse), get(x, 0)));
  }
  for (let x = last - VECTOR; x >= line; x -= VECTOR) {
    row -= pitch;
    const diagonal = get(row + bandwidth * VECTOR, 0);
    if (inverse) put(x, 0, sub(divided(get(x, 0), diagonal), offDiagonal(row, x, bandwidth, twist, true)));
    else put(x, 0, times(get(x, 0), conjugate(diagonal)));
  }
  row = table + size * pitch;
  for (let x = last - VECTOR; !inverse && x >= line; x -= VECTOR) {
    row -= pitch;
    put(x, 0, add(get(x, 0), offDiagonal(row, x, bandwidth, twist, false)));
  }
  copy(args, m, line, true);
}

/** A row of L, or of its transpose, times the line, less the diagonal. The nearest unknown is needed last. @inline */
function offDiagonal(row: usize, x: usize, bandwidth: usize, twist: v128, transposed: bool): v128 {
  let entry = transposed ? row + bandwidth * (bandwidth + 1) * VECTOR : row;
  let byReal = both(0);
  let byImaginary = byReal;
  for (let k = bandwidth * VECTOR; k > 0; k -= VECTOR) {
    const value = get(transposed ? x + k : x - k, 0);
    byReal = madd(v128.load64_splat(entry), value, byReal);
    byImaginary = madd(v128.load64_splat(entry, 8), value, byImaginary);
    entry = transposed ? entry - bandwidth * VECTOR : entry + VECTOR;
  }
  return madd(twist, swapped(byImaginary), byReal);
}

/** Between the fields' spectra and a line. @inline */
function copy(args: GalerkinWaveArgs, m: usize, line: usize, outward: bool): void {
  for (let field = 0; field < FIELDS; field++) {
    const member = args.members(field);
    const twist = get(args.twists + m * FIELDS * VECTOR, field);
    const factor = outward ? divided(f64x2(1, 0), twist) : twist;
    let at = (outward ? member.found : member.given) + m * 8 * member.orderStride;
    const stop = at + member.rows * VECTOR;
    for (let x = line + field * VECTOR; at < stop; at += VECTOR, x += FIELDS * VECTOR) {
      put(outward ? at : x, 0, times(get(outward ? x : at, 0), factor));
    }
  }
}

/** @inline */
function swapped(z: v128): v128 {
  return v128.shuffle<f64>(z, z, 1, 0);
}

/** @inline */
function conjugate(z: v128): v128 {
  return mul(z, f64x2(1, -1));
}

/** @inline */
function times(z: v128, w: v128): v128 {
  return madd(z, v128.shuffle<f64>(w, w, 0, 0), mul(swapped(conjugate(z)), v128.shuffle<f64>(w, w, 1, 1)));
}

/** @inline */
function divided(z: v128, w: v128): v128 {
  const squares = mul(w, w);
  return times(z, f64x2.div(conjugate(w), add(squares, swapped(squares))));
}

/**
 * The logarithm of `scale` times positive values. With x = 2^k (1 + s) / (1 - s) and |s| < 0.172, it is k log 2 plus
 * twice the series of atanh s. Its items are blocks of points.
 */
export function logarithm(args: ScaledLogarithmArgs, _thread: usize, begin: usize, end: usize): void {
  const scale = both(args.scale);
  const one = both(1);
  const integer = both(4503599627370496);
  const last = 8 * endOf(end, args.size);
  for (let at = 8 * BLOCK * begin; at < last; at += 16) {
    const x = mul(scale, read(args.input, at));
    const exponent = i64x2.shr_u(mul(x, both(Math.SQRT2)), 52);
    const power = i64x2.shl(exponent, 52);
    const s = f64x2.div(sub(x, power), add(x, power));
    const z = mul(s, s);
    let sum = madd(madd(madd(both(1.0 / 19), z, both(1.0 / 17)), z, both(1.0 / 15)), z, both(1.0 / 13));
    sum = madd(madd(madd(sum, z, both(1.0 / 11)), z, both(1.0 / 9)), z, both(1.0 / 7));
    sum = madd(madd(madd(sum, z, both(1.0 / 5)), z, both(1.0 / 3)), z, one);
    const k = sub(v128.or(exponent, integer), add(integer, both(1023)));
    write(args.output, at, madd(k, both(Math.LN2), mul(add(s, s), sum)));
  }
}
