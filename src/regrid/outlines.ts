/** One polygon for each site, as files list them. Overlaps are found from the cells themselves. */
import type { PointLists } from "../mesh/box-tree.js";
import { diamondsOf } from "../mesh/edge-fields.js";
import { faceCount, type Mesh, vertexCount } from "../mesh/mesh.js";
import { betweenNodes, hasNodeCells, nodeCells } from "../mesh/node-cells.js";
import { ringCells } from "../mesh/ring-cells.js";
import { cornerQuads } from "../mesh/split.js";
import { edgesOf, fansOf } from "../mesh/topology.js";
import type { MeshSites } from "./sites.js";

/** A set of points has none. */
export function outlinesOf({ mesh, location }: MeshSites): PointLists | undefined {
  if (faceCount(mesh) === 0) return undefined;
  if (location === "face") return mesh;
  if (location === "edge") return diamondsOf(mesh);
  if (location === "node" && mesh.nodes)
    return hasNodeCells(mesh) ? nodeCells(mesh, mesh.nodes) : medianOutlines(betweenNodes(mesh, mesh.nodes));
  return mesh.rings ? ringCells(mesh) : medianOutlines(mesh);
}

/** Through the middles of the edges and faces round each vertex, and on a boundary through the vertex itself. */
function medianOutlines(mesh: Mesh): PointLists | undefined {
  const edges = edgesOf(mesh);
  if (edges.irregular.length > 0) return undefined;
  const { offsets, sides } = fansOf(mesh, edges);
  const { surface, vertices, faceVertices: quads } = cornerQuads(mesh);
  const faceOffsets = new Int32Array(vertexCount(mesh) + 1);
  const corners: number[] = [];
  for (let vertex = 0, fan = 0; vertex < vertexCount(mesh); vertex++) {
    for (; fan + 1 < offsets.length && mesh.faceVertices[sides[offsets[fan]]] === vertex; fan++) {
      const [first, last] = [sides[offsets[fan]], sides[offsets[fan + 1] - 1]];
      for (let k = offsets[fan]; k < offsets[fan + 1]; k++)
        corners.push(quads[4 * sides[k] + 1], quads[4 * sides[k] + 2]);
      if (edges.faces[2 * edges.ofSide[first] + 1] < 0) corners.push(quads[4 * last + 3], quads[4 * last]);
    }
    faceOffsets[vertex + 1] = corners.length;
  }
  return { surface, vertices, faceOffsets, faceVertices: Int32Array.from(corners) };
}
