import { checkCapacity } from "../../base/capacity.js";
import { checkChoice, checkInteger, InputError, type Noting } from "../../base/errors.js";
import { chord, normaliseAll } from "../../sphere/vector.js";
import { unwarpPoints, warpPoints } from "../../sphere/warp.js";
import { withoutNodesOrEdgeFields } from "../carry.js";
import { turning } from "../corners.js";
import { dual } from "../dual.js";
import { manifoldEdges } from "../geometry.js";
import { faceCount, type Mesh, vertexCount } from "../mesh.js";
import { withFieldsResampled } from "../resample.js";
import { sizeFieldOf } from "../size-field.js";
import { boundaryEdges, type Edges } from "../topology.js";
import { triangulate } from "../triangulate.js";
import { lloyd } from "./lloyd.js";
import type { Relaxation } from "./relaxation.js";
import { springs } from "./springs.js";
import { weightedLloyd } from "./weighted-lloyd.js";

export const RELAXATIONS = ["lloyd", "spring"] as const;
export const DEFAULT_RELAX_STEPS = 500;

export interface RelaxOptions extends Noting {
  /**
   * `lloyd` makes each vertex the centroid of its Voronoi cell, weighted by any field `meshDensity` or `spacing`.
   * `spring` evens out the edges and keeps the faces.
   */
  method?: (typeof RELAXATIONS)[number];
  /** The most steps to take. */
  steps?: number;
}

/** Relaxation ends when no vertex asks to move by more than this share of the mean edge. */
const TOLERANCE = 1e-7;

/** Smooths a mesh by moving its vertices. Those on a boundary stay, and so does any stretching. Fields are interpolated. */
export function relax(mesh: Mesh, options: RelaxOptions = {}): Mesh {
  const { method = "lloyd", steps = DEFAULT_RELAX_STEPS, note } = options;
  checkChoice("the relaxation", method, RELAXATIONS);
  checkInteger("the number of steps", steps, 1);
  checkCapacity(`relaxing ${vertexCount(mesh)} vertices`, 600 * vertexCount(mesh));
  if (isVoronoi(mesh)) return dual(relax({ ...dual(mesh, { note }), centres: undefined }, options));
  const needsTriangles =
    faceCount(mesh) === 0 || (method === "lloyd" && mesh.faceVertices.length > 3 * faceCount(mesh));
  if (needsTriangles && faceCount(mesh) > 0)
    note?.("Lloyd's method cuts the faces into triangles: --relax spring keeps them");
  const { rings, centres, cubeProjection, ...kept } = withoutNodesOrEdgeFields(
    needsTriangles ? triangulate(mesh, { note }) : mesh,
    "relaxation",
    note,
  );
  if (rings) note?.("relaxation moves the points off their rings, so the mesh is no longer a ring grid");
  if (centres) note?.("relaxation leaves out the centres of the faces");

  const work = { ...kept, vertices: unwarpPoints(kept.vertices, kept.warps), faceVertices: kept.faceVertices.slice() };
  const edges = manifoldEdges(work, "relaxation");
  const isFixed = fixedVertices(work, edges);
  const sizes = method === "lloyd" ? sizeFieldOf(work, "vertex") : undefined;
  const relaxation = sizes
    ? weightedLloyd(work, edges, sizes)
    : (method === "lloyd" ? lloyd : springs)(work, edges, isFixed);
  const left = iterate(work, edges, isFixed, relaxation, steps);
  if (left > TOLERANCE) {
    note?.(
      `after ${steps} steps of relaxation, vertices still move by up to ${left.toPrecision(2)} of an edge: --relax-steps allows more`,
    );
  }
  return withFieldsResampled(kept, { ...work, vertices: warpPoints(work.vertices, work.warps) }, note);
}

/** Polygons with centres that cover the sphere and meet in threes. Their centres are what relaxation should move. */
function isVoronoi(mesh: Mesh): boolean {
  const sides = mesh.faceVertices.length;
  return (
    mesh.centres !== undefined && sides === 3 * vertexCount(mesh) && sides === 6 * faceCount(mesh) - 12 && sides > 12
  );
}

function fixedVertices(mesh: Mesh, edges: Edges): Uint8Array {
  const isFixed = new Uint8Array(vertexCount(mesh)).fill(1);
  for (const vertex of mesh.faceVertices) isFixed[vertex] = 0;
  for (const edge of boundaryEdges(edges)) isFixed[edges.vertices[2 * edge]] = 1;
  for (const boundary of mesh.boundaries) for (const vertex of boundary.edges) isFixed[vertex] = 1;
  return isFixed;
}

/**
 * Follows the moves with Nesterov's momentum, which starts afresh when it runs against them. Plain steps would need as
 * many rounds as there are vertices. Returns the largest move still asked for, in mean edges.
 */
function iterate(mesh: Mesh, edges: Edges, isFixed: Uint8Array, relaxation: Relaxation, steps: number): number {
  const { vertices } = mesh;
  const [moves, before, aims] = [new Float64Array(vertices.length), vertices.slice(), vertices.slice()];
  let spacing = 0;
  for (let edge = 0; edge < edges.count; edge++) {
    spacing += chord(vertices, edges.vertices[2 * edge], edges.vertices[2 * edge + 1]) / edges.count;
  }
  for (let step = 0, run = 0; ; step++, run++) {
    relaxation.displacements(moves);
    let largest = 0;
    let agreement = 0;
    for (let k = 0; k < moves.length; k++) {
      if (isFixed[(k / 3) | 0]) moves[k] = 0;
      largest = Math.max(largest, Math.abs(moves[k]));
      agreement += moves[k] * (vertices[k] + moves[k] - aims[k]);
    }
    if (!Number.isFinite(largest))
      throw new InputError("relaxation needs faces that have an area: repair the mesh first");
    if (step === steps || largest <= TOLERANCE * spacing) return largest / spacing;
    if (agreement < 0) run = 0;
    const momentum = run / (run + 3);
    before.set(vertices);
    for (let k = 0; k < moves.length; k++) {
      const aim = vertices[k] + moves[k];
      vertices[k] = aim + momentum * (aim - aims[k]);
      aims[k] = aim;
    }
    if (mesh.surface === "sphere") normaliseAll(vertices);
    holdBack(mesh, before, aims, relaxation.leastSine);
    for (
      let spoilt = relaxation.spoiltVertices?.(before);
      spoilt?.length;
      spoilt = relaxation.spoiltVertices?.(before)
    ) {
      for (const vertex of spoilt) {
        for (let k = 3 * vertex; k < 3 * vertex + 3; k++) aims[k] = vertices[k] = before[k];
      }
    }
    relaxation.reconnect?.();
  }
}

/** Takes back half the step, and in the end all of it, at the corners of each face that the step has spoilt. */
function holdBack(mesh: Mesh, before: Float64Array, aims: Float64Array, leastSine: number): void {
  const { vertices, faceOffsets, faceVertices } = mesh;
  for (let round = 0, isSound = false; !isSound; round++) {
    isSound = true;
    for (let face = 0; face + 1 < faceOffsets.length; face++) {
      if (
        worstCorner(mesh, vertices, face) >= leastSine ||
        !(worstCorner(mesh, vertices, face) < worstCorner(mesh, before, face))
      )
        continue;
      isSound = false;
      for (let side = faceOffsets[face]; side < faceOffsets[face + 1]; side++) {
        const at = 3 * faceVertices[side];
        for (let k = at; k < at + 3; k++) vertices[k] = round < 3 ? (vertices[k] + before[k]) / 2 : before[k];
        if (round < 3 && mesh.surface === "sphere") normaliseAll(vertices.subarray(at, at + 3));
        for (let k = at; k < at + 3; k++) aims[k] = vertices[k];
      }
    }
  }
}

/** The least sine of a face's angles, negative at a corner that turns the wrong way. */
function worstCorner({ faceOffsets, faceVertices, surface }: Mesh, points: Float64Array, face: number): number {
  const end = faceOffsets[face + 1];
  let a = faceVertices[end - 2];
  let b = faceVertices[end - 1];
  let arriving = chord(points, a, b);
  let worst = 1;
  for (let side = faceOffsets[face]; side < end; side++) {
    const c = faceVertices[side];
    const leaving = chord(points, b, c);
    worst = Math.min(worst, turning(points, surface === "sphere", b, c, a) / (arriving * leaving) || 0);
    a = b;
    b = c;
    arriving = leaving;
  }
  return worst;
}
