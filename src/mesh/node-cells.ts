/** The cells that stand for high-order nodes. */
import { InputError } from "../base/errors.js";
import { polygonArea } from "../sphere/area.js";
import { normaliseAll } from "../sphere/vector.js";
import { sweep } from "./delaunay/plane.js";
import { createMesh, faceCount, faceSize, type Mesh, type Nodes } from "./mesh.js";
import { nodeWeights } from "./metric.js";
import { type Element, referencesOf } from "./nodes.js";
import { evenLattice } from "./subdivide.js";
import { boundaryEdges, edgesOf, fansOf } from "./topology.js";
import { rowOf, stencilsOf, transfer } from "./transfer.js";

/** The mesh of small faces whose vertices are the nodes. */
export function betweenNodes(mesh: Mesh, nodes: Nodes): Mesh {
  const elementOf = referencesOf(nodes);
  const patterns: Int32Array[] = [];
  const perFace = nodes.order ** 2;
  const faceOffsets = new Int32Array(faceCount(mesh) * perFace + 1);
  const faceVertices = new Int32Array(mesh.faceVertices.length * perFace);
  for (let face = 0; face < faceCount(mesh); face++) {
    const size = faceSize(mesh, face);
    const start = mesh.faceOffsets[face] * perFace;
    patterns[size] ??= size === 4 ? evenLattice(4, nodes.order).cells : nodeTriangles(elementOf(3));
    for (let k = 0; k < size * perFace; k++)
      faceVertices[start + k] = nodes.faceNodes[nodes.faceOffsets[face] + patterns[size][k]];
    for (let k = 1; k <= perFace; k++) faceOffsets[face * perFace + k] = start + k * size;
  }
  return createMesh({ surface: mesh.surface, vertices: nodes.positions, faceOffsets, faceVertices });
}

/** The Delaunay triangles of the nodes on an equilateral triangle, whose sides are bowed so that none is flat. */
function nodeTriangles({ points }: Element): Int32Array {
  const xy = new Float64Array(points.length);
  for (let i = 0; i < xy.length; i += 2) {
    const [x, y] = [points[i] + points[i + 1] / 2 - 0.5, (1 / 3 - points[i + 1]) * Math.sqrt(0.75)];
    const shrink = 1 - (x * x + y * y) / 100;
    xy.set([shrink * x, shrink * y], i);
  }
  const triangles = sweep(xy)?.triangles;
  if (!triangles)
    throw new InputError("the nodes of the mesh's triangles are not distinct. Place new ones with --order");
  return triangles;
}

/** Whether `nodeCells` takes a mesh: quadrilaterals alone, with nodes, that cover the sphere. */
export function hasNodeCells(mesh: Mesh): mesh is Mesh & { nodes: Nodes } {
  if (mesh.surface !== "sphere" || !mesh.nodes || mesh.nodes.triangle) return false;
  const edges = edgesOf(mesh);
  return edges.irregular.length === 0 && boundaryEdges(edges).length === 0;
}

/**
 * A polygon round each node, with the node as its centre and the node's fields. Its corners cut each element where the
 * LGL weights do, and are then moved until its area is near to the node's weight.
 */
export function nodeCells(mesh: Mesh, nodes: Nodes): Mesh {
  const { order, line } = nodes;
  let sum = -1;
  const cuts = Array.from(line?.weights.subarray(0, order) ?? [], (weight) => {
    sum += weight;
    return sum;
  });
  const stencils = stencilsOf(
    referencesOf(nodes)(4).basis,
    Float64Array.from(cuts.flatMap((s) => cuts.flatMap((r) => [r, s]))),
  );
  const each = order * order;
  const corners = transfer(nodes.positions, 3, each * faceCount(mesh), faceCount(mesh), (face) => ({
    from: rowOf(nodes.faceOffsets, nodes.faceNodes, face),
    to: new Int32Array(each).map((_, k) => face * each + k),
    stencils,
  }));
  const between = betweenNodes(mesh, nodes);
  const { offsets, sides, faces } = fansOf(between, edgesOf(between));
  const cells = createMesh({
    vertices: normaliseAll(corners),
    faceOffsets: offsets,
    faceVertices: sides.map((side) => faces[side]),
    centres: nodes.positions,
    fields: mesh.fields.flatMap((field) => (field.location === "node" ? { ...field, location: "face" } : [])),
    history: mesh.history,
  });
  fitAreas(cells, nodeWeights(mesh, nodes), between.faceVertices);
  return cells;
}

/** The share of its weight by which a cell's area may differ. An exact fit would fold the cells into chevrons. */
const AREA_TOLERANCE = 5e-3;
const MOST_SWEEPS = 100;

/** Kaczmarz's method: each cell in turn takes the least move of its corners that gives it its area. */
function fitAreas(
  { vertices: p, faceOffsets, faceVertices }: Mesh,
  areas: Float64Array,
  cellsAtCorner: Int32Array,
): void {
  const stale = new Uint8Array(areas.length).fill(1);
  const gradient: number[] = [];
  for (let sweep = 0; sweep < MOST_SWEEPS && stale.includes(1); sweep++) {
    for (let cell = 0; cell < areas.length; cell++) {
      if (!stale[cell]) continue;
      stale[cell] = 0;
      const [start, end] = [faceOffsets[cell], faceOffsets[cell + 1]];
      const lack = areas[cell] - polygonArea(p, faceVertices, start, end);
      if (Math.abs(lack) <= AREA_TOLERANCE * areas[cell]) continue;
      gradient.length = 0;
      for (let side = start; side < end; side++) {
        const at = 3 * faceVertices[side];
        const ahead = 3 * faceVertices[side + 1 < end ? side + 1 : start];
        const behind = 3 * faceVertices[side > start ? side - 1 : end - 1];
        for (let k = 0; k < 3; k++) {
          const [i, j] = [(k + 1) % 3, (k + 2) % 3];
          gradient.push(((p[ahead + i] - p[behind + i]) * p[at + j] - (p[ahead + j] - p[behind + j]) * p[at + i]) / 2);
        }
      }
      const step = lack / gradient.reduce((sum, value) => sum + value * value, 0);
      for (let side = start; side < end; side++) {
        const corner = faceVertices[side];
        for (let k = 0; k < 3; k++) p[3 * corner + k] += step * gradient[3 * (side - start) + k];
        normaliseAll(p.subarray(3 * corner, 3 * corner + 3));
        for (let k = 0; k < 4; k++) stale[cellsAtCorner[4 * corner + k]] = 1;
      }
    }
  }
}
