import { expect, test } from "vitest";
import { cubedSphere } from "../../src/grids/cubed-sphere.ts";
import { icosahedral } from "../../src/grids/icosahedral.ts";
import { platonic } from "../../src/grids/platonic.ts";
import { dual } from "../../src/mesh/dual.ts";
import { withNodes } from "../../src/mesh/nodes.ts";
import { qualityField } from "../../src/mesh/quality/quality.ts";
import { meshReport } from "../../src/mesh/quality/report.ts";
import { meshOf, planar, squares } from "./specimens.js";

const close = (value) => expect.closeTo(value, 9);
const first = (mesh, name) => qualityField(mesh, name).values[0];

test.each([
  ["tetrahedron", platonic("tetrahedron"), 120, Math.acos(-1 / 3)],
  ["cube", cubedSphere(1), 120, Math.acos(1 / 3)],
  ["octahedron", platonic("octahedron"), 90, Math.PI / 2],
  ["icosahedron", icosahedral(1), 72, Math.atan(2)],
  ["dodecahedron", dual(icosahedral(1)), 120, Math.acos(Math.sqrt(5) / 3)],
])("the %s is perfect by every measure", (_, mesh, angle, edge) => {
  const report = meshReport(mesh);
  expect(report).toMatchObject({
    euler: 2,
    area: close(4 * Math.PI),
    minAngle: close(angle),
    maxAngle: close(angle),
    faults: [],
  });
  expect(report).toMatchObject({ nodes: report.vertices, wellCentredFaces: report.faces, pieces: 1, boundaryEdges: 0 });
  expect(report.edgeKm.mean).toEqual(close(6371.22 * edge));
  for (const [name, ideal] of Object.entries({
    "edge-ratio": 1,
    "area-jump": 1,
    skewness: 0,
    orthogonality: 0,
    centredness: 1,
  })) {
    expect(report.quality[name]).toMatchObject({ min: close(ideal), max: close(ideal) });
  }
});

test("a sheared mesh has the measures that its angle gives", () => {
  const mesh = squares(2, (i, j) => [1000 * (i + j), 1000 * j]);
  const wanted = {
    area: 1,
    resolution: 1,
    "edge-ratio": Math.SQRT2,
    "min-angle": 45,
    "max-angle": 135,
    skewness: 0.5,
    orthogonality: 45,
  };
  for (const [name, value] of Object.entries(wanted)) expect(first(mesh, name), name).toEqual(close(value));
  expect(meshReport(mesh)).toMatchObject({ area: 4e6, boundaryEdges: 8, boundaryLoops: 1, euler: 1 });
});

test("a triangle is well centred just when it is acute", () => {
  const triangle = (height) =>
    planar(
      [
        [-1, 0],
        [1, 0],
        [0, height],
      ],
      [[0, 1, 2]],
    );
  expect([0.9, 1, 1.1].map((height) => meshReport(triangle(height)).wellCentredFaces)).toEqual([0, 0, 1]);
  expect(first(triangle(0.9), "centredness")).toBeLessThan(0);
});

test("a Voronoi mesh is orthogonal", () => {
  expect(meshReport(dual(icosahedral(6))).quality.orthogonality.max).toBeLessThan(1e-10);
});

test("nodes add Jacobians and the Lebesgue constant", () => {
  const trapezium = planar(
    [
      [0, 0],
      [4, 0],
      [3, 1],
      [2, 1],
    ],
    [[0, 1, 2, 3]],
  );
  expect(() => first(trapezium, "jacobian")).toThrow("--order");
  expect(first(withNodes(trapezium, { order: 3 }), "jacobian")).toEqual(close(1 / 4));
  expect(meshReport(withNodes(cubedSphere(2), { order: 2 }))).toMatchObject({
    nodes: 98,
    elements: [{ shape: "quad", lebesgue: close(1.25 ** 2) }],
  });
});

test("a set of points has counts and fields, and no angles", () => {
  const fields = [{ name: "f", location: "vertex", values: Float64Array.of(1, Number.NaN, 4) }];
  expect(meshReport({ ...meshOf([1, 0, 0, 0, 1, 0, 0, 0, 1], []), fields })).toMatchObject({
    vertices: 3,
    faces: 0,
    minAngle: null,
    fields: [{ min: 1, mean: 2.5, max: 4, missing: 1 }],
  });
});
