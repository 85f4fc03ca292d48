/** Reads the rows of a point list into columns of numbers. */
import { type LineReader, quoted } from "../text/lines.js";
import { integers, type List, MAX_FIELDS, reals } from "../text/list.js";
import { cellDegrees, cellNumber, DecimalMarks, type Delimiter, type Heading, headingOf, splitCells } from "./cells.js";
import { axisColumns, findLayout, isSkipped } from "./header.js";

export interface TableColumn extends Heading {
  readonly values: List<Float64Array>;
  /** The first line on which it holds something other than a number. */
  textLine?: number;
  /** The text of each cell, in a column that names the points. */
  readonly labels?: string[];
}

export interface PointTable {
  /** In the order lon, lat or x, y and perhaps z. */
  readonly axes: readonly TableColumn[];
  readonly others: readonly TableColumn[];
  /** The line of each row. */
  readonly lines: Int32Array;
  /** Whether the names are a guess, for want of a header. */
  readonly guessed: boolean;
}

/** How many lines may come before the data, and how many one quoted cell may span. */
const LOOK_AHEAD = 1000;
const MISSING = /^(|nan?|n\/a|#n\/a|null|none|-+)$/i;
const SUMMARY = /^(grand )?(totals?|sum|mean|average):?$/i;
const LABEL = /^((station|gauge|buoy|site)([ _]?(name|id))?|name|label)$/i;
export const NAME_COLUMNS = "Add a header such as lon,lat, or give --columns lon,lat (or lat,lon; x,y,z; id,lon,lat)";

/** `names` stands in for the file's header. */
export function readTable(reader: LineReader, names?: readonly string[]): PointTable {
  const head: string[] = [];
  for (let line = reader.readLine(); line !== undefined; line = reader.readLine()) {
    if (head.push(line) === LOOK_AHEAD) break;
  }
  const layout = findLayout(head) ?? reader.fail(`no rows of coordinates were found. ${NAME_COLUMNS}`, 1);
  let number = layout.start;
  const next = (): string | undefined => (number++ < head.length ? head[number - 1] : reader.readLine());
  const given = names?.map(headingOf) ?? layout.headings;
  const width = given?.length ?? withoutEmptyEnd(splitCells(head[number], layout.delimiter) ?? []).length;
  if (!given && width !== 3) {
    reader.fail(`no header says which columns are the longitude and latitude. ${NAME_COLUMNS}`, number + 1);
  }
  if (width > MAX_FIELDS) reader.fail(`there are more than ${MAX_FIELDS} columns. Remove some`, number);
  const rows = new TableRows(reader, given ?? ["x", "y", "z"].map(headingOf), layout.delimiter);
  for (let line = next(); line !== undefined; line = next()) {
    if (isSkipped(line) && !rows.holdsPoint(line)) continue;
    const first = number;
    let cells = splitCells(line, layout.delimiter);
    while (!cells) {
      const more = number - first < LOOK_AHEAD ? next() : undefined;
      line += `\n${more ?? reader.fail("a quotation mark is never closed. Close it or remove it", first)}`;
      if (more?.includes('"')) cells = splitCells(line, layout.delimiter);
    }
    rows.add(cells, first);
  }
  return { ...rows.finish(number - 1), guessed: !given };
}

function withoutEmptyEnd(cells: string[]): string[] {
  return cells.slice(0, cells.findLastIndex(Boolean) + 1);
}

class TableRows {
  private readonly columns: TableColumn[];
  private readonly axes: TableColumn[];
  private readonly isAxis: boolean[];
  private readonly lines = integers();
  private shortRows = 0;
  private lastIsShort = false;
  private lastLabel = "";
  private readonly marks = new DecimalMarks();

  constructor(
    private readonly reader: LineReader,
    headings: readonly Heading[],
    private readonly delimiter: Delimiter,
  ) {
    this.columns = headings.map((heading) => ({
      ...heading,
      values: reals(),
      labels: LABEL.test(heading.name) ? [] : undefined,
    }));
    this.axes = axisColumns(headings).map((k) => this.columns[k]);
    this.isAxis = this.columns.map((column) => this.axes.includes(column));
    const twin = this.columns.find((one, k) => !this.isAxis[k] && this.axes.some(({ axis }) => axis === one.axis));
    if (twin) reader.fail(`two columns give ${twin.axis}. Rename one, or name the columns in order with --columns`, 1);
  }

  /** Whether a line that starts like a comment is a row whose first cell is a label such as "#1". */
  holdsPoint(line: string): boolean {
    const cells = splitCells(line, this.delimiter) ?? [];
    if (this.isAxis[0] || cells.length !== this.columns.length || !/^[#%!]\S/.test(cells[0])) return false;
    return cells.every((cell, k) => !this.isAxis[k] || Number.isFinite(cellNumber(cell)));
  }

  add(cells: string[], line: number): void {
    const { columns } = this;
    const found = cells.length > columns.length ? this.withoutTail(cells).length : cells.length;
    if (found > columns.length || (found < columns.length && this.delimiter === " ")) this.failWidth(found, line);
    this.lastIsShort = found < columns.length;
    if (this.lastIsShort) this.shortRows++;
    this.lastLabel = cells[0];
    this.lines.push(line);
    for (let k = 0; k < columns.length; k++) {
      const column = columns[k];
      column.labels?.push(cells[k] ?? "");
      if (column.textLine) continue;
      const cell = cells[k] ?? "";
      const value = this.valueOf(cell, column, line);
      if (this.isAxis[k] && !Number.isFinite(value)) {
        this.reader.fail(`${column.axis} must be a number, not ${quoted(cell)}. Correct the row or remove it`, line);
      }
      if (Number.isNaN(value) && !MISSING.test(cell)) column.textLine = line;
      column.values.push(value);
    }
  }

  finish(lastLine: number): Omit<PointTable, "guessed"> {
    const { reader } = this;
    const lines = this.lines.toArray();
    if (lines.length === 0) reader.fail("there are no points below the header. Add a row for each", lastLine);
    if (this.lastIsShort && this.shortRows === 1 && lines.length > 2) {
      reader.fail(
        "the last row lacks cells that all the others have. The file is cut short: complete it",
        lines.at(-1),
      );
    }
    if (SUMMARY.test(this.lastLabel))
      reader.fail(`the row ${quoted(this.lastLabel)} is not a point. Remove it`, lines.at(-1));
    const doubt = this.marks.doubt(this.delimiter === ";");
    if (doubt) {
      const remedy = "Use decimal points throughout, and no marks between thousands";
      reader.fail(
        `the mark in ${quoted(doubt.cell)} may stand before decimals or between thousands. ${remedy}`,
        doubt.line,
      );
    }
    return { axes: this.axes, others: this.columns.filter((_, k) => !this.isAxis[k]), lines };
  }

  private valueOf(cell: string, { axis }: Heading, line: number): number {
    const value = cellNumber(cell);
    const isAngle = axis === "lon" || axis === "lat";
    if (Number.isNaN(value)) {
      if (/^[+-]?inf(inity)?$/i.test(cell)) return (cell[0] === "-" ? -1 : 1) * Number.POSITIVE_INFINITY;
      return isAngle ? cellDegrees(cell, axis) : value;
    }
    this.marks.see(cell, line, isAngle);
    return value;
  }

  /** Without the empty cells and any comment that end a row. */
  private withoutTail(cells: string[]): string[] {
    const { length } = this.columns;
    const rest = withoutEmptyEnd(cells.slice(length));
    return rest.length === 0 || /^[#!%]/.test(rest[0]) ? cells.slice(0, length) : cells;
  }

  private failWidth(found: number, line: number): never {
    const names = quoted(this.columns.map(({ name }) => name).join(","));
    const remedy = "Correct it, quote any cell that holds the separator, or name every column with --columns";
    this.reader.fail(`the row has ${found} cells for the ${this.columns.length} columns ${names}. ${remedy}`, line);
  }
}
