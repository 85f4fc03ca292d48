/** Choosing one level, time or member of a variable, as in `--select level=500,month=1`. */

import { InputError, type Note, suggestion } from "../base/errors.js";
import { type Option, parsed, refined, repeated } from "../base/options.js";
import { shellCommand } from "../base/shell.js";
import { dateWriter } from "./netcdf/calendar.js";
import { type Dataset, textAttribute, type Variable } from "./netcdf/dataset.js";
import { isTime, textRows, unpacked } from "./netcdf/values.js";
import type { Selection } from "./read-options.js";

export type { Selection };

export const selectOption: Option<Selection> = refined(
  repeated(parsed("DIM=VALUE,...", "the level, time or member to take, such as level=500,month=1", parsePairs)),
  (lists, name) => {
    const chosen = new Map<string, string>();
    for (const [key, value] of lists.flat()) {
      const other = chosen.get(key) ?? value;
      if (other !== value) throw new InputError(`${name} gives ${key} twice, as ${other} and ${value}. Give one`);
      chosen.set(key, value);
    }
    return Object.fromEntries(chosen);
  },
);

const MOST_LISTED = 16;

function parsePairs(text: string): [string, string][] {
  return text.split(",").map((pair) => {
    const [, key, value] = /^\s*([^=]+?)\s*=\s*([^=]+?)\s*$/.exec(pair) ?? [];
    if (!key) throw new InputError(`"${pair}" is not a choice such as level=500`);
    return [key, value];
  });
}

/** Refuses a choice in a file that has nothing to choose from. */
export function checkNothingSelected(path: string, select: Selection = {}): void {
  const [key] = Object.keys(select);
  if (key !== undefined)
    throw new InputError(`${path} has no times or levels, so --select cannot choose "${key}". Leave it out`);
}

/** The index that `select` chooses along each dimension that it names, for all of a file's variables at once. */
export function selectedInFile(dataset: Dataset, own: readonly string[], select: Selection = {}): Map<string, number> {
  const others = [...dataset.dimensions.keys()].filter((name) => !own.includes(name));
  return givenIndices(dataset, { name: "", dimensions: own }, others, select);
}

/** Takes the last time along each of `dimensions` that is a time with no choice yet, with a note. */
export function takeLastTimes(
  dataset: Dataset,
  dimensions: readonly string[],
  chosen: Map<string, number>,
  note?: Note,
): void {
  for (const name of dimensions) {
    const last = (dataset.dimensions.get(name) ?? 0) - 1;
    if (chosen.has(name) || last < 1 || !isTime(dataset, name)) continue;
    chosen.set(name, last);
    note?.(
      `${dataset.path}: ${name}=${labelsAlong(dataset, name)[last]} is taken, the last of ${last + 1}. --select chooses another`,
    );
  }
}

function givenIndices(
  dataset: Dataset,
  variable: Pick<Variable, "name" | "dimensions">,
  dimensions: readonly string[],
  select: Selection,
): Map<string, number> {
  const chosen = new Map<string, number>();
  for (const [key, value] of Object.entries(select)) {
    const names = [
      ...dataset.dimensions.keys(),
      ...[...dataset.variables.values()].filter(({ shape }) => shape.length === 0).map(({ name }) => name),
    ];
    const name =
      names.find((name) => name === key) ??
      names.find((name) => name.toLowerCase() === key.toLowerCase()) ??
      (key === "time" ? dimensions.find((name) => isTime(dataset, name)) : undefined);
    if (name === undefined || (variable.dimensions.includes(name) && !dimensions.includes(name))) {
      const others = dimensions.length > 0 ? `Choose along: ${dimensions.join(", ")}` : "Leave it out";
      throw new InputError(
        `${dataset.path}: --select cannot choose "${key}"${variable.name && ` of "${variable.name}"`}${suggestion(key, dimensions)}. ${others}`,
      );
    }
    const index = indexAlong(dataset, name, String(value));
    if ((chosen.get(name) ?? index) !== index) throw new InputError(`--select gives ${name} twice. Give one`);
    chosen.set(name, index);
  }
  return chosen;
}

/**
 * The index that `select` chooses along each of the variable's `dimensions`. One of length 1 needs no choice, and nor
 * does a time if `lastTime` is given, which is told of it.
 */
export function selectedIndices(
  dataset: Dataset,
  variable: Variable,
  dimensions: readonly string[],
  select: Selection,
  lastTime?: Note,
): Map<string, number> {
  const chosen = givenIndices(dataset, variable, dimensions, select);
  if (lastTime) takeLastTimes(dataset, dimensions, chosen, lastTime);
  const empty = dimensions.find((name) => dataset.dimensions.get(name) === 0);
  if (empty) throw new InputError(`${dataset.path}: "${variable.name}" has no values along "${empty}". Write it again`);
  const open = dimensions.filter((name) => !chosen.has(name) && dataset.dimensions.get(name) !== 1);
  if (open.length === 0) return chosen;
  const lists = open.map((name) => `${name} (${listChoices(dataset, name)})`);
  const example = dimensions
    .filter((name) => open.includes(name) || chosen.has(name))
    .map((name) => `${name}=${labelsAlong(dataset, name)[chosen.get(name) ?? 0]}`);
  throw new InputError(
    `${dataset.path}: "${variable.name}" needs a choice of ${lists.join(" and ")}. Give one, such as --select ${shellCommand([example.join(",")])}`,
  );
}

function indexAlong(dataset: Dataset, name: string, wanted: string): number {
  const [values, labels] = [valuesAlong(dataset, name), labelsAlong(dataset, name)];
  const gaps = values.map((value) => Math.abs(value - Number(wanted)));
  const closest = gaps.indexOf(gaps.reduce((a, b) => Math.min(a, b), Number.POSITIVE_INFINITY));
  // Single precision cannot hold the number that was meant.
  const isSame = values[closest] === Math.fround(Number(wanted)) || gaps[closest] <= 1e-12 * Math.abs(values[closest]);
  const dated = labels.flatMap((label, k) =>
    /^-?\d{4,}-/.test(wanted) && label.startsWith(wanted.replace(/[ _]/, "T").replace(/(T\d+:\d+):00$/, "$1"))
      ? [k]
      : [],
  );
  const index = [
    wanted === "first" ? 0 : wanted === "last" ? values.length - 1 : -1,
    /^#\d+$/.test(wanted) ? Number(wanted.slice(1)) : -1,
    isSame ? closest : labels.indexOf(wanted),
    dated.length === 1 ? dated[0] : -1,
  ].find((k) => k >= 0 && k < values.length);
  if (index !== undefined) return index;
  const cause = dated.length > 1 ? `has ${dated.length} of ${name}=${wanted}` : `has no ${name}=${wanted}`;
  throw new InputError(`${dataset.path} ${cause}. Give --select one of: ${listChoices(dataset, name)}`);
}

function coordinateAlong(dataset: Dataset, name: string): Variable | undefined {
  const variable = dataset.variables.get(name);
  return variable?.type !== "char" && variable?.dimensions.every((own) => own === name) ? variable : undefined;
}

/** The coordinate's values, or else the indices. */
function valuesAlong(dataset: Dataset, name: string): Float64Array {
  const coordinate = coordinateAlong(dataset, name);
  return coordinate ? unpacked(coordinate) : new Float64Array(dataset.dimensions.get(name) ?? 1).map((_, k) => k);
}

/** Dates, from the coordinate or from the text that WRF and MPAS write, and otherwise numbers. */
function labelsAlong(dataset: Dataset, name: string): string[] {
  const coordinate = coordinateAlong(dataset, name);
  const dateOf =
    coordinate && dateWriter(textAttribute(coordinate, "units") ?? "", textAttribute(coordinate, "calendar"));
  const stamps = ["Times", "xtime"]
    .map((key) => dataset.variables.get(key))
    .find((one) => one?.type === "char" && one.shape.length === 2 && one.dimensions[0] === name);
  const texts = stamps && !dateOf ? textRows(stamps) : [];
  return Array.from(valuesAlong(dataset, name), (value, k) => {
    const date = dateOf?.(value) ?? /^\d{4}-\d\d-\d\d[_T]\d\d:\d\d(:(?!00)\d\d)?/.exec(texts[k] ?? "")?.[0];
    if (date) return date.replace("_", "T");
    const short = Number(value.toPrecision(7));
    return String(coordinate?.type === "float" && Math.fround(short) === value ? short : value);
  });
}

function listChoices(dataset: Dataset, name: string): string {
  const labels = labelsAlong(dataset, name);
  if (labels.length <= MOST_LISTED) return labels.join(", ");
  return `${labels.slice(0, 4).join(", ")} ... ${labels.at(-1)}, or #0 to #${labels.length - 1}`;
}
