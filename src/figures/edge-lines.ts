/** The edges of a mesh as lines on the page. */
import { lineInterpolation } from "../element/line.js";
import { faceCount, faceSize, type Mesh, type Nodes } from "../mesh/mesh.js";
import { referencesOf } from "../mesh/nodes.js";
import type { Edges } from "../mesh/topology.js";
import type { Dense } from "../numerics/dense.js";
import { chord, normaliseAll, pointAt } from "../sphere/vector.js";
import { unwarpPoints, warpPoints } from "../sphere/warp.js";
import type { Line } from "./drawing.js";
import { evenPoints, stepsFor } from "./lattice.js";
import { isStretched } from "./paint.js";
import { projectLines, type View } from "./view.js";

/** The drawing units between the points of a curved side. */
const SPACING = 5;
const ENDS = Float64Array.of(-1, 1);

/** The edges that pass `test`: great circles, their images under a stretching, or the curves through their nodes. */
export function edgeLines(view: View, mesh: Mesh, edges: Edges, test: (edge: number) => boolean): Line[] {
  const { faceOffsets, faceVertices, vertices, nodes } = mesh;
  const curve = nodes && nodes.order > 1 ? throughNodes(mesh, nodes) : isStretched(mesh) && throughWarps(mesh);
  const points: number[] = [];
  const offsets: number[] = [];
  let reached = -1;
  for (let face = 0; face < faceCount(mesh); face++) {
    for (let side = faceOffsets[face]; side < faceOffsets[face + 1]; side++) {
      const edge = edges.ofSide[side];
      if (edges.faces[2 * edge] !== face || !test(edge)) continue;
      const [from, to] = [faceVertices[side], edges.vertices[2 * edge + 1]];
      if (from !== reached) offsets.push(points.push(...pointAt(vertices, from)) / 3 - 1);
      reached = to;
      const end = pointAt(vertices, to);
      const steps = curve ? stepsFor((chord(vertices, from, to) * view.scale) / SPACING) : 1;
      if (curve && steps > 1) points.push(...curve(face, side - faceOffsets[face], steps).subarray(3, -3));
      points.push(end[0], end[1], end[2]);
    }
  }
  offsets.push(points.length / 3);
  return projectLines(view, { points: Float64Array.from(points), offsets: Int32Array.from(offsets) });
}

/** Gives the xyz of `steps + 1` points along side k of a face. */
type SideCurve = (face: number, k: number, steps: number) => Float64Array;

function throughNodes(mesh: Mesh, nodes: Nodes): SideCurve {
  const elementOf = referencesOf(nodes);
  const matrices: Dense[][] = [[], []];
  return (face, k, steps) => {
    const { sides, sidePoints } = elementOf(faceSize(mesh, face));
    const known = matrices[sides.length - 3];
    known[steps] ??= lineInterpolation(sidePoints, evenPoints(steps));
    const ids = sides[k].map((node) => nodes.faceNodes[nodes.faceOffsets[face] + node]);
    return blend(known[steps], nodes.positions, ids);
  };
}

function throughWarps(mesh: Mesh): SideCurve {
  const plain = unwarpPoints(mesh.vertices, mesh.warps);
  const matrices: Dense[] = [];
  return (face, k, steps) => {
    matrices[steps] ??= lineInterpolation(ENDS, evenPoints(steps));
    const ids = [k, (k + 1) % faceSize(mesh, face)].map((i) => mesh.faceVertices[mesh.faceOffsets[face] + i]);
    return warpPoints(normaliseAll(blend(matrices[steps], plain, ids)), mesh.warps);
  };
}

/** One point for each row of weights on the points `ids`. Only their directions count on the sphere. */
function blend({ rows, columns, data }: Dense, points: Float64Array, ids: ArrayLike<number>): Float64Array {
  const blended = new Float64Array(3 * rows);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      for (let k = 0; k < 3; k++) blended[3 * i + k] += data[i * columns + j] * points[3 * ids[j] + k];
    }
  }
  return blended;
}
