/**
 * Adds to each field g the weighted real parts of (σA - D)⁻¹ D g, where A is sin²θ and D is sin²θ ∇². The systems are
 * tridiagonal in steps of two degrees. They are factored as they are needed, so a filter stores nothing.
 */

import { VECTOR } from "../../runtime/layout.js";
import { both, get, madd, msub, mul, put } from "../../runtime/simd.as";
import { HarmonicFilterArgs } from "./arguments.js";
import { FilterRoot, FilterRow } from "./layout.js";

export function filterOrders(args: HarmonicFilterArgs, thread: usize, begin: usize, end: usize): void {
  const count = args.fields;
  const rows = args.scratch + (thread * (args.degrees + 4) + 2) * pitchOf(args);
  for (let m = begin; m < end; m++) {
    for (let field: usize = 0; field < count; field++) multiply(args, m, field, rows);
    for (let k: usize = 0; k < args.rootCount; k++) {
      const root = args.roots + 8 * k * FilterRoot.Size;
      factor(args, m, root, rows);
      for (let field: usize = 0; field < count; field++) solve(args, m, field, root, rows);
    }
  }
}

/** @inline */
function pitchOf(args: HarmonicFilterArgs): usize {
  return (args.fields + FilterRow.Sides) * VECTOR;
}

/** @inline */
function coefficientsOf(args: HarmonicFilterArgs, m: usize, field: usize): usize {
  return args.coefficients(field) + m * args.columnBytes;
}

/** Both matrices have three entries in each row. @inline */
function kindOf(m: usize): usize {
  return m < 2 ? m : (m & 1) + 2;
}

function multiply(args: HarmonicFilterArgs, m: usize, field: usize, row: usize): void {
  const pitch = pitchOf(args);
  const zonal = f64(m * m);
  let band = args.stiffness(kindOf(m)).values;
  let input = coefficientsOf(args, m, field) - 2 * VECTOR;
  row += field * VECTOR;
  for (let left = args.degrees; left > 0; left--, band += 24, input += VECTOR, row += pitch) {
    const outer = madd(v128.load64_splat(band), get(input, 0), mul(v128.load64_splat(band, 16), get(input, 4)));
    put(row, FilterRow.Sides, madd(both(load<f64>(band, 8) - zonal), get(input, 2), outer));
  }
}

/** The matrix turned by half the angle of σ has a real part that is nearly definite, so no rows need be swapped. */
function factor(args: HarmonicFilterArgs, m: usize, root: usize, row: usize): void {
  const pitch = pitchOf(args);
  const zonal = both(f64(m * m));
  const re = v128.load64_splat(root + 8 * FilterRoot.Real);
  const im = v128.load64_splat(root + 8 * FilterRoot.Imaginary);
  let mass = args.mass(kindOf(m)).values;
  let stiffness = args.stiffness(kindOf(m)).values;
  for (let left = args.degrees; left > 0; left--, mass += 24, stiffness += 24, row += pitch) {
    const aboveR = get(row - 2 * pitch, FilterRow.Upper);
    const aboveI = get(row - 2 * pitch, FilterRow.Upper + 1);
    const lowerR = realEntry(re, mass, stiffness);
    const lowerI = mul(im, v128.load64_splat(mass));
    const middleR = f64x2.add(realEntry(re, mass + 8, stiffness + 8), zonal);
    const pivotR = madd(lowerI, aboveI, msub(lowerR, aboveR, middleR));
    const pivotI = msub(lowerI, aboveR, msub(lowerR, aboveI, mul(im, v128.load64_splat(mass + 8))));
    const scale = f64x2.div(both(1), madd(pivotR, pivotR, mul(pivotI, pivotI)));
    const inverseR = mul(scale, pivotR);
    const inverseI = f64x2.neg(mul(scale, pivotI));
    const upperI = mul(im, v128.load64_splat(mass + 16));
    putProduct(row, FilterRow.Upper, inverseR, inverseI, realEntry(re, mass + 16, stiffness + 16), upperI);
    putProduct(row, FilterRow.Lower, inverseR, inverseI, lowerR, lowerI);
    put(row, FilterRow.Pivot, inverseR);
    put(row, FilterRow.Pivot + 1, inverseI);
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

function solve(args: HarmonicFilterArgs, m: usize, field: usize, root: usize, first: usize): void {
  const pitch = pitchOf(args);
  const end = first + args.degrees * pitch;
  for (let row = first; row < end; row += pitch) {
    const side = get(row + field * VECTOR, FilterRow.Sides);
    eliminate(
      row,
      FilterRow.Lower,
      row - 2 * pitch,
      mul(side, get(row, FilterRow.Pivot)),
      mul(side, get(row, FilterRow.Pivot + 1)),
    );
  }
  const weight = v128.load64_splat(root + 8 * FilterRoot.Weight);
  let output = coefficientsOf(args, m, field) + args.degrees * VECTOR;
  for (let row = end - pitch; row >= first; row -= pitch) {
    output -= VECTOR;
    const re = eliminate(
      row,
      FilterRow.Upper,
      row + 2 * pitch,
      get(row, FilterRow.Unknown),
      get(row, FilterRow.Unknown + 1),
    );
    put(output, 0, madd(weight, re, get(output, 0)));
  }
}

/** Sets the row's unknown to re + i im, less an entry times the unknown of another row. Returns its real part. @inline */
function eliminate(row: usize, entry: i32, other: usize, re: v128, im: v128): v128 {
  const otherR = get(other, FilterRow.Unknown);
  const otherI = get(other, FilterRow.Unknown + 1);
  const entryR = get(row, entry);
  const entryI = get(row, entry + 1);
  const result = madd(entryI, otherI, msub(entryR, otherR, re));
  put(row, FilterRow.Unknown, result);
  put(row, FilterRow.Unknown + 1, msub(entryI, otherR, msub(entryR, otherI, im)));
  return result;
}
