import { apply, type Dense, fromRows, invert, multiply, transpose } from "../numerics/dense.js";
import type { Rule } from "../numerics/jacobi.js";
import { type Cubature, tensorRule } from "./cubature.js";
import { dubiner, emptyModes, triangleSize } from "./dubiner.js";
import { lagrangeBasis, lineDerivative } from "./line.js";

export type Shape = "triangle" | "quad";
export const MAX_QUAD_ORDER = 64;

/** The nodes and Lagrange basis of the triangle (0,0), (1,0), (0,1), or of the square [-1, 1]². */
export interface Reference {
  readonly shape: Shape;
  readonly order: number;
  /** The number of nodes. */
  readonly size: number;
  /** Their (r, s) pairs. */
  readonly points: Float64Array;
  /** The integral of each node's polynomial. */
  readonly weights: Float64Array;
  /** For side k, which runs from corner k to corner k + 1, its order + 1 nodes in that direction. */
  readonly sides: readonly Int32Array[];
  /** Where a side's nodes stand along it, in [-1, 1]. */
  readonly sidePoints: Float64Array;
  /** The value at (r, s) of each node's polynomial. */
  basis(r: number, s: number): Float64Array;
  /** The derivatives by r and by s, at the nodes, of the interpolant of `values`. */
  differentiate(values: Float64Array, byR: Float64Array, byS: Float64Array): void;
}

export interface TriangleReference extends Reference {
  readonly shape: "triangle";
  readonly cubature: Cubature;
  /** From modes to nodal values, and back. */
  readonly vandermonde: Dense;
  readonly inverseVandermonde: Dense;
  readonly derivativeR: Dense;
  readonly derivativeS: Dense;
}

export interface QuadReference extends Reference {
  readonly shape: "quad";
  readonly line: Rule;
  /** Along one line of nodes. */
  readonly derivative: Dense;
}

/** The square with the nodes of `line` each way, r running fastest. */
export function quadReference(line: Rule): QuadReference {
  const n = line.points.length;
  const derivative = lineDerivative(line.points);
  const lineBasis = lagrangeBasis(line.points);
  const side = (start: number, stride: number): Int32Array =>
    Int32Array.from({ length: n }, (_, k) => start + k * stride);
  return {
    shape: "quad",
    order: n - 1,
    size: n * n,
    ...tensorRule(line),
    sides: [side(0, 1), side(n - 1, n), side(n * n - 1, -1), side(n * (n - 1), -n)],
    sidePoints: line.points,
    line,
    derivative,
    basis(r, s) {
      const [alongR, alongS] = [lineBasis(r), lineBasis(s)];
      const values = new Float64Array(n * n);
      for (let j = 0; j < n; j++) for (let i = 0; i < n; i++) values[j * n + i] = alongR[i] * alongS[j];
      return values;
    },
    differentiate(values, byR, byS) {
      const d = derivative.data;
      for (let j = 0; j < n; j++) {
        for (let i = 0; i < n; i++) {
          // Differences from the node's own value lose less to rounding, and give a constant no derivative at all.
          const own = values[j * n + i];
          let sumR = 0;
          let sumS = 0;
          for (let k = 0; k < n; k++) {
            sumR += d[i * n + k] * (values[j * n + k] - own);
            sumS += d[j * n + k] * (values[k * n + i] - own);
          }
          byR[j * n + i] = sumR;
          byS[j * n + i] = sumS;
        }
      }
    },
  };
}

/** The triangle with these nodes, which are in the order of `triangleNodes`. */
export function triangleReference(order: number, points: Float64Array, cubature: Cubature): TriangleReference {
  const size = triangleSize(order);
  const modes = Array.from({ length: size }, (_, k) => dubiner(order, points[2 * k], points[2 * k + 1]));
  const vandermonde = fromRows(size, size, (k) => modes[k].values);
  const inverseVandermonde = invert(vandermonde);
  const toBasis = transpose(inverseVandermonde);
  const [derivativeR, derivativeS] = (["derivativesR", "derivativesS"] as const).map((derivatives) =>
    multiply(
      fromRows(size, size, (k) => modes[k][derivatives]),
      inverseVandermonde,
    ),
  );
  const sides = [0, 1, 2].map((side) =>
    Int32Array.of(side, ...Array.from({ length: order - 1 }, (_, k) => 3 + side * (order - 1) + k), (side + 1) % 3),
  );
  const scratch = emptyModes(order);
  const shifted = new Float64Array(size);
  return {
    shape: "triangle",
    order,
    size,
    points,
    // Only the constant mode, which is √2, has an integral.
    weights: inverseVandermonde.data.slice(0, size).map((share) => share * Math.SQRT1_2),
    sides,
    sidePoints: Float64Array.from(sides[0], (node) => 2 * points[2 * node] - 1),
    cubature,
    vandermonde,
    inverseVandermonde,
    derivativeR,
    derivativeS,
    basis: (r, s) => apply(toBasis, dubiner(order, r, s, scratch).values),
    differentiate(values, byR, byS) {
      for (let k = 0; k < size; k++) shifted[k] = values[k] - values[0];
      apply(derivativeR, shifted, byR);
      apply(derivativeS, shifted, byS);
    },
  };
}

/** The matrix that takes an element's nodal values to their interpolant at the (r, s) pairs `points`. */
export function interpolationMatrix(reference: Reference, points: Float64Array): Dense {
  return fromRows(points.length / 2, reference.size, (k) => reference.basis(points[2 * k], points[2 * k + 1]));
}
