import fc from "fast-check";
import { expect, test } from "vitest";
import { cubedSphere, icosahedral, stretch, withNodes } from "../../src/index.ts";
import { faceAreas } from "../../src/mesh/geometry.ts";
import { Chart } from "../../src/schemes/covariant/chart.ts";
import { solve } from "../../src/simulation/solve.ts";
import { dot, fromLonLat, norm, pointAt, scale, subtract, toLonLat } from "../../src/sphere/vector.ts";
import { bisected } from "../support/bisected.js";
import { UNFORCED } from "../support/cases.js";
import { mixedSphere, refaced } from "../support/meshes.js";
import { maxDifference } from "../support/valid.js";

const [A, OMEGA, G] = [6.37122e6, 7.292e-5, 9.80616];
const U0 = (2 * Math.PI * A) / (12 * 86400);
const run = (bare, order, { family, ...options }) =>
  solve(withNodes(bare, { order, family }), { scheme: "dg-covariant", threads: 1, ...options });
const fieldOf = (result, wanted) => result.toMesh().fields.find(({ name }) => name === wanted).values;
const stretched = (n) => stretch(icosahedral(n), { factor: 1.5, focus: [20, 40] });
/** 69 triangles, so that the last pair has a spare lane. */
const holed = refaced(icosahedral(2), (corners, face) => (face % 7 || face === 0 ? [corners] : []));

test("a chart's basis, dual basis and Christoffel symbols are the derivatives of its map", () => {
  const mesh = stretched(1);
  const share = fc.integer({ min: 0, max: 50 }).map((k) => k / 100);
  fc.assert(
    fc.property(fc.nat(19), share, share, (face, r, s) => {
      const chart = new Chart(mesh, face, 2);
      const { point, basis, dual, christoffel } = chart.frameAt(r, s);
      expect(maxDifference(chart.coordinatesOf(point), [r, s])).toBeLessThan(1e-14);
      for (const m of [0, 1]) {
        const [ahead, behind] = [1e-5, -1e-5].map((step) => chart.frameAt(r + (1 - m) * step, s + m * step));
        const derivative = (of) => scale(subtract(of(ahead), of(behind)), 1 / 2e-5);
        const tangent = derivative((frame) => scale(frame.point, 2));
        expect(norm(subtract(tangent, basis[m]))).toBeLessThan(1e-8);
        for (const l of [0, 1]) {
          expect(dot(dual[l], basis[m])).toBeCloseTo(Number(l === m), 13);
          const symbols = [0, 1]
            .map((n) => derivative((frame) => frame.basis[n]))
            .map((change) => dot(dual[l], change));
          const closed = [0, 1].map((n) => -christoffel[m] * (l === n) - christoffel[n] * (l === m));
          expect(maxDifference(symbols, closed)).toBeLessThan(1e-8);
        }
      }
    }),
  );
});

test.each([
  ["williamson2", 1, 4],
  ["williamson2", 2, 4],
  ["williamson2", 4, 2],
  ["williamson2", 6, 1],
  ["williamson2", 8, 1],
  ["unsteady-rotation", 2, 4],
  ["unsteady-rotation", 4, 2],
])("%s converges at order k + 1 for k = %i", async (name, order, n) => {
  const measure = async (parts) => {
    const mesh = icosahedral(parts, { subdivision: "bisection" });
    const { errors } = await run(mesh, order, { case: name, days: 0.25 });
    return [errors.h.l2, Math.sqrt(Math.max(...faceAreas(mesh)))];
  };
  const [coarse, fine] = [await measure(n), await measure(2 * n)];
  expect(Math.log(coarse[0] / fine[0]) / Math.log(coarse[1] / fine[1])).toBeGreaterThan(order + 0.6);
});

test("the Lobatto weights converge too, with a larger error", async () => {
  const error = async (n, sides) =>
    (await run(icosahedral(n), 3, { case: "williamson2", days: 0.25, set: { sides } })).errors.h.l2;
  const fine = await error(4, "lobatto");
  expect(fine).toBeLessThan((await error(2, "lobatto")) / 7);
  expect(fine).toBeGreaterThan(await error(4, "exact"));
});

test.each([
  ["williamson4", { speed: 40 }, 0.01],
  ["unsteady-jet", {}, 0.02],
])("%s follows its exact solution", async (name, set, bound) => {
  const { errors } = await run(icosahedral(3), 6, { case: name, alpha: 0.7, days: 0.15, set });
  expect(errors.velocity.l2).toBeLessThan(bound);
});

test("the error in time is of third order, with a forcing too", async () => {
  const heights = async (dt) => fieldOf(await run(icosahedral(1), 3, { case: "williamson4", until: 3200, dt }), "h");
  const [coarse, middle, fine] = [await heights(100), await heights(50), await heights(25)];
  expect(Math.log2(maxDifference(coarse, middle) / maxDifference(middle, fine))).toBeCloseTo(3, 0);
});

test("the bell is advected to where it belongs", async () => {
  const { errors } = await run(icosahedral(3), 6, { case: "williamson1", alpha: 1, days: 1.5 });
  expect(errors.h.l2).toBeLessThan(0.02);
});

test("case 5 loses little energy, and less on a finer mesh", async () => {
  const loss = async (levels) => -(await run(bisected(levels), 2, { case: "williamson5", days: 3 })).drift.energy;
  const fine = await loss(5);
  expect(fine).toBeGreaterThan(0);
  expect(fine).toBeLessThan(Math.min(1e-5, (await loss(3)) / 4));
});

test.each(UNFORCED)("%s keeps its mass for its whole length", async (name) => {
  const { drift } = await run(icosahedral(2), 2, { case: name });
  expect(Math.abs(drift.mass)).toBeLessThan(1e-13);
});

test.each([1, 2, 3, 5, 8, 12].flatMap((order) => ["exact", "lobatto"].map((sides) => [order, sides])))(
  "the default step is stable at order %i on a stretched mesh, with %s sides",
  async (order, sides) => {
    const { errors } = await run(stretched(order < 4 ? 3 : 1), order, {
      case: "williamson2",
      days: 0.3,
      set: { sides },
    });
    expect(errors.h.l2).toBeLessThan(0.5 * 2.5 ** -order);
  },
);

test("a boundary is a wall", async () => {
  const { errors, drift } = await run(holed, 4, { case: "lake-at-rest", days: 0.5 });
  expect(Math.abs(drift.mass)).toBeLessThan(1e-14);
  expect(errors.h.l2).toBeLessThan(3e-4);
});

test("results depend on the node family only through the initial interpolant", async () => {
  const notes = [];
  const error = async (family) =>
    (await run(icosahedral(2), 5, { family, case: "williamson2", days: 0.1, note: (text) => notes.push(text) })).errors;
  const [first, ...others] = [await error("electrostatic"), await error("equispaced"), await error("fekete")];
  expect(others[0]).toEqual(first);
  expect(others[1].h.l2 / first.h.l2).toBeCloseTo(1, 0);
  expect(notes).toEqual([expect.stringContaining("Lobatto points")]);
});

test.each([
  ["an even mesh", icosahedral(3), "lebesgue"],
  ["a stretched mesh", stretched(3), "lebesgue"],
  ["equispaced nodes", icosahedral(3), "equispaced"],
])("output and samples are at the right places on %s", async (_, mesh, family) => {
  const result = await run(mesh, 8, { family, case: "williamson2", days: 0 });
  const { positions } = result.toMesh().nodes;
  const places = Array.from({ length: positions.length / 3 }, (_, k) => toLonLat(pointAt(positions, k)));
  const output = Object.fromEntries(result.toMesh().fields.map(({ name, values }) => [name, values]));
  const sampled = result.sample(...[0, 1].map((k) => places.map((place) => place[k])));
  const exact = (of) => places.map((place) => of(fromLonLat(...place)));
  const heights = exact(([, , z]) => (2.94e4 - (A * OMEGA * U0 + U0 ** 2 / 2) * z * z) / G);
  const winds = exact(([x, y]) => U0 * Math.hypot(x, y));
  const vorticities = exact(([, , z]) => (2 * U0 * z) / A);
  for (const { h, u, vorticity } of [output, sampled]) {
    expect(maxDifference(h, heights)).toBeLessThan(1e-3);
    expect(maxDifference(u, winds)).toBeLessThan(1e-4);
    expect(maxDifference(vorticity, vorticities)).toBeLessThan(1e-9);
  }
});

test("output covers a stretched mesh with walls, and a sample in a hole is NaN", async () => {
  const result = await run(stretch(holed, { factor: 1.5, focus: [20, 40] }), 4, { case: "lake-at-rest", days: 0 });
  const hs = fieldOf(result, "hs");
  expect(fieldOf(result, "h").every((h, node) => Math.abs(h + hs[node] - 5960) < 1e-8)).toBe(true);
  const [lon, lat] = toLonLat(new Chart(icosahedral(2), 7, 1).frameAt(0.3, 0.3).point);
  expect((await run(holed, 2, { case: "lake-at-rest", days: 0 })).sample([lon], [lat]).h[0]).toBeNaN();
});

test("meshes that it cannot take are refused with the cause, and too long a step with the place", async () => {
  const options = { case: "williamson2", days: 0 };
  for (const mesh of [cubedSphere(2), mixedSphere(2)]) {
    await expect(run(mesh, 3, options)).rejects.toThrow(/4 corners.*orbmesh convert .*--triangulate --order 3/);
  }
  await expect(solve(icosahedral(1), { ...options, scheme: "dg-covariant" })).rejects.toThrow(/needs high-order nodes/);
  const flipped = refaced(holed, (corners, face) => [face === 5 ? corners.reverse() : corners]);
  await expect(run(flipped, 2, { ...options, case: "lake-at-rest" })).rejects.toThrow(/face 5 .*folded/);
  await expect(run(icosahedral(2), 3, { ...options, days: 1, dt: 3600 })).rejects.toThrow(/lon .*lat/);
});
