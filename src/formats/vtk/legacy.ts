/** VTK's legacy format: polydata and unstructured grids, text or binary, in the old layout of cells or that of 5.1. */
import type { Field, Mesh } from "../../mesh/mesh.js";
import { componentFields } from "../cells/import.js";
import type { ReadOptions } from "../read-options.js";
import { quoted, reading } from "../text/lines.js";
import { VTK_START } from "../text/recognise.js";
import { POLYDATA_LISTS } from "./cell-types.js";
import { LegacyInput } from "./legacy-input.js";
import { type CellList, meshOfPieces, type VtkPiece } from "./piece.js";

/** The attributes whose line is a name and a type, with their numbers of components. */
const COMPONENTS = new Map(
  Object.entries({ VECTORS: 3, NORMALS: 3, TENSORS: 9, TENSORS6: 6, GLOBAL_IDS: 1, PEDIGREE_IDS: 1, EDGE_FLAGS: 1 }),
);

export function readLegacyVtk(path: string, options: ReadOptions): Mesh {
  const { title, piece } = reading(new LegacyInput(path), (input) => ({
    title: readHeader(input),
    piece: new LegacyDataset(input, (text) => options.note?.(`${path}: ${text}`)).read(),
  }));
  return meshOfPieces(path, [piece], title, options);
}

function readHeader(input: LegacyInput): string {
  const next = (what: string): string => input.readLine() ?? input.failAtEnd(what);
  while (!VTK_START.test(next("the header")));
  let title = "";
  for (let lines = 0; lines < 100; lines++) {
    const line = next("ASCII or BINARY");
    const [, binary] = /^[\s;]*(?:ascii|(binary))[\s;]*$/i.exec(line) ?? [undefined, "none"];
    title += line;
    if (binary === "none") continue;
    input.isBinary = binary !== undefined;
    // A title may itself be one of the two words.
    if (input.nextRow() && input.isNext("DATASET")) return title;
  }
  input.fail("the header must be a title, ASCII or BINARY, and DATASET. Correct it", 3);
}

class LegacyDataset {
  private points: Float64Array | undefined;
  private readonly lists = new Map<string, Omit<CellList, "types">>();
  private types: Float64Array | undefined;
  private readonly fields: Field[] = [];
  /** Whose data follow, and how many of those there are. */
  private owner: { location: "node" | "face"; count: number } | undefined;

  constructor(
    private readonly input: LegacyInput,
    private readonly note: (text: string) => void,
  ) {}

  read(): VtkPiece {
    const { input } = this;
    const [, kind = ""] = input.statement();
    const isGrid = kind.toUpperCase() === "UNSTRUCTURED_GRID";
    if (!isGrid && kind.toUpperCase() !== "POLYDATA") {
      input.fail(`the dataset is ${quoted(kind)}. Save it as an UNSTRUCTURED_GRID or POLYDATA`);
    }
    for (let words = input.statement(); words.length > 0; words = input.statement()) this.take(words);
    const points = this.points ?? input.failAtEnd("POINTS");
    if (this.lists.size === 0) this.note("it has no cells, and was read as a set of points");
    const grid = this.lists.get("CELLS");
    const cells = POLYDATA_LISTS.flatMap(({ legacy, type }) => {
      const list = this.lists.get(legacy);
      return list ? [{ ...list, types: type }] : [];
    });
    return {
      points,
      fields: this.fields,
      cells: grid ? [{ ...grid, types: this.types ?? input.failAtEnd("CELL_TYPES") }] : cells,
    };
  }

  private take([word, ...rest]: string[]): void {
    const { input } = this;
    const keyword = word.toUpperCase();
    const count = (k: number): number => input.count(rest[k], `the count of ${keyword}`);
    const isList = keyword === "CELLS" || POLYDATA_LISTS.some(({ legacy }) => legacy === keyword);
    if (keyword === "POINTS" && !this.points) {
      this.points = input.array(3 * count(0), rest[1], "POINTS", (value) => {
        if (!Number.isFinite(value)) input.fail(`a point's coordinate is ${value}. Correct it`);
      });
    } else if (isList && this.points && !this.owner && !this.lists.has(keyword)) {
      this.lists.set(keyword, this.readCells(keyword, count(0), count(1), this.points.length / 3));
    } else if (keyword === "CELL_TYPES") {
      this.types = input.array(this.matching(keyword, count(0), this.cellCount()), "int", keyword);
    } else if (keyword === "POINT_DATA") {
      this.owner = { location: "node", count: this.matching(keyword, count(0), (this.points?.length ?? 0) / 3) };
    } else if (keyword === "CELL_DATA") {
      this.owner = { location: "face", count: this.matching(keyword, count(0), this.cellCount()) };
    } else if (keyword === "FIELD") {
      for (let left = count(1); left > 0; left--) this.readFieldArray();
    } else if (!this.readAttribute(keyword, rest, count)) {
      input.fail(`${quoted(word)} is not a keyword that can come here. Correct it, or the count that comes before`);
    }
  }

  private cellCount(): number {
    return [...this.lists.values()].reduce((count, { ends }) => count + ends.length, 0);
  }

  private matching(keyword: string, stated: number, found: number): number {
    return stated === found
      ? found
      : this.input.fail(`${keyword} counts ${stated}, but ${found} came before. Correct it`);
  }

  private readCells(keyword: string, count: number, size: number, points: number): Omit<CellList, "types"> {
    const { input } = this;
    const checkPoint = (id: number): void => {
      if (!(id >= 0 && id < points)) input.failRange("a cell's point", id, 0, points - 1);
    };
    if (input.isNext("OFFSETS")) {
      const offsets = input.array(count, input.statement()[1], "OFFSETS");
      if (count > 0 && offsets[0] !== 0) input.failRange("the first of OFFSETS", offsets[0], 0, 0);
      return {
        ends: offsets.subarray(1),
        connectivity: input.array(size, input.statement()[1], "CONNECTIVITY", checkPoint),
      };
    }
    // Each cell is its number of points, followed by those.
    let [next, cells] = [0, 0];
    const packed = input.array(size, "int", keyword, (value, i) => {
      if (i < next) return checkPoint(value);
      if (!(Number.isInteger(value) && value >= 0 && value < size - i))
        input.failRange("a cell's number of points", value, 0, size - i - 1);
      next += value + 1;
      cells++;
    });
    const ends = new Float64Array(this.matching(keyword, count, cells));
    for (let cell = 0, end = 0; cell < count; cell++) {
      const length = packed[end + cell];
      packed.copyWithin(end, end + cell + 1, end + cell + 1 + length);
      end += length;
      ends[cell] = end;
    }
    return { ends, connectivity: packed.subarray(0, size - count) };
  }

  private readAttribute(keyword: string, [name = "", ...rest]: string[], count: (k: number) => number): boolean {
    const { input, owner } = this;
    if (!owner) return false;
    const colours = input.isBinary ? "unsigned_char" : "float";
    if (keyword === "SCALARS") {
      const components = rest[1] ? count(2) : 1;
      if (input.isNext("LOOKUP_TABLE")) input.words();
      this.readArray(name, components, owner.count, rest[0]);
    } else if (keyword === "LOOKUP_TABLE") input.array(4 * count(1), colours, keyword);
    else if (keyword === "COLOR_SCALARS") input.array(count(1) * owner.count, colours, keyword);
    else if (keyword === "TEXTURE_COORDINATES") input.array(count(1) * owner.count, rest[1], keyword);
    else if (COMPONENTS.has(keyword)) this.readArray(name, COMPONENTS.get(keyword) ?? 1, owner.count, rest[0]);
    else return false;
    return true;
  }

  private readFieldArray(): void {
    const { input } = this;
    const [name = input.failAtEnd("an array of FIELD"), components, tuples, type] = input.statement();
    if (name === "NULL_ARRAY") return;
    this.readArray(
      name,
      input.count(components, "an array's components"),
      input.count(tuples, "an array's length"),
      type,
    );
  }

  private readArray(escaped: string, components: number, tuples: number, type = ""): void {
    const { input, owner } = this;
    const name = escaped.replace(/(%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll("%", ""), "hex").toString());
    const isText = /string$/i.test(type);
    if (isText) input.skipStrings(components * tuples);
    const values = isText ? undefined : input.array(components * tuples, type, quoted(name));
    if (!owner) return;
    if (values?.length && tuples === owner.count) {
      for (const field of componentFields({ name, location: owner.location, values }, components))
        this.fields.push(field);
    } else this.note(`the array ${quoted(name)} is not a number for each point or cell, and was left out`);
  }
}
