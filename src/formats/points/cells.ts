/** The cells of one row of a table, and the numbers and names in them. */
import { createRequire } from "node:module";
import type Papa from "papaparse";
import { parseDecimal } from "../text/decimal.js";

/** In order of precedence. A blank stands for any run of white space. */
export const DELIMITERS = ["\t", ";", "|", ",", " "] as const;
export type Delimiter = (typeof DELIMITERS)[number];
export type ColumnAxis = "lon" | "lat" | "x" | "y" | "z";

const AXES: [ColumnAxis, RegExp][] = [
  ["lon", /^(decimal|geo|x|c)?(lon|long|lng|longitude)s?(cell|vertex)?(e|east)?$/],
  ["lat", /^(decimal|geo|x|y|c)?(lat|latitude)s?(cell|vertex)?(n|north)?$/],
  ["x", /^(x|easting|points0)$/],
  ["y", /^(y|northing|points1)$/],
  ["z", /^(z|points2)$/],
];
const UNIT = /^(.+?)(?:\s?[([]([^()[\]]*)[)\]]|[\s_/]+(deg[a-z_]*|dd|rad|radians?|k?m)|\s?(°[EN]?))$/i;
const SEXAGESIMAL = /^([+-]?)([\d.]+) ?(?:[°º] ?(?:([\d.]+) ?['′] ?(?:([\d.]+) ?(?:"|″|''))?)?)?$/;

let papa: typeof Papa | undefined;

/** The trimmed cells of a line, or nothing if it ends inside quotes. */
export function splitCells(line: string, delimiter: Delimiter): string[] | undefined {
  if (!line.includes('"')) {
    return delimiter === " " ? line.trim().split(/\s+/) : line.split(delimiter).map((cell) => cell.trim());
  }
  papa ??= createRequire(import.meta.url)("papaparse") as typeof Papa;
  const tight =
    delimiter === " " ? line.trim().replace(/\s+/g, " ") : line.replaceAll(`${delimiter} "`, `${delimiter}"`);
  const { data, errors } = papa.parse<string[]>(tight, { delimiter, newline: "\n" });
  return errors.some(({ code }) => code === "MissingQuotes") ? undefined : data[0].map((cell) => cell.trim());
}

/** The number in a cell, with a decimal point or comma, or NaN. */
export function cellNumber(cell: string): number {
  const value = parseDecimal(cell);
  return Number.isNaN(value) ? parseDecimal(cell.replace(",", ".")) : value;
}

/** Degrees from `12.5°`, `12.5 W` or `12°30'15"N`, or NaN. */
export function cellDegrees(cell: string, axis: "lon" | "lat"): number {
  const letters = axis === "lon" ? /^[EW] ?| ?[EW]$/i : /^[NS] ?| ?[NS]$/i;
  const side = letters.exec(cell)?.[0] ?? "";
  const plain = cell.replace(letters, "").replace(",", ".").replace("\u2212", "-");
  const [, sign, degrees, minutes = "0", seconds = "0"] = SEXAGESIMAL.exec(plain) ?? [];
  if ((sign && side) || Number(minutes) >= 60 || Number(seconds) >= 60) return Number.NaN;
  const size = Number(degrees) + Number(minutes) / 60 + Number(seconds) / 3600;
  return sign === "-" || /[WS]/i.test(side) ? -size : size;
}

export interface Heading {
  readonly name: string;
  readonly units?: string;
  readonly axis?: ColumnAxis;
}

/** The name, unit and coordinate that a header's cell such as `Longitude (deg)` stands for. */
export function headingOf(cell: string): Heading {
  const text = cell.replace(/^'(?=\s*[=+\-@])/, "");
  const [, name = text, bracketed, ...suffixes] = (text.length < 200 && UNIT.exec(text)) || [];
  const key = name.toLowerCase().replace(/[^\p{L}\d]/gu, "");
  const axis = AXES.find(([, pattern]) => pattern.test(key))?.[0];
  if (axis) return { name, axis, units: bracketed ?? suffixes.find(Boolean) };
  return bracketed ? { name: name.trim(), units: bracketed } : { name: text };
}

/** A cell such as 1,234 or 1.234 is a decimal only if the rest of the file does not speak against that. */
export class DecimalMarks {
  private readonly sure = new Set<string>();
  private readonly unsure = new Map<string, { cell: string; line: number }>();

  /** No angle has thousands. */
  see(cell: string, line: number, isAngle: boolean): void {
    const mark = cell.includes(".") ? "." : cell.includes(",") ? "," : "";
    if (!mark || this.sure.has(mark)) return;
    if (isAngle || !/^[+-]?[1-9]\d{0,2}[.,]\d{3}$/.test(cell)) this.sure.add(mark);
    else if (!this.unsure.has(mark)) this.unsure.set(mark, { cell, line });
  }

  /** The first cell that is still in doubt at the end. Semicolons between cells speak for decimal commas. */
  doubt(hasSemicolons: boolean): { cell: string; line: number } | undefined {
    const { sure, unsure } = this;
    const decimal = sure.size > 0 ? sure : new Set(hasSemicolons && unsure.has(",") ? "," : ".");
    return [...unsure].find(([mark]) => !decimal.has(mark))?.[1];
  }
}
