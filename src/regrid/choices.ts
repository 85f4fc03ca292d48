/** Apart from the remapping itself, so that help can list them without loading it. */
import { choice, optional, toggle } from "../base/options.js";

export const REMAP_METHODS = ["conservative", "conservative2", "linear", "nearest"] as const;
export type RemapMethod = (typeof REMAP_METHODS)[number];

export function isConservative(method: RemapMethod): boolean {
  return method === "conservative" || method === "conservative2";
}

export const NORMALISATIONS = ["fracarea", "destarea"] as const;
export type Normalisation = (typeof NORMALISATIONS)[number];

export const LOCATIONS = ["face", "vertex", "node"] as const;

export const MAP_CONVENTIONS = ["esmf", "scrip", "both"] as const;
export type MapConvention = (typeof MAP_CONVENTIONS)[number];

/** The options of a remapping, for the command line and the library alike. */
export const remapOptions = {
  method: optional(choice("how to remap: conservative by default", REMAP_METHODS)),
  at: optional(choice("where the result goes", LOCATIONS)),
  normalisation: optional(
    choice("average a partly covered cell over that part (the default), or over all of it", NORMALISATIONS),
  ),
  bounded: toggle("keep conservative2 within the range of the source values nearby"),
  fill: toggle("give places without data the nearest value"),
};
