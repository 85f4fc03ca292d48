/** Reads Exodus II: blocks of triangles, quadrilaterals and polygons, with side sets and one step's variables. */
import { InputError } from "../../base/errors.js";
import { pickRows } from "../../mesh/carry.js";
import type { Boundary, Field, Mesh } from "../../mesh/mesh.js";
import type { ReadOptions } from "../read-options.js";
import { identity } from "../repair.js";
import { selectedInFile, takeLastTimes } from "../select.js";
import { damaged } from "./damage.js";
import { type Dataset, textAttribute, type Variable } from "./dataset.js";
import { firstEdge } from "./exodus.js";
import { finish } from "./foreign.js";
import { coordinateValues, interleave, type Positions, readTriples } from "./positions.js";
import { type Faces, readTable } from "./table.js";
import { required, textRows, unpacked } from "./values.js";

interface StoredBlock {
  readonly number: number;
  /** The place of its first element among all the file's, and how many it has. */
  readonly first: number;
  readonly count: number;
  readonly type: string;
  /** A block of lines or points has none. */
  readonly faces?: Faces;
  /** The entries of a row that are corners, if it has more nodes. */
  readonly corners?: number;
}

export function readExodus(dataset: Dataset, options: ReadOptions): Mesh {
  const positions = readPositions(dataset);
  const blocks = readBlocks(dataset, positions.points.length / 3, options);
  const elements = blocks.reduce((total, { count }) => total + count, 0);
  const blockOf = new Int32Array(elements);
  for (const [k, { first, count }] of blocks.entries()) blockOf.fill(k, first, first + count);
  const cornersOf = (element: number): Int32Array => {
    const { first, faces, corners } = blocks[blockOf[element]];
    const [start, end] = [faces?.faceOffsets[element - first] ?? 0, faces?.faceOffsets[element - first + 1] ?? 0];
    return faces?.faceVertices.subarray(start, corners ? start + corners : end) ?? new Int32Array(0);
  };

  const order = elementOrder(dataset, blocks, elements).filter((element) => blocks[blockOf[element]].faces);
  if (order.length === 0)
    throw new InputError(`${dataset.path} has no triangles, quadrilaterals or polygons. Give a mesh of a surface`);
  const faceOffsets = new Int32Array(order.length + 1);
  const faceVertices = new Int32Array(
    blocks.reduce((total, { faces }) => total + (faces?.faceVertices.length ?? 0), 0),
  );
  order.forEach((element, face) => {
    const corners = cornersOf(element);
    faceVertices.set(corners, faceOffsets[face]);
    faceOffsets[face + 1] = faceOffsets[face] + corners.length;
  });
  const sideOf = (element: number, side: number): number[] => {
    const corners = cornersOf(element);
    const edge = side - firstEdge(blocks[blockOf[element]].type, dataset.dimensions.get("num_dim") ?? 3);
    return edge >= 0 && edge < corners.length ? [corners[edge], corners[(edge + 1) % corners.length]] : [];
  };
  const chosen = selectedInFile(dataset, [], options.select);
  takeLastTimes(dataset, ["time_step"], chosen, options.note);
  const step = chosen.get("time_step") ?? 0;
  const raw = {
    ...positions,
    faceOffsets,
    faceVertices: faceVertices.subarray(0, faceOffsets[order.length]),
    boundaries: readSideSets(dataset, elements, sideOf),
    fields: [
      ...nodalFields(dataset, positions.points.length / 3, step),
      ...elementFields(dataset, blocks, elements, order, step),
    ],
  };
  return finish(dataset, raw, options);
}

function readPositions(dataset: Dataset): Positions {
  const dimensions = dataset.dimensions.get("num_dim") ?? 3;
  if (dimensions !== 2 && dimensions !== 3) throw damaged(dataset.path, `"num_dim" is ${dimensions}`);
  const [first = ""] = namesIn(dataset, "coor_names");
  const coordinates = dimensions === 3 ? undefined : /^lon/i.test(first) ? "degrees" : "planar";
  const points = dataset.variables.has("coordx")
    ? readTriples(
        dataset,
        ["coordx", "coordy", "coordz"].slice(0, dimensions).map((name) => required(dataset, name, [undefined])),
      )
    : transposed(dataset, required(dataset, "coord", [dimensions, undefined]));
  const isFlat = points.every((value, i) => i % 3 !== 2 || value === points[2]);
  return { points, coordinates: coordinates ?? (isFlat ? "planar" : "xyz") };
}

function transposed(dataset: Dataset, variable: Variable): Float64Array {
  const [rows, count] = variable.shape;
  const values = coordinateValues(dataset, variable);
  return interleave(
    dataset,
    Array.from({ length: rows }, (_, k) => values.subarray(k * count, (k + 1) * count)),
  );
}

function namesIn(dataset: Dataset, name: string): string[] {
  const variable = dataset.variables.get(name);
  return variable ? textRows(variable) : [];
}

/** The numbers N, rising, of the variables that are called `prefix` and N. */
function numbered(dataset: Dataset, prefix: string): number[] {
  const pattern = new RegExp(`^${prefix}([1-9]\\d{0,8})$`);
  return [...dataset.variables.keys()]
    .flatMap((name) => pattern.exec(name)?.[1] ?? [])
    .map(Number)
    .sort((a, b) => a - b);
}

function readBlocks(dataset: Dataset, points: number, { note }: ReadOptions): StoredBlock[] {
  const blocks: StoredBlock[] = [];
  let first = 0;
  for (const number of numbered(dataset, "connect")) {
    const table = required(dataset, `connect${number}`);
    const type = (textAttribute(table, "elem_type") ?? "").trim().toUpperCase();
    const sizes = type === "NSIDED" ? required(dataset, `ebepecnt${number}`, [undefined]).read() : undefined;
    const [count, width] = sizes ? [sizes.length, 0] : required(dataset, table.name, [undefined, undefined]).shape;
    const what = `${dataset.path}: the ${count} ${type} elements of "${table.name}"`;
    if (/^(HEX|TET|WEDGE|PYR|NFACED)/.test(type)) throw new InputError(`${what} are solids. Give a mesh of a surface`);
    const isFace = /^(TRI|QUAD|SHELL|NSIDED)/.test(type) && (sizes !== undefined || width > 2);
    if (!isFace && !/^(BAR|BEAM|TRUSS|EDGE|LINE|ROD|SHELL|SPHERE|CIRCLE)/.test(type)) {
      throw damaged(dataset.path, `the variable "${table.name}" has the unknown elem_type "${type}"`);
    }
    const corners = isFace ? cornerCount(dataset, type, width) : undefined;
    if (!isFace) note?.(`${what} are not faces, and were left out`);
    if (corners) note?.(`${what} are read by their corners alone: --order places new nodes`);
    const faces = isFace ? readTable(dataset, table, { base: 1, points, sizes }) : undefined;
    blocks.push({ number, first, count, type, faces, corners });
    first += count;
  }
  const stated = dataset.dimensions.get("num_elem") ?? first;
  if (stated !== first) throw damaged(dataset.path, `"num_elem" is ${stated}, and the blocks hold ${first} elements`);
  return blocks;
}

/** The corners of an element that has further nodes. TempestRemap and orbmesh call a polygon of n corners SHELLn. */
function cornerCount(dataset: Dataset, type: string, width: number): number | undefined {
  const isQuadratic = (width === 8 || width === 9) && !/tempest|^orbmesh$/i.test(textAttribute(dataset, "title") ?? "");
  const corners = type.startsWith("TRI") ? 3 : type.startsWith("QUAD") || isQuadratic ? 4 : width;
  return corners < width ? corners : undefined;
}

/** The elements in the order that they had before being sorted into blocks, if the file records it. */
function elementOrder(dataset: Dataset, blocks: readonly StoredBlock[], elements: number): Int32Array {
  const ids = new Int32Array(elements);
  const take = (name: string, first: number, count: number): void => {
    const variable = dataset.variables.get(name);
    if (variable?.shape.join() === String(count)) ids.set(variable.read(), first);
  };
  for (const { number, first, count } of blocks) take(`global_id${number}`, first, count);
  take("elem_num_map", 0, elements);
  const order = new Int32Array(elements).fill(-1);
  ids.forEach((id, element) => {
    order[id - 1] = element;
  });
  return order.includes(-1) ? identity(elements) : order;
}

function readSideSets(
  dataset: Dataset,
  elements: number,
  sideOf: (element: number, side: number) => number[],
): Boundary[] {
  const names = namesIn(dataset, "ss_names");
  const ids = dataset.variables.get("ss_prop1")?.read();
  return numbered(dataset, "elem_ss").map((number) => {
    const owners = required(dataset, `elem_ss${number}`, [undefined]).read();
    const sides = required(dataset, `side_ss${number}`, [owners.length]).read();
    const edges = Array.from(owners).flatMap((owner, i) => {
      if (Number.isInteger(owner) && owner >= 1 && owner <= elements) return sideOf(owner - 1, sides[i]);
      throw damaged(dataset.path, `the variable "elem_ss${number}" holds ${owner}, and there are ${elements} elements`);
    });
    return { name: names[number - 1] || `side set ${ids?.[number - 1] ?? number}`, edges: Int32Array.from(edges) };
  });
}

/** One time step of a variable, if the file has one. `leading` fixes the dimensions between time and the last. */
function atStep(
  dataset: Dataset,
  step: number,
  name: string,
  length: number,
  leading: number[] = [],
): Float64Array | undefined {
  if (!dataset.variables.has(name)) return undefined;
  const variable = required(dataset, name, [undefined, ...leading.map(() => undefined), length]);
  const fixed = [step, ...leading];
  if (fixed.some((index, k) => index < 0 || index >= variable.shape[k])) return undefined;
  return unpacked(variable, variable.read(0, length, fixed));
}

function nodalFields(dataset: Dataset, points: number, step: number): Field[] {
  return namesIn(dataset, "name_nod_var").flatMap((name, k) => {
    const values =
      atStep(dataset, step, `vals_nod_var${k + 1}`, points) ?? atStep(dataset, step, "vals_nod_var", points, [k]);
    return values ? [{ name, location: "vertex", values }] : [];
  });
}

function elementFields(
  dataset: Dataset,
  blocks: readonly StoredBlock[],
  elements: number,
  order: Int32Array,
  step: number,
): Field[] {
  return namesIn(dataset, "name_elem_var").flatMap((name, k) => {
    const parts = blocks.map(({ number, count }) => atStep(dataset, step, `vals_elem_var${k + 1}eb${number}`, count));
    if (!parts.some(Boolean)) return [];
    const values = new Float64Array(elements).fill(Number.NaN);
    for (const [b, part] of parts.entries()) values.set(part ?? [], blocks[b].first);
    return [{ name, location: "face", values: pickRows(values, order) }];
  });
}
