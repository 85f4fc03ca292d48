import { InputError } from "../base/errors.js";
import { faceAreas } from "../mesh/geometry.js";
import { faceCorners, type Location, type Mesh, vertexCount } from "../mesh/mesh.js";
import { nodeWeights } from "../mesh/metric.js";
import { anyRingGrid } from "./rings/grid.js";

/** The quadrature weight of each value of a field, as an area on the unit sphere or in m² on the plane. */
export function areasAt(mesh: Mesh, location: Location): Float64Array {
  if (location === "edge") throw new InputError("edges have no areas. Choose from: vertex, face, node");
  if (location === "node" && mesh.nodes) return nodeWeights(mesh, mesh.nodes);
  if (location === "face") return faceAreas(mesh);
  const grid = anyRingGrid(mesh);
  if (grid) return grid.areas;
  const areas = new Float64Array(vertexCount(mesh));
  faceAreas(mesh).forEach((area, face) => {
    const corners = faceCorners(mesh, face);
    for (const vertex of corners) areas[vertex] += area / corners.length;
  });
  return areas;
}
