/**
 * The space of Dubos (2009): B(z) exp(imλ) for even m and cos φ B(z) exp(imλ) for odd m, where z = sin φ and B is a
 * spline, less the splines here the poles that would make a wave shorter than the bands resolve.
 */
import { cellQuadrature, clampedSplines, gramMatrix, type Splines, splinesAt } from "../../numerics/bspline.js";
import type { Rule } from "../../numerics/jacobi.js";

/** An integral in z of two basis functions of wavenumber m. */
export type SplineForm = (m: number, row: number, column: number) => number;

export interface DubosSpace {
  /** The highest wavenumber, and the number of bands. */
  readonly truncation: number;
  readonly splines: Splines;
  /** In z. It is exact for a basis function times the Jacobian of two others. */
  readonly rule: Rule;
  readonly mass: SplineForm;
  readonly stiffness: SplineForm;
  /** The effective grid size δ in radians: no eigenvalue of minus the Laplacian is above 1 / δ². */
  readonly spacing: number;
  /** How many splines each wavenumber lacks at each pole. */
  readonly dropped: Int32Array;
}

export function spaceOf(truncation: number, degree: number): DubosSpace {
  const breaks = Array.from({ length: truncation + 1 }, (_, k) => Math.sin(Math.PI * (k / truncation - 0.5)));
  const splines = clampedSplines(breaks, degree);
  const rule = cellQuadrature(breaks, Math.ceil((3 * degree) / 2) + 1);
  const gram = (derivative: number, weight: (z: number) => number): ((row: number, column: number) => number) =>
    gramMatrix(splines, splines, rule, { weight, derivatives: [derivative, derivative] }).entry;
  const [secant, plain, cosine] = [-1, 0, 1].map((power) => gram(0, (z) => (1 - z * z) ** power));
  const [evenDerivatives, oddDerivatives] = [1, 2].map((power) => gram(1, (z) => (1 - z * z) ** power));
  const mass: SplineForm = (m, i, j) => (m % 2 ? cosine : plain)(i, j);
  // The cross terms of the odd functions' derivatives, (1 - z²)B' - zB, are integrated by parts.
  const stiffness: SplineForm = (m, i, j) =>
    m % 2
      ? oddDerivatives(i, j) + 2 * cosine(i, j) + (m * m - 1) * plain(i, j)
      : evenDerivatives(i, j) + m * m * secant(i, j);

  const isBelow = (bound: number, m: number, drop: number): boolean =>
    isPositive(splines.count - 2 * drop, degree, (i, j) => {
      return bound * mass(m, i + drop, j + drop) - stiffness(m, i + drop, j + drop);
    });
  const bound = threshold((value) => isBelow(value, 0, 0) && isBelow(value, 1, 0));
  const dropped = new Int32Array(truncation + 1);
  for (let m = 2; m <= truncation; m++) {
    dropped[m] = Math.max(1, dropped[m - 2]);
    while (!isBelow(bound, m, dropped[m])) dropped[m]++;
  }
  return { truncation, splines, rule, mass, stiffness, spacing: bound ** -0.5, dropped };
}

/** The least positive number from which on `holds` is true. */
function threshold(holds: (value: number) => boolean): number {
  let high = 1;
  while (!holds(high)) high *= 2;
  for (let gap = high / 4; gap > 1e-12 * high; gap /= 2) if (holds(high - gap)) high -= gap;
  return high;
}

/** Whether a symmetric band matrix is positive definite, which it is if Cholesky's factors exist. */
function isPositive(size: number, bandwidth: number, entry: (row: number, column: number) => number): boolean {
  const factor = new Float64Array(Math.max(0, size) * (bandwidth + 1));
  const at = (i: number, j: number): number => i * (bandwidth + 1) + i - j;
  for (let i = 0; i < size; i++) {
    const first = Math.max(0, i - bandwidth);
    for (let j = first; j <= i; j++) {
      let rest = entry(i, j);
      for (let k = first; k < j; k++) rest -= factor[at(i, k)] * factor[at(j, k)];
      if (j === i && rest <= 0) return false;
      factor[at(i, j)] = j === i ? Math.sqrt(rest) : rest / factor[at(j, j)];
    }
  }
  return true;
}

/** The basis functions that cover a latitude, from spline `first` on. Each list is for even m, then for odd m. */
export interface Covering {
  readonly first: number;
  readonly values: Float64Array[];
  /** The derivatives in φ. */
  readonly derivatives: Float64Array[];
  /** The values over cos φ. At a pole, that is 0 for each even wavenumber that has a derivative in λ. */
  readonly secants: Float64Array[];
}

export function basisAt(splines: Splines, z: number, cos: number = Math.sqrt((1 - z) * (1 + z))): Covering {
  const [b, derivative] = [new Float64Array(splines.degree + 1), new Float64Array(splines.degree + 1)];
  const first = splinesAt(splines, z, b);
  splinesAt(splines, z, derivative, 1);
  return {
    first,
    values: [b, b.map((value) => cos * value)],
    derivatives: [derivative.map((value) => cos * value), derivative.map((value, k) => cos * cos * value - z * b[k])],
    secants: [b.map((value) => (Math.abs(z) < 1 ? value / cos : 0)), b],
  };
}
