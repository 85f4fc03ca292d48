import fc from "fast-check";
import { expect, test } from "vitest";
import { box } from "../../src/grids/box.ts";
import { cubedSphere } from "../../src/grids/cubed-sphere.ts";
import { icosahedral } from "../../src/grids/icosahedral.ts";
import { platonic } from "../../src/grids/platonic.ts";
import { dual } from "../../src/mesh/dual.ts";
import { interpolant } from "../../src/mesh/evaluate.ts";
import { cornerMeans } from "../../src/mesh/geometry.ts";
import { locator } from "../../src/mesh/locate.ts";
import { withNodes } from "../../src/mesh/nodes.ts";
import { arc, pointAt } from "../../src/sphere/vector.ts";
import { directions, ell, spiral, squares, warped } from "./specimens.js";

const pointsOf = (flat) => Array.from({ length: flat.length / 3 }, (_, k) => pointAt(flat, k));
const fieldOf = (mesh, f) => ({
  name: "f",
  location: mesh.nodes ? "node" : "vertex",
  values: Float64Array.from(pointsOf(mesh.nodes?.positions ?? mesh.vertices), f),
});

/** The point that the mesh's own interpolation gives back for a point. */
function roundTrip(mesh) {
  const locate = locator(mesh);
  const parts = [0, 1, 2].map((k) =>
    interpolant(
      mesh,
      fieldOf(mesh, (p) => p[k]),
      locate,
    ),
  );
  return (point) => parts.map((part) => part(point));
}

test.each([
  ["a tetrahedron", () => platonic("tetrahedron")],
  ["a cube", () => cubedSphere(1)],
  ["a dodecahedron", () => dual(icosahedral(1))],
  ["a strongly stretched mesh", () => warped(icosahedral(12), 8)],
  ["a tetrahedron of order 5", () => withNodes(platonic("tetrahedron"), { order: 5 })],
  ["a cube of order 1", () => withNodes(cubedSphere(1), { order: 1 })],
  ["a cube of order 16", () => withNodes(cubedSphere(1), { order: 16 })],
  ["warped quadrilaterals of order 2", () => withNodes(warped(cubedSphere(3), 3), { order: 2 })],
  ["warped triangles of order 6", () => withNodes(warped(icosahedral(2), 4), { order: 6 })],
])("every direction is found to round-off on %s", (_, make) => {
  const mesh = make();
  const back = roundTrip(mesh);
  const onSides = pointsOf(mesh.nodes?.positions ?? mesh.vertices).slice(0, 150);
  const points = [[0, 0, 1], [0, 0, -1], [1, 1, 0], ...onSides, ...spiral(300)];
  expect(Math.max(...points.map((point) => arc(point, back(point))))).toBeLessThan(1e-13);
  fc.assert(fc.property(directions, (point) => arc(point, back(point)) < 2e-12));
});

test("each face holds its own middle", () => {
  const mesh = warped(cubedSphere(8), 5);
  const locate = locator(mesh);
  for (const [face, middle] of pointsOf(cornerMeans(mesh)).entries()) {
    expect(locate(middle)).toEqual({ face, r: expect.closeTo(0, 11), s: expect.closeTo(0, 11) });
  }
});

test("node fields converge at the order of the elements", () => {
  const f = ([x, y, z]) => Math.sin(2 * x + y) * z;
  const [coarse, fine] = [4, 8].map((n) => {
    const mesh = withNodes(warped(cubedSphere(n), 1.5), { order: 4 });
    const value = interpolant(mesh, fieldOf(mesh, f));
    return Math.hypot(...spiral(500).map((point) => value(point) - f(point)));
  });
  expect(Math.log2(coarse / fine)).toBeGreaterThan(4.5);
});

test("a planar mesh far from the origin holds its boundary, and nothing beyond", () => {
  const mesh = squares(4, (i, j) => [5e5 + i + 0.1 * j * (i % 2), 6e6 + j]);
  for (const variant of [mesh, withNodes(mesh, { order: 3 })]) {
    const value = interpolant(
      variant,
      fieldOf(variant, ([x, y]) => x - 5e5 + 2 * (y - 6e6)),
    );
    for (const [x, y] of [
      [0, 0],
      [4, 4],
      [4, 1.5],
      [2.3, 0],
      [1.7, 2.9],
    ]) {
      expect(value([5e5 + x, 6e6 + y, 0])).toBeCloseTo(x + 2 * y, 7);
    }
    expect(value([5e5 + 4.001, 6e6 + 1, 0])).toBeNaN();
  }
});

test("a face that is not convex holds only its own points, and keeps linear fields", () => {
  const mesh = ell;
  const value = interpolant(
    mesh,
    fieldOf(mesh, ([x, y]) => x - 3 * y),
  );
  expect(value([1.5, 1.5, 0])).toBeNaN();
  expect(value([1.5, 0.5, 0])).toBeCloseTo(0, 13);
  expect(value([1, 1.5, 0])).toBeCloseTo(-3.5, 13);
});

test("a missing value spreads only where it has weight", () => {
  const value = interpolant(squares(1), {
    name: "f",
    location: "vertex",
    values: Float64Array.of(1, 3, 5, Number.NaN),
  });
  expect(value([0.5, 0, 0])).toBeCloseTo(2, 14);
  expect(value([0.5, 0.5, 0])).toBeNaN();
});

test("a point that is no direction, and a field of the wrong length, are refused", () => {
  expect(() => locator(cubedSphere(1))([0, 0, 0])).toThrow(/not a point of the sphere/);
  expect(() => interpolant(cubedSphere(1), { name: "f", location: "face", values: new Float64Array(5) })).toThrow(
    /5 values/,
  );
});

test.each([1, 2, 3, 4, 5])("the origin is found at the corner of a box of order %i", (order) => {
  for (const cells of ["triangle", "quad"])
    expect(locator(withNodes(box(3, 3, { cells }), { order }))([0, 0, 0])).toBeDefined();
});
