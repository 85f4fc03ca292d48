import { SLOT, VECTOR } from "../../runtime/layout.js";
import { add, both, get, madd, mul, put, real, sub, word } from "../../runtime/simd.as";
import { BLOCK } from "../../transport/layout.js";
import { endOf, read, write } from "../../transport/pairs.as";
import { FIELDS, Logarithm, Member, Wave } from "./layout.js";

/** Applies the inverse of L D Lᵀ. An item is a zonal wavenumber. */
export function solveWaves(plan: usize, thread: usize, begin: usize, end: usize): void {
  for (let m = begin; m < end; m++) applyFactors(plan, thread, m, true);
}

/** Applies its complex conjugate, which is the matrix of the explicit half of a step. */
export function multiplyWaves(plan: usize, thread: usize, begin: usize, end: usize): void {
  for (let m = begin; m < end; m++) applyFactors(plan, thread, m, false);
}

/** @inline */
function applyFactors(plan: usize, thread: usize, m: usize, inverse: bool): void {
  const size = word(plan, Wave.Unknowns);
  const reach = word(plan, Wave.Reach);
  const pitch = (reach + 1) * VECTOR;
  const line = word(plan, Wave.Scratch) + (thread * (size + 2 * reach) + reach) * VECTOR;
  const table = word(plan, Wave.Tables) + m * (size + reach) * pitch;
  const last = line + size * VECTOR;
  const sign = both(inverse ? -1 : 1);
  const twist = inverse ? f64x2(-1, 1) : f64x2(1, -1);
  put(last - VECTOR, 0, both(0));
  put(last - 2 * VECTOR, 0, both(0));
  copy(plan, m, line, false);
  let row = table;
  for (let x = line; x < last; x += VECTOR, row += pitch) {
    put(x, 0, madd(sign, offDiagonal(row, x, reach, twist, !inverse), get(x, 0)));
  }
  for (let x = last - VECTOR; x >= line; x -= VECTOR) {
    row -= pitch;
    const diagonal = get(row + reach * VECTOR, 0);
    if (inverse) put(x, 0, sub(divided(get(x, 0), diagonal), offDiagonal(row, x, reach, twist, true)));
    else put(x, 0, times(get(x, 0), conjugate(diagonal)));
  }
  row = table + size * pitch;
  for (let x = last - VECTOR; !inverse && x >= line; x -= VECTOR) {
    row -= pitch;
    put(x, 0, add(get(x, 0), offDiagonal(row, x, reach, twist, false)));
  }
  copy(plan, m, line, true);
}

/** A row of L, or of its transpose, times the line, less the diagonal. The nearest unknown is needed last. @inline */
function offDiagonal(row: usize, x: usize, reach: usize, twist: v128, transposed: bool): v128 {
  let entry = transposed ? row + reach * (reach + 1) * VECTOR : row;
  let byReal = both(0);
  let byImaginary = byReal;
  for (let k = reach * VECTOR; k > 0; k -= VECTOR) {
    const value = get(transposed ? x + k : x - k, 0);
    byReal = madd(v128.load64_splat(entry), value, byReal);
    byImaginary = madd(v128.load64_splat(entry, 8), value, byImaginary);
    entry = transposed ? entry - reach * VECTOR : entry + VECTOR;
  }
  return madd(twist, swapped(byImaginary), byReal);
}

/** Between the fields' spectra and a line. @inline */
function copy(plan: usize, m: usize, line: usize, outward: bool): void {
  for (let field = 0; field < FIELDS; field++) {
    const member = plan + (Wave.Members + field * Member.Slots) * SLOT;
    const twist = get(word(plan, Wave.Twists) + m * FIELDS * VECTOR, field);
    const factor = outward ? divided(f64x2(1, 0), twist) : twist;
    let at = word(member, outward ? Member.Found : Member.Given) + m * word(member, Member.OrderBytes);
    const stop = at + word(member, Member.Rows) * VECTOR;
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
 * The logarithm of `Scale` times positive values. With x = 2^k (1 + s) / (1 - s) and |s| < 0.172, it is k log 2 plus
 * twice the series of atanh s. Its items are blocks of points.
 */
export function logarithm(plan: usize, _thread: usize, begin: usize, end: usize): void {
  const scale = both(real(plan, Logarithm.Scale));
  const one = both(1);
  const integer = both(4503599627370496);
  const last = 8 * endOf(end, word(plan, Logarithm.Size));
  for (let at = 8 * BLOCK * begin; at < last; at += 16) {
    const x = mul(scale, read(plan, Logarithm.Input, at));
    const exponent = i64x2.shr_u(mul(x, both(Math.SQRT2)), 52);
    const power = i64x2.shl(exponent, 52);
    const s = f64x2.div(sub(x, power), add(x, power));
    const z = mul(s, s);
    let sum = madd(madd(madd(both(1.0 / 19), z, both(1.0 / 17)), z, both(1.0 / 15)), z, both(1.0 / 13));
    sum = madd(madd(madd(sum, z, both(1.0 / 11)), z, both(1.0 / 9)), z, both(1.0 / 7));
    sum = madd(madd(madd(sum, z, both(1.0 / 5)), z, both(1.0 / 3)), z, one);
    const k = sub(v128.or(exponent, integer), add(integer, both(1023)));
    write(plan, Logarithm.Output, at, madd(k, both(Math.LN2), mul(add(s, s), sum)));
  }
}
