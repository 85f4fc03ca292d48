/** What VTK's legacy and XML files both hold, and how that becomes a mesh. */
import { InputError } from "../../base/errors.js";
import { MAX_TRIANGLE_ORDER } from "../../element/triangle-nodes.js";
import type { Field, Mesh } from "../../mesh/mesh.js";
import { MAX_CELL_ORDER, meshOfCells } from "../cells/import.js";
import { type CellKind, rimCell, vtkCell } from "../cells/lattice.js";
import type { ReadOptions } from "../read-options.js";
import { FaceList } from "../text/face-list.js";
import { quoted } from "../text/lines.js";
import { integers, reals } from "../text/list.js";
import { cartesianCoordinates, stampIn } from "../text/stamp.js";
import { CELL, LINE_CELLS } from "./cell-types.js";

export interface CellList {
  /** Where each cell's points end in `connectivity`. */
  readonly ends: Float64Array;
  readonly connectivity: Float64Array;
  /** Each cell's type, or the one type of a list of polydata. */
  readonly types: Float64Array | number;
}

export interface VtkPiece {
  readonly points: Float64Array;
  readonly cells: readonly CellList[];
  /** With a value for every point ("node" or "vertex"), or for every cell of any dimension ("face"). */
  readonly fields: readonly Field[];
}

/** `comments` may have the stamp of orbmesh. */
export function meshOfPieces(path: string, pieces: readonly VtkPiece[], comments: string, options: ReadOptions): Mesh {
  const faces = new PieceFaces(path);
  for (const piece of pieces) faces.addPiece(piece);
  const cellOfFace = faces.sources.toArray();
  const isOneToOne = cellOfFace.every((cell, face) => cell === face);
  if (faces.lines > 0) options.note?.(`${path}: ${faces.lines} cells are lines, and were left out`);
  if (faces.bubbles > 0) options.note?.(`${path}: ${faces.bubbles} triangles of seven points lost their centre point`);
  const points = joined(pieces.map((piece) => piece.points));
  const fields = (pieces[0]?.fields ?? []).flatMap((field, k) => {
    if (pieces.some(({ fields: own }) => own[k]?.name !== field.name || own[k].location !== field.location)) {
      throw new InputError(`${path}: not all of its pieces have the array ${quoted(field.name)}. Write the file again`);
    }
    const values = joined(pieces.map((piece) => piece.fields[k].values));
    if (field.location !== "face") return [{ ...field, values }];
    if (isOneToOne && values.length === cellOfFace.length) return [{ ...field, values }];
    if (cellOfFace.length > 0) return [{ ...field, values: new Float64Array(cellOfFace).map((cell) => values[cell]) }];
    options.note?.(`${path}: ${quoted(field.name)} is on cells that are no faces, and was left out`);
    return [];
  });
  const kindOf = (cell: number): CellKind | undefined => faces.kinds[faces.kindNumbers.data[cell]];
  const coordinates = cartesianCoordinates(path, points, stampIn(comments), options);
  return meshOfCells(
    { points, ...faces.list.toArrays(), kindOf, fields: withOwnNames(fields), ...coordinates },
    path,
    options,
  );
}

/** VTK lets points and cells have arrays of one name. */
function withOwnNames(fields: Field[]): Field[] {
  const taken = new Set<string>();
  return fields.map((field, k) => {
    const name = taken.has(field.name) ? `${field.name}_${k + 1}` : field.name;
    taken.add(name);
    return { ...field, name };
  });
}

function joined(parts: Float64Array[]): Float64Array {
  if (parts.length === 1) return parts[0];
  const all = reals();
  for (const part of parts) for (const value of part) all.push(value);
  return all.toArray();
}

/** The cells that are faces. */
class PieceFaces {
  readonly list = new FaceList();
  /** The cell that each face came from. */
  readonly sources = integers();
  readonly kindNumbers = integers();
  /** The first, which is none, is that of plain polygons. */
  readonly kinds: (CellKind | undefined)[] = [undefined];
  lines = 0;
  bubbles = 0;
  private readonly known = new Map<number, number>();
  private cell = 0;
  private firstPoint = 0;

  constructor(private readonly path: string) {}

  addPiece({ points, cells }: VtkPiece): void {
    const count = points.length / 3;
    for (const { ends, connectivity, types } of cells) {
      this.list.reserve(ends.length, 0).corners.reserve(connectivity.length);
      for (const list of [this.sources, this.kindNumbers]) list.reserve(ends.length);
      for (let k = 0, start = 0; k < ends.length; start = ends[k++], this.cell++) {
        const isLast = k === ends.length - 1;
        if (
          !(Number.isInteger(ends[k]) && ends[k] >= start && ends[k] <= connectivity.length) ||
          (isLast && ends[k] < connectivity.length)
        ) {
          this.fail(`ends at the offset ${ends[k]}, which does not fit its neighbours or the connectivity`);
        }
        const ids = connectivity.subarray(start, ends[k]);
        for (const id of ids) {
          if (!(Number.isInteger(id) && id >= 0 && id < count))
            this.fail(`has the point ${id} in its connectivity, and there are ${count}`);
        }
        this.addCell(typeof types === "number" ? types : types[k], ids);
      }
    }
    this.firstPoint += count;
  }

  private addCell(type: number, ids: Float64Array): void {
    const size = ids.length;
    if (type === CELL.empty || type === CELL.vertex || type === CELL.polyVertex) return;
    if (LINE_CELLS.includes(type)) {
      this.lines++;
    } else if (type === CELL.polygon || (type === CELL.triangle && size === 3) || (type === CELL.quad && size === 4)) {
      this.addFace(ids);
    } else if (type === CELL.pixel && size === 4) {
      this.addFace([ids[0], ids[1], ids[3], ids[2]]);
    } else if (type === CELL.strip) {
      for (let k = 2; k < size; k++) this.addFace([ids[k - 2 + (k % 2)], ids[k - 1 - (k % 2)], ids[k]]);
    } else if (size === 7 && (type === CELL.biquadraticTriangle || type === CELL.lagrangeTriangle)) {
      this.bubbles++;
      this.addCell(CELL.quadraticTriangle, ids.subarray(0, 6));
    } else {
      this.addFace(ids, this.kindNumber(type, size));
    }
  }

  private addFace(ids: ArrayLike<number>, kindNumber = 0): void {
    for (let k = 0; k < ids.length; k++) this.list.corners.push(this.firstPoint + ids[k]);
    this.list.close();
    this.sources.push(this.cell);
    this.kindNumbers.push(kindNumber);
  }

  private kindNumber(type: number, size: number): number {
    const key = 256 * size + type;
    let number = type >= 0 && type < 256 ? this.known.get(key) : undefined;
    if (number === undefined) {
      const kind = curvedKind(type, size);
      if (kind?.lattice.length !== size) {
        const orders = `orders up to ${MAX_TRIANGLE_ORDER} on triangles and ${MAX_CELL_ORDER} on quadrilaterals`;
        this.fail(
          `has type ${type} and ${size} points, which is no face that orbmesh reads (polygons, and ${orders})`,
          "Extract the surface, or write the file again",
        );
      }
      number = this.kinds.push(kind) - 1;
      this.known.set(key, number);
    }
    return number;
  }

  private fail(fault: string, remedy = "Correct it, or write the file again"): never {
    throw new InputError(`${this.path}: cell ${this.cell} (counting from 0) ${fault}. ${remedy}`);
  }
}

function curvedKind(type: number, size: number): CellKind | undefined {
  if (type === CELL.quadraticTriangle) return vtkCell(3, 2);
  if (type === CELL.quadraticQuad) return rimCell(4, 2);
  if (type === CELL.biquadraticQuad) return vtkCell(4, 2);
  const isTriangle = type === CELL.lagrangeTriangle;
  const order = isTriangle ? (Math.sqrt(8 * size + 1) - 3) / 2 : Math.sqrt(size) - 1;
  const fits = Number.isInteger(order) && order >= 1 && order <= (isTriangle ? MAX_TRIANGLE_ORDER : MAX_CELL_ORDER);
  return fits && (isTriangle || type === CELL.lagrangeQuad) ? vtkCell(isTriangle ? 3 : 4, order) : undefined;
}
