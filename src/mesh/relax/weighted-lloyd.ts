/** Lloyd's method under a size function. It keeps the connections, and undoes any move that would spoil a triangle. */
import { InputError } from "../../base/errors.js";
import { pointAt } from "../../sphere/vector.js";
import { nextHalfedge } from "../delaunay/plane.js";
import { interpolant } from "../evaluate.js";
import type { Field, Mesh } from "../mesh.js";
import { isUsableSize } from "../size-field.js";
import { type Edges, oppositeSides } from "../topology.js";
import { addBarrier, cotangentFacing, extremesOf, forEachSuspect, type QualityLimits, SOFT_LIMITS } from "./barrier.js";
import { towardsCentroids } from "./centroids.js";
import { delaunayFlipper } from "./lloyd.js";
import type { Relaxation } from "./relaxation.js";

/** The size function is sampled afresh after this many steps, in which vertices move by a small part of an edge. */
export const STEPS_PER_SAMPLING = 10;
/** A mesh that is better than the first limits may fall to them. Where one is beyond the second, it may only improve. */
const GOOD: QualityLimits = { dualRatio: 0.3, widest: 0.17, sharpest: 1.19 };
const POOR: QualityLimits = { dualRatio: 0.2, widest: 0.02, sharpest: 1.43 };

export function weightedLloyd(mesh: Mesh, edges: Edges, field: Field): Relaxation {
  if (!isUsableSize(field)) {
    throw new InputError(
      `Lloyd's method follows the field "${field.name}", which must be positive everywhere. Correct it, or use --relax spring`,
    );
  }
  const opposite = oppositeSides(edges);
  delaunayFlipper(mesh, opposite)();
  const sizeAt = interpolant({ ...mesh, vertices: mesh.vertices.slice() }, field);
  const [sizes, masses] = [field.values.slice(), new Float64Array(field.values.length)];
  const worst = extremesOf(mesh, opposite, GOOD);
  const limits = {
    dualRatio: Math.max(POOR.dualRatio, worst.dualRatio),
    widest: Math.max(POOR.widest, worst.widest),
    sharpest: Math.min(POOR.sharpest, worst.sharpest),
  };
  let step = 0;
  return {
    leastSine: 1e-6,
    displacements(moves) {
      if (++step % STEPS_PER_SAMPLING === 0) {
        for (let v = 0; v < sizes.length; v++) sizes[v] = sizeAt(pointAt(mesh.vertices, v)) || sizes[v];
      }
      towardsCentroids(mesh, sizes, moves, masses);
      addBarrier(mesh, opposite, SOFT_LIMITS, moves);
    },
    spoiltVertices: (before) => spoiltVertices(mesh, opposite, limits, before),
  };
}

/** The corners of the triangles that are beyond `limits`, and worse than they were `before`. */
function spoiltVertices(mesh: Mesh, opposite: Int32Array, limits: QualityLimits, before: Float64Array): number[] {
  const { vertices, faceVertices } = mesh;
  const spoilt: number[] = [];
  forEachSuspect(mesh, limits, (side) => {
    const [now, then] = [vertices, before].map((points) => cotangentFacing(points, faceVertices, side));
    const twin = opposite[side];
    const isAngleWorse = now < Math.min(then, limits.widest) || now > Math.max(then, limits.sharpest);
    const isDualWorse =
      twin >= 0 &&
      now + cotangentFacing(vertices, faceVertices, twin) <
        Math.min(2 * limits.dualRatio, then + cotangentFacing(before, faceVertices, twin));
    if (isAngleWorse || isDualWorse) spoilt.push(...faceVertices.subarray(side - (side % 3), side - (side % 3) + 3));
    if (isDualWorse) spoilt.push(faceVertices[nextHalfedge(nextHalfedge(twin))]);
  });
  return spoilt;
}
