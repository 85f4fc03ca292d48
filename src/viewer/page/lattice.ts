/** High-order elements cut into small cells, on which a polynomial is as good as linear. */
import { lineInterpolation } from "../../element/line.js";
import { interpolationMatrix } from "../../element/reference.js";
import { createMesh, faceCount, faceSize, type Mesh, type Nodes } from "../../mesh/mesh.js";
import { type Element, referencesOf } from "../../mesh/nodes.js";
import { evenLattice } from "../../mesh/subdivide.js";
import { apply, type Dense, multiply, transpose } from "../../numerics/dense.js";
import { normaliseAll } from "../../sphere/vector.js";

/** The number of small cells that is aimed for, and the most that are made in order to show every node. */
const AMPLE = 2e5;
const MOST = 3e6;
const STEPS_PER_ORDER = 8;

export interface NodeLattice {
  readonly mesh: Mesh;
  /** A node field's polynomials at the vertices of `mesh`. */
  sample(values: Float64Array): Float64Array;
}

type EvenLattice = ReturnType<typeof evenLattice>;

export function latticeOf(mesh: Mesh, nodes: Nodes): NodeLattice {
  const within = (cells: number): number => Math.floor(Math.sqrt(cells / faceCount(mesh)));
  const steps = Math.max(
    1,
    Math.min(nodes.order, within(MOST)),
    Math.min(STEPS_PER_ORDER * nodes.order, within(AMPLE)),
  );
  return cut(mesh, nodes, steps, (pattern, corners) => [pattern.cells, corners]);
}

/** The cells as they are outlined. Stretching bends the sides of elements, whose nodes then leave the great circles. */
export function outlinesOf(mesh: Mesh): Mesh {
  const steps = Math.min(12, Math.round(100 / Math.sqrt(faceCount(mesh))));
  if (!mesh.nodes || steps < 2 || mesh.warps.every(({ factor }) => factor === 1)) return mesh;
  const rim = ({ sides }: EvenLattice): Int32Array => Int32Array.from(sides.flatMap((side) => [...side.subarray(1)]));
  return cut(mesh, mesh.nodes, steps, (pattern, corners) => [rim(pattern), steps * corners]).mesh;
}

/** `polygonsOf` joins the points of an element's lattice: it gives the corners of polygons, and how many each has. */
function cut(
  mesh: Mesh,
  nodes: Nodes,
  steps: number,
  polygonsOf: (pattern: EvenLattice, corners: number) => [Int32Array, number],
): NodeLattice {
  const elementOf = referencesOf(nodes);
  const shapes = [nodes.triangle && 3, nodes.line && 4].map((corners) => {
    const pattern = evenLattice(corners ?? 3, steps);
    const [ids, sides] = polygonsOf(pattern, corners ?? 3);
    return { size: pattern.size, ids, sides, evaluate: corners && evaluator(elementOf(corners), pattern, steps) };
  });
  const shapeOf = (face: number): (typeof shapes)[0] => shapes[faceSize(mesh, face) - 3];
  let [points, corners, polygons] = [0, 0, 0];
  for (let face = 0; face < faceCount(mesh); face++) {
    const { size, ids, sides } = shapeOf(face);
    points += size;
    corners += ids.length;
    polygons += ids.length / sides;
  }
  const faceOffsets = new Int32Array(polygons + 1);
  const faceVertices = new Int32Array(corners);
  for (let face = 0, first = 0, polygon = 0; face < faceCount(mesh); first += shapeOf(face++).size) {
    const { ids, sides } = shapeOf(face);
    for (let k = 0, start = faceOffsets[polygon]; k < ids.length; k++) faceVertices[start + k] = first + ids[k];
    for (let k = 0; k < ids.length; k += sides, polygon++) faceOffsets[polygon + 1] = faceOffsets[polygon] + sides;
  }

  const local = new Float64Array((nodes.order + 1) ** 2);
  const sample = (values: Float64Array, out = new Float64Array(points), stride = 1, axis = 0): Float64Array => {
    for (let face = 0, at = axis; face < faceCount(mesh); face++) {
      const [from, to] = [nodes.faceOffsets[face], nodes.faceOffsets[face + 1]];
      for (let k = from; k < to; k++) local[k - from] = values[stride * nodes.faceNodes[k] + axis];
      const { size, evaluate } = shapeOf(face);
      const inside = evaluate ? evaluate(local) : local;
      for (let k = 0; k < size; k++, at += stride) out[at] = inside[k];
    }
    return out;
  };
  const vertices = new Float64Array(3 * points);
  for (const axis of [0, 1, 2]) sample(nodes.positions, vertices, 3, axis);
  if (mesh.surface === "sphere") normaliseAll(vertices);
  return { mesh: createMesh({ surface: mesh.surface, vertices, faceOffsets, faceVertices }), sample };
}

/** Takes an element's nodal values to its lattice. A square goes one direction at a time, which is far less work. */
function evaluator(element: Element, pattern: EvenLattice, steps: number): (values: Float64Array) => Float64Array {
  if (element.shape === "triangle") {
    const matrix = interpolationMatrix(element, pattern.points);
    const out = new Float64Array(pattern.size);
    return (values) => apply(matrix, values, out);
  }
  const even = Float64Array.from({ length: steps + 1 }, (_, k) => pattern.points[2 * k]);
  const along = lineInterpolation(element.line.points, even);
  const across = transpose(along);
  const square = (data: Float64Array): Dense => ({ rows: element.order + 1, columns: element.order + 1, data });
  return (values) => multiply(along, multiply(square(values), across)).data;
}
