import fc from "fast-check";
import { expect, test } from "vitest";
import { box } from "../../src/grids/box.ts";
import { cubedSphere, icosahedral, withNodes } from "../../src/index.ts";
import { faceCorners, faceCount, faceSize, nodeCount } from "../../src/mesh/mesh.ts";
import { nodeWeights } from "../../src/mesh/metric.ts";
import { referencesOf } from "../../src/mesh/nodes.ts";
import { sum } from "../../src/numerics/sum.ts";
import { arc, cross, dot, pointAt, toLonLat } from "../../src/sphere/vector.ts";
import { mixedSphere } from "../support/meshes.js";
import { maxDifference } from "../support/valid.js";

test("the nodes of each side lie in order on its great circle, whichever face placed them", () => {
  const meshes = [icosahedral(2), icosahedral(1, { cells: "quad" }), cubedSphere(2), mixedSphere(2)];
  fc.assert(
    fc.property(fc.constantFrom(...meshes), fc.integer({ min: 1, max: 7 }), (bare, order) => {
      const { nodes, vertices } = withNodes(bare, { order });
      const elementOf = referencesOf(nodes);
      let sound = true;
      for (let face = 0; face < faceCount(bare); face++) {
        const corners = faceCorners(bare, face);
        elementOf(faceSize(bare, face)).sides.forEach((side, k) => {
          const [from, to] = [corners[k], corners[(k + 1) % corners.length]].map((v) => pointAt(vertices, v));
          const points = Array.from(side, (i) =>
            pointAt(nodes.positions, nodes.faceNodes[nodes.faceOffsets[face] + i]),
          );
          sound &&= points.every(
            (p, i) => Math.abs(dot(p, cross(from, to))) < 1e-15 && (i === 0 || arc(from, p) > arc(from, points[i - 1])),
          );
        });
      }
      expect(sound).toBe(true);
      expect(new Set(nodes.faceNodes).size).toBe(nodes.positions.length / 3);
    }),
    { numRuns: 15 },
  );
});

test("an equiangular cubed sphere has its LGL nodes in angle", () => {
  const { nodes } = withNodes(cubedSphere(1), { order: 3 });
  const longitudes = [1, 2].map((i) => toLonLat(pointAt(nodes.positions, nodes.faceNodes[4 + i]))[0]);
  expect(longitudes[0]).toBeCloseTo(360 - 45 / Math.sqrt(5), 12);
  expect(longitudes[1]).toBeCloseTo(45 / Math.sqrt(5), 12);
});

test.each([
  ["triangles", icosahedral(3), 10],
  ["quadrilaterals", cubedSphere(3), 10],
  ["both", mixedSphere(4), 10],
])("node weights on %s integrate exp(z) over the sphere", (_, bare, order) => {
  const mesh = withNodes(bare, { order });
  const weights = nodeWeights(mesh, mesh.nodes);
  expect(sum(weights)).toBeCloseTo(4 * Math.PI, 13);
  expect(sum(weights.map((w, i) => w * Math.exp(mesh.nodes.positions[3 * i + 2])))).toBeCloseTo(
    4 * Math.PI * Math.sinh(1),
    9,
  );
});

test("the highest orders work, and higher ones are refused", () => {
  expect(nodeCount(withNodes(cubedSphere(1), { order: 64 }))).toBe(6 * 64 ** 2 + 2);
  expect(nodeCount(withNodes(icosahedral(1), { order: 18 }))).toBe(10 * 18 ** 2 + 2);
  expect(() => withNodes(cubedSphere(1), { order: 65 })).toThrow(/1 to 64/);
  expect(() => withNodes(icosahedral(1), { order: 19 })).toThrow(/1 to 18/);
});

test("a new order keeps the curves and the fields of the old nodes", () => {
  const flat = withNodes(box(2, 1, { extent: [0, 2, 0, 1] }), { order: 2 });
  const bent = flat.nodes.positions.map((value, i, all) =>
    i % 3 === 1 ? value + all[i - 1] * (all[i - 1] - 1) * 0.1 : value,
  );
  const ordinate = (positions) => Float64Array.from({ length: positions.length / 3 }, (_, i) => positions[3 * i + 1]);
  const vertices = bent.slice(0, flat.vertices.length);
  const fields = [{ name: "y", location: "node", values: ordinate(bent) }];
  const mesh = withNodes({ ...flat, vertices, fields, nodes: { ...flat.nodes, positions: bent } }, { order: 5 });
  const weights = nodeWeights(mesh, mesh.nodes);
  expect(maxDifference(mesh.fields[0].values, ordinate(mesh.nodes.positions))).toBeLessThan(1e-14);
  expect(sum(weights.map((weight, i) => weight * mesh.fields[0].values[i]))).toBeCloseTo(1 + 0.1 * (8 / 3 - 2), 13);
});
