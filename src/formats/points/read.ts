/** Point lists: tables with columns of longitude and latitude, of x, y and z, or of x and y on a plane. */
import { checkChoice, InputError } from "../../base/errors.js";
import { DEGREE } from "../../base/units.js";
import { createMesh, type Field, type Mesh, type Surface } from "../../mesh/mesh.js";
import { pointAt, toLonLat } from "../../sphere/vector.js";
import {
  checkSpherical,
  fitsLonLat,
  guessCoordinates,
  rangeOf,
  toSurface,
  unclearCoordinates,
} from "../coordinates.js";
import { COORDINATES, type Coordinates, type ReadOptions } from "../read-options.js";
import { LineReader, quoted, reading } from "../text/lines.js";
import { headingOf } from "./cells.js";
import { axisColumns } from "./header.js";
import { NAME_COLUMNS, type PointTable, readTable } from "./table.js";

export interface PointOptions extends ReadOptions {
  /** Where the points must lie. It settles what columns called x and y are, and a list of the other kind is refused. */
  surface?: Surface;
}

export interface PointList {
  readonly surface: Surface;
  /** The xyz of each row, in the file's order: unit vectors, or (x, y, 0) in metres. */
  readonly points: Float64Array;
  /** The columns `lon` and `lat` in degrees, or `x` and `y` in metres: the file's own numbers if it gave these. */
  readonly coordinates: readonly { readonly name: string; readonly values: Float64Array }[];
  /** The other columns that hold numbers. */
  readonly fields: readonly Field[];
  /** From a column such as `name` or `station`. */
  readonly names?: readonly string[];
}

/** Reads a point list. No point is merged, dropped or moved in the order. */
export async function readPoints(path: string, options: PointOptions = {}): Promise<PointList> {
  if (options.coordinates !== undefined) checkChoice("coordinates", options.coordinates, COORDINATES);
  return pointsOf(path, tableOf(path, options), options);
}

/** A point list as a mesh with no faces. */
export async function readPointMesh(path: string, options: ReadOptions): Promise<Mesh> {
  const table = tableOf(path, options);
  const { surface, points, fields } = pointsOf(path, table, options);
  for (const { name, textLine } of table.others) {
    if (name && textLine)
      options.note?.(`${path}: the column ${quoted(name)} has text on line ${textLine}, and was left out`);
  }
  return createMesh({
    surface,
    vertices: points,
    faceOffsets: Int32Array.of(0),
    faceVertices: new Int32Array(0),
    fields,
  });
}

function tableOf(path: string, { columns }: ReadOptions): PointTable {
  const names = columns?.split(",").map((name) => name.trim());
  if (names && axisColumns(names.map(headingOf)).length === 0) {
    throw new InputError(
      `--columns ${columns} must name lon and lat, or x and y. Give one name for each column in order`,
    );
  }
  return reading(new LineReader(path), (reader) => readTable(reader, names));
}

function pointsOf(path: string, table: PointTable, options: PointOptions): PointList {
  const count = table.lines.length;
  const triples = new Float64Array(3 * count);
  table.axes.forEach(({ values, units }, k) => {
    const scale = units?.toLowerCase() === "km" ? 1000 : 1;
    for (let i = 0; i < count; i++) triples[3 * i + k] = scale * values.data[i];
  });
  if (table.guessed) checkGuess(path, triples, table, options);
  const kind = options.coordinates ?? coordinatesOf(path, triples, table, options);
  const surface = kind === "planar" ? "plane" : "sphere";
  if (options.surface && surface !== options.surface) {
    const wanted = options.surface === "plane" ? "x,y" : "lon,lat or x,y,z";
    throw new InputError(`${path} has points of a ${surface}, not of a ${options.surface}. Give the columns ${wanted}`);
  }
  if (kind === "xyz" && table.axes.length < 3) {
    throw new InputError(`${path} has two coordinates, not three. Leave out --coordinates xyz, or give --columns`);
  }
  if (kind === "xyz") checkSpherical(triples, path, options.coordinates === "xyz", options.note);
  const unit = kind === "radians" ? DEGREE : 1;
  const given = [0, 1].map((k) => new Float64Array(count).map((_, i) => triples[3 * i + k] / unit));
  if (kind === "degrees" || kind === "radians") checkAngles(path, given, table.lines);
  const points = toSurface(triples, kind, path);
  if (kind === "xyz") for (let i = 0; i < count; i++) [given[0][i], given[1][i]] = toLonLat(pointAt(points, i));
  const names = surface === "plane" ? ["x", "y"] : ["lon", "lat"];
  const coordinates = names.map((name, k) => ({ name, values: given[k] }));
  const labelled = table.others.filter(({ labels }) => labels);
  const { labels } = labelled.find(({ name }) => /name/i.test(name)) ?? labelled[0] ?? {};
  return { surface, points, coordinates, fields: fieldsOf(table), ...(labels && { names: labels }) };
}

/** Three columns without a header can only be x, y and z if all rows are equally far from the origin. */
function checkGuess(path: string, triples: Float64Array, { lines }: PointTable, options: PointOptions): void {
  if (options.coordinates === "xyz") return;
  const radii = Float64Array.from(lines, (_, i) => Math.hypot(...pointAt(triples, i)));
  const isSphere = lines.length > 3 && radii.every((radius) => Math.abs(radius - radii[0]) < 1e-5 * radii[0]);
  if (options.coordinates || !isSphere || guessCoordinates(triples) !== "xyz") {
    throw new InputError(`${path}, line ${lines[0]}: no header says what the three columns are. ${NAME_COLUMNS}`);
  }
  options.note?.(`${path} has no header, and was read as x,y,z. If it is something else, say so with --columns`);
}

function coordinatesOf(
  path: string,
  triples: Float64Array,
  { axes, others }: PointTable,
  options: PointOptions,
): Coordinates {
  const stated = axes.map(({ units = "" }) =>
    /^rad/i.test(units) ? "radians" : /^(deg|dd|°)/i.test(units) ? "degrees" : "",
  );
  if (stated[0] && stated[1] && stated[0] !== stated[1]) {
    throw new InputError(`${path}: one coordinate is in degrees and one in radians. Give both in one unit`);
  }
  const angles = stated[0] || stated[1];
  if (angles) return angles;
  if (axes[0].axis === "lon") return degreesUnlessUnclear(path, triples, options);
  const [low, high] = rangeOf(triples, 2);
  const onSphere = axes.length === 3 && (low !== high || low !== 0 || options.surface === "sphere" || isUnit(triples));
  if (onSphere && options.surface !== "plane") return "xyz";
  // Metres, eastings and the weights of our own lists are all marks of a plane.
  const isMarked = axes[0].units || /east/i.test(axes[0].name) || others.some(({ name }) => name === "weight");
  if (options.surface === "plane" || !fitsLonLat(triples) || isMarked) return "planar";
  if (options.surface === "sphere") return degreesUnlessUnclear(path, triples, options);
  throw unclearCoordinates(path, triples);
}

function isUnit(triples: Float64Array): boolean {
  for (let i = 0; i < triples.length / 3; i++)
    if (Math.abs(Math.hypot(...pointAt(triples, i)) - 1) > 1e-5) return false;
  return true;
}

/**
 * Angles are degrees, but a list that stays within 2π and π/2 is more often radians than a survey of the Gulf of
 * Guinea. Round numbers, and a patch at the origin, are what people type in degrees.
 */
function degreesUnlessUnclear(path: string, triples: Float64Array, { note }: PointOptions): "degrees" {
  const fits = fitsLonLat(triples, "radians") && rangeOf(triples, 0).every((lon) => Math.abs(lon) < 6.3);
  if (!fits || triples.every(Number.isInteger)) return "degrees";
  const isRound =
    triples.length <= 60 && triples.every((value) => Math.abs(100 * value - Math.round(100 * value)) < 1e-9);
  if (!isRound && triples.some((value) => Math.abs(value) > 0.2)) {
    throw new InputError(
      `${path}: the longitudes and latitudes are so small that they could be degrees or radians. ` +
        "Say which with --coordinates degrees or --coordinates radians",
    );
  }
  note?.(`${path}: its small angles were read as degrees. If they are radians, give --coordinates radians`);
  return "degrees";
}

function checkAngles(path: string, [lons, lats]: Float64Array[], lines: Int32Array): void {
  const row = lats.findIndex((lat, i) => Math.abs(lat) > 90.001 || Math.abs(lons[i]) > 720);
  if (row < 0) return;
  throw new InputError(
    `${path}, line ${lines[row]}: there is no place at longitude ${lons[row]}°, latitude ${lats[row]}°. ` +
      "Correct it or, if the columns are swapped, name them in order with --columns",
  );
}

function fieldsOf({ others }: PointTable): Field[] {
  const taken = new Set<string>();
  return others
    .filter(({ name, textLine }) => name && !textLine)
    .map(({ name, units, values }, k): Field => {
      const own = taken.has(name) ? `${name}_${k + 1}` : name;
      taken.add(own);
      return { name: own, location: "vertex", values: values.toArray(), ...(units && { units }) };
    });
}
