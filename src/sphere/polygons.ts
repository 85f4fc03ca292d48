import { InputError } from "../base/errors.js";

/** Longitude and latitude in degrees or, on the plane, x and y. Further numbers, such as a height, are ignored. */
export type Position = readonly number[];

/** A closed line, wound either way. Its first position need not be repeated at the end. */
export type Ring = readonly Position[];

/** The coordinates of a GeoJSON MultiPolygon: each polygon is an outer ring, then its holes. */
export type Polygons = readonly (readonly Ring[])[];

/** The coordinates of a GeoJSON MultiLineString. */
export type Lines = readonly (readonly Position[])[];

/** Degrees. Published coasts pass the poles by a little. */
const MAX_LATITUDE = 90.001;

/** Returns `polygon` if it is a list of rings, and otherwise refuses it. `where` starts the message. */
export function checkPolygon(polygon: unknown, isSphere: boolean, where: string): readonly Ring[] {
  if (!Array.isArray(polygon) || !polygon.every(Array.isArray)) {
    throw new InputError(`${where}: a polygon must be a list of rings, each a list of positions. Correct the nesting`);
  }
  polygon.forEach((ring, k) => {
    const isPair = (position: unknown): boolean =>
      Array.isArray(position) && Number.isFinite(position[0]) && Number.isFinite(position[1]);
    const isOff = ([lon, lat]: Position): boolean => Math.abs(lon) > 720 || Math.abs(lat) > MAX_LATITUDE;
    const at = ring.findIndex((position) => !isPair(position) || (isSphere && isOff(position)));
    if (at < 0) return;
    const cause = isPair(ring[at])
      ? `(${ring[at][0]}, ${ring[at][1]}) is not a longitude and a latitude. Give degrees, the longitude first`
      : "a position must be a list of two finite numbers. Correct it, or the nesting";
    throw new InputError(`${where}, ring ${k + 1}, position ${at + 1}: ${cause}`);
  });
  return polygon;
}
