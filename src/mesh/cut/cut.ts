/** The part of a mesh that covers a region, with rings of faces round it. */
import { checkInteger, InputError, type Noting } from "../../base/errors.js";
import { pointAt } from "../../sphere/vector.js";
import { describePlace, faceCentres } from "../geometry.js";
import { type Boundary, faceCorners, faceCount, type Mesh, vertexCount, withField } from "../mesh.js";
import { type Region, regionShape } from "../region/region.js";
import type { RegionShape } from "../region/shape.js";
import { type Edges, edgesOf } from "../topology.js";
import { indicesWhere, placesIn, submesh, verticesOf } from "./submesh.js";

/** The boundary along the cut, and the field that has each face's ring. */
export const CUT_BOUNDARY = "open-cut";
export const RIM_FIELD = "rim";

/** Radians or metres. A corner that is no deeper in the region than this is on its outline. */
const ON_OUTLINE = 1e-9;

export interface CutOptions extends Noting {
  /** The rings of faces to add round the region: none by default. */
  rim?: number;
}

/** How a mesh was cut from another. */
export interface Cut {
  readonly whole: Mesh;
  /** The faces and vertices of `whole` that were kept, in rising order. */
  readonly faces: Int32Array;
  readonly vertices: Int32Array;
  readonly rim: number;
  /** For each face of `whole`: 0 in the region, its ring outside that, and -1 if it was dropped. */
  readonly rings: Int32Array;
}

const cuts = new WeakMap<Mesh["faceVertices"], Cut & { readonly positions: Mesh["vertices"] }>();

/** It is known while the mesh keeps its faces and vertices, as it does when it gains fields. */
export function cutOf(mesh: Mesh): Cut | undefined {
  const found = cuts.get(mesh.faceVertices);
  return found?.positions === mesh.vertices ? found : undefined;
}

/**
 * The faces that have their centre or a corner in `region`, and `rim` rings of their neighbours, in the order that they
 * had. Of a set of points, those in the region.
 */
export function cut(whole: Mesh, region: Region, { rim = 0, note }: CutOptions = {}): Mesh {
  checkInteger("--rim", rim, 0);
  const shape = regionShape(region, whole.surface);
  if (whole.rings) note?.("the cut is not a ring grid, so it leaves out the table of rings");
  if (faceCount(whole) === 0) return cutPoints(whole, shape, rim);
  const rings = facesIn(whole, shape);
  if (!rings.includes(0)) throw emptyRegion(whole, shape);
  for (let ring = 1; ring <= rim && addRing(whole, rings, ring); ring++);
  const edges = edgesOf(whole);
  while (fillPinches(whole, edges, rings, rim));
  const faces = indicesWhere(rings.length, (face) => rings[face] >= 0);
  if (faces.length === rings.length) {
    if (!edges.faces.includes(-1) && rings.some((ring) => ring > 0)) {
      throw new InputError(
        `the region and its ${rim} rings take all ${faces.length} faces, so nothing is left to cut off. ` +
          "Give a finer mesh, a smaller region or a smaller --rim",
      );
    }
    note?.(`the region${rim > 0 ? " with its rings" : ""} holds the whole mesh, so nothing was cut off`);
  }
  const vertices = verticesOf(whole, faces);
  const numbers = placesIn(vertices, vertexCount(whole));
  const bare = submesh(whole, faces, vertices);
  const along = outline(edges, rings, false).map((vertex) => numbers[vertex]);
  const part = { ...bare, boundaries: withCutBoundary(bare.boundaries, along) };
  cuts.set(part.faceVertices, { whole, faces, vertices, rim, rings, positions: part.vertices });
  if (rim === 0) return part;
  const values = Float64Array.from(faces, (face) => rings[face]);
  return withField(part, { name: RIM_FIELD, location: "face", values, longName: "ring round the region, 0 within it" });
}

function cutPoints(whole: Mesh, shape: RegionShape, rim: number): Mesh {
  if (rim > 0) throw new InputError("--rim needs faces, and this is a set of points: add --triangulate");
  const kept = indicesWhere(vertexCount(whole), (vertex) => shape.contains(pointAt(whole.vertices, vertex)));
  if (kept.length === 0) throw emptyRegion(whole, shape);
  return submesh(whole, new Int32Array(0), kept);
}

function emptyRegion({ vertices, surface }: Mesh, shape: RegionShape): InputError {
  let [nearest, least] = [0, Number.POSITIVE_INFINITY];
  for (let vertex = 0; vertex < vertices.length / 3; vertex++) {
    const distance = shape.signedDistance(pointAt(vertices, vertex), least);
    if (distance < least) [nearest, least] = [vertex, distance];
  }
  return new InputError(
    `the region holds no point of the mesh, whose nearest vertex is at ${describePlace(surface, pointAt(vertices, nearest))}. ` +
      "Move or widen the region of --cut, or give a finer mesh",
  );
}

function facesIn(mesh: Mesh, shape: RegionShape): Int32Array {
  const isInside = new Uint8Array(vertexCount(mesh)).map((_, vertex) => {
    const point = pointAt(mesh.vertices, vertex);
    return Number(shape.contains(point) && shape.signedDistance(point, 2 * ON_OUTLINE) < -ON_OUTLINE);
  });
  const centres = faceCentres(mesh);
  return new Int32Array(faceCount(mesh)).map((_, face) =>
    touches(mesh, face, isInside) || shape.contains(pointAt(centres, face)) ? 0 : -1,
  );
}

function touches({ faceOffsets, faceVertices }: Mesh, face: number, marks: Uint8Array): boolean {
  for (let side = faceOffsets[face]; side < faceOffsets[face + 1]; side++) if (marks[faceVertices[side]]) return true;
  return false;
}

/** Puts the dropped faces that have a marked vertex in `ring`, and says whether there were any. */
function addFacesAt(mesh: Mesh, marks: Uint8Array, rings: Int32Array, ring: number): boolean {
  const added = indicesWhere(rings.length, (face) => rings[face] < 0 && touches(mesh, face, marks));
  for (const face of added) rings[face] = ring;
  return added.length > 0;
}

/** Gives `ring` to the faces that have none and share a vertex with the ring before, and says whether there were any. */
export function addRing(mesh: Mesh, rings: Int32Array, ring: number): boolean {
  const marks = new Uint8Array(vertexCount(mesh));
  for (let face = 0; face < rings.length; face++) {
    if (rings[face] === ring - 1) for (const vertex of faceCorners(mesh, face)) marks[vertex] = 1;
  }
  return addFacesAt(mesh, marks, rings, ring);
}

/** Models refuse a boundary that touches itself, so all the faces round such a vertex are kept. */
function fillPinches(mesh: Mesh, edges: Edges, rings: Int32Array, rim: number): boolean {
  const [isPassed, isPinched] = [0, 1].map(() => new Uint8Array(vertexCount(mesh)));
  const pairs = outline(edges, rings, true);
  for (let k = 0; k < pairs.length; k += 2) {
    isPinched[pairs[k]] = isPassed[pairs[k]];
    isPassed[pairs[k]] = 1;
  }
  return addFacesAt(mesh, isPinched, rings, rim);
}

/** The edges that have a kept face on their left only, as pairs of vertices, with or without the old boundary. */
function outline({ count, faces, vertices }: Edges, rings: Int32Array, withOld: boolean): Int32Array {
  const pairs: number[] = [];
  for (let end = 0; end < 2 * count; end++) {
    const other = faces[end ^ 1];
    if (faces[end] < 0 || rings[faces[end]] < 0) continue;
    if (other < 0 ? withOld : rings[other] < 0) pairs.push(vertices[end], vertices[end ^ 1]);
  }
  return Int32Array.from(pairs);
}

/** What is left of an earlier cut's edge joins the new one. */
function withCutBoundary(boundaries: readonly Boundary[], along: Int32Array): readonly Boundary[] {
  if (along.length === 0) return boundaries;
  const earlier = boundaries.find(({ name }) => name === CUT_BOUNDARY);
  const edges = Int32Array.from([...(earlier?.edges ?? []), ...along]);
  return [...boundaries.filter((boundary) => boundary !== earlier), { name: CUT_BOUNDARY, edges }];
}
