/** The longitudes and latitudes of a CF file, put in order and given the edges of their cells. */
import { InputError } from "../base/errors.js";
import { DEGREE } from "../base/units.js";
import type { Axis } from "../mesh/raster.js";
import { type Dataset, textAttribute, type Variable } from "./netcdf/dataset.js";
import { required, unpacked } from "./netcdf/values.js";
import type { ReadOptions } from "./read-options.js";

export type AxisKind = "longitude" | "latitude";

const SIGNS = {
  longitude: { units: /^degrees?[_ ]?e(ast)?$/i, name: /^(lon|long|lons|longitude)$/i },
  latitude: { units: /^degrees?[_ ]?n(orth)?$/i, name: /^(lat|lats|latitude)$/i },
};
/** Positions that differ by less than this share of a step are the same. */
const SAME = 0.01;

/** The variable that gives the longitudes or latitudes along a dimension. */
export function coordinateOf(dataset: Dataset, dimension: string, kind: AxisKind): Variable | undefined {
  const fits = (variable: Variable): boolean => {
    const [units = "", standard] = ["units", "standard_name"].map((key) => textAttribute(variable, key)?.trim());
    if (variable.dimensions.length !== 1 || variable.dimensions[0] !== dimension || variable.type === "char")
      return false;
    // The axes of a rotated grid are not the Earth's, whatever their names.
    if (/^(grid_|projection_)/.test(standard ?? "")) return false;
    const isNamed = standard === kind || SIGNS[kind].name.test(variable.name);
    return SIGNS[kind].units.test(units) || (isNamed && /^(deg|rad|°|$)/i.test(units));
  };
  const own = dataset.variables.get(dimension);
  return own && fits(own) ? own : [...dataset.variables.values()].find(fits);
}

/** Whether a variable names a table of longitudes. Then any axes in degrees are a pretence, as they are in GEOS. */
export function isCurvilinear(dataset: Dataset, variable: Variable): boolean {
  const isTable = (name: string): boolean => {
    const table = dataset.variables.get(name);
    return !!table && table.shape.length > 1 && SIGNS.longitude.units.test(textAttribute(table, "units") ?? "");
  };
  return (textAttribute(variable, "coordinates") ?? "").split(/\s+/).some(isTable);
}

/** An axis as the file has it, in degrees: ascending, each point with its index and, if given, its two bounds. */
interface Listed {
  readonly points: Float64Array;
  readonly indices: Int32Array;
  readonly edges?: Float64Array;
}

/** `stride` is the step in the values from one of the file's longitudes to the next. */
export function longitudeAxis(dataset: Dataset, variable: Variable, stride: number, options: ReadOptions): Axis {
  const listed = listAxis(dataset, variable, "longitude", options);
  const all = listed.points;
  const step = all[1] - all[0];
  const count = all.filter((lon) => lon < all[0] + 360 - SAME * step).length;
  if (count < all.length) {
    options.note?.(`${dataset.path}: ${all.length - count} of its columns repeat others 360° away, and are not used`);
  }
  const points = all.slice(0, count);
  const edges = listed.edges?.slice(0, count + 1) ?? midway(points);
  const gap = points[0] + 360 - points[count - 1];
  const closes = listed.edges
    ? edges[count] - edges[0] > 360 - SAME * step
    : gap < 1.5 * Math.max(step, points[count - 1] - points[count - 2]);
  if (closes || count < all.length) {
    if (!listed.edges || count < all.length) edges[0] = points[0] - gap / 2;
    edges[count] = edges[0] + 360;
  }
  return { points, edges, offsets: listed.indices.slice(0, count).map((index) => index * stride) };
}

/** Without bounds, a grid that goes round the Earth and comes within one step of a pole is taken to reach it. */
export function latitudeAxis(
  dataset: Dataset,
  variable: Variable,
  stride: number,
  periodic: boolean,
  options: ReadOptions,
): Axis {
  const listed = listAxis(dataset, variable, "latitude", options);
  const last = listed.points.length - 1;
  const beyond = listed.points.find((lat) => Math.abs(lat) > 90.001);
  if (beyond !== undefined) {
    throw new InputError(
      `${dataset.path}: "${variable.name}" holds the latitude ${beyond}. Check its values and units`,
    );
  }
  const limit = (lat: number): number => (Math.abs(lat) > 90 - 1e-5 ? 90 * Math.sign(lat) : lat);
  const points = listed.points.map(limit);
  const edges = (listed.edges ?? midway(points)).map(limit);
  if (periodic && !listed.edges) {
    if (points[0] + 90 < (1 + SAME) * (points[1] - points[0])) edges[0] = -90;
    if (90 - points[last] < (1 + SAME) * (points[last] - points[last - 1])) edges[last + 1] = 90;
  }
  return { points, edges, offsets: listed.indices.map((index) => index * stride) };
}

export function midway(points: Float64Array): Float64Array {
  const n = points.length;
  const at = (i: number): number =>
    i < 0 ? 2 * points[0] - points[1] : i < n ? points[i] : 2 * points[n - 1] - points[n - 2];
  return Float64Array.from({ length: n + 1 }, (_, i) => (at(i - 1) + at(i)) / 2);
}

/** The values of `source`, which is an axis or its bounds, in degrees. */
export function axisValues(axis: Variable, options: ReadOptions, source: Variable = axis): Float64Array {
  const isRadians = /^rad/i.test(textAttribute(axis, "units")?.trim() || (options.coordinates ?? ""));
  return unpacked(source).map((x) => (isRadians ? x / DEGREE : x));
}

/** Where a sorted list such as 0, 10, 20, 340, 350 starts, if it is one region across its ends. Otherwise 0. */
function regionStart(points: Float64Array): number {
  const last = points.length - 1;
  const steps = points.slice(1).map((x, i) => x - points[i]);
  const widest = steps.indexOf(steps.reduce((a, b) => Math.max(a, b)));
  const usual = steps.reduce((most, step, i) => (i === widest ? most : Math.max(most, step)), 0);
  const across = points[0] + 360 - points[last];
  const isSorted = steps.every((step) => step > 0);
  return isSorted && across > SAME * usual && across < 1.5 * usual && steps[widest] > 2.5 * usual ? widest + 1 : 0;
}

function listAxis(dataset: Dataset, variable: Variable, kind: AxisKind, options: ReadOptions): Listed {
  const refuse = (cause: string): InputError =>
    new InputError(`${dataset.path}: the ${kind}s in "${variable.name}" ${cause}`);
  const units = textAttribute(variable, "units")?.trim() || (options.coordinates ?? "");
  const inDegrees = (source: Variable): Float64Array => axisValues(variable, options, source);
  const given = inDegrees(variable);
  const isFalling = given[0] > given[given.length - 1];
  const start = kind === "longitude" && given.length > 2 ? regionStart(isFalling ? given.toReversed() : given) : 0;
  const indices = Int32Array.from(given.keys(), (i) => (i + (isFalling ? given.length - start : start)) % given.length);
  const points = Float64Array.from(indices, (index) => given[index]);
  if (points.length < 2) throw refuse("are fewer than two. Give a grid with at least two each way");
  if (!units && kind === "longitude" && points.every((x) => Math.abs(x) < 6.3)) {
    throw refuse("have no units, and may be radians. Say which with --coordinates degrees or --coordinates radians");
  }
  // A list such as 180 ... 359, 0 ... 179 goes on eastward.
  for (let i = 1; kind === "longitude" && i < points.length; i++) {
    const step = points[i] - points[i - 1];
    if (Math.abs(step) > 180) points[i] -= 360 * Math.round(step / 360);
  }
  if (points[1] < points[0]) for (const list of [points, indices]) list.reverse();
  const wrong = points.findIndex((x, i) => !Number.isFinite(x) || (i > 0 && x <= points[i - 1]));
  if (wrong >= 0) throw refuse(`are missing or out of order at index ${indices[wrong]}. Repair or sort them`);

  const bounds = dataset.variables.get(textAttribute(variable, "bounds") ?? "");
  if (!bounds) return { points, indices };
  const edges = joinBounds(points, indices, inDegrees(required(dataset, bounds.name, [points.length, 2])), kind);
  if (!edges)
    options.note?.(
      `${dataset.path}: the cells of "${bounds.name}" do not meet, so edges are put midway between points`,
    );
  return { points, indices, edges };
}

/** The edges of cells with these bounds, unless they leave gaps or overlap. */
function joinBounds(
  points: Float64Array,
  indices: Int32Array,
  bounds: Float64Array,
  kind: AxisKind,
): Float64Array | undefined {
  const edges = new Float64Array(points.length + 1);
  for (let i = 0; i < points.length; i++) {
    const near = (x: number): number => (kind === "longitude" ? x - 360 * Math.round((x - points[i]) / 360) : x);
    const [low, high] = bounds
      .slice(2 * indices[i], 2 * indices[i] + 2)
      .map(near)
      .sort();
    if (!(high > low) || (i > 0 && Math.abs(low - edges[i]) > SAME * (high - low))) return undefined;
    edges[i] = i > 0 ? (edges[i] + low) / 2 : low;
    edges[i + 1] = high;
  }
  return edges;
}
