/** What passes from a mesh to one that is made from it. */
import type { Note } from "../base/errors.js";
import type { Field, Location, Mesh } from "./mesh.js";

/** The rows of a flat table, each `width` long, that `rows` lists. */
export function pickRows(table: Float64Array, rows: Int32Array, width = 1): Float64Array {
  const picked = new Float64Array(width * rows.length);
  for (let i = 0; i < rows.length; i++) {
    for (let k = 0; k < width; k++) picked[width * i + k] = table[width * rows[i] + k];
  }
  return picked;
}

/** `field` with the values at `sources`, now on `location`. */
export function pickField(field: Field, sources: Int32Array, location = field.location): Field {
  return { ...field, location, values: pickRows(field.values, sources) };
}

/** `mesh` without its nodes, their fields and those on edges, with a note that they do not outlast `change`. */
export function withoutNodesOrEdgeFields(mesh: Mesh, change: string, note?: Note): Mesh {
  const { nodes, ...rest } = mesh;
  const namesAt = (at: Location): string =>
    mesh.fields.flatMap(({ name, location }) => (location === at ? `"${name}"` : [])).join(", ");
  const [onNodes, onEdges] = [namesAt("node"), namesAt("edge")];
  if (!nodes && !onEdges) return mesh;
  const fields = onNodes && `, and with them the fields ${onNodes}`;
  if (nodes) note?.(`${change} leaves out the old nodes of order ${nodes.order}${fields}: --order places new ones`);
  if (onEdges) note?.(`${change} leaves out the fields on the old edges: ${onEdges}`);
  return { ...rest, fields: mesh.fields.filter(({ location }) => location === "vertex" || location === "face") };
}
