import fc from "fast-check";
import { expect, test } from "vitest";
import {
  cardinalSplines,
  cellQuadrature,
  clampedSplines,
  gramMatrix,
  periodicSplines,
  splinesAt,
  uniformSplines,
} from "../../src/numerics/bspline.ts";

const between = (min, max) => fc.double({ min, max, noNaN: true });
const closeTo = (values) => values.map((value) => expect.closeTo(value, 12));

function splineValue(splines, coefficients, x, derivative = 0) {
  const values = new Float64Array(splines.degree + 1);
  const first = splinesAt(splines, x, values, derivative);
  return values.reduce((sum, value, k) => sum + value * coefficients[(first + k) % splines.count], 0);
}

test("splines on any knots hold a power and its derivatives, by Marsden's identity", () => {
  const widths = fc.array(between(0.2, 1), { minLength: 1, maxLength: 6 });
  fc.assert(
    fc.property(widths, fc.integer({ min: 1, max: 4 }), between(0, 1), between(-1, 1), (cells, degree, share, y) => {
      const breaks = [0];
      for (const width of cells) breaks.push(breaks.at(-1) + width);
      const x = share * breaks.at(-1);
      for (const splines of [clampedSplines(breaks, degree), uniformSplines(0, breaks.at(-1), cells.length, degree)]) {
        const coefficients = Array.from({ length: splines.count }, (_, i) =>
          splines.knots.subarray(i + 1, i + 1 + degree).reduce((product, knot) => product * (knot - y), 1),
        );
        for (let order = 0, factor = 1; order <= degree + 1; factor *= degree - order++) {
          const exact = factor * (x - y) ** Math.max(0, degree - order);
          expect(splineValue(splines, coefficients, x, order)).toBeCloseTo(exact, 7);
        }
      }
    }),
  );
});

test("the cardinal cubic has the known values, derivatives and curvatures at a knot", () => {
  const at = (derivative) => {
    const out = new Float64Array(4);
    cardinalSplines(3, 0, out, derivative);
    return [...out];
  };
  expect(at(0)).toEqual(closeTo([1 / 6, 4 / 6, 1 / 6, 0]));
  expect(at(1)).toEqual(closeTo([-0.5, 0, 0.5, 0]));
  expect(at(2)).toEqual(closeTo([1, -2, 1, 0]));
});

test("periodic splines repeat, and quadratic ones have the known mass and stiffness", () => {
  const splines = periodicSplines(0, 6, 6, 2);
  const coefficients = [3, 1, 4, 1, 5, 9];
  expect(splineValue(splines, coefficients, -6.3)).toBeCloseTo(splineValue(splines, coefficients, 5.7), 12);
  const rule = cellQuadrature([0, 1, 2, 3, 4, 5, 6], 3);
  const firstRow = (gram) => coefficients.map((_, column) => gram.entry(0, column));
  const mass = gramMatrix(splines, splines, rule);
  expect(mass.bandwidth).toBe(2);
  expect(firstRow(mass)).toEqual(closeTo([66, 26, 1, 0, 1, 26].map((entry) => entry / 120)));
  const stiffness = gramMatrix(splines, splines, rule, { derivatives: [1, 1], weight: () => 6 });
  expect(firstRow(stiffness)).toEqual(closeTo([6, -2, -1, 0, -1, -2]));
});
