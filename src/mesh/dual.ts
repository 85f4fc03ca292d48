import { checkCapacity } from "../base/capacity.js";
import { InputError, type Noting } from "../base/errors.js";
import { chord, pointAt, type Vec3 } from "../sphere/vector.js";
import { pickField, pickRows, withoutNodesOrEdgeFields } from "./carry.js";
import { crossing, type DualPoints, dualPoints } from "./dual-points.js";
import { manifoldEdges } from "./geometry.js";
import { type Boundary, createMesh, faceCount, type Mesh, vertexCount } from "./mesh.js";
import { primalOf } from "./primal.js";
import { type Edges, type Fans, fansOf } from "./topology.js";

/** The cells of a dual before corners that coincide are made one. Corner f, below the face count, is face f's point. */
interface DualCells {
  readonly offsets: Int32Array;
  readonly corners: Int32Array;
  readonly positions: Float64Array;
  /** The face of the old mesh that each corner belongs to. */
  readonly faces: Int32Array;
  /** The corners that are vertices of the old boundary. */
  readonly oldVertices: Set<number>;
  /** For each old boundary edge, the places in `corners` where a side along it starts. */
  readonly along: Map<number, number[]>;
}

/**
 * The mesh with a face round each vertex of `mesh`, in the same order, with that vertex as its centre. For a Delaunay
 * mesh these are the Voronoi cells; otherwise they join the centres of the old faces. Cells end at the boundary,
 * so the dual covers the same region. Fields on vertices pass to faces, and those on faces to vertices. The dual
 * of a dual is the first mesh.
 */
export function dual(mesh: Mesh, { note }: Noting = {}): Mesh {
  const sides = mesh.faceVertices.length;
  if (sides === 0) throw new InputError("a dual needs faces, and this is a set of points: add --triangulate");
  checkCapacity(`the dual of ${faceCount(mesh)} faces`, 90 * sides, 4 * sides);
  const edges = manifoldEdges(mesh, "taking the dual");
  const fans = fansOf(mesh, edges);
  const plain = withoutNodesOrEdgeFields(mesh, "the dual", note);
  const primal = primalOf(plain, edges, fans, note);
  if (primal) return primal;
  const points = dualPoints(mesh, edges);
  const cells = traceCells(mesh, edges, fans, points);
  const same = coincidentCorners(cells, points);
  const { kept, numbers, used, ...faces } = assemble(cells, same);
  if (kept.length === 0) throw new InputError("no vertex has three faces round it, so there is no dual");
  const generators = kept.map((cell) => mesh.faceVertices[fans.sides[fans.offsets[cell]]]);
  if (generators.length < vertexCount(mesh)) {
    note?.(`${vertexCount(mesh) - generators.length} vertices have too few faces round them to get a cell of the dual`);
  }
  if (mesh.rings) note?.("the dual is not a ring grid: the old points are the centres of its faces");
  const sources = used.map((corner) => cells.faces[corner]);
  const { surface, warps, history, fields } = plain;
  return createMesh({
    ...faces,
    surface,
    warps,
    history,
    vertices: pickRows(cells.positions, used, 3),
    centres: pickRows(mesh.vertices, generators, 3),
    boundaries: dualBoundaries(mesh, edges, cells, numbers),
    fields: fields.map((f) =>
      f.location === "vertex" ? pickField(f, generators, "face") : pickField(f, sources, "vertex"),
    ),
  });
}

/** Goes round each fan. A cell follows the boundary wherever the points of the fan's faces lie beyond it. */
function traceCells(mesh: Mesh, edges: Edges, fans: Fans, { points, hiddenBy, bends }: DualPoints): DualCells {
  const offsets = new Int32Array(fans.offsets.length);
  // A side adds its face's point and two crossings at most, and a boundary two more. Unused pages cost nothing.
  const corners = new Int32Array(3 * fans.sides.length + 2 * offsets.length);
  let filled = 0;
  const added: Vec3[] = [];
  const addedFaces: number[] = [];
  const along = new Map<number, number[]>();
  const oldVertices = new Set<number>();
  const crossings = new Map<number, number>();
  const addPoint = (point: Vec3, face: number): number => {
    addedFaces.push(face);
    return hiddenBy.length + added.push(point) - 1;
  };
  const startAlong = (edge: number): void => {
    along.set(edge, [...(along.get(edge) ?? []), filled - 1]);
  };
  const hiderOf = (edge: number, face: number): number => (face < 0 ? edge : hiddenBy[face]);
  /** Adds the corner where the dual of `edge` meets the edge `on`. The cells on both sides share it. */
  const addCrossing = (edge: number, on: number, end: number): void => {
    if (on < 0) return;
    const corner = crossings.get(2 * edge + end) ?? addPoint(crossing(mesh, edges, edge, on), edges.faces[2 * edge]);
    crossings.set(2 * edge + end, corner);
    corners[filled++] = corner;
  };
  const cross = (edge: number, from: number, to: number): void => {
    if (bends(edge)) addCrossing(edge, edge, 0);
    if (hiderOf(edge, from) === hiderOf(edge, to)) return;
    const end = Number(edges.faces[2 * edge] === to);
    addCrossing(edge, hiderOf(edge, from), end);
    addCrossing(edge, hiderOf(edge, to), 1 - end);
    if (hiderOf(edge, to) >= 0) startAlong(hiderOf(edge, to));
  };
  for (let fan = 0; fan + 1 < offsets.length; fan++) {
    const first = fans.sides[fans.offsets[fan]];
    let face = fans.faces[first];
    if (edges.faces[2 * edges.ofSide[first] + 1] < 0) {
      corners[filled++] = addPoint(pointAt(mesh.vertices, mesh.faceVertices[first]), face);
      oldVertices.add(corners[filled - 1]);
      startAlong(edges.ofSide[first]);
      cross(edges.ofSide[first], -1, face);
    }
    for (let k = fans.offsets[fan]; k < fans.offsets[fan + 1]; k++) {
      const side = fans.sides[k];
      const edge = edges.ofSide[side === mesh.faceOffsets[face] ? mesh.faceOffsets[face + 1] - 1 : side - 1];
      const next = edges.faces[2 * edge] + edges.faces[2 * edge + 1] - face;
      if (hiddenBy[face] < 0) corners[filled++] = face;
      cross(edge, face, next);
      face = next;
    }
    offsets[fan + 1] = filled;
  }
  const positions = new Float64Array(points.length + 3 * added.length);
  positions.set(points);
  positions.set(added.flat(), points.length);
  const faces = new Int32Array(positions.length / 3).map((_, k) =>
    k < hiddenBy.length ? k : addedFaces[k - hiddenBy.length],
  );
  return { offsets, corners: corners.subarray(0, filled), positions, faces, oldVertices, along };
}

/**
 * For each corner, the one that stands for all that tiny sides join it to. Four points on one circle make such sides,
 * and so does a circumcentre next to the boundary. The boundary keeps its shape.
 */
function coincidentCorners(cells: DualCells, { tolerance, snap, hiddenBy }: DualPoints): Int32Array {
  const { offsets, corners, positions, faces, oldVertices } = cells;
  const same = faces.map((_, k) => k);
  const root = (corner: number): number => {
    let at = corner;
    for (; same[at] !== at; at = same[at]) same[at] = same[same[at]];
    return at;
  };
  const rank = (corner: number): number => (corner < hiddenBy.length ? 0 : oldVertices.has(corner) ? 2 : 1);
  for (let cell = 0; cell + 1 < offsets.length; cell++) {
    for (let k = offsets[cell], a = corners[offsets[cell + 1] - 1]; k < offsets[cell + 1]; a = corners[k++]) {
      const b = corners[k];
      const gap = chord(positions, a, b);
      const isCoincident = gap <= tolerance(faces[b]);
      if (!isCoincident && (Math.max(a, b) < hiddenBy.length || gap > snap(faces[b]))) continue;
      const [first, last] = [Math.min(root(a), root(b)), Math.max(root(a), root(b))];
      if (!isCoincident && rank(last) > rank(first)) same[first] = last;
      else if (isCoincident || rank(last) < 2) same[last] = first;
    }
  }
  return same.map((_, corner) => root(corner));
}

interface Assembly extends Pick<Mesh, "faceOffsets" | "faceVertices"> {
  /** The cell of each face, and the corner of each vertex. */
  readonly kept: Int32Array;
  readonly used: Int32Array;
  /** The vertex of each corner. */
  readonly numbers: Int32Array;
}

/** Makes faces of the cells that have three distinct corners, and numbers the corners that they use. */
function assemble({ offsets, corners }: DualCells, same: Int32Array): Assembly {
  const faceOffsets = new Int32Array(offsets.length);
  const ids = new Int32Array(corners.length);
  const kept = new Int32Array(offsets.length);
  let count = 0;
  for (let cell = 0; cell + 1 < offsets.length; cell++) {
    let filled = faceOffsets[count];
    for (let k = offsets[cell], before = corners[offsets[cell + 1] - 1]; k < offsets[cell + 1]; before = corners[k++]) {
      if (same[corners[k]] !== same[before]) ids[filled++] = same[corners[k]];
    }
    if (filled - faceOffsets[count] < 3) continue;
    kept[count++] = cell;
    faceOffsets[count] = filled;
  }
  const faceVertices = ids.subarray(0, faceOffsets[count]);
  const vertexOf = new Int32Array(same.length).fill(-1);
  const used = new Int32Array(same.length);
  for (let k = 0; k < faceVertices.length; k++) vertexOf[faceVertices[k]] = 0;
  let vertices = 0;
  for (let corner = 0; corner < same.length; corner++) {
    if (vertexOf[corner] < 0) continue;
    used[vertices] = corner;
    vertexOf[corner] = vertices++;
  }
  for (let k = 0; k < faceVertices.length; k++) faceVertices[k] = vertexOf[faceVertices[k]];
  return {
    faceOffsets: faceOffsets.subarray(0, count + 1),
    faceVertices,
    kept: kept.subarray(0, count),
    used: used.subarray(0, vertices),
    numbers: same.map((corner) => vertexOf[corner]),
  };
}

/** Each named boundary, as the sides of cells that lie along its edges. */
function dualBoundaries(
  mesh: Mesh,
  edges: Edges,
  { offsets, corners, along }: DualCells,
  numbers: Int32Array,
): Boundary[] {
  if (mesh.boundaries.length === 0) return [];
  const key = (ends: Int32Array, k: number): number => ends[2 * k] * vertexCount(mesh) + ends[2 * k + 1];
  const places = new Map(Array.from(along, ([edge, starts]) => [key(edges.vertices, edge), starts]));
  const following = corners.map((_, k) => k + 1);
  for (let cell = 0; cell + 1 < offsets.length; cell++) following[offsets[cell + 1] - 1] = offsets[cell];
  return mesh.boundaries.map(({ name, edges: ends }) => {
    const pairs: number[] = [];
    for (let k = 0; k < ends.length / 2; k++) {
      for (const start of places.get(key(ends, k)) ?? []) {
        const [from, to] = [numbers[corners[start]], numbers[corners[following[start]]]];
        if (from !== to) pairs.push(from, to);
      }
    }
    return { name, edges: Int32Array.from(pairs) };
  });
}
