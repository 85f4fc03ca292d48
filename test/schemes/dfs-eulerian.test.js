import { expect, test } from "vitest";
import { latlon, makeGrid, rotate } from "../../src/index.ts";
import { dfsEulerian } from "../../src/schemes/dfs-eulerian/scheme.ts";
import { solve } from "../../src/simulation/solve.ts";
import { maxDifference } from "../support/valid.js";

const [A, OMEGA, G] = [6.37122e6, 7.292e-5, 9.80616];
const U0 = (2 * Math.PI * A) / (12 * 86400);
const ALPHA = Math.PI / 2 - 0.05;
const offset = (nlat) => latlon(2 * nlat, nlat, { latitudes: "offset" });
const run = (grid, options) =>
  solve(typeof grid === "number" ? offset(grid) : grid, { scheme: "dfs-eulerian", threads: 1, ...options });
const fieldOf = (result, wanted) => result.toMesh().fields.find(({ name }) => name === wanted).values;
const measure = (wanted, given) => dfsEulerian.analyses.find(({ name }) => name === wanted).measure(given);

// Table III of Cheong (2000), which cuts its numbers off after two digits.
test.each([
  [3, "symmetric", [0.22]],
  [3, "antisymmetric", [0.22]],
  [4, "symmetric", [0.45]],
  [4, "antisymmetric", [0.45]],
  [16, "symmetric", [0.93e-3, 0.021, 0.1, 0.27, 0.5, 0.73, 0.92]],
  [16, "antisymmetric", [0.1e-2, 0.023, 0.11, 0.28, 0.5, 0.74, 0.92]],
])("the eigenvalues of order %i, %s, are the paper's", async (m, modes, errors) => {
  const found = await measure("eigenvalues", { m, modes });
  expect(found.exact).toBe(16 - errors.length);
  const cut = (value) => Number(value.toExponential(9).replace(/(\.\d)\d+/, "$1"));
  expect(errors.map((_, k) => cut(found[`mode${found.exact + k + 1}`]))).toEqual(errors);
});

test.each([1, 2, 3, 4, 5, 6])("the filter of order %i has its closed form", async (order) => {
  const found = await measure("response", { order, gamma: 0.784e-8 * 3660 ** (2 - order), m: 56 });
  expect(found.response).toBeCloseTo(0.905, 3);
  expect(Math.max(found.error, found.misfit)).toBeLessThan(1e-13);
});

test("the filter is the same at a pole as at the equator, and the biharmonic error is the paper's", async () => {
  const { mean, point } = await measure("isotropy", { ring: 62 });
  expect(Math.max(Math.abs(mean), Math.abs(point))).toBeLessThan(1e-13);
  expect((await measure("elliptic", { epsilon: 1e4 })).biharmonic).toBeLessThan(1e-12);
});

test("the bell crosses the poles within the paper's error", async () => {
  const { errors } = await run(64, { case: "williamson1", alpha: ALPHA, days: 4, set: { truncation: 32 } });
  expect(errors.h.l2).toBeLessThan(0.015);
});

test("the rotated wave stays still, but only if it is projected", async () => {
  const options = { case: "rossby-haurwitz", alpha: ALPHA, dt: 540 };
  const still = await run(32, { ...options, set: { truncation: 16, projection: 10, asselin: 0 } });
  expect(still.errors.velocity.l2).toBeLessThan(1e-12);
  const free = await run(32, { ...options, set: { truncation: 16, projection: 0, asselin: 0 } });
  expect(free.errors.velocity.l2).toBeGreaterThan(100 * still.errors.velocity.l2);
});

test.each(["advective", "flux"])("in %s form, a wave travels at its speed to second order", async (form) => {
  const set = { form, mean: 0, asselin: 0, polar: 10 };
  const error = async (dt) => (await run(16, { case: "rossby-haurwitz", alpha: 1, days: 1, dt, set })).errors;
  const [coarse, fine] = [await error(900), await error(450)];
  expect(Math.log2(coarse.vorticity.l2 / fine.vorticity.l2)).toBeCloseTo(2, 1);
});

test("each kind of damping has its rate", async () => {
  const options = { case: "rossby-haurwitz", days: 0.5, dt: 120 };
  const height = async (more, set) => {
    const { sample } = await run(12, { ...options, ...more, set: { amplitude: 1e-6, mean: 0, m: 0, ...set } });
    return sample([0], [90]).vorticity[0];
  };
  const rate = async (more, set) => -Math.log((await height(more, set)) / (await height())) / 43200;
  expect((await rate({ viscosity: 1e6 })) / ((1e6 * 30) / A ** 2)).toBeCloseTo(1, 3);
  expect((await rate({ hyperviscosity: 1e18 })) / ((1e18 * 900) / A ** 4)).toBeCloseTo(1, 3);
  expect((await rate({}, { filter: 3, gamma: 1e-8 })) / ((1e-8 * 30 ** 3) / 240)).toBeCloseTo(1, 3);
  expect((await rate({}, { filter: 5, damping: "10d", truncation: 5 })) * 864000).toBeCloseTo(1, 3);
});

test.each([
  [16, 0],
  [17, 1],
])("case 2 is steady on %i rings at α = %i, and keeps its mass", async (nlat, alpha) => {
  const { errors, drift } = await run(rotate(offset(nlat), { lat: 20 * alpha }), { case: "williamson2", alpha });
  expect(errors.h.l2).toBeLessThan(1e-5);
  expect(Math.abs(drift.mass)).toBeLessThan(1e-13);
});

test("shallow water has second order in time", async () => {
  const options = { case: "unsteady-rotation", alpha: 0.3, days: 0.5, set: { asselin: 0, filter: 0 } };
  const [coarse, fine] = [await run(16, { ...options, dt: 900 }), await run(16, { ...options, dt: 450 })];
  expect(Math.log2(coarse.errors.h.l2 / fine.errors.h.l2)).toBeCloseTo(2, 0);
});

test("the default filter holds a strong wind past the pole, where the water is shallow", async () => {
  const drifts = [];
  for (const alpha of [0, 0.7]) drifts.push((await run(32, { case: "williamson6", alpha })).drift);
  expect(drifts[1].enstrophy / drifts[0].enstrophy).toBeCloseTo(1, 1);
  expect(Math.abs(drifts[1].mass)).toBeLessThan(1e-13);
});

test("a mountain acts as in the spectral model", async () => {
  const options = { case: "williamson5", days: 1, dt: 900 };
  const unfiltered = { ...options, set: { filter: 0, projection: 1 } };
  const wind = ({ sample }) => sample([250, 270, 290], [30, 45, 20]).v;
  const harmonic = await run(await makeGrid("T21"), { ...options, scheme: "spectral" });
  expect(maxDifference(wind(await run(32, unfiltered)), wind(harmonic))).toBeLessThan(0.2);
  expect(Math.max(...wind(harmonic).map(Math.abs))).toBeGreaterThan(5);
});

test("samples are exact at the poles, and agree with the vertices", async () => {
  const lat = [90, 33.3, -71, -90];
  const { h, u, v, vorticity } = (
    await run(rotate(offset(8), { lon: 5, lat: 35, roll: 10 }), { case: "williamson2", days: 0 })
  ).sample([0, 1, 2, 3], lat);
  for (const [k, degrees] of lat.entries()) {
    const [sin, cos] = [Math.sin((degrees * Math.PI) / 180), Math.cos((degrees * Math.PI) / 180)];
    expect(h[k]).toBeCloseTo((2.94e4 - (A * OMEGA * U0 + U0 ** 2 / 2) * sin * sin) / G, 9);
    expect(Math.hypot(u[k] - U0 * cos, v[k], A * vorticity[k] - 2 * U0 * sin)).toBeLessThan(1e-11);
  }
  const across = (await run(8, { case: "williamson2", alpha: Math.PI / 2, days: 0 })).sample([0, 0], [90, -90]);
  for (const k of [0, 1]) expect(Math.hypot(across.u[k], across.v[k])).toBeCloseTo(U0, 11);
  const result = await run(12, { case: "williamson5", alpha: 1, days: 1 });
  const ring = result.sample(
    [...Array(24).keys()].map((i) => 15 * i),
    Array(24).fill(82.5),
  );
  for (const name of ["h", "u", "v"])
    expect(maxDifference(ring[name], fieldOf(result, name).slice(0, 24))).toBeLessThan(1e-10);
});

test("wrong grids and settings are refused, and a long step stops the run", async () => {
  const refusal = (grid, set, name = "williamson2") => expect(run(grid, { case: name, days: 0, set })).rejects;
  await refusal(await makeGrid("T10")).toThrow(/orbmesh grid latlon --latitudes offset --nlat 16/);
  await refusal(8, { truncation: 8 }).toThrow(/at most truncation 7.*--nlat 14/);
  await refusal(8, { form: "advective" }).toThrow(/only form=flux/);
  await refusal(8, { gamma: 1e-8 }).toThrow(/filter=2/);
  await refusal(8, { filter: 2, gamma: 1e-8, damping: "1h" }).toThrow(/Give one/);
  await refusal(8, { filter: 0, damping: "1h" }).toThrow(/no strength/);
  await refusal(8, { filter: 7 }).toThrow(/from 0 to 6/);
  for (const name of ["williamson6", "williamson1", "rossby-haurwitz"])
    await expect(run(32, { case: name, alpha: 1, dt: 14400 })).rejects.toThrow(/blew up.*too long/);
});

test("orography whose series rises through the surface is refused before the first step", async () => {
  const mesh = offset(16);
  const values = mesh.vertices.filter((_, k) => k % 3 === 2).map((z) => (z > 0.3 ? 5900 : 0));
  const cliff = { ...mesh, fields: [{ name: "land", location: "vertex", values }] };
  await expect(run(cliff, { case: "lake-at-rest", orography: "land" })).rejects.toThrow(/as a series.*remap --smooth/);
});
