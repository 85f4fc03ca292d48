import type { WriteOptions } from "../formats/format.js";
import { outputFormat, writeMesh } from "../formats/write.js";
import { createMesh, type Mesh } from "../mesh/mesh.js";
import { pointsOf } from "../regrid/sites.js";

/**
 * Writes a mesh for the sake of its newest field. A mesh's own CSV is a quadrature rule without fields, so here a
 * CSV gets the places of that field instead, with all the fields that are there.
 */
export function writeWithField(path: string, mesh: Mesh, options: WriteOptions): Promise<void> {
  if (outputFormat(path, options).name !== "csv") return writeMesh(path, mesh, options);
  const { location } = mesh.fields[mesh.fields.length - 1];
  const table = createMesh({
    surface: mesh.surface,
    vertices: pointsOf({ mesh, location }),
    faceOffsets: Int32Array.of(0),
    faceVertices: new Int32Array(0),
    fields: mesh.fields
      .filter((field) => field.location === location)
      .map((field) => ({ ...field, location: "vertex" })),
  });
  return writeMesh(path, table, { ...options, note: undefined });
}
