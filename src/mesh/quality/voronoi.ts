/**
 * How well a mesh serves as a centroidal Voronoi mesh. Triangles are judged by their Voronoi dual, which is what an
 * MPAS file of them holds, and other faces as the cells themselves.
 */
import { chord, cross, dot, norm, pointAt, subtract, type Vec3 } from "../../sphere/vector.js";
import { faceCentres } from "../geometry.js";
import { faceCount, type Mesh, vertexCount } from "../mesh.js";
import { cotangentFacing } from "../relax/barrier.js";
import { towardsCentroids } from "../relax/centroids.js";
import { isUsableSize, sizeFieldOf } from "../size-field.js";
import { boundaryEdges, nextSide } from "../topology.js";
import type { Survey } from "./survey.js";

const UP: Vec3 = [0, 0, 1];

export function isTriangles(mesh: Mesh): boolean {
  return mesh.faceVertices.length === 3 * faceCount(mesh);
}

/** For each face, the least dvEdge/dcEdge of its inner edges. It is negative where triangles are not Delaunay. */
export function dualRatios({ mesh, edges }: Survey): Float64Array {
  const { count, faces, vertices: ends, ofSide } = edges();
  const ratios = new Float64Array(count);
  if (isTriangles(mesh)) {
    for (let side = 0; side < ofSide.length; side++) {
      ratios[ofSide[side]] += cotangentFacing(mesh.vertices, mesh.faceVertices, side) / 2;
    }
  } else {
    const centres = faceCentres(mesh);
    for (let edge = 0, at = 0; edge < count; edge++, at += 2) {
      if (faces[at + 1] < 0) continue;
      ratios[edge] = chord(mesh.vertices, ends[at], ends[at + 1]) / chord(centres, faces[at], faces[at + 1]);
    }
  }
  const least = new Float64Array(faceCount(mesh)).fill(Number.NaN);
  for (let at = 0; at < faces.length; at++) {
    const ratio = ratios[at >> 1];
    if (faces[at | 1] >= 0 && Number.isFinite(ratio) && !(least[faces[at]] < ratio)) least[faces[at]] = ratio;
  }
  return least;
}

/**
 * The distance from a cell's centre to its centroid, under the density of the mesh's size function, over the mean
 * distance to its neighbours. A triangle has the greatest of its corners'. Cells on a boundary have none.
 */
export function centroidOffsets(survey: Survey): Float64Array {
  return isTriangles(survey.mesh) ? offsetsOfDual(survey) : offsetsOfCells(survey);
}

function sizesAt(mesh: Mesh, location: "vertex" | "face", count: number): Float64Array {
  const field = sizeFieldOf(mesh, location);
  return field && isUsableSize(field) ? field.values : new Float64Array(count).fill(1);
}

/** The number of sides of the dual's cell round each vertex, or 0 on a boundary. */
export function valences({ mesh, edges }: Survey): Int32Array {
  const counts = new Int32Array(vertexCount(mesh));
  const { vertices: ends } = edges();
  for (const vertex of ends) counts[vertex]++;
  for (const edge of boundaryEdges(edges())) for (const end of [0, 1]) counts[ends[2 * edge + end]] = 0;
  return counts;
}

function offsetsOfDual(survey: Survey): Float64Array {
  const { mesh } = survey;
  const [{ vertices: ends }, lengths, sides] = [survey.edges(), survey.lengths(), valences(survey)];
  const [moves, totals] = [new Float64Array(mesh.vertices.length), new Float64Array(sides.length)];
  towardsCentroids(mesh, sizesAt(mesh, "vertex", sides.length), moves, totals);
  totals.fill(0);
  for (let at = 0; at < ends.length; at++) totals[ends[at]] += lengths[at >> 1];
  const offsets = totals.map((total, vertex) => (norm(pointAt(moves, vertex)) * sides[vertex]) / total);
  const greatest = new Float64Array(faceCount(mesh)).fill(Number.NaN);
  mesh.faceVertices.forEach((vertex, side) => {
    const face = (side / 3) | 0;
    if (sides[vertex] > 0 && !(greatest[face] > offsets[vertex])) greatest[face] = offsets[vertex];
  });
  return greatest;
}

/** The size function is linear in each cell, with the gradient of its differences to the neighbours. */
function offsetsOfCells({ mesh, edges, areas }: Survey): Float64Array {
  const { vertices: p, faceOffsets, faceVertices } = mesh;
  const [{ faces, ofSide }, centres, sizes] = [edges(), faceCentres(mesh), sizesAt(mesh, "face", faceCount(mesh))];
  const [gradient, moment] = [new Float64Array(3), new Float64Array(3)];
  return areas().map((area, cell) => {
    const [first, end, centre] = [faceOffsets[cell], faceOffsets[cell + 1], pointAt(centres, cell)];
    let spacing = 0;
    gradient.fill(0);
    for (let side = first; side < end; side++) {
      const other = faces[2 * ofSide[side]] + faces[2 * ofSide[side] + 1] - cell;
      if (other < 0) return Number.NaN;
      const [a, b] = [faceVertices[side], faceVertices[nextSide(mesh, cell, side)]];
      const dc = chord(centres, cell, other);
      const flux = (chord(p, a, b) * (sizes[other] / sizes[cell] - 1)) / (dc * area);
      for (let k = 0; k < 3; k++) gradient[k] += flux * ((p[3 * a + k] + p[3 * b + k]) / 2 - centre[k]);
      spacing += dc / (end - first);
    }
    const densityAt = (offset: readonly number[]): number =>
      1 / Math.max(0.1, 1 + gradient[0] * offset[0] + gradient[1] * offset[1] + gradient[2] * offset[2]) ** 4;
    const up = mesh.surface === "sphere" ? centre : UP;
    let mass = 0;
    moment.fill(0);
    for (let side = first; side < end; side++) {
      const u = subtract(pointAt(p, faceVertices[side]), centre);
      const v = subtract(pointAt(p, faceVertices[nextSide(mesh, cell, side)]), centre);
      const [weight, atU, atV] = [dot(up, cross(u, v)), densityAt(u), densityAt(v)];
      const total = 1 + atU + atV;
      mass += weight * total;
      for (let k = 0; k < 3; k++) moment[k] += (weight * ((total + atU) * u[k] + (total + atV) * v[k])) / 4;
    }
    const offset = norm(cross(up, pointAt(moment, 0))) / Math.abs(mass * spacing);
    return Number.isFinite(offset) ? offset : Number.NaN;
  });
}
