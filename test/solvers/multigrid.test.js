import fc from "fast-check";
import { expect, test } from "vitest";
import { Random } from "../../src/numerics/random.ts";
import { ThreadPool } from "../../src/runtime/thread-pool.ts";
import { Multigrid } from "../../src/solvers/multigrid/solver.ts";
import { maxDifference } from "../support/valid.js";

const IDENTITY = { zonal: true, at: () => [1, 0] };
const xyz = (lon, lat) => [Math.cos(lat) * Math.cos(lon), Math.cos(lat) * Math.sin(lon), Math.sin(lat)];

function tabulate({ arena }, { nlon, rows }, value) {
  const field = arena.doubles(nlon * rows);
  for (let k = 0; k < field.length; k++) {
    const row = Math.floor(k / nlon);
    field[k] = value(xyz((2 * Math.PI * (k % nlon)) / nlon, Math.PI * (0.5 - row / (rows - 1))), row);
  }
  return field;
}

function noise(pool, shape, seed) {
  const random = new Random(seed);
  return tabulate(pool, shape, (_, row) => (row % (shape.rows - 1) ? random.normal() : 0.5));
}

/** The implicit Coriolis terms of a planet whose axis is tilted, with F = `most` on its poles. */
function coriolis(most, tilt) {
  const at = (lon, lat) => {
    const [x, , z] = xyz(lon, lat);
    const F = most * (x * Math.sin(tilt) + z * Math.cos(tilt));
    return [1 / (1 + F * F), F / (1 + F * F)];
  };
  return { zonal: tilt === 0, at };
}

// The divergence of H (x_north, -x_east) is the Jacobian r·(∇H × ∇x), and xz is a harmonic of degree 2.
test.each([
  ["no rotation", IDENTITY, () => 0],
  ["H = z", { zonal: true, at: (lon, lat) => [1, xyz(lon, lat)[2]] }, ([, y, z]) => y * z],
  ["H = y", { zonal: false, at: (lon, lat) => [1, xyz(lon, lat)[1]] }, ([x, , z]) => x * x - z * z],
])("the solution converges at second order, poles included, with %s", (_, tensor, jacobian) => {
  const pool = new ThreadPool(1);
  const [coarse, fine] = [17, 33].map((rows) => {
    const shape = { nlon: 2 * rows - 2, rows };
    const [x, exact] = [tabulate(pool, shape, () => 0), tabulate(pool, shape, (p) => p[0] * p[2])];
    const b = tabulate(pool, shape, (p) => (3 + 6) * p[0] * p[2] - jacobian(p));
    expect(new Multigrid(pool, shape).operator(3, tensor).solve(x, b, 1e-9)).toBeUndefined();
    return maxDifference(x, exact);
  });
  expect(fine).toBeLessThan(2e-3);
  expect(Math.log2(coarse / fine)).toBeCloseTo(2, 0);
});

test("on any lattice, with any μ and tilt, it converges to one answer from any guess", () => {
  const pool = new ThreadPool(1);
  const cases = fc.record({
    half: fc.integer({ min: 2, max: 20 }),
    rows: fc.integer({ min: 5, max: 26 }),
    power: fc.integer({ min: -1, max: 6 }),
    most: fc.constantFrom(0, 0.3, 1),
    tilt: fc.constantFrom(0, 0, 0.7, Math.PI / 2),
  });
  fc.assert(
    fc.property(cases, ({ half, rows, power, most, tilt }) => {
      const shape = { nlon: 2 * half, rows };
      const operator = new Multigrid(pool, shape).operator(10 ** power, coriolis(most, tilt));
      // A constant is the solution for a constant source, as no flux leaves a cell.
      const b = tabulate(pool, shape, () => 2 * 10 ** power);
      const x = noise(pool, shape, rows);
      expect(operator.solve(x, b, 1e-12)).toBeUndefined();
      expect(maxDifference(x, new Float64Array(x.length).fill(2))).toBeLessThan(1e-7);
    }),
  );
});

test.each([
  [70, 38, 0],
  [64, 33, 1],
  [250, 20, 0],
])("a cycle cuts the residual tenfold on %i x %i, with a tilt of %i", (nlon, rows, tilt) => {
  const pool = new ThreadPool(1);
  const shape = { nlon, rows };
  const operator = new Multigrid(pool, shape).operator(25, coriolis(0.5, tilt));
  const residuals = operator.residuals(noise(pool, shape, 1), pool.arena.doubles(nlon * rows), 5);
  expect((residuals[5] / residuals[0]) ** (1 / 5)).toBeLessThan(0.1);
});

test("threads change no bit, and nor does an earlier μ", async () => {
  const shape = { nlon: 128, rows: 65 };
  const solved = async (threads, mu) => {
    const pool = new ThreadPool(threads);
    const operator = new Multigrid(pool, shape).operator(mu, coriolis(0.5, 0));
    operator.reset(20);
    const x = tabulate(pool, shape, () => 0);
    operator.solve(x, noise(pool, shape, 2), 1e-4);
    await pool.close();
    return x.slice();
  };
  expect(maxDifference(await solved(3, 1e6), await solved(1, 20))).toBe(0);
});

test("it says when it does not converge, and leaves the guess alone", () => {
  const pool = new ThreadPool(1);
  const shape = { nlon: 32, rows: 17 };
  const grid = new Multigrid(pool, shape);
  const [x, b] = [tabulate(pool, shape, () => 0), noise(pool, shape, 3)];
  const patchy = { zonal: true, at: (_, lat) => [1 + 1e4 * Math.cos(16 * lat) ** 20 * Math.sin(3 * lat) ** 2, 0] };
  expect(grid.operator(1e-3, patchy).solve(x, b, 1e-9).cause).toMatch(/did not converge: after 40 cycles/);
  expect(x.every((value) => value === 0)).toBe(true);
  b[100] = Number.NaN;
  expect(grid.operator(1).solve(x, b, 1e-3).cause).toMatch(/no longer finite/);
});
