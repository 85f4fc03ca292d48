/** Flips that bring the vertices of a closed triangulation towards six neighbours, and to no fewer than 5 or more than 7. */
import { turning } from "../mesh/corners.js";
import { flipper } from "../mesh/delaunay/plane.js";
import { type Mesh, vertexCount } from "../mesh/mesh.js";

const MAX_PASSES = 12;
/** The cost of a vertex of valence 4 or 8. One of 5 or 7 costs 1. */
const OUTSIDE_COST = 20;

/** Returns how many vertices are left outside that range. */
export function regulariseValences(mesh: Mesh, opposite: Int32Array): number {
  const { vertices, faceVertices } = mesh;
  const valences = new Int8Array(vertexCount(mesh));
  const isOutside = (vertex: number): boolean => Math.abs(valences[vertex] - 6) > 1;
  for (const vertex of faceVertices) valences[vertex]++;
  const change = (vertex: number, by: number): number => costOf(valences[vertex] + by) - costOf(valences[vertex]);
  const isConvex = (a: number, b: number, c: number, d: number): boolean =>
    turning(vertices, true, a, d, c) > 0 && turning(vertices, true, b, c, d) > 0;
  /** Vertices that have passed their fault on in this pass, by a flip that gains nothing. Odd passes allow those. */
  const hasPassed = new Uint8Array(valences.length);
  let outside = 0;
  for (let pass = 0; pass < MAX_PASSES && (pass === 0 || outside > 0); pass++) {
    hasPassed.fill(0);
    const flip = flipper(faceVertices, opposite, (a, b, c, d) => {
      const cost = change(a, -1) + change(b, -1) + change(c, 1) + change(d, 1);
      if (cost >= (pass % 2 ? OUTSIDE_COST / 2 : 0) || !isConvex(a, b, c, d)) return false;
      if (cost >= 0) {
        if (![a, b, c, d].some(isOutside) || [a, b, c, d].some((vertex) => hasPassed[vertex])) return false;
        for (const vertex of [a, b, c, d]) hasPassed[vertex] = 1;
      }
      valences[a]--;
      valences[b]--;
      valences[c]++;
      valences[d]++;
      return true;
    });
    // The test changes the valences, so it must be asked only about edges that are flipped at once.
    for (let side = 0; side < opposite.length; side++) if (opposite[side] > side) flip([side]);
    outside = valences.reduce((count, _, vertex) => count + Number(isOutside(vertex)), 0);
  }
  return outside;
}

function costOf(valence: number): number {
  const excess = Math.abs(valence - 6);
  return excess > 1 ? OUTSIDE_COST * (excess - 1) * (excess - 1) : excess;
}
