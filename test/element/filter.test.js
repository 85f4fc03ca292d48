import { expect, test } from "vitest";
import { boydVandeven, lineFilter } from "../../src/element/filter.ts";
import { apply } from "../../src/numerics/dense.ts";
import { jacobiAll, lobatto } from "../../src/numerics/jacobi.ts";
import { maxDifference } from "../support/valid.js";

test("the filter falls from 1 to 0 over the top third of the modes, symmetrically", () => {
  const kept = [0, 8, 9, 10, 11, 12].map((degree) => boydVandeven(degree, 12));
  expect([kept[0], kept[1], kept[3], kept[5]]).toEqual([1, 1, 0.5, 0]);
  expect(kept[2] + kept[4]).toBeCloseTo(1, 14);
  // erfc(√(12 ln(4/3))) / 2
  expect(kept[4]).toBeCloseTo(0.004299266602542953, 12);
});

test("each Legendre polynomial is only scaled", () => {
  const { points } = lobatto(12);
  for (let degree = 0; degree <= 12; degree++) {
    const mode = points.map((x) => jacobiAll(degree, 0, 0, x)[degree]);
    const scaled = mode.map((value) => value * boydVandeven(degree, 12));
    expect(maxDifference(apply(lineFilter(points), mode), scaled)).toBeLessThan(1e-14);
  }
});
