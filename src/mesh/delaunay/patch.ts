/** The final triangles of one rectangle of a large point set. Two threads may share out the rectangles. */
import Delaunator from "delaunator";
import { pickRows } from "../carry.js";
import { outwards } from "./outwards.js";
import { nextHalfedge } from "./plane.js";

/** The least x and y, then the greatest. */
export type PatchBounds = readonly [number, number, number, number];

/** The points from `start` up to `end`, which are all those inside the box. */
export interface DelaunayPatch {
  readonly start: number;
  readonly end: number;
  readonly box: PatchBounds;
}

/** Plain data, whose arrays are shared if there is a second thread. Both write the same values, so none is locked. */
export interface PatchJob {
  /** The points, patch by patch, and the index that each had. */
  readonly xy: Float64Array;
  readonly ids: Int32Array;
  readonly patches: readonly DelaunayPatch[];
  /** A triangle with a wider circle is never final. */
  readonly radius: number;
  /** Nor is one with a side shorter than a + b r², at a distance r from the origin. So repeats are all on the seam. */
  readonly shortest: readonly [a: number, b: number];
  readonly onSeam: Uint8Array;
  /** From twice each patch's start, pairs of points: the sides of final triangles that have none opposite. */
  readonly rims: Int32Array;
  readonly rimLengths: Int32Array;
  /** From six times each patch's start, the triangles that the second thread found. */
  readonly found: Int32Array;
  /** For each patch, 0 until a thread has it; then -1, or one more than its entries in `found`. */
  readonly states: Int32Array;
}

/**
 * Writes the final triangles of every patch into `output`, and returns how many entries they take. It never waits:
 * what the second thread has not finished is done here, so the result is the same with or without one.
 */
export function sweepForwards(job: PatchJob, output: Int32Array): number {
  let filled = 0;
  job.patches.forEach(({ start }, k) => {
    const length = Atomics.exchange(job.states, k, -1) - 1;
    if (length > 0) output.set(job.found.subarray(6 * start, 6 * start + length), filled);
    filled += length >= 0 ? length : sweepPatch(job, k, output.subarray(filled));
  });
  return filled;
}

/** The second thread's share: the patches from the last, until it meets the first thread. */
export function sweepBackwards(job: PatchJob): void {
  for (let k = job.patches.length - 1; k >= 0 && Atomics.load(job.states, k) === 0; k--) {
    Atomics.store(job.states, k, 1 + sweepPatch(job, k, job.found.subarray(6 * job.patches[k].start)));
  }
}

function sweepPatch(job: PatchJob, k: number, output: Int32Array): number {
  const { start, end, box } = job.patches[k];
  const order = outwards(job.xy, start, end);
  const xy = pickRows(job.xy, order, 2);
  const { triangles, halfedges, hull } = new Delaunator(xy);
  const isWhole = triangles.length > 0 && triangles.length / 3 === xy.length - 2 - hull.length;
  const isFinal = isWhole && finalTriangles(xy, triangles, halfedges, box, job);
  const rim = isFinal ? markSeam(job.onSeam, order, triangles, halfedges, isFinal) : [];
  if (!isFinal || rim.length > xy.length) {
    job.onSeam.fill(1, start, end);
    return 0;
  }
  job.rims.set(rim, 2 * start);
  job.rimLengths[k] = rim.length;
  const ids = order.map((i) => job.ids[i]);
  return copyFinal(triangles, isFinal, ids, output);
}

/**
 * Marks the triangles whose circles lie inside the box, with a margin for rounding. Undefined if delaunator left one
 * turned over, or a point in a circle, as it may when hundreds lie on one.
 */
function finalTriangles(
  xy: Float64Array,
  triangles: Uint32Array,
  halfedges: Int32Array,
  box: PatchBounds,
  { radius: widest, shortest: [near, growth] }: PatchJob,
): Uint8Array | undefined {
  const [x0, y0, x1, y1] = box;
  const isFinal = new Uint8Array(triangles.length / 3);
  for (let t = 0; t < isFinal.length; t++) {
    const ax = xy[2 * triangles[3 * t]];
    const ay = xy[2 * triangles[3 * t] + 1];
    const ux = xy[2 * triangles[3 * t + 1]] - ax;
    const uy = xy[2 * triangles[3 * t + 1] + 1] - ay;
    const vx = xy[2 * triangles[3 * t + 2]] - ax;
    const vy = xy[2 * triangles[3 * t + 2] + 1] - ay;
    const uu = ux * ux + uy * uy;
    const vv = vx * vx + vy * vy;
    const half = 0.5 / (ux * vy - uy * vx);
    const x = (vy * uu - uy * vv) * half;
    const y = (ux * vv - vx * uu) * half;
    // The circle of a needle is too uncertain for the margins here.
    if ((uu + vv) * Math.abs(half) > 1e6) continue;
    if (!(half < 0)) return undefined;
    const squared = x * x + y * y;
    for (let edge = 3 * t; edge < 3 * t + 3; edge++) {
      const other = halfedges[edge];
      if (other < edge) continue;
      const far = 2 * triangles[other % 3 === 0 ? other + 2 : other - 1];
      const dx = xy[far] - ax - x;
      const dy = xy[far + 1] - ay - y;
      if (dx * dx + dy * dy < (1 - 1e-8) * squared) return undefined;
    }
    const radius = 1.001 * Math.sqrt(squared);
    const isInside = x - radius > x0 - ax && x + radius < x1 - ax && y - radius > y0 - ay && y + radius < y1 - ay;
    const side = near + growth * (ax * ax + ay * ay);
    const isWide = uu > side * side && vv > side * side && (ux - vx) ** 2 + (uy - vy) ** 2 > side * side;
    if (isInside && isWide && radius < widest) isFinal[t] = 1;
  }
  return isFinal;
}

/** Marks the points that have a triangle that is not final, or lie on the hull, and returns the rim. */
function markSeam(
  onSeam: Uint8Array,
  order: Int32Array,
  triangles: Uint32Array,
  halfedges: Int32Array,
  isFinal: Uint8Array,
): number[] {
  const rim: number[] = [];
  for (let t = isFinal.indexOf(0); t >= 0; t = isFinal.indexOf(0, t + 1)) {
    for (let edge = 3 * t; edge < 3 * t + 3; edge++) {
      onSeam[order[triangles[edge]]] = 1;
      const other = halfedges[edge];
      if (other >= 0 && isFinal[(other / 3) | 0]) rim.push(order[triangles[other]], order[triangles[edge]]);
    }
  }
  for (let edge = halfedges.indexOf(-1); edge >= 0; edge = halfedges.indexOf(-1, edge + 1)) {
    onSeam[order[triangles[edge]]] = 1;
    if (isFinal[(edge / 3) | 0]) rim.push(order[triangles[edge]], order[triangles[nextHalfedge(edge)]]);
  }
  return rim;
}

function copyFinal(triangles: Uint32Array, isFinal: Uint8Array, ids: PatchJob["ids"], output: Int32Array): number {
  let filled = 0;
  for (let t = 0; t < isFinal.length; t++) {
    if (!isFinal[t]) continue;
    output[filled++] = ids[triangles[3 * t]];
    output[filled++] = ids[triangles[3 * t + 1]];
    output[filled++] = ids[triangles[3 * t + 2]];
  }
  return filled;
}
