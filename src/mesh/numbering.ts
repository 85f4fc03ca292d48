import { pickField, pickRows } from "./carry.js";
import { faceCount, faceSize, type Mesh, nodeCount, vertexCount } from "./mesh.js";
import { edgesOf } from "./topology.js";

/** Points of a reference face: how many there are, and which lie along each side, from corner to corner. */
export interface Pattern {
  readonly size: number;
  readonly sides: readonly Int32Array[];
}

export interface Numbering {
  readonly count: number;
  readonly offsets: Int32Array;
  /** For each face, the global number of each point of its pattern. */
  readonly numbers: Int32Array;
}

/**
 * Numbers the points of a pattern repeated on every face, from the topology alone: the vertices keep their numbers,
 * then come the `perSide - 1` inner points of each edge in its direction, then each face's interior.
 */
export function numberPoints(mesh: Mesh, perSide: number, patternOf: (corners: number) => Pattern): Numbering {
  const edges = edgesOf(mesh);
  const faces = faceCount(mesh);
  const offsets = new Int32Array(faces + 1);
  for (let face = 0; face < faces; face++) offsets[face + 1] = offsets[face] + patternOf(faceSize(mesh, face)).size;
  const numbers = new Int32Array(offsets[faces]).fill(-1);
  let count = vertexCount(mesh) + edges.count * (perSide - 1);
  for (let face = 0; face < faces; face++) {
    const start = offsets[face];
    const { sides } = patternOf(faceSize(mesh, face));
    for (let k = 0; k < sides.length; k++) {
      const side = mesh.faceOffsets[face] + k;
      const edge = edges.ofSide[side];
      const forward = edges.vertices[2 * edge] === mesh.faceVertices[side];
      const before = vertexCount(mesh) + edge * (perSide - 1) - 1;
      numbers[start + sides[k][0]] = mesh.faceVertices[side];
      for (let i = 1; i < perSide; i++) numbers[start + sides[k][i]] = before + (forward ? i : perSide - i);
    }
    for (let i = start; i < offsets[face + 1]; i++) if (numbers[i] < 0) numbers[i] = count++;
  }
  return { count, offsets, numbers };
}

/** New `numbers` for `count` things, by their first place in `lists`, and the old numbers in that `order`. */
export function numberAsReached(count: number, lists: Int32Array[]): { order: Int32Array; numbers: Int32Array } {
  const numbers = new Int32Array(count).fill(-1);
  const order = new Int32Array(count);
  let reached = 0;
  const reach = (old: number): void => {
    if (numbers[old] !== -1) return;
    order[reached] = old;
    numbers[old] = reached++;
  };
  for (const list of lists) list.forEach(reach);
  for (let old = 0; old < count; old++) reach(old);
  return { order, numbers };
}

/**
 * On a sphere of quadrilaterals alone, the nodes are numbered as CAM-SE and E3SM number their columns: element by element,
 * each when it is first met. Any other mesh is returned as it is.
 */
export function inColumnOrder(mesh: Mesh): Mesh {
  const { nodes } = mesh;
  if (!nodes || nodes.triangle || mesh.surface !== "sphere") return mesh;
  const { order, numbers } = numberAsReached(nodeCount(mesh), [nodes.faceNodes]);
  return {
    ...mesh,
    nodes: {
      ...nodes,
      positions: pickRows(nodes.positions, order, 3),
      faceNodes: nodes.faceNodes.map((node) => numbers[node]),
    },
    fields: mesh.fields.map((field) => (field.location === "node" ? pickField(field, order) : field)),
  };
}
