import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { makeGrid, resume } from "../../src/index.ts";
import { samplerOf } from "../../src/simulation/solve.ts";
import { ROOT, scratch } from "./cli.js";
import { evenGrid, runner } from "./double-fourier.js";

const [A, OMEGA, G] = [6.37122e6, 7.292e-5, 9.80616];
const U0 = (2 * Math.PI * A) / (12 * 86400);

/** Runs `scheme` on square cells, with `steps` of them from pole to pole. */
export const onSquares = (scheme, latitudes) => (steps, options) => runner(scheme)(evenGrid(steps, latitudes), options);

/** What holds for the one-layer schemes of the C grid. Each of `runs` is a case and a value of `set`. */
export function testStaggeredScheme(scheme, latitudes, runs) {
  const path = scratch();
  const run = onSquares(scheme, latitudes);

  test("samples on a rotated grid follow case 2 between the points and over the grid's pole", async () => {
    const mesh = await makeGrid("latlon", { latitudes, nlat: 32, nlon: 64, focus: "20,33.3" });
    const places = [90, 33.3, 35, -71];
    const { sample } = await runner(scheme)(mesh, { case: "williamson2", days: 0 });
    const { h, u, v, vorticity } = sample([0, 20, 22, 3], places);
    for (const [k, sin] of places.map((degrees) => Math.sin((degrees * Math.PI) / 180)).entries()) {
      expect(h[k]).toBeCloseTo((2.94e4 - U0 * (A * OMEGA + U0 / 2) * sin ** 2) / G, 0);
      expect(Math.hypot(u[k] - U0 * Math.sqrt(1 - sin ** 2), v[k])).toBeLessThan(0.01);
      expect((A * vorticity[k]) / (2 * U0)).toBeCloseTo(sin, 2);
    }
  });

  test("diffusion leaves a lake at rest over a mountain, and slows a solid rotation at the scalar rate", async () => {
    const { errors } = await run(16, { case: "lake-at-rest", viscosity: 1e6, days: 1 });
    expect(Math.max(errors.h.linf, errors.velocity.linf / 1e3)).toBeLessThan(1e-12);
    const windAfter = async (options) =>
      (await run(24, { case: "williamson2", alpha: 1, until: 10, ...options })).sample([90], [0]).u[0];
    const loss = 1 - (await windAfter({ viscosity: 1e7, hyperviscosity: 3e20 })) / (await windAfter({}));
    expect(loss / (10 * (2e7 / A ** 2 + 12e20 / A ** 4))).toBeCloseTo(1, 1);
  });

  test("a forcing carries the low of case 4", async () => {
    const { errors } = await run(40, { case: "williamson4", alpha: 0.7, days: 0.25, dt: 1800 });
    expect(errors.velocity.l2).toBeLessThan(0.06);
  });

  test.each(runs)("%s gives the same bits on any threads, and after a stop, with %j", async (name, set) => {
    const options = { case: name, alpha: 1, until: 9000, dt: 1800, hyperviscosity: 1e17, set };
    const values = (result) => ["h", "u", "v"].map((key) => result.toMesh().fields.find((f) => f.name === key).values);
    await run(13, { ...options, until: 3600, output: path("stopped.nc") });
    const resumed = await resume(path("stopped.nc"), { until: 9000, threads: 3 });
    expect(values(resumed)).toEqual(values(await run(13, options)));
  });

  // Made on the grid of `run(8)` by: solve --case williamson5 --dt 1800 --until 2h
  test("a stored run of format 1 samples and resumes", async () => {
    copyFileSync(join(ROOT, `test/fixtures/run-${scheme}-v1.nc`), path("v1.nc"));
    for (const until of [7200, 14400]) {
      const stored = await (until === 7200 ? samplerOf(path("v1.nc")) : resume(path("v1.nc"), { until, threads: 1 }));
      const fresh = await run(8, { case: "williamson5", dt: 1800, until });
      expect(stored.sample([260], [20]).v[0]).toBeCloseTo(fresh.sample([260], [20]).v[0], 8);
    }
  });

  test("a wrong grid is answered with the command for a right one", async () => {
    for (const mesh of [await makeGrid("T10"), await makeGrid("latlon", { latitudes, nlat: 8, nlon: 15 })]) {
      const start = runner(scheme)(mesh, { case: "williamson2" });
      await expect(start).rejects.toThrow(`orbmesh grid latlon --latitudes ${latitudes}`);
    }
  });
}
