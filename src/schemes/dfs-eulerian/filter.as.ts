/**
 * Adds to each field g the weighted real parts of (σA - D)⁻¹ D g, where A is sin²θ and D is sin²θ ∇². The systems are
 * tridiagonal in steps of two degrees. They are factored as they are needed, so a filter stores nothing.
 */
import { VECTOR } from "../../runtime/layout.js";
import { both, get, madd, msub, mul, put, word } from "../../runtime/simd.as";
import { Diagonals } from "../../spaces/double-fourier/layout.js";
import { Filter, Root, Row } from "./layout.js";

export function filterOrders(plan: usize, thread: usize, begin: usize, end: usize): void {
  const count = word(plan, Filter.Count);
  const rows = word(plan, Filter.Scratch) + thread * word(plan, Filter.ScratchBytes) + 2 * pitchOf(plan);
  for (let m = begin; m < end; m++) {
    for (let field: usize = 0; field < count; field++) multiply(plan, m, field, rows);
    for (let k: usize = 0; k < word(plan, Filter.RootCount); k++) {
      const root = word(plan, Filter.Roots) + 8 * k * Root.Size;
      factor(plan, m, root, rows);
      for (let field: usize = 0; field < count; field++) solve(plan, m, field, root, rows);
    }
  }
}

/** @inline */
function pitchOf(plan: usize): usize {
  return (word(plan, Filter.Count) + Row.Sides) * VECTOR;
}

/** @inline */
function coefficientsOf(plan: usize, m: usize, field: usize): usize {
  return usize(load<u32>(word(plan, Filter.Fields) + 4 * field)) + m * word(plan, Filter.OrderBytes);
}

/** The three entries of each row of a matrix. @inline */
function bandOf(plan: usize, matrix: i32, m: usize): usize {
  const kind = m < 2 ? m : (m & 1) + 2;
  return load<u32>(word(plan, matrix) + 4 * (kind * Diagonals.Size + Diagonals.Values));
}

function multiply(plan: usize, m: usize, field: usize, row: usize): void {
  const pitch = pitchOf(plan);
  const zonal = f64(m * m);
  let band = bandOf(plan, Filter.Stiffness, m);
  let input = coefficientsOf(plan, m, field) - 2 * VECTOR;
  row += field * VECTOR;
  for (let left = word(plan, Filter.Degrees); left > 0; left--, band += 24, input += VECTOR, row += pitch) {
    const outer = madd(v128.load64_splat(band), get(input, 0), mul(v128.load64_splat(band, 16), get(input, 4)));
    put(row, Row.Sides, madd(both(load<f64>(band, 8) - zonal), get(input, 2), outer));
  }
}

/** The matrix turned by half the angle of σ has a real part that is nearly definite, so no rows need be swapped. */
function factor(plan: usize, m: usize, root: usize, row: usize): void {
  const pitch = pitchOf(plan);
  const zonal = both(f64(m * m));
  const re = v128.load64_splat(root + 8 * Root.Real);
  const im = v128.load64_splat(root + 8 * Root.Imaginary);
  let mass = bandOf(plan, Filter.Mass, m);
  let stiffness = bandOf(plan, Filter.Stiffness, m);
  for (let left = word(plan, Filter.Degrees); left > 0; left--, mass += 24, stiffness += 24, row += pitch) {
    const aboveR = get(row - 2 * pitch, Row.Upper);
    const aboveI = get(row - 2 * pitch, Row.Upper + 1);
    const lowerR = realEntry(re, mass, stiffness);
    const lowerI = mul(im, v128.load64_splat(mass));
    const middleR = f64x2.add(realEntry(re, mass + 8, stiffness + 8), zonal);
    const pivotR = madd(lowerI, aboveI, msub(lowerR, aboveR, middleR));
    const pivotI = msub(lowerI, aboveR, msub(lowerR, aboveI, mul(im, v128.load64_splat(mass + 8))));
    const scale = f64x2.div(both(1), madd(pivotR, pivotR, mul(pivotI, pivotI)));
    const inverseR = mul(scale, pivotR);
    const inverseI = f64x2.neg(mul(scale, pivotI));
    const upperI = mul(im, v128.load64_splat(mass + 16));
    putProduct(row, Row.Upper, inverseR, inverseI, realEntry(re, mass + 16, stiffness + 16), upperI);
    putProduct(row, Row.Lower, inverseR, inverseI, lowerR, lowerI);
    put(row, Row.Pivot, inverseR);
    put(row, Row.Pivot + 1, inverseI);
  }
}

/** @inline */
function realEntry(re: v128, mass: usize, stiffness: usize): v128 {
  return f64x2.sub(mul(re, v128.load64_splat(mass)), v128.load64_splat(stiffness));
}

/** @inline */
function putProduct(row: usize, entry: i32, aR: v128, aI: v128, bR: v128, bI: v128): void {
  put(row, entry, msub(aI, bI, mul(aR, bR)));
  put(row, entry + 1, madd(aI, bR, mul(aR, bI)));
}

function solve(plan: usize, m: usize, field: usize, root: usize, first: usize): void {
  const pitch = pitchOf(plan);
  const end = first + word(plan, Filter.Degrees) * pitch;
  for (let row = first; row < end; row += pitch) {
    const side = get(row + field * VECTOR, Row.Sides);
    eliminate(row, Row.Lower, row - 2 * pitch, mul(side, get(row, Row.Pivot)), mul(side, get(row, Row.Pivot + 1)));
  }
  const weight = v128.load64_splat(root + 8 * Root.Weight);
  let output = coefficientsOf(plan, m, field) + word(plan, Filter.Degrees) * VECTOR;
  for (let row = end - pitch; row >= first; row -= pitch) {
    output -= VECTOR;
    const re = eliminate(row, Row.Upper, row + 2 * pitch, get(row, Row.Unknown), get(row, Row.Unknown + 1));
    put(output, 0, madd(weight, re, get(output, 0)));
  }
}

/** Sets the row's unknown to re + i im, less an entry times the unknown of another row. Returns its real part. @inline */
function eliminate(row: usize, entry: i32, other: usize, re: v128, im: v128): v128 {
  const otherR = get(other, Row.Unknown);
  const otherI = get(other, Row.Unknown + 1);
  const entryR = get(row, entry);
  const entryI = get(row, entry + 1);
  const result = madd(entryI, otherI, msub(entryR, otherR, re));
  put(row, Row.Unknown, result);
  put(row, Row.Unknown + 1, msub(entryI, otherR, msub(entryR, otherI, im)));
  return result;
}
