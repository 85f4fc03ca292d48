import fc from "fast-check";
import { expect, test } from "vitest";
import { ThreadPool } from "../../src/runtime/thread-pool.ts";
import { scaledLog } from "../../src/schemes/dfs-projected/logarithm.ts";
import { HarmonicProjection } from "../../src/schemes/dfs-projected/projection.ts";
import { DoubleFourier } from "../../src/spaces/double-fourier/transform.ts";
import { evenGrid, runner } from "../support/schemes.js";
import { maxDifference } from "../support/valid.js";

const run = runner("dfs-projected");
const error = async (mesh, options) => (await run(mesh, { dt: 900, ...options })).errors.h.l2;
const JET = { case: "williamson3", alpha: Math.PI / 3 };

test("the projection is by least squares on the sphere", () => {
  const pool = new ThreadPool(1);
  const dfs = new DoubleFourier(pool, { kind: "offset", nlon: 8, nlat: 8 }, { orders: 3, degrees: 5, fields: 1 });
  const [field, expected] = [dfs.allocate(), dfs.allocate()];
  // At truncation 2, cos 3θ = 4μ³ - 3μ leaves -3μ/5, and the constant of order 2 leaves 5 sin²θ / 4.
  field[2 * 3] = 1;
  field[2 * dfs.orderStep] = 1;
  expected[2] = -0.6;
  expected.set([5 / 8, 0, 0, 0, -5 / 8], 2 * dfs.orderStep);
  new HarmonicProjection(pool, dfs, 1).projector([field])();
  expect(maxDifference(field, expected)).toBeLessThan(1e-14);
});

test("at T10 and T21 the errors are within twice those of the paper's table 1", async () => {
  const solid = { case: "williamson2", alpha: Math.PI / 2 };
  expect(await error(evenGrid(16, "interior"), solid)).toBeLessThan(2 * 1.326e-3);
  expect(await error(evenGrid(32, "poles"), solid)).toBeLessThan(2 * 1.67e-4);
  expect(await error(evenGrid(32), JET)).toBeLessThan(2 * 2.298e-3);
});

test("quartic interpolation cuts the error several times, and the logarithm hardly changes it", async () => {
  const after = (set) => error(evenGrid(32), { ...JET, days: 1, set });
  const cubic = await after({});
  expect(cubic / (await after({ interpolation: "quartic" }))).toBeGreaterThan(3);
  expect((await after({ continuity: "log", truncation: 30 })) / cubic).toBeCloseTo(1, 0);
});

test.each(["quadratic", "log"])("the %s form is of second order in time", async (continuity) => {
  const options = { case: "unsteady-rotation", days: 0.25, set: { continuity, asselin: 0, interpolation: "quartic" } };
  const [coarse, fine] = [await error(evenGrid(24), { ...options, dt: 1800 }), await error(evenGrid(24), options)];
  expect(Math.log2(coarse / fine)).toBeCloseTo(2, 0);
});

test("the kernel's logarithm is the engine's, and NaN where there is no fluid", () => {
  const pool = new ThreadPool(1);
  const [take, values] = [scaledLog(pool), pool.arena.doubles(2)];
  const logsOf = (depths, reference) => {
    values.set(depths);
    take(values, reference, values);
    return values;
  };
  const depth = fc.double({ min: 1e-6, max: 1e6, noNaN: true });
  fc.assert(
    fc.property(depth, depth, (h, reference) => {
      const depths = [h, reference * (0.5 + (h % 1))];
      for (const [k, found] of logsOf(depths, reference).entries()) {
        const expected = reference * Math.log(depths[k] / reference);
        expect(Math.abs(found - expected)).toBeLessThanOrEqual(1e-15 * Math.abs(expected));
      }
    }),
    { seed: 3, numRuns: 500 },
  );
  expect([...logsOf([0, -1], 1)]).toEqual([Number.NaN, Number.NaN]);
});

test("an iteration for the logarithm that fails stops the run", async () => {
  const options = { case: "williamson5", dt: 43200, set: { continuity: "log" } };
  await expect(run(evenGrid(12), options)).rejects.toThrow(/did not converge.*continuity=quadratic/);
});
