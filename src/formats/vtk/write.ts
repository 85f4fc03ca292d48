/** VTK's XML unstructured grid, with Lagrange cells if the mesh has nodes. Base64 keeps every bit, and NaN. */
import { endianness } from "node:os";
import { integerTypeOf } from "../../mesh/integers.js";
import { type Field, faceCount, faceSize, type Mesh, vertexCount } from "../../mesh/mesh.js";
import { cellsOf } from "../cells/export.js";
import { MAX_CELL_ORDER } from "../cells/import.js";
import { vtkCell } from "../cells/lattice.js";
import type { WriteOptions } from "../format.js";
import { noteLeftOut } from "../left-out.js";
import { identity } from "../repair.js";
import { cartesianStamp } from "../text/stamp.js";
import { type TextWriter, writeText } from "../text/writer.js";
import { CELL } from "./cell-types.js";

/** A multiple of three, so that no piece but the last is padded. */
const CHUNK = 3 << 14;

export function writeVtu(path: string, mesh: Mesh, { note }: WriteOptions): Promise<void> {
  noteLeftOut("vtu", mesh, { nodes: true, fields: ["vertex", "face", "node"] }, note);
  const cells = cellsOf(mesh, vtkCell, MAX_CELL_ORDER, note);
  // A point without a cell of its own is invisible.
  const isPointSet = faceCount(mesh) === 0;
  const offsets = isPointSet ? identity(vertexCount(mesh) + 1) : cells.offsets;
  const numbers = isPointSet ? offsets.subarray(0, -1) : cells.numbers;
  const types = new Uint8Array(offsets.length - 1).map((_, face) =>
    isPointSet ? CELL.vertex : cellType(faceSize(mesh, face), cells.order),
  );
  const order = endianness() === "LE" ? "LittleEndian" : "BigEndian";
  return writeText(path, (out) => {
    out.line(`<?xml version="1.0"?>\n<!-- ${cartesianStamp(mesh)} -->`);
    out.line(`<VTKFile type="UnstructuredGrid" version="1.0" byte_order="${order}" header_type="UInt64">`);
    out.line(`<UnstructuredGrid>\n<Piece NumberOfPoints="${cells.points.length / 3}" NumberOfCells="${types.length}">`);
    out.line("<Points>");
    writeArray(out, 'Name="Points" NumberOfComponents="3"', cells.points);
    out.line("</Points>\n<Cells>");
    writeArray(out, 'Name="connectivity"', numbers);
    writeArray(out, 'Name="offsets"', offsets.subarray(1));
    writeArray(out, 'Name="types"', types);
    out.line("</Cells>\n<PointData>");
    for (const field of mesh.fields)
      if (field.location === "vertex" || field.location === "node")
        writeArray(out, attributesOf(field), stored(field, cells.valuesOf(field)));
    out.line("</PointData>\n<CellData>");
    for (const field of mesh.fields)
      if (field.location === "face") writeArray(out, attributesOf(field), stored(field, field.values));
    out.line("</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>");
  });
}

/** VTK has no mark for a missing integer. */
function stored({ type }: Field, values: Float64Array): Float64Array | Int32Array {
  return integerTypeOf({ type, values }) && !values.some(Number.isNaN) ? new Int32Array(values) : values;
}

function cellType(corners: number, order: number): number {
  if (order > 1) return corners === 3 ? CELL.lagrangeTriangle : CELL.lagrangeQuad;
  return corners === 3 ? CELL.triangle : corners === 4 ? CELL.quad : CELL.polygon;
}

function attributesOf({ name, units, longName, location }: Field): string {
  // XML cannot hold most control characters, even as references.
  const escaped = (text: string): string =>
    text.replace(/\p{Cc}/gu, " ").replace(/[<>&"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
  return Object.entries({ Name: name, units, long_name: longName, location })
    .flatMap(([key, value]) => (value === undefined ? [] : `${key}="${escaped(value)}"`))
    .join(" ");
}

/** The number of bytes and then the bytes, as one stream of base64. */
function writeArray(out: TextWriter, attributes: string, values: Float64Array | Int32Array | Uint8Array): void {
  const type = values instanceof Float64Array ? "Float64" : values instanceof Int32Array ? "Int32" : "UInt8";
  const { buffer, byteOffset, byteLength } = values;
  const bytes = (from: number, length: number): Buffer =>
    Buffer.from(buffer, byteOffset + from, Math.min(length, byteLength - from));
  const count = Buffer.from(BigUint64Array.of(BigInt(byteLength)).buffer);
  out.line(`<DataArray type="${type}" ${attributes} format="binary">`);
  out.write(Buffer.concat([count, bytes(0, 1)]).toString("base64"));
  for (let at = 1; at < byteLength; at += CHUNK) out.write(bytes(at, CHUNK).toString("base64"));
  out.line("\n</DataArray>");
}
