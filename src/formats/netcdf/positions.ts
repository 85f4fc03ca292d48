/** Finding and reading the variables that hold positions. */
import { InputError } from "../../base/errors.js";
import { DEGREE } from "../../base/units.js";
import { evenOffsets } from "../../mesh/mesh.js";
import { fitsLonLat } from "../coordinates.js";
import type { Coordinates, ReadOptions } from "../read-options.js";
import { identity, type RawMesh } from "../repair.js";
import { allocate, damaged } from "./damage.js";
import { type Dataset, numberAttribute, product, textAttribute, type Variable } from "./dataset.js";
import { required, unpacked } from "./values.js";

export type GeographicAxis = "lon" | "lat";
export type Positions = Pick<RawMesh, "points" | "coordinates">;

const AXES = {
  lon: {
    units: /^degrees?[_ ]?(e|east)$/i,
    standard: /(?<!grid_)longitude/i,
    name: /(^|[_.])[cvextu]?lon(g|gitude)?s?($|[_.\d])|^lon(Cell|Vertex)$/i,
  },
  lat: {
    units: /^degrees?[_ ]?(n|north)$/i,
    standard: /(?<!grid_)latitude/i,
    name: /(^|[_.])[cvextu]?lat(itude)?s?($|[_.\d])|^lat(Cell|Vertex)$/i,
  },
};

/** Whether a variable is a true longitude or latitude, by its units, else its standard name, else its own name. */
export function axisOf(variable: Variable): GeographicAxis | undefined {
  const [units = "", standard = ""] = ["units", "standard_name"].map((name) => textAttribute(variable, name)?.trim());
  const matching = (key: "units" | "standard" | "name", text: string): GeographicAxis | undefined =>
    (["lon", "lat"] as const).find((axis) => AXES[axis][key].test(text));
  // ICON calls its true positions grid_longitude, which CF keeps for those about a rotated pole.
  const isRotated = /^grid_l/.test(standard) && !/^rad/.test(units);
  if (isRotated || variable.type === "char" || !/^(deg|rad|$)/i.test(units)) return undefined;
  return matching("units", units) ?? matching("standard", standard) ?? matching("name", variable.name);
}

/** What a variable's units say that it holds. */
export function kindOf(variable: Variable): Coordinates | undefined {
  const units = textAttribute(variable, "units")?.trim() ?? "";
  if (/^(deg|rad)/i.test(units)) return /^deg/i.test(units) ? "degrees" : "radians";
  if (!units && /^(lon|lat)(Cell|Vertex)$/.test(variable.name)) return "radians";
  const isProjected = /^projection_/.test(textAttribute(variable, "standard_name") ?? "");
  return isProjected || /^(k?m|(kilo)?met(er|re)s?)$/i.test(units) ? "planar" : undefined;
}

/** A variable's values, with kilometres as metres. A NaN is refused, and so is a missing value unless `mayLack`. */
export function coordinateValues(dataset: Dataset, variable: Variable, mayLack = false): Float64Array {
  const stored = variable.read();
  const isDeclared = mayLack && Number.isNaN(numberAttribute(variable, "_FillValue") ?? 0);
  let bad = isDeclared ? -1 : stored.findIndex((value) => !Number.isFinite(value));
  const values = unpacked(variable, stored);
  if (bad < 0 && !mayLack) bad = values.findIndex(Number.isNaN);
  if (bad >= 0)
    throw damaged(dataset.path, `value ${bad} (from 0) of the variable "${variable.name}" is missing or NaN`);
  return inUnitOf(values, variable);
}

/** Two or three columns of one length as triples. */
export function interleave(dataset: Dataset, columns: readonly Float64Array[]): Float64Array {
  const points = allocate(dataset.path, "positions", "double", 3 * columns[0].length) as Float64Array;
  for (const [k, column] of columns.entries()) for (let i = 0; i < column.length; i++) points[3 * i + k] = column[i];
  return points;
}

/** The triples in two or three variables of one shape. */
export function readTriples(dataset: Dataset, variables: readonly Variable[], mayLack = false): Float64Array {
  for (const { name, shape } of variables) {
    if (shape.join() !== variables[0].shape.join()) required(dataset, name, variables[0].shape);
  }
  return interleave(
    dataset,
    variables.map((variable) => coordinateValues(dataset, variable, mayLack)),
  );
}

/** Whether angles are degrees or radians: as the user says, else as `labelled` says, else by their range. */
export function angleUnit(
  dataset: Dataset,
  points: Float64Array,
  labelled: readonly Variable[],
  options: ReadOptions,
): Coordinates {
  const stated = options.coordinates ?? labelled.map(kindOf).find(Boolean);
  if (stated || !fitsLonLat(points, "radians")) return stated ?? "degrees";
  throw new InputError(
    `${dataset.path}: the variable "${labelled[0].name}" has no units, and its values could be degrees or radians. ` +
      "Say which with --coordinates degrees or --coordinates radians",
  );
}

export function readLonLat(dataset: Dataset, lon: Variable, lat: Variable, options: ReadOptions): Positions {
  const points = readTriples(dataset, [lon, lat]);
  return { points, coordinates: angleUnit(dataset, points, [lon, lat], options) };
}

/** The centres in the variables `names`, if the file has them for `count` faces, in the unit `kind` of the corners. */
export function readCentres(
  dataset: Dataset,
  names: readonly string[],
  count: number,
  kind?: Coordinates,
): Float64Array | undefined {
  const variables = names.flatMap((name) => dataset.variables.get(name) ?? []);
  if (variables.length < 2 || !variables.every(({ shape }) => product(shape) === count)) return undefined;
  return inUnitOf(
    interleave(
      dataset,
      variables.map((variable) => unpacked(variable)),
    ),
    variables[0],
    kind,
  );
}

/** `values`, which are in the units of `variable`, as metres or as angles of the given kind. */
export function inUnitOf(values: Float64Array, variable: Variable, kind?: Coordinates): Float64Array {
  const scales: Record<string, number> = { "degrees radians": DEGREE, "radians degrees": 1 / DEGREE };
  const inKilometres = /^(km|kilomet)/i.test(textAttribute(variable, "units") ?? "");
  const scale = inKilometres ? 1000 : scales[`${kindOf(variable)} ${kind}`];
  return scale ? values.map((value) => value * scale) : values;
}

/** Faces that each list their own `width` corners. A short one repeats a corner, or ends in missing values. */
export function cornerFaces(
  dataset: Dataset,
  points: Float64Array,
  width: number,
  name: string,
  { note }: ReadOptions,
  shape: readonly number[] = [],
): RawMesh {
  let filled = 0;
  for (let i = 0; i < points.length; i += 3) {
    if (!Number.isNaN(points[i] + points[i + 1])) continue;
    const end = 3 * width * (Math.floor(i / 3 / width) + 1);
    for (let rest = i; rest < end; rest += 3) {
      if (Number.isNaN(points[rest]) && Number.isNaN(points[rest + 1])) continue;
      throw damaged(dataset.path, `cell ${end / 3 / width - 1} (from 0) of the variable "${name}" lacks a corner`);
    }
    // A cell with no corners at all becomes one point, and is then left out with a note.
    const last = i === end - 3 * width ? [0, 0, 0] : points.slice(i - 3, i);
    for (let rest = i; rest < end; rest += 3) points.set(last, rest);
    filled++;
  }
  if (filled > 0)
    note?.(`${dataset.path}: ${filled} cells of "${name}" end in missing corners, and are read without them`);
  const count = points.length / 3;
  return {
    points,
    faceOffsets: evenOffsets(count / width, width),
    faceVertices: identity(count),
    seams: "corners",
    shape,
  };
}

/** The quadrilaterals of `panels` arrays of points, each `rows` by `columns`. */
export function panelFaces(
  panels: number,
  rows: number,
  columns: number,
): Pick<RawMesh, "faceOffsets" | "faceVertices" | "seams"> {
  const faceVertices = new Int32Array(4 * panels * (rows - 1) * (columns - 1));
  let side = 0;
  for (let row = 0; row < panels * rows; row++) {
    if (row % rows === rows - 1) continue;
    for (let first = row * columns; first < (row + 1) * columns - 1; first++) {
      faceVertices[side++] = first;
      faceVertices[side++] = first + 1;
      faceVertices[side++] = first + columns + 1;
      faceVertices[side++] = first + columns;
    }
  }
  return { faceOffsets: evenOffsets(side / 4, 4), faceVertices, seams: "corners" };
}
