/** Reading variables as a convention means them: checked for shape, unpacked, and with missing values as NaN. */
import { InputError } from "../../base/errors.js";
import type { Field } from "../../mesh/mesh.js";
import { decodeText } from "./classic-header.js";
import { damaged } from "./damage.js";
import {
  type Dataset,
  type DataType,
  type Numbers,
  numberAttribute,
  TYPES,
  textAttribute,
  type Variable,
} from "./dataset.js";
import { integerLabels } from "./integers.js";

/** What the NetCDF library leaves in values that were never written. */
const DEFAULT_FILLS: Partial<Record<DataType, number>> = {
  short: -32767,
  int: -2147483647,
  float: 15 * 2 ** 119,
  double: 15 * 2 ** 119,
  ushort: 65535,
  uint: 4294967295,
  int64: -(2 ** 63),
  uint64: 2 ** 64,
};

/** A variable that must be there. `shape` gives the length of each dimension, or `undefined` for any length. */
export function required(dataset: Dataset, name: string, shape?: readonly (number | undefined)[]): Variable {
  const variable = dataset.variables.get(name);
  if (!variable)
    throw new InputError(
      `${dataset.path} lacks the variable "${name}", which its format needs. Write it again with that`,
    );
  const found = variable.shape;
  if (shape && (shape.length !== found.length || shape.some((length, k) => (length ?? found[k]) !== found[k]))) {
    const expected = shape.map((length) => length ?? "any").join(", ");
    throw damaged(dataset.path, `the variable "${name}" has the shape (${found.join(", ")}), not (${expected})`);
  }
  return variable;
}

/** The stored values that stand for none. */
export function missingValues(variable: Variable): number[] {
  const { _FillValue: fill, missing_value: missing } = variable.attributes;
  const listed = [fill ?? [DEFAULT_FILLS[variable.type] ?? Number.NaN], missing ?? []].flatMap((values) =>
    typeof values === "string" ? [Number.parseFloat(values)] : [...values],
  );
  return listed
    .filter((value) => !Number.isNaN(value))
    .map((value) => (variable.type === "float" ? Math.fround(value) : value));
}

/** `stored`, which was read from `variable`, with CF's packing undone and NaN for each missing value. */
export function unpacked(variable: Variable, stored: Numbers = variable.read()): Float64Array {
  const values = stored instanceof Float64Array ? stored : new Float64Array(stored);
  for (const missing of missingValues(variable)) {
    for (let i = 0; i < values.length; i++) if (values[i] === missing) values[i] = Number.NaN;
  }
  if (isUnsigned(variable)) {
    for (let i = 0; i < values.length; i++) if (values[i] < 0) values[i] += 2 ** (8 * stored.BYTES_PER_ELEMENT);
  }
  const scale = numberAttribute(variable, "scale_factor") ?? 1;
  const offset = numberAttribute(variable, "add_offset") ?? 0;
  if (scale !== 1 || offset !== 0) for (let i = 0; i < values.length; i++) values[i] = values[i] * scale + offset;
  return values;
}

function isUnsigned(variable: Variable): boolean {
  return /^(byte|short|int)$/.test(variable.type) && /^\s*true\s*$/i.test(textAttribute(variable, "_Unsigned") ?? "");
}

/** The valid range, in unpacked values. One that holds nothing, as old NEMO files have, is no range. */
function validRange(variable: Variable): [number, number] | undefined {
  const { type, attributes } = variable;
  const [scale, offset] = [
    numberAttribute(variable, "scale_factor") ?? 1,
    numberAttribute(variable, "add_offset") ?? 0,
  ];
  const { valid_range: range, valid_min: min, valid_max: max } = attributes;
  const numbers = (given?: string | Numbers): number[] =>
    typeof given === "string" ? (given.match(/[-+.\d][-+.\de]*/gi) ?? []).map(Number) : [...(given ?? [])];
  const pair =
    numbers(range).length === 2 ? numbers(range) : [numbers(min)[0] ?? -Infinity, numbers(max)[0] ?? Infinity];
  const [low, high] = pair.map((limit) =>
    type === "float"
      ? Math.fround(limit)
      : limit < 0 && limit > -Infinity && isUnsigned(variable) && (range ?? min ?? max) instanceof TYPES[type].array
        ? limit + 2 ** (8 * TYPES[type].bytes)
        : limit,
  );
  if (!(low < high) || (low === -Infinity && high === Infinity)) return undefined;
  // The range of packed whole numbers is of the stored values, unless it has the type of the unpacked ones.
  const isReal = [range, min, max].some((given) => given instanceof Float32Array || given instanceof Float64Array);
  if (isReal && !/^(float|double)$/.test(type) && (scale !== 1 || offset !== 0)) {
    return [low - Math.abs(scale) / 2, high + Math.abs(scale) / 2];
  }
  const ends = [low * scale + offset, high * scale + offset];
  return [Math.min(...ends), Math.max(...ends)];
}

/** The same for data, in which a value outside the valid range is missing too. */
export function dataValues(variable: Variable, stored: Numbers = variable.read()): Float64Array {
  const values = unpacked(variable, stored);
  const range = validRange(variable);
  if (!range) return values;
  const [low, high] = range;
  for (let i = 0; i < values.length; i++) if (values[i] < low || values[i] > high) values[i] = Number.NaN;
  return values;
}

/** Whether a dimension counts time levels. */
export function isTime(dataset: Dataset, dimension: string): boolean {
  const coordinate = dataset.variables.get(dimension);
  const isDated = coordinate !== undefined && / since /.test(textAttribute(coordinate, "units") ?? "");
  return dimension === dataset.recordDimension || /^time/i.test(dimension) || isDated;
}

/**
 * The values of a variable that is one number for each index of its last dimensions, which are `own`: at the last
 * level if it has a time. One that has other dimensions longer than 1, or no time level yet, gives nothing.
 */
export function lastLevel(dataset: Dataset, variable: Variable, own: readonly string[]): Float64Array | undefined {
  const { dimensions, shape, type } = variable;
  const first = dimensions.indexOf(own[0]);
  if (type === "char" || first < 0 || own.some((name, k) => dimensions[first + k] !== name)) return undefined;
  const isSingle = (length: number, k: number): boolean =>
    (k >= first && k < first + own.length) ||
    length === 1 ||
    (length > 0 && k < first && isTime(dataset, dimensions[k]));
  if (!shape.every(isSingle)) return undefined;
  const leading = shape.slice(0, first).map((length) => length - 1);
  return dataValues(variable, variable.read(0, undefined, leading));
}

/** A variable's units, long name, mark of orientation and integer type, as a field has them. */
export function labelsOf(
  variable: Pick<Variable, "type" | "attributes">,
): Pick<Field, "units" | "longName" | "oriented" | "type" | "flags"> {
  const oriented = numberAttribute(variable, "orbmesh_oriented") === 1;
  const [units, longName] = ["units", "long_name"].map((name) => textAttribute(variable, name));
  return {
    ...(units !== undefined && { units }),
    ...(longName !== undefined && { longName }),
    ...(oriented && { oriented }),
    ...integerLabels(variable),
  };
}

/** The strings in a variable of characters, one for each row. */
export function textRows(variable: Variable): string[] {
  const bytes = variable.read();
  const width = variable.shape.at(-1) || 1;
  return Array.from({ length: bytes.length / width }, (_, row) =>
    decodeText(bytes.subarray(row * width, (row + 1) * width))
      .split("\0")[0]
      .trim(),
  );
}
