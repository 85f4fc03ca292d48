import { delaunay } from "../mesh/delaunay/delaunay.js";
import { dual } from "../mesh/dual.js";
import { createMesh, type Mesh } from "../mesh/mesh.js";
import type { PlottedField } from "./quantities.js";

/** The Voronoi cells of a mesh's nodes, or of its vertices if it has none, with a quantity that lies on those points. */
export function voronoiCells(mesh: Mesh, quantity?: PlottedField): { mesh: Mesh; quantity?: PlottedField } {
  const isOnPoints = quantity && quantity.location === (mesh.nodes ? "node" : "vertex");
  const cells = dual(
    delaunay(
      createMesh({
        surface: mesh.surface,
        vertices: mesh.nodes?.positions ?? mesh.vertices,
        faceOffsets: Int32Array.of(0),
        faceVertices: new Int32Array(),
        fields: isOnPoints ? [{ ...quantity, location: "vertex" }] : [],
      }),
    ),
  );
  return { mesh: cells, quantity: isOnPoints ? { ...quantity, ...cells.fields[0] } : undefined };
}
