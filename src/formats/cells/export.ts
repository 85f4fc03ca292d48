/** A mesh as the points and cells that Gmsh and VTK take. */
import type { Note } from "../../base/errors.js";
import { type Field, faceCorners, faceCount, faceSize, type Mesh, type Nodes } from "../../mesh/mesh.js";
import { referencesOf } from "../../mesh/nodes.js";
import { numberPoints } from "../../mesh/numbering.js";
import { type FaceTransfer, type PointWeights, rowOf, stencilsOf, transfer } from "../../mesh/transfer.js";
import { normaliseAll } from "../../sphere/vector.js";
import { cornerValues } from "./flatten.js";
import { type CellKind, cellBasis, cellPoints, cellSides, type Ordering } from "./lattice.js";

export interface ExportedCells {
  readonly order: number;
  /** The xyz of the vertices, and then of any other points. */
  readonly points: Float64Array;
  /** Each face's points, in the format's order. */
  readonly offsets: Int32Array;
  readonly numbers: Int32Array;
  /** The values at `points` of a field on vertices or nodes. */
  valuesOf(field: Field): Float64Array;
}

/** The format's cells have evenly spaced points, so a face's polynomial is evaluated there, up to `maxOrder`. */
export function cellsOf(mesh: Mesh, ordering: Ordering, maxOrder: number, note?: Note): ExportedCells {
  const { nodes } = mesh;
  if (nodes && nodes.order > maxOrder) {
    note?.(
      `the nodes of order ${nodes.order} were written as cells of order ${maxOrder}, the highest that this format takes`,
    );
  }
  if (nodes && nodes.order > 1) return curvedCells(mesh, nodes, ordering, Math.min(nodes.order, maxOrder));
  const valuesOf = (field: Field): Float64Array => cornerValues(mesh, field);
  return { order: 1, points: mesh.vertices, offsets: mesh.faceOffsets, numbers: mesh.faceVertices, valuesOf };
}

function curvedCells(mesh: Mesh, nodes: Nodes, ordering: Ordering, order: number): ExportedCells {
  const elementOf = referencesOf(nodes);
  const kinds: CellKind[] = [];
  if (nodes.triangle) kinds[3] = ordering(3, order);
  if (nodes.line) kinds[4] = ordering(4, order);
  const patterns = kinds.map((kind) => ({ size: kind.lattice.length, sides: cellSides(kind) }));
  const { count, offsets, numbers } = numberPoints(mesh, order, (corners) => patterns[corners]);
  const fromNodes = kinds.map((kind) => stencilsOf(elementOf(kind.corners).basis, cellPoints(kind)));
  const fromCorners = kinds.map((kind) => stencilsOf(cellBasis(ordering(kind.corners, 1)), cellPoints(kind)));
  const part = (face: number, from: Int32Array, stencils: PointWeights[]): FaceTransfer => ({
    from,
    to: rowOf(offsets, numbers, face),
    stencils: stencils[faceSize(mesh, face)],
  });
  const evaluate = (values: Float64Array, width: number, onNodes: boolean): Float64Array =>
    transfer(values, width, count, faceCount(mesh), (face) =>
      onNodes
        ? part(face, rowOf(nodes.faceOffsets, nodes.faceNodes, face), fromNodes)
        : part(face, faceCorners(mesh, face), fromCorners),
    );
  const points = evaluate(nodes.positions, 3, true);
  if (mesh.surface === "sphere") normaliseAll(points);
  points.set(mesh.vertices);
  return {
    order,
    points,
    offsets,
    numbers,
    valuesOf: ({ values, location }) => evaluate(values, 1, location === "node"),
  };
}
