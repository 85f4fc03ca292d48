/** NetCDF-4, which is HDF5 with dimension scales, through h5wasm. Only files of this kind load it. */
import { statSync } from "node:fs";
import { resolve } from "node:path";
import type * as H5 from "h5wasm/node";
import { formatBytes } from "../../base/capacity.js";
import { InputError } from "../../base/errors.js";
import { decodeText } from "./classic-header.js";
import { allocate, damaged } from "./damage.js";
import {
  type Attributes,
  type Block,
  blockOf,
  type Dataset,
  type DataType,
  type Numbers,
  product,
  TYPES,
  type Variable,
} from "./dataset.js";
import { flatNames, withFlatReferences } from "./groups.js";
import { h5 } from "./hdf5-library.js";

/** The library's heap is 32-bit, so large variables pass through it in slabs. */
const SLAB_BYTES = 2 ** 26;
/** Deflate cannot shrink anything by more than this factor. */
const MAX_DEFLATION = 1032;
const MAX_DEPTH = 8;
export const BARE_DIMENSION = "This is a netCDF dimension but not a netCDF variable.";
/** What the NetCDF library puts before the name of a variable that is named after a dimension it does not have. */
export const NOT_A_COORDINATE = "_nc4_non_coord_";
const HIDDEN = /^(CLASS|NAME|DIMENSION_LIST|REFERENCE_LIST|_Netcdf4\w+|_NCProperties|_nc3_strict)$/;

/** The innermost cause in the library's trace of an error. */
export function causeOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return [...message.matchAll(/#\d+: .*?\(\): (.*)/g)].at(-1)?.[1] ?? message.split("\n")[0];
}

function reading<T>(path: string, what: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) throw error;
    const cause = causeOf(error);
    if (/truncated file/.test(cause)) throw new InputError(`${path} is cut short (${cause}). Copy or write it again`);
    if (/not registered|plugin|directory/.test(cause)) {
      throw new InputError(
        `${path}: ${what} is compressed by other means than deflate. Convert it with nccopy -k cdf5`,
      );
    }
    throw damaged(path, `${what} cannot be read (HDF5: ${cause})`);
  }
}

export function openHdf5(path: string): Dataset {
  const file = reading(path, "its header", () => new h5.File(resolve(path), "r"));
  const close = (): void => void reading(path, "its header", () => file.close());
  try {
    return { ...reading(path, "its header", () => describe(path, file)), close };
  } catch (error) {
    close();
    throw error;
  }
}

/** The datasets of a group and of those within it. A link may lead back up, so the depth is limited. */
function datasetsIn(group: H5.Group, depth = 0): H5.Dataset[] {
  const items = group.keys().map((key) => group.get(key));
  const inner = items.flatMap((item) =>
    item instanceof h5.Group && depth < MAX_DEPTH ? datasetsIn(item, depth + 1) : [],
  );
  return [...items.filter((item) => item instanceof h5.Dataset), ...inner];
}

function describe(path: string, file: H5.File): Omit<Dataset, "close"> {
  const dimensions = new Map<string, number>();
  const variables = new Map<string, Variable>();
  const unreadable: string[] = [];
  let recordDimension: string | undefined;
  const items = datasetsIn(file);
  const flat = flatNames(items.map((item) => item.path));
  const hasGroups = items.some((item) => item.path.lastIndexOf("/") > 0);
  // A variable of several dimensions that is named after its first, as FVCOM's siglay is, lists them by number.
  const byNumber = ({ attrs }: H5.Dataset, k: number): string | undefined => {
    const number = (attrs._Netcdf4Coordinates?.value as Int32Array | undefined)?.[k];
    const isIt = (one: H5.Dataset): boolean =>
      one.get_scale_name() !== null && one.attrs._Netcdf4Dimid?.value === number;
    return number === undefined ? undefined : flat.get(items.find(isIt)?.path ?? "");
  };
  for (const item of items) {
    if (!item.shape) continue;
    const key = flat.get(item.path) ?? item.path;
    const scale = item.get_scale_name();
    const names = item.shape.map((length, k) => {
      const name = scale !== null && k === 0 ? key : (flat.get(item.get_attached_scales(k)[0]) ?? byNumber(item, k));
      return name ?? `phony_dim_${length}`;
    });
    // A bare unlimited dimension is stored empty, and is as long as the longest variable on it.
    for (const [k, name] of names.entries()) dimensions.set(name, Math.max(dimensions.get(name) ?? 0, item.shape[k]));
    if (scale !== null && (item.metadata.maxshape?.[0] ?? 0) >= 2 ** 53) recordDimension ??= key;
    const type = typeOf(item.metadata);
    if (scale?.startsWith(BARE_DIMENSION)) continue;
    const name = key.replace(NOT_A_COORDINATE, "");
    if (!type) {
      unreadable.push(name);
      continue;
    }
    const attributes = hasGroups ? withFlatReferences(attributesOf(item), item.path, flat) : attributesOf(item);
    const described = { name, type, dimensions: names, shape: item.shape, attributes };
    variables.set(name, {
      ...described,
      ...(item.path.lastIndexOf("/") > 0 && { fullName: item.path.slice(1) }),
      read: (...range) => readBlock(path, item, described, blockOf(described.shape, ...range)),
      readBlock: (block) => readBlock(path, item, described, block),
    });
  }
  return { path, dimensions, recordDimension, attributes: attributesOf(file), variables, unreadable };
}

function typeOf({ type, size, signed, vlen }: H5.Metadata): DataType | undefined {
  const kinds = h5.Module.H5T_class_t;
  if (type === kinds.H5T_STRING.value) return size === 1 && !vlen ? "char" : undefined;
  if (type === kinds.H5T_FLOAT.value) return ({ 4: "float", 8: "double" } as const)[size];
  const whole = ({ 1: "byte", 2: "short", 4: "int", 8: "int64" } as const)[size];
  return type === kinds.H5T_INTEGER.value && whole ? (signed ? whole : `u${whole}`) : undefined;
}

function attributesOf(owner: H5.File | H5.Dataset): Attributes {
  const names = Object.keys(owner.attrs).filter((name) => !HIDDEN.test(name));
  return Object.fromEntries(names.map((name) => [name, attributeOf(owner.attrs[name])]));
}

function attributeOf(attribute: H5.Attribute): string | Numbers | undefined {
  const { metadata } = attribute;
  if (metadata.type === h5.Module.H5T_class_t.H5T_STRING.value) return textOf(attribute);
  const type = typeOf(metadata);
  return type && new TYPES[type].array([attribute.json_value ?? []].flat() as number[]);
}

/** NetCDF marks UTF-8 text as ASCII, which h5wasm would decode as Windows-1252, so its bytes are fetched directly. */
function textOf(attribute: H5.Attribute): string {
  const { metadata, file_id, path, name } = attribute;
  if (metadata.vlen || metadata.total_size !== 1) return [attribute.value ?? []].flat().join(" ");
  const pointer = h5.Module._malloc(metadata.size);
  try {
    h5.Module.get_attribute_data(file_id, path, name, BigInt(pointer));
    return decodeText(h5.Module.HEAPU8.slice(pointer, pointer + metadata.size));
  } finally {
    h5.Module._free(pointer);
  }
}

function readBlock(
  path: string,
  item: H5.Dataset,
  { name, type, shape }: Omit<Variable, "read">,
  { starts, counts }: Block,
): Numbers {
  const bytes = product(counts) * TYPES[type].bytes;
  // Chunks that were never written take no room, which is usual for a field and never so for a list of positions.
  if (shape.length === 1 && bytes > SLAB_BYTES && bytes > MAX_DEFLATION * statSync(path).size) {
    throw damaged(path, `the variable "${name}" claims ${formatBytes(bytes)}, which is more than the file can hold`);
  }
  const values = allocate(path, name, type, product(counts));
  if (values.length === 0) return values;
  const axis = Math.max(
    0,
    counts.findIndex((count) => count > 1),
  );
  const rowLength = product(counts.slice(axis + 1));
  const step = Math.max(1, Math.floor(SLAB_BYTES / (rowLength * TYPES[type].bytes)));
  for (let row = 0; row < (counts[axis] ?? 1); row += step) {
    const ranges = starts.map((start, k): [number, number] =>
      k === axis ? [start + row, start + Math.min(row + step, counts[k])] : [start, start + counts[k]],
    );
    const slab = reading(path, `the variable "${name}"`, () => (shape.length > 0 ? item.slice(ranges) : [item.value]));
    values.set(numbersOf(slab as ArrayLike<unknown>), row * rowLength);
  }
  return values;
}

function numbersOf(slab: ArrayLike<unknown>): ArrayLike<number> {
  if (typeof slab[0] === "bigint") return Float64Array.from(slab, Number);
  if (typeof slab[0] === "string") return Uint8Array.from(slab, (letter) => String(letter).charCodeAt(0));
  return slab as ArrayLike<number>;
}
