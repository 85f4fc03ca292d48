import { expect, test } from "vitest";
import { latlon } from "../../src/index.ts";
import { solve } from "../../src/simulation/solve.ts";
import { onSquares } from "../support/schemes.js";
import { maxDifference } from "../support/valid.js";

const run = onSquares("sl-conservative", "offset");

// These errors are those of the split, and hardly depend on the grid.
test.each([
  [0, 2.82e-2],
  [0.5, 0.187],
  [1, 0.221],
])("with theta1 = %d, case 2 has the error %d of Carfora's Table III, and keeps its mass", async (theta1, l2) => {
  const { errors, drift } = await run(30, { case: "williamson2", alpha: 0.05, dt: 3600, set: { theta1 } });
  expect(Math.abs(errors.h.l2 / l2 - 1)).toBeLessThan(0.1);
  expect(Math.abs(drift.mass)).toBeLessThan(1e-14);
});

// The polar cells are 3.8 km wide, and the wind crosses 556 km in a step.
test.each([
  [{ theta1: 0.5 }, 0.25],
  [{}, 0.02],
])("with %j it is stable over the poles at a Courant number of 146", async (set, l2) => {
  const options = { scheme: "sl-conservative", case: "williamson2", alpha: 1.52, dt: 14400, threads: 1, set };
  const { errors, drift } = await solve(latlon(276, 60, { latitudes: "offset" }), options);
  expect(errors.h.l2).toBeLessThan(l2);
  expect(errors.h.linf).toBeLessThan(2 * l2);
  expect(Math.abs(drift.mass)).toBeLessThan(1e-14);
});

test("unsplit, the unsteady rotation converges at first order, and is far closer with a centred step", async () => {
  const errorOn = async (steps, set) =>
    (await run(steps, { case: "unsteady-rotation", alpha: 0.7, days: 0.5, dt: 28800 / steps, set })).errors.h.l2;
  const fine = await errorOn(32);
  expect(Math.log2((await errorOn(16)) / fine)).toBeCloseTo(1, 1);
  expect(await errorOn(32, { theta: 0.5, trajectories: "rk2" })).toBeLessThan(fine / 8);
  expect((await errorOn(32, { interpolation: "linear" })) / fine).toBeGreaterThan(1.02);
});

test.each([{}, { theta1: 0 }])("with %j, the solver's settings change neither the flow nor its mass", async (set) => {
  const depthWith = async (solver) => {
    const result = await run(16, { case: "williamson5", alpha: 1, days: 1, set: { ...set, ...solver } });
    expect(Math.abs(result.drift.mass)).toBeLessThan(1e-14);
    return result.toMesh().fields.find(({ name }) => name === "h").values;
  };
  const exact = await depthWith({ preconditioner: "diagonal", tolerance: 1e-12 });
  expect(maxDifference(await depthWith({ iterations: 5 }), exact)).toBeLessThan(0.01);
  expect(maxDifference(await depthWith({ tolerance: 0.01 }), exact)).toBeLessThan(1);
});

test.each([
  [{ set: { iterations: 1, tolerance: 1e-10 } }, /BiCGSTAB did not converge.*after 1 iteration.*--set iterations/],
  [{ set: { iterations: 3, preconditioner: "diagonal", theta1: 1 } }, /: CG did not converge/],
  [{ dt: 864000, days: 10 }, /half round the planet/],
  [{ set: { theta: 0.4 } }, /theta must be from 0.5 to 1/],
  [{ set: { tolerance: 1e-20 } }, /tolerance must be from 1e-14/],
])("%j stops the run, and says why", async (options, message) => {
  await expect(run(12, { case: "williamson2", alpha: 1, ...options })).rejects.toThrow(message);
});
