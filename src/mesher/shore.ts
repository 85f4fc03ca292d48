/**
 * Telling water from land. The rings are never followed as constraints: their samples are triangulated, and each
 * triangle asks which side its centre is on. So the shore is whole and never crosses itself, whatever the rings do.
 */
import { pointAt, type Vec3 } from "../sphere/vector.js";
import { insert, legaliseAbout, locate, remove, split } from "./edits.js";
import type { Samples } from "./samples.js";
import { angleAt, centroid } from "./shapes.js";
import { ANCHOR, LAND, next, STATION, type Triangulation, triangleOf, WATER } from "./triangulation.js";

/** Radians: an anchor stays unless another vertex is this near, so that no triangle grows towards a hemisphere. */
const ANCHOR_REACH = 0.3;

/** Samples less than `gap` spacings apart become one, which closes channels narrower than that. */
export function drawShore(net: Triangulation, samples: Samples, isWater: (point: Vec3) => boolean, gap: number): void {
  net.reserve(net.vertexSlots + samples.marks.length);
  const all = samples.marks.map((_, k) => k);
  for (const mark of [STATION, 0]) {
    const chosen = all.filter((k) => (samples.marks[k] & STATION) === mark);
    insertSamples(net, samples, chosen, gap);
  }
  for (let triangle = 0; triangle < net.triangleSlots; triangle++) {
    if (net.regions[triangle] <= WATER) net.regions[triangle] = isWater(centroid(net, 3 * triangle)) ? WATER : LAND;
  }
  for (let pass = 0, isPinched = true; isPinched; pass++) {
    isPinched = false;
    for (let vertex = 0; vertex < net.vertexSlots; vertex++) if (unpinch(net, vertex, gap, pass < 3)) isPinched = true;
  }
}

/** Ever shorter strides along the rings keep both the walks and the flips few. */
function insertSamples(net: Triangulation, { points, marks }: Samples, chosen: number[], gap: number): void {
  let last = net.corners[3 * net.regions.findIndex((region) => region <= WATER)];
  for (let stride = 2 ** Math.ceil(Math.log2(chosen.length + 1)); stride >= 1; stride /= 2) {
    for (let k = stride - 1; k < chosen.length; k += 2 * stride) {
      const vertex = net.addVertex(pointAt(points, chosen[k]));
      const edge = locate(net, vertex, net.leaving[last], true);
      const near = [edge, next(edge), next(next(edge))].flatMap((side) => [
        net.corners[side],
        net.apex(net.twins[side]),
      ]);
      const twin = near.find((other) => net.distance(vertex, other) < gap * net.spacings[vertex]);
      if (twin === undefined && edge >= 0 && insert(net, vertex, edge)) {
        net.marks[vertex] = marks[chosen[k]];
        legaliseAbout(net, vertex);
        last = vertex;
      } else {
        net.vertexSlots--;
      }
    }
  }
}

/** Where waters meet at a vertex, the widest keeps it. The others draw back by `gap`, or else by a whole triangle. */
function unpinch(net: Triangulation, vertex: number, gap: number, maySplit: boolean): boolean {
  const first = net.shoreFrom(vertex);
  if (first < 0) return false;
  const waters: number[][] = [];
  for (const edge of net.fan(vertex, first)) {
    if (net.isShore(edge)) waters.push([net.end(edge)]);
    if (net.regionOf(edge) === WATER) waters[waters.length - 1].push(net.apex(edge));
  }
  if (waters.length === 1) return false;
  const width = (ends: number[]): number => angleAt(net, vertex, ends[0], ends[ends.length - 1]);
  const [widest, ...others] = waters.sort((a, b) => width(b) - width(a));
  const added = (maySplit ? others.flat() : []).map((end) => {
    const edge = net.fan(vertex).find((edge) => net.end(edge) === end) as number;
    return split(net, edge, Math.min(0.4, gap / net.span(vertex, end)));
  });
  for (const edge of net.fan(vertex)) if (!widest.includes(net.end(edge))) net.regions[triangleOf(edge)] = LAND;
  for (const other of added) if (other >= 0) legaliseAbout(net, other);
  return true;
}

/** Removes the vertices that are off the shore, the newest first, so that none gathers many edges. */
export function clearOffShore(net: Triangulation): void {
  for (let vertex = net.vertexSlots - 1; vertex >= 0; vertex--) {
    if (net.leaving[vertex] < 0 || net.shoreFrom(vertex) >= 0) continue;
    const reach = net.isSphere ? Math.min(ANCHOR_REACH, 3 * net.spacings[vertex]) : 0;
    const isCrowded = (edge: number): boolean => net.distance(vertex, net.end(edge)) < reach;
    if (!(net.marks[vertex] & ANCHOR) || net.fan(vertex).some(isCrowded)) remove(net, vertex);
  }
}

/** The triangles that can be reached from one without crossing a border. Each is marked in `isSeen`. */
export function flood(net: Triangulation, start: number, isSeen = new Set<number>()): number[] {
  const found = [start];
  isSeen.add(start);
  for (const triangle of found) {
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      const other = triangleOf(net.twins[edge]);
      if (net.isBorder(edge) || isSeen.has(other)) continue;
      isSeen.add(other);
      found.push(other);
    }
  }
  return found;
}

/** The triangles of each separate body of water. */
export function bodiesOf(net: Triangulation): number[][] {
  const isSeen = new Set<number>();
  const bodies: number[][] = [];
  for (let triangle = 0; triangle < net.triangleSlots; triangle++) {
    if (net.regions[triangle] === WATER && !isSeen.has(triangle)) bodies.push(flood(net, triangle, isSeen));
  }
  return bodies;
}

/** The half-edges of the loop of shore through a vertex, in order. */
export function shoreLoop(net: Triangulation, vertex: number): number[] {
  const edges = [net.shoreFrom(vertex)];
  for (let end = net.end(edges[0]); end !== vertex; end = net.end(edges[edges.length - 1]))
    edges.push(net.shoreFrom(end));
  return edges;
}
