/** A table that a parameter of a case names. A run file holds it whole, so that the run resumes without the file. */
import { InputError } from "../base/errors.js";

export interface CaseTable {
  readonly path: string;
  /** Names are in lower case, and a position's are `lon` and `lat`, or `x` and `y`. */
  readonly columns: readonly { readonly name: string; readonly units?: string; readonly cells: readonly string[] }[];
  /** The line of each row. */
  readonly lines: readonly number[];
}

/** By the name of the parameter. */
export type CaseTables = Readonly<Record<string, CaseTable>>;

/** The factor for each unit that a column may state. Under "" is that of one that states none, if it may. */
type Units = Readonly<Record<string, number>>;

export const METRES: Units = { "": 1, m: 1, cm: 0.01, km: 1000 };
export const DEGREES: Units = { "": 1, deg: 1, degree: 1, degrees: 1, "°": 1, rad: 180 / Math.PI };

export function hasColumn({ columns }: CaseTable, name: string): boolean {
  return columns.some((column) => column.name === name);
}

export function rowError({ path, lines }: CaseTable, row: number, message: string): InputError {
  return new InputError(`${path}, line ${lines[row]}: ${message}`);
}

export function columnOf({ path, columns }: CaseTable, name: string): CaseTable["columns"][number] {
  const found = columns.filter((column) => column.name === name);
  if (found.length === 1) return found[0];
  const names = columns.map((column) => column.name).join(", ");
  throw new InputError(`${path} needs one column "${name}", and its header has: ${names.slice(0, 200)}`);
}

/** The numbers of a column, in the unit whose factor is 1. Each must lie from `least` to `most`. */
export function numbersOf(
  table: CaseTable,
  name: string,
  known: Units,
  least = -Number.MAX_VALUE,
  most = Number.MAX_VALUE,
): number[] {
  const { units = "", cells } = columnOf(table, name);
  if (!Object.hasOwn(known, units)) {
    const choices = Object.keys(known).filter(Boolean);
    throw new InputError(
      `${table.path}: the column "${name}" must be in ${choices.join(" or ")}. Head it "${name} (${choices[0]})"`,
    );
  }
  return cells.map((cell, row) => {
    const value = /^[+-]?[\d.]+(e[+-]?\d+)?$/i.test(cell) ? Number(cell) * known[units] : Number.NaN;
    if (value >= least && value <= most) return value;
    const range = most < Number.MAX_VALUE ? ` from ${least} to ${most}` : least === 0 ? ", 0 or more" : "";
    throw rowError(table, row, `${name} must be a number${range}, not ${JSON.stringify(cell.slice(0, 40))}`);
  });
}
