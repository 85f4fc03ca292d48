/** The static fields of `orbmesh remap`: its checks of their options, a land fraction, and a wind across edges. */
import { existsSync } from "node:fs";
import { InputError } from "../base/errors.js";
import { flagOf, type Given, optional, parsed, toggle } from "../base/options.js";
import { EARTH_RADIUS } from "../base/units.js";
import type { Mesh } from "../mesh/mesh.js";
import type { FieldOptions } from "../pipeline/open-field.js";
import type { LandOptions } from "../regrid/static/land-fraction.js";
import type { StaticOptions } from "../regrid/static/static-field.js";
import { note } from "./print.js";

export const derivedOptions = {
  fraction: toggle("the file holds polygons: give landfrac, the share of each cell within them"),
  normal: optional(parsed("U,V", "put the part of this eastward and northward wind across each edge", parsePair)),
};

export interface DerivedFields {
  readonly fraction: boolean;
  readonly normal?: readonly string[];
}

/** The options that neither takes, and those that only the other does. */
const FOREIGN = ["field", "normalisation", "smooth", "smoothOrder", "weights", "clipSource", "depth", "variance"];
const FOREIGN_TO = { land: ["normal", "select", "time", "fill"], wind: ["at", "smoothCells", "clip"] };
const METHODS = { land: ["conservative", "majority"], wind: ["linear"] };

const isEarth = (path: string): boolean => path === "earth" && !existsSync(path);

/** Refuses options that cannot go together, before any file is read. */
export function checkShaping(
  { as, depth, variance, method }: StaticOptions,
  fields: number,
  isFiltered: boolean,
): void {
  if (fields > 1 && (as !== undefined || depth !== undefined))
    throw new InputError(`${as === undefined ? "--depth" : "--as"} names one field. Give one --field at a time`);
  if (isFiltered && variance)
    throw new InputError("--smooth removes what --variance measures. Use --smooth-cells, which smooths the result");
  if (isFiltered && method === "majority")
    throw new InputError("--method majority picks a category, and --smooth is for means. Leave one out");
}

export function noteNoDepth(format: string, { fields }: Mesh): void {
  if (!["fort14", "gr3"].includes(format) || fields.some(({ name }) => name.toLowerCase() === "depth")) return;
  note(`a ${format} file holds only the field "depth". Give --depth LEAST for elevations, or --as depth for depths`);
}

/** Whether the command asks for a land fraction or a wind. It refuses the options that would have no effect on it. */
export function asksDerived(path: string, { fraction, normal }: DerivedFields, given: Record<string, Given>): boolean {
  const kind = fraction || isEarth(path) ? "land" : normal && "wind";
  if (!kind) return false;
  const what = kind === "land" ? "a land fraction" : "--normal";
  const isGiven = (key: string): boolean => [given[key] ?? []].flat().some((value) => value !== false);
  const foreign = [...FOREIGN, ...FOREIGN_TO[kind]].find(isGiven);
  if (foreign) throw new InputError(`${what} does not take ${flagOf(foreign)}. Leave it out`);
  if (given.method !== undefined && !METHODS[kind].includes(String(given.method)))
    throw new InputError(`${what} does not take --method ${given.method}. Give ${METHODS[kind].join(" or ")}`);
  return true;
}

export async function withDerived(
  path: string,
  mesh: Mesh,
  { normal }: DerivedFields,
  options: StaticOptions,
  reading: FieldOptions,
): Promise<Mesh> {
  const result = normal
    ? await withWind(path, normal, mesh, options, reading)
    : await withLand(path, mesh, options, reading);
  const { name, location, values } = result.fields[result.fields.length - 1];
  note(`"${name}" is on ${values.length} ${location === "vertex" ? "vertices" : `${location}s`}`);
  return result;
}

async function withWind(
  path: string,
  [u, v]: readonly string[],
  mesh: Mesh,
  options: StaticOptions,
  reading: FieldOptions,
): Promise<Mesh> {
  const { openField } = await import("../pipeline/open-field.js");
  const { normalWind } = await import("../regrid/static/normal-wind.js");
  return normalWind(await openField(path, u, reading), await openField(path, v, reading), mesh, options);
}

async function withLand(path: string, mesh: Mesh, options: StaticOptions, reading: FieldOptions): Promise<Mesh> {
  const { variableInputs } = await import("../pipeline/variable-inputs.js");
  const { faceAreas } = await import("../mesh/geometry.js");
  const { landFraction } = await import("../regrid/static/land-fraction.js");
  if (isEarth(path) && mesh.surface !== "sphere")
    throw new InputError("earth is on the sphere, and the mesh is planar. Give a file of polygons, with --fraction");
  const { earth, polygons } = variableInputs(reading);
  const least = faceAreas(mesh).reduce((a, b) => Math.min(a, Math.abs(b)), 1);
  const land = await (isEarth(path) ? earth(EARTH_RADIUS * Math.sqrt(least)) : polygons(path, mesh.surface));
  const { at, method } = options;
  return landFraction(land, mesh, {
    ...options,
    at: at as LandOptions["at"],
    method: method === "majority" ? method : undefined,
  });
}

function parsePair(text: string): string[] {
  const names = text.split(",").map((name) => name.trim());
  if (names.length === 2 && !names.includes("") && names[0] !== names[1]) return names;
  throw new InputError(`"${text}" is not U,V. Give the names of the eastward and the northward wind`);
}
