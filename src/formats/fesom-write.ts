/** FESOM2's nod2d.out and elem2d.out, with the depths in depth@node.out. */

import { InputError } from "../base/errors.js";
import { faceCorners, faceCount, type Mesh, vertexCount } from "../mesh/mesh.js";
import { boundaryEdges, edgesOf } from "../mesh/topology.js";
import { withFewCorners } from "./cells/flatten.js";
import { fesomPaths } from "./companions.js";
import type { WriteOptions } from "./format.js";
import { anyDepthOf, checkTriangles, noteOthers, vertexDepths } from "./text/coastal.js";
import { mapPositions } from "./text/map-positions.js";
import { writeText } from "./text/writer.js";

export async function writeFesom(path: string, given: Mesh, { note }: WriteOptions): Promise<void> {
  const fileOf = fesomPaths(path);
  checkTriangles(path, "fesom", given);
  if (given.surface === "plane")
    throw new InputError(`cannot write ${path}: FESOM needs longitudes and latitudes, and this mesh is a plane`);
  const depth = anyDepthOf(given);
  const flags = given.fields.find(
    ({ name, location, values }) => name === "boundary_flag" && location === "vertex" && values.every(Number.isInteger),
  );
  noteOthers("fesom", given, [depth, flags], {}, note);
  const mesh = withFewCorners(given, 3, "fesom", note);
  const [positions, marks] = [mapPositions(mesh), flags?.values ?? rimFlags(mesh)];
  await writeText(fileOf("nod2d"), (out) => {
    out.line(`${vertexCount(mesh)}`);
    for (let v = 0; v < marks.length; v++) out.line(`${v + 1} ${positions[2 * v]} ${positions[2 * v + 1]} ${marks[v]}`);
  });
  await writeText(fileOf("elem2d"), (out) => {
    out.line(`${faceCount(mesh)}`);
    for (let face = 0; face < faceCount(mesh); face++) {
      // FESOM's triangles run clockwise.
      const [a, b, c] = faceCorners(mesh, face);
      out.line(`${a + 1} ${c + 1} ${b + 1}`);
    }
  });
  if (!depth) return;
  const depths = vertexDepths("fesom", given, note);
  const dry = depths.reduce((count, value) => count + Number(value < 0), 0);
  if (dry > 0) note?.(`${dry} nodes above the sea were given the depth 0, since FESOM takes a height for a depth`);
  await writeText(fileOf("depth@node"), (out) => {
    for (const value of depths) out.line(`${-Math.max(value, 0)}`);
  });
  note?.(`the depths are in ${fileOf("depth@node")}. Set use_depthfile='depth@', and put the levels in depth_zlev.out`);
}

function rimFlags(mesh: Mesh): Float64Array {
  const [flags, edges] = [new Float64Array(vertexCount(mesh)), edgesOf(mesh)];
  for (const edge of boundaryEdges(edges)) flags[edges.vertices[2 * edge]] = 1;
  return flags;
}
