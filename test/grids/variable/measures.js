import { expect } from "vitest";
import { findFaults } from "../../../src/mesh/quality/faults.ts";
import { boundaryEdges, edgesOf } from "../../../src/mesh/topology.ts";
import { add, arc, norm, normalise, pointAt, scale, subtract } from "../../../src/sphere/vector.ts";
import { expectManifold } from "../../support/valid.js";

export const RADIUS = 6.37122e6;

export const rectangle = (x0, x1, y0, y1) => [
  [x0, y0],
  [x1, y0],
  [x1, y1],
  [x0, y1],
];

export const circle = (x, y, radius, count) =>
  Array.from({ length: count }, (_, k) => [
    x + radius * Math.cos((2 * Math.PI * k) / count),
    y + radius * Math.sin((2 * Math.PI * k) / count),
  ]);

/** The least angle of the flat triangles in degrees, and the share of them that are obtuse. */
export function anglesOf({ vertices, faceVertices }) {
  let [least, obtuse] = [180, 0];
  for (let side = 0; side < faceVertices.length; side++) {
    const [a, b, c] = [0, 1, 2].map((k) => pointAt(vertices, faceVertices[side - (side % 3) + ((side + k) % 3)]));
    const angle = (arc(subtract(b, a), subtract(c, a)) * 180) / Math.PI;
    least = Math.min(least, angle);
    if (angle > 90) obtuse++;
  }
  return { least, obtuse: (3 * obtuse) / faceVertices.length };
}

/** The share of edges within 25% of the metres that `spacingAt` gives for their middles. */
export function shareAtSpacing(mesh, spacingAt) {
  const { count, vertices } = edgesOf(mesh);
  let near = 0;
  for (let edge = 0; edge < count; edge++) {
    const [a, b] = [0, 1].map((k) => pointAt(mesh.vertices, vertices[2 * edge + k]));
    const ratio =
      mesh.surface === "sphere"
        ? (RADIUS * arc(a, b)) / spacingAt(normalise(add(a, b)))
        : norm(subtract(a, b)) / spacingAt(scale(add(a, b), 0.5));
    if (Math.abs(ratio - 1) <= 0.25) near++;
  }
  return near / count;
}

/** Checks for a manifold with no fault and no pinched vertex, whose tags hold each open edge once and the right way. */
export function expectTagged(mesh) {
  const counts = expectManifold(mesh);
  const edges = edgesOf(mesh);
  const open = new Map(boundaryEdges(edges).map((edge) => [edges.vertices[2 * edge], edges.vertices[2 * edge + 1]]));
  const tagged = mesh.boundaries.flatMap((boundary) => [...boundary.edges]);
  expect(open.size).toBe(counts.boundary);
  expect(tagged.length).toBe(2 * counts.boundary);
  expect(new Map(tagged.flatMap((vertex, k) => (k % 2 ? [] : [[vertex, tagged[k + 1]]])))).toEqual(open);
  expect(findFaults(mesh)).toEqual([]);
  return counts;
}

export const namesOf = (mesh) => mesh.boundaries.map(({ name }) => name);
