/**
 * Keeping a triangulation fit for a C grid. The length of a Voronoi edge over that of its Delaunay edge, MPAS's
 * dvEdge/dcEdge, is the mean of the cotangents of the two angles that face it. Lloyd's method alone lets it fall to 0.
 */
import { nextHalfedge } from "../delaunay/plane.js";
import type { Mesh } from "../mesh.js";

export interface QualityLimits {
  /** The least dvEdge/dcEdge. Equilateral triangles have 0.577. */
  readonly dualRatio: number;
  /** The cotangents of the widest angle and of the sharpest. */
  readonly widest: number;
  readonly sharpest: number;
}

/** Where the barrier starts to act: at angles of 80° and 42°. */
export const SOFT_LIMITS: QualityLimits = { dualRatio: 0.33, widest: 0.18, sharpest: 1.11 };
/** A move of this share corrects about a fifth of a shortfall. With momentum, twice as much oscillates. */
const STIFFNESS = 0.05;
/** The most shortfall that counts, so that a very poor triangle is not thrown over. */
const MAX_SHORTFALL = 0.5;

/** The cotangent of the angle that faces a side. */
export function cotangentFacing(p: Float64Array, corners: Int32Array, side: number): number {
  const following = nextHalfedge(side);
  const a = 3 * corners[side];
  const b = 3 * corners[following];
  const c = 3 * corners[nextHalfedge(following)];
  let uu = 0;
  let vv = 0;
  let uv = 0;
  for (let k = 0; k < 3; k++) {
    const u = p[a + k] - p[c + k];
    const v = p[b + k] - p[c + k];
    uu += u * u;
    vv += v * v;
    uv += u * v;
  }
  return uv / Math.sqrt(Math.max(1e-30 * uu * vv, uu * vv - uv * uv));
}

/** Calls `visit` for each side that faces an angle beyond `limits`, or so wide that its dual edge may be. */
export function forEachSuspect(
  mesh: Mesh,
  limits: QualityLimits,
  visit: (side: number, cotangent: number) => void,
): void {
  const { vertices: p, faceVertices: corners } = mesh;
  const low = Math.max(limits.dualRatio, limits.widest);
  const high = limits.sharpest;
  for (let at = 0; at < corners.length; at += 3) {
    const a = 3 * corners[at];
    const b = 3 * corners[at + 1];
    const c = 3 * corners[at + 2];
    const ux = p[b] - p[a];
    const uy = p[b + 1] - p[a + 1];
    const uz = p[b + 2] - p[a + 2];
    const vx = p[c] - p[a];
    const vy = p[c + 1] - p[a + 1];
    const vz = p[c + 2] - p[a + 2];
    const uu = ux * ux + uy * uy + uz * uz;
    const vv = vx * vx + vy * vy + vz * vz;
    const uv = ux * vx + uy * vy + uz * vz;
    const area = Math.sqrt(Math.max(1e-30 * uu * vv, uu * vv - uv * uv));
    for (let k = 0; k < 3; k++) {
      const product = k === 0 ? vv - uv : k === 1 ? uv : uu - uv;
      if (product < low * area || product > high * area) visit(at + k, product / area);
    }
  }
}

/** Adds to `moves` a step towards `limits` wherever they are passed, and returns the greatest shortfall. */
export function addBarrier(mesh: Mesh, opposite: Int32Array, limits: QualityLimits, moves: Float64Array): number {
  let greatest = 0;
  const raise = (side: number, shortfall: number): void => {
    greatest = Math.max(greatest, Math.abs(shortfall));
    raiseCotangent(mesh, side, STIFFNESS * Math.max(-MAX_SHORTFALL, Math.min(MAX_SHORTFALL, shortfall)), moves);
  };
  forEachSuspect(mesh, limits, (side, cotangent) => {
    if (cotangent > limits.sharpest) raise(side, (limits.sharpest - cotangent) / 2);
    if (cotangent < limits.widest) raise(side, limits.widest - cotangent);
    const twin = opposite[side];
    if (twin < 0 || cotangent >= limits.dualRatio) return;
    const other = cotangentFacing(mesh.vertices, mesh.faceVertices, twin);
    const shortfall = limits.dualRatio - (cotangent + other) / 2;
    if (shortfall <= 0) return;
    greatest = Math.max(greatest, shortfall);
    // If both sides are suspects, each does half.
    for (const one of [side, twin]) raise(one, other < limits.dualRatio ? shortfall / 2 : shortfall);
  });
  return greatest;
}

/** Adds `weight` times the gradient of the cotangent that faces a side, times twice the triangle's area. */
function raiseCotangent({ vertices: p, faceVertices }: Mesh, side: number, weight: number, moves: Float64Array): void {
  const following = nextHalfedge(side);
  const a = 3 * faceVertices[side];
  const b = 3 * faceVertices[following];
  const c = 3 * faceVertices[nextHalfedge(following)];
  let uu = 0;
  let vv = 0;
  let uv = 0;
  for (let k = 0; k < 3; k++) {
    uu += (p[a + k] - p[c + k]) * (p[a + k] - p[c + k]);
    vv += (p[b + k] - p[c + k]) * (p[b + k] - p[c + k]);
    uv += (p[a + k] - p[c + k]) * (p[b + k] - p[c + k]);
  }
  // The floor, at an angle of 18°, bounds the step on a sliver.
  const share = uv / Math.max(0.1 * uu * vv, uu * vv - uv * uv);
  for (let k = 0; k < 3; k++) {
    const u = p[a + k] - p[c + k];
    const v = p[b + k] - p[c + k];
    const byA = weight * (v - share * (vv * u - uv * v));
    const byB = weight * (u - share * (uu * v - uv * u));
    moves[a + k] += byA;
    moves[b + k] += byB;
    moves[c + k] -= byA + byB;
  }
}

/** The worst values in a mesh, or those of `limits` where it is within them. */
export function extremesOf(mesh: Mesh, opposite: Int32Array, limits: QualityLimits): QualityLimits {
  let { dualRatio, widest, sharpest } = limits;
  forEachSuspect(mesh, limits, (side, cotangent) => {
    widest = Math.min(widest, cotangent);
    sharpest = Math.max(sharpest, cotangent);
    if (opposite[side] < 0) return;
    dualRatio = Math.min(
      dualRatio,
      (cotangent + cotangentFacing(mesh.vertices, mesh.faceVertices, opposite[side])) / 2,
    );
  });
  return { dualRatio, widest, sharpest };
}
