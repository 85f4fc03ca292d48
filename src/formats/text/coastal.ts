/** What the writers of coastal models' meshes share. */
import { InputError, type Note } from "../../base/errors.js";
import { depthOf } from "../../mesh/depth.js";
import { type Field, faceCount, type Mesh, vertexCount } from "../../mesh/mesh.js";
import { cornerValues } from "../cells/flatten.js";
import { type Held, noteLeftOut } from "../left-out.js";
import { stamp } from "./stamp.js";

export function mapStamp({ surface }: Mesh): string {
  return stamp(surface === "plane" ? "planar" : "degrees");
}

export function checkTriangles(path: string, format: string, mesh: Mesh): void {
  if (faceCount(mesh) > 0) return;
  throw new InputError(
    `cannot write ${path}: ${format} needs triangles, and this is a set of points. Give --triangulate`,
  );
}

/** On vertices, faces or nodes. */
export function anyDepthOf(mesh: Mesh): Field | undefined {
  return (
    mesh.fields.find(({ name, location }) => name.toLowerCase() === "depth" && location !== "edge") ?? depthOf(mesh)
  );
}

/** As `noteLeftOut`, for a format that also holds the fields `written`. */
export function noteOthers(format: string, mesh: Mesh, written: (Field | undefined)[], held: Held, note?: Note): void {
  noteLeftOut(format, { ...mesh, fields: mesh.fields.filter((field) => !written.includes(field)) }, held, note);
}

/** The depth at each vertex, with 0 for what is missing. */
export function vertexDepths(format: string, mesh: Mesh, note?: Note): Float64Array {
  const depth = anyDepthOf(mesh);
  if (!depth) {
    note?.(`the mesh has no field "depth", so every depth in the ${format} file is 0`);
    return new Float64Array(vertexCount(mesh));
  }
  if (depth.location === "face") note?.("each node's depth is the mean of its faces' depths");
  const values = cornerValues(mesh, depth);
  const missing = values.reduce((count, value) => count + Number(!Number.isFinite(value)), 0);
  if (missing > 0) note?.(`${missing} missing depths were written as 0`);
  return values.map((value) => (Number.isFinite(value) ? value : 0));
}
