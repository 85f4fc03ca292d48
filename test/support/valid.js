import { expect } from "vitest";
import { faceAreas } from "../../src/mesh/geometry.ts";
import { faceCount, vertexCount } from "../../src/mesh/mesh.ts";
import { boundaryEdges, edgesOf } from "../../src/mesh/topology.ts";
import { sum } from "../../src/numerics/sum.ts";

/** Checks that a mesh is an oriented manifold that uses all its vertices, and returns its counts and area. */
export function expectManifold(mesh) {
  const edges = edgesOf(mesh);
  const areas = faceAreas(mesh);
  const [vertices, faces] = [vertexCount(mesh), faceCount(mesh)];
  expect(edges.irregular).toEqual([]);
  expect(areas.every((area) => area > 0)).toBe(true);
  expect(new Set(mesh.faceVertices).size).toBe(vertices);
  const boundary = boundaryEdges(edges).length;
  return { vertices, faces, edges: edges.count, boundary, euler: vertices - edges.count + faces, area: sum(areas) };
}

/** Checks that a mesh covers the unit sphere once, and returns its counts. */
export function expectSphere(mesh) {
  const counts = expectManifold(mesh);
  expect(counts).toMatchObject({ boundary: 0, euler: 2 });
  expect(Math.abs(counts.area - 4 * Math.PI)).toBeLessThan(1e-12);
  let worst = 0;
  for (let i = 0; i < mesh.vertices.length; i += 3) {
    worst = Math.max(worst, Math.abs(Math.hypot(...mesh.vertices.subarray(i, i + 3)) - 1));
  }
  expect(worst).toBeLessThan(1e-14);
  return counts;
}

export function maxDifference(a, b) {
  expect(a.length).toBe(b.length);
  return a.reduce((worst, value, i) => Math.max(worst, Math.abs(value - b[i])), 0);
}
