import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { collapsedCubature } from "../../src/element/cubature.ts";
import { triangleElement } from "../../src/element/describe.ts";
import { dubiner, triangleSize } from "../../src/element/dubiner.ts";
import { lineDerivative, lineInterpolation } from "../../src/element/line.ts";
import { LINE_FAMILIES, lineNodes } from "../../src/element/line-nodes.ts";
import { interpolationMatrix, quadReference } from "../../src/element/reference.ts";
import { apply } from "../../src/numerics/dense.ts";
import { monomialIntegral, pairs, range } from "./support.js";

const close = (values, digits) => Array.from(values, (value) => expect.closeTo(value, digits));
const share = fc.double({ min: 0, max: 1, noNaN: true });

test("the Dubiner modes are orthonormal", () => {
  const { points, weights } = collapsedCubature(16);
  const modes = pairs(points).map(([r, s]) => dubiner(8, r, s).values);
  for (const i of range(0, triangleSize(8) - 1)) {
    for (const j of range(0, i)) {
      expect(modes.reduce((total, row, k) => total + weights[k] * row[i] * row[j], 0)).toBeCloseTo(Number(i === j), 13);
    }
  }
});

test("their derivatives match differences, at the top corner too", () => {
  const step = 1e-6;
  const property = fc.property(share, share, (across, s) => {
    const r = across * (1 - s);
    const difference = (dr, ds) => {
      const behind = dubiner(5, r - dr, s - ds).values;
      return dubiner(5, r + dr, s + ds).values.map((value, k) => (value - behind[k]) / (2 * step));
    };
    const { derivativesR, derivativesS } = dubiner(5, r, s);
    expect([...derivativesR]).toEqual(close(difference(step, 0), 6));
    expect([...derivativesS]).toEqual(close(difference(0, step), 6));
  });
  fc.assert(property, { examples: [[0, 1]] });
});

test.each(LINE_FAMILIES)("%s nodes interpolate, differentiate and integrate their polynomials", (family) => {
  const { points, weights } = lineNodes(8, family);
  const values = points.map((x) => x ** 8);
  const targets = Float64Array.of(-1, -0.3, points[3], 0.99, 1.5);
  expect([...apply(lineInterpolation(points, targets), values)]).toEqual(
    close(
      targets.map((x) => x ** 8),
      11,
    ),
  );
  expect([...apply(lineDerivative(points), values)]).toEqual(
    close(
      points.map((x) => 8 * x ** 7),
      12,
    ),
  );
  expect(weights.reduce((total, weight, k) => total + weight * values[k], 0)).toBeCloseTo(2 / 9, 14);
});

describe.each([
  ["triangle", triangleElement, [0, 0, 1, 0, 0, 1], monomialIntegral],
  [
    "square",
    (order) => quadReference(lineNodes(order)),
    [-1, -1, 1, -1, 1, 1, -1, 1],
    (i, j) => (i % 2 || j % 2 ? 0 : 4 / ((i + 1) * (j + 1))),
  ],
])("the reference %s", (_, make, corners, integral) => {
  test.each([1, 2, 6, 18])("of order %i is exact for its polynomials", (order) => {
    const reference = make(order);
    const [i, j] = [Math.ceil(order / 3), order - Math.ceil(order / 3)];
    const nodes = pairs(reference.points);
    const values = Float64Array.from(nodes, ([r, s]) => r ** i * s ** j);
    const [byR, byS] = [values.slice(), values.slice()];
    reference.differentiate(values, byR, byS);
    expect([...byR]).toEqual(
      close(
        nodes.map(([r, s]) => i * r ** (i - 1) * s ** j),
        11,
      ),
    );
    expect([...byS]).toEqual(
      close(
        nodes.map(([r, s]) => j * r ** i * s ** Math.max(0, j - 1)),
        11,
      ),
    );
    expect(apply(interpolationMatrix(reference, Float64Array.of(0.3, 0.6)), values)[0]).toBeCloseTo(
      0.3 ** i * 0.6 ** j,
      14,
    );
    expect(values.reduce((total, value, k) => total + value * reference.weights[k], 0)).toBeCloseTo(integral(i, j), 14);
  });

  test("has sides that run from each corner to the next", () => {
    const { points, sides, sidePoints } = make(5);
    sides.forEach((side, k) => {
      const [from, to] = [k, (k + 1) % sides.length].map((corner) => pairs(corners)[corner]);
      const expected = [...sidePoints].flatMap((x) => from.map((start, c) => (start * (1 - x) + to[c] * (1 + x)) / 2));
      expect([...side].flatMap((node) => pairs(points)[node])).toEqual(close(expected, 15));
    });
  });
});
