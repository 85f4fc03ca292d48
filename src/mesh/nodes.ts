import { checkCapacity } from "../base/capacity.js";
import { checkChoice, checkInteger, InputError, type Noting } from "../base/errors.js";
import { triangleCubature } from "../element/cubature.js";
import {
  MAX_QUAD_ORDER,
  type QuadReference,
  quadReference,
  type TriangleReference,
  triangleReference,
} from "../element/reference.js";
import { DEFAULT_NODE_FAMILY, NODE_FAMILIES, type NodeFamily, triangleNodes } from "../element/triangle-nodes.js";
import { lobatto } from "../numerics/jacobi.js";
import { norm, normaliseAll, pointAt, subtract } from "../sphere/vector.js";
import { unwarpPoints, warpPoints } from "../sphere/warp.js";
import { placePoints } from "./face-map.js";
import { faceCount, faceSize, type Mesh, type Nodes } from "./mesh.js";
import { inColumnOrder, numberPoints } from "./numbering.js";
import { type PointWeights, rowOf, stencilsOf, transfer } from "./transfer.js";
import { splitPolygons } from "./triangulate.js";

export interface NodeOptions extends Noting {
  /** The polynomial degree: 1 to 64 on quadrilaterals, 1 to 18 on triangles. */
  order: number;
  /** The nodes of triangles. Quadrilaterals always have LGL nodes. */
  family?: NodeFamily;
}

export type Element = TriangleReference | QuadReference;

/** A function that gives the reference element of a face with so many corners, built from a mesh's own tables. */
export function referencesOf(tables: Tables): (corners: number) => Element {
  const { order, line, triangle } = tables;
  const quad = line && quadReference(line);
  const three = triangle && triangleReference(order, triangle.points, triangle.cubature);
  return (corners) => {
    const element = corners === 3 ? three : corners === 4 ? quad : undefined;
    if (!element) throw new InputError(`the mesh has no table of nodes for its faces of ${corners} corners`);
    return element;
  };
}

function countFaces(mesh: Mesh, test: (corners: number) => boolean): number {
  let count = 0;
  for (let face = 0; face < faceCount(mesh); face++) if (test(faceSize(mesh, face))) count++;
  return count;
}

/**
 * `mesh` with high-order nodes. Faces of more than four corners are first cut into triangles. Fields on earlier nodes
 * are interpolated to the new ones.
 */
export function withNodes(mesh: Mesh, options: NodeOptions): Mesh {
  return inColumnOrder(withVertexFirstNodes(mesh, options));
}

/** The same, in the order of `numberPoints` whatever the faces. */
export function withVertexFirstNodes(mesh: Mesh, options: NodeOptions): Mesh {
  const { order, family = DEFAULT_NODE_FAMILY, note } = options;
  checkInteger("the order", order, 1, MAX_QUAD_ORDER);
  checkChoice("the node family", family, NODE_FAMILIES);
  if (faceCount(mesh) === 0)
    throw new InputError("nodes need faces, and this is a set of points: triangulate it first");
  const polygons = countFaces(mesh, (corners) => corners > 4);
  if (polygons > 0) {
    note?.(`${polygons} faces of more than four corners were cut into triangles, to take nodes`);
    return withVertexFirstNodes(splitPolygons(mesh, 4), options);
  }
  const quads = countFaces(mesh, (corners) => corners === 4);
  const triangles = faceCount(mesh) - quads;
  if (quads > 0 && triangles > 0 && family === "equispaced" && order > 2) {
    throw new InputError(
      "equispaced triangles do not meet the LGL nodes of quadrilaterals: choose another node family",
    );
  }
  const tables = {
    order,
    ...(quads > 0 && { line: lobatto(order) }),
    ...(triangles > 0 && {
      triangle: { family, points: triangleNodes(order, family), cubature: triangleCubature(2 * order) },
    }),
  };
  const entries = (order + 1) * (quads * (order + 1) + (triangles * (order + 2)) / 2);
  checkCapacity(`a mesh of ${faceCount(mesh)} faces at order ${order}`, 52 * entries, entries);

  const nodes = placedNodes(mesh, tables);
  return mesh.nodes ? replaceNodes(mesh, mesh.nodes, nodes) : { ...mesh, nodes };
}

type Tables = Pick<Nodes, "order" | "line" | "triangle">;

/** The nodes that follow from the mesh's vertices and warps alone. */
function placedNodes(mesh: Mesh, tables: Tables): Nodes {
  const elementOf = referencesOf(tables);
  const numbering = numberPoints(mesh, tables.order, elementOf);
  const { warps } = mesh;
  const plain = warps.length > 0 ? { ...mesh, vertices: unwarpPoints(mesh.vertices, warps) } : mesh;
  let positions = placePoints(plain, numbering, (corners) => elementOf(corners).points);
  if (warps.length > 0) {
    positions = warpPoints(positions, warps);
    positions.set(mesh.vertices);
  }
  return { ...tables, positions, faceOffsets: numbering.offsets, faceNodes: numbering.numbers };
}

/** Whether the nodes give the faces a shape of their own, as those of a high-order Gmsh file may. */
function isCurved(mesh: Mesh, nodes: Nodes): boolean {
  const placed = placedNodes(mesh, nodes);
  const size = mesh.vertices.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
  return nodes.faceNodes.some(
    (node, k) =>
      norm(subtract(pointAt(nodes.positions, node), pointAt(placed.positions, placed.faceNodes[k]))) > 1e-10 * size,
  );
}

/** `mesh` with `nodes`. The polynomials on its `old` ones give them their fields and, if curved, their places. */
function replaceNodes(mesh: Mesh, old: Nodes, nodes: Nodes): Mesh {
  const [oldElementOf, elementOf] = [referencesOf(old), referencesOf(nodes)];
  const stencils: PointWeights[] = [];
  const interpolated = (values: Float64Array, width: number): Float64Array =>
    transfer(values, width, nodes.positions.length / 3, faceCount(mesh), (face) => {
      const corners = faceSize(mesh, face);
      stencils[corners] ??= stencilsOf(oldElementOf(corners).basis, elementOf(corners).points);
      const [from, to] = [old, nodes].map(({ faceOffsets, faceNodes }) => rowOf(faceOffsets, faceNodes, face));
      return { from, to, stencils: stencils[corners] };
    });
  const fields = mesh.fields.map((field) =>
    field.location === "node" ? { ...field, values: interpolated(field.values, 1) } : field,
  );
  if (!isCurved(mesh, old)) return { ...mesh, fields, nodes };
  const positions = interpolated(old.positions, 3);
  if (mesh.surface === "sphere") normaliseAll(positions.subarray(mesh.vertices.length));
  return { ...mesh, fields, nodes: { ...nodes, positions } };
}
