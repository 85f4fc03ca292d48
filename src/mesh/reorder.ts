import { pickField, pickRows } from "./carry.js";
import { curveOrder } from "./curve.js";
import { pickLists } from "./cut/submesh.js";
import { carriedEdgeFields } from "./edge-fields.js";
import { cornerMeans } from "./geometry.js";
import { renumberedListing } from "./listing.js";
import { type Field, type Mesh, type Nodes, nodeCount, vertexCount } from "./mesh.js";
import { inColumnOrder, numberAsReached } from "./numbering.js";

/**
 * Numbers the faces along a Hilbert curve, and the vertices and nodes as the faces first reach them, so that
 * neighbours are near each other in memory. A ring grid keeps the order of its vertices, which its rings define.
 */
export function reorder(mesh: Mesh): Mesh {
  const faceOrder = curveOrder(mesh.surface, cornerMeans(mesh));
  const faces = pickLists(mesh.faceOffsets, mesh.faceVertices, faceOrder);
  const reaching = faceOrder.length > 0 ? faces.entries : curveOrder(mesh.surface, mesh.vertices);
  const vertices = numberAsReached(vertexCount(mesh), mesh.rings ? [] : [reaching]);
  const curved = mesh.nodes && renumberNodes(mesh, mesh.nodes, faceOrder, vertices.order);
  const orders = { face: faceOrder, vertex: vertices.order, node: curved?.order ?? vertices.order };
  const renumbered = {
    ...mesh,
    vertices: pickRows(mesh.vertices, vertices.order, 3),
    faceOffsets: faces.offsets,
    faceVertices: faces.entries.map((vertex) => vertices.numbers[vertex]),
    ...(mesh.centres && { centres: pickRows(mesh.centres, faceOrder, 3) }),
    ...(curved && { nodes: curved.nodes }),
    ...(mesh.listing && { listing: renumberedListing(mesh, vertices.numbers) }),
    boundaries: mesh.boundaries.map((part) => ({ ...part, edges: part.edges.map((v) => vertices.numbers[v]) })),
  };
  const onEdges = carriedEdgeFields(mesh, renumbered, vertices.numbers).values();
  const fields = mesh.fields.map((field) =>
    field.location === "edge" ? (onEdges.next().value as Field) : pickField(field, orders[field.location]),
  );
  return inColumnOrder({ ...renumbered, fields });
}

/** The nodes at the vertices come first and share their numbers, as in a new mesh of triangles. */
function renumberNodes(
  mesh: Mesh,
  nodes: Nodes,
  faceOrder: Int32Array,
  vertexOrder: Int32Array,
): { nodes: Nodes; order: Int32Array } {
  const { offsets, entries } = pickLists(nodes.faceOffsets, nodes.faceNodes, faceOrder);
  const { order, numbers } = numberAsReached(nodeCount(mesh), [vertexOrder, entries]);
  const faceNodes = entries.map((node) => numbers[node]);
  return {
    order,
    nodes: { ...nodes, positions: pickRows(nodes.positions, order, 3), faceOffsets: offsets, faceNodes },
  };
}
