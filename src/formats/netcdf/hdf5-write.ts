/** Writes compressed NetCDF-4. */

import { resolve } from "node:path";
import type * as H5 from "h5wasm/node";
import { InputError, RunError } from "../../base/errors.js";
import { renewLocks } from "../output/lock.js";
import { type Attributes, type Block, type DataType, product } from "./dataset.js";
import { BARE_DIMENSION, causeOf, NOT_A_COORDINATE } from "./hdf5.js";
import { h5 } from "./hdf5-library.js";
import { isTyped, piecesOf, type Stored, type StreamedContent, slicesIn, stored, streamedShape } from "./streamed.js";

const CHUNK_BYTES = 2 ** 20;
const DEFLATE_LEVEL = 4;
const DTYPES = {
  byte: "<b",
  char: "A1",
  short: "<h",
  int: "<i",
  float: "<f",
  double: "<d",
  ubyte: "<B",
  ushort: "<H",
  uint: "<I",
  int64: "<q",
  uint64: "<Q",
} as const;

/** Writes `content` to the file `temporary` as compressed NetCDF-4. Messages call it `path`. */
export function writeHdf5(temporary: string, content: StreamedContent, path: string): void {
  try {
    const file = new h5.File(resolve(temporary), "w", { track_order: true });
    try {
      writeContent(file, content);
    } finally {
      file.close();
    }
  } catch (error) {
    if (error instanceof RangeError || error instanceof InputError || error instanceof RunError) throw error;
    throw new RunError(`cannot write ${path}: ${causeOf(error)}. Check that there is room for it`);
  }
}

function writeContent(file: H5.File, content: StreamedContent): void {
  const create = (name: string, dtype: string, dimensions: readonly string[], rank = dimensions.length): H5.Dataset => {
    const shape = dimensions.map((dimension) => content.dimensions[dimension]);
    const maxshape = shape.map((length, k) => (dimensions[k] === content.recordDimension ? null : length));
    const chunks = shape.map((length, k) =>
      k < shape.length - rank
        ? 1
        : Math.max(1, Math.min(length, Math.floor(CHUNK_BYTES / 8 / product(shape.slice(k + 1))))),
    );
    // It is created empty and then grown, since h5wasm would otherwise want all the data at once.
    const empty = { data: [], shape: [0, ...shape.slice(1)], maxshape, chunks, compression: DEFLATE_LEVEL };
    const scalar = { data: [0], shape: [] };
    const item = file.create_dataset({ name, dtype, track_order: true, ...(shape.length > 0 ? empty : scalar) });
    if (shape.length > 0) item.resize(shape);
    return item;
  };
  const isCoordinate = (name: string): boolean =>
    content.variables.some((variable) => variable.name === name && variable.dimensions.join() === name);

  writeAttributes(file, content.attributes);
  for (const [name, length] of Object.entries(content.dimensions)) {
    if (!isCoordinate(name)) create(name, "<f", [name]).make_scale(BARE_DIMENSION + String(length).padStart(10));
  }
  const items = content.variables.map((variable) => {
    const { name, type, dimensions } = variable;
    const clashes = Object.hasOwn(content.dimensions, name) && !isCoordinate(name);
    const item = create(clashes ? NOT_A_COORDINATE + name : name, DTYPES[type], dimensions, slicesIn(variable)?.rank);
    if (isCoordinate(name)) item.make_scale(name);
    return item;
  });
  for (const [i, variable] of content.variables.entries()) {
    const { name, type, dimensions, attributes } = variable;
    if (!isCoordinate(name))
      for (const [k, dimension] of dimensions.entries()) items[i].attach_scale(k, `/${dimension}`);
    writeAttributes(items[i], attributes, type);
    const shape = streamedShape(content, variable);
    const strides = shape.map((_, k) => product(shape.slice(k + 1)));
    let first = 0;
    for (const piece of piecesOf(variable, shape, 0, shape[0] ?? 1, items[i].metadata.chunks?.[0] ?? 1)) {
      writeBlock(items[i], stored(piece, type), {
        starts: shape.map((length, k) => Math.floor(first / strides[k]) % length),
        counts: shape.map((length, k) => Math.min(length, Math.ceil(piece.length / strides[k]))),
      });
      first += piece.length;
    }
  }
}

/** Passes the bytes as they are, since `write_slice` takes characters only as strings and scalars not at all. */
function writeBlock(item: H5.Dataset, values: Stored, block: Block): void {
  renewLocks();
  const [counts, starts, strides] = [block.counts, block.starts, block.counts.map(() => 1)].map((numbers) =>
    numbers.length > 0 ? numbers.map(BigInt) : null,
  );
  const pointer = h5.Module._malloc(values.byteLength);
  try {
    h5.Module.HEAPU8.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), pointer);
    h5.Module.set_dataset_data(item.file_id, item.path, counts, starts, strides, BigInt(pointer));
  } finally {
    h5.Module._free(pointer);
  }
}

function writeAttributes(owner: H5.File | H5.Dataset, attributes: Attributes, type?: DataType): void {
  for (const [name, value] of Object.entries(attributes)) {
    // Text of a fixed length is what NetCDF shows as `char`, which every tool takes.
    if (typeof value === "string") owner.create_attribute(name, value, [], `A${Buffer.byteLength(value) || 1}`);
    else if (value) owner.create_attribute(name, isTyped(name) ? stored(value, type) : value);
  }
}
