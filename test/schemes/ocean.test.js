import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { cases } from "../../src/cases/cases.ts";
import { box } from "../../src/grids/box.ts";
import { icosahedral, withNodes } from "../../src/index.ts";
import { dual } from "../../src/mesh/dual.ts";
import { vertexCount, withField } from "../../src/mesh/mesh.ts";
import { ThreadPool } from "../../src/runtime/thread-pool.ts";
import { dg } from "../../src/schemes/dg/scheme.ts";
import { diagnose } from "../../src/simulation/diagnostics.ts";
import { solve } from "../../src/simulation/solve.ts";
import { mixedSphere, refaced } from "../support/meshes.js";

const run = (bare, order, options) => solve(withNodes(bare, { order }), { threads: 1, ...options });
const field = (result, wanted) => result.toMesh().fields.find(({ name }) => name === wanted).values;
const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
const pose = (wanted, given = {}) => cases.find(({ name }) => name === wanted).pose(given);
const GYRE = [0, 1e6, 0, 1e6];

/** A box of quadrilaterals with every third cut in two, and its inner vertices moved. */
function mixedBox(nx, ny, extent = [0, 1, 0, 1]) {
  const even = box(nx, ny, { extent, cells: "quad" });
  const vertices = even.vertices.map((value, k) => {
    const [i, j, axis] = [Math.floor(k / 3) % (nx + 1), Math.floor(k / 3 / (nx + 1)), k % 3];
    if (axis === 2 || i % nx === 0 || j % ny === 0) return value;
    return value + (0.15 * Math.sin(7 * k) * (extent[2 * axis + 1] - extent[2 * axis])) / [nx, ny][axis];
  });
  const halves = ([a, b, c, d]) => [a, c].map((corner, k) => [corner, k ? d : b, k ? a : c]);
  return refaced({ ...even, vertices }, (corners, face) => (face % 3 ? [corners] : halves(corners)));
}

function withDepths(mesh, depthAt) {
  const values = Float64Array.from({ length: vertexCount(mesh) }, (_, vertex) => depthAt(vertex));
  return withField(mesh, { name: "depth", location: "vertex", values });
}

/** The errors of a problem that is none of the cases. */
async function errorsOf(bare, order, problem, { viscosity = 0, set = {}, until }) {
  const model = await dg.start({ mesh: withNodes(bare, { order }), problem, viscosity, pool: new ThreadPool(1) }, set);
  const steps = Math.ceil(until / model.defaultStep);
  const mass = model.mass();
  for (let step = 0; step < steps; step++) expect(model.step(step, until / steps)).toBeUndefined();
  return { ...diagnose(model, problem, until).errors, mass: Math.abs(model.mass() / mass - 1) };
}

test.each([1, 2, 3, 4, 5, 6, 7, 8, 9])("the standing wave converges at order %i + 1", async (order) => {
  const options = { case: "standing-wave", until: 0.1, set: order > 5 ? { stepper: "rk4" } : {} };
  const n = order < 3 ? 4 : 2;
  const [coarse, fine] = [await run(box(n), order, options), await run(box(2 * n), order, options)];
  expect(Math.log2(coarse.errors.h.l2 / fine.errors.h.l2)).toBeGreaterThan(order + 0.5);
  expect(Math.abs(fine.drift.mass)).toBeLessThan(1e-13);
});

test("the standing wave fits any rectangle", async () => {
  const { errors, drift } = await run(mixedBox(3, 2, [5, 11, -1, 2]), 4, { case: "standing-wave", until: 2 });
  expect(Math.max(errors.h.l2, errors.velocity.l2)).toBeLessThan(2e-3);
  expect(drift.energy).toBeLessThan(0);
  expect(drift.energy).toBeGreaterThan(-1e-4);
});

test.each(["strong", "weak"].flatMap((form) => ["lgl", "gauss"].map((integration) => ({ form, integration }))))(
  "the Kelvin wave runs east in the $form form with $integration integration",
  async (set) => {
    const { errors, drift } = await run(mixedBox(10, 6, [-10, 10, -5, 5]), 4, { case: "kelvin-wave", until: 2, set });
    expect(errors.h.l2).toBeLessThan(0.02);
    expect(Math.abs(drift.mass)).toBeLessThan(1e-13);
  },
);

test("the wind spins Stommel's gyre up from rest", async () => {
  // Strong friction makes it steady within days.
  const set = { friction: 5e-5, beta: 2e-10, integration: "lgl" };
  const mesh = box(2, 2, { extent: [0, 1.2e6, 1e6, 2e6], cells: "quad" });
  const { errors, drift } = await run(mesh, 6, { case: "stommel", days: 6, set });
  expect(Math.max(errors.h.l2, errors.velocity.l2)).toBeLessThan(1e-3);
  expect(Math.abs(drift.mass)).toBeLessThan(1e-12);
});

test("a uniform wind tilts the surface by its stress over ρ g H", async () => {
  const set = { equations: "nonlinear", wind: 0, stress: "0.3,-0.1", friction: 5e-4, f0: 0, beta: 0 };
  const { h } = (await run(box(2, 2, { extent: GYRE }), 2, { case: "stommel", days: 1, set })).sample(
    [1, 1e6, 1],
    [1, 1, 1e6],
  );
  expect(h[1] - h[0]).toBeCloseTo(0.03, 5);
  expect(h[2] - h[0]).toBeCloseTo(-0.01, 5);
});

test("the soliton drifts west at Boyd's speed", async () => {
  const mesh = box(16, 6, { extent: [-24, 24, -8, 8], cells: "quad" });
  const { sample, drift } = await run(mesh, 6, { case: "rossby-soliton", set: { integration: "lgl" } });
  const x = Array.from({ length: 200 }, (_, k) => -17 + k / 50);
  const { h } = sample(x, Array(200).fill(1.25));
  expect(Math.abs(x[h.indexOf(largest(h))] + 15.56)).toBeLessThan(0.3);
  expect(Math.abs(largest(h) - 1.15)).toBeLessThan(0.01);
  expect(Math.abs(drift.mass)).toBeLessThan(1e-12);
});

describe("a dam break", () => {
  const mesh = mixedBox(30, 30, [-6, 6, -6, 6]);

  test("has no ripples ahead of its bore with the limiter, and has them without", async () => {
    const heights = async (set) => field(await run(mesh, 1, { case: "dam-break", set }), "h");
    expect(Math.min(...(await heights({})))).toBeGreaterThan(0.49);
    expect(Math.min(...(await heights({ limiter: "positive" })))).toBeLessThan(0.45);
  });

  test("has Stoker's solution along a channel", async () => {
    const problem = { ...pose("dam-break"), initial: ([x]) => ({ h: x < 0 ? 2.5 : 0.5, velocity: [0, 0, 0] }) };
    const strip = withNodes(box(200, 1, { extent: [-5, 5, 0, 0.05] }), { order: 1 });
    const model = await dg.start({ mesh: strip, problem, viscosity: 0, pool: new ThreadPool(1) }, dg.defaults(problem));
    const steps = Math.ceil(0.4 / model.defaultStep);
    for (let step = 0; step < steps; step++) model.step(step, 0.4 / steps);
    // Between the rarefaction and the bore, the Riemann invariant and the jump condition give the same velocity.
    const { h, velocity } = model.sample(Float64Array.of(0.8, 0.02, 0));
    expect(velocity[0]).toBeCloseTo(2 * (Math.sqrt(9.8 * 2.5) - Math.sqrt(9.8 * h[0])), 1);
    expect(velocity[0]).toBeCloseTo((h[0] - 0.5) * Math.sqrt((9.8 * (h[0] + 0.5)) / h[0]), 1);
  });

  test("keeps its depth positive and its mass over a nearly dry bed", async () => {
    const settings = fc.record({
      outside: fc.constantFrom(1e-2, 1e-5),
      integration: fc.constantFrom("lgl", "gauss"),
      limiter: fc.constantFrom("positive", "shocks"),
    });
    const property = fc.asyncProperty(settings, fc.integer({ min: 1, max: 4 }), async (set, order) => {
      const result = await run(mixedBox(7, 7, [-5, 5, -5, 5]), order, { case: "dam-break", until: 0.6, set });
      expect(Math.min(...field(result, "h"))).toBeGreaterThan(0);
      expect(Math.abs(result.drift.mass)).toBeLessThan(1e-13);
    });
    await fc.assert(property, { numRuns: 8 });
  });

  test("has the same bits on any number of threads, with viscosity too", async () => {
    const options = { case: "dam-break", until: 0.05, viscosity: 0.01 };
    const [one, three] = [await run(mesh, 1, options), await run(mesh, 1, { ...options, threads: 3 })];
    expect(three.toMesh().fields).toEqual(one.toMesh().fields);
  });
});

describe("over a rough sea floor, within coasts", () => {
  const coasts = refaced(mixedSphere(4), (corners, face) => (face % 9 === 4 ? [] : [corners]));
  const sea = withDepths(coasts, (vertex) => 2500 + 3000 * Math.sin(vertex * vertex));
  const options = { case: "tsunami", depth: "depth", days: 0.1 };
  const VARIANTS = [{}, { equations: "linear" }, { limiter: "shocks", threshold: 1e-30 }, { integration: "lgl" }];

  test.each(VARIANTS)("still water stays still with %o", async (set) => {
    const result = await run(sea, 3, { ...options, viscosity: 1e5, set: { at: "40,10", height: 0, ...set } });
    const hs = field(result, "hs");
    expect(Math.min(...hs.map(Math.abs))).toBeCloseTo(10, 6);
    expect(largest(field(result, "h").map((h, k) => h + hs[k]))).toBeLessThan(1e-10);
    expect(largest(field(result, "u"))).toBeLessThan(1e-9);
  });

  test.each(VARIANTS.slice(0, 3))("a tsunami keeps its mass and loses energy with %o", async (set) => {
    const hump = { at: "40,10", height: 5, radius: "2000km" };
    const { drift } = await run(sea, 2, { ...options, days: 3, set: { ...hump, ...set } });
    expect(Math.abs(drift.mass)).toBeLessThan(1e-14);
    expect(drift.energy).toBeLessThan(0);
  });
});

describe.each(["lgl", "gauss"])("viscosity with %s integration", (integration) => {
  const fading = (problem, factorAt, rest) => (point, time) => {
    const { h, velocity } = problem.exact(point, time);
    return { h: rest + (h - rest) * factorAt(time), velocity: velocity.map((part) => part * factorAt(time)) };
  };

  test("damps the standing wave at ν k², between free-slip walls", async () => {
    const wave = pose("standing-wave");
    const problem = { ...wave, exact: fading(wave, (time) => Math.exp(-0.1 * 2 * Math.PI ** 2 * time), 1) };
    const options = { viscosity: 0.1, until: 0.1, set: { integration } };
    const [low, high] = [
      await errorsOf(mixedBox(2, 2), 3, problem, options),
      await errorsOf(mixedBox(2, 2), 6, problem, options),
    ];
    expect(high.h.l2).toBeLessThan(Math.min(1e-4, low.h.l2 / 100));
    expect(high.velocity.l2).toBeLessThan(1e-4);
    expect(high.mass).toBeLessThan(1e-14);
  });

  test("slows solid rotation at 2ν/a², as the Laplacian of its vorticity does", async () => {
    const flow = ([x, y]) => ({ h: 1, velocity: [-y, x, 0] });
    const sphere = { equations: "linear", radius: 1, gravity: 1, omega: [0, 0, 0], coriolis: () => 0 };
    const spinning = { ...pose("williamson2"), ...sphere, orography: () => -1, initial: flow, exact: flow };
    const problem = { ...spinning, exact: fading(spinning, (time) => Math.exp(-2 * 0.05 * time), 1) };
    const options = { viscosity: 0.05, until: 0.3, set: { integration } };
    const { velocity, mass } = await errorsOf(mixedSphere(2), 5, problem, options);
    expect(velocity.l2).toBeLessThan(2e-4);
    expect(mass).toBeLessThan(1e-14);
  });
});

test.each([1, 2, 4, 7])("the default step allows for viscosity on thin elements of order %i", async (order) => {
  for (const cells of ["quad", "triangle"]) {
    const mesh = box(4, 2, { extent: [0, 1, 0, 10], cells });
    const options = { case: "standing-wave", viscosity: 100, set: { integration: "lgl" } };
    const { dt } = await run(mesh, order, { ...options, until: 0, every: 1e-30 });
    expect((await run(mesh, order, { ...options, dt, until: 200 * dt })).drift.energy).toBeLessThan(0);
  }
});

test.each(["rk4", "ssp-rk3"])("forcing is taken at the time of each stage of %s", async (stepper) => {
  const exact = (_, time) => ({ h: 1 + time ** 3, velocity: [0, 0, 0] });
  const forcing = (_, time) => ({ h: 3 * time ** 2, velocity: [0, 0, 0] });
  const problem = { ...pose("dam-break"), initial: (point) => exact(point, 0), exact, forcing };
  expect((await errorsOf(mixedBox(2, 2), 1, problem, { until: 0.5, set: { stepper } })).h.linf).toBeLessThan(1e-14);
});

test("forcing holds the low of case 4", async () => {
  const { errors } = await run(mixedSphere(4), 6, { case: "williamson4", days: 0.1 });
  expect(errors.velocity.l2).toBeLessThan(0.03);
});

test("polygons are cut, with a note", async () => {
  const notes = [];
  const mesh = withNodes(dual(icosahedral(2)), { order: 2, note: (text) => notes.push(text) });
  const { drift } = await solve(mesh, { case: "tsunami", threads: 1, set: { radius: "3000km" } });
  expect(notes.join()).toMatch(/cut into triangles/);
  expect(Math.abs(drift.mass)).toBeLessThan(1e-14);
});

test("what does not fit a case is refused, with the remedy", async () => {
  const refusal = (mesh, name, set) => expect(run(mesh, 1, { case: name, until: 0, set })).rejects;
  for (const name of ["kelvin-wave", "rossby-soliton", "dam-break", "stommel"]) {
    await refusal(box(2), name).toThrow(/spans x from 0 to 1.*orbmesh grid box .*--extent/);
    await refusal(icosahedral(1), name).toThrow(/on the plane.*orbmesh grid box .*--extent/);
  }
  const notched = refaced(box(2), (corners, face) => (face ? [corners] : []));
  await refusal(notched, "standing-wave").toThrow(/a whole rectangle/);
  await refusal(box(2), "standing-wave", { limiter: "shocks" }).toThrow(/needs the nonlinear equations/);
  const cap = refaced(icosahedral(1), (corners, face) => (face ? [] : [corners]));
  await refusal(cap, "tsunami", { at: "0,-80" }).toThrow(/on land or outside the mesh/);
  const hanging = refaced(
    box(2, 2, { cells: "quad" }),
    (corners, face) => [[[0, 1, 7, 6]], [corners], [], [corners]][face],
  );
  await refusal(hanging, "standing-wave").toThrow(/not conforming.*hang/);
});
