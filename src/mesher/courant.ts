/** Lengthening the few edges that are too short for a time step. */
import { EARTH_RADIUS } from "../base/units.js";
import { longWaveSpeed } from "../mesh/depth.js";
import { scale, subtract, type Vec3 } from "../sphere/vector.js";
import { removeEars } from "./ears.js";
import { displace, remove } from "./edits.js";
import { smooth } from "./smooth.js";
import { type ConstrainedDelaunay, OPEN, WATER } from "./triangulation.js";

export const MAX_COURANT = 0.5;
/** The ends of a short edge are pushed apart in most sweeps, and in every `REMOVAL_PERIOD`th one of them is removed. */
const [SWEEPS, REMOVAL_PERIOD] = [60, 8];
const OVERSHOOT = 1.04;

/** Returns the number of triangles that are still too small. A triangle's depth is the greatest at its corners. */
export function holdCourant(cdt: ConstrainedDelaunay, depthAt: (point: Vec3) => number, step: number): number {
  for (let sweep = 1; ; sweep++) {
    removeEars(cdt, sweep <= SWEEPS / 2);
    const least = new Float64Array(cdt.vertexSlots).map((_, vertex) =>
      cdt.leaving[vertex] < 0
        ? 0
        : (step * longWaveSpeed(depthAt(cdt.point(vertex)) || 0)) / MAX_COURANT / EARTH_RADIUS,
    );
    const small = new Set<number>();
    for (let edge = 0; edge < 3 * cdt.triangleSlots; edge++) {
      if (cdt.regionOf(edge) !== WATER) continue;
      const [a, b] = [cdt.corners[edge], cdt.end(edge)];
      const length = Math.max(least[a], least[b], least[cdt.apex(edge)]);
      if (cdt.distance(a, b) >= length) continue;
      small.add(Math.floor(edge / 3));
      if (sweep > SWEEPS || (sweep % REMOVAL_PERIOD === 0 && removeEnd(cdt, edge))) continue;
      const push = scale(subtract(cdt.point(a), cdt.point(b)), ((OVERSHOOT * length) / cdt.distance(a, b) - 1) / 2);
      displace(cdt, a, push);
      displace(cdt, b, scale(push, -1));
    }
    if (small.size === 0 || sweep > SWEEPS) return small.size;
  }
}

/** An end off the shore goes first. Of an edge across a channel neither goes, and nor does an island's third vertex. */
function removeEnd(cdt: ConstrainedDelaunay, edge: number): boolean {
  const ends = [cdt.corners[edge], cdt.end(edge)];
  const inner = ends.filter((vertex) => cdt.shoreFrom(vertex) < 0);
  const mayShorten = cdt.isShore(edge) && cdt.end(cdt.shoreFrom(ends[1])) !== cdt.shoreBefore(ends[0]);
  const onShore = mayShorten ? ends.toSorted((a, b) => (cdt.marks[a] & OPEN) - (cdt.marks[b] & OPEN)) : [];
  return [...inner, ...onShore].some((vertex) => {
    const neighbours = cdt.fan(vertex).flatMap((side) => (cdt.regionOf(side) === WATER ? [cdt.end(side)] : []));
    if (!remove(cdt, vertex)) return false;
    for (const other of [...neighbours, ...neighbours]) smooth(cdt, other);
    return true;
  });
}
