/** Coasts and outlines: the polygons and lines of GeoJSON, TopoJSON and shapefiles, and rings in a table of x and y. */
import { createRequire } from "node:module";
import { feature } from "topojson-client";
import { InputError } from "../base/errors.js";
import { checkPolygon, type Lines, type Polygons, type Position, type Ring } from "../sphere/polygons.js";
import { findLayout } from "./points/header.js";
import { type PointTable, readTable } from "./points/table.js";
import type { ReadOptions } from "./read-options.js";
import { readText } from "./text/decode.js";
import { LineReader, quoted, reading } from "./text/lines.js";

/** Metres: below this spacing, the coasts at 1:50 million show their corners. */
const DETAILED_BELOW = 25e3;
const MAX_NESTING = 32;
const RING_COLUMN = /^(ring|loop|part|polygon|island)(_?id)?$/i;

/** The polygons of a GeoJSON or TopoJSON file or a shapefile, in degrees of longitude and latitude. */
export async function readPolygons(path: string, options: ReadOptions = {}): Promise<Polygons> {
  return polygonsOf(await geometryIn(path), path, true, options);
}

/** The lines of such a file. */
export async function readLines(path: string, { note }: ReadOptions = {}): Promise<Lines> {
  const lines: Ring[] = [];
  const others = new Set<string>();
  forEachGeometry(await geometryIn(path), path, note, (type, coordinates, where) => {
    if (!/linestring/i.test(type)) others.add(type);
    else
      for (const line of checkPolygon(/^multi/i.test(type) ? coordinates : [coordinates], true, where))
        lines.push(line);
  });
  const found = [...others].join(" and ");
  if (lines.length === 0)
    throw new InputError(`${path} has no lines${found && `, only ${found}`}. Give it a LineString`);
  if (found) note?.(`${path}: only lines are used, so its ${found} features were left out`);
  return lines;
}

async function geometryIn(path: string): Promise<unknown> {
  return /\.shp$/i.test(path) ? (await import("./shapefile.js")).readShapefile(path) : parseJson(readText(path), path);
}

/** Polygons of the plane, in metres: GeoJSON, TopoJSON, or a table of x and y whose inner rings are holes. */
export async function readOutline(path: string, options: ReadOptions = {}): Promise<Polygons> {
  const text = readText(path);
  if (/^\s*(\{|\[\s*\[)/.test(text)) return polygonsOf(parseJson(text, path), path, false, options);
  const lines = text.split("\n");
  const names = options.columns?.split(",") ?? (findLayout(lines.slice(0, 1000))?.headings ? undefined : ["x", "y"]);
  const table = reading(new LineReader(path), (reader) => readTable(reader, names));
  return [ringsOf(table, lines, path)];
}

/** The Earth's land from Natural Earth: at 1:50 million, or at 1:10 million for a `spacing` below 25 km. */
export function earthLand(spacing: number = DETAILED_BELOW): Promise<Polygons> {
  const scale = spacing < DETAILED_BELOW ? 10 : 50;
  return readPolygons(createRequire(import.meta.url).resolve(`world-atlas/land-${scale}m.json`));
}

type Json = Record<string, unknown>;

function forEachGeometry(
  json: unknown,
  path: string,
  note: ReadOptions["note"],
  take: (type: string, coordinates: unknown, where: string) => void,
): void {
  const visit = (item: unknown, where: string, depth: number): void => {
    if (item === null || item === undefined) return;
    if (depth > MAX_NESTING) throw new InputError(`${where}: collections lie too deep in each other. Flatten them`);
    const { type, features, geometries, geometry, coordinates } = item as Json;
    const kind = String(type).toLowerCase();
    const members = kind === "featurecollection" ? features : kind === "geometrycollection" ? geometries : undefined;
    if (Array.isArray(members)) {
      for (const [k, member] of members.entries())
        visit(member, depth ? where : `${path}, feature ${k + 1}`, depth + 1);
    } else if (kind === "feature") visit(geometry, where, depth + 1);
    else if (kind === "topology") visit(fromTopology(item as Json, path, note), where, depth);
    else if (
      /^(polygon|(multi)?(point|linestring))$/.test(kind) ||
      (kind === "multipolygon" && Array.isArray(coordinates))
    )
      take(String(type), coordinates, where);
    else throw new InputError(`${where} is not a GeoJSON or TopoJSON object. Check its "type" and its members`);
  };
  visit(json, path, 0);
}

function polygonsOf(json: unknown, path: string, isSphere: boolean, { note }: ReadOptions): Polygons {
  const polygons: (readonly Ring[])[] = [];
  const others = new Set<string>();
  forEachGeometry(json, path, note, (type, coordinates, where) => {
    if (!/polygon/i.test(type)) others.add(type);
    else if (!/^multi/i.test(type)) polygons.push(checkPolygon(coordinates, isSphere, where));
    else {
      for (const [k, one] of (coordinates as unknown[]).entries())
        polygons.push(checkPolygon(one, isSphere, `${where}, polygon ${k + 1}`));
    }
  });
  const found = [...others].join(" and ");
  if (polygons.length === 0) {
    throw new InputError(`${path} has no polygons${found && `, only ${found}`}. Give it a Polygon or a MultiPolygon`);
  }
  if (found) note?.(`${path}: only polygons are used, so its ${found} features were left out`);
  return polygons;
}

function parseJson(text: string, path: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    if (!/^\s*[{[]/.test(text)) {
      throw new InputError(
        `${path} is neither GeoJSON nor TopoJSON. Give a shapefile by its .shp, or convert it, as with ogr2ogr -f GeoJSON`,
      );
    }
    const { message } = error as Error;
    const position = /position (\d+)/.exec(message)?.[1] ?? (/end of JSON/.test(message) ? text.length : undefined);
    const place = position === undefined ? "" : `, line ${text.slice(0, Number(position)).split("\n").length}`;
    const near = /"(.*)"(?:\.\.\.)? is not valid/s.exec(message)?.[1];
    throw new InputError(
      `${path}${place}: the JSON is damaged or cut short${near ? ` near ${quoted(near)}` : ""}. Correct it, or write it again`,
    );
  }
}

/** The object `land` if there is one, as atlases also have the countries, and otherwise all objects. */
function fromTopology(topology: Json, path: string, note: ReadOptions["note"]): Json {
  const all = Object.keys(topology.objects ?? {});
  const names = all.includes("land") ? ["land"] : all;
  if (all.length > 1) note?.(`${path} has ${all.length} objects. Used ${names.map(quoted).join(", ")}`);
  const whole = topology as unknown as Parameters<typeof feature>[0];
  const features = names.map((name) => {
    try {
      return feature(whole, whole.objects[name]);
    } catch {
      throw new InputError(`${path}: the object ${quoted(name)} has arcs that are missing or damaged. Write it again`);
    }
  });
  return features.length === 1 ? { ...features[0] } : { type: "FeatureCollection", features };
}

/** A ring ends where a ring column changes, at an empty line, or when it comes back to its first point. */
function ringsOf({ axes, others, lines }: PointTable, text: readonly string[], path: string): Ring[] {
  if (axes[0].axis === "lon") {
    throw new InputError(
      `${path} has longitudes and latitudes, and a basin is planar. Give x and y, or use grid ocean`,
    );
  }
  const label = others.find(({ name }) => RING_COLUMN.test(name));
  if (label?.textLine) {
    throw new InputError(`${path}, line ${label.textLine}: ${quoted(label.name)} must be a number. Number the rings`);
  }
  const [xs, ys] = axes.map(({ values, units }) =>
    values.toArray().map((value) => (/^km$/i.test(units ?? "") ? 1000 * value : value)),
  );
  const ids = label?.values.toArray();
  const isAfterGap = (row: number): boolean =>
    row > 0 && text.slice(lines[row - 1], lines[row] - 1).some((line) => /^[\s,;]*$/.test(line));
  const gaps = [0, ...[...lines.keys()].filter(isAfterGap), lines.length];
  // Stray empty lines, and those of a double-spaced file, leave parts too short to be rings.
  const starts = new Set(gaps.every((row, k) => k === 0 || row - gaps[k - 1] >= 3) ? gaps : []);
  const rings: Position[][] = [[]];
  xs.forEach((x, row) => {
    const ring = rings[rings.length - 1];
    const isClosed = ring.length > 3 && ring[0][0] === xs[row - 1] && ring[0][1] === ys[row - 1];
    const isNew = ids ? !Object.is(ids[row], ids[row - 1]) : isClosed || starts.has(row);
    if (isNew && row > 0) rings.push([]);
    rings[rings.length - 1].push([x, ys[row]]);
  });
  return rings;
}
