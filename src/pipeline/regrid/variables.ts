/** Which of a file's variables are regridded, and which are the two parts of a vector. */
import { InputError, type Note, suggestion } from "../../base/errors.js";
import type { DataFile, DataVariable } from "../../formats/data/data.js";
import { findNamed } from "../../formats/gridded.js";
import { textAttribute } from "../../formats/netcdf/dataset.js";

export type Vector = readonly [eastward: DataVariable, northward: DataVariable];

const MOST_LISTED = 12;

export function listNames(variables: readonly { readonly name: string }[]): string {
  const names = variables.slice(0, MOST_LISTED).map(({ name }) => name);
  return `${names.join(", ")}${variables.length > MOST_LISTED ? ` and ${variables.length - MOST_LISTED} more` : ""}`;
}

function named({ path, variables }: DataFile, name: string, flag: string): DataVariable {
  const found =
    variables.find((one) => one.name === name || one.stored?.fullName === name.replace(/^\//, "")) ??
    findNamed(variables, [name]);
  if (found) return found;
  const close = suggestion(
    name,
    variables.map((one) => one.name),
  );
  throw new InputError(
    `${path} has no variable "${name}" on its grid${close}. Give ${flag} one of: ${listNames(variables)}`,
  );
}

const standardName = (variable: DataVariable): string => textAttribute(variable, "standard_name")?.trim() ?? "";

/** The cells' own areas would be wrong on other cells. */
function isMeasure(variable: DataVariable, { variables }: DataFile): boolean {
  const names = (one: DataVariable): string[] => textAttribute(one, "cell_measures")?.split(/\s+/) ?? [];
  return (
    standardName(variable) === "cell_area" ||
    (variable.shape.length === 0 &&
      (variable.name === "area" || variables.some((one) => names(one).includes(variable.name))))
  );
}

/** Those that are named, or else all that can be. */
export function chooseVariables(file: DataFile, names: readonly string[], note?: Note): DataVariable[] {
  const { path, variables } = file;
  if (variables.length === 0)
    throw new InputError(
      `${path} holds a grid and no data on it. The file with the data comes first, and --grid names its grid`,
    );
  const chosen = names.length > 0 ? [...new Set(names.map((name) => named(file, name, "--field")))] : variables;
  const oriented = chosen.filter((one) => one.oriented);
  const cause = `${listNames(oriented)}, whose sign follows the direction of each edge`;
  if (oriented.length > 0 && (names.length > 0 || oriented.length === chosen.length))
    throw new InputError(
      `${path}: there are no values between the edges of ${cause}. Regrid eastward and northward parts`,
    );
  if (oriented.length > 0) note?.(`${path}: left out are ${cause}`);
  const measures = names.length > 0 || chosen.length === 1 ? [] : chosen.filter((one) => isMeasure(one, file));
  if (measures.length > 0) note?.(`${path}: left out are the sizes of its own cells: ${listNames(measures)}`);
  return chosen.filter((one) => !one.oriented && !measures.includes(one));
}

const isAlike = (u: DataVariable, v: DataVariable): boolean =>
  u.dimensions.join() === v.dimensions.join() &&
  u.stored?.dimensions.join() === v.stored?.dimensions.join() &&
  u.grid() === v.grid();

/** Whether the names differ as "ua" and "va" do, or "uReconstructZonal" and "uReconstructMeridional". */
function isTwin(u: string, v: string): boolean {
  const [east, north] = [u.toLowerCase(), v.toLowerCase()];
  const at = [...east].findIndex((letter, k) => letter !== north[k]);
  return (
    (east[at] === "u" && north === `${east.slice(0, at)}v${east.slice(at + 1)}`) ||
    (at >= 0 && north === east.replace("zonal", "meridional").replace("east", "north"))
  );
}

/** The pairs that are `given`, those that standard names show, and the wind of a run. */
export function findVectors(
  file: DataFile,
  chosen: readonly DataVariable[],
  given: readonly (readonly [string, string])[],
  note?: Note,
): Vector[] {
  const { path, variables, dataset } = file;
  const vectors: Vector[] = [];
  const isFree = (one: DataVariable): boolean => !one.oriented && !vectors.some((pair) => pair.includes(one));
  for (const names of given) {
    const [u, v] = names.map((name) => named(file, name, "--vector"));
    if (!isFree(u) || !isFree(v))
      throw new InputError(`--vector ${names} has a part of another vector. Name each once`);
    if (!isAlike(u, v))
      throw new InputError(
        `${path}: "${u.name}" and "${v.name}" are not at the same places and levels. Leave out --vector ${names}`,
      );
    vectors.push([u, v]);
  }
  const isRun = dataset?.attributes.orbmesh_run_format !== undefined;
  for (const u of variables) {
    const own = standardName(u);
    const wanted = /(?<!grid_)eastward/.test(own) ? own.replace("eastward", "northward") : undefined;
    const isPartner = (v: DataVariable): boolean =>
      wanted ? standardName(v) === wanted : isRun && u.name === "u" && v.name === "v";
    const partners = isFree(u) ? variables.filter((v) => isPartner(v) && isFree(v) && isAlike(u, v)) : [];
    const v = partners.find(({ name }) => isTwin(u.name, name)) ?? (partners.length === 1 ? partners[0] : undefined);
    if (v) vectors.push([u, v]);
  }
  const lone = chosen.filter(isFree);
  const parts = lone.filter((one) => /(east|north)ward|(^|_)[xy]_(wind|velocity|stress)/.test(standardName(one)));
  if (parts.length > 0)
    note?.(
      `${listNames(parts)} go as scalars, and keep the source's directions: they are no pair of eastward and northward parts at one place`,
    );
  const rest = lone.filter((one) => !parts.includes(one));
  const likely = rest.flatMap((u) =>
    rest
      .filter((v) => isTwin(u.name, v.name) && u.attributes.units === v.attributes.units && isAlike(u, v))
      .map((v) => `--vector ${u.name},${v.name}`),
  );
  if (likely.length > 0)
    note?.(
      `if they are eastward and northward parts, which as scalars go wrong near the poles, give ${likely.slice(0, MOST_LISTED).join(" ")}`,
    );
  return vectors;
}
