/** These formats cannot say what their coordinates are, so orbmesh says it in a comment or title. */

import type { Mesh } from "../../mesh/mesh.js";
import { guessCoordinates } from "../coordinates.js";
import type { Coordinates, ReadOptions } from "../read-options.js";
import type { RawMesh } from "../repair.js";

type Stamped = Exclude<Coordinates, "radians">;

export function stamp(coordinates: Stamped): string {
  return `orbmesh coordinates=${coordinates}`;
}

export function stampIn(text: string): Stamped | undefined {
  return /orbmesh[\s;,]+coordinates=(degrees|xyz|planar)/i.exec(text)?.[1].toLowerCase() as Stamped | undefined;
}

export function cartesianStamp({ surface }: Mesh): string {
  return stamp(surface === "plane" ? "planar" : "xyz");
}

/**
 * How to repair the points of a format that is Cartesian by nature. A flat mesh within a few units of the origin is a
 * drawing, not a chart of the Gulf of Guinea. Any other that could be in degrees is left for `repairMesh` to ask about.
 */
export function cartesianCoordinates(
  path: string,
  points: Float64Array,
  stamped: Stamped | undefined,
  options: ReadOptions,
): Pick<RawMesh, "coordinates" | "seams"> {
  if (stamped) return { coordinates: stamped, seams: "none" };
  if (options.coordinates) return {};
  const guess = guessCoordinates(points);
  if (guess || points.some((value) => Math.abs(value) > 5)) return {};
  options.note?.(`${path} is flat, and was read as a plane. If it holds angles, give --coordinates degrees or radians`);
  return { coordinates: "planar" };
}
