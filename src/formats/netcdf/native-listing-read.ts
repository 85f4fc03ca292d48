/** Reads a mesh's `Listing` from the native file. */
import { type Listing, type Mesh, type Segment, vertexCount } from "../../mesh/mesh.js";
import { PAIRED_TYPES, valueCount } from "../../mesh/segments.js";
import { damaged } from "./damage.js";
import { type Dataset, textAttribute } from "./dataset.js";
import { LISTS, WIDTH } from "./native-listing.js";
import { required } from "./values.js";

export function readListing(dataset: Dataset, mesh: Mesh): Pick<Mesh, "listing"> {
  const holder = dataset.variables.get("listing");
  const text = holder && textAttribute(holder, "orbmesh_listing");
  if (text === undefined) return {};
  const { hasSegments, ...header } = parseHeader(dataset, text);
  const lists = Object.entries(LISTS).filter(([, [name]]) => dataset.variables.has(name));
  return {
    listing: {
      ...header,
      ...Object.fromEntries(lists.map(([key, [name]]) => [key, numbersOf(dataset, name)])),
      ...(hasSegments && { segments: readSegments(dataset, vertexCount(mesh)) }),
    },
  };
}

function parseHeader(dataset: Dataset, text: string): Listing & { hasSegments: boolean } {
  try {
    const { title, west, miscounts, hasSegments } = JSON.parse(text);
    if (typeof (title ?? "") === "string" && Number.isFinite(west ?? 0) && (miscounts ?? []).every(Number.isInteger))
      return JSON.parse(JSON.stringify({ title, west, miscounts, hasSegments }));
  } catch {
    // Refused below, like JSON of the wrong kind.
  }
  throw damaged(dataset.path, 'the attribute "orbmesh_listing" is not the JSON that was written');
}

function numbersOf(dataset: Dataset, name: string): Float64Array {
  return Float64Array.from(dataset.variables.has(name) ? required(dataset, name, [undefined]).read() : []);
}

function readSegments(dataset: Dataset, count: number): Segment[] {
  const reader = (name: string, end?: number): ((length: number) => number[]) => {
    const all = numbersOf(dataset, name);
    let at = 0;
    return (length) => {
      const part = Array.from(all.subarray(at, at + length));
      at += length;
      if (part.length === length && (!end || part.every((x) => Number.isInteger(x) && x >= 0 && x < end))) return part;
      throw damaged(dataset.path, `the variable "${name}" does not fit the other lists of segments`);
    };
  };
  const [types, sizes] = ["segment_type", "segment_size"].map((name) => reader(name, 2 ** 31));
  const [vertices, pairs] = ["segment_vertex", "segment_pair"].map((name) => reader(name, count));
  const values = reader("segment_value");
  return Array.from(numbersOf(dataset, "segment_open"), (flag): Segment => {
    const [open, [type], [size]] = [flag === 1, types(1), sizes(1)];
    const segment = { open, type, vertices: vertices(size) };
    if (open || valueCount(type) === 0) return segment;
    const rows = segment.vertices.map(() => values(WIDTH).filter((value) => !Number.isNaN(value)));
    return { ...segment, ...(PAIRED_TYPES.includes(type) && { paired: pairs(size) }), values: rows };
  });
}
