import fc from "fast-check";
import { expect, test } from "vitest";
import { onEarth } from "../../src/cases/earth.ts";
import { makeGrid, resume } from "../../src/index.ts";
import { StaggeredFlow } from "../../src/model/staggered-flow.ts";
import { dense, multiply } from "../../src/numerics/dense.ts";
import { ThreadPool } from "../../src/runtime/thread-pool.ts";
import { eigenSystem } from "../../src/schemes/sl-multigrid/eigen.ts";
import { Momentum } from "../../src/schemes/sl-multigrid/momentum.ts";
import { slMultigrid } from "../../src/schemes/sl-multigrid/scheme.ts";
import { layerTransport } from "../../src/schemes/sl-multigrid/transport.ts";
import { solve } from "../../src/simulation/solve.ts";
import { Multigrid } from "../../src/solvers/multigrid/solver.ts";
import { ringGrid } from "../../src/spaces/rings/grid.ts";
import { cross, dot, pointAt, scale } from "../../src/sphere/vector.ts";
import { scratch } from "../support/cli.js";
import { maxDifference } from "../support/valid.js";

const path = scratch();
const [A, OMEGA, G, R] = [6.37122e6, 7.292e-5, 9.80616, 287];
const AXIS = [0.8, 0, 0.6];
const gridOf = (nlat, more) => makeGrid("latlon", { nlat, nlon: 2 * nlat - 2, latitudes: "poles", ...more });
const run = async (nlat, options, more) =>
  solve(await gridOf(nlat, more), { scheme: "sl-multigrid", threads: 1, ...options });
const order = (coarse, fine) => Math.log2(coarse / fine);

/** A planet that turns about `AXIS`, so that its winds cross the poles of the grid. */
async function setupOf(nlat, parts) {
  const problem = onEarth({
    omega: scale(AXIS, OMEGA),
    coriolis: (point) => 2 * OMEGA * dot(AXIS, point),
    initial: () => ({ h: 8000, velocity: [0, 0, 0] }),
    ...parts,
  });
  return { mesh: await gridOf(nlat), problem, viscosity: 0, hyperviscosity: 0, pool: new ThreadPool(1) };
}

async function flowOf(nlat) {
  const setup = await setupOf(nlat);
  return new StaggeredFlow(setup, ringGrid(setup.mesh, "a test", { latitudes: ["poles"] }));
}

async function atmosphereAfter({ nlat, layers, dt, steps, orography = () => 0 }, initial) {
  const atmosphere = { gasConstant: R, kappa: 2 / 7, pressure: 1e5, initial };
  const setup = await setupOf(nlat, { equations: "primitive", atmosphere, orography });
  const model = await slMultigrid.start(setup, { layers });
  const before = model.layers.invariants();
  for (let index = 0; index < steps; index++) expect(model.step(index, dt)).toBeUndefined();
  return { layers: model.layers, mesh: setup.mesh, before };
}

test.each([0, Math.PI / 2])("case 2 converges at second order at alpha %f", async (alpha) => {
  const options = { case: "williamson2", alpha, days: 2 };
  const [coarse, fine] = [await run(17, { ...options, dt: 7200 }), await run(33, { ...options, dt: 3600 })];
  expect(fine.errors.h.l2).toBeLessThan(3e-4);
  expect(order(coarse.errors.h.l2, fine.errors.h.l2)).toBeGreaterThan(1.8);
  expect(order(coarse.errors.velocity.linf, fine.errors.velocity.linf)).toBeGreaterThan(1.7);
});

test("it is of second order in time from its first step, over orography", async () => {
  const options = { case: "unsteady-rotation", alpha: 1, until: 14400 };
  const [coarse, fine] = [await run(17, { ...options, dt: 2400 }), await run(33, { ...options, dt: 1200 })];
  expect(order(coarse.errors.h.l2, fine.errors.h.l2)).toBeGreaterThan(1.8);
});

test("a viscous lake stays at rest on a rotated grid, and the bell crosses a pole", async () => {
  const lake = await run(13, { case: "lake-at-rest", viscosity: 1e6, days: 1 }, { focus: "30,40" });
  expect(lake.errors.velocity.linf).toBeLessThan(1e-10);
  expect((await run(65, { case: "williamson1", alpha: Math.PI / 2, days: 4, dt: 14400 })).errors.h.l2).toBeLessThan(
    0.05,
  );
});

test.each([49, 97, 193])("a V(1,1) cycle cuts the residual tenfold on %i rows", async (nlat) => {
  const { eigenvalue, mean } = await slMultigrid.analyses[0].measure({ nlat });
  expect(mean).toBeLessThan(0.1);
  // The fastest mode is Lamb's wave, which travels at the speed of sound.
  expect(eigenvalue / (1.4 * R * 300)).toBeCloseTo(1, 1);
});

test("the eigenvectors of a symmetric matrix are orthonormal, and make it diagonal", () => {
  const entries = fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 36, maxLength: 36 });
  fc.assert(
    fc.property(entries, fc.integer({ min: 1, max: 6 }), (data, n) => {
      const root = (i, j) => data[6 * i + j];
      const matrix = multiply(
        dense(n, n, root),
        dense(n, n, (i, j) => root(j, i)),
      );
      for (let i = 0; i < n; i++) matrix.data[i * n + i] += 1;
      const { values, vectors } = eigenSystem(matrix);
      const scaled = dense(n, n, (i, j) => values[i] * vectors.data[j * n + i]);
      expect(maxDifference(multiply(vectors, scaled).data, matrix.data)).toBeLessThan(1e-10);
      expect(values).toEqual(values.toSorted((a, b) => b - a));
    }),
  );
});

test("the divergence of the wind that P drives is the operator that multigrid inverts", async () => {
  const flow = await flowOf(11);
  const { c } = flow;
  const momentum = new Momentum(flow);
  momentum.setStep(7200);
  const [potential, found, source] = [0, 1, 2].map(() => c.allocate(c.scalar));
  for (let i = c.nlon; i < potential.length - c.nlon; i++) potential[i] = Math.sin(i * i);
  const wind = flow.winds();
  momentum.subtractPressureGradient(wind, potential);
  source.set(potential);
  c.divergence(...wind, source, A ** 2 / 7200, 5);
  new Multigrid(c.pool, { nlon: c.nlon, rows: 11 }).operator(5, momentum.tensor).solve(found, source, 1e-13);
  expect(maxDifference(found, potential)).toBeLessThan(1e-10);
});

test("trajectories turn vectors over the poles, and climb through layers", async () => {
  const flow = await flowOf(33);
  const { c } = flow;
  const [layers, angle] = [6, 0.1];
  const transport = layerTransport(flow, layers, 2);
  const tabulate = (on, value) => {
    const [points, field] = [c.points(on), c.allocate(on, layers)];
    const [easts, norths] = [c.easts(on), c.norths(on)];
    for (let k = 0; k < field.length; k++) {
      const [i, layer] = [k % on.size, Math.floor(k / on.size)];
      field[k] = value(pointAt(points, i), layer, [pointAt(easts, i), pointAt(norths, i)]);
    }
    return field;
  };
  const components = (lattices, vector) =>
    lattices.map((on, axis) => tabulate(on, (point, layer, axes) => dot(vector(point, layer), axes[axis])));
  const wind = components([c.scalar, c.scalar], (point) => scale(cross([0, 1, 0], point), A * angle));
  transport.trace(
    0.5,
    wind,
    tabulate(c.scalar, () => 0.3),
  );
  const back = ([x, y, z]) => [x * Math.cos(angle) - z * Math.sin(angle), y, z * Math.cos(angle) + x * Math.sin(angle)];
  const profile = (level) => (Math.max(level, 0) - 2) ** 2;

  const scalar = tabulate(c.scalar, (point, layer) => point[2] + profile(layer));
  transport.advectScalar(scalar, scalar, 0);
  const advected = tabulate(c.scalar, (point, layer) => back(point)[2] + profile(layer - 0.3));
  expect(maxDifference(scalar, advected)).toBeLessThan(5e-4);

  // A vector that is advected along a circle of the rotation lags behind it by the angle times y.
  const vector = components([c.u, c.v], (point, layer) => scale(cross([0, 1, 0], point), layer));
  transport.advectWind(vector, vector, 0);
  const turned = components([c.u, c.v], (point, layer) => {
    const along = scale(cross([0, 1, 0], point), Math.max(layer - 0.3, 0));
    const [lag, aside] = [angle * point[1], cross(point, along)];
    return along.map((part, k) => part * Math.cos(lag) - aside[k] * Math.sin(lag));
  });
  for (const k of [0, 1]) expect(maxDifference(vector[k], turned[k])).toBeLessThan(3e-3);
});

test("isothermal air rests over a mountain, with the heights, pressures and invariants of its formulas", async () => {
  const still = () => ({ temperature: 250, velocity: [0, 0, 0] });
  const orography = ([x]) => 3000 * Math.max(x, 0) ** 4;
  const { layers, mesh } = await atmosphereAfter({ nlat: 9, layers: 10, dt: 3600, steps: 12, orography }, still);
  for (const k of [0, 4]) {
    const { h, velocity, temperature, ps } = layers.fields(k);
    expect(Math.max(...velocity.map(Math.abs))).toBeLessThan(1e-8);
    expect((-G * h[0]) / (R * 250 * Math.log(layers.sigmas[k]))).toBeCloseTo(1, 3);
    for (const [i, pressure] of ps.entries()) {
      expect(temperature[i]).toBeCloseTo(250, 8);
      expect(pressure).toBeCloseTo(1e5 * Math.exp((-G * orography(pointAt(mesh.vertices, i))) / R / 250), 4);
    }
  }
  const { before } = await atmosphereAfter({ nlat: 9, layers: 10, steps: 0 }, (_, sigma) => ({
    temperature: sigma ** (2 / 7) * (400 - 100 * sigma),
    velocity: [0, 0, 0],
  }));
  const mass = (4 * Math.PI * A ** 2 * 1e5) / G;
  expect(before.mass / mass).toBeCloseTo(1, 12);
  expect(before.energy / (mass * 3.5 * R * (400 / (9 / 7) - 100 / (16 / 7)))).toBeCloseTo(1, 2);
  expect(before.enstrophy / ((mass / 6) * ((2 * OMEGA * G * 100) / 1e5) ** 2)).toBeCloseTo(1, 10);
});

test("a sheared rotation in thermal wind balance holds as it crosses the poles", async () => {
  const speed = (sigma) => -10 * Math.log(sigma);
  const balanced = (point, sigma) => ({
    temperature: 280 - (10 * (A * OMEGA + speed(sigma)) * dot(AXIS, point) ** 2) / R,
    velocity: scale(cross(AXIS, point), speed(sigma)),
  });
  const error = async (options) => {
    const { layers, mesh } = await atmosphereAfter(options, balanced);
    const k = layers.sigmas.indexOf(0.5);
    const exact = Array.from(layers.fields(k).h, (_, i) => balanced(pointAt(mesh.vertices, i), 0.5).velocity);
    return maxDifference(layers.fields(k).velocity, exact.flat());
  };
  const coarse = await error({ nlat: 9, layers: 5, dt: 3600, steps: 8 });
  const fine = await error({ nlat: 17, layers: 11, dt: 1800, steps: 16 });
  expect(fine).toBeLessThan(0.03 * speed(0.5));
  expect(order(coarse, fine)).toBeGreaterThan(0.9);
});

test("air that is out of balance turns heat into wind, and keeps their sum", async () => {
  const lopsided = ([x, y], sigma) => ({ temperature: 250 + 30 * sigma * (1 + x * y), velocity: [0, 0, 0] });
  const lostShare = async (count) => {
    const { layers, mesh, before } = await atmosphereAfter({ nlat: 13, layers: count, dt: 900, steps: 24 }, lopsided);
    const { areas } = ringGrid(mesh, "a test", { latitudes: ["poles"] });
    const squares = (k) =>
      layers.fields(k).velocity.reduce((sum, part, i) => sum + areas[Math.floor(i / 3)] * part ** 2, 0);
    const kinetic = layers.sigmas.reduce((sum, _, k) => sum + squares(k), 0) / (2 * count * 4 * Math.PI);
    const after = layers.invariants();
    expect(kinetic).toBeGreaterThan(5);
    expect(Math.abs(after.mass / before.mass - 1)).toBeLessThan(1e-5);
    return Math.abs(after.energy / after.mass - before.energy / before.mass) / kinetic;
  };
  const [coarse, fine] = [await lostShare(8), await lostShare(16)];
  expect(fine).toBeLessThan(0.06);
  expect(order(coarse, fine)).toBeGreaterThan(1.8);
});

test("a run with layers gives the same bits on any threads, and after a stop", async () => {
  const options = { case: "baroclinic-jet", set: { layers: 4 }, dt: 1800, alpha: 1, until: 7200 };
  const fields = (result) => Object.fromEntries(result.toMesh().fields.map(({ name, values }) => [name, values]));
  const whole = fields(await run(13, options));
  expect(fields(await run(13, { ...options, threads: 3 }))).toEqual(whole);
  for (const until of [0, 3600]) {
    await run(13, { ...options, until, output: path("stopped.nc") });
    expect(fields(await resume(path("stopped.nc"), { until: 7200, threads: 1 }))).toEqual(whole);
  }
});

test("a wrong grid, a wrong number of layers and a wrong setting are refused with the remedy", async () => {
  const water = { case: "williamson2", days: 0 };
  await expect(run(9, water, { latitudes: "offset" })).rejects.toThrow(/grid latlon --latitudes poles --nlat 9/);
  await expect(run(9, water, { nlon: 15 })).rejects.toThrow(/odd number of points/);
  await expect(run(9, { ...water, set: { layers: 3 } })).rejects.toThrow(/one layer.*baroclinic-jet/);
  await expect(run(9, { case: "baroclinic-jet", set: { layers: 1 } })).rejects.toThrow(/at least 2 layers/);
  await expect(run(9, { ...water, set: { tolerance: 1 } })).rejects.toThrow(/at most 0.1/);
  await expect(run(9, { case: "baroclinic-jet", scheme: "sl-gridpoint" })).rejects.toThrow(/--scheme sl-multigrid/);
});
