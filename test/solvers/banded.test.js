import fc from "fast-check";
import { expect, test } from "vitest";
import { ThreadPool } from "../../src/runtime/thread-pool.ts";
import { BandedOperator } from "../../src/solvers/banded/banded.ts";
import { ZonalFourier } from "../../src/solvers/separable/fourier.ts";
import { meridionalOperator, SeparableOperator } from "../../src/solvers/separable/separable.ts";
import { maxDifference } from "../support/valid.js";

const pool = new ThreadPool(1);
const noise = (...keys) => Math.sin(1e3 * Math.sin(keys.reduce((sum, key) => 1.7 * sum + key + 0.3, 0)));
const filled = (length, value) => {
  const array = pool.arena.doubles(length);
  for (let i = 0; i < length; i++) array[i] = value(i);
  return array;
};

/** Row `row` of a matrix times a line, by the definition. */
function rowTimes({ lower, upper, entry }, matrix, row, size, periodic, element) {
  let sum = 0;
  for (let column = row - lower; column <= row + upper; column++) {
    if (periodic || (column >= 0 && column < size))
      sum += entry(matrix, row, column) * element((column + 9 * size) % size);
  }
  return sum;
}

test("A y = B x on every line, whatever the bands, layout and pivots, and nothing else is written", () => {
  const width = fc.integer({ min: 0, max: 4 });
  const shape = fc.record({
    count: fc.integer({ min: 1, max: 19 }),
    longest: fc.integer({ min: 1, max: 14 }),
    matrices: fc.constantFrom(1, 3, 99),
    widths: fc.tuple(width, width, width, width),
    periodic: fc.boolean(),
    complex: fc.boolean(),
    ragged: fc.boolean(),
    product: fc.boolean(),
  });
  const check = ({ count, longest, matrices, widths, periodic, complex, ragged, product }) => {
    const size = (matrix) => (ragged ? 1 + ((matrix * 5) % longest) : longest);
    const solve = { lower: widths[0], upper: widths[1], entry: (...place) => noise(...place) };
    const multiply = { lower: widths[2], upper: widths[3], entry: (...place) => noise(7, ...place) };
    const lines = { start: (line) => 2 * line * longest, stride: 2 };
    const into = { start: (line) => 2 * line, stride: 2 * count };
    const [x, y] = [filled(2 * count * longest, noise), filled(2 * count * longest, () => Number.NaN)];
    const layout = { count, size, matrix: (line) => line % matrices, lines, into, imaginary: complex ? 1 : undefined };
    new BandedOperator(pool, { ...layout, periodic, solve, multiply: product ? multiply : undefined }).apply(x, y);
    const written = y.filter(Number.isFinite);
    let [expected, worst] = [0, 0];
    for (let line = 0; line < count; line++) {
      const [matrix, n] = [line % matrices, size(line % matrices)];
      for (const part of complex ? [0, 1] : [0]) {
        const given = (i) => x[lines.start(line) + part + i * lines.stride];
        const found = (i) => y[into.start(line) + part + i * into.stride];
        for (let row = 0; row < n; row++, expected++) {
          const right = product ? rowTimes(multiply, matrix, row, n, periodic, given) : given(row);
          worst = Math.max(worst, Math.abs(rowTimes(solve, matrix, row, n, periodic, found) - right));
        }
      }
    }
    expect(written.length).toBe(expected);
    expect(worst).toBeLessThan(1e-13 * (1 + Math.max(...written.map(Math.abs))));
  };
  fc.assert(fc.property(shape, check), { numRuns: 200 });
});

test("a zero diagonal is pivoted, and a singular matrix is refused", () => {
  const solve = { lower: 1, upper: 1, entry: (_, row, column) => Math.abs(row - column) };
  const systems = { count: 1, lines: { start: () => 0, stride: 1 }, solve };
  const x = filled(4, (i) => [2, 4, 6, 3][i]);
  new BandedOperator(pool, { ...systems, size: 4 }).apply(x);
  expect([...x]).toEqual([1, 2, 3, 4]);
  expect(() => new BandedOperator(pool, { ...systems, size: 3 })).toThrow(/singular/);
});

test("zonal spectra are those of the definition, at any length and with the shortest wave", () => {
  const check = (rows, nlon) => {
    const pitch = nlon + 3;
    const fourier = new ZonalFourier(pool, { rows, nlon, pitch, fields: 2 });
    const [values, spectrum] = [filled(rows * pitch, noise), fourier.allocate()];
    const back = filled(rows * pitch, (i) => (i % pitch < nlon ? 0 : values[i]));
    fourier.analyse(values, spectrum, 1);
    const [m, row] = [fourier.orders >> 1, rows - 1];
    for (const [part, wave] of [Math.cos, (angle) => -Math.sin(angle)].entries()) {
      const terms = values.slice(row * pitch, -3).map((value, i) => value * wave((2 * Math.PI * m * i) / nlon));
      expect(spectrum[m * fourier.orderStride + 4 * row + 2 + part]).toBeCloseTo(
        terms.reduce((a, b) => a + b) / nlon,
        13,
      );
    }
    meridionalOperator(pool, fourier, { multiply: { lower: 0, upper: 1, entry: (_, i, j) => j - i } }).apply(spectrum);
    fourier.synthesise(spectrum, back, 0);
    expect(maxDifference(back, values)).toBeLessThan(1e-14);
  };
  fc.assert(fc.property(fc.integer({ min: 1, max: 11 }), fc.integer({ min: 1, max: 30 }), check));
});

test("a separable operator inverts the five-point Helmholtz operator, in the same bits on any threads", async () => {
  const [rows, nlon] = [21, 24];
  const x = (row, i) => (row < 0 || row >= rows ? 0 : noise(row, (i + nlon) % nlon));
  const entry = (m, row, column) => (row === column ? 5 - 2 * Math.cos((2 * Math.PI * m) / nlon) : -1);
  const results = [];
  for (const each of [pool, new ThreadPool(3)]) {
    const field = each.arena.doubles(rows * nlon);
    for (let k = 0; k < field.length; k++) {
      const [j, i] = [Math.floor(k / nlon), k % nlon];
      field[k] = 5 * x(j, i) - x(j - 1, i) - x(j + 1, i) - x(j, i - 1) - x(j, i + 1);
    }
    new SeparableOperator(each, { rows, nlon }, { solve: { lower: 1, upper: 1, entry } }).apply(field);
    results.push(field.slice());
    await each.close();
  }
  expect(results[1]).toEqual(results[0]);
  expect(
    maxDifference(
      results[0],
      results[0].map((_, k) => x(Math.floor(k / nlon), k % nlon)),
    ),
  ).toBeLessThan(1e-14);
});
