/** Apart from the work, so that help can list them without loading it. */
import { InputError } from "../../base/errors.js";
import { choice, integer, optional, parsed, repeated, text } from "../../base/options.js";
import { readingOptions } from "../../formats/read-options.js";
import { selectOption } from "../../formats/select.js";
import { writingOptions } from "../../formats/write.js";
import { LOCATIONS, MAP_CONVENTIONS, remapOptions } from "../../regrid/choices.js";

const { method, normalisation, bounded } = remapOptions;
const at = optional(
  choice("the target's places: by default its nodes, a ring grid's points, or else its faces", LOCATIONS),
);
const threads = optional(integer("threads to use; results do not depend on it (default: the cores)", 1, 1024));
const { compress } = writingOptions;

export const weightsOptions = {
  method,
  normalisation,
  from: optional(choice("the source's places, with the same default as --at", LOCATIONS)),
  at,
  weightsFormat: optional(choice("the map file's names: ESMF's, SCRIP's, or by default both", MAP_CONVENTIONS)),
  threads,
  compress,
  ...readingOptions,
};

function parsePair(text: string): [string, string] {
  const names = text.split(",").map((name) => name.trim());
  if (names.length !== 2 || names.includes("") || names[0] === names[1])
    throw new InputError(`"${text}" is not two variables, eastward and northward, such as U,V`);
  return [names[0], names[1]];
}

export const regridOptions = {
  onto: optional(text("TARGET", "a grid's name, or any file that has a grid")),
  map: optional(text("MAP", "a map file of orbmesh, ESMF, TempestRemap, NCO or CDO, in place of --onto")),
  grid: optional(text("SOURCE", "the grid that the data are on, if their file does not hold it")),
  method,
  bounded,
  normalisation,
  at,
  field: repeated(text("NAME", "a variable to regrid (default all)")),
  select: selectOption,
  vector: repeated(parsed("U,V", "eastward and northward parts that have no standard names", parsePair)),
  threads,
  compress,
  ...readingOptions,
};
