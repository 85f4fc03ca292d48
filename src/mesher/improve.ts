/** Bettering the angles of the water's triangles, by moving, adding and removing vertices. */
import { canFlip, flip, legalise, legaliseAbout, move, remove, split } from "./edits.js";
import { between } from "./shapes.js";
import { flawOf, flawOfAngle, flawOfEdge, smooth } from "./smooth.js";
import { Trial } from "./trial.js";
import { type Triangulation, triangleOf, WATER } from "./triangulation.js";

const [SWEEPS, REPAIR_PASSES, TRIAL_SWEEPS] = [8, 8, 4];
/** The flaws above which a triangle's corners are smoothed, and above which its connections are changed. */
const [SMOOTHED, REPAIRED] = [0.55, 1];
/** A triangle with a flaw above this is worth edges well off the spacing, or another vertex on the shore. */
const POOR = flawOfAngle(34);
/** In spacings: the shortest edge that is split, and the longest that is collapsed, for a triangle that is not poor. */
const [SPLIT_ABOVE, COLLAPSE_BELOW] = [1.05, 0.95];

export function improve(net: Triangulation): void {
  smoothAll(net, SWEEPS / 2);
  evenDegrees(net);
  smoothAll(net, SWEEPS);
  for (let pass = 0; pass < REPAIR_PASSES; pass++) {
    let repairs = 0;
    for (let triangle = 0; triangle < net.triangleSlots; triangle++) {
      if (net.regions[triangle] === WATER && flawOf(net, triangle) > REPAIRED && repair(net, triangle)) repairs++;
    }
    smoothAll(net, 2, 0.9 * REPAIRED);
    if (!repairs) return;
  }
}

function smoothAll(net: Triangulation, sweeps: number, above = SMOOTHED): void {
  const isDue = new Uint8Array(net.vertexSlots);
  for (let sweep = 0; sweep < sweeps; sweep++) {
    const suspects: number[] = [];
    for (let triangle = 0; triangle < net.triangleSlots; triangle++) {
      if (net.regions[triangle] !== WATER) continue;
      const flaw = flawOf(net, triangle);
      if (flaw <= above && flawOfEdge(net, 3 * triangle) <= above) continue;
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        isDue[net.corners[edge]] = 1;
        if (flaw > REPAIRED) suspects.push(edge);
      }
    }
    for (let vertex = 0; vertex < isDue.length; vertex++) if (isDue[vertex]) smooth(net, vertex);
    isDue.fill(0);
    legalise(net, suspects);
  }
}

/** Four triangles round a vertex must have an angle of 90°, and eight one of 45°. */
function evenDegrees(net: Triangulation): void {
  for (let vertex = 0; vertex < net.vertexSlots; vertex++) {
    if (net.leaving[vertex] < 0 || net.regionOf(net.leaving[vertex]) !== WATER || net.shoreFrom(vertex) >= 0) continue;
    if (net.fan(vertex).length < 5) remove(net, vertex);
  }
}

/** Tries each edit of a triangle's sides in turn, and keeps the first that leaves nothing as bad as it was. */
function repair(net: Triangulation, triangle: number): boolean {
  const flaw = flawOf(net, triangle);
  const spanOf = (edge: number): number => net.span(net.corners[edge], net.end(edge));
  const sides = [0, 1, 2].map((k) => 3 * triangle + k).sort((a, b) => spanOf(b) - spanOf(a));
  const isPoor = flaw > POOR;
  const tries = (edit: () => boolean): boolean => isBetterAfter(net, edit, flaw);
  if (tries(() => touch(net, triangle))) return true;
  for (const edge of sides) {
    const isInner = !net.isBorder(edge);
    if (isInner && canFlip(net, edge) && tries(() => swap(net, edge))) return true;
    const maySplit = isPoor ? spanOf(edge) > 0.6 || edge === sides[0] : isInner && spanOf(edge) > SPLIT_ABOVE;
    if (maySplit && tries(() => bisect(net, edge))) return true;
    if (isInner && (isPoor || spanOf(edge) < COLLAPSE_BELOW) && tries(() => collapse(net, edge))) return true;
  }
  return false;
}

function isBetterAfter(net: Triangulation, edit: () => boolean, flaw: number): boolean {
  const trial = new Trial(net);
  if (edit()) {
    for (let sweep = 0, vertices = trial.touchedVertices(); sweep < 2 * TRIAL_SWEEPS; sweep++) {
      for (const vertex of vertices) smooth(net, vertex);
      if (sweep % TRIAL_SWEEPS < TRIAL_SWEEPS - 1) continue;
      const worst = worstAbout(net, vertices);
      if (worst < 0.97 * flaw) {
        trial.keep();
        return true;
      }
      if (worst > 1.3 * flaw) break;
    }
  }
  trial.undo();
  return false;
}

function worstAbout(net: Triangulation, vertices: number[]): number {
  let worst = 0;
  for (const vertex of vertices) {
    for (const edge of net.fan(vertex)) {
      if (net.regionOf(edge) === WATER) worst = Math.max(worst, flawOf(net, triangleOf(edge)));
    }
  }
  return worst;
}

/** No edit, so that the trial only smooths the triangle's neighbourhood. */
function touch(net: Triangulation, triangle: number): boolean {
  for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) net.onChange?.(triangleOf(net.twins[edge]));
  return true;
}

function swap(net: Triangulation, edge: number): boolean {
  flip(net, edge);
  return true;
}

/** Splits an edge, and gives the new vertex a fifth neighbour or more. */
function bisect(net: Triangulation, edge: number): boolean {
  const vertex = split(net, edge);
  if (vertex >= 0) legaliseAbout(net, vertex);
  return vertex >= 0;
}

/** Replaces the ends of an edge by its middle, or by the end that is on the shore. */
function collapse(net: Triangulation, edge: number): boolean {
  const inner = [net.corners[edge], net.end(edge)].filter((vertex) => net.shoreFrom(vertex) < 0);
  const middle = between(net.point(net.corners[edge]), net.point(net.end(edge)), 0.5);
  if (inner.length === 0 || !remove(net, inner[0])) return false;
  if (inner.length === 2 && move(net, inner[1], middle)) legaliseAbout(net, inner[1]);
  return true;
}
