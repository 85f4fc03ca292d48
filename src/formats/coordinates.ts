/** Telling what a file's positions are, and turning them into points of the sphere or the plane. */
import { InputError, type Note } from "../base/errors.js";
import { DEGREE } from "../base/units.js";
import { fromLonLat, normaliseAll } from "../sphere/vector.js";
import type { Coordinates } from "./read-options.js";

/** Points whose distances from the origin differ by more than this share are not taken for a sphere. */
const MAX_RADIUS_SPREAD = 0.05;
/** Degrees. The nearest float32 to π/2 is this far from the pole. */
const POLE_ROUNDING = 3e-6;

/** The least and the greatest of component `k` of a flat array of triples. */
export function rangeOf(points: Float64Array, k: number): [number, number] {
  let least = Number.POSITIVE_INFINITY;
  let most = Number.NEGATIVE_INFINITY;
  for (let i = k; i < points.length; i += 3) {
    if (points[i] < least) least = points[i];
    if (points[i] > most) most = points[i];
  }
  return [least, most];
}

function radiusRange(points: Float64Array): [number, number] {
  let least = Number.POSITIVE_INFINITY;
  let most = 0;
  for (let i = 0; i < points.length; i += 3) {
    const squared = points[i] * points[i] + points[i + 1] * points[i + 1] + points[i + 2] * points[i + 2];
    if (squared < least) least = squared;
    if (squared > most) most = squared;
  }
  return [Math.sqrt(least), Math.sqrt(most)];
}

/** Whether the first two of each triple could be a longitude and a latitude in `unit`. */
export function fitsLonLat(points: Float64Array, unit: "degrees" | "radians" = "degrees"): boolean {
  const scale = unit === "degrees" ? 1 : 1 / DEGREE;
  const within = (k: number, limit: number): boolean => rangeOf(points, k).every((x) => Math.abs(x * scale) <= limit);
  return within(0, 720) && within(1, 90.001);
}

/** What triples must be, from their values alone. Flat ones within the range of longitude and latitude are unclear. */
export function guessCoordinates(points: Float64Array): Coordinates | undefined {
  const [low, high] = rangeOf(points, 2);
  if (low !== high) return "xyz";
  return fitsLonLat(points) ? undefined : "planar";
}

/** The error for positions that could be read in more than one way. */
export function unclearCoordinates(path: string, points: Float64Array): InputError {
  const [x, y] = [0, 1].map((k) => rangeOf(points, k).map(short).join(" to "));
  const angles = fitsLonLat(points, "radians") ? "degrees, --coordinates radians" : "degrees";
  return new InputError(
    `${path}: the positions (${x}, and ${y}) could be longitude and latitude, or x and y of a plane. ` +
      `Say which with --coordinates ${angles} or --coordinates planar`,
  );
}

function short(value: number): number {
  return Number(value.toPrecision(6));
}

/** Refuses triples that are not numbers. `what` names one of them, such as "vertex". */
export function checkFinite(points: Float64Array, path: string, what: string): void {
  for (let i = 0; i < points.length; i++) {
    if (Number.isFinite(points[i])) continue;
    throw new InputError(
      `${path}: ${what} ${Math.floor(i / 3)} (counting from 0) has a coordinate that is missing or ${points[i]}. ` +
        "Repair the file or write it again",
    );
  }
}

/** Refuses xyz that are far from any sphere round the origin, unless `insisted`, and notes those that are near one. */
export function checkSpherical(points: Float64Array, path: string, insisted: boolean, note?: Note): void {
  const [least, most] = radiusRange(points);
  const radii = `its points are ${short(least)} to ${short(most)} from the origin`;
  // A small map with heights, far from the origin, is nearly at one distance from it, as a patch of a sphere is. But
  // that distance varies by much of the map's own width.
  const width = Math.hypot(...[0, 1, 2].map((k) => rangeOf(points, k)).map(([low, high]) => high - low));
  const spread = width > most ? MAX_RADIUS_SPREAD * most : Math.max(0.01 * width, 1e-6 * most);
  if (!(least > 0 && Number.isFinite(most)) || (!insisted && most - least > spread)) {
    throw new InputError(
      `${path} is not a mesh of a sphere or a plane: ${radii}. If the third coordinate is a height, give ` +
        "--coordinates planar or degrees; to project the points onto the sphere, give --coordinates xyz",
    );
  }
  if (least < most * (1 - 1e-5)) note?.(`${path}: ${radii}, and were projected onto the sphere`);
}

/** Turns finite triples of the given kind into unit vectors or (x, y, 0), in place. */
export function toSurface(points: Float64Array, kind: Coordinates, path: string): Float64Array {
  if (kind === "xyz") {
    // Dividing a unit vector by its computed length would change its last bits for nothing.
    return radiusRange(points).every((radius) => Math.abs(radius - 1) < 1e-15) ? points : normaliseAll(points);
  }
  if (kind === "planar") {
    for (let i = 2; i < points.length; i += 3) points[i] = 0;
    return points;
  }
  if (points.length > 0 && !fitsLonLat(points, kind)) {
    const [lon, lat] = [0, 1].map((k) => rangeOf(points, k).map(short).join(" to "));
    throw new InputError(
      `${path}: longitudes of ${lon} and latitudes of ${lat} cannot be ${kind}. ` +
        "Check the file, or say what they are with --coordinates",
    );
  }
  const unit = kind === "degrees" ? 1 : DEGREE;
  for (let i = 0; i < points.length; i += 3) {
    const lat = points[i + 1] / unit;
    const atPole = Math.abs(lat) > 90 || (Math.abs(lat) > 90 - POLE_ROUNDING && isSingle(points[i + 1]));
    const point = fromLonLat(points[i] / unit, atPole ? 90 * Math.sign(lat) : lat);
    for (let k = 0; k < 3; k++) points[i + k] = point[k];
  }
  return points;
}

function isSingle(value: number): boolean {
  return Math.fround(value) === value;
}

/**
 * How far apart two copies of one point may be after rounding, in radians or in the plane's units: from the spacing
 * of float32 if every value is one, or else from the count of decimals if no value has more than nine.
 */
export function roundingOf(points: Float64Array, kind: Coordinates): number {
  const largest = Math.max(...[0, 1, 2].flatMap((k) => rangeOf(points, k).map(Math.abs)));
  const hasDecimals = (scale: number): boolean =>
    points.every((value) => Math.abs(value * scale - Math.round(value * scale)) <= 4e-16 * Math.abs(value * scale));
  // Values with very few decimals are exact rather than rounded, so the search starts at five.
  const scale = [1e5, 1e6, 1e7, 1e8, 1e9].find(hasDecimals);
  const step = points.every(isSingle) ? largest * 2 ** -23 : scale ? 1 / scale : 0;
  if (kind === "planar") return Math.max(2 * step, 1e-13 * largest);
  return Math.max(2 * step * (kind === "degrees" ? DEGREE : kind === "xyz" ? 1 / largest : 1), 1e-9);
}
