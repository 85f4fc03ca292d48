/** ICON's control values, which count rows inwards from a lateral boundary, and the order that the model needs them in. */
import { InputError, type Note } from "../../base/errors.js";
import { addRing } from "../../mesh/cut/cut.js";
import { submesh } from "../../mesh/cut/submesh.js";
import { faceCorners, faceCount, type Mesh, vertexCount } from "../../mesh/mesh.js";
import { boundaryEdges, type Edges, edgesOf } from "../../mesh/topology.js";
import type { FilePart } from "./variables.js";
import { variable } from "./variables.js";

/** The rows of cells that are numbered, of which the model prescribes the first 4 and by default nudges the next 8. */
export const BOUNDARY_DEPTH = 14;
const [PRESCRIBED, NUDGED] = [4, 8];

/** The levels that have a slot in the index lists, and that of every cell or edge of a global grid. */
const LEVELS = {
  cell: { letter: "c", slots: "cell_grf", least: -8, most: 5, global: -4 },
  edge: { letter: "e", slots: "edge_grf", least: -13, most: 10, global: -8 },
  vertex: { letter: "v", slots: "vert_grf", least: -7, most: 5 },
} as const;

type RowLocation = keyof typeof LEVELS;
export type RefinementControls = Record<RowLocation, Int32Array>;

/** Row 1 of the cells touches the boundary, whose vertices and edges are 1. Beyond the numbered rows all is 0. */
export function controlsOf(mesh: Mesh, edges: Edges): RefinementControls {
  const [cell, edge, vertex] = [faceCount(mesh), edges.count, vertexCount(mesh)].map((count) => new Int32Array(count));
  const boundary = boundaryEdges(edges);
  if (boundary.length === 0)
    return { cell: cell.fill(LEVELS.cell.global), edge: edge.fill(LEVELS.edge.global), vertex };
  for (const at of boundary) for (const end of [0, 1]) vertex[edges.vertices[2 * at + end]] = 1;
  const rows = cell.map((_, face) => (faceCorners(mesh, face).some((corner) => vertex[corner] === 1) ? 1 : -1));
  for (let row = 2; row <= BOUNDARY_DEPTH; row++) addRing(mesh, rows, row);
  const rowOf = (face: number): number => (rows[face] < 0 ? BOUNDARY_DEPTH + 1 : rows[face]);
  // The vertices between rows k and k + 1 are k + 1.
  const outermost = vertex.map(() => BOUNDARY_DEPTH);
  mesh.faceVertices.forEach((corner, side) => {
    outermost[corner] = Math.min(outermost[corner], rowOf(Math.floor(side / 3)));
  });
  const within = (value: number, most: number): number => (value <= most ? value : 0);
  return {
    cell: rows.map((row) => Math.max(row, 0)),
    edge: edge.map((_, at) => {
      const [left, right] = edges.faces.subarray(2 * at, 2 * at + 2);
      return right < 0 ? 1 : within(rowOf(left) + rowOf(right), 2 * BOUNDARY_DEPTH);
    }),
    vertex: vertex.map((mark, at) => mark || within(outermost[at] + 1, BOUNDARY_DEPTH)),
  };
}

/** The levels from 1 that have a slot come first, in turn. The rest keep their order. */
export function sortedOrder(kind: RowLocation, controls: Int32Array): Int32Array {
  const { most } = LEVELS[kind];
  const order = new Int32Array(controls.length);
  for (let level = 1, filled = 0; level <= most + 1; level++) {
    for (let at = 0; at < controls.length; at++) {
      if ((controls[at] > 0 && controls[at] <= most ? controls[at] : most + 1) === level) order[filled++] = at;
    }
  }
  return order;
}

/** A mesh of triangles with its cells and vertices in the order of its ICON file. */
export function inRowOrder(mesh: Mesh): Mesh {
  const { cell, vertex } = controlsOf(mesh, edgesOf(mesh));
  const [faces, vertices] = [sortedOrder("cell", cell), sortedOrder("vertex", vertex)];
  const isSorted = [faces, vertices].every((order) => order.every((old, place) => old === place));
  return isSorted ? mesh : submesh(mesh, faces, vertices);
}

export function checkRows({ cell }: RefinementControls, note?: Note): void {
  const depth = cell.reduce((most, row) => Math.max(most, row > 0 ? row : Number.POSITIVE_INFINITY), 0);
  const remedy = `Widen the region of --cut, add --rim ${PRESCRIBED + NUDGED}, or give a finer mesh`;
  if (depth <= PRESCRIBED) {
    throw new InputError(
      `the mesh is too small for its boundary rows: it is ${depth} deep, and ICON prescribes ${PRESCRIBED}. ${remedy}`,
    );
  }
  if (depth <= PRESCRIBED + NUDGED)
    note?.(`the mesh is ${depth} rows deep, and ICON prescribes or nudges ${PRESCRIBED + NUDGED}. ${remedy}`);
}

/** `controls`, which are sorted, and where each level starts and ends. The file has levels 1 and up, then 0 and down. */
export function controlVariables(kind: RowLocation, controls: Int32Array): FilePart {
  const { letter, slots, least, most } = LEVELS[kind];
  const [starts, ends] = [0, 1].map(() => new Int32Array(most - least + 1));
  let end = 0;
  for (let level = 1; level <= most; level++) {
    starts[level - least] = end + 1;
    while (controls[end] === level) end++;
    ends[level - least] = end;
  }
  starts.fill(controls.length + 1, 0, 1 - least);
  ends.fill(controls.length, 0, 1 - least);
  // A global grid lists no point at any level.
  if (end > 0) starts[-least] = end + 1;
  return {
    dimensions: { max_chdom: 1, [slots]: starts.length },
    variables: [
      variable("int", `refin_${letter}_ctrl`, [kind], controls),
      variable("int", `start_idx_${letter}`, ["max_chdom", slots], starts),
      variable("int", `end_idx_${letter}`, ["max_chdom", slots], ends),
    ],
  };
}
