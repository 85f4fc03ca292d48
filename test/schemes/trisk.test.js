import { expect, test } from "vitest";
import { williamson2 } from "../../src/cases/williamson2.ts";
import { makeGrid, readMesh, readRun, solve } from "../../src/index.ts";
import { edgesOf } from "../../src/mesh/topology.ts";
import { defaultScheme } from "../../src/schemes/schemes.ts";
import { trisk } from "../../src/schemes/trisk/scheme.ts";
import { scratch } from "../support/cli.js";
import { runner } from "../support/schemes.js";
import { advance } from "./suite/checks.js";

const path = scratch();
const run = runner("trisk");
const cellsOf = (n, more) => makeGrid("icosahedral", { n, dual: true, ...more });
const mesh = await cellsOf(8);
const RADIUS = 6.37122e6;

test("it is the default on Voronoi cells alone", async () => {
  const others = [await cellsOf(2, { order: 2 }), await makeGrid("icosahedral"), await makeGrid("T21")];
  expect([mesh, ...others].map(defaultScheme)).toEqual(["trisk", "dg", "dg", "spectral"]);
});

test("mass is kept, and the drift of energy is that of the time steps", async () => {
  const drifts = [];
  for (const dt of [1800, 900])
    drifts.push((await run(mesh, { case: "williamson6", days: 2, dt, set: { apvm: 0 } })).drift);
  for (const { mass } of drifts) expect(Math.abs(mass)).toBeLessThan(1e-14);
  expect(drifts[0].energy / drifts[1].energy).toBeGreaterThan(12);
});

test("APVM takes away potential enstrophy at the rate τ h (u·∇q)², and no energy", async () => {
  // A solid rotation about x, of even depth, advects 2Ω z across the poles: the loss is τ (2Ωω)² times the mean of y².
  const [omega, angularSpeed, dt, apvm] = [7.292e-5, 5e-6, 10, 0.7];
  const initial = ([, y, z]) => ({ h: 1000, velocity: [0, -angularSpeed * RADIUS * z, angularSpeed * RADIUS * y] });
  const problem = { ...williamson2.pose({}), initial };
  const after = async (apvm) =>
    (await advance({ scheme: trisk, mesh, set: { apvm } }, problem, { steps: 1, dt })).invariants();
  const [none, some] = [await after(0), await after(apvm)];
  const loss = (apvm * dt * dt * (2 * omega * angularSpeed) ** 2 * 4 * Math.PI) / (3 * 1000);
  expect((none.enstrophy - some.enstrophy) / loss).toBeCloseTo(1, 1);
  expect(some.energy / none.energy).toBeCloseTo(1, 14);
});

test("hyperviscosity slows a solid rotation at its own rate, once the grid's scale is smooth", async () => {
  const hyperviscosity = 1e19;
  const options = { case: "williamson2", hyperviscosity, dt: 5 };
  const squares = async (until) => {
    const { values } = (await run(mesh, { ...options, until })).toMesh().fields.find(({ name }) => name === "u");
    return values.reduce((sum, u) => sum + u * u, 0);
  };
  const rate = Math.log((await squares(400)) / (await squares(600))) / (2 * 200);
  expect(Math.abs(rate / ((4 * hyperviscosity) / RADIUS ** 4) - 1)).toBeLessThan(0.15);
});

test.each([{}, { viscosity: 1e8 }, { hyperviscosity: 1e19 }])("the default step is stable with %j", async (terms) => {
  const graded = await makeGrid("graded", { spacing: "1500km", refine: "10,20,1000km,600km", dual: true });
  const { dt } = await run(graded, { case: "williamson5", days: 0, ...terms });
  const { drift } = await run(graded, { case: "williamson5", dt, until: 150 * dt, ...terms });
  expect(drift.energy).toBeLessThan(1e-4);
});

test("the run file holds the normal velocity, and a run from that file replaces it", async () => {
  await run(mesh, { case: "williamson2", days: 0, output: path("run.nc") });
  const field = (await readRun(path("run.nc"))).field("normal_velocity", 0);
  expect(field).toMatchObject({ location: "edge", oriented: true, units: "m s-1" });
  const { vertices: ends } = edgesOf(mesh);
  // The flow across an edge is the rise of the stream function along it.
  const speed = (2 * Math.PI * RADIUS) / (12 * 86400);
  field.values.forEach((u, edge) => {
    const [from, to] = [0, 1].map((end) => mesh.vertices.subarray(3 * ends[2 * edge + end]).slice(0, 3));
    const length = 2 * Math.asin(Math.hypot(...from.map((x, k) => x - to[k])) / 2);
    expect(u).toBeCloseTo((speed * (to[2] - from[2])) / length, 5);
  });
  const again = await solve(await readMesh(path("run.nc")), { case: "lake-at-rest", days: 0, threads: 1 });
  expect(again.toMesh().fields.filter(({ location }) => location === "edge")).toHaveLength(1);
});

test("the deformational flow has errors only at whole periods, in the run file too", async () => {
  const options = { case: "deformational", set: { divergent: true }, every: 6 * 86400, output: path("hills.nc") };
  expect((await run(mesh, { ...options, days: 1 })).errors).toBeUndefined();
  const { errors, drift } = await run(mesh, options);
  expect(Math.abs(drift.mass)).toBeLessThan(1e-14);
  const { values } = (await readRun(path("hills.nc"))).series.find(({ name }) => name === "error_h_l2");
  expect(Array.from(values)).toEqual([0, Number.NaN, errors.h.l2]);
});
