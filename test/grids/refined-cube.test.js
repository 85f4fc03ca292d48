import fc from "fast-check";
import { expect, test } from "vitest";
import { cubedSphere, faceAreas, fromLonLat, makeGrid, meshReport, solve, withNodes } from "../../src/index.ts";
import { locator } from "../../src/mesh/locate.ts";
import { createMesh } from "../../src/mesh/mesh.ts";
import { nodeWeights } from "../../src/mesh/metric.ts";
import { nodeCells } from "../../src/mesh/node-cells.ts";
import { qualityField } from "../../src/mesh/quality/quality.ts";
import { expectSphere } from "../support/valid.js";

const sideOf = (n) => 1.0007e7 / n;
const latitude = fc.oneof(fc.integer({ min: -90, max: 90 }), fc.constantFrom(90, -90, 35.26, -35.26));
const longitude = fc.oneof(fc.integer({ min: -180, max: 360 }), fc.constantFrom(45, 135, 180));
const disc = fc.record({
  centre: fc.tuple(longitude, latitude),
  sides: fc.double({ min: 0, max: 1, noNaN: true }),
  levels: fc.integer({ min: 1, max: 4 }),
});

function valences({ vertices, faceVertices }) {
  const counts = new Int32Array(vertices.length / 3);
  for (const vertex of faceVertices) counts[vertex]++;
  return counts;
}

const areaAt = (mesh, lon, lat) => faceAreas(mesh)[locator(mesh)(fromLonLat(lon, lat)).face];

test("any regions give convex quadrilaterals of low distortion, three to six at a vertex, and have their spacing", () => {
  fc.assert(
    fc.property(fc.integer({ min: 2, max: 9 }), fc.array(disc, { minLength: 1, maxLength: 3 }), (n, discs) => {
      const side = sideOf(n);
      const refine = discs.map(({ centre, sides, levels }) => {
        return { centre, radius: (sides * side) / levels, spacing: side / 2 ** levels };
      });
      const mesh = cubedSphere(n, { refine });
      expectSphere(mesh);
      expect(mesh.faceOffsets.every((offset, face) => offset === 4 * face)).toBe(true);
      expect(valences(mesh).every((count) => count >= 3 && count <= 6)).toBe(true);
      expect(qualityField(mesh, "distortion").values.every((ratio) => ratio < 2.6)).toBe(true);
      for (const { centre, spacing } of refine) {
        expect(6.371e6 * Math.sqrt(areaAt(mesh, ...centre))).toBeLessThan(1.25 * spacing);
      }
    }),
    { numRuns: 6, endOnFailure: true },
  );
});

test("a region stays in place when the cube is turned under it", async () => {
  const mesh = await makeGrid("ne8", { refine: ["300,-20,500km,312km"], rotate: "100,40", smoothing: 0 });
  expect(areaAt(mesh, 300, -20) / areaAt(mesh, 120, 20)).toBeLessThan(1 / 12);
});

test.each([
  ["0,0,500km,1200km", /between 625 km and 78.2 km/],
  ["0,0,500km,20km", /use n: 32 or more/],
])("the region %s is refused with what would do", async (region, remedy) => {
  await expect(makeGrid("ne8", { refine: [region] })).rejects.toThrow(remedy);
});

test("the distortion of a rectangle is its aspect ratio, and that of a cube's corner is √3", () => {
  const vertices = Float64Array.of(0, 0, 0, 3, 0, 0, 3, 1, 0, 0, 1, 0);
  const faces = { faceOffsets: Int32Array.of(0, 4), faceVertices: Int32Array.of(0, 1, 2, 3) };
  const { quality } = meshReport(createMesh({ surface: "plane", vertices, ...faces }));
  expect(quality.distortion.max).toBeCloseTo(3, 9);
  expect(meshReport(cubedSphere(6)).quality.distortion.max).toBeCloseTo(Math.sqrt(3), 9);
});

const small = cubedSphere(3, { refine: [{ centre: [45, 35], radius: 0, spacing: sideOf(6) }], smoothing: 20 });

test.each(["dg", "se"])("%s holds case 2 on a refined cube", async (scheme) => {
  const options = { scheme, case: "williamson2", alpha: 1, days: 0.1, threads: 1 };
  const { errors, drift } = await solve(withNodes(small, { order: 5 }), options);
  expect(errors.h.l2).toBeLessThan(2e-5);
  expect(Math.abs(drift.mass)).toBeLessThan(1e-13);
});

test("nodes are numbered as they are first met, and their cells are convex and have their weights", () => {
  const mesh = withNodes(small, { order: 3 });
  expect([...new Set(mesh.nodes.faceNodes)].every((node, k) => node === k)).toBe(true);
  const [cells, weights] = [nodeCells(mesh, mesh.nodes), nodeWeights(mesh, mesh.nodes)];
  expectSphere(cells);
  expect(meshReport(cells).quality["max-angle"].max).toBeLessThan(170);
  expect(Math.max(...faceAreas(cells).map((area, node) => Math.abs(area / weights[node] - 1)))).toBeLessThan(0.015);
});
