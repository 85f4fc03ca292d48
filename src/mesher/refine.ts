/** Delaunay refinement (Ruppert 1995), for the places where the shore has detail finer than the spacing. */
import { insert, legaliseAbout, locate, split } from "./edits.js";
import { circumcentre } from "./shapes.js";
import { anglePenalty, trianglePenalty } from "./smooth.js";
import { Transaction } from "./transaction.js";
import { type ConstrainedDelaunay, next, previous, WATER } from "./triangulation.js";

const THIN = anglePenalty(27);
/** In spacings: a triangle with no side longer than this is left as it is, so that refinement ends on any shore. */
const SMALLEST = 1e-3;
const MAX_PASSES = 60;

export function refineThin(cdt: ConstrainedDelaunay): void {
  for (let pass = 0, before = 0; before < cdt.triangleSlots && pass < MAX_PASSES; pass++) {
    before = cdt.triangleSlots;
    for (let triangle = 0; triangle < before; triangle++) {
      if (cdt.regions[triangle] === WATER && trianglePenalty(cdt, triangle) > THIN) refine(cdt, 3 * triangle);
    }
  }
}

/** Adds the centre of a triangle's circle or, if that is across the shore or near it, splits the shore there. */
function refine(cdt: ConstrainedDelaunay, start: number): void {
  if ([0, 1, 2].every((k) => cdt.span(cdt.corners[start + k], cdt.end(start + k)) < SMALLEST)) return;
  const transaction = new Transaction(cdt);
  const vertex = cdt.addVertex(circumcentre(cdt, start));
  const edge = locate(cdt, vertex, start);
  let crowded: number | undefined = edge < 0 ? ~edge : undefined;
  if (edge >= 0 && insert(cdt, vertex, edge)) {
    legaliseAbout(cdt, vertex);
    crowded = cdt
      .fan(vertex)
      .map(next)
      .find((side) => cdt.isShore(side) && isObtuseAtApex(cdt, side));
    if (crowded === undefined) {
      transaction.keep();
      return;
    }
  }
  const from = crowded === undefined ? -1 : cdt.corners[crowded];
  transaction.undo();
  if (from >= 0 && cdt.shoreFrom(from) >= 0) splitShore(cdt, cdt.shoreFrom(from));
}

function isObtuseAtApex(cdt: ConstrainedDelaunay, edge: number): boolean {
  const [a, b, c] = [cdt.corners[edge], cdt.end(edge), cdt.apex(edge)];
  return cdt.squaredDistance(a, b) > cdt.squaredDistance(a, c) + cdt.squaredDistance(b, c);
}

/** In a sharp corner, halving the two sides in turn would never end, so the longer is cut to match the shorter. */
function splitShore(cdt: ConstrainedDelaunay, edge: number): void {
  const [a, b, c] = [cdt.corners[edge], cdt.end(edge), cdt.apex(edge)];
  if (cdt.span(a, b) < SMALLEST) return;
  const [fromA, fromB] = [a, b].map((end) => cdt.distance(end, c) / cdt.distance(a, b));
  const matched = cdt.isShore(previous(edge)) ? fromA : cdt.isShore(next(edge)) ? 1 - fromB : 0.5;
  const vertex = split(cdt, edge, Math.abs(matched - 0.5) < 0.35 ? matched : 0.5);
  if (vertex >= 0) legaliseAbout(cdt, vertex);
}
