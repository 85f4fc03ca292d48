import { describe, expect, test } from "vitest";
import { cubedSphere, icosahedral, stretch, withNodes } from "../../src/index.ts";
import { solve } from "../../src/simulation/solve.ts";
import { UNFORCED } from "../support/cases.js";
import { mixedSphere, refaced } from "../support/meshes.js";
import { maxDifference } from "../support/valid.js";

const kites = (n) => icosahedral(n, { cells: "quad" });
const run = (bare, order, options) => solve(withNodes(bare, { order }), { threads: 1, ...options });
const VARIANTS = ["strong", "weak"].flatMap((form) => ["lgl", "exact"].map((integration) => ({ form, integration })));

test.each([
  ["williamson2", 1e-10],
  ["williamson3", 1e-7],
])("%s at n = 1, N = 12 is as accurate at day 5 as in Giraldo et al. (2002)", async (name, bound) => {
  const { errors, drift } = await solve(withNodes(kites(1), { order: 12 }), { case: name, days: 5 });
  expect(errors.h.l2).toBeLessThan(bound);
  expect(Math.abs(drift.mass)).toBeLessThan(1e-14);
});

describe("case 2 converges at order N + 0.5 or better", () => {
  test.each([
    ["cubed sphere", cubedSphere, 4, 1],
    ["cubed sphere", cubedSphere, 4, 3],
    ["kites", kites, 2, 2],
    ["kites", kites, 2, 4],
    ["triangles", icosahedral, 2, 1],
    ["triangles", icosahedral, 2, 3],
    ["triangles", icosahedral, 2, 4],
    ["mixed faces", mixedSphere, 4, 2],
  ])("%s", async (_, grid, n, order) => {
    const errorAt = async (parts) =>
      (await run(grid(parts), order, { case: "williamson2", alpha: 0.7, days: 0.5 })).errors.h.l2;
    expect(Math.log2((await errorAt(n)) / (await errorAt(2 * n)))).toBeGreaterThan(order + 0.5);
  });
});

describe.each(VARIANTS)("$form form with $integration integration", (set) => {
  test("gains digits with the order, on triangles and quadrilaterals together", async () => {
    const options = { case: "williamson2", alpha: 1, days: 0.1, set };
    const [low, high] = [await run(mixedSphere(2), 3, options), await run(mixedSphere(2), 7, options)];
    expect(high.errors.h.l2).toBeLessThan(low.errors.h.l2 / 200);
    expect(Math.abs(high.drift.mass)).toBeLessThan(1e-14);
  });

  test("keeps a lake at rest over the mountain, filtered or not, and within walls", async () => {
    const open = refaced(mixedSphere(2), (corners, face) => (face % 7 ? [corners] : []));
    for (const [mesh, filter] of [
      [mixedSphere(2), 0],
      [open, 1],
    ]) {
      const { errors } = await run(mesh, 5, {
        case: "lake-at-rest",
        days: 0.5,
        set: { ...set, filter, "filter-every": 3 },
      });
      expect(errors.h.linf).toBeLessThan(1e-13);
      expect(errors.velocity.linf).toBeLessThan(1e-10);
    }
  });

  test("advects the bell to where it belongs", async () => {
    const { errors, drift } = await run(mixedSphere(3), 7, { case: "williamson1", alpha: 1, days: 1.5, set });
    expect(errors.h.l2).toBeLessThan(0.06);
    expect(Math.abs(drift.mass)).toBeLessThan(1e-13);
  });
});

test("with exact integration the strong and weak forms agree", async () => {
  const heights = async (form) => {
    const result = await run(mixedSphere(2), 4, {
      case: "williamson6",
      days: 0.2,
      set: { form, integration: "exact" },
    });
    return result.toMesh().fields.find(({ name }) => name === "h").values;
  };
  expect(maxDifference(await heights("strong"), await heights("weak"))).toBeLessThan(1e-3);
});

test.each([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11])(
  "the default step is stable at order %i on a stretched mesh",
  async (order) => {
    const mesh = stretch(mixedSphere(order < 4 ? 4 : 2), { factor: 1.5, focus: [20, 40] });
    const { errors } = await run(mesh, order, { case: "williamson2", days: 0.3 });
    expect(errors.h.l2).toBeLessThan(0.5 * 4 ** -order);
  },
);

test.each(UNFORCED)("%s keeps its mass for its whole length", async (name) => {
  const { drift } = await run(mixedSphere(3), 3, { case: name });
  expect(Math.abs(drift.mass)).toBeLessThan(1e-12);
});

test("the Rossby-Haurwitz wave travels east at about 11° a day, and keeps its energy", async () => {
  const { sample, drift } = await run(cubedSphere(4), 6, { case: "williamson6", days: 1 });
  const lon = Array.from({ length: 72 }, (_, k) => 5 * k);
  const { v } = sample(lon, Array(72).fill(30));
  const part = (wave) => v.reduce((total, value, k) => total - value * wave((4 * lon[k] * Math.PI) / 180), 0);
  // Without divergence the speed is 12.2° a day, and divergence slows it a little.
  const shift = (Math.atan2(-part(Math.cos), part(Math.sin)) * 45) / Math.PI;
  expect(shift).toBeGreaterThan(10.5);
  expect(shift).toBeLessThan(12.2);
  expect(Math.abs(drift.energy)).toBeLessThan(1e-6);
});

test("results do not depend on the number of threads", async () => {
  const mesh = withNodes(mixedSphere(4), { order: 4 });
  const options = { case: "williamson5", days: 2, set: { "filter-every": 7 } };
  const [one, ...others] = await Promise.all([1, 2, 5].map((threads) => solve(mesh, { ...options, threads })));
  for (const other of others) expect(other.toMesh().fields).toEqual(one.toMesh().fields);
});

test("sampling gives the polynomial between the nodes, with winds that follow the longitude at a pole", async () => {
  const { sample } = await run(mixedSphere(3), 10, { case: "williamson2", alpha: Math.PI / 2, days: 0 });
  const { h, u, v, vorticity, hs } = sample([0, 90, 13], [90, 90, -27]);
  const u0 = (2 * Math.PI * 6.37122e6) / (12 * 86400);
  const x = Math.cos((13 * Math.PI) / 180) * Math.cos((27 * Math.PI) / 180);
  expect(maxDifference([u[0], v[0], u[1], v[1]], [u0, 0, 0, -u0])).toBeLessThan(1e-5);
  expect(h[2]).toBeCloseTo((2.94e4 - (6.37122e6 * 7.292e-5 * u0 + u0 ** 2 / 2) * x * x) / 9.80616, 4);
  expect(vorticity[2] / ((-2 * u0 * x) / 6.37122e6)).toBeCloseTo(1, 5);
  expect(hs[2]).toBe(0);
});

test("meshes that it cannot take are refused with the cause", async () => {
  const options = { case: "williamson2", days: 0 };
  await expect(solve(cubedSphere(2), options)).rejects.toThrow(/needs high-order nodes.*--order/);
  const holed = refaced(cubedSphere(2), (corners, face) => (face ? [corners] : []));
  await expect(run(holed, 2, options)).rejects.toThrow(/needs the whole sphere.*4 edges with no neighbour/);
  const flipped = refaced(cubedSphere(2), (corners, face) => [face === 5 ? corners.reverse() : corners]);
  await expect(run(flipped, 2, { ...options, case: "lake-at-rest" })).rejects.toThrow(/face \d+ \(lon .*overlaps/);
});

test.each([
  ["quadrilaterals", kites(2), {}],
  ["triangles", icosahedral(4), { stepper: "ssp-rk3", limiter: "positive" }],
])("a wavefront of stages on %s has the same bits however it is divided", async (_, bare, set) => {
  const fieldsOn = async (threads) =>
    (await run(bare, 3, { case: "williamson5", days: 0.5, set, threads })).toMesh().fields;
  const one = await fieldsOn(1);
  for (const threads of [2, 7]) expect(await fieldsOn(threads)).toEqual(one);
});
