import { InputError } from "../../base/errors.js";
import type { Attributes, NewVariable } from "../netcdf/dataset.js";
import { variable } from "../netcdf/variables.js";

/** The length of every string in FMS's grid files. */
export const STRING = 255;

/** One string, or one for each index of `dimension`. */
export function textVariable(
  name: string,
  text: string | readonly string[],
  attributes: Attributes = {},
  dimension?: string,
): NewVariable {
  const rows = [text].flat();
  const bytes = new Uint8Array(STRING * rows.length);
  rows.forEach((row, k) => {
    const encoded = new TextEncoder().encode(row);
    if (encoded.length >= STRING) throw new InputError(`"${row}" is too long for FV3's files. Give a shorter name`);
    bytes.set(encoded, STRING * k);
  });
  return variable("char", name, dimension ? [dimension, "string"] : ["string"], bytes, attributes);
}
