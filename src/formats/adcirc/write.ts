import { InputError, type Note } from "../../base/errors.js";
import { type Field, faceCorners, faceCount, type Mesh, vertexCount } from "../../mesh/mesh.js";
import { pointAt } from "../../sphere/vector.js";
import { cornerValues, withFewCorners } from "../cells/flatten.js";
import type { WriteOptions } from "../format.js";
import { noteLeftOut } from "../left-out.js";
import { mapPosition } from "../text/position.js";
import { stamp } from "../text/stamp.js";
import { fromOne, type TextWriter, writeText } from "../text/writer.js";
import { nameOfType, OPEN } from "./kinds.js";
import { type Segment, segmentsOf } from "./segments.js";

export async function writeFort14(path: string, given: Mesh, { note }: WriteOptions): Promise<void> {
  if (faceCount(given) === 0) {
    throw new InputError(
      `cannot write ${path}: fort.14 needs triangles, and this is a set of points. Give --triangulate`,
    );
  }
  const depth = given.fields.find(({ name, location }) => name.toLowerCase() === "depth" && location !== "edge");
  const depths = depthsOf(given, depth, note);
  noteLeftOut(
    "fort14",
    { ...given, fields: given.fields.filter((field) => field !== depth) },
    { boundaries: true },
    note,
  );
  const mesh = withFewCorners(given, 3, "fort14", note);
  const { open, land } = segmentsOf(mesh);
  const written = new Set([OPEN, ...land.map(({ type }) => nameOfType(type))]);
  const renamed = mesh.boundaries
    .filter(({ name }) => !written.has(name) && !/^(coast|island)/.test(name))
    .map(({ name }) => `"${name}"`);
  if (renamed.length > 0) {
    note?.(`the fort14 file leaves out the names ${renamed.join(", ")}: a boundary is land unless it is called "open"`);
  }
  await writeText(path, (out) => {
    out.line(stamp(mesh.surface === "plane" ? "planar" : "degrees"));
    out.line(`${faceCount(mesh)} ${vertexCount(mesh)}`);
    for (let v = 0; v < depths.length; v++) {
      const [x, y] = mapPosition(mesh.surface, pointAt(mesh.vertices, v));
      out.line(`${v + 1} ${x} ${y} ${depths[v]}`);
    }
    for (let face = 0; face < faceCount(mesh); face++) out.line(`${face + 1} 3${fromOne(faceCorners(mesh, face))}`);
    writeSegments(out, OPEN, open);
    writeSegments(out, "land", land);
  });
}

function depthsOf(mesh: Mesh, depth: Field | undefined, note?: Note): Float64Array {
  if (!depth) {
    note?.('the mesh has no field "depth", so every depth in the fort14 file is 0');
    return new Float64Array(vertexCount(mesh));
  }
  if (depth.location === "face") note?.("each node's depth is the mean of its faces' depths");
  const values = cornerValues(mesh, depth);
  const missing = values.reduce((count, value) => count + Number(!Number.isFinite(value)), 0);
  if (missing > 0) note?.(`${missing} missing depths were written as 0`);
  return values.map((value) => (Number.isFinite(value) ? value : 0));
}

function writeSegments(out: TextWriter, kind: string, segments: Segment[]): void {
  out.line(`${segments.length} ! number of ${kind} boundaries`);
  out.line(
    `${segments.reduce((total, { nodes }) => total + nodes.length, 0)} ! total number of ${kind} boundary nodes`,
  );
  segments.forEach(({ nodes, type }, k) => {
    out.line(`${nodes.length} ${type} ! number of nodes and type of ${kind} boundary ${k + 1}`);
    for (const node of nodes) out.line(`${node + 1}`);
  });
}
