import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readMesh } from "../../src/index.ts";
import { delaunay } from "../../src/mesh/delaunay/delaunay.ts";
import { dual } from "../../src/mesh/dual.ts";
import { faceAreas } from "../../src/mesh/geometry.ts";
import { ringCells } from "../../src/mesh/ring-cells.ts";
import { makeGrid } from "../../src/pipeline/make-grid.ts";
import { pointAt, toLonLat } from "../../src/sphere/vector.ts";
import { python, scratch, shared, tool } from "../support/cli.js";
import { scattered, triangleKeys } from "../support/points.js";
import { expectManifold, expectSphere, maxDifference } from "../support/valid.js";

const path = scratch();
const LOAD = "import json, sys, numpy, scipy.spatial as s; p = numpy.fromfile(sys.argv[1]).reshape(-1, 3)";

/** The greatest distance from a point of `ours` to the nearest of `theirs`. */
function farthest(ours, theirs) {
  writeFileSync(path("theirs.f64"), theirs);
  writeFileSync(path("ours.f64"), ours);
  return python(
    `${LOAD}; print(s.cKDTree(p).query(numpy.fromfile(sys.argv[2]).reshape(-1, 3))[0].max())`,
    path("theirs.f64"),
    path("ours.f64"),
  );
}

test.each([
  [120_000, -90],
  [300, 30],
])("%i points north of %i get the outward faces of scipy's convex hull", (count, lat) => {
  const points = scattered(count, 4, lat);
  writeFileSync(path("points.f64"), points);
  const theirs = python(
    `${LOAD}
hull = s.ConvexHull(p)
t = hull.simplices[hull.equations[:, 3] < 0]
print(json.dumps(numpy.where(numpy.linalg.det(p[t])[:, None] > 0, t, t[:, ::-1]).ravel().tolist()))`,
    path("points.f64"),
  );
  expect(maxDifference(triangleKeys(delaunay(points).faceVertices), triangleKeys(theirs))).toBe(0);
});

test("Voronoi cells have scipy's areas", () => {
  const points = scattered(2000, 5);
  writeFileSync(path("points.f64"), points);
  const theirs = python(`${LOAD}; print(s.SphericalVoronoi(p).calculate_areas().tolist())`, path("points.f64"));
  expect(maxDifference(faceAreas(dual(delaunay(points))), theirs)).toBeLessThan(1e-12);
});

test.each(["O24", "F16", "H8"])("%s has the vertices of Atlas", async (name) => {
  tool("atlas-meshgen", name, path("atlas.msh"), "--3d");
  const rows = /\$Nodes\n\d+\n([^$]*)/
    .exec(readFileSync(path("atlas.msh"), "utf8"))[1]
    .trim()
    .split("\n");
  const theirs = rows.flatMap((row) => {
    const xyz = row.trim().split(/\s+/).slice(1).map(Number);
    return xyz.map((value) => value / Math.hypot(...xyz));
  });
  const mesh = await makeGrid(name);
  expect(farthest(mesh.vertices, Float64Array.from(theirs))).toBeLessThan(1e-5);
});

test("T42 has the boxes of the SCRIP file in use", async () => {
  const [ours, theirs] = [ringCells(await makeGrid("T42")), await readMesh(shared("data/scrip/T42_grid.nc"))];
  expect(ours.vertices.length).toBe(theirs.vertices.length);
  expect(farthest(ours.vertices, theirs.vertices)).toBeLessThan(1e-6);
});

test("C48 has the corners of an FV3 tile", async () => {
  const corners = python(
    `import sys, netCDF4, numpy
d = netCDF4.Dataset(sys.argv[1]); x, y = (numpy.radians(d[k][::2, ::2].ravel()) for k in "xy")
print(numpy.c_[numpy.cos(y) * numpy.cos(x), numpy.cos(y) * numpy.sin(x), numpy.sin(y)].ravel().tolist())`,
    shared("data/fv3/horizontal_grid.tile3.nc"),
  );
  const turn = toLonLat(pointAt(corners, 0))[0] - 45;
  expect(farthest(Float64Array.from(corners), (await makeGrid("C48", { rotate: turn })).vertices)).toBeLessThan(1e-9);
});

test("the dual of an MPAS mesh's dual is that mesh", async () => {
  const cells = await readMesh(shared("data/mpas/mesh.QU.1920km.151026.nc"));
  expectSphere(dual(cells));
  expect(maxDifference(faceAreas(dual(dual(cells))), faceAreas(cells))).toBeLessThan(1e-8);
});

test("the dual of a real ocean mesh covers the same water", async () => {
  const mesh = await readMesh(shared("data/ugrid/fesom.mesh.diag.nc"));
  expect(expectManifold(dual(mesh)).area).toBeCloseTo(expectManifold(mesh).area, 11);
});
