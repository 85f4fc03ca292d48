/** Delaunay refinement (Ruppert 1995), for the places where the shore has detail finer than the spacing. */
import { insert, legaliseAbout, locate, split } from "./edits.js";
import { circumcentre } from "./shapes.js";
import { flawOf, flawOfAngle } from "./smooth.js";
import { Trial } from "./trial.js";
import { next, previous, type Triangulation, WATER } from "./triangulation.js";

const THIN = flawOfAngle(27);
/** In spacings: a triangle with no side longer than this is left as it is, so that refinement ends on any shore. */
const SMALLEST = 1e-3;
const MAX_PASSES = 60;

export function refineThin(net: Triangulation): void {
  for (let pass = 0, before = 0; before < net.triangleSlots && pass < MAX_PASSES; pass++) {
    before = net.triangleSlots;
    for (let triangle = 0; triangle < before; triangle++) {
      if (net.regions[triangle] === WATER && flawOf(net, triangle) > THIN) refine(net, 3 * triangle);
    }
  }
}

/** Adds the centre of a triangle's circle or, if that is across the shore or near it, splits the shore there. */
function refine(net: Triangulation, start: number): void {
  if ([0, 1, 2].every((k) => net.span(net.corners[start + k], net.end(start + k)) < SMALLEST)) return;
  const trial = new Trial(net);
  const vertex = net.addVertex(circumcentre(net, start));
  const edge = locate(net, vertex, start);
  let crowded: number | undefined = edge < 0 ? ~edge : undefined;
  if (edge >= 0 && insert(net, vertex, edge)) {
    legaliseAbout(net, vertex);
    crowded = net
      .fan(vertex)
      .map(next)
      .find((side) => net.isShore(side) && isObtuseAtApex(net, side));
    if (crowded === undefined) {
      trial.keep();
      return;
    }
  }
  const from = crowded === undefined ? -1 : net.corners[crowded];
  trial.undo();
  if (from >= 0 && net.shoreFrom(from) >= 0) splitShore(net, net.shoreFrom(from));
}

function isObtuseAtApex(net: Triangulation, edge: number): boolean {
  const [a, b, c] = [net.corners[edge], net.end(edge), net.apex(edge)];
  return net.squaredDistance(a, b) > net.squaredDistance(a, c) + net.squaredDistance(b, c);
}

/** In a sharp corner, halving the two sides in turn would never end, so the longer is cut to match the shorter. */
function splitShore(net: Triangulation, edge: number): void {
  const [a, b, c] = [net.corners[edge], net.end(edge), net.apex(edge)];
  if (net.span(a, b) < SMALLEST) return;
  const [fromA, fromB] = [a, b].map((end) => net.distance(end, c) / net.distance(a, b));
  const matched = net.isShore(previous(edge)) ? fromA : net.isShore(next(edge)) ? 1 - fromB : 0.5;
  const vertex = split(net, edge, Math.abs(matched - 0.5) < 0.35 ? matched : 0.5);
  if (vertex >= 0) legaliseAbout(net, vertex);
}
