import fc from "fast-check";
import { expect, test } from "vitest";
import { dense, invert, multiply } from "../../src/numerics/dense.ts";
import { sum } from "../../src/numerics/sum.ts";
import { maxDifference } from "../support/valid.js";

test("a matrix times its inverse is the identity, whichever rows must be swapped", () => {
  const order = fc.shuffledSubarray([0, 1, 2, 3, 4], { minLength: 5 });
  const entries = fc.array(fc.integer({ min: -3, max: 3 }), { minLength: 25, maxLength: 25 });
  fc.assert(
    fc.property(order, entries, (strong, values) => {
      const matrix = dense(5, 5, (i, j) => values[5 * i + j] + (strong[i] === j ? 20 : 0));
      expect(maxDifference(multiply(matrix, invert(matrix)).data, dense(5, 5, (i, j) => +(i === j)).data)).toBeLessThan(
        1e-15,
      );
    }),
  );
});

test("a sum keeps what plain addition drops", () => {
  expect(sum([1, 1e100, 1, -1e100])).toBe(2);
  expect(sum(new Float64Array(1e6).fill(0.1))).toBe(1e5);
});
