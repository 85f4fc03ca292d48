/** How `element` and `cubature` print, export and plot their tables. */
import { extname } from "node:path";
import { InputError } from "../base/errors.js";
import { optional, refined, text, toggle, type Values } from "../base/options.js";
import { replaceContent } from "../formats/output/replace.js";
import { print, printJson, printTable } from "./print.js";

const ENDINGS = [".csv", ".json", ".png", ".svg"];

export const tableOptions = {
  json: toggle("print one JSON object"),
  output: optional(
    refined(text("FILE", "write the table as .csv or .json, or draw it as .png or .svg"), (path) => {
      if (ENDINGS.includes(extname(path).toLowerCase())) return path;
      throw new InputError(`cannot tell what to write to ${path}: end its name with one of ${ENDINGS.join(", ")}`);
    }),
  ),
};

export interface OutputTable {
  /** One line that says what it is. */
  readonly title: string;
  readonly json: object;
  readonly points: number[] | number[][];
  readonly weights: number[];
  plot(path: string): Promise<void>;
}

export async function outputTable(table: OutputTable, { json, output }: Values<typeof tableOptions>): Promise<void> {
  const { title, points, weights } = table;
  const header = Array.isArray(points[0]) ? ["r", "s", "weight"] : ["r", "weight"];
  const rows = [header, ...points.map((point, k) => [point, weights[k]].flat())];
  if (output !== undefined) {
    const ending = extname(output).toLowerCase();
    if (ending === ".csv") await replaceContent(output, `${rows.join("\n")}\n`);
    else if (ending === ".json") await replaceContent(output, `${JSON.stringify(table.json)}\n`);
    else await table.plot(output);
  }
  if (json) return printJson(table.json);
  print(title);
  if (output === undefined) printTable(rows);
}
