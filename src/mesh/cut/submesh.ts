import { pickField, pickRows } from "../carry.js";
import { carriedEdgeFields } from "../edge-fields.js";
import { type Boundary, type Field, type Mesh, type Nodes, nodeCount, vertexCount } from "../mesh.js";
import { inColumnOrder } from "../numbering.js";
import { nextSide } from "../topology.js";

/** The indices below `count` that pass `test`, in order. */
export function indicesWhere(count: number, test: (index: number) => boolean): Int32Array {
  const found = new Int32Array(count);
  let filled = 0;
  for (let index = 0; index < count; index++) if (test(index)) found[filled++] = index;
  return found.slice(0, filled);
}

/** For each of `count` things, its place in `kept`, or -1. */
export function placesIn(kept: Int32Array, count: number): Int32Array {
  const places = new Int32Array(count).fill(-1);
  for (let place = 0; place < kept.length; place++) places[kept[place]] = place;
  return places;
}

/** The vertices of `faces`, in the mesh's order. */
export function verticesOf(mesh: Mesh, faces: Int32Array): Int32Array {
  return distinct(pickLists(mesh.faceOffsets, mesh.faceVertices, faces).entries, vertexCount(mesh));
}

/** The mesh of these faces and vertices, in this order, with their nodes, fields and boundaries. */
export function submesh(mesh: Mesh, faces: Int32Array, vertices: Int32Array): Mesh {
  const { rings: _, ...rest } = mesh;
  const numbers = placesIn(vertices, vertexCount(mesh));
  const { offsets, entries } = pickLists(mesh.faceOffsets, mesh.faceVertices, faces);
  const curved = mesh.nodes && pickNodes(mesh, mesh.nodes, faces, vertices);
  const part: Mesh = {
    ...rest,
    vertices: pickRows(mesh.vertices, vertices, 3),
    faceOffsets: offsets,
    faceVertices: entries.map((vertex) => numbers[vertex]),
    ...(mesh.centres && { centres: pickRows(mesh.centres, faces, 3) }),
    ...(curved && { nodes: curved.nodes }),
  };
  const sources = { face: faces, vertex: vertices, node: curved?.sources ?? vertices };
  const onEdges = carriedEdgeFields(mesh, part, numbers).values();
  const fields = mesh.fields.map((field) =>
    field.location === "edge" ? (onEdges.next().value as Field) : pickField(field, sources[field.location]),
  );
  return inColumnOrder({ ...part, fields, boundaries: keptBoundaries(mesh.boundaries, part, numbers) });
}

/** The rows of a ragged table that `rows` lists. */
export function pickLists(
  from: Int32Array,
  old: Int32Array,
  rows: Int32Array,
): { offsets: Int32Array; entries: Int32Array } {
  const offsets = new Int32Array(rows.length + 1);
  for (let i = 0; i < rows.length; i++) offsets[i + 1] = offsets[i] + from[rows[i] + 1] - from[rows[i]];
  const entries = new Int32Array(offsets[rows.length]);
  for (let i = 0, filled = 0; i < rows.length; i++) {
    for (let at = from[rows[i]]; at < from[rows[i] + 1]; at++) entries[filled++] = old[at];
  }
  return { offsets, entries };
}

function distinct(entries: Int32Array, count: number): Int32Array {
  const isUsed = new Uint8Array(count);
  for (const entry of entries) isUsed[entry] = 1;
  return indicesWhere(count, (index) => isUsed[index] === 1);
}

/** Where the nodes at the vertices come first and share their numbers, they still do. */
function pickNodes(
  mesh: Mesh,
  nodes: Nodes,
  faces: Int32Array,
  vertices: Int32Array,
): { nodes: Nodes; sources: Int32Array } {
  const { offsets, entries } = pickLists(nodes.faceOffsets, nodes.faceNodes, faces);
  const sources = distinct(entries, nodeCount(mesh));
  if (nodes.triangle && sources[vertices.length - 1] < vertexCount(mesh)) sources.set(vertices);
  const numbers = placesIn(sources, nodeCount(mesh));
  const faceNodes = entries.map((node) => numbers[node]);
  const positions = pickRows(nodes.positions, sources, 3);
  return { sources, nodes: { ...nodes, positions, faceOffsets: offsets, faceNodes } };
}

/** An edge may keep both its vertices and lose its face. */
function keptBoundaries(boundaries: readonly Boundary[], part: Mesh, numbers: Int32Array): Boundary[] {
  const key = (from: number, to: number): number => from * vertexCount(part) + to;
  const starts = new Uint8Array(vertexCount(part));
  for (const { edges } of boundaries) for (const vertex of edges) if (numbers[vertex] >= 0) starts[numbers[vertex]] = 1;
  const sides = new Set<number>();
  for (let face = 0; face + 1 < part.faceOffsets.length; face++) {
    for (let side = part.faceOffsets[face]; side < part.faceOffsets[face + 1]; side++) {
      const from = part.faceVertices[side];
      if (starts[from]) sides.add(key(from, part.faceVertices[nextSide(part, face, side)]));
    }
  }
  return boundaries.flatMap((boundary) => {
    const ends = boundary.edges.map((vertex) => numbers[vertex]);
    const edges = ends.filter((_, k) => ends[k | 1] >= 0 && sides.has(key(ends[k & ~1], ends[k | 1])));
    return edges.length > 0 ? [{ ...boundary, edges }] : [];
  });
}
