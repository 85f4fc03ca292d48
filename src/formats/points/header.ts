/** Finds where a table starts, below any title or comments, and how its rows are divided. */
import {
  type ColumnAxis,
  cellDegrees,
  cellNumber,
  DELIMITERS,
  type Delimiter,
  type Heading,
  headingOf,
  splitCells,
} from "./cells.js";

export interface TextLayout {
  /** The index of the first line of data. */
  readonly start: number;
  readonly delimiter: Delimiter;
  /** Absent if no header names the coordinates. */
  readonly headings?: readonly Heading[];
}

const COMMENT = /^\s*"?(?:[#%!]|\/\/)+/;
const SPREADSHEET_ERROR = /^\s*#(N\/A|NV|[A-Z/0]+[!?]|#{3,})\s*[,;|\t]/;
const UNITS_ROW = /^[([]?(deg[a-z_ ]*|°[EN]?|rad|radians?|k?m)[)\]]?$/i;

/** Whether a line is a comment, or a row with nothing in it. */
export function isSkipped(line: string): boolean {
  return /^[\s,;|"]*$/.test(line) || (/^\s*(?:[#%!]|\/\/)/.test(line) && !SPREADSHEET_ERROR.test(line));
}

/** The columns that hold the coordinates, in the order lon, lat or x, y and perhaps z. Empty if there are none. */
export function axisColumns(headings: readonly Heading[]): number[] {
  const find = (...axes: ColumnAxis[]): number[] =>
    axes.map((axis) => headings.findIndex((heading) => heading.axis === axis));
  return [find("lon", "lat"), find("x", "y", "z"), find("x", "y")].find((found) => !found.includes(-1)) ?? [];
}

export function isTable(lines: readonly string[]): boolean {
  return !lines.some((line) => line.includes("\0")) && findLayout(lines) !== undefined;
}

/** The layout of the table that begins in `lines`, or nothing if they hold none. */
export function findLayout(lines: readonly string[]): TextLayout | undefined {
  let unmet: TextLayout | undefined;
  let header: { headings: Heading[]; delimiter: Delimiter; commented: boolean } | undefined;
  for (const [index, line] of lines.entries()) {
    const named = headerOf(line);
    if (named && !(named.commented && header && !header.commented)) {
      header = named;
      if (!named.commented) unmet = { ...named, start: index + 1 };
    } else if (header && !isSkipped(line)) {
      const units = splitCells(line, header.delimiter) ?? [];
      if (axisColumns(header.headings).every((k) => UNITS_ROW.test(units[k] ?? ""))) {
        header.headings = header.headings.map((heading, k) => ({ ...heading, units: units[k] || undefined }));
        continue;
      }
      const { headings, commented } = header;
      const delimiter = [header.delimiter, ...DELIMITERS].find((one) => fits(line, one, headings, commented));
      if (delimiter) return { start: index, delimiter, headings };
      header = undefined;
    }
  }
  // A header with a faulty row below it is still the header: reading that row gives the message.
  return unmet ?? bareLayout(lines);
}

function headerOf(line: string): { headings: Heading[]; delimiter: Delimiter; commented: boolean } | undefined {
  if (!/lon|lng|x|easting|points/i.test(line)) return undefined;
  const commented = isSkipped(line);
  const text = commented ? line.replace(COMMENT, "").replace(/^\s*\w+:\s/, "") : line;
  for (const delimiter of DELIMITERS) {
    // Runs of tabs line up columns, and leave no empty ones.
    if (delimiter === "\t" && /\S\t\t+\S/.test(text)) continue;
    const joined = delimiter === " " ? text.replace(/(?<=\S)\s+(?=[([])/g, "") : text;
    const headings = (splitCells(joined, delimiter) ?? []).map(headingOf);
    if (axisColumns(headings).length > 0) return { headings, delimiter, commented };
  }
  return undefined;
}

/** Whether a line has numbers under the coordinates' headings. A comment must also have a word for each column. */
function fits(line: string, delimiter: Delimiter, headings: readonly Heading[], exactly: boolean): boolean {
  const cells = splitCells(line, delimiter) ?? [];
  if (exactly && cells.length !== headings.length) return false;
  return axisColumns(headings).every((k) => isNumeric(cells[k] ?? ""));
}

function isNumeric(cell: string): boolean {
  return (
    /^nan$/i.test(cell) || [cellNumber(cell), cellDegrees(cell, "lon"), cellDegrees(cell, "lat")].some(Number.isFinite)
  );
}

/** Without a header, the table starts at the first row that has two numbers. */
function bareLayout(lines: readonly string[]): TextLayout | undefined {
  for (const [start, line] of lines.entries()) {
    if (isSkipped(line)) continue;
    const decimalCommas = /^[^.]*$/.test(line) && /\d\s+[+-]?\d/.test(line) && !/,\s/.test(line);
    const delimiter = DELIMITERS.find(
      (one) => !(one === "," && decimalCommas) && (splitCells(line, one) ?? []).filter(isNumeric).length >= 2,
    );
    if (!delimiter) continue;
    const [cells, below] = [line, lines.find((one, k) => k > start && !isSkipped(one)) ?? line].map(
      (row) => splitCells(row, delimiter) ?? [],
    );
    const isTitle = cells.length !== below.length && cells.some((cell) => cell && !isNumeric(cell));
    if (!isTitle) return { start, delimiter };
  }
  return undefined;
}
