import { expect, test } from "vitest";
import { makeGrid } from "../../src/index.ts";
import { solve } from "../../src/simulation/solve.ts";
import { json, refused } from "../support/cli.js";
import { maxDifference } from "../support/valid.js";

const A = 6.37122e6;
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

test("the bell crosses the poles", async () => {
  expect((await run("T42", { case: "williamson1", alpha: Math.PI / 2, days: 4 })).errors.h.l2).toBeLessThan(0.02);
});

test("RK4 conserves energy over the mountain, and the default step of each stepper is stable", async () => {
  const { drift } = await run("T21", { case: "williamson5", set: { stepper: "rk4" } });
  expect(Math.abs(drift.energy)).toBeLessThan(2e-6);
  for (const stepper of STEPPERS) {
    expect(Math.abs((await run("T21", { case: "williamson6", set: { stepper } })).drift.energy)).toBeLessThan(1e-3);
  }
});

test("a grid that is cut into belts holds case 2, with the same bits on any threads", async () => {
  const runs = [];
  for (const threads of [1, 2, 3]) runs.push(await run("T63", { case: "williamson2", alpha: 1, until: 7200, threads }));
  expect(runs[0].errors.h.linf).toBeLessThan(1e-12);
  for (const other of runs.slice(1)) expect(maxDifference(fieldOf(other, "u"), fieldOf(runs[0], "u"))).toBe(0);
});

test("a wrong grid is answered with the command for a right one, and a long step with the place", async () => {
  const options = { case: "williamson2", days: 0 };
  await expect(run("C8", options)).rejects.toThrow(/no rings.*orbmesh grid latlon --latitudes gaussian --nlat 14/);
  await expect(run("latlon", options)).rejects.toThrow(/other latitudes/);
  await expect(run("T10", options, { stretch: 2 })).rejects.toThrow(/is stretched/);
  await expect(run("T10", { ...options, set: { truncation: 16 } })).rejects.toThrow(/at most truncation 15.*grid T16/);
  await expect(run("T21", { case: "williamson6", dt: 14400 })).rejects.toThrow(/h reached .* at lon .*too long/);
});

test("orography that rises through the surface is refused before the first step", async () => {
  const mesh = await makeGrid("T10");
  const values = mesh.vertices.filter((_, k) => k % 3 === 2).map((z) => 7000 * z * z);
  const hilly = { ...mesh, fields: [{ name: "land", location: "vertex", values }] };
  await expect(solve(hilly, { case: "lake-at-rest", orography: "land" })).rejects.toThrow(
    /initial depth is -.* lat 81/,
  );
});

test("it is the default on rings without nodes, and other schemes refuse hyperviscosity", () => {
  expect(json("solve", "T5", "--case", "williamson2", "--hyperviscosity", "1e16").scheme).toBe("spectral");
  expect(refused("solve", "ne2np3", "--case", "williamson2", "--hyperviscosity", 1)).toMatch(/--scheme se\b/);
  expect(refused("solve", "T5", "--case", "williamson2", "--hyperviscosity", -1)).toMatch(/must be 0 or more/);
});
