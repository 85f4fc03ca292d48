import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readCheckpoint } from "../../src/formats/run-file.ts";
import { box, cubedSphere, icosahedral, resume, stretch, withNodes } from "../../src/index.ts";
import { apply, dense, multiply, transpose } from "../../src/numerics/dense.ts";
import { ThreadPool } from "../../src/runtime/thread-pool.ts";
import { condense } from "../../src/schemes/se/condense.ts";
import { se } from "../../src/schemes/se/scheme.ts";
import { diagnose } from "../../src/simulation/diagnostics.ts";
import { solve } from "../../src/simulation/solve.ts";
import { UNFORCED } from "../support/cases.js";
import { scratch } from "../support/cli.js";
import { mixedSphere, refaced } from "../support/meshes.js";
import { maxDifference } from "../support/valid.js";

const path = scratch();
const run = (bare, order, options) => solve(withNodes(bare, { order }), { scheme: "se", threads: 1, ...options });

test.each([
  ["triangles", 1, icosahedral, 4],
  ["triangles", 2, icosahedral, 3],
  ["triangles", 3, icosahedral, 2],
  ["triangles", 4, icosahedral, 2],
  ["triangles", 6, icosahedral, 1],
  ["quadrilaterals", 3, cubedSphere, 3],
  ["quadrilaterals", 4, cubedSphere, 3],
  ["mixed faces", 3, mixedSphere, 3],
])("case 2 on %s of order %i converges at order N + 0.5 or better", async (_, order, grid, n) => {
  const errorAt = async (parts) => (await run(grid(parts), order, { case: "williamson2", days: 3 })).errors.h.l2;
  expect(Math.log2((await errorAt(n)) / (await errorAt(2 * n)))).toBeGreaterThan(order + 0.5);
});

test("gains digits with the order where triangles meet quadrilaterals", async () => {
  const options = { case: "williamson2", alpha: 1, days: 0.1 };
  const [low, high] = [await run(mixedSphere(2), 4, options), await run(mixedSphere(2), 10, options)];
  expect(high.errors.h.l2).toBeLessThan(low.errors.h.l2 / 2000);
});

describe.each(["full", "diagonal"])("with a %s mass matrix", (mass) => {
  test("a lake stays at rest over the mountain, filtered or not, and within walls", async () => {
    const open = refaced(mixedSphere(2), (corners, face) => (face % 7 ? [corners] : []));
    for (const [mesh, filter] of [
      [mixedSphere(2), 0],
      [open, 1],
    ]) {
      const { errors } = await run(mesh, 5, { case: "lake-at-rest", days: 0.5, set: { mass, filter } });
      expect(errors.h.linf).toBeLessThan(1e-13);
      expect(errors.velocity.linf).toBeLessThan(1e-10);
    }
  });

  test("the bell is advected to where it belongs, in a wind that the filter leaves alone", async () => {
    const options = { case: "williamson1", alpha: 1, set: { mass, filter: 0.2 } };
    const [start, end] = await Promise.all([0, 1.5].map((days) => run(mixedSphere(3), 7, { ...options, days })));
    expect(end.errors.h.l2).toBeLessThan(mass === "full" ? 0.1 : 0.5);
    expect(end.errors.velocity).toEqual(start.errors.velocity);
  });

  test("results do not depend on the number of threads", async () => {
    const options = { case: "williamson5", days: 0.15, set: { mass } };
    const [one, ...others] = await Promise.all(
      [1, 2, 5].map((threads) => run(mixedSphere(4), 3, { ...options, threads })),
    );
    for (const other of others) expect(other.toMesh().fields).toEqual(one.toMesh().fields);
  });

  test("a resumed run has the bits of one that never stopped", async () => {
    const options = { case: "williamson5", dt: 600, every: 4200, set: { mass } };
    await run(mixedSphere(2), 3, { ...options, until: 21000, output: path("whole.nc") });
    await run(mixedSphere(2), 3, { ...options, until: 8400, output: path("parts.nc") });
    await resume(path("parts.nc"), { until: 21000 });
    expect((await readCheckpoint(path("parts.nc"))).state).toEqual((await readCheckpoint(path("whole.nc"))).state);
  });
});

test("the diagonal mass matrix is far less accurate, and is refused without positive weights", async () => {
  const options = { case: "williamson2", days: 1 };
  const diagonal = { ...options, set: { mass: "diagonal" } };
  const [full, lumped] = [await run(icosahedral(2), 7, options), await run(icosahedral(2), 7, diagonal)];
  expect(lumped.errors.h.l2).toBeLessThan(1e-3);
  expect(lumped.errors.h.l2).toBeGreaterThan(100 * full.errors.h.l2);
  await expect(run(icosahedral(1), 4, diagonal)).rejects.toThrow(/weight above 0.*mass=full.*--nodes fekete/);
  await expect(run(icosahedral(1), 2, diagonal)).rejects.toThrow(/3 of the 6 nodes.*no node family/);
});

test("a loose solver loses no mass, and one that does not converge stops the run", async () => {
  const options = { case: "williamson5", days: 0.5 };
  const { drift } = await run(icosahedral(2), 4, { ...options, set: { tolerance: 0.01 } });
  expect(Math.abs(drift.mass)).toBeLessThan(1e-14);
  await expect(run(icosahedral(2), 4, { ...options, set: { iterations: 2 } })).rejects.toThrow(
    /step 1,.*did not converge: after 2 iterations/,
  );
});

test("static condensation solves what the whole matrix does", () => {
  const entries = fc.array(fc.double({ min: -1, max: 1, noNaN: true }), { minLength: 42, maxLength: 42 });
  const property = fc.property(entries, fc.integer({ min: 1, max: 6 }), (values, rim) => {
    const root = dense(6, 6, (i, j) => values[6 * i + j] + (i === j ? 7 : 0));
    const matrix = multiply(root, transpose(root));
    const x = values.slice(36);
    const b = apply(matrix, x);
    const { elimination, condensed } = condense(matrix, rim);
    const reduced = apply(elimination, b.subarray(rim)).map((value, i) => value + b[i]);
    expect(maxDifference(apply(condensed, x.slice(0, rim)), reduced.subarray(0, rim))).toBeLessThan(1e-11);
  });
  fc.assert(property, { seed: 17, numRuns: 30 });
});

test.each([1, 2, 3, 4, 5, 8, 11])("the default step is stable at order %i on a stretched mesh", async (order) => {
  const mesh = stretch(mixedSphere(order < 4 ? 4 : 2), { factor: 1.5, focus: [20, 40] });
  const { errors } = await run(mesh, order, { case: "williamson2", days: order < 7 ? 1 : 0.2, set: { penalty: 0 } });
  expect(errors.h.l2).toBeLessThan(4 ** -order);
});

test("the default step is near the limit", async () => {
  const options = { case: "williamson2", days: 3 };
  const { dt } = await run(icosahedral(2), 4, options);
  await expect(run(icosahedral(2), 4, { ...options, dt: 1.7 * dt })).rejects.toThrow(/blew up.*too long/);
});

test.each(UNFORCED)("%s keeps its mass for its whole length", async (name) => {
  const { drift } = await run(mixedSphere(3), 3, { case: name });
  expect(Math.abs(drift.mass)).toBeLessThan(1e-13);
});

test("the Galewsky jet keeps its balance for its first hours", async () => {
  const { errors } = await run(icosahedral(3), 8, { case: "galewsky-steady", days: 0.125 });
  expect(errors.h.l2).toBeLessThan(1e-4);
});

/** The errors of a problem on the unit square, by default still water of depth 1, after so many steps to `end`. */
async function errorsInBox(mesh, given, end, steps) {
  const problem = {
    ...{ surface: "plane", equations: "shallow-water", radius: 1, gravity: 1, cascades: false },
    ...{ orography: () => 0, coriolis: () => 0, initial: (point) => given.exact(point, 0), ...given },
  };
  const model = await se.start({ mesh, problem, viscosity: 0, pool: new ThreadPool(1) }, { asselin: 0 });
  for (let step = 0; step < steps; step++) expect(model.step(step, end / steps)).toBeUndefined();
  return diagnose(model, problem, end).errors;
}

describe.each(["triangle", "quad"])("in a box of %ss", (cells) => {
  const mesh = withNodes(box(2, 2, { cells }), { order: 7 });

  test("walls reflect a small wave", async () => {
    const exact = ([x], t) => ({
      h: 1 + 1e-6 * Math.cos(Math.PI * x) * Math.cos(Math.PI * t),
      velocity: [1e-6 * Math.sin(Math.PI * x) * Math.sin(Math.PI * t), 0, 0],
    });
    expect((await errorsInBox(mesh, { exact }, 0.75, 300)).velocity.l2).toBeLessThan(1e-4);
  });

  test("a forcing is followed at second order in time", async () => {
    const flow = ([x], h, u) => ({ h, velocity: [u * x * (1 - x), 0, 0] });
    const exact = (point, t) => flow(point, 1, Math.sin(t));
    const forcing = ([x], t) => flow([x], Math.sin(t) * (1 - 2 * x), Math.cos(t) + Math.sin(t) ** 2 * (1 - 2 * x));
    const errorAt = async (steps) => (await errorsInBox(mesh, { exact, forcing }, 0.25, steps)).velocity.l2;
    expect(Math.log2((await errorAt(100)) / (await errorAt(200)))).toBeCloseTo(2, 0);
  });
});
