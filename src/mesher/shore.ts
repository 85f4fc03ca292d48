/**
 * Telling water from land. The rings are never followed as constraints: their samples are triangulated, and each
 * triangle asks which side its centre is on. So the shore is whole and never crosses itself, whatever the rings do.
 */
import { normalise, pointAt, type Vec3 } from "../sphere/vector.js";
import { insert, legaliseAbout, locate, remove, split } from "./edits.js";
import type { ShoreSamples } from "./samples.js";
import { angleAt, centroid } from "./shapes.js";
import { ANCHOR, BREAKPOINT, type ConstrainedDelaunay, LAND, next, OPEN, triangleOf, WATER } from "./triangulation.js";

/** Radians: an anchor stays unless another vertex is this near, so that no triangle grows towards a hemisphere. */
const ANCHOR_RADIUS = 0.3;

/** Samples less than `gap` spacings apart become one, which closes channels narrower than that. */
export function drawShore(
  cdt: ConstrainedDelaunay,
  samples: ShoreSamples,
  isWater: (point: Vec3) => boolean,
  gap: number,
): void {
  cdt.reserve(cdt.vertexSlots + samples.marks.length);
  const all = samples.marks.map((_, k) => k);
  for (const mark of [BREAKPOINT, 0]) {
    const chosen = all.filter((k) => (samples.marks[k] & BREAKPOINT) === mark);
    insertSamples(cdt, samples, chosen, gap);
  }
  for (let triangle = 0; triangle < cdt.triangleSlots; triangle++) {
    if (cdt.regions[triangle] <= WATER) cdt.regions[triangle] = isWater(centroid(cdt, 3 * triangle)) ? WATER : LAND;
  }
  for (let pass = 0, isPinched = true; isPinched; pass++) {
    isPinched = false;
    for (let vertex = 0; vertex < cdt.vertexSlots; vertex++) if (unpinch(cdt, vertex, gap, pass < 3)) isPinched = true;
  }
}

/** Ever shorter strides along the rings keep both the walks and the flips few. */
function insertSamples(cdt: ConstrainedDelaunay, { points, marks }: ShoreSamples, chosen: number[], gap: number): void {
  let last = cdt.corners[3 * cdt.regions.findIndex((region) => region <= WATER)];
  for (let stride = 2 ** Math.ceil(Math.log2(chosen.length + 1)); stride >= 1; stride /= 2) {
    for (let k = stride - 1; k < chosen.length; k += 2 * stride) {
      const [point, isOpen] = [pointAt(points, chosen[k]), marks[chosen[k]] & OPEN];
      const vertex = cdt.addVertex(point, isOpen ? cdt.open?.spacingAt(normalise(point)) : undefined);
      const edge = locate(cdt, vertex, cdt.leaving[last], true);
      const near = [edge, next(edge), next(next(edge))].flatMap((side) => [
        cdt.corners[side],
        cdt.apex(cdt.twins[side]),
      ]);
      const twin = near.find((other) => cdt.distance(vertex, other) < gap * cdt.spacings[vertex]);
      if (twin === undefined && edge >= 0 && insert(cdt, vertex, edge)) {
        cdt.marks[vertex] = marks[chosen[k]];
        legaliseAbout(cdt, vertex);
        last = vertex;
      } else {
        if (twin !== undefined) cdt.marks[twin] |= isOpen;
        cdt.vertexSlots--;
      }
    }
  }
}

/** Where waters meet at a vertex, the widest keeps it. The others draw back by `gap`, or else by a whole triangle. */
function unpinch(cdt: ConstrainedDelaunay, vertex: number, gap: number, maySplit: boolean): boolean {
  const first = cdt.shoreFrom(vertex);
  if (first < 0) return false;
  const waters: number[][] = [];
  for (const edge of cdt.fan(vertex, first)) {
    if (cdt.isShore(edge)) waters.push([cdt.end(edge)]);
    if (cdt.regionOf(edge) === WATER) waters[waters.length - 1].push(cdt.apex(edge));
  }
  if (waters.length === 1) return false;
  const width = (ends: number[]): number => angleAt(cdt, vertex, ends[0], ends[ends.length - 1]);
  const [widest, ...others] = waters.sort((a, b) => width(b) - width(a));
  const added = (maySplit ? others.flat() : []).map((end) => {
    const edge = cdt.fan(vertex).find((edge) => cdt.end(edge) === end) as number;
    return split(cdt, edge, Math.min(0.4, gap / cdt.span(vertex, end)));
  });
  for (const edge of cdt.fan(vertex)) if (!widest.includes(cdt.end(edge))) cdt.regions[triangleOf(edge)] = LAND;
  for (const other of added) if (other >= 0) legaliseAbout(cdt, other);
  return true;
}

/** Removes the vertices that are off the shore, the newest first, so that none gathers many edges. */
export function clearOffShore(cdt: ConstrainedDelaunay): void {
  for (let vertex = cdt.vertexSlots - 1; vertex >= 0; vertex--) {
    if (cdt.leaving[vertex] < 0 || cdt.shoreFrom(vertex) >= 0) continue;
    const reach = cdt.isSphere ? Math.min(ANCHOR_RADIUS, 3 * cdt.spacings[vertex]) : 0;
    const isCrowded = (edge: number): boolean => cdt.distance(vertex, cdt.end(edge)) < reach;
    if (!(cdt.marks[vertex] & ANCHOR) || cdt.fan(vertex).some(isCrowded)) remove(cdt, vertex);
  }
}

/** The triangles that can be reached from one without crossing a border. Each is marked in `isSeen`. */
export function flood(cdt: ConstrainedDelaunay, start: number, isSeen = new Set<number>()): number[] {
  const found = [start];
  isSeen.add(start);
  for (const triangle of found) {
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      const other = triangleOf(cdt.twins[edge]);
      if (cdt.isBorder(edge) || isSeen.has(other)) continue;
      isSeen.add(other);
      found.push(other);
    }
  }
  return found;
}

/** The triangles of each separate body of water. */
export function bodiesOf(cdt: ConstrainedDelaunay): number[][] {
  const isSeen = new Set<number>();
  const bodies: number[][] = [];
  for (let triangle = 0; triangle < cdt.triangleSlots; triangle++) {
    if (cdt.regions[triangle] === WATER && !isSeen.has(triangle)) bodies.push(flood(cdt, triangle, isSeen));
  }
  return bodies;
}

/** The half-edges of the loop of shore through a vertex, in order. */
export function shoreLoop(cdt: ConstrainedDelaunay, vertex: number): number[] {
  const edges = [cdt.shoreFrom(vertex)];
  for (let end = cdt.end(edges[0]); end !== vertex; end = cdt.end(edges[edges.length - 1]))
    edges.push(cdt.shoreFrom(end));
  return edges;
}
