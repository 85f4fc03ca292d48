/** A small table with a header, as the text of its cells. */
import { LineReader, reading } from "../text/lines.js";
import { DELIMITERS, type Delimiter, headingOf, splitCells } from "./cells.js";
import { isSkipped } from "./header.js";

export interface CellTable {
  readonly path: string;
  /** Names and units are in lower case, and a coordinate has the name of its axis. */
  readonly columns: readonly { readonly name: string; readonly units?: string; readonly cells: string[] }[];
  readonly lines: number[];
}

const MOST_ROWS = 100_000;

export function readCellTable(path: string): CellTable {
  return reading(new LineReader(path), (reader) => {
    let number = 0;
    const next = (): string | undefined => {
      for (let line = reader.readLine(); line !== undefined; line = reader.readLine()) {
        number++;
        if (!isSkipped(line)) return line;
      }
    };
    let [header, delimiter]: [string, Delimiter | undefined] = ["", undefined];
    // A title, or a spreadsheet's `sep=`, may stand above the header.
    while (!delimiter) {
      header = next() ?? reader.fail("no header names three columns or more. Add one", 1);
      const isHeader = (one: Delimiter): boolean => (splitCells(header, one)?.filter(Boolean).length ?? 0) >= 3;
      delimiter = DELIMITERS.filter((one) => one !== " " || !/[\t;|,]/.test(header)).find(isHeader);
    }
    const cellsOf = (line: string): string[] =>
      splitCells(line, delimiter) ?? reader.fail("a quotation mark is never closed. Close it or remove it", number);
    const columns = cellsOf(header)
      .map(headingOf)
      .map(({ name, axis, units }) => ({
        name: axis ?? name.toLowerCase(),
        units: units?.toLowerCase(),
        cells: [] as string[],
      }));
    const lines: number[] = [];
    for (let line = next(); line !== undefined; line = next()) {
      const cells = cellsOf(line);
      if (cells.every((cell) => cell === "")) continue;
      if (cells.length !== columns.length)
        reader.fail(`the row has ${cells.length} cells for ${columns.length} columns. Correct it`, number);
      if (lines.push(number) > MOST_ROWS) reader.fail(`there are more than ${MOST_ROWS} rows. Remove some`, number);
      for (const [k, cell] of cells.entries()) columns[k].cells.push(delimiter === ";" ? cell.replace(",", ".") : cell);
    }
    if (lines.length === 0) reader.fail("there are no rows below the header. Add them", number);
    return { path, columns, lines };
  });
}
