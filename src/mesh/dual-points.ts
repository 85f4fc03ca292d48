/** Where the corners of a dual mesh lie: one for each face, and those where its sides meet the boundary. */
import { add, chord, cross, dot, norm, normalise, pointAt, scale, subtract, type Vec3 } from "../sphere/vector.js";
import { unwarpPoints, warpPoints } from "../sphere/warp.js";
import { circumcentres, cornerMeans } from "./geometry.js";
import { faceCorners, faceCount, type Mesh } from "./mesh.js";
import { boundaryEdges, type Edges } from "./topology.js";

export interface DualPoints {
  /** The xyz of each face's point. */
  readonly points: Float64Array;
  /** For each face, the boundary edge that its point lies beyond, or -1. */
  readonly hiddenBy: Int32Array;
  /** Whether the side between two faces' points would miss their edge, and so must bend through its middle. */
  bends(edge: number): boolean;
  /** Each face's point is the same as its neighbour's if they are closer than this. */
  tolerance(face: number): number;
  /** A corner of that face moves onto one on the boundary if they are closer than this. */
  snap(face: number): number;
}

/** The share of a face's shortest side within which corners merge at a boundary, where they would leave a tiny side. */
const SNAP = 0.01;

/** Polygons' own centres; or circumcentres if the mesh is Delaunay, as ring grids are too; or the corner means. */
export function dualPoints(mesh: Mesh, edges: Edges): DualPoints {
  const { vertices, faceOffsets, faceVertices, warps } = mesh;
  const hiddenBy = new Int32Array(faceCount(mesh)).fill(-1);
  if (mesh.centres && faceVertices.length > 3 * faceCount(mesh)) {
    return { points: mesh.centres, hiddenBy, tolerance: () => 0, snap: () => 0, bends: () => false };
  }
  const points = circumcentres(mesh);
  // Rounding moves the circumcentre of a small triangle on the sphere by much more than its own size suggests.
  const least = mesh.surface === "sphere" ? 1e-10 : 0;
  const tolerance = (face: number): number =>
    least + 1e-8 * chord(vertices, faceVertices[faceOffsets[face]], faceVertices[faceOffsets[face] + 1]);
  if (!(areCyclic(mesh, points, tolerance) && isDelaunay(mesh, edges, points, tolerance))) {
    const centres = warpPoints(cornerMeans({ ...mesh, vertices: unwarpPoints(vertices, warps) }), warps);
    const bends = (edge: number): boolean => misses(mesh, edges, edge, centres);
    return { points: centres, hiddenBy, tolerance: () => 0, snap: () => 0, bends };
  }
  for (const edge of boundaryEdges(edges)) hideBehind(mesh, edges, edge, points, hiddenBy);
  return { points, hiddenBy, tolerance, snap: (face) => SNAP * shortestSide(mesh, face), bends: () => false };
}

function shortestSide(mesh: Mesh, face: number): number {
  const corners = faceCorners(mesh, face);
  return Math.min(
    ...Array.from(corners, (corner, k) => chord(mesh.vertices, corner, corners[(k + 1) % corners.length])),
  );
}

function misses(mesh: Mesh, edges: Edges, edge: number, points: Float64Array): boolean {
  if (edges.faces[2 * edge + 1] < 0) return false;
  const left = pointAt(points, edges.faces[2 * edge]);
  const right = pointAt(points, edges.faces[2 * edge + 1]);
  const normal = cross(mesh.surface === "sphere" ? right : [0, 0, 1], subtract(left, right));
  const [a, b] = endsOf(mesh, edges, edge);
  return !(dot(subtract(a, right), normal) > 0 && dot(subtract(b, right), normal) < 0);
}

/** Whether all the corners of every face lie on the circle through its first three. */
function areCyclic(mesh: Mesh, points: Float64Array, tolerance: (face: number) => number): boolean {
  const { vertices, faceOffsets, faceVertices } = mesh;
  const radius = (face: number, side: number): number =>
    norm(subtract(pointAt(points, face), pointAt(vertices, faceVertices[side])));
  for (let face = 0; face < faceCount(mesh); face++) {
    for (let side = faceOffsets[face] + 3; side < faceOffsets[face + 1]; side++) {
      if (!(Math.abs(radius(face, side) - radius(face, faceOffsets[face])) <= tolerance(face))) return false;
    }
  }
  return true;
}

function endsOf(mesh: Mesh, edges: Edges, edge: number): [Vec3, Vec3] {
  return [pointAt(mesh.vertices, edges.vertices[2 * edge]), pointAt(mesh.vertices, edges.vertices[2 * edge + 1])];
}

/** The point of the boundary edge `on` that is equally far from the two ends of `edge`. */
export function crossing(mesh: Mesh, edges: Edges, edge: number, on: number): Vec3 {
  const [p, q] = endsOf(mesh, edges, edge);
  const [a, b] = endsOf(mesh, edges, on);
  const [across, along] = [subtract(q, p), subtract(b, a)];
  let share = dot(add(subtract(p, a), subtract(q, a)), across) / (2 * dot(along, across));
  share = Math.min(1, Math.max(0, share));
  const point = add(a, scale(along, share));
  return mesh.surface === "sphere" ? normalise(point) : point;
}

/** The unit vector that points to the left of an edge, into its first face. */
function leftOf(mesh: Mesh, edges: Edges, edge: number): Vec3 {
  const [a, b] = endsOf(mesh, edges, edge);
  return normalise(cross(mesh.surface === "sphere" ? a : [0, 0, 1], subtract(b, a)));
}

/** Faces are Delaunay if, across every edge, the two circumcentres lie in the same order as their faces. */
function isDelaunay(mesh: Mesh, edges: Edges, points: Float64Array, tolerance: (face: number) => number): boolean {
  for (let edge = 0; edge < edges.count; edge++) {
    const [left, right] = [edges.faces[2 * edge], edges.faces[2 * edge + 1]];
    if (right < 0) continue;
    const gap = dot(subtract(pointAt(points, left), pointAt(points, right)), leftOf(mesh, edges, edge));
    if (!(gap >= 0 || gap >= -tolerance(left))) return false;
  }
  return points.every(Number.isFinite);
}

/** Marks the faces, from a boundary edge inwards, whose circumcentres lie beyond it. */
function hideBehind(mesh: Mesh, edges: Edges, edge: number, points: Float64Array, hiddenBy: Int32Array): void {
  const inward = leftOf(mesh, edges, edge);
  const [start] = endsOf(mesh, edges, edge);
  const waiting = [edges.faces[2 * edge]];
  for (const face of waiting) {
    if (face < 0 || hiddenBy[face] >= 0 || dot(subtract(pointAt(points, face), start), inward) >= 0) continue;
    hiddenBy[face] = edge;
    for (let side = mesh.faceOffsets[face]; side < mesh.faceOffsets[face + 1]; side++) {
      waiting.push(edges.faces[2 * edges.ofSide[side]], edges.faces[2 * edges.ofSide[side] + 1]);
    }
  }
}
