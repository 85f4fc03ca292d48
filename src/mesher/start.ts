/** The triangulations that meshing starts from, and the mesh that it ends with. */

import { createMesh, evenOffsets, faceCorners, faceCount, type Mesh, vertexCount } from "../mesh/mesh.js";
import type { Bounds } from "../mesh/region/places.js";
import { icosahedron, tetrahedron } from "../mesh/solids.js";
import { edgesOf } from "../mesh/topology.js";
import { add, norm, pointAt, scale, type Vec3 } from "../sphere/vector.js";
import type { Spacing } from "./domain.js";
import { ANCHOR, BEYOND, ConstrainedDelaunay, LAND, WATER } from "./triangulation.js";

/** Turned askew, the icosahedron has no vertex on a pole, the equator or a round meridian, where coasts often run. */
const OBLIQUE: Vec3[] = [
  [2 / 7, 3 / 7, 6 / 7],
  [3 / 7, -6 / 7, 2 / 7],
  [6 / 7, 2 / 7, -3 / 7],
];

/** The whole sphere, as water. */
export function wholeSphere(spacingAt: Spacing): ConstrainedDelaunay {
  const cdt = new ConstrainedDelaunay("sphere", spacingAt);
  const solid = icosahedron();
  for (let vertex = 0; vertex < vertexCount(solid); vertex++) {
    const point = roundedCorner(solid, vertex);
    cdt.addVertex(OBLIQUE.map((axis, k) => scale(axis, point[k])).reduce(add));
  }
  return withFaces(cdt, solid, () => WATER);
}

/** One triangle of land far round a rectangle of the plane. A vertex behind the plane closes it into a tetrahedron. */
export function framedPlane({ x0, x1, y0, y1 }: Bounds, spacingAt: Spacing): ConstrainedDelaunay {
  const cdt = new ConstrainedDelaunay("plane", spacingAt);
  const solid = tetrahedron();
  const [x, y, radius] = [(x0 + x1) / 2, (y0 + y1) / 2, 4 * norm([x1 - x0, y1 - y0, 0])];
  for (let vertex = 0; vertex < 4; vertex++) {
    const [dx, dy] = roundedCorner(solid, vertex);
    cdt.addVertex([x + radius * dx, y - radius * dy, 1], radius);
  }
  cdt.points.set([-x, -y, -1]);
  return withFaces(cdt, solid, (face) => (faceCorners(solid, face).includes(0) ? BEYOND : LAND));
}

/** Single precision hides the last bits of the sines, in which engines differ. */
function roundedCorner(solid: Mesh, vertex: number): number[] {
  return pointAt(solid.vertices, vertex).map(Math.fround);
}

function withFaces(cdt: ConstrainedDelaunay, solid: Mesh, regionOf: (face: number) => number): ConstrainedDelaunay {
  for (let face = 0; face < faceCount(solid); face++) {
    const [a, b, c] = faceCorners(solid, face);
    cdt.setTriangle(cdt.triangleSlots++, a, b, c, regionOf(face));
  }
  cdt.marks.fill(ANCHOR, 0, cdt.vertexSlots);
  const { ofSide } = edgesOf(solid);
  ofSide.forEach((edge, side) => {
    if (ofSide.indexOf(edge) < side) cdt.link(side, ofSide.indexOf(edge));
  });
  return cdt;
}

/** The water of a triangulation as a mesh, with named runs of its shore. */
export function waterMesh(cdt: ConstrainedDelaunay, shores: readonly { name: string; edges: number[] }[]): Mesh {
  const { corners, regions, points } = cdt;
  let faces = 0;
  for (let triangle = 0; triangle < cdt.triangleSlots; triangle++) if (regions[triangle] === WATER) faces++;
  const numbers = new Int32Array(cdt.vertexSlots).fill(-1);
  const faceVertices = new Int32Array(3 * faces);
  let count = 0;
  for (let edge = 0, side = 0; side < faceVertices.length; edge++) {
    if (cdt.regionOf(edge) !== WATER) continue;
    if (numbers[corners[edge]] < 0) numbers[corners[edge]] = count++;
    faceVertices[side++] = numbers[corners[edge]];
  }
  const vertices = new Float64Array(3 * count);
  for (let vertex = 0; vertex < numbers.length; vertex++) {
    if (numbers[vertex] < 0) continue;
    for (let k = 0; k < (cdt.isSphere ? 3 : 2); k++) vertices[3 * numbers[vertex] + k] = points[3 * vertex + k];
  }
  const boundaries = shores.map(({ name, edges }) => ({
    name,
    edges: Int32Array.from(edges.flatMap((edge) => [numbers[corners[edge]], numbers[cdt.end(edge)]])),
  }));
  return createMesh({ surface: cdt.surface, vertices, faceOffsets: evenOffsets(faces, 3), faceVertices, boundaries });
}
