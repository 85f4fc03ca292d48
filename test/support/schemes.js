import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cases } from "../../src/cases/cases.ts";
import { icosahedral, resume, solve } from "../../src/index.ts";
import { schemes } from "../../src/schemes/schemes.ts";
import { samplerOf } from "../../src/simulation/solve.ts";
import { onLadders } from "../../src/studies/compare/entrants.ts";
import { ROOT, scratch } from "./cli.js";

/** The scheme's usual grid, as fine as one with `size` steps from pole to pole. */
export async function gridOf(name, size) {
  const scheme = schemes.find((one) => one.name === name);
  const [{ grid }] = await onLadders([{ scheme }], cases[0].pose({}), [size]);
  return grid.mesh;
}

export const smallGridOf = (name) => gridOf(name, 8);

/** Runs `scheme` on its usual grid of some size. */
export const onUsualGrid = (scheme) => async (size, options) =>
  solve(await gridOf(scheme, size), { scheme, threads: 1, ...options });

/** The order of convergence of `errorOn` from `size` to twice that. */
export const orderOf = async (size, errorOn) => Math.log2((await errorOn(size)) / (await errorOn(2 * size)));

/**
 * What every scheme promises. Each of `runs` is a case and more options. The first made the stored run, on the scheme's
 * grid of size 8, with --dt 600 --until 1h.
 */
export function testPromises(scheme, runs, remedy) {
  const path = scratch();
  const run = onUsualGrid(scheme);

  test.each(runs)("%s gives the same bits on any threads, and after a stop, with %j", async (name, more) => {
    const options = { case: name, alpha: 1, until: 1800, dt: 300, ...more };
    const values = (result) => ["h", "u", "v"].map((key) => result.toMesh().fields.find((f) => f.name === key).values);
    const whole = values(await run(16, options));
    for (const until of [0, 600]) {
      await run(16, { ...options, until, output: path("stopped.nc") });
      expect(values(await resume(path("stopped.nc"), { until: 1800, threads: 3 }))).toEqual(whole);
    }
  });

  test("a stored run of format 1 samples and resumes", async () => {
    copyFileSync(join(ROOT, `test/fixtures/run-${scheme}-v1.nc`), path("v1.nc"));
    for (const until of [3600, 7200]) {
      const stored = await (until === 3600 ? samplerOf(path("v1.nc")) : resume(path("v1.nc"), { until, threads: 1 }));
      const fresh = await run(8, { case: runs[0][0], ...runs[0][1], dt: 600, until });
      expect(stored.sample([260], [40]).v[0]).toBeCloseTo(fresh.sample([260], [40]).v[0], 6);
    }
  });

  test("a wrong grid is answered with the command for a right one", async () => {
    await expect(solve(icosahedral(2), { scheme, case: runs[0][0] })).rejects.toThrow(remedy);
  });
}

const [A, OMEGA, G] = [6.37122e6, 7.292e-5, 9.80616];
const U0 = (2 * Math.PI * A) / (12 * 86400);

/** What holds for shallow water on the whole sphere. `slack` scales the errors that the scheme's order leaves. */
export function testShallowWater(scheme, slack = 1) {
  const run = onUsualGrid(scheme);

  test("samples follow case 2 between the points and at a pole", async () => {
    const places = [90, 33.3, 1, -71];
    const { h, u, v } = (await run(32, { case: "williamson2", days: 0 })).sample([0, 20, 22, 3], places);
    for (const [k, sin] of places.map((degrees) => Math.sin((degrees * Math.PI) / 180)).entries()) {
      expect(Math.abs(h[k] - (2.94e4 - U0 * (A * OMEGA + U0 / 2) * sin ** 2) / G)).toBeLessThan(0.1 * slack);
      expect(Math.hypot(u[k] - U0 * Math.sqrt(1 - sin ** 2), v[k])).toBeLessThan(0.01 * slack);
    }
  });

  test("a viscous lake stays at rest over a mountain", async () => {
    const { errors } = await run(16, { case: "lake-at-rest", viscosity: 1e6, days: 1 });
    expect(errors.h.linf).toBeLessThan(1e-11);
    expect(errors.velocity.linf).toBeLessThan(1e-8);
  });

  test("viscosity slows a solid rotation at the scalar rate", async () => {
    const windAfter = async (more) =>
      (await run(32, { case: "williamson2", until: 10, ...more })).sample([90], [0]).u[0];
    const loss = 1 - (await windAfter({ viscosity: 1e7 })) / (await windAfter({}));
    expect(loss / ((10 * 2e7) / A ** 2)).toBeCloseTo(1, 1);
  });

  test("a forcing carries the low of case 4", async () => {
    const { errors } = await run(64, { case: "williamson4", alpha: 0.7, days: 0.125 });
    expect(errors.velocity.l2).toBeLessThan(0.05);
  });
}
