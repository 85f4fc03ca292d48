import { VECTOR } from "../../runtime/layout.js";
import { add, both, get, madd, msub, mul, put, sub } from "../../runtime/simd.as";
import { JacobianArgs, ZonalDerivativeArgs } from "./arguments.js";
import { BasisEntry, JacobianFactor, RECORD } from "./layout.js";

const RECORD_BYTES = RECORD * VECTOR;
const INTEGRAL = 2 * JacobianFactor.Size;

/** Multiplies the coefficients of each wavenumber m by im. */
export function differentiate(args: ZonalDerivativeArgs, _thread: usize, begin: usize, end: usize): void {
  const input = args.input;
  const output = args.output;
  for (let m = begin; m < end; m++) {
    const first = m * args.orderBytes;
    const last = first + args.splines * VECTOR;
    const factor = f64x2(-f64(m), f64(m));
    for (let at = first; at < last; at += VECTOR) {
      const value = get(input + at, 0);
      put(output + at, 0, mul(factor, v128.shuffle<f64>(value, value, 1, 0)));
    }
  }
}

/** Integrates the Jacobian against each spline. An item is two neighbouring meridians and the two opposite them. */
export function integrateJacobian(args: JacobianArgs, thread: usize, begin: usize, end: usize): void {
  const degree = args.degree;
  const splines = args.bands + degree;
  const rowBytes = args.rowBytes;
  const records = args.scratch + thread * splines * RECORD_BYTES;
  const last = records + splines * RECORD_BYTES;
  for (let item = begin; item < end; item++) {
    for (let factor = 0; factor < JacobianFactor.Size; factor++) {
      let row = args.factors(factor) + item * VECTOR;
      for (let record = records + 2 * factor * VECTOR; record < last; record += RECORD_BYTES, row += rowBytes) {
        const here = mul(both(0.5), get(row, 0));
        const opposite = mul(both(0.5), get(row + rowBytes / 2, 0));
        put(record, 0, add(here, opposite));
        put(record, 1, sub(here, opposite));
      }
    }
    if (degree === 1) integrateMeridians(args, records, 1);
    else if (degree === 2) integrateMeridians(args, records, 2);
    else integrateMeridians(args, records, 3);
    let row = args.output + item * VECTOR;
    for (let record = records; record < last; record += RECORD_BYTES, row += rowBytes) {
      put(row, 0, add(get(record, INTEGRAL), get(record, INTEGRAL + 1)));
      put(row + rowBytes / 2, 0, sub(get(record, INTEGRAL), get(record, INTEGRAL + 1)));
      put(record, INTEGRAL, both(0));
      put(record, INTEGRAL + 1, both(0));
    }
  }
}

/** A constant `degree` unrolls the sums. @inline */
function integrateMeridians(args: JacobianArgs, records: usize, degree: i32): void {
  const last = records + args.bands * RECORD_BYTES;
  const points = args.points;
  let table = args.table;
  let weights = args.weights;
  for (let band = records; band < last; band += RECORD_BYTES) {
    for (let point: usize = 0; point < points; point++, weights += 8, table += 8 * BasisEntry.Size * (degree + 1)) {
      let a = sumOf(band, table, JacobianFactor.StreamEast, BasisEntry.Even, degree);
      let b = sumOf(band, table, JacobianFactor.StreamEast, BasisEntry.Odd, degree);
      let c = sumOf(band, table, JacobianFactor.Advected, BasisEntry.EvenDerivative, degree);
      let d = sumOf(band, table, JacobianFactor.Advected, BasisEntry.OddDerivative, degree);
      let even = madd(a, c, mul(b, d));
      let odd = madd(a, d, mul(b, c));
      a = sumOf(band, table, JacobianFactor.AdvectedEast, BasisEntry.Even, degree);
      b = sumOf(band, table, JacobianFactor.AdvectedEast, BasisEntry.Odd, degree);
      c = sumOf(band, table, JacobianFactor.Stream, BasisEntry.EvenDerivative, degree);
      d = sumOf(band, table, JacobianFactor.Stream, BasisEntry.OddDerivative, degree);
      even = mul(v128.load64_splat(weights), msub(a, c, msub(b, d, even)));
      odd = mul(v128.load64_splat(weights), msub(a, d, msub(b, c, odd)));
      accumulate(band, table, 0, even, odd);
      accumulate(band, table, 1, even, odd);
      if (degree > 1) accumulate(band, table, 2, even, odd);
      if (degree > 2) accumulate(band, table, 3, even, odd);
    }
  }
}

/** @inline */
function basisOf(table: usize, spline: i32, basis: i32): v128 {
  return v128.load64_splat(table + 8 * (spline * BasisEntry.Size + basis));
}

/** The even or odd part of a factor at a quadrature point, or of its derivative. @inline */
function sumOf(band: usize, table: usize, factor: i32, basis: i32, degree: i32): v128 {
  const part = 2 * factor + (basis & 1);
  let sum = madd(basisOf(table, 1, basis), get(band, RECORD + part), mul(basisOf(table, 0, basis), get(band, part)));
  if (degree > 1) sum = madd(basisOf(table, 2, basis), get(band, 2 * RECORD + part), sum);
  if (degree > 2) sum = madd(basisOf(table, 3, basis), get(band, 3 * RECORD + part), sum);
  return sum;
}

/** @inline */
function accumulate(band: usize, table: usize, spline: i32, even: v128, odd: v128): void {
  const record = band + spline * RECORD_BYTES;
  put(record, INTEGRAL, madd(basisOf(table, spline, BasisEntry.Even), even, get(record, INTEGRAL)));
  put(record, INTEGRAL + 1, madd(basisOf(table, spline, BasisEntry.Odd), odd, get(record, INTEGRAL + 1)));
}
