/** A mesh cut into one piece for each rank. */
import { InputError, type Note } from "../../base/errors.js";
import { pickField, pickRows } from "../../mesh/carry.js";
import { faceAreas } from "../../mesh/geometry.js";
import { createMesh, faceCorners, faceCount, type Mesh, type Nodes, nodeCount, vertexCount } from "../../mesh/mesh.js";
import { curvePartition } from "../../mesh/partition.js";
import { sum } from "../../numerics/sum.js";

/** Some faces of a mesh, with their vertices and nodes, all in the order that they have in the whole. */
export interface Subdomain extends Mesh {
  readonly nodes: Nodes;
  /** The number of each face and node in the whole mesh. */
  readonly faceIds: Int32Array;
  readonly nodeIds: Int32Array;
}

/** What one rank holds of a mesh: its own faces, and as their halo all others that touch them. It is plain data. */
export interface Piece {
  readonly mesh: Subdomain;
  /** The rank that owns each face. */
  readonly owners: Int32Array;
  /** Where each face starts in the whole mesh's `faceNodes`. */
  readonly firstEntries: Int32Array;
  readonly whole: PieceSizes;
}

export interface PieceSizes {
  readonly area: number;
  readonly faces: number;
  readonly nodes: number;
  /** The length of `faceNodes`. */
  readonly entries: number;
}

export function sizesOf(mesh: Mesh, { faceNodes }: Nodes): PieceSizes {
  return { area: sum(faceAreas(mesh)), faces: faceCount(mesh), nodes: nodeCount(mesh), entries: faceNodes.length };
}

/** Cuts pieces from a mesh, each in a time that goes with its own size. */
export class Decomposition {
  private readonly owners: Int32Array;
  private readonly facesOfRank: Lists;
  private readonly facesAtVertex: Lists;
  private readonly whole: PieceSizes;

  constructor(
    private readonly mesh: Mesh,
    private readonly nodes: Nodes,
    ranks: number,
    note?: Note,
  ) {
    this.owners = ownersOf(mesh, ranks, note);
    this.facesOfRank = invert(faceCount(mesh), ranks, (face) => [this.owners[face]]);
    this.facesAtVertex = invert(faceCount(mesh), vertexCount(mesh), (face) => faceCorners(mesh, face));
    this.whole = sizesOf(mesh, nodes);
  }

  piece(rank: number): Piece {
    const faces = this.around(rowsOf(this.facesOfRank, Int32Array.of(rank)).items);
    return {
      mesh: this.subdomain(faces),
      owners: faces.map((face) => this.owners[face]),
      firstEntries: faces.map((face) => this.nodes.faceOffsets[face]),
      whole: this.whole,
    };
  }

  /** These faces and all that share a vertex with one, in rising order. */
  around(faces: Int32Array): Int32Array {
    const corners = rowsOf({ offsets: this.mesh.faceOffsets, items: this.mesh.faceVertices }, faces);
    return distinct(rowsOf(this.facesAtVertex, distinct(corners.items)).items);
  }

  /** `faces` must be in rising order, and no field on edges. */
  subdomain(faces: Int32Array, fields: Mesh["fields"] = []): Subdomain {
    const { mesh, nodes } = this;
    const corners = renumbered(rowsOf({ offsets: mesh.faceOffsets, items: mesh.faceVertices }, faces));
    const points = renumbered(rowsOf({ offsets: nodes.faceOffsets, items: nodes.faceNodes }, faces));
    const ids = { face: faces, vertex: corners.ids, node: points.ids };
    const positions = pickRows(nodes.positions, ids.node, 3);
    return {
      ...createMesh({
        surface: mesh.surface,
        vertices: pickRows(mesh.vertices, ids.vertex, 3),
        faceOffsets: corners.offsets,
        faceVertices: corners.items,
        boundaries: mesh.boundaries.map(({ name, edges }) => ({ name, edges: edgesAmong(edges, ids.vertex) })),
        fields: fields.map((field) => pickField(field, ids[field.location as keyof typeof ids])),
      }),
      nodes: { ...nodes, positions, faceOffsets: points.offsets, faceNodes: points.items },
      faceIds: faces,
      nodeIds: ids.node,
    };
  }
}

/** The pairs of vertices of which both are in a rising list, by their places in it. */
function edgesAmong(edges: Int32Array, vertices: Int32Array): Int32Array {
  const places = edges.map((vertex) => indexIn(vertices, vertex));
  return places.filter((place, k) => place >= 0 && places[k ^ 1] >= 0);
}

/** The field that `orbmesh partition` writes, if it has a part for each rank, and otherwise a Hilbert curve's parts. */
function ownersOf(mesh: Mesh, ranks: number, note?: Note): Int32Array {
  if (faceCount(mesh) < ranks) {
    throw new InputError(`${faceCount(mesh)} faces cannot be shared among ${ranks} ranks. Start fewer`);
  }
  const given = mesh.fields.find(({ name, location }) => name === "part" && location === "face")?.values;
  if (!given) return curvePartition(mesh, ranks);
  const fits = given.every((part) => Number.isInteger(part) && part >= 0 && part < ranks);
  if (fits && new Set(given).size === ranks) return Int32Array.from(given);
  note?.(`the mesh's field "part" does not hold ${ranks} parts, so the ranks divide it along a curve`);
  return curvePartition(mesh, ranks);
}

/** List k is `items[offsets[k]]` up to `offsets[k + 1]`. */
interface Lists {
  readonly offsets: Int32Array;
  readonly items: Int32Array;
}

/** For each of `keys` keys, the members that have it. */
function invert(members: number, keys: number, keysOf: (member: number) => Iterable<number>): Lists {
  const offsets = new Int32Array(keys + 2);
  for (let member = 0; member < members; member++) for (const key of keysOf(member)) offsets[key + 2]++;
  for (let k = 2; k < offsets.length; k++) offsets[k] += offsets[k - 1];
  const items = new Int32Array(offsets[keys + 1]);
  for (let member = 0; member < members; member++) for (const key of keysOf(member)) items[offsets[key + 1]++] = member;
  return { offsets, items };
}

function rowsOf({ offsets, items }: Lists, rows: Int32Array): Lists {
  const starts = new Int32Array(rows.length + 1);
  for (let k = 0; k < rows.length; k++) starts[k + 1] = starts[k] + offsets[rows[k] + 1] - offsets[rows[k]];
  const picked = new Int32Array(starts[rows.length]);
  for (let k = 0; k < rows.length; k++) picked.set(items.subarray(offsets[rows[k]], offsets[rows[k] + 1]), starts[k]);
  return { offsets: starts, items: picked };
}

/** The same lists with their items counted from 0, and the old number of each. */
function renumbered({ offsets, items }: Lists): Lists & { ids: Int32Array } {
  const ids = distinct(items);
  return { offsets, items: items.map((id) => indexIn(ids, id)), ids };
}

/** Each of the values once, in rising order. */
export function distinct(values: Int32Array): Int32Array {
  const sorted = values.slice().sort();
  let count = 0;
  for (let k = 0; k < sorted.length; k++) if (k === 0 || sorted[k] !== sorted[count - 1]) sorted[count++] = sorted[k];
  return sorted.slice(0, count);
}

/** Where a value is in a rising list, or -1. */
export function indexIn(sorted: Int32Array, value: number): number {
  let low = 0;
  for (let high = sorted.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return sorted[low] === value ? low : -1;
}
