/** An ear is a triangle with two sides on the boundary. Its tip has no neighbour inside, so models cannot move water there. */
import { legalise, legaliseAbout, split } from "./edits.js";
import { angleAt } from "./shapes.js";
import { smooth } from "./smooth.js";
import { type ConstrainedDelaunay, LAND, next, OPEN, previous, triangleOf } from "./triangulation.js";

/** Radians: a narrower tip would leave thin triangles if it were divided, so it is cut off. */
const LEAST_DIVIDED = (54 * Math.PI) / 180;
const DIVIDING_PASSES = 30;

/** Whether a half-edge faces the tip of an ear. */
export function facesEar(cdt: ConstrainedDelaunay, edge: number): boolean {
  return cdt.isShore(next(edge)) && cdt.isShore(previous(edge));
}

/**
 * Gives each wide tip an edge into the water, and cuts off the others. Cutting bares another ear in a channel of one
 * triangle's width, so without `mayDivide` such a channel is lost from its blind end.
 */
export function removeEars(cdt: ConstrainedDelaunay, mayDivide = true): void {
  for (let pass = 0, isDone = false; !isDone; pass++) {
    isDone = true;
    for (let edge = 0, count = 3 * cdt.triangleSlots; edge < count; edge++) {
      if (!facesEar(cdt, edge)) continue;
      isDone = false;
      if (!(mayDivide && pass < DIVIDING_PASSES && divide(cdt, edge))) clip(cdt, edge);
    }
  }
}

function divide(cdt: ConstrainedDelaunay, base: number): boolean {
  const isWide = angleAt(cdt, cdt.apex(base), cdt.corners[base], cdt.end(base)) >= LEAST_DIVIDED;
  const vertex = isWide && !cdt.isBorder(base) ? split(cdt, base) : -1;
  if (vertex < 0) return false;
  for (let sweep = 0; sweep < 4; sweep++) {
    legaliseAbout(cdt, vertex);
    for (const side of cdt.fan(vertex)) smooth(cdt, cdt.end(side));
    smooth(cdt, vertex);
  }
  return true;
}

function clip(cdt: ConstrainedDelaunay, base: number): void {
  cdt.marks[cdt.apex(base)] &= ~OPEN;
  cdt.regions[triangleOf(base)] = LAND;
  legalise(cdt, [next(base), previous(base)]);
}
