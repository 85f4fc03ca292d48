/**
 * Polynomials adapted to the six symmetries of the triangle. For each irreducible representation ρ they are vectors f
 * with f(gx) = ρ(g) f(x), so one point of an orbit tells all, and every matrix falls into small blocks.
 */
import { collapsedCubature } from "../cubature.js";
import { dubiner, triangleSize } from "../dubiner.js";
import { dot } from "./algebra.js";

/** The permutations of the barycentric coordinates (1 - r - s, r, s). The first three are the rotations. */
const PERMUTATIONS = [
  [0, 1, 2],
  [1, 2, 0],
  [2, 0, 1],
  [1, 0, 2],
  [0, 2, 1],
  [2, 1, 0],
];
/** Axes of the plane: along the mirror r = 1 - r - s, and across it. */
const AXES = [[-1, -1, 2].map((x) => x / Math.sqrt(6)), [-1, 1, 0].map((x) => x / Math.SQRT2)];

export interface Representation {
  /** For each component, 0 if it is even about the mirror and 1 if it is odd. */
  readonly parities: readonly number[];
  /** How many components are free at the centroid, on the mirror, and elsewhere. */
  readonly free: readonly number[];
  /** An entry of the matrix of permutation `g`. */
  entry(g: number, row: number, column: number): number;
}

export const INVARIANT: Representation = { parities: [0], free: [1, 1, 1], entry: () => 1 };
export const ALTERNATING: Representation = { parities: [1], free: [0, 0, 1], entry: (g) => (g < 3 ? 1 : -1) };
export const PLANAR: Representation = {
  parities: [0, 1],
  free: [0, 1, 2],
  entry: (g, row, column) => PERMUTATIONS[g].reduce((total, k, i) => total + AXES[row][i] * AXES[column][k], 0),
};

/** The orthonormal polynomials of one representation, as combinations of Dubiner modes. */
export class SymmetricBasis {
  readonly size: number;
  private readonly degrees: Int32Array;
  /** For each component, the coefficients of every polynomial in turn, on the modes of its degree and parity. */
  private readonly coefficients: Float64Array[];

  constructor(
    order: number,
    readonly representation: Representation,
  ) {
    const polynomials = projectedModes(order, representation).map(orthonormalise);
    this.degrees = Int32Array.from(polynomials.flatMap((ofDegree, degree) => ofDegree.map(() => degree)));
    this.size = this.degrees.length;
    const { parities } = representation;
    this.coefficients = parities.map((parity, component) =>
      Float64Array.from(
        polynomials.flat().flatMap((vector) => {
          const count = vector.length / parities.length;
          return [...vector.subarray(component * count, (component + 1) * count)].filter((_, i) => i % 2 === parity);
        }),
      ),
    );
  }

  /** Writes one component of every polynomial into `out` from `offset`, given the Dubiner modes or their derivatives. */
  combine(component: number, modes: Float64Array, out: Float64Array, offset: number): void {
    const coefficients = this.coefficients[component];
    const parity = this.representation.parities[component];
    for (let k = 0, at = 0; k < this.size; k++) {
      const degree = this.degrees[k];
      const first = (degree * (degree + 1)) >> 1;
      let total = 0;
      for (let i = parity; i <= degree; i += 2) total += coefficients[at++] * modes[first + i];
      out[offset + k] = total;
    }
  }
}

/** By degree, the projection of each mode onto the representation: the coefficients of its components, end to end. */
function projectedModes(order: number, { parities, entry }: Representation): Float64Array[][] {
  const projections = Array.from({ length: order + 1 }, (_, degree) =>
    Array.from({ length: degree + 1 }, () => new Float64Array(parities.length * (degree + 1))),
  );
  const { points, weights } = collapsedCubature(2 * order);
  weights.forEach((weight, k) => {
    const lambda = [1 - points[2 * k] - points[2 * k + 1], points[2 * k], points[2 * k + 1]];
    const images = PERMUTATIONS.map(([, r, s]) => dubiner(order, lambda[r], lambda[s]).values);
    for (let component = 0; component < parities.length; component++) {
      const shares = images.map((_, g) => (weight * entry(g, 0, component)) / 6);
      projections.forEach((ofDegree, degree) => {
        const first = triangleSize(degree - 1);
        ofDegree.forEach((vector, mode) => {
          const value = images.reduce((total, image, g) => total + shares[g] * image[first + mode], 0);
          for (let i = 0; i <= degree; i++) vector[component * (degree + 1) + i] += value * images[0][first + i];
        });
      });
    }
  });
  return projections;
}

/** An orthonormal basis of the span of `vectors`, by Gram-Schmidt with the longest taken first. */
function orthonormalise(vectors: Float64Array[]): Float64Array[] {
  const product = (a: Float64Array, b: Float64Array): number => dot(a, 0, b, 0, a.length);
  const longest = vectors.reduce((a, b) => (product(b, b) > product(a, a) ? b : a));
  const length = Math.sqrt(product(longest, longest));
  if (length < 1e-8) return [];
  const unit = longest.map((x) => x / length);
  const rest = vectors.map((vector) => {
    const along = product(vector, unit);
    return vector.map((x, i) => x - along * unit[i]);
  });
  return [unit, ...orthonormalise(rest)];
}
