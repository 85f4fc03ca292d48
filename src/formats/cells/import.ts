/** The points and cells of a Gmsh or VTK file as a mesh, with curved cells as its nodes. */
import { type Field, faceCount, faceSize, type Mesh, type Nodes } from "../../mesh/mesh.js";
import { referencesOf, withVertexFirstNodes } from "../../mesh/nodes.js";
import { inColumnOrder } from "../../mesh/numbering.js";
import { type FaceTransfer, type PointWeights, rowOf, stencilsOf, transfer } from "../../mesh/transfer.js";
import { normaliseAll } from "../../sphere/vector.js";
import { checkFinite, toSurface } from "../coordinates.js";
import type { ReadOptions } from "../read-options.js";
import { type RawMesh, type RepairedMesh, repairMesh } from "../repair.js";
import { FaceList } from "../text/face-list.js";
import { type CellKind, cellBasis, gmshCell } from "./lattice.js";

/** Beyond this, the polynomial through evenly spaced points magnifies their rounding more than 100,000 times. */
export const MAX_CELL_ORDER = 24;

/** Its faces list all the points of each cell, and a field on "node" has a value for every point. */
export interface RawCells extends RawMesh {
  readonly faceOffsets: Int32Array;
  readonly faceVertices: Int32Array;
  /** The kind of a curved cell, one object for each kind. A plain polygon has none. */
  kindOf(cell: number): CellKind | undefined;
}

export function meshOfCells(raw: RawCells, path: string, options: ReadOptions): Mesh {
  let order = 1;
  for (let cell = 0; cell < raw.faceOffsets.length - 1; cell++) order = Math.max(order, raw.kindOf(cell)?.order ?? 1);
  if (order === 1) return repairMesh({ ...raw, fields: raw.fields?.map(onVertices) }, path, options).mesh;

  checkFinite(raw.points, path, "point");
  const repaired = repairMesh(cornersOnly(raw), path, options);
  const { mesh, sourceFaces } = repaired;
  const cornersOf = (cell: number): number =>
    raw.kindOf(cell)?.corners ?? raw.faceOffsets[cell + 1] - raw.faceOffsets[cell];
  if (sourceFaces.some((cell, face) => cornersOf(cell) > 4 || cornersOf(cell) !== faceSize(mesh, face))) {
    options.note?.(`${path}: its curved cells were made straight, since it also has polygons or collapsed cells`);
    return mesh;
  }
  // Triangles keep the file's own points. Quadrilaterals have LGL nodes, which their neighbours must share.
  const family = mesh.faceVertices.length === 3 * faceCount(mesh) ? "equispaced" : undefined;
  const nodes = withVertexFirstNodes(mesh, { order, family }).nodes as Nodes;
  const partOf = faceTransfers(raw, repaired, nodes);
  const evaluate = (values: Float64Array, width: number): Float64Array =>
    transfer(values, width, nodes.positions.length / 3, faceCount(mesh), partOf);
  const positions = evaluate(toSurface(raw.points, repaired.coordinates, path), 3);
  if (mesh.surface === "sphere") normaliseAll(positions);
  positions.set(mesh.vertices);
  const fields = (raw.fields ?? []).map((field, k) =>
    field.location === "node" ? { ...field, values: evaluate(field.values, 1) } : mesh.fields[k],
  );
  return inColumnOrder({ ...mesh, nodes: { ...nodes, positions }, fields });
}

function onVertices(field: Field): Field {
  return field.location === "node" ? { ...field, location: "vertex" } : field;
}

/** The mesh of the cells' corners, without the points that lie between them. */
function cornersOnly(raw: RawCells): RawMesh {
  const isKept = new Uint8Array(raw.points.length / 3).fill(1);
  for (const point of raw.faceVertices) isKept[point] = 0;
  const faces = new FaceList();
  for (let cell = 0; cell < raw.faceOffsets.length - 1; cell++) {
    for (const point of rowOf(raw.faceOffsets, raw.faceVertices, cell).subarray(0, raw.kindOf(cell)?.corners)) {
      faces.corners.push(point);
      isKept[point] = 1;
    }
    faces.close();
  }
  let count = 0;
  const numbers = new Int32Array(isKept.length).map((_, point) => (isKept[point] ? count++ : -1));
  const kept = (values: Float64Array, width: number): Float64Array => {
    const rows = new Float64Array(width * count);
    numbers.forEach((row, point) => {
      for (let k = 0; k < width && row >= 0; k++) rows[width * row + k] = values[width * point + k];
    });
    return rows;
  };
  const { faceOffsets, faceVertices } = faces.toArrays();
  return {
    ...raw,
    points: kept(raw.points, 3),
    faceOffsets,
    faceVertices: faceVertices.map((point) => numbers[point]),
    // A line that ends between corners becomes a pair that is no side, which the repair reports.
    boundaries: raw.boundaries?.map(({ name, edges }) => ({
      name,
      edges: edges.map((point, i) => (isKept[point] && isKept[edges[i ^ 1]] ? numbers[point] : 0)),
    })),
    fields: raw.fields?.map((field) =>
      field.location === "face" ? field : { ...onVertices(field), values: kept(field.values, 1) },
    ),
  };
}

function faceTransfers(
  raw: RawCells,
  { mesh, sourceFaces, reversed }: RepairedMesh,
  nodes: Nodes,
): (face: number) => FaceTransfer {
  const elementOf = referencesOf(nodes);
  const straight = [gmshCell(3, 1), gmshCell(4, 1)];
  const known = [new Map<CellKind, PointWeights>(), new Map<CellKind, PointWeights>()];
  return (face) => {
    const kind = raw.kindOf(sourceFaces[face]) ?? straight[faceSize(mesh, face) - 3];
    let stencils = known[reversed[face]].get(kind);
    if (!stencils) {
      const basis = cellBasis(kind);
      // Reversing a face about its first corner exchanges r and s.
      stencils = stencilsOf(reversed[face] ? (r, s) => basis(s, r) : basis, elementOf(kind.corners).points);
      known[reversed[face]].set(kind, stencils);
    }
    const from = rowOf(raw.faceOffsets, raw.faceVertices, sourceFaces[face]);
    return { from, to: rowOf(nodes.faceOffsets, nodes.faceNodes, face), stencils };
  };
}

/** The fields that the components of a file's array make, such as wind_x, wind_y and wind_z. */
export function componentFields(array: Field, components: number): Field[] {
  if (components === 1) return [array];
  return Array.from({ length: components }, (_, k) => ({
    ...array,
    name: `${array.name}_${components <= 3 ? "xyz"[k] : k}`,
    values: new Float64Array(array.values.length / components).map((_, i) => array.values[components * i + k]),
  }));
}
