import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { makeGrid, readRun, resume, solve } from "../../src/index.ts";
import { samplerOf } from "../../src/simulation/solve.ts";
import { json, ROOT, refused, scratch } from "../support/cli.js";
import { maxDifference } from "../support/valid.js";

const path = scratch();
const [A, OMEGA, G] = [6.37122e6, 7.292e-5, 9.80616];
const U0 = (2 * Math.PI * A) / (12 * 86400);
const STEPPERS = ["semi-implicit", "rk4"];
const run = async (name, options, meshOptions) =>
  solve(await makeGrid(name, meshOptions), { scheme: "spectral", threads: 1, ...options });
const fieldOf = (result, wanted) => result.toMesh().fields.find(({ name }) => name === wanted).values;

test.each([
  ["T42", {}],
  ["O12", {}],
  ["T10", { focus: "30,40" }],
])("case 2 holds to rounding on %s", async (name, meshOptions) => {
  const { errors, drift } = await run(name, { case: "williamson2", alpha: 1 }, meshOptions);
  expect(errors.h.linf).toBeLessThan(1e-12);
  expect(errors.velocity.linf).toBeLessThan(1e-12);
  expect(Math.abs(drift.mass)).toBeLessThan(1e-14);
});

test.each([
  ["semi-implicit", 2],
  ["rk4", 4],
])("%s has order %i in time, with diffusion too", async (stepper, order) => {
  const options = { case: "unsteady-rotation", alpha: 0.3, days: 0.5, set: { stepper, asselin: 0 } };
  const [coarse, fine] = [await run("T10", { ...options, dt: 900 }), await run("T10", { ...options, dt: 450 })];
  expect(Math.log2(coarse.errors.h.l2 / fine.errors.h.l2)).toBeCloseTo(order, 0);
  const viscous = async (dt) => fieldOf(await run("T10", { ...options, viscosity: 1e8, dt }), "h");
  const [one, two, three] = [await viscous(900), await viscous(450), await viscous(225)];
  expect(Math.log2(maxDifference(one, two) / maxDifference(two, three))).toBeCloseTo(order, 0);
});

test.each(STEPPERS)("%s diffuses each harmonic at its exact rate, and not a wind that is given", async (stepper) => {
  const options = { case: "williamson1", set: { stepper, truncation: 1, asselin: 0 }, days: 1, dt: 300 };
  const [plain, diffused] = [
    await run("T21", options),
    await run("T21", { ...options, viscosity: 1e8, hyperviscosity: 3e21 }),
  ];
  const tilt = (result) => result.sample([300, 120], [0, 0]).h.reduce((near, far) => near - far);
  const rate = (1e8 * 2) / A ** 2 + (3e21 * 4) / A ** 4;
  expect(tilt(diffused) / tilt(plain)).toBeCloseTo(Math.exp(-rate * 86400), 9);
  expect(fieldOf(diffused, "u")).toEqual(fieldOf(plain, "u"));
});

test("viscosity slows a solid rotation at the rate of the scalar Laplacian", async () => {
  const { sample } = await run("T10", { case: "williamson2", viscosity: 1e7, until: 10 });
  expect((1 - sample([0], [0]).u[0] / U0) / ((2 * 1e7 * 10) / A ** 2)).toBeCloseTo(1, 2);
});

test.each(STEPPERS)("%s keeps a viscous lake at rest over a mountain", async (stepper) => {
  const result = await run("T21", { case: "lake-at-rest", viscosity: 1e6, days: 1, set: { stepper } });
  expect(result.errors.h.linf).toBeLessThan(1e-13);
  expect(result.errors.velocity.linf).toBeLessThan(1e-10);
});

test("the bell crosses the poles, and a forcing carries the low of case 4", async () => {
  expect((await run("T42", { case: "williamson1", alpha: Math.PI / 2, days: 4 })).errors.h.l2).toBeLessThan(0.02);
  expect((await run("T42", { case: "williamson4", alpha: 0.7, days: 0.5 })).errors.velocity.l2).toBeLessThan(0.01);
});

test("RK4 conserves energy over the mountain, and the default step of each stepper is stable", async () => {
  const { drift } = await run("T21", { case: "williamson5", set: { stepper: "rk4" } });
  expect(Math.abs(drift.energy)).toBeLessThan(2e-6);
  for (const stepper of STEPPERS) {
    expect(Math.abs((await run("T21", { case: "williamson6", set: { stepper } })).drift.energy)).toBeLessThan(1e-3);
  }
});

test("samples are exact between the points and at the poles", async () => {
  const lat = [90, 33.3, -71, -90];
  const { h, u, v, vorticity } = (await run("T5", { case: "williamson2", days: 0 }, { focus: "5,5" })).sample(
    [0, 1, 2, 3],
    lat,
  );
  for (const [k, degrees] of lat.entries()) {
    const [sin, cos] = [Math.sin((degrees * Math.PI) / 180), Math.cos((degrees * Math.PI) / 180)];
    expect(h[k]).toBeCloseTo((2.94e4 - (A * OMEGA * U0 + U0 ** 2 / 2) * sin * sin) / G, 9);
    expect(Math.hypot(u[k] - U0 * cos, v[k], A * vorticity[k] - 2 * U0 * sin)).toBeLessThan(1e-11);
  }
});

test("a grid that is cut into belts holds case 2, with the same bits on any threads", async () => {
  const runs = [];
  for (const threads of [1, 2, 3]) runs.push(await run("T63", { case: "williamson2", alpha: 1, until: 7200, threads }));
  expect(runs[0].errors.h.linf).toBeLessThan(1e-12);
  for (const other of runs.slice(1)) expect(maxDifference(fieldOf(other, "u"), fieldOf(runs[0], "u"))).toBe(0);
});

test.each(STEPPERS)("%s gives the same bits on any threads, and after a stop", async (stepper) => {
  const options = { case: "williamson5", until: 18000, dt: 900, hyperviscosity: 1e17, set: { stepper } };
  const whole = (await run("O12", options)).toMesh().fields;
  expect((await run("O12", { ...options, threads: 3 })).toMesh().fields).toEqual(whole);
  for (const until of [0, 6300]) {
    await run("O12", { ...options, until, output: path("stopped.nc") });
    const resumed = await resume(path("stopped.nc"), { until: 18000, threads: 1 });
    for (const { name, values } of whole) expect(fieldOf(resumed, name)).toEqual(values);
  }
});

// Made by: orbmesh solve T5 --case williamson5 --hyperviscosity 1e18 --dt 1800 --until 2h -o run-spectral-v1.nc
test("a run of format 1 opens, samples and resumes", async () => {
  copyFileSync(join(ROOT, "test/fixtures/run-spectral-v1.nc"), path("v1.nc"));
  expect([...(await readRun(path("v1.nc"))).times]).toEqual([0, 7200]);
  const wind = ({ sample }) => sample([260], [20]).v[0];
  const fresh = (until) => run("T5", { case: "williamson5", hyperviscosity: 1e18, dt: 1800, until });
  expect(wind(await samplerOf(path("v1.nc")))).toBeCloseTo(wind(await fresh(7200)), 10);
  expect(wind(await resume(path("v1.nc"), { until: 14400 }))).toBeCloseTo(wind(await fresh(14400)), 10);
});

test("a wrong grid is answered with the command for a right one, and a long step with the place", async () => {
  const options = { case: "williamson2", days: 0 };
  await expect(run("C8", options)).rejects.toThrow(/no rings.*orbmesh grid latlon --latitudes gaussian --nlat 14/);
  await expect(run("latlon", options)).rejects.toThrow(/other latitudes/);
  await expect(run("T10", options, { stretch: 2 })).rejects.toThrow(/is stretched/);
  await expect(run("T10", { ...options, set: { truncation: 16 } })).rejects.toThrow(/at most truncation 15.*grid T16/);
  await expect(run("T21", { case: "williamson6", dt: 14400 })).rejects.toThrow(/depth is .* at lon .*too long/);
});

test("ground that rises through the surface is refused before the first step", async () => {
  const mesh = await makeGrid("T10");
  const values = mesh.vertices.filter((_, k) => k % 3 === 2).map((z) => 7000 * z * z);
  const hilly = { ...mesh, fields: [{ name: "land", location: "vertex", values }] };
  await expect(solve(hilly, { case: "lake-at-rest", orography: "land" })).rejects.toThrow(
    /initial depth is -.* lat 81/,
  );
});

test("it is the default on rings without nodes, and other schemes refuse hyperviscosity", () => {
  expect(json("solve", "T5", "--case", "williamson2", "--hyperviscosity", "1e16").scheme).toBe("spectral");
  expect(refused("solve", "ne2np3", "--case", "williamson2", "--hyperviscosity", 1)).toMatch(/--scheme spectral/);
  expect(refused("solve", "T5", "--case", "williamson2", "--hyperviscosity", -1)).toMatch(/must be 0 or more/);
});
