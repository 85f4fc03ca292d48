import { cpSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import aGrid from "../../examples/scheme.js";
import { compare, InputError, makeGrid, RunError, readRun, resume, shallowWaterCase, solve } from "../../src/index.ts";
import * as toolkit from "../../src/model.ts";
import { ROOT, scratch } from "../support/cli.js";
import { solidRotationOn } from "../support/planets.js";

const { collocatedFlow, createModel, defineScheme, leapfrog, voronoiModel, voronoiSpace } = toolkit;
const path = scratch();
const [rings, cells] = await Promise.all([makeGrid("T10"), makeGrid("icosahedral", { n: 4, dual: true })]);
const MARS = { radius: 3.39e6, gravity: 3.71, omega: 7.09e-5 };
const still = { name: "still", days: 1, initial: () => ({ h: 1000, u: 0, v: 0 }) };
const hour = { until: 3600, threads: 1 };
const depths = (solution) => solution.field("h").values;

test("a user's case 2 is ours, tilt and all", async () => {
  const [radius, gravity, omega] = [6.37122e6, 9.80616, 7.292e-5];
  const froude = (2 * Math.PI * radius) / (12 * 86400) / Math.sqrt(2.94e4);
  const own = solidRotationOn({ radius, gravity, omega }, 2.94e4 / gravity, { froude });
  const [ours, theirs] = await Promise.all(
    ["williamson2", own].map((one) => solve(cells, { ...hour, case: one, alpha: 1 })),
  );
  expect(theirs.dt).toBe(ours.dt);
  expect(theirs.errors.h.l2 / ours.errors.h.l2).toBeCloseTo(1, 8);
});

test("solid rotation is steady on any planet", () =>
  fc.assert(
    fc.asyncProperty(
      fc.integer({ min: 0, max: 8 }),
      fc.integer({ min: -1, max: 2 }),
      fc.integer({ min: -3, max: 3 }),
      async (a, g, turns) => {
        const [radius, gravity, depth] = [10 ** a, 10 ** g, 10 ** (a - 3)];
        const time = radius / Math.sqrt(gravity * depth);
        const own = solidRotationOn({ radius, gravity, omega: turns / time }, depth);
        const { errors, steps } = await solve(rings, { case: own, until: time, alpha: 0.4, threads: 1 });
        expect(errors.velocity.l2).toBeLessThan(1e-12);
        expect(steps).toBeLessThan(30);
      },
    ),
    { numRuns: 6 },
  ));

test("orography and forcing act as they are given", async () => {
  const orography = (lon, lat) => 100 * Math.cos((lat * Math.PI) / 180) * Math.sin((lon * Math.PI) / 180);
  const exact = (lon, lat, time = 0) => ({ h: 1000 - orography(lon, lat) + 1e-6 * time ** 2, u: 0, v: 0 });
  const forcing = (_lon, _lat, time) => ({ h: 2e-6 * time, u: 0, v: 0 });
  const { sample } = await solve(cells, {
    ...hour,
    case: shallowWaterCase({ ...still, initial: exact, orography, forcing }),
  });
  const { h, hs, u } = sample([90], [0]);
  expect(h[0] + hs[0]).toBeCloseTo(1012.96, 8);
  expect(hs[0]).toBeGreaterThan(95);
  expect(u[0]).toBeCloseTo(0, 10);
});

test.each([
  [{ initial: () => ({ h: Number.NaN, u: 0, v: 0 }) }, /initial\(0, 88.7\d+\) of the case still gave h = NaN/],
  [{ initial: () => ({ h: 1, u: 0 }) }, /gave v = undefined. It must give \{ h, u, v \}/],
  [{ initial: () => [1, 0, 0] }, /gave a list/],
  [{ initial: async () => ({ h: 1, u: 0, v: 0 }) }, /gave a promise/],
  [{ initial: () => undefined }, /gave undefined/],
  [{ initial: () => ({ h: -1, u: 0, v: 0 }) }, /initial depth is -1/],
  [{ initial: () => ({ h: 1 + Math.random(), u: 0, v: 0 }) }, /other values each time/],
  [{ orography: () => "5" }, /orography\(.*gave the text "5"/],
  [{ exact: (lon) => lon.a.b }, /exact\(.*, 0\) of the case still threw TypeError.*own\.test\.js:\d+/],
  [{ forcing: (_lon, _lat, time) => ({ h: 0, u: time > 0 ? Number.NaN : 0, v: 0 }) }, /forcing\(.*u = NaN/],
  [{ planet: { radius: 0 } }, /planet.radius must be a number above 0/],
  [{ planet: { omga: 0 } }, /did you mean "omega"/],
  [{ name: "../a" }, /the name of a case/],
  [{ days: undefined }, /days is required/],
])("a faulty case is refused: %#", async (change, message) => {
  const error = await (async () => solve(rings, { ...hour, case: shallowWaterCase({ ...still, ...change }) }))().catch(
    (error) => error,
  );
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test("a run of a user's case and scheme resumes to the same bits, with those and no others", async () => {
  const own = { case: solidRotationOn(MARS, 9000), scheme: aGrid };
  const output = path("own.nc");
  await solve(cells, { ...hour, ...own, dt: 900, output });
  const refusal = (change) => expect(resume(output, { ...own, until: 7200, ...change })).rejects;
  await refusal({ case: undefined }).toThrow(
    /your own case rotation, and a run file holds no code. Give it again with `case`/,
  );
  await refusal({ scheme: undefined }).toThrow(/your own scheme a-grid/);
  await refusal({ case: "rotation" }).toThrow(/your own case/);
  await refusal({ case: solidRotationOn(MARS, 9000, { name: "other" }) }).toThrow(/and not of other/);
  await refusal({ case: solidRotationOn(MARS, 9000.001) }).toThrow(/"initial" differs/);
  await refusal({ case: solidRotationOn({ ...MARS, gravity: 3.7 }, 9000) }).toThrow(/"gravity" differs/);
  const hill = (lon, lat) => Math.max(0, 4 - Math.hypot(lon - 100, lat - 30));
  await refusal({ case: solidRotationOn(MARS, 9000, { orography: hill }) }).toThrow(/"orography" differs/);
  await refusal({ scheme: withTendency(() => {}, "a-grid") }).toThrow(/not that of this a-grid/);
  const resumed = await resume(output, { ...own, case: solidRotationOn(MARS, 9000), until: 7200 });
  expect(depths(resumed)).toEqual(depths(await solve(cells, { ...own, dt: 900, until: 7200, threads: 2 })));
});

test("a user's case may have the name of one of ours, and is never taken for it", async () => {
  const own = shallowWaterCase({ ...still, name: "williamson2" });
  await solve(rings, { ...hour, case: own, output: path("twin.nc") });
  await expect(resume(path("twin.nc"))).rejects.toThrow(/your own case/);
  await solve(rings, { ...hour, case: "williamson2", output: path("ours.nc") });
  await expect(resume(path("ours.nc"), { case: own })).rejects.toThrow(/orbmesh's case williamson2/);
  await expect(readRun(path("ours.nc"), { case: own })).rejects.toThrow(/orbmesh's case williamson2/);
  await expect(solve(rings, { case: "./examples/case.js" })).rejects.toThrow(/only the command line loads/);
});

function withTendency(tendency, name = "mine", parts = {}) {
  return defineScheme({ name }, (setup) => voronoiModel(setup, voronoiSpace(setup), { tendency, ...parts }));
}

test("a tendency on the public operators is trisk", async () => {
  const scheme = defineScheme({ name: "mine" }, (setup) => {
    const space = voronoiSpace(setup);
    const { multiply, toEdges, divergence, potentialVorticityFlux, potentialVorticity, subtractGradient, bernoulli } =
      space;
    const flux = space.onEdges();
    function tendency({ h, u }, out) {
      multiply(flux, toEdges(h), u);
      divergence(out.h, flux, -1);
      potentialVorticityFlux(out.u, potentialVorticity(h, u), flux);
      subtractGradient(out.u, bernoulli(h, u));
    }
    return voronoiModel(setup, space, { tendency });
  });
  const schemes = [scheme, { scheme: "trisk", set: { apvm: 0 } }];
  const { rows } = await compare({
    case: solidRotationOn(MARS, 9000),
    schemes,
    meshes: [cells],
    days: 0.25,
    threads: 1,
  });
  expect(rows.map((row) => [row.scheme, row.mesh])).toEqual([
    ["mine", "mesh 1"],
    ["trisk:apvm=0", "mesh 1"],
  ]);
  expect(rows[0].errors.l2 / rows[1].errors.l2).toBeCloseTo(1, 9);
  await expect(compare({ case: "williamson2", schemes: [scheme] })).rejects.toThrow(/mine has no usual grid/);
});

test("a spectral scheme is made of the harmonics and the leapfrog", async () => {
  // The linear gravity waves of a planet at rest: ∂h/∂t = -H δ, and ∂δ/∂t = -g ∇²h.
  const [depth, { radius, gravity }] = [1000, MARS];
  const scheme = defineScheme({ name: "waves" }, (setup) => {
    const harmonics = toolkit.sphericalHarmonics(rings, { radius });
    const field = () => setup.pool.arena.doubles(rings.vertices.length / 3);
    const [before, now, next] = [0, 1, 2].map(() => ({ h: field(), delta: field() }));
    now.h.set(now.h.map((_, k) => setup.problem.initial(rings.vertices.subarray(3 * k)).h));
    function advance({ span }) {
      const curvature = harmonics.laplacian(now.h);
      next.h.set(before.h.map((h, k) => h - span * depth * now.delta[k]));
      next.delta.set(before.delta.map((delta, k) => delta - span * gravity * curvature[k]));
    }
    const zero = field();
    return createModel(setup, {
      ...leapfrog(setup.pool, { before, now, next, advance }),
      ...collocatedFlow(setup, { location: "vertex", h: now.h, velocity: [zero, zero, zero], vorticity: () => zero }),
      defaultStep: () => 600,
      state: { arrays: () => ({ before: Object.values(before), now: Object.values(now) }) },
    });
  });
  const initial = (_, lat) => ({ h: depth + Math.sin((lat * Math.PI) / 180), u: 0, v: 0 });
  const { sample } = await solve(rings, {
    case: shallowWaterCase({ ...still, planet: MARS, initial }),
    scheme,
    threads: 1,
  });
  expect(sample([10], [30]).h[0] - depth).toBeCloseTo(
    Math.cos((86400 * Math.sqrt(2 * gravity * depth)) / radius) / 2,
    3,
  );
});

test("the elements' operators advect a bell, and both they and the harmonics take the Earth's radius", async () => {
  const mesh = await makeGrid("ne3np6");
  const scheme = defineScheme({ name: "nodal", equations: ["advection"] }, (setup) => {
    const points = mesh.nodes.positions;
    const flows = Array.from({ length: points.length / 3 }, (_, k) =>
      setup.problem.initial([...points.subarray(3 * k, 3 * k + 3)]),
    );
    const h = setup.pool.arena.copyOf(Float64Array.from(flows, (flow) => flow.h));
    const velocity = [0, 1, 2].map((axis) => Float64Array.from(flows, (flow) => flow.velocity[axis]));
    const wind = flows.flatMap((flow) => flow.velocity);
    const { divergence, curl } = toolkit.elementOperators(mesh);
    const tendency = ({ h }, out) => out.h.set(divergence(wind.map((part, k) => -part * h[Math.floor(k / 3)])));
    return createModel(setup, {
      ...toolkit.rungeKutta(setup.pool, { state: { h }, tendency }),
      ...collocatedFlow(setup, { location: "node", h, velocity, vorticity: () => curl(wind) }),
      defaultStep: () => 7200,
      state: { arrays: () => ({ h }) },
    });
  });
  const { errors, drift } = await solve(mesh, { case: "williamson1", scheme, days: 0.5, threads: 1 });
  // A bell that stood still would have an error of 1.
  expect(errors.h.l2).toBeLessThan(0.2);
  expect(Math.abs(drift.mass)).toBeLessThan(1e-3);
  const z = rings.vertices.filter((_, k) => k % 3 === 2);
  expect((toolkit.sphericalHarmonics(rings).laplacian(z)[0] / z[0]) * 6.37122e6 ** 2).toBeCloseTo(-2, 10);
});

test("a stored run of a user's case is known again", async () => {
  cpSync(`${ROOT}/test/fixtures/own-case-v1.nc`, path("stored.nc"));
  const flow = (lon, lat) => ({ h: 1000 + Math.abs(lat) / 9, u: Math.abs(lon - 180) / 180, v: 0 });
  const parts = {
    initial: flow,
    orography: (_, lat) => lat / 10,
    forcing: (_lon, _lat, time) => ({ h: 1e-9 * time, u: 0, v: 0 }),
  };
  const own = shallowWaterCase({ name: "stored", days: 1, planet: MARS, ...parts });
  expect((await resume(path("stored.nc"), { case: own, until: 1200 })).steps).toBe(2);
  expect((await readRun(path("stored.nc"))).field("divergence", 2).values.every(Number.isFinite)).toBe(true);
});

const withModel = (change) =>
  defineScheme({ name: "mine" }, async (setup) => change(await withTendency(() => {}).start(setup, {})));

test.each([
  [withTendency((state) => state.q.length), InputError, /mine, in step 1, threw TypeError.*own\.test\.js:\d+/],
  [withTendency((_, out) => void out.h.fill(Number.NaN)), RunError, /blew up in step 1.*no longer a number/],
  [withTendency((_, out) => out.h), InputError, /gave a value from its step or tendency/],
  [withTendency(() => {}, "mine", { methd: "rk4" }), InputError, /did you mean "method"/],
  [defineScheme({ name: "mine" }, () => {}), InputError, /gave no model/],
  [
    defineScheme({ name: "mine" }, (setup) => voronoiSpace(setup).divergence([], [])),
    InputError,
    /in its start, threw.*not a field/,
  ],
  [withModel((model) => ({ ...model, defaultStep: Number.NaN })), InputError, /default step of NaN/],
  [
    withModel((model) => ({ ...model, patches: () => [{ ...[...model.patches()][0], h: [] }] })),
    InputError,
    /Float64Array of 162 values as h/,
  ],
])("a faulty scheme is reported: %#", async (scheme, kind, message) => {
  const error = await solve(cells, { ...hour, case: "williamson2", scheme }).catch((error) => error);
  expect(error).toBeInstanceOf(kind);
  expect(error.message).toMatch(message);
});

test("an observer sees the levels that a run file gets, and only while it is called", async () => {
  const seen = [];
  const observe = async (state) => seen.push({ state, h: state.field("h").values });
  await solve(rings, { case: "williamson6", until: 9000, every: 3600, observe, output: path("seen.nc") });
  const run = await readRun(path("seen.nc"));
  expect(seen.map(({ state }) => state.time)).toEqual([0, 3600, 7200, 9000]);
  for (const [level, { h }] of seen.entries()) expect(h).toEqual(run.field("h", level).values);
  expect(() => seen[1].state.field("h")).toThrow(/has gone on from step/);
});

test("errors are known across copies of the package", async () => {
  const other = await import("../../dist/base/errors.js?again");
  expect(other.InputError).not.toBe(InputError);
  expect(new other.InputError("a") instanceof InputError).toBe(true);
  expect(new other.InputError("a") instanceof RunError).toBe(false);
  expect(new InputError("a") instanceof class extends InputError {}).toBe(false);
});
