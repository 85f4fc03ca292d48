/** An ear is a triangle with two sides on the boundary. Its tip has no neighbour inside, so models cannot move water there. */
import { legalise, legaliseAbout, split } from "./edits.js";
import { angleAt } from "./shapes.js";
import { smooth } from "./smooth.js";
import { type ConstrainedDelaunay, LAND, next, OPEN, previous, triangleOf } from "./triangulation.js";

/** Radians: a narrower tip would leave thin triangles if it were divided, so it is cut off. */
const LEAST_DIVIDED = (72 * Math.PI) / 180;

/** Whether a half-edge faces the tip of an ear. */
function isBase(cdt: ConstrainedDelaunay, edge: number): boolean {
  return cdt.isShore(next(edge)) && cdt.isShore(previous(edge));
}

/** Gives each wide tip an edge into the water, and cuts off the others. */
export function divideEars(cdt: ConstrainedDelaunay): void {
  for (let edge = 0; edge < 3 * cdt.triangleSlots; edge++) {
    if (!isBase(cdt, edge)) continue;
    if (cdt.isBorder(edge) || angleAt(cdt, cdt.apex(edge), cdt.corners[edge], cdt.end(edge)) < LEAST_DIVIDED) {
      clip(cdt, edge);
      continue;
    }
    const vertex = split(cdt, edge);
    if (vertex < 0) continue;
    for (let sweep = 0; sweep < 4; sweep++) {
      legaliseAbout(cdt, vertex);
      for (const side of cdt.fan(vertex)) smooth(cdt, cdt.end(side));
      smooth(cdt, vertex);
    }
  }
}

/** Cuts off every ear, and those that this leaves. */
export function clipEars(cdt: ConstrainedDelaunay): void {
  for (let isDone = false; !isDone; ) {
    isDone = true;
    for (let edge = 0; edge < 3 * cdt.triangleSlots; edge++) {
      if (!isBase(cdt, edge)) continue;
      clip(cdt, edge);
      isDone = false;
    }
  }
}

function clip(cdt: ConstrainedDelaunay, base: number): void {
  cdt.marks[cdt.apex(base)] &= ~OPEN;
  cdt.regions[triangleOf(base)] = LAND;
  legalise(cdt, [next(base), previous(base)]);
}
