/**
 * Triangulations of the sphere whose duals are centroidal Voronoi meshes. A mesh of twice the spacing is relaxed and
 * bisected, which leaves a quarter as many cells that are not hexagons and no two of them adjacent, and relaxed again.
 */

import type { Note } from "../base/errors.js";
import { faceCount, type Mesh, vertexCount, withField } from "../mesh/mesh.js";
import { unitOf } from "../mesh/region/places.js";
import { reorder } from "../mesh/reorder.js";
import { spacingField } from "../mesh/size-field.js";
import { subdivide } from "../mesh/subdivide.js";
import { add, chord, cross, dot, normalise, pointAt, subtract } from "../sphere/vector.js";
import type { Spacing } from "./domain.js";
import { Optimiser } from "./optimiser.js";
import { UNIT_AREA } from "./shapes.js";
import { next } from "./triangulation.js";

/** Makes a Delaunay mesh with this many times the spacing. */
type Generator = (factor: number) => Mesh;

/**
 * The number of triangles, over that of equilateral ones of the spacing. An advancing front gives about 1.025, and
 * aiming there seldom takes a second try on a large mesh. A small one is tried until it is within the tolerance.
 */
const [COUNT_AIM, COUNT_TOLERANCE, MAX_COUNT_ERROR] = [1.03, 0.012, 0.048];
const MAX_TRIES = 12;
/** A bisected mesh is kept if this share of its edges is within `LENGTH_TOLERANCE` of the spacing. */
const [LEAST_SHARE, LENGTH_TOLERANCE] = [0.99, 0.24];
/** A relaxation takes about `WORK` moves of a vertex, within these numbers of steps. */
const [WORK, FEWEST_STEPS, MOST_STEPS] = [1e6, 28, 200];

export function centroidalMesh(spacingAt: Spacing, generate: Generator, note?: Note): Mesh {
  const { optimiser, isFit } = bisected(spacingAt, generate) ?? direct(spacingAt, generate);
  if (!isFit) note?.("some cells of the dual have a very short side, or not 5 to 7 sides: give a smaller --gradient");
  return withField(optimiser.mesh, spacingField(optimiser.sizes.map((size) => size * unitOf("sphere"))));
}

interface CentroidalResult {
  readonly optimiser: Optimiser;
  readonly isFit: boolean;
}

/** Undefined where twice the spacing is too coarse for the sphere, or grows too fast to be followed. */
function bisected(spacingAt: Spacing, generate: Generator): CentroidalResult | undefined {
  const { mesh, excess } = withCount(spacingAt, generate, 2);
  if (Math.abs(excess - 1) > MAX_COUNT_ERROR) return undefined;
  const coarse = new Optimiser(reorder(mesh), (point) => 2 * spacingAt(point));
  if (!reconnect(coarse, stepsFor(coarse.mesh))) return undefined;
  coarse.relaxWithBarrier(FEWEST_STEPS / 2);
  const optimiser = new Optimiser(subdivide(coarse.mesh, 2), spacingAt);
  optimiser.relaxWithBarrier(stepsFor(optimiser.mesh));
  const isFit = optimiser.enforceLimits() && shareAtSpacing(optimiser) >= LEAST_SHARE;
  return isFit ? { optimiser, isFit } : undefined;
}

/** It takes few steps, since under a steep gradient Lloyd's method drifts away from the spacing. */
function direct(spacingAt: Spacing, generate: Generator): CentroidalResult {
  const optimiser = new Optimiser(reorder(withCount(spacingAt, generate, 1).mesh), spacingAt);
  const isRegular = reconnect(optimiser, FEWEST_STEPS);
  optimiser.relaxWithBarrier(FEWEST_STEPS);
  return { optimiser, isFit: optimiser.enforceLimits() && isRegular };
}

/** Settles the connections, and returns whether every vertex has 5 to 7 neighbours. */
function reconnect(optimiser: Optimiser, steps: number): boolean {
  optimiser.relaxWithFlips(steps);
  for (let round = 0; round < 3; round++) {
    if (optimiser.regularise()) return true;
    optimiser.relaxWithBarrier(FEWEST_STEPS / 2);
  }
  return optimiser.regularise();
}

function stepsFor(mesh: Mesh): number {
  return Math.max(FEWEST_STEPS, Math.min(MOST_STEPS, Math.round(WORK / vertexCount(mesh))));
}

/** A mesh of about `ratio` times the spacing, and its number of triangles over the number that this asks for. */
function withCount(spacingAt: Spacing, generate: Generator, ratio: number): { mesh: Mesh; excess: number } {
  const attempt = (factor: number): { mesh: Mesh; excess: number } => {
    const mesh = generate(factor);
    return { mesh, excess: (faceCount(mesh) * ratio * ratio) / trianglesAsked(mesh, spacingAt) };
  };
  const errorOf = ({ excess }: { excess: number }): number =>
    Math.abs(excess - COUNT_AIM) + (Math.abs(excess - 1) > MAX_COUNT_ERROR ? 1 : 0);
  let last = attempt(ratio);
  let best = last;
  for (let tries = 1, factor = ratio; tries < MAX_TRIES && errorOf(best) > COUNT_TOLERANCE; tries++) {
    factor *= Math.sqrt(last.excess / COUNT_AIM);
    if (Math.abs(factor / ratio - 1) > 0.15) break;
    last = attempt(factor);
    if (errorOf(last) < errorOf(best)) best = last;
  }
  return best;
}

/** The integral of 1 / (UNIT_AREA h²), by a rule of degree 2 on each triangle. */
function trianglesAsked({ vertices, faceVertices }: Mesh, spacingAt: Spacing): number {
  const atVertices = new Float64Array(vertices.length / 3).map((_, vertex) => spacingAt(pointAt(vertices, vertex)));
  let total = 0;
  for (let at = 0; at < faceVertices.length; at += 3) {
    const a = pointAt(vertices, faceVertices[at]);
    const b = pointAt(vertices, faceVertices[at + 1]);
    const c = pointAt(vertices, faceVertices[at + 2]);
    // The tangent of half the spherical area, and two terms of its arctangent.
    const tangent = dot(a, cross(subtract(b, a), subtract(c, a))) / (1 + dot(a, b) + dot(b, c) + dot(c, a));
    const middle = spacingAt(normalise(add(add(a, b), c)));
    let mean = 0.75 / (middle * middle);
    for (let k = at; k < at + 3; k++) mean += 1 / (12 * atVertices[faceVertices[k]] * atVertices[faceVertices[k]]);
    total += 2 * tangent * (1 - (tangent * tangent) / 3) * mean;
  }
  return total / UNIT_AREA;
}

function shareAtSpacing({ mesh: { vertices, faceVertices }, sizes }: Optimiser): number {
  let near = 0;
  for (let side = 0; side < faceVertices.length; side++) {
    const a = faceVertices[side];
    const b = faceVertices[next(side)];
    if (Math.abs((2 * chord(vertices, a, b)) / (sizes[a] + sizes[b]) - 1) <= LENGTH_TOLERANCE) near++;
  }
  return near / faceVertices.length;
}
