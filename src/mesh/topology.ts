import { InputError } from "../base/errors.js";
import { faceCount, type Mesh, vertexCount } from "./mesh.js";

/** The edges of a mesh. A *side* is an index into `faceVertices`: it runs from that corner to its face's next. */
export interface Edges {
  readonly count: number;
  /** Two vertices an edge, in the direction of its first face. */
  readonly vertices: Int32Array;
  /** Two faces an edge: the one on its left, then the other, which is -1 on a boundary. */
  readonly faces: Int32Array;
  /** The edge of each side. */
  readonly ofSide: Int32Array;
  /** Edges with more than two faces, or with two that run the same way. A manifold has none. */
  readonly irregular: readonly number[];
}

/** The corner that follows `side` round `face`. */
export function nextSide(mesh: Mesh, face: number, side: number): number {
  return side + 1 === mesh.faceOffsets[face + 1] ? mesh.faceOffsets[face] : side + 1;
}

/** For each side, the first side that joins the same two vertices. Sides are bucketed by their lower vertex. */
function firstSides(mesh: Mesh): Int32Array {
  const { faceOffsets, faceVertices } = mesh;
  const higher = new Int32Array(faceVertices.length);
  const following = new Int32Array(faceVertices.length);
  const heads = new Int32Array(vertexCount(mesh)).fill(-1);
  for (let face = faceCount(mesh) - 1; face >= 0; face--) {
    let to = faceVertices[faceOffsets[face]];
    for (let side = faceOffsets[face + 1] - 1; side >= faceOffsets[face]; side--) {
      const from = faceVertices[side];
      const lower = Math.min(from, to);
      higher[side] = Math.max(from, to);
      following[side] = heads[lower];
      heads[lower] = side;
      to = from;
    }
  }
  const seenFrom = new Int32Array(heads.length).fill(-1);
  const seenAt = new Int32Array(heads.length);
  for (let vertex = 0; vertex < heads.length; vertex++) {
    for (let side = heads[vertex]; side >= 0; side = following[side]) {
      const other = higher[side];
      if (seenFrom[other] !== vertex) {
        seenFrom[other] = vertex;
        seenAt[other] = side;
      }
      higher[side] = seenAt[other];
    }
  }
  return higher;
}

/**
 * Finds the edges in linear time, numbered in the order in which the faces first reach them. An edge's normal points to
 * its right, out of its first face. Fields on edges, and so files, depend on this order and these directions.
 */
export function edgesOf(mesh: Mesh): Edges {
  const { faceOffsets, faceVertices } = mesh;
  const ofSide = firstSides(mesh);
  let count = 0;
  for (let side = 0; side < ofSide.length; side++) if (ofSide[side] === side) count++;
  const vertices = new Int32Array(2 * count);
  const faces = new Int32Array(2 * count).fill(-1);
  const irregular = new Set<number>();
  for (let face = 0, found = 0; face < faceCount(mesh); face++) {
    for (let side = faceOffsets[face]; side < faceOffsets[face + 1]; side++) {
      const isNew = ofSide[side] === side;
      const edge = isNew ? found++ : ofSide[ofSide[side]];
      ofSide[side] = edge;
      if (isNew) {
        vertices[2 * edge] = faceVertices[side];
        vertices[2 * edge + 1] = faceVertices[nextSide(mesh, face, side)];
        faces[2 * edge] = face;
      } else {
        if (faces[2 * edge + 1] >= 0 || vertices[2 * edge] === faceVertices[side]) irregular.add(edge);
        if (faces[2 * edge + 1] < 0) faces[2 * edge + 1] = face;
      }
    }
  }
  return { count, vertices, faces, ofSide, irregular: [...irregular] };
}

export function edgeCount(mesh: Mesh): number {
  return firstSides(mesh).reduce((count, first, side) => count + Number(first === side), 0);
}

/** For each side, the face across it, or -1 on a boundary. So a face's neighbours lie as its corners do. */
export function neighboursOf(mesh: Mesh): Int32Array {
  const { faces, ofSide, irregular } = edgesOf(mesh);
  if (irregular.length > 0)
    throw new InputError(
      `face ${faces[2 * irregular[0]]} overlaps a neighbour, so neighbours are unclear. orbmesh info lists the faults`,
    );
  const across = new Int32Array(ofSide.length);
  for (let face = 0; face < faceCount(mesh); face++) {
    for (let side = mesh.faceOffsets[face]; side < mesh.faceOffsets[face + 1]; side++)
      across[side] = faces[2 * ofSide[side] + Number(faces[2 * ofSide[side]] === face)];
  }
  return across;
}

/** The edges that have one face. */
export function boundaryEdges(edges: Edges): number[] {
  const found: number[] = [];
  for (let edge = 0; edge < edges.count; edge++) if (edges.faces[2 * edge + 1] < 0) found.push(edge);
  return found;
}

/** The faces round each vertex, in the order of the vertices. One where two boundaries touch has several fans. */
export interface Fans {
  /** Fan k has the sides `sides[offsets[k]]` up to `offsets[k + 1]`. */
  readonly offsets: Int32Array;
  /** The sides that leave the vertex, counter-clockwise. On a boundary, the first is a boundary edge. */
  readonly sides: Int32Array;
  /** The face of each side of the mesh. */
  readonly faces: Int32Array;
}

/** For each side of a manifold, the one that runs back along its edge, or -1 on a boundary. */
export function oppositeSides({ count, ofSide }: Edges): Int32Array {
  const first = new Int32Array(count).fill(-1);
  const opposite = new Int32Array(ofSide.length);
  for (let side = 0; side < ofSide.length; side++) {
    opposite[side] = first[ofSide[side]];
    if (opposite[side] < 0) first[ofSide[side]] = side;
    else opposite[opposite[side]] = side;
  }
  return opposite;
}

/** Orders the faces round each vertex of a mesh that has no irregular edges. */
export function fansOf(mesh: Mesh, edges: Edges): Fans {
  const { faceOffsets, faceVertices } = mesh;
  const opposite = oppositeSides(edges);
  const faces = new Int32Array(faceVertices.length);
  for (let face = 0; face < faceCount(mesh); face++) {
    for (let side = faceOffsets[face]; side < faceOffsets[face + 1]; side++) faces[side] = face;
  }
  // Each vertex's sides as a linked list, with those on a boundary first.
  const heads = new Int32Array(vertexCount(mesh)).fill(-1);
  const following = new Int32Array(faces.length);
  for (const onBoundary of [false, true]) {
    for (let side = faces.length - 1; side >= 0; side--) {
      if (opposite[side] < 0 !== onBoundary) continue;
      following[side] = heads[faceVertices[side]];
      heads[faceVertices[side]] = side;
    }
  }
  const seen = new Uint8Array(faces.length);
  const sides = new Int32Array(faces.length);
  const offsets = new Int32Array(faces.length + 1);
  let count = 0;
  for (let vertex = 0, filled = 0; vertex < heads.length; vertex++) {
    for (let start = heads[vertex]; start >= 0; start = following[start]) {
      if (seen[start]) continue;
      for (let side = start; side >= 0 && !seen[side]; ) {
        seen[side] = 1;
        sides[filled++] = side;
        side = opposite[side === faceOffsets[faces[side]] ? faceOffsets[faces[side] + 1] - 1 : side - 1];
      }
      offsets[++count] = filled;
    }
  }
  return { offsets: offsets.subarray(0, count + 1), sides, faces };
}
