import { tensorRule, triangleCubature } from "../../element/cubature.js";
import { lineFilter, triangleFilter } from "../../element/filter.js";
import { lineInterpolation } from "../../element/line.js";
import { interpolationMatrix } from "../../element/reference.js";
import type { Element } from "../../mesh/nodes.js";
import { apply, type Dense, dense, multiply, transpose } from "../../numerics/dense.js";
import { gauss } from "../../numerics/jacobi.js";

/** An operator of a whole element: one matrix, or on a square the tensor product of one along r and one along s. */
export type ElementOperator = readonly [Dense, Dense?];

/** A cubature of an element, with the operators from nodal values to values and derivatives at its points. */
export interface Quadrature {
  readonly weights: Float64Array;
  readonly value: ElementOperator;
  readonly byR: ElementOperator;
  readonly byS: ElementOperator;
}

/** The Gauss rule of a side, or of each direction of a square, that is exact to `degree`. */
export function lineRule(degree: number): ReturnType<typeof gauss> {
  return gauss(Math.floor(degree / 2) + 1);
}

export function quadratureOf(element: Element, degree: number): Quadrature {
  if (element.shape === "quad") {
    const rule = lineRule(degree);
    const value = lineInterpolation(element.line.points, rule.points);
    const derivative = multiply(value, element.derivative);
    return {
      weights: tensorRule(rule).weights,
      value: [value, value],
      byR: [derivative, value],
      byS: [value, derivative],
    };
  }
  const { points, weights } = degree <= element.cubature.degree ? element.cubature : triangleCubature(degree);
  const value = interpolationMatrix(element, points);
  return {
    weights,
    value: [value],
    byR: [multiply(value, element.derivativeR)],
    byS: [multiply(value, element.derivativeS)],
  };
}

export function transposed([alongR, alongS]: ElementOperator): ElementOperator {
  return [transpose(alongR), alongS && transpose(alongS)];
}

export function applyOperator([alongR, alongS]: ElementOperator, values: Float64Array): Float64Array {
  if (!alongS) return apply(alongR, values);
  const square = { rows: alongS.columns, columns: alongR.columns, data: values };
  return multiply(alongS, multiply(square, transpose(alongR))).data;
}

/** The integrals of products of an element's basis functions, where `weights` holds each point's area. */
export function massMatrix([alongR, alongS]: ElementOperator, weights: Float64Array): Dense {
  const n = alongR.columns;
  if (!alongS) {
    return multiply(
      dense(n, alongR.rows, (i, k) => alongR.data[k * n + i] * weights[k]),
      alongR,
    );
  }
  // Summing one direction at a time costs n⁵ rather than n⁶.
  const products = dense(
    alongR.rows,
    n * n,
    (k, ij) => alongR.data[k * n + Math.floor(ij / n)] * alongR.data[k * n + (ij % n)],
  );
  const { data } = multiply(
    transpose(products),
    multiply({ rows: alongR.rows, columns: alongR.rows, data: weights }, products),
  );
  return dense(
    n * n,
    n * n,
    (a, b) => data[(Math.floor(a / n) * n + Math.floor(b / n)) * n * n + (a % n) * n + (b % n)],
  );
}

/** The Boyd-Vandeven filter of an element's modes. */
export function filterOf(element: Element): ElementOperator {
  if (element.shape === "triangle") return [triangleFilter(element)];
  const line = lineFilter(element.line.points);
  return [line, line];
}
