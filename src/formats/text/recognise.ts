/** Telling the text formats apart by how they begin. */
import { decodeHead } from "./decode.js";

/** The first lines of a file. A line is cut at `width`, by which it has said what it is. */
export function headLines(head: Uint8Array, width = 400): string[] {
  return decodeHead(head)
    .split("\n", 1000)
    .map((line) => line.slice(0, width));
}

export const GMSH_START = /^\s*\$(MeshFormat|NOD\b)/i;
export const VTK_START = /^\s*#[\s;]*vtk[\s;]+DataFile/i;
export const VTK_XML_START = /<VTKFile\b/;
export const JSON_START = /^\s*\{\s*("|$)/;

/** Whether the first lines that are a word and three numbers are vertices, and not the rows of a list with labels. */
export function isObj(lines: readonly string[]): boolean {
  const rows = lines.filter((line) => /^\s*[^\s;#]+([\s;]+[-+.\d\u2212][^\s;]*){3}/.test(line));
  return (
    rows.some((line) => /^\s*v[\s;]/i.test(line)) &&
    rows.slice(0, 3).filter((line) => /^\s*v[nt]?[\s;]/i.test(line)).length >= Math.min(2, rows.length)
  );
}

interface TextRow {
  readonly line: number;
  /** The numbers that the row begins with. */
  readonly numbers: string[];
  readonly hasText: boolean;
}

function rowsOf(lines: readonly string[]): TextRow[] {
  return lines.flatMap((text, line) => {
    const [data] = text.split(/[#!]/);
    const decimalCommas = !data.includes(".") && /\d[\s;]+[-+]?\d/.test(data) && !/,\s/.test(data);
    const words = data.split(decimalCommas ? /[\s;]+/ : /[\s;,]+/).filter(Boolean);
    const count = words.findIndex((word) => !/^[-+\u2212]?([\d.][-+\d.,ed]*|nan|inf(inity)?)$/i.test(word));
    return words.length > 0 ? [{ line, numbers: count < 0 ? words : words.slice(0, count), hasText: count >= 0 }] : [];
  });
}

function isCounts(row: TextRow, length: number): boolean {
  return row.numbers.length === length && row.numbers.every((word) => /^\d+$/.test(word));
}

function isNode(row: TextRow | undefined): boolean {
  return row !== undefined && row.numbers.length >= 4 && /^\d+$/.test(row.numbers[0]);
}

/** The index of a fort.14's line of counts, which has nodes below it and no table above. */
export function fort14Start(lines: readonly string[]): number | undefined {
  const rows = rowsOf(lines);
  const first = rows.findIndex((row, k) => k > 0 && isNode(row) && !row.hasText);
  if (first < 1 || !isCounts(rows[first - 1], 2)) return undefined;
  return rows[first].numbers[0] === "1" || isNode(rows[first + 1]) ? rows[first - 1].line : undefined;
}

/** The index of a FESOM file's count, and whether nodes or elements follow it. */
export function fesomStart(lines: readonly string[]): { line: number; hasNodes: boolean } | undefined {
  const rows = rowsOf(lines);
  const first = rows.findIndex((row) => row.numbers.length >= 3 && !row.hasText);
  if (first < 1 || !isCounts(rows[first - 1], 1) || rows[first - 1].hasText) return undefined;
  const sample = rows.slice(first, first + 3);
  const hasNodes = sample.every((row, k) => isNode(row) && Number(row.numbers[0]) === k + 1);
  const fits = hasNodes || isCounts(sample[0], 3) || isCounts(sample[0], 4);
  return fits ? { line: rows[first - 1].line, hasNodes } : undefined;
}
