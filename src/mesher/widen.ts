/** Widening straits, which keeps seas joined without the small triangles that would shorten a model's time step. */
import { scale, subtract, type Vec3 } from "../sphere/vector.js";
import { push } from "./edits.js";
import { distance, nearestOn } from "./shapes.js";
import { ANCHOR, next, previous, type Triangulation, WATER } from "./triangulation.js";

/** In spacings. Land needs some width too, or it would pass for a crack in the mesh. */
export interface LeastWidths {
  readonly water: number;
  readonly land: number;
}

/** What is too narrow is widened by this much more than it needs, so that the sweeps end. */
const MARGIN = 1.12;
const SWEEPS = 8;

/** Pushes apart the shores of narrow water and of thin land, as far as the other side allows. */
export function widen(net: Triangulation, widths: LeastWidths): void {
  for (let sweep = 0, isNarrow = true; isNarrow && sweep < SWEEPS; sweep++) {
    isNarrow = false;
    for (let edge = 0; edge < 3 * net.triangleSlots; edge++) {
      const region = net.regionOf(edge);
      if (region <= WATER && widenAt(net, edge, region === WATER ? widths.water : widths.land)) isNarrow = true;
    }
  }
}

/** Parts the ends of an edge if it is short, or else a side of the shore from the vertex across from it. */
function widenAt(net: Triangulation, edge: number, least: number): boolean {
  const [a, b] = [net.corners[edge], net.end(edge)];
  if ((net.marks[a] | net.marks[b]) & ANCHOR && !net.isBorder(edge)) return false;
  if (net.span(a, b) < least) return part(net, a, [b], net.point(b), least);
  if (!net.isShore(edge) && !net.isShore(net.twins[edge])) return false;
  // The nearest vertex is not always the apex, but is then nearly always in the next triangle.
  const beyond = [next(edge), previous(edge)].filter((side) => !net.isBorder(side));
  return [net.apex(edge), ...beyond.map((side) => net.apex(net.twins[side]))].some((vertex) => {
    const foot = nearestOn(net.point(a), net.point(b), net.point(vertex));
    const isNear = distance(net.point(vertex), foot) < least * net.spacings[vertex];
    return isNear && net.shoreFrom(vertex) >= 0 && part(net, vertex, [a, b], foot, least);
  });
}

/** Moves a vertex and those that face it apart. `foot` is the nearest point of their side. */
function part(net: Triangulation, vertex: number, facing: number[], foot: Vec3, least: number): boolean {
  const gap = distance(net.point(vertex), foot);
  const step = scale(subtract(net.point(vertex), foot), (MARGIN * least * net.spacings[vertex] - gap) / (2 * gap));
  const reach = facing.map((other) => distance(net.point(other), foot));
  push(net, vertex, step);
  facing.forEach((other, k) => {
    push(net, other, scale(step, facing.length === 1 ? -1 : reach[k] / (reach[0] + reach[1]) - 1));
  });
  return true;
}
