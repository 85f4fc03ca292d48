import fc from "fast-check";
import { expect, test } from "vitest";
import { triangleCubature } from "../../src/element/cubature.ts";
import { triangleElement } from "../../src/element/describe.ts";
import { lebesgueConstant, lebesgueFunction, lineLebesgueConstant } from "../../src/element/lebesgue.ts";
import { lineNodes } from "../../src/element/line-nodes.ts";
import { quadReference, triangleReference } from "../../src/element/reference.ts";
import { triangleNodes } from "../../src/element/triangle-nodes.ts";
import { range } from "./support.js";

const withPoints = (order, points) => triangleReference(order, points, triangleCubature(0));

function gridMaximum(reference, intervals) {
  const value = lebesgueFunction(reference);
  const row = (i) => Math.max(...range(0, intervals - i).map((j) => value(i / intervals, j / intervals)));
  return Math.max(...range(0, intervals).map(row));
}

test.each([2, 3, 10, 64])("%i Chebyshev points have the constant of the closed form", (n) => {
  const angles = range(1, n).map((k) => ((2 * k - 1) * Math.PI) / (2 * n));
  const exact = angles.reduce((total, angle) => total + 1 / Math.tan(angle / 2), 0) / n;
  expect(lineLebesgueConstant(Float64Array.from(angles, Math.cos))).toBeCloseTo(exact, 10);
});

test("low orders have their closed forms", () => {
  expect(lineLebesgueConstant(lineNodes(1).points)).toBe(1);
  expect(lineLebesgueConstant(lineNodes(2).points)).toBeCloseTo(5 / 4, 11);
  expect(lineLebesgueConstant(lineNodes(3, "equispaced").points)).toBeCloseTo((7 + 14 * Math.sqrt(7)) / 27, 11);
  expect(lebesgueConstant(quadReference(lineNodes(2)))).toBeCloseTo(25 / 16, 11);
  expect(lebesgueConstant(triangleElement(1))).toBeCloseTo(1, 14);
  expect(lebesgueConstant(triangleElement(2))).toBeCloseTo(5 / 3, 11);
});

test("a constant of 1e16 is not lost to cancellation", () => {
  // Schönhage's asymptotic form for equispaced points.
  const estimate = 2 ** 65 / (Math.E * 64 * (Math.log(64) + 0.5772));
  expect(lineLebesgueConstant(lineNodes(64, "equispaced").points) / estimate).toBeCloseTo(1, 1);
});

test("for any nodes, a fine grid comes close to the constant and never exceeds it", () => {
  const shifts = fc.array(fc.double({ min: -0.03, max: 0.03, noNaN: true }), { minLength: 30, maxLength: 30 });
  const property = fc.property(shifts, (shift) => {
    const reference = withPoints(
      4,
      triangleNodes(4).map((x, k) => x + shift[k]),
    );
    const ratio = gridMaximum(reference, 100) / lebesgueConstant(reference);
    expect(ratio).toBeLessThan(1 + 1e-11);
    expect(ratio).toBeGreaterThan(0.99);
  });
  fc.assert(property, { numRuns: 15 });
});

test("none of the many equal peaks of optimised nodes is missed", () => {
  const reference = triangleElement(9);
  const ratio = gridMaximum(reference, 300) / lebesgueConstant(reference);
  expect(ratio).toBeLessThan(1 + 1e-11);
  expect(ratio).toBeGreaterThan(0.999);
});

test("nodes that coincide have no finite constant", () => {
  expect(lineLebesgueConstant(Float64Array.of(-1, 0, 0, 1))).toBe(Number.POSITIVE_INFINITY);
  expect(lebesgueConstant(withPoints(2, new Float64Array(12)))).toBe(Number.POSITIVE_INFINITY);
});
