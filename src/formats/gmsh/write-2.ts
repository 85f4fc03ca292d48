/** MSH 2.2 for coastal and wave models: longitude, latitude and depth, with a point element on each open node. */
import { faceCorners, faceCount, type Mesh } from "../../mesh/mesh.js";
import { isOpenName } from "../../mesh/segments.js";
import { withFewCorners } from "../cells/flatten.js";
import type { WriteOptions } from "../format.js";
import { anyDepthOf, checkTriangles, mapStamp, noteOthers, vertexDepths } from "../text/coastal.js";
import { mapPositions } from "../text/map-positions.js";
import { fromOne, writeText } from "../text/writer.js";
import { LINES, POINT, TRIANGLES } from "./types.js";
import { writeNames, writePointData } from "./write.js";

export async function writeMsh2(path: string, given: Mesh, { note }: WriteOptions): Promise<void> {
  checkTriangles(path, "msh2", given);
  const [depth, depths] = [anyDepthOf(given), vertexDepths("msh2", given, note)];
  noteOthers("msh2", given, [depth], { boundaries: true }, note);
  const mesh = withFewCorners(given, 3, "msh2", note);
  const { boundaries } = mesh;
  const positions = mapPositions(mesh);
  const open = new Set(boundaries.flatMap(({ name, edges }) => (isOpenName(name) ? [...edges] : [])));
  const count = boundaries.reduce((total, { edges }) => total + edges.length / 2, open.size + faceCount(mesh));
  await writeText(path, (out) => {
    out.line(`$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n${depths.length}`);
    for (let v = 0; v < depths.length; v++)
      out.line(`${v + 1} ${positions[2 * v]} ${positions[2 * v + 1]} ${depths[v]}`);
    out.line(`$EndNodes\n$Elements\n${count}`);
    let tag = 0;
    const element = (type: number, group: number, entity: number, nodes: Int32Array): void =>
      out.line(`${++tag} ${type} 2 ${group} ${entity}${fromOne(nodes)}`);
    for (const vertex of open) element(POINT, boundaries.length + 2, tag + 1, Int32Array.of(vertex));
    for (const [k, { edges }] of boundaries.entries())
      for (let i = 0; i < edges.length; i += 2) element(LINES[0], k + 1, k + 1, edges.subarray(i, i + 2));
    for (let face = 0; face < faceCount(mesh); face++)
      element(TRIANGLES[0], boundaries.length + 1, 1, faceCorners(mesh, face));
    // WAVEWATCH III takes the first three sections for the format, the nodes and the elements, whatever their names.
    out.line("$EndElements\n$PhysicalNames");
    writeNames(out, boundaries, 2);
    out.line(`$EndPhysicalNames\n$Comments\n${mapStamp(mesh)}\n$EndComments`);
    if (!depth) return;
    out.line("$NodeData");
    writePointData(out, "depth", depths);
    out.line("$EndNodeData");
  });
}
