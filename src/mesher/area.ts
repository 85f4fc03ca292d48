/** Keeping the area of the sea while its shore is coarsened. */
import { triangleArea } from "../sphere/area.js";
import { cross, dot, norm, scale, subtract, type Vec3 } from "../sphere/vector.js";
import { displace } from "./edits.js";
import { distance, nearestOn } from "./shapes.js";
import { type ConstrainedDelaunay, OPEN, ROUGH, WATER } from "./triangulation.js";

/** In spacings: the most that one correction of the whole area moves the shore. */
const MAX_SHIFT = 0.05;

export function waterArea(cdt: ConstrainedDelaunay): number {
  let area = 0;
  for (let edge = 0; edge < 3 * cdt.triangleSlots; edge += 3) {
    if (cdt.regionOf(edge) === WATER)
      area += triangleArea(cdt.points, cdt.corners[edge], cdt.end(edge), cdt.apex(edge));
  }
  return area;
}

/** Moves the neighbours of a vertex that has been removed, as little as gives back the area that went with it. */
export function keepLocalArea(cdt: ConstrainedDelaunay, before: number, removed: number, after: number): void {
  const [byBefore, byAfter] = [areaGradient(cdt, before), areaGradient(cdt, after)];
  const factor = triangleArea(cdt.points, before, removed, after) / (dot(byBefore, byBefore) + dot(byAfter, byAfter));
  const point = cdt.point(removed);
  const height = distance(point, nearestOn(cdt.point(before), cdt.point(after), point));
  const share = within(factor, height / Math.max(norm(byBefore), norm(byAfter)));
  const shift = (vertex: number, gradient: Vec3): void => {
    if (cdt.marks[vertex] & OPEN) return;
    displace(cdt, vertex, scale(gradient, share));
    cdt.marks[vertex] |= ROUGH;
  };
  shift(before, byBefore);
  shift(after, byAfter);
}

/** Widened straits and lost islands add water. Every rough coast gives a little of it back. */
export function keepWholeArea(cdt: ConstrainedDelaunay, area: number): void {
  const rough: number[] = [];
  for (let vertex = 0; vertex < cdt.vertexSlots; vertex++) {
    if (cdt.marks[vertex] & ROUGH && cdt.shoreFrom(vertex) >= 0) rough.push(vertex);
  }
  const derivative = rough.reduce((total, vertex) => total + norm(areaGradient(cdt, vertex)) * cdt.spacings[vertex], 0);
  const shift = within((area - waterArea(cdt)) / derivative, MAX_SHIFT);
  for (const vertex of rough) {
    const outward = areaGradient(cdt, vertex);
    displace(cdt, vertex, scale(outward, (shift * cdt.spacings[vertex]) / norm(outward)));
  }
}

/** How the water's area changes with the place of a vertex of the shore. */
function areaGradient(cdt: ConstrainedDelaunay, vertex: number): Vec3 {
  const chord = subtract(cdt.point(cdt.end(cdt.shoreFrom(vertex))), cdt.point(cdt.shoreBefore(vertex)));
  return scale(cross(chord, cdt.point(vertex)), 0.5);
}

function within(value: number, limit: number): number {
  return Math.max(-limit, Math.min(limit, value));
}
