/** One NetCDF file from another: whole, amended, or at some indices of its dimensions. */
import { createReadStream } from "node:fs";
import { resolve } from "node:path";
import type * as H5 from "h5wasm/node";
import { writeAll } from "../files.js";
import type { WriteOptions } from "../format.js";
import { named } from "../left-out.js";
import { replaceFile } from "../output/replace.js";
import { targetOf } from "../output/target.js";
import { isClassic } from "./classic.js";
import {
  type Attributes,
  type Content,
  type Dataset,
  type NewVariable,
  product,
  type Rows,
  rowsOf,
  TYPES,
  typeOfArray,
} from "./dataset.js";
import { writeDataset } from "./file.js";
import { h5 } from "./hdf5-library.js";
import { headOf } from "./open.js";

const CLASSIC_TYPES: readonly string[] = ["byte", "char", "short", "int", "float", "double"];
/** The most rows that are read at once for the sake of a few. */
const WINDOW = 4096;

/** The values stay in the file until they are written. A type that classic NetCDF lacks becomes double. */
export function contentOf({ dimensions, recordDimension, attributes, variables }: Dataset): Content {
  return {
    dimensions: Object.fromEntries(dimensions),
    recordDimension,
    attributes: classicAttributes(attributes),
    variables: [...variables.values()].map((variable) => ({
      name: variable.name,
      type: (CLASSIC_TYPES.includes(variable.type) ? variable.type : "double") as NewVariable["type"],
      dimensions: variable.dimensions,
      attributes: classicAttributes(variable.attributes),
      data: (start, count) => (variable.shape.length > 0 ? variable.read(start, count) : variable.read()),
    })),
  };
}

function classicAttributes(attributes: Attributes): Attributes {
  return Object.fromEntries(
    Object.entries(attributes).map(([name, value]) => [
      name,
      typeof value === "object" && !CLASSIC_TYPES.includes(typeOfArray(value)) ? Float64Array.from(value) : value,
    ]),
  );
}

/** `content` at the indices, in rising order, that `kept` lists for some of its dimensions. */
export function subsetOf(content: Content, kept: Readonly<Record<string, Int32Array>>): Content {
  const lengths = Object.entries(kept).map(([name, indices]) => [name, indices.length]);
  const variables = content.variables.map((variable) => {
    const { dimensions, data } = variable;
    if (!data || !dimensions.some((name) => kept[name])) return variable;
    const shape = dimensions.map((name) => content.dimensions[name]);
    const offsets = dimensions.slice(1).reduce((outer, name, k) => {
      const indices = kept[name] ?? new Int32Array(shape[k + 1]).map((_, index) => index);
      const length = indices.length;
      return new Int32Array(outer.length * length).map(
        (_, at) => outer[Math.floor(at / length)] * shape[k + 1] + indices[at % length],
      );
    }, Int32Array.of(0));
    return { ...variable, data: pickedRows(variable, product(shape.slice(1)), kept[dimensions[0]], offsets) };
  });
  return { ...content, dimensions: { ...content.dimensions, ...Object.fromEntries(lengths) }, variables };
}

/** The values at `offsets` in each of `rows`, or in every row. */
function pickedRows(variable: NewVariable, width: number, rows: Int32Array | undefined, offsets: Int32Array): Rows {
  const rowAt = (place: number): number => rows?.[place] ?? place;
  return (start, count) => {
    const out = new TYPES[variable.type].array(count * offsets.length);
    for (let place = start, filled = 0; place < start + count; ) {
      const first = rowAt(place);
      let end = place + 1;
      while (end < start + count && rowAt(end) < first + WINDOW) end++;
      const block = rowsOf(variable, width, first, rowAt(end - 1) + 1 - first);
      for (; place < end; place++) for (const at of offsets) out[filled++] = block[(rowAt(place) - first) * width + at];
    }
    return out;
  };
}

/** Writes `content`, which came from `source`, and names the variables whose type it cannot keep. */
export function writeCopy(path: string, source: Dataset, content: Content, options: WriteOptions): Promise<void> {
  const retyped = [...source.variables.values()].filter(({ type }) => !CLASSIC_TYPES.includes(type));
  for (const text of named("variable", "variables", retyped)) options.note?.(`the new file has ${text} as double`);
  return writeDataset(path, content, options);
}

/**
 * Writes `after`, which is the content `before` of `source` with some variables added or given new values. A NetCDF-4 file
 * is copied and amended, since it may hold what a `Content` cannot: groups, strings and 64-bit attributes.
 */
export function writeAmended(
  path: string,
  source: Dataset,
  [before, after]: readonly [Content, Content],
  options: WriteOptions,
): Promise<void> {
  const changed = after.variables.filter((variable) => !before.variables.includes(variable));
  const fits = ({ name, type, dimensions }: NewVariable): boolean =>
    after.variables.some((one) => one.name === name && one.type === type && `${one.dimensions}` === `${dimensions}`);
  const canAmend = changed.length === 0 || !(isClassic(headOf(source.path)) || targetOf(path).isStream);
  if (options.compress || !canAmend || !before.variables.every(fits)) return writeCopy(path, source, after, options);
  return replaceFile(path, async (descriptor, temporary) => {
    for await (const bytes of createReadStream(source.path)) writeAll(descriptor, bytes);
    if (changed.length === 0) return;
    const file = new h5.File(resolve(temporary), "a");
    try {
      for (const variable of changed) putVariable(file, after, variable);
    } finally {
      file.close();
    }
  });
}

function putVariable(file: H5.File, content: Content, variable: NewVariable): void {
  const { name, dimensions, attributes } = variable;
  const shape = dimensions.map((dimension) => content.dimensions[dimension]);
  const data = rowsOf(variable, product(shape.slice(1)), 0, shape[0]);
  const old = file.keys().includes(name) ? (file.get(name) as H5.Dataset) : undefined;
  const item = old ?? file.create_dataset({ name, data, shape, track_order: true });
  if (old) old.write_slice([[0, shape[0]]], data);
  else for (const [k, dimension] of dimensions.entries()) item.attach_scale(k, `/${dimension}`);
  for (const [key, value] of Object.entries(old ? { units: attributes.units } : attributes)) {
    if (value === undefined) continue;
    if (key in item.attrs) item.delete_attribute(key);
    if (typeof value === "string") item.create_attribute(key, value, [], `A${Buffer.byteLength(value) || 1}`);
    else item.create_attribute(key, value);
  }
}
