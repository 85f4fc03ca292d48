/** Bettering the angles of the water's triangles, by moving, adding and removing vertices. */
import { facesEar } from "./ears.js";
import { canFlip, flip, legalise, legaliseAbout, move, remove, split } from "./edits.js";
import { between } from "./shapes.js";
import { anglePenalty, edgePenalty, smooth, trianglePenalty } from "./smooth.js";
import { Transaction } from "./transaction.js";
import { type ConstrainedDelaunay, next, triangleOf, WATER } from "./triangulation.js";

const [SWEEPS, REPAIR_PASSES, TRIAL_SWEEPS] = [8, 8, 4];
/** The penalties above which a triangle's corners are smoothed, and above which its connections are changed. */
const [SMOOTHED, REPAIRED] = [0.55, 1];
/** A triangle with a penalty above this is worth edges well off the spacing, or another vertex on the shore. */
const POOR = anglePenalty(34);
/** In spacings: the shortest edge that is split, and the longest that is collapsed, for a triangle that is not poor. */
const [SPLIT_ABOVE, COLLAPSE_BELOW] = [1.05, 0.95];

export function improve(cdt: ConstrainedDelaunay): void {
  smoothAll(cdt, SWEEPS / 2);
  removeLowValence(cdt);
  smoothAll(cdt, SWEEPS);
  repairAll(cdt, REPAIR_PASSES, REPAIRED);
}

/** Repairs only the poor triangles, as after a few edits of a finished mesh, by edits that make no ear. */
export function repairPoor(cdt: ConstrainedDelaunay): void {
  repairAll(cdt, 2, POOR, true);
}

function repairAll(cdt: ConstrainedDelaunay, passes: number, above: number, refusesEars = false): void {
  for (let pass = 0; pass < passes; pass++) {
    let repairs = 0;
    for (let triangle = 0; triangle < cdt.triangleSlots; triangle++) {
      if (
        cdt.regions[triangle] === WATER &&
        trianglePenalty(cdt, triangle) > above &&
        repair(cdt, triangle, refusesEars)
      )
        repairs++;
    }
    smoothAll(cdt, 2, 0.9 * above);
    if (!repairs) return;
  }
}

function smoothAll(cdt: ConstrainedDelaunay, sweeps: number, above = SMOOTHED): void {
  const isDue = new Uint8Array(cdt.vertexSlots);
  for (let sweep = 0; sweep < sweeps; sweep++) {
    const suspects: number[] = [];
    for (let triangle = 0; triangle < cdt.triangleSlots; triangle++) {
      if (cdt.regions[triangle] !== WATER) continue;
      const penalty = trianglePenalty(cdt, triangle);
      if (penalty <= above && edgePenalty(cdt, 3 * triangle) <= above) continue;
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        isDue[cdt.corners[edge]] = 1;
        if (penalty > REPAIRED) suspects.push(edge);
      }
    }
    for (let vertex = 0; vertex < isDue.length; vertex++) if (isDue[vertex]) smooth(cdt, vertex);
    isDue.fill(0);
    legalise(cdt, suspects);
  }
}

/** Four triangles round a vertex must have an angle of 90°, and eight one of 45°. */
function removeLowValence(cdt: ConstrainedDelaunay): void {
  for (let vertex = 0; vertex < cdt.vertexSlots; vertex++) {
    if (cdt.leaving[vertex] < 0 || cdt.regionOf(cdt.leaving[vertex]) !== WATER || cdt.shoreFrom(vertex) >= 0) continue;
    if (cdt.fan(vertex).length < 5) remove(cdt, vertex);
  }
}

/** Tries each edit of a triangle's sides in turn, and keeps the first that leaves nothing as bad as it was. */
function repair(cdt: ConstrainedDelaunay, triangle: number, refusesEars: boolean): boolean {
  const penalty = trianglePenalty(cdt, triangle);
  const spanOf = (edge: number): number => cdt.span(cdt.corners[edge], cdt.end(edge));
  const sides = [0, 1, 2].map((k) => 3 * triangle + k).sort((a, b) => spanOf(b) - spanOf(a));
  const isPoor = penalty > POOR;
  const tries = (edit: () => boolean): boolean => isBetterAfter(cdt, edit, penalty, refusesEars);
  if (tries(() => touch(cdt, triangle))) return true;
  for (const edge of sides) {
    const isInner = !cdt.isBorder(edge);
    if (isInner && canFlip(cdt, edge) && tries(() => swap(cdt, edge))) return true;
    const maySplit = isPoor ? spanOf(edge) > 0.6 || edge === sides[0] : isInner && spanOf(edge) > SPLIT_ABOVE;
    if (maySplit && tries(() => bisect(cdt, edge))) return true;
    if (isInner && (isPoor || spanOf(edge) < COLLAPSE_BELOW) && tries(() => collapse(cdt, edge))) return true;
  }
  return false;
}

function isBetterAfter(cdt: ConstrainedDelaunay, edit: () => boolean, penalty: number, refusesEars: boolean): boolean {
  const transaction = new Transaction(cdt);
  const isTip = (vertex: number): boolean => cdt.fan(vertex).some((edge) => facesEar(cdt, next(edge)));
  if (edit() && !(refusesEars && transaction.touchedVertices().some(isTip))) {
    for (let sweep = 0, vertices = transaction.touchedVertices(); sweep < 2 * TRIAL_SWEEPS; sweep++) {
      for (const vertex of vertices) smooth(cdt, vertex);
      if (sweep % TRIAL_SWEEPS < TRIAL_SWEEPS - 1) continue;
      const worst = worstAbout(cdt, vertices);
      if (worst < 0.97 * penalty) {
        transaction.keep();
        return true;
      }
      if (worst > 1.3 * penalty) break;
    }
  }
  transaction.undo();
  return false;
}

function worstAbout(cdt: ConstrainedDelaunay, vertices: number[]): number {
  let worst = 0;
  for (const vertex of vertices) {
    for (const edge of cdt.fan(vertex)) {
      if (cdt.regionOf(edge) === WATER) worst = Math.max(worst, trianglePenalty(cdt, triangleOf(edge)));
    }
  }
  return worst;
}

/** No edit, so that the transaction only smooths the triangle's neighbourhood. */
function touch(cdt: ConstrainedDelaunay, triangle: number): boolean {
  for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) cdt.onChange?.(triangleOf(cdt.twins[edge]));
  return true;
}

function swap(cdt: ConstrainedDelaunay, edge: number): boolean {
  flip(cdt, edge);
  return true;
}

/** Splits an edge, and gives the new vertex a fifth neighbour or more. */
function bisect(cdt: ConstrainedDelaunay, edge: number): boolean {
  const vertex = split(cdt, edge);
  if (vertex >= 0) legaliseAbout(cdt, vertex);
  return vertex >= 0;
}

/** Replaces the ends of an edge by its middle, or by the end that is on the shore. */
function collapse(cdt: ConstrainedDelaunay, edge: number): boolean {
  const inner = [cdt.corners[edge], cdt.end(edge)].filter((vertex) => cdt.shoreFrom(vertex) < 0);
  const middle = between(cdt.point(cdt.corners[edge]), cdt.point(cdt.end(edge)), 0.5);
  if (inner.length === 0 || !remove(cdt, inner[0])) return false;
  if (inner.length === 2 && move(cdt, inner[1], middle)) legaliseAbout(cdt, inner[1]);
  return true;
}
