/** The edits of a triangulation. Each leaves every triangle counter-clockwise, or declines and says so. */
import { add, normalise, scale, type Vec3 } from "../sphere/vector.js";
import { between } from "./shapes.js";
import { type ConstrainedDelaunay, DELETED, next, OPEN, previous, triangleOf } from "./triangulation.js";

/** The longest walk to a point. Only a walk that has fallen into a cycle comes near it. */
const MAX_STEPS = 1e6;

/**
 * Walks from `start` to the triangle that holds a vertex not yet inserted, and returns one of its half-edges. Unless
 * it `crossesBorders`, it stops at the first border and returns the complement (~) of that half-edge.
 */
export function locate(cdt: ConstrainedDelaunay, vertex: number, start: number, crossesBorders = false): number {
  const isBeyond = (edge: number): boolean => cdt.orientation(cdt.corners[edge], cdt.end(edge), vertex) < 0;
  let exit = start;
  if (!isBeyond(exit)) {
    exit = isBeyond(next(start)) ? next(start) : previous(start);
    if (!isBeyond(exit)) return start;
  }
  for (let step = 0; step < MAX_STEPS && (crossesBorders || !cdt.isBorder(exit)); step++) {
    const entry = cdt.twins[exit];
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
export function insert(cdt: ConstrainedDelaunay, vertex: number, edge: number): boolean {
  for (let k = 0; k < 3; k++, edge = next(edge)) {
    if (cdt.orientation(cdt.corners[edge], cdt.end(edge), vertex) === 0) return splitAt(cdt, edge, vertex);
  }
  const triangle = triangleOf(edge);
  cdt.onChange?.(triangle);
  const outer = [cdt.twins[edge], cdt.twins[next(edge)], cdt.twins[previous(edge)]];
  const region = cdt.regions[triangle];
  fillStar(cdt, vertex, outer, [triangle, cdt.triangleSlots++, cdt.triangleSlots++], [region, region, region]);
  return true;
}

/** Splits an edge at a fraction of its length, and returns the new vertex or -1. */
export function split(cdt: ConstrainedDelaunay, edge: number, fraction = 0.5): number {
  const [a, b] = [cdt.corners[edge], cdt.end(edge)];
  const point = between(cdt.point(a), cdt.point(b), fraction);
  const open = cdt.marks[a] & cdt.marks[b] & OPEN && cdt.isBorder(edge) ? cdt.open : undefined;
  const spacing = open && cdt.spacings[a] + fraction * (cdt.spacings[b] - cdt.spacings[a]);
  const vertex = cdt.addVertex(open?.nearest(point, cdt.distance(a, b) / 4) ?? point, spacing);
  if (open) cdt.marks[vertex] = OPEN;
  return splitAt(cdt, edge, vertex) ? vertex : -1;
}

function splitAt(cdt: ConstrainedDelaunay, edge: number, vertex: number): boolean {
  const twin = cdt.twins[edge];
  const sides = [next(edge), previous(edge), next(twin), previous(twin)];
  if (sides.some((side) => cdt.orientation(cdt.corners[side], cdt.end(side), vertex) <= 0)) return false;
  const [left, right] = [triangleOf(edge), triangleOf(twin)];
  cdt.onChange?.(left);
  cdt.onChange?.(right);
  const outer = sides.map((side) => cdt.twins[side]);
  const regions = sides.map((side) => cdt.regionOf(side));
  fillStar(cdt, vertex, outer, [left, cdt.triangleSlots++, right, cdt.triangleSlots++], regions);
  return true;
}

/** Joins a vertex to each of the half-edges that surround a hole. */
function fillStar(
  cdt: ConstrainedDelaunay,
  vertex: number,
  outer: number[],
  triangles: number[],
  regions: number[],
): void {
  const count = outer.length;
  for (let k = 0; k < count; k++) {
    cdt.setTriangle(triangles[k], cdt.end(outer[k]), cdt.corners[outer[k]], vertex, regions[k]);
    cdt.link(3 * triangles[k], outer[k]);
    cdt.link(3 * triangles[k] + 1, 3 * triangles[(k + 1) % count] + 2);
  }
}

/** Whether the two triangles of an edge form a convex quadrilateral. */
export function canFlip(cdt: ConstrainedDelaunay, edge: number): boolean {
  const c = cdt.apex(edge);
  const d = cdt.apex(cdt.twins[edge]);
  return cdt.orientation(cdt.corners[edge], d, c) > 0 && cdt.orientation(cdt.end(edge), c, d) > 0;
}

/** Swaps an edge for the other diagonal. The triangle of `edge` then has the edge's first vertex as its first. */
export function flip(cdt: ConstrainedDelaunay, edge: number): void {
  const { twins } = cdt;
  const twin = twins[edge];
  const left = triangleOf(edge);
  const right = triangleOf(twin);
  cdt.onChange?.(left);
  cdt.onChange?.(right);
  const a = cdt.corners[edge];
  const b = cdt.corners[twin];
  const c = cdt.apex(edge);
  const d = cdt.apex(twin);
  const bc = twins[next(edge)];
  const ca = twins[previous(edge)];
  const ad = twins[next(twin)];
  const db = twins[previous(twin)];
  cdt.setTriangle(left, a, d, c, cdt.regions[left]);
  cdt.setTriangle(right, b, c, d, cdt.regions[right]);
  cdt.link(3 * left, ad);
  cdt.link(3 * left + 1, 3 * right + 1);
  cdt.link(3 * left + 2, ca);
  cdt.link(3 * right, bc);
  cdt.link(3 * right + 2, db);
}

/** Flips the `suspects`, and the edges that they expose, until all are Delaunay (Lawson 1977). It empties the list. */
export function legalise(cdt: ConstrainedDelaunay, suspects: number[]): void {
  for (let edge = suspects.pop(); edge !== undefined; edge = suspects.pop()) {
    const twin = cdt.twins[edge];
    if (cdt.regionOf(edge) === DELETED || cdt.isBorder(edge)) continue;
    if (isDelaunay(cdt, edge) || !canFlip(cdt, edge)) continue;
    flip(cdt, edge);
    const left = 3 * triangleOf(edge);
    const right = 3 * triangleOf(twin);
    suspects.push(left, left + 2, right, right + 2);
  }
}

/** The test is made from the end of the edge that has the nearer neighbours, which keeps the most digits. */
function isDelaunay(cdt: ConstrainedDelaunay, edge: number): boolean {
  const a = cdt.corners[edge];
  const b = cdt.end(edge);
  const c = cdt.apex(edge);
  const d = cdt.apex(cdt.twins[edge]);
  const isFirstNearer =
    cdt.squaredDistance(a, c) * cdt.squaredDistance(a, d) < cdt.squaredDistance(b, c) * cdt.squaredDistance(b, d);
  return !(isFirstNearer ? cdt.isOutsideCircle(b, c, d, a) : cdt.isOutsideCircle(a, d, c, b));
}

/** Restores the Delaunay property about a vertex that is new or has moved. */
export function legaliseAbout(cdt: ConstrainedDelaunay, vertex: number): void {
  const fan = cdt.fan(vertex);
  for (let k = fan.length - 1; k >= 0; k--) fan.push(next(fan[k]));
  legalise(cdt, fan);
}

/** Moves a vertex, unless that would turn a triangle over. */
export function move(cdt: ConstrainedDelaunay, vertex: number, to: Vec3): boolean {
  const from = cdt.point(vertex);
  cdt.onMove?.(vertex);
  cdt.place(vertex, to[0], to[1], to[2]);
  const first = cdt.leaving[vertex];
  let edge = first;
  do {
    if (!(cdt.orientation(vertex, cdt.end(edge), cdt.apex(edge)) > 0)) {
      cdt.points.set(from, 3 * vertex);
      return false;
    }
    edge = cdt.turn(edge);
  } while (edge !== first);
  return true;
}

/** Moves a vertex by `step`, or by as much of it as its triangles allow. It stays in the region, or on its outline. */
export function displace(cdt: ConstrainedDelaunay, vertex: number, step: Vec3): void {
  for (let share = 1; share > 0.01; share /= 2) {
    const to = add(cdt.point(vertex), scale(step, share));
    const { open } = cdt;
    const isHeld = open && (cdt.marks[vertex] & OPEN || open.distanceOutside(normalise(to)) > 0);
    if (!move(cdt, vertex, isHeld ? open.nearest(to, 4 * cdt.spacings[vertex]) : to)) continue;
    legaliseAbout(cdt, vertex);
    return;
  }
}

/**
 * Removes a vertex. If it is on the shore, the shore then runs straight between its neighbours there, and the removal
 * is declined if another vertex is in the way.
 */
export function remove(cdt: ConstrainedDelaunay, vertex: number): boolean {
  const fan = cdt.fan(vertex);
  const borders = fan.filter((edge) => cdt.isBorder(edge));
  const rim = fan.map((edge) => cdt.end(edge));
  const parts = borders.length ? splitRim(fan, borders) : [fan.map((_, k) => k)];
  const ears = parts.map((part) => clipEars(cdt, rim, part, vertex));
  if (borders.length > 2 || ears.includes(undefined)) return false;
  for (const edge of fan) cdt.onChange?.(triangleOf(edge));
  const regions = parts.map((part) => cdt.regionOf(fan[part[0]]));
  const outer = fan.map((edge) => cdt.twins[next(edge)]);
  const slots = fan.map(triangleOf);
  const suspects: number[] = [];
  // Each ear takes the place of two sides of the rim, so that `outer` always lists the sides of what is left.
  ears.forEach((triples = [], k) => {
    for (let at = 0; at < triples.length; at += 3) {
      const [a, b, c] = triples.slice(at, at + 3);
      const triangle = slots.pop() as number;
      cdt.setTriangle(triangle, rim[a], rim[b], rim[c], regions[k]);
      cdt.link(3 * triangle, outer[a]);
      cdt.link(3 * triangle + 1, outer[b]);
      outer[a] = 3 * triangle + 2;
      suspects.push(3 * triangle, 3 * triangle + 1, 3 * triangle + 2);
    }
  });
  const [first, last] = [parts[0][0], parts[0][parts[0].length - 1]];
  cdt.link(outer[first], outer[last]);
  for (const triangle of slots) cdt.regions[triangle] = DELETED;
  cdt.leaving[vertex] = -1;
  legalise(cdt, suspects);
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
function clipEars(cdt: ConstrainedDelaunay, rim: number[], part: number[], centre: number): number[] | undefined {
  const ears: number[] = [];
  let left = part;
  for (let mayHoldCentre = false; left.length > 2; ) {
    const kept = [left[0]];
    for (let k = 1; k + 1 < left.length; k++) {
      const before = kept[kept.length - 1];
      const [a, b, c] = [rim[before], rim[left[k]], rim[left[k + 1]]];
      const isEar =
        cdt.orientation(a, b, c) > 0 &&
        (mayHoldCentre ? isEmpty(cdt, rim, a, b, c) : cdt.orientation(a, c, centre) > 0);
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

function isEmpty(cdt: ConstrainedDelaunay, rim: number[], a: number, b: number, c: number): boolean {
  const isHeld = (vertex: number): boolean =>
    cdt.orientation(c, a, vertex) >= 0 && cdt.orientation(a, b, vertex) >= 0 && cdt.orientation(b, c, vertex) >= 0;
  return rim.every((vertex) => vertex === a || vertex === b || vertex === c || !isHeld(vertex));
}
