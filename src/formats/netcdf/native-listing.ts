/** A mesh's `Listing` in the native file. */
import type { Mesh, Segment } from "../../mesh/mesh.js";
import { listedSegments } from "../../mesh/segments.js";
import { int } from "./dataset.js";
import { type FilePart, joinParts, variable } from "./variables.js";

/** The most heights and coefficients in a row. */
export const WIDTH = 6;
export const LISTS = {
  lonLat: ["listed_lon_lat", "longitude and latitude of each vertex in turn, as first read"],
  vertexNumbers: ["listed_vertex_number", "number of each vertex in the model's file"],
  faceNumbers: ["listed_face_number", "number of each face in the model's file"],
} as const;

export function listingPart(mesh: Mesh): FilePart | undefined {
  if (!mesh.listing) return undefined;
  const { title, west, miscounts } = mesh.listing;
  const segments = listedSegments(mesh);
  const rows = (entries: (segment: Segment, row: number) => number | number[]): number[] =>
    (segments ?? []).flatMap((segment) => segment.vertices.flatMap((_, row) => entries(segment, row)));
  const each = (entry: (segment: Segment) => number): Int32Array => Int32Array.from(segments ?? [], entry);
  const padded = ({ values }: Segment, row: number): number[] =>
    values ? Array.from({ length: WIDTH }, (_, k) => values[row][k] ?? Number.NaN) : [];
  const attributes = {
    long_name: "title, western end of the longitudes, and errors of the totals in the model's file",
    orbmesh_listing: JSON.stringify({ title, west, miscounts, hasSegments: segments !== undefined }),
  };
  return joinParts([
    { dimensions: {}, variables: [variable("int", "listing", [], int(0), attributes)] },
    ...Object.entries(LISTS).map(([key, [name, text]]) => list(name, mesh.listing?.[key as keyof typeof LISTS], text)),
    list(
      "segment_open",
      each(({ open }) => Number(open)),
      "1 for an open segment",
    ),
    list(
      "segment_type",
      each(({ type }) => type),
      "ADCIRC's type of each segment",
    ),
    list(
      "segment_size",
      each(({ vertices }) => vertices.length),
      "rows of each segment",
    ),
    list("segment_vertex", Int32Array.from(rows(({ vertices }, row) => vertices[row])), "vertex of each row"),
    list("segment_pair", Int32Array.from(rows(({ paired }, row) => paired?.[row] ?? [])), "vertex across a weir"),
    list("segment_value", Float64Array.from(rows(padded)), "six heights and coefficients for each row of a barrier"),
  ]);
}

function list(name: string, data: Int32Array | Float64Array | undefined, longName: string): FilePart | undefined {
  if (!data?.length) return undefined;
  const type = data instanceof Int32Array ? "int" : "double";
  return {
    dimensions: { [`n_${name}`]: data.length },
    variables: [variable(type, name, [`n_${name}`], data, { long_name: longName })],
  };
}
