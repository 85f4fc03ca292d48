/** Keeping the area of the sea while its shore is coarsened. */
import { triangleArea } from "../sphere/area.js";
import { cross, dot, norm, scale, subtract, type Vec3 } from "../sphere/vector.js";
import { push } from "./edits.js";
import { distance, nearestOn } from "./shapes.js";
import { ROUGH, type Triangulation, WATER } from "./triangulation.js";

/** In spacings: the most that one correction of the whole area moves the shore. */
const MAX_SHIFT = 0.05;

export function waterArea(net: Triangulation): number {
  let area = 0;
  for (let edge = 0; edge < 3 * net.triangleSlots; edge += 3) {
    if (net.regionOf(edge) === WATER)
      area += triangleArea(net.points, net.corners[edge], net.end(edge), net.apex(edge));
  }
  return area;
}

/** Moves the neighbours of a vertex that has been removed, as little as gives back the area that went with it. */
export function keepLocalArea(net: Triangulation, before: number, removed: number, after: number): void {
  const [byBefore, byAfter] = [areaGradient(net, before), areaGradient(net, after)];
  const factor = triangleArea(net.points, before, removed, after) / (dot(byBefore, byBefore) + dot(byAfter, byAfter));
  const point = net.point(removed);
  const height = distance(point, nearestOn(net.point(before), net.point(after), point));
  const share = within(factor, height / Math.max(norm(byBefore), norm(byAfter)));
  push(net, before, scale(byBefore, share));
  push(net, after, scale(byAfter, share));
  net.marks[before] |= ROUGH;
  net.marks[after] |= ROUGH;
}

/** Widened straits and lost islands add water. Every rough coast gives a little of it back. */
export function keepWholeArea(net: Triangulation, area: number): void {
  const rough: number[] = [];
  for (let vertex = 0; vertex < net.vertexSlots; vertex++) {
    if (net.marks[vertex] & ROUGH && net.shoreFrom(vertex) >= 0) rough.push(vertex);
  }
  const rate = rough.reduce((total, vertex) => total + norm(areaGradient(net, vertex)) * net.spacings[vertex], 0);
  const shift = within((area - waterArea(net)) / rate, MAX_SHIFT);
  for (const vertex of rough) {
    const outward = areaGradient(net, vertex);
    push(net, vertex, scale(outward, (shift * net.spacings[vertex]) / norm(outward)));
  }
}

/** How the water's area changes with the place of a vertex of the shore. */
function areaGradient(net: Triangulation, vertex: number): Vec3 {
  const chord = subtract(net.point(net.end(net.shoreFrom(vertex))), net.point(net.shoreBefore(vertex)));
  return scale(cross(chord, net.point(vertex)), 0.5);
}

function within(value: number, limit: number): number {
  return Math.max(-limit, Math.min(limit, value));
}
