/** Places on either surface. A point of the plane is (x, y, 1) here, and a length on the sphere is in radians. */
import { DEGREE, EARTH_RADIUS } from "../../base/units.js";
import { portableAtan2, portableSinCos } from "../../numerics/portable.js";
import type { Vec3 } from "../../sphere/vector.js";
import type { Surface } from "../mesh.js";

/** A rectangle of the plane, or of longitude and latitude in degrees. */
export interface Bounds {
  readonly surface: Surface;
  readonly x0: number;
  readonly x1: number;
  readonly y0: number;
  readonly y1: number;
}

/** The metres in a unit of length. */
export function unitOf(surface: Surface): number {
  return surface === "sphere" ? EARTH_RADIUS : 1;
}

export function placeOn(surface: Surface, x: number, y: number): Vec3 {
  if (surface === "plane") return [x, y, 1];
  const east = portableSinCos(x);
  const north = portableSinCos(y);
  return [north[1] * east[1] + 0, north[1] * east[0] + 0, north[0]];
}

/** Longitude in [0, 360) and latitude, or x and y. */
export function coordinatesOf(surface: Surface, point: Vec3): [number, number] {
  const [x, y, z] = point;
  if (surface === "plane") return [x, y];
  const lon = portableAtan2(y, x) / DEGREE;
  return [lon < 0 ? (lon + 360) % 360 : lon, portableAtan2(z, Math.sqrt(x * x + y * y)) / DEGREE];
}

/** The distance along the surface that a chord spans, from its square. */
export function lengthOfChord(surface: Surface, squared: number): number {
  const chord = Math.sqrt(squared);
  return surface === "plane" ? chord : 2 * portableAtan2(chord, Math.sqrt(Math.max(0, 4 - squared)));
}

export function separation(surface: Surface, a: Vec3, b: Vec3): number {
  const x = a[0] - b[0];
  const y = a[1] - b[1];
  const z = surface === "plane" ? 0 : a[2] - b[2];
  return lengthOfChord(surface, x * x + y * y + z * z);
}
