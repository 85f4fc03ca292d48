/** Widening straits, which keeps seas joined without the small triangles that would shorten a model's time step. */
import { scale, subtract, type Vec3 } from "../sphere/vector.js";
import { displace } from "./edits.js";
import { distance, nearestOn } from "./shapes.js";
import { ANCHOR, type ConstrainedDelaunay, next, previous, WATER } from "./triangulation.js";

/** In spacings. Land needs some width too, or it would pass for a crack in the mesh. */
export interface LeastWidths {
  readonly water: number;
  readonly land: number;
}

/** What is too narrow is widened by this much more than it needs, so that the sweeps end. */
const MARGIN = 1.12;
const SWEEPS = 8;

/** Pushes apart the shores of narrow water and of thin land, as far as the other side allows. */
export function widen(cdt: ConstrainedDelaunay, widths: LeastWidths): void {
  for (let sweep = 0, isNarrow = true; isNarrow && sweep < SWEEPS; sweep++) {
    isNarrow = false;
    for (let edge = 0; edge < 3 * cdt.triangleSlots; edge++) {
      const region = cdt.regionOf(edge);
      if (region <= WATER && widenAt(cdt, edge, region === WATER ? widths.water : widths.land)) isNarrow = true;
    }
  }
}

/** Parts the ends of an edge if it is short, or else a side of the shore from the vertex across from it. */
function widenAt(cdt: ConstrainedDelaunay, edge: number, least: number): boolean {
  const [a, b] = [cdt.corners[edge], cdt.end(edge)];
  if ((cdt.marks[a] | cdt.marks[b]) & ANCHOR && !cdt.isBorder(edge)) return false;
  if (cdt.span(a, b) < least) return part(cdt, a, [b], cdt.point(b), least);
  if (!cdt.isShore(edge) && !cdt.isShore(cdt.twins[edge])) return false;
  // The nearest vertex is not always the apex, but is then nearly always in the next triangle.
  const beyond = [next(edge), previous(edge)].filter((side) => !cdt.isBorder(side));
  return [cdt.apex(edge), ...beyond.map((side) => cdt.apex(cdt.twins[side]))].some((vertex) => {
    const foot = nearestOn(cdt.point(a), cdt.point(b), cdt.point(vertex));
    const isNear = distance(cdt.point(vertex), foot) < least * cdt.spacings[vertex];
    return isNear && cdt.shoreFrom(vertex) >= 0 && part(cdt, vertex, [a, b], foot, least);
  });
}

/** Moves a vertex and those that face it apart. `foot` is the nearest point of their side. */
function part(cdt: ConstrainedDelaunay, vertex: number, facing: number[], foot: Vec3, least: number): boolean {
  const gap = distance(cdt.point(vertex), foot);
  const step = scale(subtract(cdt.point(vertex), foot), (MARGIN * least * cdt.spacings[vertex] - gap) / (2 * gap));
  const reach = facing.map((other) => distance(cdt.point(other), foot));
  displace(cdt, vertex, step);
  facing.forEach((other, k) => {
    displace(cdt, other, scale(step, facing.length === 1 ? -1 : reach[k] / (reach[0] + reach[1]) - 1));
  });
  return true;
}
