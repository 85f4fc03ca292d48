/**
 * The orthonormal polynomials of Proriol, Koornwinder and Dubiner on the triangle (0,0), (1,0), (0,1), by rising
 * degree. The first factor follows a recurrence in homogeneous form, so nothing is singular at the top corner.
 */
import { jacobiRecurrence } from "../numerics/jacobi.js";

export interface Modes {
  readonly values: Float64Array;
  readonly derivativesR: Float64Array;
  readonly derivativesS: Float64Array;
}

/** The dimension of the polynomials of degree `order` in two variables. */
export function triangleSize(order: number): number {
  return ((order + 1) * (order + 2)) / 2;
}

/** Every mode up to degree `order` at (r, s), with its two derivatives. `out` is filled if it is given. */
export function dubiner(order: number, r: number, s: number, out: Modes = emptyModes(order)): Modes {
  const { values, derivativesR, derivativesS } = out;
  const steps = recurrences(order);
  const x = 2 * r + s - 1;
  const y = 2 * s - 1;
  const t = 1 - s;
  // q is t^i P_i(x / t) and p is the Jacobi factor. Names that end in 0 hold the term before.
  let q = 1;
  let qr = 0;
  let qs = 0;
  let q0 = 0;
  let qr0 = 0;
  let qs0 = 0;
  for (let i = 0, at = 0; i <= order; i++) {
    let p = 1;
    let ps = 0;
    let p0 = 0;
    let ps0 = 0;
    for (let degree = i, mode = (i * (i + 3)) >> 1; degree <= order; mode += ++degree, at += 4) {
      const scale = steps[at + 3];
      values[mode] = scale * q * p;
      derivativesR[mode] = scale * qr * p;
      derivativesS[mode] = scale * (qs * p + q * ps);
      const factor = steps[at] * y + steps[at + 1];
      const nextP = factor * p - steps[at + 2] * p0;
      const nextPs = factor * ps + 2 * steps[at] * p - steps[at + 2] * ps0;
      p0 = p;
      ps0 = ps;
      p = nextP;
      ps = nextPs;
    }
    const a = (2 * i + 1) / (i + 1);
    const b = (i / (i + 1)) * t;
    const nextQ = a * x * q - b * t * q0;
    const nextQr = a * (2 * q + x * qr) - b * t * qr0;
    const nextQs = a * (q + x * qs) - b * (t * qs0 - 2 * q0);
    q0 = q;
    qr0 = qr;
    qs0 = qs;
    q = nextQ;
    qr = nextQr;
    qs = nextQs;
  }
  return out;
}

/** Room for the modes up to degree `order`. */
export function emptyModes(order: number): Modes {
  const size = triangleSize(order);
  return { values: new Float64Array(size), derivativesR: new Float64Array(size), derivativesS: new Float64Array(size) };
}

const recurrencesByOrder: Float64Array[] = [];

/** For each mode, in the order of evaluation: the three coefficients that give the next Jacobi factor, and its norm. */
function recurrences(order: number): Float64Array {
  if (recurrencesByOrder[order]) return recurrencesByOrder[order];
  const steps: number[] = [];
  for (let i = 0; i <= order; i++) {
    for (let j = 0; i + j <= order; j++) {
      steps.push(...jacobiRecurrence(j + 1, 2 * i + 1, 0), Math.sqrt(2 * (2 * i + 1) * (i + j + 1)));
    }
  }
  recurrencesByOrder[order] = Float64Array.from(steps);
  return recurrencesByOrder[order];
}
