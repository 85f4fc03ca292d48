/** The options that make a model's static field of a remapped one. Help lists them without loading the rest. */
import { InputError } from "../../base/errors.js";
import { between, choice, type Option, optional, parsed, text, toggle } from "../../base/options.js";
import { parseNumber } from "../../base/units.js";
import { REMAP_METHODS } from "../choices.js";

/** The least and the greatest value. Either may be infinite. */
export type Limits = readonly [number, number];

const STATIC_METHODS = [...REMAP_METHODS, "majority"] as const;

export const cellWaves: Option<number> = between(
  2,
  100,
  parsed("N", "smooth the result: waves this many local cells long are halved", parseNumber),
);

export const staticOptions = {
  method: optional(choice("how to remap: conservative by default, and majority for categories", STATIC_METHODS)),
  as: optional(parsed("NAME", "the name of the result", parseName)),
  scale: optional(parsed("X", "multiply the result by this", parseNumber)),
  units: optional(text("TEXT", "the units of the result")),
  clip: optional(parsed("LOW,HIGH", "keep the scaled result within these; either may be left empty", parseLimits)),
  clipSource: optional(parsed("LOW,HIGH", "keep the data within these first: 0, puts the sea at 0 m", parseLimits)),
  depth: optional(
    parsed("LEAST", "turn elevations into the field depth on the vertices, of at least this many metres", parseNumber),
  ),
  variance: toggle("add NAME_variance, the variance of the data within each cell"),
  smoothCells: optional(cellWaves),
};

function parseName(name: string): string {
  if (name.trim() === "") throw new InputError("the name is empty. Give one, such as terrain");
  return name;
}

function parseLimits(given: string): Limits {
  const parts = given.split(",").map((part) => part.trim());
  if (parts.length !== 2 || parts.join("") === "")
    throw new InputError(`"${given}" is not LOW,HIGH. Give two numbers, or leave one empty, as in 0,`);
  const [low, high] = parts.map((part, k) => (part === "" ? (k - 0.5) / 0 : parseNumber(part)));
  return checkLimits([low, high]);
}

export function checkLimits([low, high]: Limits): Limits {
  if (low <= high && low < Number.POSITIVE_INFINITY && high > Number.NEGATIVE_INFINITY) return [low, high];
  throw new InputError(`the limits must be a low one and then a high one, not ${low} and ${high}`);
}
