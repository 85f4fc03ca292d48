import { rmSync, writeFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { cases } from "../../src/cases/cases.ts";
import { box, icosahedral, readRun, withNodes } from "../../src/index.ts";
import { withField } from "../../src/mesh/mesh.ts";
import { ThreadPool } from "../../src/runtime/thread-pool.ts";
import { dg } from "../../src/schemes/dg/scheme.ts";
import { readGaugeNames } from "../../src/simulation/gauges.ts";
import { setUp } from "../../src/simulation/set-up.ts";
import { resume, solve } from "../../src/simulation/solve.ts";
import { pulseInChannel } from "../support/channel.js";
import { scratch } from "../support/cli.js";

const path = scratch();
const pool = new ThreadPool(1);
const run = (mesh, options) => solve(mesh, { threads: 1, ...options });
const field = (result, name) => result.field(name).values;
const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
const basin = (nx, ny, extent, order, cells) => withNodes(box(nx, ny, { extent, cells }), { order });
const opened = (mesh) => ({
  ...mesh,
  boundaries: mesh.boundaries.map((one) => (one.name === "east" ? { ...one, name: "open sea" } : one)),
});

function written(name, text) {
  writeFileSync(path(name), text);
  return path(name);
}

function withDepths(mesh, depthAt) {
  const { vertices } = mesh;
  const values = Float64Array.from({ length: vertices.length / 3 }, (_, k) => depthAt(...vertices.subarray(3 * k)));
  return withField(mesh, { name: "depth", location: "vertex", values });
}

async function advanced(mesh, problem, until, set = {}, least = 1) {
  const model = await dg.start({ mesh, problem, viscosity: 0, pool }, { ...dg.defaults(problem), ...set });
  const steps = Math.max(least, Math.ceil(until / model.defaultStep));
  for (let step = 0; step < steps; step++) expect(model.step(step, until / steps)).toBeUndefined();
  return model;
}

describe("an open boundary", () => {
  test.each([
    [{}, {}],
    [{ equations: "nonlinear", order: 1 }, {}],
    [{ cells: "quad" }, { integration: "lgl", stepper: "rk4" }],
    [{ cells: "quad", equations: "nonlinear" }, { form: "weak" }],
    [{ equations: "nonlinear" }, { limiter: "shocks" }],
  ])("reflects under a hundredth of a pulse, with %o %o", async (channel, set) => {
    const { mesh, problem, height } = pulseInChannel(channel);
    const { h } = (await advanced(mesh, problem, 9, set)).fields();
    expect(largest(h.map((depth) => depth - 1)) / height).toBeLessThan(0.01);
  });

  const channel = basin(6, 1, [0, 6e4, 0, 1e4], 2);

  test("is one by its name, and a wall on request or in a run that was stored between walls", async () => {
    const options = { case: "standing-wave", until: 2e4 };
    expect(Math.abs((await run(opened(channel), options)).drift.energy)).toBeGreaterThan(0.01);
    const closed = await run(channel, options);
    expect(field(await run(opened(channel), { ...options, set: { open: "none" } }), "h")).toEqual(field(closed, "h"));
    const recipe = { case: "standing-wave", scheme: "dg", set: {}, viscosity: 0 };
    const { model } = await setUp(opened(channel), recipe, { threads: 1 });
    for (let step = 0; step < closed.steps; step++) model.step(step, closed.dt);
    expect(model.fields().h).toEqual(field(closed, "h"));
  });

  test("carries the constituents of a table, in proportion between its stations", async () => {
    const rows = [
      "x (km),y (km),constituent,amplitude (cm),phase",
      "60,-995,M2,10,0",
      "60,3005,M2,50,0",
      "60,0,k1,20,90",
    ];
    const set = { equations: "linear", constituents: written("tide.csv", rows.join("\n")), ramp: "1h" };
    const until = 9000;
    const { h } = (await run(opened(channel), { case: "tide", set, until })).sample([6e4], [5e3]);
    const [m2, k1] = [12.4206012, 23.9344697].map((hours) => (2 * Math.PI * until) / (3600 * hours));
    expect(h[0] - 50).toBeCloseTo(0.2 * Math.cos(m2) + 0.2 * Math.sin(k1), 3);
  });

  test("is refused where it cannot be", async () => {
    await expect(run(channel, { case: "tide" })).rejects.toThrow(/mesh is closed.*east.*--set open=/);
    await expect(run(channel, { case: "tide", set: { open: "eats" } })).rejects.toThrow(/east/);
    await expect(run(opened(channel), { case: "tide", viscosity: 1 })).rejects.toThrow(/no viscosity/);
    const ball = withNodes(icosahedral(2), { order: 2 });
    const cap = { ...ball, boundaries: [{ name: "open", edges: ball.faceVertices.slice(0, 2) }] };
    await expect(run(cap, { case: "tsunami", scheme: "se" })).rejects.toThrow(/se does not have.*--scheme dg/);
    const notes = [];
    await run(cap, { case: "lake-at-rest", scheme: "se", until: 0, note: (text) => notes.push(text) });
    expect(notes.join()).toMatch(/open boundaries are walls/);
  });

  test.each([
    ["constituent,amplitude,phase\nM2,1,0\nM2,2,0", /line 3: this constituent is given twice/],
    ["constituent,amplitude,phase\nZ9,1,0", /line 2: the constituent "Z9"/],
    ["period,amplitude,phase\n12,1,0", /Head it "period \(s\)"/],
    ["constituent,amplitude,phase\nM2,,0", /line 2: amplitude must be a number/],
    ["lon,lat,constituent,amplitude,phase\n0,0,M2,1,0", /needs x,y/],
    ["constituent,amplitude,lag\nM2,1,0", /one column "phase"/],
  ])("refuses the table %j", async (text, message) => {
    const set = { constituents: written("bad.csv", text) };
    await expect(run(opened(channel), { case: "tide", set })).rejects.toThrow(message);
  });
});

test.each([
  [{ drag: 0.01 }, 0.01],
  [{ manning: 0.03 }, (9.81 * 0.03 ** 2) / 2],
])("a current slows as 1/(1 + C u t/h) under %o", async (given, coefficient) => {
  const posed = cases.find(({ name }) => name === "tide").pose({ depth: 8, ...given });
  const problem = { ...posed, tide: undefined, initial: () => ({ h: 8, velocity: [0.6, 0.8, 0] }) };
  const model = await advanced(basin(8, 8, [-4e5, 4e5, -4e5, 4e5], 1, "quad"), problem, 200, {}, 20);
  expect(model.sample(Float64Array.of(1, 1, 0)).velocity[1]).toBeCloseTo(0.8 / (1 + (coefficient * 200) / 8), 5);
});

describe("wetting and drying", () => {
  test("leaves any lake with a dry shore at rest, on the plane and the sphere", async () => {
    const meshes = [basin(5, 4, [0, 5e6, 0, 4e6], 1), basin(5, 4, [0, 5e6, 0, 4e6], 1, "quad")];
    const depths = fc.array(fc.integer({ min: -40, max: 60 }), { minLength: 42, maxLength: 42 });
    const property = fc.asyncProperty(depths, fc.nat(2), async (list, which) => {
      let k = 0;
      const mesh = withDepths(meshes[which] ?? withNodes(icosahedral(2), { order: 1 }), () =>
        k++ ? list[k - 1] : 2000,
      );
      const given =
        which < 2
          ? { case: "tide", set: { open: "east", ramp: 1e20 } }
          : { case: "tsunami", set: { height: 0, wetting: true } };
      const result = await run(mesh, { ...given, depth: "depth", days: 1 });
      expect(largest(field(result, "u")) + largest(field(result, "v"))).toBeLessThan(1e-9);
      expect(Math.abs(result.drift.mass)).toBeLessThan(1e-12);
    });
    await fc.assert(property, { seed: 16, numRuns: 9 });
  });

  test.each(["triangle", "quad"])("keeps depth and mass in Thacker's bowl of %ss", async (cells) => {
    let least = 1;
    const observe = (state) => {
      least = Math.min(least, ...field(state, "h"));
    };
    const { drift, errors } = await run(basin(12, 12, [-2, 2, -2, 2], 1, cells), {
      case: "thacker",
      every: 0.2,
      observe,
    });
    expect(least).toBeGreaterThanOrEqual(0);
    expect(least).toBeLessThan(1e-6);
    expect(Math.abs(drift.mass)).toBeLessThan(1e-12);
    expect(errors.h.l2).toBeLessThan(0.18);
  });

  const flats = opened(withDepths(basin(9, 3, [0, 900, 0, 300], 1), (x, y) => x / 150 - 2 + 0.3 * Math.sin(y)));

  test("floods flats and keeps their envelope, with the same bits on threads and after a stop", async () => {
    const table = "period (min),amplitude,phase\n10,0.3,90";
    const set = { constituents: written("flats.csv", table), manning: 0.02, ramp: 0 };
    const options = { case: "tide", set, every: 100, dt: 0.5, gauges: [[500, 100]], gaugeNames: ["The, Pier"] };
    const whole = await run(flats, { ...options, until: 400, threads: 3, output: path("whole.nc") });
    await run(flats, { ...options, until: 100, output: path("part.nc") });
    rmSync(set.constituents);
    const resumed = await resume(path("part.nc"), { until: 400, threads: 1 });
    for (const name of ["h", "u", "max_surface", "arrival_time"])
      expect(field(resumed, name)).toEqual(field(whole, name));
    expect((await readRun(path("part.nc"))).field("max_surface", 4).values).toEqual(field(whole, "max_surface"));
    expect(await readGaugeNames(path("part.nc"))).toEqual(["The, Pier"]);

    const [hs, highest, arrival] = ["hs", "max_surface", "arrival_time"].map((name) => field(whole, name));
    hs.forEach((height, node) => {
      const x = flats.nodes.positions[3 * node];
      if (x === 900) expect(highest[node]).toBeCloseTo(0.3, 1);
      if (x === 0) expect([highest[node], arrival[node]]).toEqual([Number.NaN, Number.NaN]);
      if (height > 0 && height < 0.2) expect(arrival[node]).toBeGreaterThan(100);
    });
  });

  test("is refused with what it cannot do", async () => {
    await expect(run(basin(4, 4, [-2, 2, -2, 2], 2), { case: "thacker" })).rejects.toThrow(/--order 1/);
    await expect(run(flats, { case: "tide", set: { stepper: "rk4" } })).rejects.toThrow(/stepper=rk4/);
    await expect(run(flats, { case: "tide", set: { wetting: true, equations: "linear" } })).rejects.toThrow(
      /nonlinear/,
    );
    await expect(run(flats, { case: "beach" })).rejects.toThrow(/x from -3 .*orbmesh grid box/);
  });
});
