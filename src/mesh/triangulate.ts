import { checkCapacity } from "../base/capacity.js";
import type { Noting } from "../base/errors.js";
import { planarPolygonArea, polygonArea } from "../sphere/area.js";
import { pickField, withoutNodesOrEdgeFields } from "./carry.js";
import { prefersOtherDiagonal } from "./corners.js";
import { delaunay } from "./delaunay/delaunay.js";
import { EarClipper } from "./ears.js";
import { faceCorners, faceCount, faceSize, type Mesh } from "./mesh.js";

/** Cuts every face into triangles on its own corners. A set of points gets its Delaunay triangles. */
export function triangulate(mesh: Mesh, { note }: Noting = {}): Mesh {
  if (faceCount(mesh) === 0) return delaunay(mesh, { note });
  if (mesh.faceVertices.length === 3 * faceCount(mesh)) return mesh;
  if (mesh.centres) note?.("triangulation leaves out the centres of the old faces");
  return splitPolygons(withoutNodesOrEdgeFields(mesh, "triangulation", note), 3);
}

/** Cuts each face with more than `most` corners into triangles on its own vertices. Face fields pass to the parts. */
export function splitPolygons(mesh: Mesh, most: number): Mesh {
  const { nodes, centres, cubeProjection, ...kept } = withoutNodesOrEdgeFields(mesh, "triangulation");
  const { faces, sides, mostCorners } = countParts(mesh, most);
  checkCapacity(`a mesh of ${faces} triangles`, mesh.vertices.byteLength + 8 * (faces + sides), sides);
  const { vertices, faceOffsets: oldOffsets, faceVertices: old } = mesh;
  const onSphere = mesh.surface === "sphere";
  const area = onSphere ? polygonArea : planarPolygonArea;
  const clipper = new EarClipper(vertices, onSphere, mostCorners);
  const faceOffsets = new Int32Array(faces + 1);
  const faceVertices = new Int32Array(sides);
  const parents = new Int32Array(mesh.fields.some(({ location }) => location === "face") ? faces : 0);
  for (let face = 0, part = 0; face + 1 < oldOffsets.length; face++) {
    const first = oldOffsets[face];
    const size = oldOffsets[face + 1] - first;
    const at = faceOffsets[part];
    if (size <= most) for (let k = 0; k < size; k++) faceVertices[at + k] = old[first + k];
    else if (size > 4)
      clipper.clip(faceCorners(mesh, face), area(vertices, old, first, first + size), faceVertices, at);
    else {
      const turn = Number(
        prefersOtherDiagonal(vertices, onSphere, old[first], old[first + 1], old[first + 2], old[first + 3]),
      );
      for (let k = 0; k < 6; k++) faceVertices[at + k] = old[first + ((HALVES[k] + turn) & 3)];
    }
    for (let left = size <= most ? 1 : size - 2; left > 0; left--, part++) {
      if (parents.length > 0) parents[part] = face;
      faceOffsets[part + 1] = faceOffsets[part] + (size <= most ? size : 3);
    }
  }
  const fields = kept.fields.map((field) => (field.location === "face" ? pickField(field, parents) : field));
  return { ...kept, fields, faceOffsets, faceVertices };
}

/** The corners of a quadrilateral's two triangles. */
const HALVES = [0, 1, 2, 0, 2, 3];

function countParts(mesh: Mesh, most: number): { faces: number; sides: number; mostCorners: number } {
  let [faces, sides, mostCorners] = [0, 0, 0];
  for (let face = 0; face < faceCount(mesh); face++) {
    const size = faceSize(mesh, face);
    faces += size > most ? size - 2 : 1;
    sides += size > most ? 3 * (size - 2) : size;
    mostCorners = Math.max(mostCorners, size);
  }
  return { faces, sides, mostCorners };
}
