import { describe, expect, test } from "vitest";
import { triangleElement } from "../../src/element/describe.ts";
import { lebesgueConstant } from "../../src/element/lebesgue.ts";
import { NODE_FAMILIES, triangleNodes } from "../../src/element/triangle-nodes.ts";
import { apply, transpose } from "../../src/numerics/dense.ts";
import { lobatto } from "../../src/numerics/jacobi.ts";
import { asymmetry, pairs, range } from "./support.js";

const ORDERS = range(1, 18);
const constant = (order, family) => lebesgueConstant(triangleElement(order, family));

function spectralNorm(matrix) {
  const transposed = transpose(matrix);
  let x = Float64Array.from({ length: matrix.columns }, (_, k) => Math.sin(k + 1));
  let length;
  for (let step = 0; step < 30; step++) {
    x = apply(transposed, apply(matrix, x));
    length = Math.hypot(...x);
    x = x.map((entry) => entry / length);
  }
  return Math.sqrt(length);
}

describe.each(NODE_FAMILIES)("%s nodes", (family) => {
  test("are corners, sides counter-clockwise and then the interior, and are symmetric", () => {
    for (const order of ORDERS) {
      const nodes = pairs(triangleNodes(order, family));
      expect(nodes).toHaveLength(((order + 1) * (order + 2)) / 2);
      expect(nodes.slice(0, 3).flat()).toEqual([0, 0, 1, 0, 0, 1]);
      const along = range(1, order - 1).map((k) =>
        family === "equispaced" ? k / order : (1 + lobatto(order).points[k]) / 2,
      );
      const sides = [(t) => [t, 0], (t) => [1 - t, t], (t) => [0, 1 - t]].flatMap((side) => along.flatMap(side));
      expect(nodes.slice(3, 3 * order).flat()).toEqual(sides.map((x) => expect.closeTo(x, 15)));
      expect(nodes.slice(3 * order).every(([r, s]) => Math.min(r, s, 1 - r - s) > 0.005)).toBe(true);
      expect(asymmetry(nodes)).toBeLessThan(1e-15);
    }
  });
});

test.each([
  [6, 4.2, 3.6],
  [9, 6.9, 5.5],
  [12, 9.8, 7.26],
  [15, 10.5, 8.91],
  [18, 14, 9.7],
])("at order %i the Lebesgue constant is at most %d for fekete and %d for the default", (order, fekete, least) => {
  expect(constant(order, "fekete")).toBeLessThanOrEqual(fekete);
  expect(constant(order)).toBeLessThanOrEqual(least);
});

test.each([4, 5, 7, 8, 10, 11])("at order %i no family beats the default", (order) => {
  const least = constant(order);
  for (const family of NODE_FAMILIES) expect(constant(order, family)).toBeGreaterThan(least - 1e-4);
});

test.each([
  ["Hesthaven (1998)", "electrostatic", { 4: 2.59, 6: 4.08, 7: 4.78, 9: 6.88 }],
  ["Warburton (2006)", "warp-blend", { 3: 2.11, 6: 3.7, 9: 5.74, 12: 9.36, 15: 17.65 }],
  ["Warburton (2006)", "equispaced", { 3: 2.27, 6: 8.75, 12: 221.41 }],
  ["Taylor, Wingate and Vincent (2000)", "fekete", { 6: 4.17, 9: 6.8 }],
])("the Lebesgue constants of %s are reproduced for %s", (_, family, published) => {
  for (const [order, value] of Object.entries(published)) expect(constant(Number(order), family)).toBeCloseTo(value, 2);
});

test.each([4, 9, 13, 18])("each interior Fekete node of order %i is a peak of its own polynomial", (order) => {
  const { size, derivativeR, derivativeS } = triangleElement(order, "fekete");
  const derivatives = range(3 * order, size - 1).flatMap((k) =>
    [derivativeR, derivativeS].map(({ data }) => data[k * size + k]),
  );
  expect(Math.max(...derivatives.map(Math.abs))).toBeLessThan(1e-5);
});

test.each(ORDERS)("the default nodes of order %i are well conditioned", (order) => {
  const { vandermonde, inverseVandermonde, derivativeR } = triangleElement(order);
  expect(spectralNorm(vandermonde) * spectralNorm(inverseVandermonde)).toBeLessThan(2.5 * order);
  expect(spectralNorm(derivativeR)).toBeLessThan(3 * order * order);
});

test("an order or family that does not exist is refused", () => {
  expect(() => triangleNodes(19)).toThrow(/from 1 to 18/);
  expect(() => triangleNodes(4, "fekte")).toThrow(/did you mean "fekete"/);
});
