import { expect, test } from "vitest";
import { InputError } from "../../src/base/errors.ts";
import { tensorRule, triangleCubature } from "../../src/element/cubature.ts";
import { gauss, lobatto } from "../../src/numerics/jacobi.ts";
import { sum } from "../../src/numerics/sum.ts";
import { asymmetry, monomialIntegral, pairs, range } from "./support.js";

/** From degree 1: Witherden and Vincent (2015) to 20, and then Xiao and Gimbutas (2010). */
const PUBLISHED = [
  1, 3, 6, 6, 7, 12, 15, 16, 19, 25, 28, 33, 37, 42, 49, 55, 60, 67, 73, 79, 87, 96, 103, 112, 120, 130, 141, 150, 159,
  171,
];

function relativeError({ points, weights }, i, j) {
  const terms = weights.map((weight, k) => weight * points[2 * k] ** i * points[2 * k + 1] ** j);
  return Math.abs(sum(terms) / monomialIntegral(i, j) - 1);
}

test.each([...range(0, 31), 36])("the rule of degree %i is exact, positive and interior", (degree) => {
  const rule = triangleCubature(degree);
  const errors = range(0, degree).flatMap((i) => range(0, degree - i).map((j) => relativeError(rule, i, j)));
  expect(Math.max(...errors)).toBeLessThan(degree <= 30 ? 3e-15 : 1e-14);
  expect(Math.min(...rule.weights)).toBeGreaterThan(0);
  expect(Math.min(...pairs(rule.points).flatMap(([r, s]) => [r, s, 1 - r - s]))).toBeGreaterThan(1e-5);
});

test.each(range(1, 30))("the rule of degree %i is symmetric, and as small as the published one", (degree) => {
  const { points, weights } = triangleCubature(degree);
  expect(asymmetry(pairs(points).map((point, k) => [...point, weights[k]]))).toBeLessThan(1e-15);
  expect(weights.length).toBeLessThanOrEqual(PUBLISHED[degree - 1]);
});

test("the rule of degree 5 is Radon's", () => {
  const { points, weights } = triangleCubature(5);
  for (const root of [-Math.sqrt(15), Math.sqrt(15)]) {
    const k = pairs(points).findIndex((point) => point.every((x) => Math.abs(x - (6 + root) / 21) < 1e-15));
    expect(weights[k]).toBeCloseTo((155 + root) / 2400, 15);
  }
});

test("rules with closed forms have the nearest doubles", () => {
  expect([...triangleCubature(1).weights]).toEqual([1 / 2]);
  expect([...triangleCubature(2).weights]).toEqual([1 / 6, 1 / 6, 1 / 6]);
  expect(triangleCubature(2).points[0]).toBe(1 / 6);
  expect(triangleCubature(5).weights[0]).toBe(9 / 80);
});

test("a degree far beyond the tables works", () => {
  const rule = triangleCubature(301);
  for (const i of [0, 150, 301]) expect(relativeError(rule, i, 301 - i)).toBeLessThan(1e-13);
});

test("a caller that changes a rule does not change the next caller's", () => {
  triangleCubature(4).weights.fill(0);
  expect(sum(triangleCubature(4).weights)).toBeCloseTo(0.5, 15);
});

test.each([-1, 2.5, Number.NaN, 1e9])("degree %d is refused", (degree) => {
  expect(() => triangleCubature(degree)).toThrow(InputError);
});

test("a tensor rule runs along its first factor fastest", () => {
  const { points, weights } = tensorRule(lobatto(1), gauss(1));
  expect([...points]).toEqual([-1, 0, 1, 0]);
  expect([...weights]).toEqual([2, 2]);
});
