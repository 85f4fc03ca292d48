/** The edits of a triangulation. Each leaves every triangle counter-clockwise, or declines and says so. */
import { add, scale, type Vec3 } from "../sphere/vector.js";
import { between } from "./shapes.js";
import { DELETED, next, previous, type Triangulation, triangleOf } from "./triangulation.js";

/** The longest walk to a point. Only a walk that has fallen into a cycle comes near it. */
const MAX_STEPS = 1e6;

/**
 * Walks from `start` to the triangle that holds a vertex not yet inserted, and returns one of its half-edges. Unless
 * it `crossesBorders`, it stops at the first border and returns the complement (~) of that half-edge.
 */
export function locate(net: Triangulation, vertex: number, start: number, crossesBorders = false): number {
  const isBeyond = (edge: number): boolean => net.orientation(net.corners[edge], net.end(edge), vertex) < 0;
  let exit = start;
  if (!isBeyond(exit)) {
    exit = isBeyond(next(start)) ? next(start) : previous(start);
    if (!isBeyond(exit)) return start;
  }
  for (let step = 0; step < MAX_STEPS && (crossesBorders || !net.isBorder(exit)); step++) {
    const entry = net.twins[exit];
    // Varying which side is tried first leads a walk out of any cycle.
    const isLeftFirst = Math.imul(step, 0x9e3779b1) < 0;
    exit = isLeftFirst ? previous(entry) : next(entry);
    if (isBeyond(exit)) continue;
    exit = isLeftFirst ? next(entry) : previous(entry);
    if (!isBeyond(exit)) return entry;
  }
  return ~exit;
}

/** Inserts a vertex in the triangle of `edge`, which holds it. */
export function insert(net: Triangulation, vertex: number, edge: number): boolean {
  for (let k = 0; k < 3; k++, edge = next(edge)) {
    if (net.orientation(net.corners[edge], net.end(edge), vertex) === 0) return splitAt(net, edge, vertex);
  }
  const triangle = triangleOf(edge);
  net.onChange?.(triangle);
  const outer = [net.twins[edge], net.twins[next(edge)], net.twins[previous(edge)]];
  const region = net.regions[triangle];
  fillStar(net, vertex, outer, [triangle, net.triangleSlots++, net.triangleSlots++], [region, region, region]);
  return true;
}

/** Splits an edge at a fraction of its length, and returns the new vertex or -1. */
export function split(net: Triangulation, edge: number, fraction = 0.5): number {
  const vertex = net.addVertex(between(net.point(net.corners[edge]), net.point(net.end(edge)), fraction));
  return splitAt(net, edge, vertex) ? vertex : -1;
}

function splitAt(net: Triangulation, edge: number, vertex: number): boolean {
  const twin = net.twins[edge];
  const sides = [next(edge), previous(edge), next(twin), previous(twin)];
  if (sides.some((side) => net.orientation(net.corners[side], net.end(side), vertex) <= 0)) return false;
  const [left, right] = [triangleOf(edge), triangleOf(twin)];
  net.onChange?.(left);
  net.onChange?.(right);
  const outer = sides.map((side) => net.twins[side]);
  const regions = sides.map((side) => net.regionOf(side));
  fillStar(net, vertex, outer, [left, net.triangleSlots++, right, net.triangleSlots++], regions);
  return true;
}

/** Joins a vertex to each of the half-edges that surround a hole. */
function fillStar(net: Triangulation, vertex: number, outer: number[], triangles: number[], regions: number[]): void {
  const count = outer.length;
  for (let k = 0; k < count; k++) {
    net.setTriangle(triangles[k], net.end(outer[k]), net.corners[outer[k]], vertex, regions[k]);
    net.link(3 * triangles[k], outer[k]);
    net.link(3 * triangles[k] + 1, 3 * triangles[(k + 1) % count] + 2);
  }
}

/** Whether the two triangles of an edge form a convex quadrilateral. */
export function canFlip(net: Triangulation, edge: number): boolean {
  const c = net.apex(edge);
  const d = net.apex(net.twins[edge]);
  return net.orientation(net.corners[edge], d, c) > 0 && net.orientation(net.end(edge), c, d) > 0;
}

/** Swaps an edge for the other diagonal. The triangle of `edge` then has the edge's first vertex as its first. */
export function flip(net: Triangulation, edge: number): void {
  const { twins } = net;
  const twin = twins[edge];
  const left = triangleOf(edge);
  const right = triangleOf(twin);
  net.onChange?.(left);
  net.onChange?.(right);
  const a = net.corners[edge];
  const b = net.corners[twin];
  const c = net.apex(edge);
  const d = net.apex(twin);
  const bc = twins[next(edge)];
  const ca = twins[previous(edge)];
  const ad = twins[next(twin)];
  const db = twins[previous(twin)];
  net.setTriangle(left, a, d, c, net.regions[left]);
  net.setTriangle(right, b, c, d, net.regions[right]);
  net.link(3 * left, ad);
  net.link(3 * left + 1, 3 * right + 1);
  net.link(3 * left + 2, ca);
  net.link(3 * right, bc);
  net.link(3 * right + 2, db);
}

/** Flips the `suspects`, and the edges that they expose, until all are Delaunay (Lawson 1977). It empties the list. */
export function legalise(net: Triangulation, suspects: number[]): void {
  for (let edge = suspects.pop(); edge !== undefined; edge = suspects.pop()) {
    const twin = net.twins[edge];
    if (net.regionOf(edge) === DELETED || net.isBorder(edge)) continue;
    if (isDelaunay(net, edge) || !canFlip(net, edge)) continue;
    flip(net, edge);
    const left = 3 * triangleOf(edge);
    const right = 3 * triangleOf(twin);
    suspects.push(left, left + 2, right, right + 2);
  }
}

/** The test is made from the end of the edge that has the nearer neighbours, which keeps the most digits. */
function isDelaunay(net: Triangulation, edge: number): boolean {
  const a = net.corners[edge];
  const b = net.end(edge);
  const c = net.apex(edge);
  const d = net.apex(net.twins[edge]);
  const isFirstNearer =
    net.squaredDistance(a, c) * net.squaredDistance(a, d) < net.squaredDistance(b, c) * net.squaredDistance(b, d);
  return !(isFirstNearer ? net.isOutsideCircle(b, c, d, a) : net.isOutsideCircle(a, d, c, b));
}

/** Restores the Delaunay property about a vertex that is new or has moved. */
export function legaliseAbout(net: Triangulation, vertex: number): void {
  const fan = net.fan(vertex);
  for (let k = fan.length - 1; k >= 0; k--) fan.push(next(fan[k]));
  legalise(net, fan);
}

/** Moves a vertex, unless that would turn a triangle over. */
export function move(net: Triangulation, vertex: number, to: Vec3): boolean {
  const from = net.point(vertex);
  net.onMove?.(vertex);
  net.place(vertex, to[0], to[1], to[2]);
  const first = net.leaving[vertex];
  let edge = first;
  do {
    if (!(net.orientation(vertex, net.end(edge), net.apex(edge)) > 0)) {
      net.points.set(from, 3 * vertex);
      return false;
    }
    edge = net.turn(edge);
  } while (edge !== first);
  return true;
}

/** Moves a vertex by `step`, or by as much of it as its triangles allow. */
export function push(net: Triangulation, vertex: number, step: Vec3): void {
  for (let share = 1; share > 0.01; share /= 2) {
    if (!move(net, vertex, add(net.point(vertex), scale(step, share)))) continue;
    legaliseAbout(net, vertex);
    return;
  }
}

/**
 * Removes a vertex. If it is on the shore, the shore then runs straight between its neighbours there, and the removal
 * is declined if another vertex is in the way.
 */
export function remove(net: Triangulation, vertex: number): boolean {
  const fan = net.fan(vertex);
  const borders = fan.filter((edge) => net.isBorder(edge));
  const rim = fan.map((edge) => net.end(edge));
  const parts = borders.length ? splitRim(fan, borders) : [fan.map((_, k) => k)];
  const ears = parts.map((part) => clipEars(net, rim, part, vertex));
  if (borders.length > 2 || ears.includes(undefined)) return false;
  for (const edge of fan) net.onChange?.(triangleOf(edge));
  const regions = parts.map((part) => net.regionOf(fan[part[0]]));
  const outer = fan.map((edge) => net.twins[next(edge)]);
  const slots = fan.map(triangleOf);
  const suspects: number[] = [];
  // Each ear takes the place of two sides of the rim, so that `outer` always lists the sides of what is left.
  ears.forEach((triples = [], k) => {
    for (let at = 0; at < triples.length; at += 3) {
      const [a, b, c] = triples.slice(at, at + 3);
      const triangle = slots.pop() as number;
      net.setTriangle(triangle, rim[a], rim[b], rim[c], regions[k]);
      net.link(3 * triangle, outer[a]);
      net.link(3 * triangle + 1, outer[b]);
      outer[a] = 3 * triangle + 2;
      suspects.push(3 * triangle, 3 * triangle + 1, 3 * triangle + 2);
    }
  });
  const [first, last] = [parts[0][0], parts[0][parts[0].length - 1]];
  net.link(outer[first], outer[last]);
  for (const triangle of slots) net.regions[triangle] = DELETED;
  net.leaving[vertex] = -1;
  legalise(net, suspects);
  return true;
}

/** The places on a vertex's rim from one border round to the other, for each of the two sides. */
function splitRim(fan: number[], borders: number[]): number[][] {
  const [start, stop] = borders.map((edge) => fan.indexOf(edge));
  const run = (from: number, steps: number): number[] =>
    Array.from({ length: steps + 1 }, (_, k) => (from + k) % fan.length);
  return [run(start, stop - start), run(stop, fan.length - stop + start)];
}

/**
 * Triangulates a `part` of the rim of `centre`, keeping its ends for last, and returns triples of places on the rim.
 * An ear that does not hold the centre is empty, because the centre sees the whole rim.
 */
function clipEars(net: Triangulation, rim: number[], part: number[], centre: number): number[] | undefined {
  const ears: number[] = [];
  let left = part;
  for (let mayHoldCentre = false; left.length > 2; ) {
    const kept = [left[0]];
    for (let k = 1; k + 1 < left.length; k++) {
      const before = kept[kept.length - 1];
      const [a, b, c] = [rim[before], rim[left[k]], rim[left[k + 1]]];
      const isEar =
        net.orientation(a, b, c) > 0 &&
        (mayHoldCentre ? isEmpty(net, rim, a, b, c) : net.orientation(a, c, centre) > 0);
      if (isEar) ears.push(before, left[k], left[k + 1]);
      else kept.push(left[k]);
    }
    kept.push(left[left.length - 1]);
    if (kept.length === left.length) {
      if (mayHoldCentre) return undefined;
      mayHoldCentre = true;
    }
    left = kept;
  }
  return ears;
}

function isEmpty(net: Triangulation, rim: number[], a: number, b: number, c: number): boolean {
  const isHeld = (vertex: number): boolean =>
    net.orientation(c, a, vertex) >= 0 && net.orientation(a, b, vertex) >= 0 && net.orientation(b, c, vertex) >= 0;
  return rim.every((vertex) => vertex === a || vertex === b || vertex === c || !isHeld(vertex));
}
