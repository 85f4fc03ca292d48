/** VTK's XML formats for unstructured grids (.vtu) and polydata (.vtp): text, base64 or appended, and zlib. */
import type { Field, Mesh } from "../../mesh/mesh.js";
import { componentFields } from "../cells/import.js";
import type { ReadOptions } from "../read-options.js";
import { quoted, reading } from "../text/lines.js";
import { POLYDATA_LISTS } from "./cell-types.js";
import { type CellList, meshOfPieces, type VtkPiece } from "./piece.js";
import { type Tag, XmlInput } from "./xml-input.js";

interface DataArray {
  readonly tag: Tag;
  /** The element that it is in, such as Points or CellData. */
  readonly parent: string;
  readonly name: string;
  readonly line: number;
  readonly components: number;
  /** How many numbers the piece's counts ask of it, if they say. */
  readonly expected: number | undefined;
  values?: Float64Array;
}

interface XmlPiece {
  readonly tag: Tag;
  readonly arrays: DataArray[];
}

const UNDERSCORE = "_".charCodeAt(0);

export function readXmlVtk(path: string, options: ReadOptions): Mesh {
  const { pieces, comments } = reading(new XmlInput(path), (input) => ({
    pieces: readPieces(input, (text) => options.note?.(`${path}: ${text}`)).map((piece) => pieceOf(input, piece)),
    comments: input.comments,
  }));
  return meshOfPieces(path, pieces, comments, options);
}

function readPieces(input: XmlInput, note: (text: string) => void): XmlPiece[] {
  const pieces: XmlPiece[] = [];
  const open: string[] = [];
  for (let tag = input.tag(); tag.name !== "/VTKFile"; tag = input.tag()) {
    const piece = pieces.at(-1);
    if (tag.name === "VTKFile") {
      const type = tag.attributes.get("type") ?? "";
      if (type !== "UnstructuredGrid" && type !== "PolyData") {
        input.fail(`the dataset is ${quoted(type)}. Save it as one .vtu or .vtp file`);
      }
      input.configure(tag);
    } else if (tag.name === "Piece") {
      pieces.push({ tag, arrays: [] });
    } else if (tag.name === "AppendedData") {
      readAppended(
        input,
        tag,
        pieces.flatMap(({ arrays }) => arrays),
      );
      break;
    } else if (/^(Data)?Array$/.test(tag.name) && piece && open.at(-2) === "Piece") {
      const array = describeArray(input, tag, open[open.length - 1], piece);
      if (/^(String|Bit)$/.test(tag.attributes.get("type") ?? ""))
        note(`the array ${quoted(array.name)} has no numbers, and was left out`);
      else piece.arrays.push({ ...array, values: readInline(input, array) });
    }
    if (tag.name.startsWith("/")) {
      if (open.pop() !== tag.name.slice(1))
        input.fail(`${quoted(`<${tag.name}>`)} closes no element. Write the file again`);
    } else if (!tag.isEmpty) open.push(tag.name);
  }
  return pieces;
}

function countOf(input: XmlInput, { attributes }: Tag, key: string, fallback = 0): number {
  const text = attributes.get(key)?.trim() || `${fallback}`;
  return /^\d{1,15}$/.test(text)
    ? Number(text)
    : input.fail(`${key} must be a whole number, not ${quoted(text)}. Correct it`);
}

function cellCount(input: XmlInput, piece: Tag): number {
  return ["Cells", ...POLYDATA_LISTS.map(({ xml }) => xml)].reduce(
    (total, list) => total + countOf(input, piece, `NumberOf${list}`),
    0,
  );
}

function describeArray(input: XmlInput, tag: Tag, parent: string, piece: XmlPiece): DataArray {
  const name = parent === "Points" ? parent : (tag.attributes.get("Name") ?? `data_${piece.arrays.length + 1}`);
  const components = parent === "Points" ? 3 : countOf(input, tag, "NumberOfComponents", 1);
  let tuples: number | undefined;
  if (parent === "Points" || parent === "PointData") tuples = countOf(input, piece.tag, "NumberOfPoints");
  else if (parent === "CellData") tuples = cellCount(input, piece.tag);
  else if (name === "offsets" || name === "types") tuples = countOf(input, piece.tag, `NumberOf${parent}`);
  if (components < 1 || components > 10_000) input.failRange("NumberOfComponents", components, 1, 10_000);
  if (tuples !== undefined) input.expectNumbers(tuples * components, quoted(name));
  return {
    tag,
    parent,
    name,
    line: input.line,
    components,
    expected: tuples === undefined ? undefined : tuples * components,
  };
}

function readInline(input: XmlInput, array: DataArray): Float64Array | undefined {
  const format = array.tag.attributes.get("format") ?? "ascii";
  if (format === "appended") return undefined;
  if (array.tag.isEmpty) return new Float64Array(0);
  return format === "binary" ? readBinary(input, array, true) : input.textArray(quoted(array.name));
}

function readBinary(input: XmlInput, { tag, name, expected }: DataArray, isBase64: boolean): Float64Array {
  return input.binaryArray(tag.attributes.get("type") ?? "", isBase64, quoted(name), expected);
}

/** The arrays are read in the order of their offsets, which count from the byte after an underscore. */
function readAppended(input: XmlInput, tag: Tag, arrays: DataArray[]): void {
  while (input.bytesBefore(UNDERSCORE).length > 0);
  input.bytes(1, "the appended data");
  const start = input.position;
  const offsetOf = (array: DataArray): number => countOf(input, array.tag, "offset");
  let before: DataArray | undefined;
  for (const array of arrays.filter(({ values }) => !values).sort((a, b) => offsetOf(a) - offsetOf(b))) {
    const place = start + offsetOf(array);
    if (place < input.position)
      input.fail(`${quoted(array.name)} overlaps ${quoted(before?.name ?? "")}. Write the file again`);
    while (input.position < place) input.bytes(Math.min(place - input.position, 1 << 16), quoted(array.name));
    array.values = readBinary(input, array, tag.attributes.get("encoding") === "base64");
    before = array;
  }
}

function pieceOf(input: XmlInput, { tag, arrays }: XmlPiece): VtkPiece {
  for (const { name, line, values, expected = values?.length } of arrays) {
    if (!values || values.length !== expected) {
      input.fail(
        `${quoted(name)} has ${values?.length ?? 0} numbers, not the ${expected ?? "many"} that its piece declares. Write the file again`,
        line,
      );
    }
  }
  const find = (parent: string, name: string): Float64Array =>
    arrays.find((array) => array.parent === parent && array.name === name)?.values ??
    input.fail(`a piece lacks the array "${name}" of its ${parent}. Write the file again`);
  const cells = [{ xml: "Cells", type: undefined }, ...POLYDATA_LISTS]
    .filter(({ xml }) => countOf(input, tag, `NumberOf${xml}`) > 0)
    .map(
      ({ xml, type }): CellList => ({
        ends: find(xml, "offsets"),
        connectivity: find(xml, "connectivity"),
        types: type ?? find(xml, "types"),
      }),
    );
  if (cells.length === 0 && arrays.some(({ name, values }) => name === "connectivity" && values?.length)) {
    input.fail("a piece has connectivity, but declares no cells. Write the file again");
  }
  const degrees = arrays.find(({ name }) => name === "HigherOrderDegrees");
  if (degrees?.values?.some((degree, i, all) => i % 3 === 1 && degree > 0 && degree !== all[i - 1])) {
    input.fail("a cell has a different order each way. Write cells of one order", degrees.line);
  }
  const points = countOf(input, tag, "NumberOfPoints") > 0 ? find("Points", "Points") : new Float64Array(0);
  return { points, cells, fields: arrays.flatMap(fieldsOf) };
}

function fieldsOf({ tag: { attributes }, parent, name, components, values }: DataArray): Field[] {
  if (!values || !/^(Point|Cell)Data$/.test(parent) || name === "HigherOrderDegrees") return [];
  const [units, longName] = [attributes.get("units"), attributes.get("long_name")];
  const location = parent === "CellData" ? "face" : attributes.get("location") === "vertex" ? "vertex" : "node";
  return componentFields(
    { name, location, values, ...(units && { units }), ...(longName && { longName }) },
    components,
  );
}
