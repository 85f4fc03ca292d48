/** Fields of whole numbers, such as masks and categories. */
import type { Field, IntegerType } from "./mesh.js";

/** The greatest size of a value of each type. The next below its negative is NetCDF's mark of a missing one. */
export const INTEGER_LIMITS: Readonly<Record<IntegerType, number>> = { byte: 126, short: 32766, int: 2147483646 };
export const INTEGER_TYPES = Object.keys(INTEGER_LIMITS) as IntegerType[];

/** The type to store a field as: its own, or a wider one that its values need. One with fractions has none. */
export function integerTypeOf({ type, values }: Pick<Field, "type" | "values">): IntegerType | undefined {
  if (!type) return undefined;
  let largest = INTEGER_LIMITS[type];
  for (const value of values) {
    if (Number.isInteger(value)) largest = Math.max(largest, Math.abs(value));
    else if (!Number.isNaN(value)) return undefined;
  }
  return INTEGER_TYPES.find((wider) => largest <= INTEGER_LIMITS[wider]);
}

/** `field` for values that are no longer its whole numbers. */
export function asReal<F extends Field>({ type: _, flags: __, ...field }: F): Omit<F, "type" | "flags"> {
  return field;
}
