/** Lloyd's method: each vertex moves to the centroid of its Voronoi cell, and flips keep the triangles Delaunay. */
import { normaliseAll, squaredChord } from "../../sphere/vector.js";
import { prefersOtherDiagonal } from "../corners.js";
import { flipper, nextHalfedge } from "../delaunay/plane.js";
import { circumcentres } from "../geometry.js";
import type { Mesh } from "../mesh.js";
import { type Edges, oppositeSides } from "../topology.js";
import type { Relaxation } from "./relaxation.js";

export function lloyd(mesh: Mesh, edges: Edges, isFixed: Uint8Array): Relaxation {
  const onSphere = mesh.surface === "sphere";
  const opposite = oppositeSides(edges);
  const reconnect = delaunayFlipper(mesh, opposite);
  reconnect();
  const displacements = (moves: Float64Array): void => {
    const corners = cellCorners(mesh, isFixed);
    (onSphere ? towardsCentroidsOnSphere : towardsCentroidsOnPlane)(mesh, opposite, corners, moves.fill(0));
  };
  return { leastSine: 1e-6, displacements, reconnect };
}

/** Flips the given sides, or all, and those that they expose, until they are Delaunay. */
export function delaunayFlipper(
  { vertices, faceVertices, surface }: Mesh,
  opposite: Int32Array,
): (sides?: number[]) => void {
  return flipper(faceVertices, opposite, (a, b, c, d) =>
    prefersOtherDiagonal(vertices, surface === "sphere", a, d, b, c),
  );
}

/** Circumcentres. That of an obtuse triangle on the boundary may lie far outside, so it stops at the longest side. */
function cellCorners(mesh: Mesh, isFixed: Uint8Array): Float64Array {
  const { vertices, faceVertices } = mesh;
  const corners = circumcentres(mesh);
  for (let at = 0; at < faceVertices.length; at += 3) {
    if (!(isFixed[faceVertices[at]] || isFixed[faceVertices[at + 1]] || isFixed[faceVertices[at + 2]])) continue;
    for (let k = 0; k < 3; k++) {
      const [a, b, c] = [0, 1, 2].map((i) => faceVertices[at + ((k + i) % 3)]);
      if (squaredChord(vertices, a, b) <= squaredChord(vertices, b, c) + squaredChord(vertices, c, a)) continue;
      for (let i = 0; i < 3; i++) corners[at + i] = (vertices[3 * a + i] + vertices[3 * b + i]) / 2;
      if (mesh.surface === "sphere") normaliseAll(corners.subarray(at, at + 3));
    }
  }
  return corners;
}

/** The integral of position over a spherical polygon is half the sum of its sides' lengths times their normals. */
function towardsCentroidsOnSphere(
  { vertices, faceVertices }: Mesh,
  opposite: Int32Array,
  p: Float64Array,
  moves: Float64Array,
): void {
  for (let side = 0; side < opposite.length; side++) {
    if (opposite[side] < side) continue;
    const from = opposite[side] - (opposite[side] % 3);
    const to = side - (side % 3);
    const ux = p[to] - p[from];
    const uy = p[to + 1] - p[from + 1];
    const uz = p[to + 2] - p[from + 2];
    const squared = ux * ux + uy * uy + uz * uz;
    // The arc over its sine, by its series in the chord where that is exact.
    const arc = squared < 1e-3 ? 0 : 2 * Math.asin(Math.min(1, Math.sqrt(squared) / 2));
    const weight = arc > 0 ? arc / Math.sin(arc) : 1 + squared * (1 / 6 + squared * (1 / 30 + squared / 140));
    const x = weight * (p[from + 1] * uz - p[from + 2] * uy);
    const y = weight * (p[from + 2] * ux - p[from] * uz);
    const z = weight * (p[from] * uy - p[from + 1] * ux);
    const a = 3 * faceVertices[side];
    const b = 3 * faceVertices[nextHalfedge(side)];
    moves[a] += x;
    moves[a + 1] += y;
    moves[a + 2] += z;
    moves[b] -= x;
    moves[b + 1] -= y;
    moves[b + 2] -= z;
  }
  normaliseAll(moves);
  for (let k = 0; k < moves.length; k++) moves[k] -= vertices[k];
}

/** Sums the triangles from each vertex to the sides of its cell. The place of z holds the cell's area meanwhile. */
function towardsCentroidsOnPlane(
  { vertices, faceVertices }: Mesh,
  opposite: Int32Array,
  p: Float64Array,
  moves: Float64Array,
): void {
  for (let side = 0; side < opposite.length; side++) {
    if (opposite[side] < 0) continue;
    const from = opposite[side] - (opposite[side] % 3);
    const to = side - (side % 3);
    const at = 3 * faceVertices[side];
    const ux = p[from] - vertices[at];
    const uy = p[from + 1] - vertices[at + 1];
    const vx = p[to] - vertices[at];
    const vy = p[to + 1] - vertices[at + 1];
    const area = ux * vy - uy * vx;
    moves[at] += (area * (ux + vx)) / 3;
    moves[at + 1] += (area * (uy + vy)) / 3;
    moves[at + 2] += area;
  }
  for (let at = 0; at < moves.length; at += 3) {
    moves[at] /= moves[at + 2];
    moves[at + 1] /= moves[at + 2];
    moves[at + 2] = 0;
  }
}
