import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { cubedSphere } from "../../src/grids/cubed-sphere.ts";
import { icosahedral } from "../../src/grids/icosahedral.ts";
import { platonic } from "../../src/grids/platonic.ts";
import { dual } from "../../src/mesh/dual.ts";
import { cornerMeans, faceAreas } from "../../src/mesh/geometry.ts";
import { nodeWeights } from "../../src/mesh/metric.ts";
import { withNodes } from "../../src/mesh/nodes.ts";
import { sum } from "../../src/numerics/sum.ts";
import { makeGrid } from "../../src/pipeline/make-grid.ts";
import { remapping } from "../../src/regrid/remap.ts";
import { pointsOf } from "../../src/regrid/sites.ts";
import { arc, fromLonLat, pointAt } from "../../src/sphere/vector.ts";
import { ell, facesOf, meshOf, spiral, squares, warped } from "../mesh/specimens.js";
import { maxDifference } from "../support/valid.js";

const RADIAN = Math.PI / 180;
const smooth = ([x, y, z]) => 2 + x + y * z;
const rough = (_, k) => 2 + Math.sin(k * k);
const integral = (values, areas) => sum(values.map((value, k) => (value || 0) * areas[k]));

function sampled(mesh, location, f = smooth) {
  const points = pointsOf({ mesh, location });
  const values = Float64Array.from({ length: points.length / 3 }, (_, k) => f(pointAt(points, k), k));
  return { mesh, field: { name: "f", location, values } };
}

/** A raster with these edges, and the area of each cell. */
function rasterOf(lons, lats, f = rough) {
  const axis = (edges, stride) => ({
    edges: Float64Array.from(edges),
    points: Float64Array.from(edges.slice(1), (edge, k) => (edge + edges[k]) / 2),
    offsets: Int32Array.from(edges.slice(1), (_, k) => k * stride),
  });
  const [longitudes, latitudes] = [axis(lons, 1), axis(lats, lons.length - 1)];
  const cells = [...latitudes.points.keys()].flatMap((j) => [...longitudes.points.keys()].map((i) => [i, j]));
  const values = Float64Array.from(cells, ([i, j], k) => f(fromLonLat(longitudes.points[i], latitudes.points[j]), k));
  const areas = cells.map(
    ([i, j]) => (lons[i + 1] - lons[i]) * RADIAN * (Math.sin(lats[j + 1] * RADIAN) - Math.sin(lats[j] * RADIAN)),
  );
  return { name: "f", longitudes, latitudes, values, areas, shape: [lons.length - 1, lats.length - 1] };
}

const even = (from, to, count) => Array.from({ length: count + 1 }, (_, k) => from + ((to - from) * k) / count);
const globalRaster = (n, start = 0, f = rough) => rasterOf(even(start, start + 360, 2 * n), even(-90, 90, n), f);

/** Octants, cut in two along a bent line, so that half of the faces are concave. */
function concaveSphere() {
  const base = platonic("octahedron");
  const [added, faces] = [[], []];
  for (const [face, [a, b, c]] of facesOf(base).entries()) {
    const middle = 6 + face;
    added.push(...pointAt(cornerMeans(base), face));
    faces.push([a, b, middle], [b, c, a, middle]);
  }
  return meshOf([...base.vertices, ...added], faces);
}

const meshes = [
  platonic("tetrahedron"),
  platonic("octahedron"),
  cubedSphere(1),
  cubedSphere(4),
  icosahedral(3),
  warped(dual(icosahedral(1)), 1.3),
  warped(icosahedral(5), 6),
  concaveSphere(),
  warped(concaveSphere(), 1),
];
const anyMesh = fc.constantFrom(...meshes.keys()).map((k) => meshes[k]);

function expectExact({ source, target, field }, sourceAreas, targetAreas) {
  for (const { fractions } of [source, target])
    expect(
      maxDifference(
        fractions,
        fractions.map(() => 1),
      ),
    ).toBeLessThan(1e-11);
  expect(Math.abs(integral(field.values, targetAreas) / integral(source.values, sourceAreas) - 1)).toBeLessThan(1e-13);
  expect(field.values.every((value) => value >= 1 - 1e-12 && value <= 3 + 1e-12)).toBe(true);
}

describe("conservative", () => {
  test("overlaps with a raster tile both grids, with poles on corners, on sides and inside faces", () => {
    const starts = fc.oneof(fc.constantFrom(0, -180, 20, 45), fc.double({ min: -400, max: 400, noNaN: true }));
    fc.assert(
      fc.property(anyMesh, fc.integer({ min: 1, max: 24 }), starts, (mesh, n, start) => {
        const raster = globalRaster(n, start);
        expectExact(remapping(raster, mesh), raster.areas, faceAreas(mesh));
      }),
      { numRuns: 150 },
    );
  });

  test("overlaps between meshes tile both", () => {
    for (const from of meshes) {
      for (const to of meshes) expectExact(remapping(sampled(from, "face", rough), to), faceAreas(from), faceAreas(to));
    }
  });

  test("parallels are small circles: a cap within a cube's top has its own area", () => {
    const cap = rasterOf([0, 360], [-90, 60, 90], (_, k) => k);
    const { values } = remapping(cap, cubedSphere(1)).field;
    const share = (2 * Math.PI * (1 - Math.sqrt(3) / 2)) / ((4 * Math.PI) / 6);
    expect([...values.toSorted()]).toEqual([0, 0, 0, 0, 0, expect.closeTo(share, 14)]);
  });

  test("a side that crosses a parallel twice cuts off the segment that geometry gives", () => {
    // The top's sides reach down to 45°, so each cuts a segment from the cap that ends at 40°.
    const [radius, height] = [50 * RADIAN, 45 * RADIAN];
    const half = Math.acos(Math.tan(height) / Math.tan(radius));
    const segment = 2 * (Math.acos(Math.sin(height) / Math.sin(radius)) - half * Math.cos(radius));
    const { values } = remapping(
      rasterOf([10, 370], [-90, 40, 90], (_, k) => k),
      cubedSphere(1),
    ).field;
    expect((values.toSorted()[2] * 4 * Math.PI) / 6).toBeCloseTo(segment, 14);
  });

  test("faces 100 m across keep their digits at the pole", () => {
    const mesh = squares(6, (i, j) => [(i - 2.7) * 1.6e-5, (j - 3.1) * 1.6e-5]);
    const vertices = mesh.vertices.map((value, k, all) =>
      k % 3 < 2 ? value : Math.sqrt(1 - all[k - 1] ** 2 - all[k - 2] ** 2),
    );
    const { fractions } = remapping(
      rasterOf(even(0, 360, 50), [-90, ...even(89.99, 90, 17)]),
      meshOf(vertices, facesOf(mesh)),
    ).target;
    expect(
      maxDifference(
        fractions,
        fractions.map(() => 1),
      ),
    ).toBeLessThan(1e-12);
  });

  test("a mesh onto itself, and a raster onto its own points, are unchanged", async () => {
    const source = sampled(meshes[6], "face", rough);
    const { field, weights } = remapping(source, source.mesh, { weights: true });
    expect(maxDifference(field.values, source.field.values)).toBeLessThan(1e-14);
    expect([...weights.columns]).toEqual([...field.values.keys()]);
    const rings = await makeGrid("latlon", { nlon: 12, nlat: 6, latitudes: "offset" });
    const start = rings.rings.firstLongitudes[0] / RADIAN - 15;
    const same = remapping(globalRaster(6, start, smooth), rings).field;
    expect(maxDifference(same.values, sampled(rings, "vertex").field.values)).toBeLessThan(1e-14);
  });

  test("ring grids, vertices and nodes keep the integral as sources and as targets", async () => {
    const grids = [
      await makeGrid("O4"),
      await makeGrid("latlon", { nlon: 8, nlat: 5, latitudes: "poles" }),
      warped(await makeGrid("O3"), 2),
      meshes[4],
      concaveSphere(),
    ];
    const sources = [
      ...grids.map((mesh) => sampled(mesh, "vertex", rough)),
      sampled(withNodes(warped(icosahedral(2), 1.5), { order: 5 }), "node"),
      sampled(withNodes(cubedSphere(2), { order: 4 }), "node"),
    ];
    for (const from of sources) {
      for (const { mesh, field } of sources) {
        const { source, target } = remapping(from, mesh, { at: field.location });
        const rule = (side) =>
          side.sites.location === "node" ? nodeWeights(side.sites.mesh, side.sites.mesh.nodes) : side.areas;
        expect(sum(target.areas)).toBeCloseTo(4 * Math.PI, 12);
        expect(integral(target.values, rule(target)) / integral(source.values, rule(source))).toBeCloseTo(1, 13);
      }
    }
  });

  test("missing values and partial cover are left out, and the share is recorded", () => {
    const mesh = cubedSphere(3);
    const raster = rasterOf(even(-30, 100, 13), even(-20, 90, 11), (_, k) => (k % 7 === 0 ? Number.NaN : rough(_, k)));
    const { fields } = remapping(raster, mesh).mesh;
    const [mean, share] = fields.map(({ values }) => values);
    expect(fields.map(({ name }) => name)).toEqual(["f", "f_fraction"]);
    expect([...mean].map(Number.isNaN)).toEqual([...share].map((part) => part === 0));
    const whole = remapping(raster, mesh, { normalisation: "destarea" }).field.values;
    expect(
      maxDifference(
        whole.map((value) => value || 0),
        mean.map((value, k) => value * share[k] || 0),
      ),
    ).toBeLessThan(1e-14);
    expect(integral(whole, faceAreas(mesh))).toBeCloseTo(integral(raster.values, raster.areas), 13);
  });

  test("on the plane, a concave face takes the mean of what it covers", () => {
    expect(
      remapping(
        sampled(squares(2), "face", (_, k) => 10 ** k),
        ell,
      ).field.values[0],
    ).toBeCloseTo(37, 13);
    const { areas } = remapping(sampled(ell, "face"), squares(2), { at: "vertex" }).target;
    expect([...areas]).toEqual([0.25, 0.5, 0.25, 0.5, 1, 0.5, 0.25, 0.5, 0.25]);
  });
});

describe("linear and nearest", () => {
  const points = meshOf(spiral(300).flat(), []);

  test.each([
    ["vertices", (n) => sampled(icosahedral(n), "vertex")],
    ["faces", (n) => sampled(cubedSphere(n), "face")],
    ["a raster", (n) => globalRaster(2 * n, 0, smooth)],
    ["scattered points", (n) => sampled(meshOf([...spiral(10 * n * n), [0, 0, 1], [0, 0, 1]].flat(), []), "vertex")],
  ])("linear remapping from %s is second order", (_, sourceOf) => {
    const exact = sampled(points, "vertex").field.values;
    const [coarse, fine] = [6, 12].map((n) =>
      Math.hypot(...remapping(sourceOf(n), points).field.values.map((value, k) => value - exact[k])),
    );
    expect(coarse / fine).toBeGreaterThan(3.4);
  });

  test("nearest takes the nearest site, and fill reaches beyond the source", () => {
    const half = meshOf(meshes[4].vertices, facesOf(meshes[4]).slice(0, 70));
    const source = sampled(half, "face", (_, k) => k);
    const centres = facesOf(half).map((_, face) => pointAt(cornerMeans(half), face));
    expect(remapping(source, points, { method: "nearest" }).field.values.some(Number.isNaN)).toBe(true);
    const { values } = remapping(source, points, { method: "nearest", fill: true }).field;
    for (const [k, point] of spiral(300).entries()) {
      expect(arc(point, centres[values[k]])).toBeCloseTo(Math.min(...centres.map((centre) => arc(point, centre))), 13);
    }
  });
});

test.each(["conservative", "linear", "nearest"])("the %s weights give the same field", (method) => {
  const raster = globalRaster(9, 5, (point, k) => (point[0] > 0.6 ? Number.NaN : rough(point, k)));
  const { field, weights } = remapping(raster, icosahedral(4), { method, at: "vertex", fill: true, weights: true });
  const product = new Float64Array(field.values.length);
  for (const [k, weight] of weights.values.entries())
    product[weights.rows[k]] += weight * raster.values[weights.columns[k]];
  expect(maxDifference(product, field.values)).toBeLessThan(1e-11);
});

test("what cannot be remapped is refused", () => {
  const [raster, cube] = [globalRaster(2), cubedSphere(1)];
  expect(() => remapping(raster, squares(1))).toThrow("on a plane");
  expect(() => remapping(raster, cube, { at: "node" })).toThrow("no nodes");
  expect(() => remapping(raster, meshOf(cube.vertices, []), { method: "conservative" })).toThrow("--method linear");
  expect(() => remapping(raster, meshOf(cube.vertices, [facesOf(cube)[0].toReversed()]))).toThrow("inverted");
  expect(() =>
    remapping(
      globalRaster(2, 0, () => Number.NaN),
      cube,
    ),
  ).toThrow("every value");
});
