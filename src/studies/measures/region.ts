/** The part of a run that a measure looks at. */
import { InputError } from "../../base/errors.js";
import { type Option, optional, parsed } from "../../base/options.js";
import { EARTH_RADIUS, parseLength, parseNumber } from "../../base/units.js";
import { pointsAt } from "../../mesh/evaluate.js";
import type { Location, Mesh, Surface } from "../../mesh/mesh.js";
import { arc, fromLonLat } from "../../sphere/vector.js";
import { type LonLatArrays, positionsOf } from "../quadrature.js";

/** A centre, and a radius in metres. */
type MeasureDisc = readonly [number, number, number];

export const discOption: Option<MeasureDisc | undefined> = optional(
  parsed("LON,LAT,RADIUS", "look only within this disc; on a plane it is X,Y,RADIUS", parseDisc),
);

function parseDisc(text: string): MeasureDisc {
  const parts = text.split(",");
  if (parts.length !== 3) throw new InputError(`"${text}" is not a disc, such as 270,30,2000km`);
  return [parseNumber(parts[0]), parseNumber(parts[1]), parseLength(parts[2], true)];
}

/** Whether a position lies in `disc`. With no disc, all do. */
export function discTest(surface: Surface, disc?: MeasureDisc): (lon: number, lat: number) => boolean {
  if (!disc) return () => true;
  const [x, y, radius] = disc;
  if (surface === "plane") return (lon, lat) => Math.hypot(lon - x, lat - y) <= radius;
  if (Math.abs(y) > 90) throw new InputError(`the disc has a latitude of ${y}: give the longitude first`);
  const centre = fromLonLat(x, y);
  return (lon, lat) => EARTH_RADIUS * arc(centre, fromLonLat(lon, lat)) <= radius;
}

/** Where the values of a field lie. */
export function positionsAt(mesh: Mesh, location: Location): LonLatArrays {
  return positionsOf(mesh.surface, pointsAt(mesh, location));
}
