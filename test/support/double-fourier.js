import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { latlon, makeGrid, resume, solve } from "../../src/index.ts";
import { samplerOf } from "../../src/simulation/solve.ts";
import { ROOT, scratch } from "./cli.js";

const A = 6.37122e6;
export const KINDS = ["offset", "poles", "interior"];
const [OMEGA, G] = [7.292e-5, 9.80616];
const U0 = (2 * Math.PI * A) / (12 * 86400);

/** Square cells, with `steps` of latitude from pole to pole. */
export const evenGrid = (steps, latitudes = "offset") =>
  latlon(2 * steps, steps + { poles: 1, offset: 0, interior: -1 }[latitudes], { latitudes });

export const runner = (scheme) => (mesh, options) => solve(mesh, { scheme, threads: 1, ...options });

/** What holds for both semi-Lagrangian double Fourier schemes. Each of `variants` is a value of `set`. */
export function testSharedPromises(scheme, variants) {
  const path = scratch();
  const run = runner(scheme);

  test.each(KINDS)("samples on rotated %s rings are exact between the points and at the poles", async (latitudes) => {
    const mesh = await makeGrid("latlon", { latitudes, nlat: 9, focus: "20,33.3" });
    const lat = [90, 33.3, -71, -90];
    const { h, u, v, vorticity } = (await run(mesh, { case: "williamson2", days: 0 })).sample([0, 20, 2, 3], lat);
    for (const [k, degrees] of lat.entries()) {
      const [sin, cos] = [Math.sin((degrees * Math.PI) / 180), Math.cos((degrees * Math.PI) / 180)];
      expect(h[k]).toBeCloseTo((2.94e4 - (A * OMEGA * U0 + U0 ** 2 / 2) * sin * sin) / G, 9);
      expect(Math.hypot(u[k] - U0 * cos, v[k], A * vorticity[k] - 2 * U0 * sin)).toBeLessThan(1e-10);
    }
    expect((await run(mesh, { case: "williamson2", days: 0.25 })).errors.h.l2).toBeLessThan(2e-3);
  });

  test.each(variants)("a viscous lake stays at rest over a mountain, with %j", async (set) => {
    const { errors } = await run(evenGrid(16), { case: "lake-at-rest", viscosity: 1e6, days: 0.5, set });
    expect(errors.h.linf).toBeLessThan(1e-12);
    expect(errors.velocity.linf).toBeLessThan(1e-9);
  });

  test.each([
    [1e7, 0],
    [1e7, 3e20],
  ])(
    "viscosity %d and hyperviscosity %d slow a solid rotation at the scalar rate",
    async (viscosity, hyperviscosity) => {
      const { sample } = await run(evenGrid(15), { case: "williamson2", viscosity, hyperviscosity, until: 10 });
      const rate = (2 * viscosity) / A ** 2 + (4 * hyperviscosity) / A ** 4;
      expect((1 - sample([0], [0]).u[0] / U0) / (10 * rate)).toBeCloseTo(1, 2);
    },
  );

  test("the bell crosses the pole, and a forcing carries the low of case 4", async () => {
    const bell = await run(evenGrid(64, "poles"), { case: "williamson1", alpha: Math.PI / 2, days: 4, dt: 14400 });
    expect(bell.errors.h.l2).toBeLessThan(0.1);
    const low = await run(evenGrid(48), { case: "williamson4", alpha: 0.7, days: 0.25, dt: 2700 });
    expect(low.errors.velocity.l2).toBeLessThan(0.02);
  });

  test.each([
    ["williamson5", variants.at(-1)],
    ["williamson4", {}],
    ["williamson1", {}],
  ])("%s gives the same bits on any threads, and after a stop, with %j", async (name, set) => {
    const mesh = evenGrid(12, "poles");
    const options = { case: name, until: 9000, dt: 1800, hyperviscosity: 1e17, set };
    const whole = (await run(mesh, options)).toMesh().fields;
    if (name === "williamson5") expect((await run(mesh, { ...options, threads: 2 })).toMesh().fields).toEqual(whole);
    await run(mesh, { ...options, until: 3600, output: path("stopped.nc") });
    const { fields } = (await resume(path("stopped.nc"), { until: 9000, threads: 1 })).toMesh();
    for (const field of whole) expect(fields.find(({ name }) => name === field.name).values).toEqual(field.values);
  });

  // Made on latlon --latitudes offset --nlat 8 by: solve --case williamson5 --dt 1800 --until 2h
  test("a run of format 1 samples and resumes", async () => {
    copyFileSync(join(ROOT, `test/fixtures/run-${scheme}-v1.nc`), path("v1.nc"));
    const wind = ({ sample }) => sample([260], [20]).v[0];
    const fresh = (until) => run(evenGrid(8), { case: "williamson5", dt: 1800, until });
    expect(wind(await samplerOf(path("v1.nc")))).toBeCloseTo(wind(await fresh(7200)), 9);
    expect(wind(await resume(path("v1.nc"), { until: 14400 }))).toBeCloseTo(wind(await fresh(14400)), 9);
  });

  test("a wrong grid, too high a truncation and ground that a series lifts too far are refused", async () => {
    const options = { case: "lake-at-rest", days: 0 };
    await expect(run(await makeGrid("T10"), options)).rejects.toThrow(/orbmesh grid latlon --latitudes offset/);
    const mesh = evenGrid(12);
    await expect(run(mesh, { ...options, set: { truncation: 12 } })).rejects.toThrow(/at most truncation 1.*--nlat 1/);
    const values = mesh.vertices.filter((_, k) => k % 3 === 2).map((z) => (z > 0 ? 5900 : 0));
    const cliff = { ...mesh, fields: [{ name: "land", location: "vertex", values }] };
    await expect(run(cliff, { ...options, orography: "land", set: { truncation: 6 } })).rejects.toThrow(/overshoots/);
  });
}
