/** The type of a field of whole numbers, and the meanings of its categories, in NetCDF. */
import { INTEGER_LIMITS, integerTypeOf } from "../../mesh/integers.js";
import type { Field, IntegerType } from "../../mesh/mesh.js";
import { type DataType, double, type NewVariable, TYPES, textAttribute, type Variable } from "./dataset.js";

/** A classic file has no others. Values that do not fit are given a wider type when they are written. */
const SIGNED: Partial<Record<DataType, IntegerType>> = {
  byte: "byte",
  ubyte: "byte",
  short: "short",
  ushort: "short",
  int: "int",
  uint: "int",
  int64: "int",
  uint64: "int",
};

/** Packed integers stand for real numbers, and have no type. */
export function integerLabels(variable: Pick<Variable, "type" | "attributes">): Pick<Field, "type" | "flags"> {
  const { scale_factor: factor, add_offset: offset, flag_values: values } = variable.attributes;
  const type = SIGNED[variable.type];
  if (!type || factor !== undefined || offset !== undefined) return {};
  const meanings = textAttribute(variable, "flag_meanings");
  return { type, ...(meanings && typeof values === "object" && { flags: { values: [...values], meanings } }) };
}

/** The type, data and marks of a field's variable. */
export function storageOf(field: Field): Pick<NewVariable, "type" | "data" | "attributes"> {
  const { values, flags } = field;
  const own = integerTypeOf(field);
  if (!own) return { type: "double", data: values, attributes: { _FillValue: double(Number.NaN) } };
  const type = integerTypeOf({ type: own, values: Float64Array.from(flags?.values ?? []) }) ?? "int";
  const fill = -INTEGER_LIMITS[type] - 1;
  const hasGaps = values.some(Number.isNaN);
  return {
    type,
    data: hasGaps ? values.map((value) => (Number.isNaN(value) ? fill : value)) : values,
    attributes: {
      // With a fill value, xarray would read the integers as floats.
      _FillValue: hasGaps ? TYPES[type].array.of(fill) : undefined,
      flag_values: flags && new TYPES[type].array(flags.values),
      flag_meanings: flags?.meanings,
    },
  };
}
