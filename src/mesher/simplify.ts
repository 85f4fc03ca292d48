/** Coarsening the shore to the spacing, inside the triangulation, so that it can never come to cross itself. */
import { DEGREE } from "../base/units.js";
import { keepLocalArea } from "./area.js";
import { legalise, legaliseAbout, remove, split } from "./edits.js";
import { angleAt, areaOf, distance, leastSpacing, nearestOn, UNIT_AREA } from "./shapes.js";
import { bodiesOf, clearOffShore, flood } from "./shore.js";
import { LAND, STATION, TIP, type Triangulation, triangleOf, WATER } from "./triangulation.js";

/** In spacings: the lengths between which edges of the shore are kept, and the longest that two are joined into. */
const [SHORTEST, LONGEST, JOINED] = [0.6, 1.5, 1.3];
/** Water that ends in a sharper angle is cut back. */
const SHARPEST = 40 * DEGREE;
/** A station stays until the samples about it have gone, unless they matter more than this to the shape. */
const STATION_WORTH = 0.04;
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
export function simplifyShore(net: Triangulation, dropped: Dropped, tolerance?: number): void {
  clearOffShore(net);
  let vertices = Array.from({ length: net.vertexSlots }, (_, k) => net.vertexSlots - 1 - k);
  // The worth of a vertex changes only with its neighbours, so most need no second look until the limit reaches it.
  const worths = new Float64Array(net.vertexSlots);
  for (let limit = 1e-4, isDone = false; !isDone; limit *= 1.6) {
    isDone = limit > 4;
    vertices = vertices.filter((vertex) => net.leaving[vertex] >= 0);
    for (const vertex of vertices) {
      const bend = worths[vertex] <= limit ? bendAt(net, vertex) : undefined;
      if (!bend) continue;
      worths[vertex] = worthOf(net, bend, tolerance);
      if (worths[vertex] > limit || !cut(net, bend, dropped, tolerance)) continue;
      worths[bend.before] = 0;
      worths[bend.after] = 0;
      isDone = false;
    }
  }
  clearOffShore(net);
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

function bendAt(net: Triangulation, vertex: number): Bend | undefined {
  const edge = net.shoreFrom(vertex);
  if (edge < 0) return undefined;
  const [before, after] = [net.shoreBefore(vertex), net.end(edge)];
  return { before, vertex, after, edge, angle: angleAt(net, vertex, after, before) };
}

/** How far a vertex stands out from the line of its neighbours, in spacings. */
function heightOf(net: Triangulation, { before, vertex, after }: Bend): number {
  const point = net.point(vertex);
  return distance(point, nearestOn(net.point(before), net.point(after), point)) / net.spacings[vertex];
}

/** What the shape would lose with a vertex, in square spacings. It is infinite if the vertex is to stay. */
function worthOf(net: Triangulation, bend: Bend, tolerance?: number): number {
  const { before, vertex, after, angle } = bend;
  const height = heightOf(net, bend);
  const [one, other] = [net.span(before, vertex), net.span(vertex, after)];
  const isStation = net.marks[vertex] & STATION;
  const isCrowded = Math.min(one, other) < SHORTEST || one + other < (isStation ? JOINED : LONGEST);
  const isSharp = angle < SHARPEST && !(tolerance && net.marks[vertex] & TIP);
  const mayGo = isSharp || (isCrowded && height < (tolerance ?? Number.POSITIVE_INFINITY));
  return mayGo ? height * (one + other) + (isStation ? STATION_WORTH : 0) : Number.POSITIVE_INFINITY;
}

/** Removes a vertex of the shore or, if its loop has only three, all that the loop holds. */
function cut(net: Triangulation, bend: Bend, dropped: Dropped, tolerance?: number): boolean {
  const { before, vertex, after } = bend;
  if (net.end(net.shoreFrom(after)) === before) return dropLoop(net, bend, dropped, tolerance);
  if ((tolerance && wouldSharpen(net, bend)) || !remove(net, vertex)) return false;
  if (!tolerance && heightOf(net, bend) > SMOOTH) keepLocalArea(net, before, vertex, after);
  return true;
}

/** Whether losing a vertex would turn the blunt end of a narrow channel or wall into a long point. */
function wouldSharpen(net: Triangulation, { before, after, angle }: Bend): boolean {
  if (net.span(before, after) < SHORTEST || Math.abs(angle - Math.PI) < SHARPEST) return false;
  const angles = [
    angleAt(net, before, after, net.shoreBefore(before)),
    angleAt(net, after, net.end(net.shoreFrom(after)), before),
  ];
  return angles.some((one) => Math.min(one, 2 * Math.PI - one) < SHARPEST);
}

function dropLoop(net: Triangulation, bend: Bend, dropped: Dropped, tolerance?: number): boolean {
  const { before, vertex, after, edge, angle } = bend;
  const isIsland = angle > Math.PI;
  const area = (net.span(before, vertex) * net.span(vertex, after) * Math.abs(Math.sin(angle))) / 2;
  if (isIsland && area > LEAST_ISLAND * UNIT_AREA) return false;
  if (!isIsland && tolerance && area > tolerance ** 2) return false;
  dropped[isIsland ? "islands" : "pools"]++;
  relabel(net, flood(net, triangleOf(isIsland ? net.twins[edge] : edge)), isIsland ? WATER : LAND);
  for (const corner of [before, vertex, after]) remove(net, corner);
  return true;
}

/** Fills the bodies of water that would hold only a few triangles, unless there is no other. */
export function dropPools(net: Triangulation, dropped: Dropped): void {
  const bodies = bodiesOf(net);
  const size = (triangle: number): number =>
    areaOf(net, 3 * triangle) / (UNIT_AREA * leastSpacing(net, 3 * triangle) ** 2);
  const pools = bodies.filter((body) => body.reduce((total, triangle) => total + size(triangle), 0) < LEAST_POOL);
  if (pools.length === bodies.length) return;
  relabel(net, pools.flat(), LAND);
  dropped.pools += pools.length;
  clearOffShore(net);
}

function relabel(net: Triangulation, triangles: readonly number[], region: number): void {
  for (const triangle of triangles) net.regions[triangle] = region;
  legalise(
    net,
    triangles.flatMap((triangle) => [3 * triangle, 3 * triangle + 1, 3 * triangle + 2]),
  );
}

/** Divides the edges of the shore that simplifying has left too long. */
export function divideShore(net: Triangulation): void {
  for (let vertex = 0; vertex < net.vertexSlots; vertex++) {
    const edge = net.shoreFrom(vertex);
    const span = edge < 0 ? 0 : net.span(vertex, net.end(edge));
    if (span < LONGEST) continue;
    const added = split(net, edge, 1 / Math.round(span));
    if (added >= 0) legaliseAbout(net, added);
  }
}
