import type { Cubature } from "../element/cubature.js";
import type { Rule } from "../numerics/jacobi.js";
import type { CubeProjection } from "../sphere/cube.js";
import type { Warp } from "../sphere/warp.js";

export type Surface = "sphere" | "plane";

/** A mesh is plain data. No function changes one: each returns a new mesh, which may share arrays with the old. */
export interface Mesh {
  readonly surface: Surface;
  /** The xyz of each corner: a unit vector on the sphere, and (x, y, 0) in metres on the plane. */
  readonly vertices: Float64Array;
  /** Face f has the vertices `faceVertices[faceOffsets[f]]` up to `faceOffsets[f + 1]`. A point set has no faces. */
  readonly faceOffsets: Int32Array;
  /** Counter-clockwise, seen from outside the sphere or from above the plane. */
  readonly faceVertices: Int32Array;
  /** The xyz of each face's own point, where the grid or file defines one, such as a Voronoi generator. */
  readonly centres?: Float64Array;
  readonly boundaries: readonly Boundary[];
  readonly fields: readonly Field[];
  readonly rings?: Rings;
  readonly nodes?: Nodes;
  /** The maps that the vertices and nodes have been taken through, first to last. */
  readonly warps: readonly Warp[];
  /** Set while the faces are those of a cubed sphere, so that nodes follow its spacing. */
  readonly cubeProjection?: CubeProjection;
  readonly listing?: Listing;
  /** The commands that made the mesh, oldest first. */
  readonly history: readonly string[];
}

/** A named part of the boundary, such as a coast or an open sea boundary. */
export interface Boundary {
  readonly name: string;
  /** Pairs of vertices, each with the mesh on its left. */
  readonly edges: Int32Array;
}

/**
 * How a coastal model's file listed the mesh, kept so that it can be written again as it was. Writers use each part
 * only while it fits the mesh.
 */
export interface Listing {
  readonly title?: string;
  /** The file's longitudes run from here to 360° further east. */
  readonly west?: number;
  /** The longitude and latitude of each vertex, with the file's own digits. */
  readonly lonLat?: Float64Array;
  /** The file's numbers, if they do not count from 1. */
  readonly vertexNumbers?: Float64Array;
  readonly faceNumbers?: Float64Array;
  readonly segments?: readonly Segment[];
  /** By how much the file's totals of open and of land nodes exceed their counts. Tools count in several ways. */
  readonly miscounts?: readonly number[];
}

/** A string of boundary vertices, in the order in which a model is given their forcing. */
export interface Segment {
  readonly open: boolean;
  /** ADCIRC's IBTYPE. */
  readonly type: number;
  readonly vertices: readonly number[];
  /** Of a weir: the vertex across from each. */
  readonly paired?: readonly number[];
  /** Of a barrier: the height and coefficients at each. */
  readonly values?: readonly (readonly number[])[];
}

/** Edges are in the order, and have the direction, in which the faces first reach them: see `edgesOf`. */
export type Location = "vertex" | "edge" | "face" | "node";

export type IntegerType = "byte" | "short" | "int";

export interface Field {
  readonly name: string;
  readonly location: Location;
  /** NaN marks a missing value. */
  readonly values: Float64Array;
  readonly units?: string;
  readonly longName?: string;
  /** On edges: whether it changes sign with the edge's direction, as a component across or along the edge does. */
  readonly oriented?: boolean;
  /** Set for whole numbers, which files then store as such. */
  readonly type?: IntegerType;
  /** Its categories, as in CF: their values, and a word for each with spaces between. */
  readonly flags?: { readonly values: readonly number[]; readonly meanings: string };
}

/**
 * Circles of latitude whose points are the mesh's vertices: ring by ring from north to south, each running east in
 * even steps. They describe the grid before its `warps`. A pole is a ring of one point.
 */
export interface Rings {
  /** Radians. */
  readonly latitudes: Float64Array;
  readonly counts: Int32Array;
  /** The longitude of each ring's first point, in radians. */
  readonly firstLongitudes: Float64Array;
  /** Each ring's quadrature weight in the sine of latitude. They sum to 2. */
  readonly weights: Float64Array;
}

/** High-order points on triangles and quadrilaterals. A node on a side or corner is shared by the faces there. */
export interface Nodes {
  readonly order: number;
  /** The xyz of each node. */
  readonly positions: Float64Array;
  /** Face f has the nodes `faceNodes[faceOffsets[f]]` up to `faceOffsets[f + 1]`, in its reference element's order. */
  readonly faceOffsets: Int32Array;
  readonly faceNodes: Int32Array;
  /** The LGL rule whose square gives a quadrilateral's nodes and weights. Present if there are quadrilaterals. */
  readonly line?: Rule;
  /** Present if there are triangles. */
  readonly triangle?: TriangleTables;
}

export interface TriangleTables {
  readonly family: string;
  /** The nodes' (r, s) pairs. */
  readonly points: Float64Array;
  /** Exact to twice the order. */
  readonly cubature: Cubature;
}

type PartialMesh = Pick<Mesh, "vertices" | "faceOffsets" | "faceVertices"> & Partial<Mesh>;

/** A mesh from its parts. It is on the sphere and carries nothing more, unless the parts say otherwise. */
export function createMesh(parts: PartialMesh): Mesh {
  const { surface = "sphere", boundaries = [], fields = [], warps = [], history = [] } = parts;
  return { ...parts, surface, boundaries, fields, warps, history };
}

/** The offsets of `count` faces of `size` entries each. */
export function evenOffsets(count: number, size: number): Int32Array {
  const offsets = new Int32Array(count + 1);
  for (let f = 0; f <= count; f++) offsets[f] = f * size;
  return offsets;
}

export function vertexCount(mesh: Mesh): number {
  return mesh.vertices.length / 3;
}

export function faceCount(mesh: Mesh): number {
  return mesh.faceOffsets.length - 1;
}

/** The number of high-order nodes, or of vertices if the mesh has none. */
export function nodeCount(mesh: Mesh): number {
  return (mesh.nodes?.positions ?? mesh.vertices).length / 3;
}

export function faceSize(mesh: Mesh, face: number): number {
  return mesh.faceOffsets[face + 1] - mesh.faceOffsets[face];
}

/** The vertices of one face, as a view. */
export function faceCorners(mesh: Mesh, face: number): Int32Array {
  return mesh.faceVertices.subarray(mesh.faceOffsets[face], mesh.faceOffsets[face + 1]);
}

/** `mesh` with `field`, in place of any other of its name. */
export function withField(mesh: Mesh, field: Field): Mesh {
  return { ...mesh, fields: [...mesh.fields.filter(({ name }) => name !== field.name), field] };
}
