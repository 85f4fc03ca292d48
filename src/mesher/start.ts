/** The triangulations that meshing starts from, and the mesh that it ends with. */
import { createMesh, evenOffsets, faceCorners, faceCount, type Mesh, vertexCount } from "../mesh/mesh.js";
import { icosahedron, tetrahedron } from "../mesh/solids.js";
import { edgesOf } from "../mesh/topology.js";
import { add, pointAt, scale, type Vec3 } from "../sphere/vector.js";
import type { Patch, Spacing } from "./survey.js";
import { ANCHOR, BEYOND, LAND, Triangulation, WATER } from "./triangulation.js";

/** Turned askew, the icosahedron has no vertex on a pole, the equator or a round meridian, where coasts often run. */
const ASKEW: Vec3[] = [
  [2 / 7, 3 / 7, 6 / 7],
  [3 / 7, -6 / 7, 2 / 7],
  [6 / 7, 2 / 7, -3 / 7],
];

/** The whole sphere, as water. */
export function wholeSphere(spacingAt: Spacing): Triangulation {
  const net = new Triangulation("sphere", spacingAt);
  const solid = icosahedron();
  for (let vertex = 0; vertex < vertexCount(solid); vertex++) {
    const point = pointAt(solid.vertices, vertex);
    net.addVertex(ASKEW.map((axis, k) => scale(axis, point[k])).reduce(add));
  }
  return withFaces(net, solid, () => WATER);
}

/** One triangle of land far round a patch of the plane. A vertex behind the plane closes it into a tetrahedron. */
export function framedPlane({ x0, x1, y0, y1 }: Patch, spacingAt: Spacing): Triangulation {
  const net = new Triangulation("plane", spacingAt);
  const solid = tetrahedron();
  const [x, y, reach] = [(x0 + x1) / 2, (y0 + y1) / 2, 4 * Math.hypot(x1 - x0, y1 - y0)];
  for (let vertex = 0; vertex < 4; vertex++) {
    const [dx, dy] = pointAt(solid.vertices, vertex);
    net.addVertex([x + reach * dx, y - reach * dy, 1], reach);
  }
  net.points.set([-x, -y, -1]);
  return withFaces(net, solid, (face) => (faceCorners(solid, face).includes(0) ? BEYOND : LAND));
}

function withFaces(net: Triangulation, solid: Mesh, regionOf: (face: number) => number): Triangulation {
  for (let face = 0; face < faceCount(solid); face++) {
    const [a, b, c] = faceCorners(solid, face);
    net.setTriangle(net.triangleSlots++, a, b, c, regionOf(face));
  }
  net.marks.fill(ANCHOR, 0, net.vertexSlots);
  const { ofSide } = edgesOf(solid);
  ofSide.forEach((edge, side) => {
    if (ofSide.indexOf(edge) < side) net.link(side, ofSide.indexOf(edge));
  });
  return net;
}

/** The water of a triangulation as a mesh, with named runs of its shore. */
export function waterMesh(net: Triangulation, shores: readonly { name: string; edges: number[] }[]): Mesh {
  const { corners, regions, points } = net;
  let faces = 0;
  for (let triangle = 0; triangle < net.triangleSlots; triangle++) if (regions[triangle] === WATER) faces++;
  const numbers = new Int32Array(net.vertexSlots).fill(-1);
  const faceVertices = new Int32Array(3 * faces);
  let count = 0;
  for (let edge = 0, side = 0; side < faceVertices.length; edge++) {
    if (net.regionOf(edge) !== WATER) continue;
    if (numbers[corners[edge]] < 0) numbers[corners[edge]] = count++;
    faceVertices[side++] = numbers[corners[edge]];
  }
  const vertices = new Float64Array(3 * count);
  for (let vertex = 0; vertex < numbers.length; vertex++) {
    if (numbers[vertex] < 0) continue;
    for (let k = 0; k < (net.isSphere ? 3 : 2); k++) vertices[3 * numbers[vertex] + k] = points[3 * vertex + k];
  }
  const boundaries = shores.map(({ name, edges }) => ({
    name,
    edges: Int32Array.from(edges.flatMap((edge) => [numbers[corners[edge]], numbers[net.end(edge)]])),
  }));
  return createMesh({ surface: net.surface, vertices, faceOffsets: evenOffsets(faces, 3), faceVertices, boundaries });
}
