/** Coarsening the shore to the spacing, inside the triangulation, so that it can never come to cross itself. */

import { DEGREE } from "../base/units.js";
import { portableSinCos } from "../numerics/portable.js";
import { keepLocalArea } from "./area.js";
import { legalise, legaliseAbout, remove, split } from "./edits.js";
import { angleAt, areaOf, distance, leastSpacing, nearestOn, UNIT_AREA } from "./shapes.js";
import { bodiesOf, clearOffShore, flood } from "./shore.js";
import { BREAKPOINT, type ConstrainedDelaunay, LAND, OPEN, TIP, triangleOf, WATER } from "./triangulation.js";

/** In spacings: the lengths between which edges of the shore are kept, and the longest that two are joined into. */
const [SHORTEST, LONGEST, JOINED] = [0.6, 1.5, 1.3];
/** Water that ends in a sharper angle is cut back. */
const SHARPEST = 40 * DEGREE;
/** A breakpoint stays until the samples about it have gone, unless they matter more than this to the shape. */
const BREAKPOINT_WEIGHT = 0.04;
/** The end of an open boundary stays until all others near it have gone. */
const JUNCTION_WEIGHT = 2;
/** In spacings: where the vertices that go stand out by less than this, those that stay are left on the coast. */
const SMOOTH = 0.03;
/** The areas, in triangles, of the least island and the least pool that are kept. */
const [LEAST_ISLAND, LEAST_POOL] = [0.3, 3];

export interface Dropped {
  islands: number;
  pools: number;
}

/**
 * Removes vertices in the order of the area that each adds to the shape (Visvalingam and Whyatt 1993). With a
 * `tolerance`, in spacings, those that stand out farther than that are kept, and so are tips.
 */
export function simplifyShore(cdt: ConstrainedDelaunay, dropped: Dropped, tolerance?: number): void {
  clearOffShore(cdt);
  let vertices = Array.from({ length: cdt.vertexSlots }, (_, k) => cdt.vertexSlots - 1 - k);
  // The worth of a vertex changes only with its neighbours, so most need no second look until the limit reaches it.
  const worths = new Float64Array(cdt.vertexSlots);
  for (let limit = 1e-4, isDone = false; !isDone; limit *= 1.6) {
    isDone = limit > 4;
    vertices = vertices.filter((vertex) => cdt.leaving[vertex] >= 0);
    for (const vertex of vertices) {
      const bend = worths[vertex] <= limit ? bendAt(cdt, vertex) : undefined;
      if (!bend) continue;
      worths[vertex] = worthOf(cdt, bend, tolerance);
      if (worths[vertex] > limit || !cut(cdt, bend, dropped, tolerance)) continue;
      worths[bend.before] = 0;
      worths[bend.after] = 0;
      isDone = false;
    }
  }
  clearOffShore(cdt);
}

interface Bend {
  readonly before: number;
  readonly vertex: number;
  readonly after: number;
  /** The half-edge to `after`. */
  readonly edge: number;
  /** On the side of the water. */
  readonly angle: number;
}

function bendAt(cdt: ConstrainedDelaunay, vertex: number): Bend | undefined {
  const edge = cdt.shoreFrom(vertex);
  if (edge < 0) return undefined;
  const [before, after] = [cdt.shoreBefore(vertex), cdt.end(edge)];
  return { before, vertex, after, edge, angle: angleAt(cdt, vertex, after, before) };
}

/** How far a vertex stands out from the line of its neighbours, in spacings. */
function heightOf(cdt: ConstrainedDelaunay, { before, vertex, after }: Bend): number {
  const point = cdt.point(vertex);
  return distance(point, nearestOn(cdt.point(before), cdt.point(after), point)) / cdt.spacings[vertex];
}

/** What the shape would lose with a vertex, in square spacings. It is infinite if the vertex is to stay. */
function worthOf(cdt: ConstrainedDelaunay, bend: Bend, tolerance?: number): number {
  const { before, vertex, after, angle } = bend;
  const height = heightOf(cdt, bend);
  const [one, other] = [cdt.span(before, vertex), cdt.span(vertex, after)];
  const isStation = cdt.marks[vertex] & BREAKPOINT;
  const isCrowded = Math.min(one, other) < SHORTEST || one + other < (isStation ? JOINED : LONGEST);
  const isSharp = angle < SHARPEST && !(tolerance && cdt.marks[vertex] & TIP);
  const mayGo = isSharp || (isCrowded && height < (tolerance ?? Number.POSITIVE_INFINITY));
  const isJunction = cdt.marks[vertex] & ~(cdt.marks[before] & cdt.marks[after]) & OPEN;
  const weight = isJunction && !isSharp ? JUNCTION_WEIGHT : isStation ? BREAKPOINT_WEIGHT : 0;
  return mayGo ? height * (one + other) + weight : Number.POSITIVE_INFINITY;
}

/** Removes a vertex of the shore or, if its loop has only three, all that the loop holds. */
function cut(cdt: ConstrainedDelaunay, bend: Bend, dropped: Dropped, tolerance?: number): boolean {
  const { before, vertex, after } = bend;
  if (cdt.end(cdt.shoreFrom(after)) === before) return dropLoop(cdt, bend, dropped, tolerance);
  if ((tolerance && wouldSharpen(cdt, bend)) || !remove(cdt, vertex)) return false;
  if (!tolerance && heightOf(cdt, bend) > SMOOTH) keepLocalArea(cdt, before, vertex, after);
  return true;
}

/** Whether losing a vertex would turn the blunt end of a narrow channel or wall into a long point. */
function wouldSharpen(cdt: ConstrainedDelaunay, { before, after, angle }: Bend): boolean {
  if (cdt.span(before, after) < SHORTEST || Math.abs(angle - Math.PI) < SHARPEST) return false;
  const angles = [
    angleAt(cdt, before, after, cdt.shoreBefore(before)),
    angleAt(cdt, after, cdt.end(cdt.shoreFrom(after)), before),
  ];
  return angles.some((one) => Math.min(one, 2 * Math.PI - one) < SHARPEST);
}

function dropLoop(cdt: ConstrainedDelaunay, bend: Bend, dropped: Dropped, tolerance?: number): boolean {
  const { before, vertex, after, edge, angle } = bend;
  const isIsland = angle > Math.PI;
  const area = (cdt.span(before, vertex) * cdt.span(vertex, after) * Math.abs(portableSinCos(angle / DEGREE)[0])) / 2;
  if (isIsland && area > LEAST_ISLAND * UNIT_AREA) return false;
  if (!isIsland && tolerance && area > tolerance ** 2) return false;
  dropped[isIsland ? "islands" : "pools"]++;
  relabel(cdt, flood(cdt, triangleOf(isIsland ? cdt.twins[edge] : edge)), isIsland ? WATER : LAND);
  for (const corner of [before, vertex, after]) remove(cdt, corner);
  return true;
}

/** Fills the bodies of water that would hold only a few triangles, unless there is no other. */
export function dropPools(cdt: ConstrainedDelaunay, dropped: Dropped): void {
  const bodies = bodiesOf(cdt);
  const size = (triangle: number): number =>
    areaOf(cdt, 3 * triangle) / (UNIT_AREA * leastSpacing(cdt, 3 * triangle) ** 2);
  const pools = bodies.filter((body) => body.reduce((total, triangle) => total + size(triangle), 0) < LEAST_POOL);
  if (pools.length === bodies.length) return;
  relabel(cdt, pools.flat(), LAND);
  dropped.pools += pools.length;
  clearOffShore(cdt);
}

export function relabel(cdt: ConstrainedDelaunay, triangles: readonly number[], region: number): void {
  for (const triangle of triangles) cdt.regions[triangle] = region;
  legalise(
    cdt,
    triangles.flatMap((triangle) => [3 * triangle, 3 * triangle + 1, 3 * triangle + 2]),
  );
}

/** Divides the edges of the shore that simplifying has left too long. */
export function divideShore(cdt: ConstrainedDelaunay): void {
  for (let vertex = 0; vertex < cdt.vertexSlots; vertex++) {
    const edge = cdt.shoreFrom(vertex);
    const span = edge < 0 ? 0 : cdt.span(vertex, cdt.end(edge));
    if (span < LONGEST) continue;
    const added = split(cdt, edge, 1 / Math.round(span));
    if (added >= 0) legaliseAbout(cdt, added);
  }
}
