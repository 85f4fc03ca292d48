/** MSH 4.1 as text: one surface, with a physical curve for each boundary and a view for each field. */
import { type Boundary, type Field, faceCount, faceSize, type Mesh, vertexCount } from "../../mesh/mesh.js";
import { nextSide } from "../../mesh/topology.js";
import { rowOf } from "../../mesh/transfer.js";
import { cellsOf, type ExportedCells } from "../cells/export.js";
import { withFewCorners } from "../cells/flatten.js";
import { cellSides, gmshCell } from "../cells/lattice.js";
import { rangeOf } from "../coordinates.js";
import type { WriteOptions } from "../format.js";
import { noteLeftOut } from "../left-out.js";
import { identity } from "../repair.js";
import { cartesianStamp } from "../text/stamp.js";
import { fromOne, type TextWriter, writeText } from "../text/writer.js";
import { LINES, POINT, QUADS, TRIANGLES } from "./types.js";

/** Elements of one type on one entity. */
interface EntityBlock {
  readonly dimension: number;
  readonly entity: number;
  readonly type: number;
  /** The face that each element is, or borders. */
  readonly faces: Int32Array;
  tagOf(element: number): number;
  pointsOf(element: number): Int32Array;
}

export function writeGmsh(path: string, given: Mesh, { note }: WriteOptions): Promise<void> {
  noteLeftOut("gmsh", given, { nodes: true, boundaries: true, fields: ["vertex", "face", "node"] }, note);
  const mesh = withFewCorners(given, 4, "gmsh", note);
  const cells = cellsOf(mesh, gmshCell, LINES.length, note);
  const blocks = [...faceBlocks(mesh, cells), ...lineBlocks(mesh, cells)].filter(({ faces }) => faces.length > 0);
  return writeText(path, (out) => {
    const section = (name: string, write: () => void): void => {
      out.line(`$${name}`);
      write();
      out.line(`$End${name}`);
    };
    const dimension = faceCount(mesh) > 0 ? 2 : 0;
    section("MeshFormat", () => out.line("4.1 0 8"));
    section("Comments", () => out.line(cartesianStamp(mesh)));
    section("PhysicalNames", () => writeNames(out, mesh.boundaries, dimension));
    section("Entities", () => writeEntities(out, mesh.boundaries.length, cells.points, dimension));
    section("Nodes", () => writeNodes(out, cells.points, dimension));
    section("Elements", () => writeElements(out, blocks));
    for (const field of mesh.fields) {
      if (field.location === "face") section("ElementData", () => writeFaceData(out, field, blocks));
      else if (field.location !== "edge")
        section("NodeData", () => writePointData(out, field.name, cells.valuesOf(field)));
    }
  });
}

/** A face's tag is its number, so the order of a mixed mesh survives its division into blocks. */
function faceBlocks(mesh: Mesh, { order, offsets, numbers }: ExportedCells): EntityBlock[] {
  if (faceCount(mesh) === 0) {
    const faces = identity(vertexCount(mesh));
    return [
      { dimension: 0, entity: 1, type: POINT, faces, tagOf: (k) => k + 1, pointsOf: (k) => faces.subarray(k, k + 1) },
    ];
  }
  return [TRIANGLES, QUADS].map((types, shape) => {
    const faces = identity(faceCount(mesh)).filter((face) => faceSize(mesh, face) === 3 + shape);
    const pointsOf = (k: number): Int32Array => rowOf(offsets, numbers, faces[k]);
    return { dimension: 2, entity: 1, type: types[order - 1], faces, tagOf: (k) => faces[k] + 1, pointsOf };
  });
}

function lineBlocks(mesh: Mesh, { order, offsets, numbers }: ExportedCells): EntityBlock[] {
  const sideOf = boundarySides(mesh);
  const sides = [cellSides(gmshCell(3, order)), cellSides(gmshCell(4, order))];
  let used = faceCount(mesh);
  return mesh.boundaries.map(({ edges }, index) => {
    const found = Array.from(
      { length: edges.length / 2 },
      (_, k) => sideOf(edges[2 * k], edges[2 * k + 1]) ?? [],
    ).filter((pair) => pair.length > 0);
    const before = used;
    used += found.length;
    const pointsOf = (k: number): Int32Array => {
      const [face, side] = found[k];
      const along = sides[faceSize(mesh, face) - 3][side].map((point) => numbers[offsets[face] + point]);
      return Int32Array.of(along[0], along[order], ...along.subarray(1, order));
    };
    const faces = Int32Array.from(found, ([face]) => face);
    return { dimension: 1, entity: index + 1, type: LINES[order - 1], faces, tagOf: (k) => before + k + 1, pointsOf };
  });
}

/** A function that gives the face on the left of a boundary's edge, and which of its sides that is. */
function boundarySides(mesh: Mesh): (from: number, to: number) => number[] | undefined {
  const { faceOffsets, faceVertices } = mesh;
  const count = vertexCount(mesh);
  const isOnBoundary = new Uint8Array(count);
  for (const { edges } of mesh.boundaries) for (const vertex of edges) isOnBoundary[vertex] = 1;
  const sides = new Map<number, number[]>();
  for (let face = 0; face < faceCount(mesh); face++) {
    for (let side = faceOffsets[face]; side < faceOffsets[face + 1]; side++) {
      if (!isOnBoundary[faceVertices[side]]) continue;
      sides.set(faceVertices[side] * count + faceVertices[nextSide(mesh, face, side)], [
        face,
        side - faceOffsets[face],
      ]);
    }
  }
  return (from, to) => sides.get(from * count + to);
}

/** The format has no escapes, so a name must not hold what would end it. */
function inQuotes(name: string): string {
  return `"${name.replaceAll('"', "'").replace(/\p{Cc}/gu, " ")}"`;
}

export function writeNames(out: TextWriter, boundaries: readonly Boundary[], dimension: number): void {
  out.line(`${boundaries.length + 1}`);
  for (const [k, { name }] of boundaries.entries()) out.line(`1 ${k + 1} ${inQuotes(name)}`);
  out.line(`${dimension} ${boundaries.length + 1} "domain"`);
}

function writeEntities(out: TextWriter, curves: number, points: Float64Array, dimension: number): void {
  const ranges = [0, 1, 2].map((k) => rangeOf(points, k));
  const box = [0, 1].flatMap((end) => ranges.map((range) => range[end])).join(" ");
  out.line(dimension === 0 ? "1 0 0 0" : `0 ${curves} 1 0`);
  for (let tag = 1; tag <= curves; tag++) out.line(`${tag} ${box} 1 ${tag} 0`);
  out.line(dimension === 0 ? `1 ${points.subarray(0, 3).join(" ")} 1 1` : `1 ${box} 1 ${curves + 1} 0`);
}

function writeNodes(out: TextWriter, points: Float64Array, dimension: number): void {
  const count = points.length / 3;
  out.line(`1 ${count} 1 ${count}\n${dimension} 1 0 ${count}`);
  for (let tag = 1; tag <= count; tag++) out.line(`${tag}`);
  for (let i = 0; i < points.length; i += 3) out.line(`${points[i]} ${points[i + 1]} ${points[i + 2]}`);
}

function elementCount(blocks: EntityBlock[]): number {
  return blocks.reduce((count, { faces }) => count + faces.length, 0);
}

function writeElements(out: TextWriter, blocks: EntityBlock[]): void {
  out.line(`${blocks.length} ${elementCount(blocks)} 1 ${elementCount(blocks)}`);
  for (const { dimension, entity, type, faces, tagOf, pointsOf } of blocks) {
    out.line(`${dimension} ${entity} ${type} ${faces.length}`);
    for (let k = 0; k < faces.length; k++) out.line(`${tagOf(k)}${fromOne(pointsOf(k))}`);
  }
}

/** One name; the time 0; step 0, one component and the count. */
function writeDataHeader(out: TextWriter, name: string, count: number): void {
  out.line([1, inQuotes(name), 1, 0, 3, 0, 1, count].join("\n"));
}

export function writePointData(out: TextWriter, name: string, values: Float64Array): void {
  writeDataHeader(out, name, values.length);
  for (let i = 0; i < values.length; i++) out.line(`${i + 1} ${values[i]}`);
}

/** A line takes the value of its face, because meshio wants a value for every element. */
function writeFaceData(out: TextWriter, { name, values }: Field, blocks: EntityBlock[]): void {
  writeDataHeader(out, name, elementCount(blocks));
  for (const { faces, tagOf } of blocks)
    for (let k = 0; k < faces.length; k++) out.line(`${tagOf(k)} ${values[faces[k]]}`);
}
