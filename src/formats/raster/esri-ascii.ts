/** ESRI's ASCII grids, and those of GeoClaw, whose header has each value before its name. */
import { basename } from "node:path";
import { checkCapacity } from "../../base/capacity.js";
import type { Raster } from "../../mesh/raster.js";
import type { Box } from "../../mesh/region/region.js";
import { parseDecimal } from "../text/decimal.js";
import { quoted, reading } from "../text/lines.js";
import { Scanner } from "../text/scanner.js";
import { type Steps, windowOf } from "./regular.js";

const KEY = /^(ncols|nrows|[xy](ll(corner|center|centre)?|lower)|cellsize|d[xy]|nodata(_?value)?)$/;

/** Rows after the window are not read, and no value outside it is kept. */
export function readEsriAscii(path: string, box?: Box): Raster {
  return reading(new Scanner(path), (scanner) => {
    const header = readHeader(scanner);
    const [x, y] = [stepsOf(scanner, header, "x", "ncols"), stepsOf(scanner, header, "y", "nrows")];
    scanner.checkClaim(x.count * y.count, 1, "values");
    const fromNorth = { first: y.first + y.step * (y.count - 1), step: -y.step, count: y.count };
    const { columns, rows, ...grid } = windowOf(path, x, fromNorth, box);
    const [width, height] = grid.shape;
    checkCapacity(`${width} by ${height} values of ${path}`, 8 * width * height, width * height);
    const [values, row] = [new Float64Array(width * height), new Float64Array(x.count)];
    const missing = header.get("nodata");
    scanner.flowing = true;
    let [filled, isRowPerLine] = [0, false];
    for (let j = 0; j < rows[1]; j++) {
      scanner.row("a value");
      const { line } = scanner;
      for (let i = 0; i < x.count; i++) row[i] = scanner.value("a value");
      const isOneLine = scanner.line === line && !scanner.more();
      if (j === 0) isRowPerLine = isOneLine;
      if (isRowPerLine && !isOneLine)
        scanner.fail(`a row must have ${x.count} values, as ncols says. Correct it`, line);
      for (const [from, to] of j < rows[0] ? [] : columns) {
        for (let i = from; i < to; i++) values[filled++] = row[i] === missing ? Number.NaN : row[i];
      }
    }
    if (rows[1] === y.count && scanner.nextRow())
      scanner.fail("there are more values than ncols times nrows. Correct those");
    return { name: basename(path), ...grid, values };
  });
}

function readHeader(scanner: Scanner): Map<string, number> {
  const header = new Map<string, number>();
  while (scanner.nextRow()) {
    const [start] = scanner.lookAhead(100).split(/[\r\n#!]/);
    const words = start
      .trim()
      .toLowerCase()
      .split(/[\s;=]+|,(?!\d)|(?<!\d),/)
      .filter(Boolean);
    const key = words.slice(0, 3).find((word) => KEY.test(word));
    if (key === undefined) {
      if (scanner.atNumber() || words[0] === "nan") break;
      scanner.fail(`${quoted(start)} is no line of an ESRI ASCII header. Remove it`);
    }
    const texts = words.indexOf(key) === 0 ? words.slice(1) : words.slice(0, words.indexOf(key));
    const [value, second] = texts.map((text) => parseDecimal(text.replace(",", ".")));
    const name = key.replace(/^nodata.*/, "nodata");
    if (!Number.isFinite(value) && !(name === "nodata" && texts[0]?.endsWith("nan")))
      scanner.fail(`${key} must have a number. Correct it`);
    if (header.has(name)) scanner.fail(`${key} is given twice. Remove one`);
    header.set(name, value);
    if (name === "cellsize" && Number.isFinite(second)) header.set("dy", second);
    scanner.endRow();
  }
  return header;
}

/** A bare `xll` or `xlower` is GeoClaw's, and is the place of the first value. */
function stepsOf(scanner: Scanner, header: Map<string, number>, axis: "x" | "y", counter: string): Steps {
  const required = (...keys: string[]): [string, number] => {
    const key = keys.find((one) => header.has(one)) ?? scanner.fail(`the header has no ${keys[0]}. Add it`);
    return [key, header.get(key) as number];
  };
  const [[, count], [, step]] = [required(counter), required(header.has(`d${axis}`) ? `d${axis}` : "cellsize")];
  const [key, first] = required(...["llcorner", "llcenter", "llcentre", "ll", "lower"].map((end) => axis + end));
  if (!(Number.isInteger(count) && count > 0 && step > 0)) {
    scanner.fail(`${counter} must be a whole number above 0, and cellsize above 0. Correct the header`);
  }
  return { first: key.endsWith("corner") ? first + step / 2 : first, step, count };
}
