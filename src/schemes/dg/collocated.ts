/** The operators of collocated.as.ts. */
import { lineInterpolation } from "../../element/line.js";
import type { QuadReference, TriangleReference } from "../../element/reference.js";
import { apply, type Dense, dense, invert, multiply, transpose } from "../../numerics/dense.js";
import { gauss } from "../../numerics/jacobi.js";
import { sum } from "../../numerics/sum.js";
import type { Host, ValuesOf } from "../../runtime/kernels.js";
import type { ElementBlock } from "../../spaces/elements/element-mesh.js";
import { storeDerivative, storeMatrix } from "../../spaces/elements/matrix.js";
import type { DgArgs } from "./arguments.js";

type Operators = Pick<ValuesOf<typeof DgArgs>, "derivative" | "weakDerivative" | "lift" | "liftFactor">;

/** The arguments for integration at the nodes. */
export function collocatedTables(pool: Host, { element, pairs }: ElementBlock, areas: Float64Array) {
  const { arena } = pool;
  const { size, sides, sidePoints } = element;
  const totals = new Float64Array(2 * pairs);
  for (let k = 0; k < areas.length; k++) totals[2 * Math.floor(k / (2 * size)) + (k & 1)] += areas[k];
  const rule = gauss(sidePoints.length);
  const sideWeights = apply(transpose(lineInterpolation(sidePoints, rule.points)), rule.weights);
  return {
    ...(element.shape === "quad" ? squareOperators(pool, element) : triangleOperators(pool, element, sideWeights)),
    weights: arena.copyOf(element.weights),
    sideWeights: arena.copyOf(Float64Array.from(sides.flatMap(() => [...sideWeights]))),
    inverseAreas: arena.copyOf(totals.map((area) => 1 / area)),
  };
}

/** The LGL rule makes the mass matrix diagonal, so a side's flux reaches only its own nodes. */
function squareOperators(pool: Host, { derivative, line }: QuadReference): Operators {
  const { weights } = line;
  const n = weights.length;
  const weak = dense(n, n, (i, j) => (-derivative.data[j * n + i] * weights[j]) / weights[i]);
  const weakDerivative = storeDerivative(pool, weak);
  return { derivative: storeDerivative(pool, derivative), weakDerivative, lift: null, liftFactor: 1 / weights[0] };
}

/** A triangle's nodes are no cubature, so the interpolated fluxes are integrated exactly (Hesthaven and Warburton 2008). */
function triangleOperators(pool: Host, element: TriangleReference, sideWeights: Float64Array): Operators {
  const { size, order, sides, vandermonde, derivativeR, derivativeS } = element;
  const inverseMass = multiply(vandermonde, transpose(vandermonde));
  const mass = invert(inverseMass);
  const weak = (derivative: Dense): Dense => {
    const product = multiply(inverseMass, multiply(transpose(derivative), mass));
    return withIntegrals({ ...product, data: product.data.map((entry) => -entry) }, element.weights, () => 0);
  };

  const n = order + 1;
  const rule = gauss(n);
  const atPoints = lineInterpolation(element.sidePoints, rule.points).data;
  const sideMass = (i: number, j: number): number =>
    rule.weights.reduce((total, weight, k) => total + weight * atPoints[k * n + i] * atPoints[k * n + j], 0);
  const sideIntegrals = dense(size, 3 * n, (node, column) => {
    const i = sides[Math.floor(column / n)].indexOf(node);
    return i < 0 ? 0 : sideMass(i, column % n);
  });
  const lift = withIntegrals(
    multiply(inverseMass, sideIntegrals),
    element.weights,
    (column) => sideWeights[column % n],
  );
  return {
    derivative: storeDerivative(pool, derivativeR, derivativeS),
    weakDerivative: storeDerivative(pool, weak(derivativeR), weak(derivativeS)),
    liftFactor: 0,
    lift: storeMatrix(pool, lift),
  };
}

/** Shifts each column to the integral that it should have. Rounding in that would add up, step by step, in the mass. */
function withIntegrals(matrix: Dense, weights: Float64Array, integralOf: (column: number) => number): Dense {
  const { rows, columns, data } = matrix;
  const shifts = apply(transpose(matrix), weights).map(
    (integral, column) => (integralOf(column) - integral) / sum(weights),
  );
  return dense(rows, columns, (row, column) => data[row * columns + column] + shifts[column]);
}
