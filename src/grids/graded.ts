/** Meshes of triangles whose size follows a wanted spacing. Lengths are metres. */
import { checkPositive, InputError } from "../base/errors.js";
import { flagOf } from "../base/options.js";
import type { Mesh } from "../mesh/mesh.js";
import type { Region } from "../mesh/region/region.js";
import { checkLines } from "../mesher/corridors.js";
import { meshSphere, meshWater, type SeaOptions } from "../mesher/mesher.js";
import { checkSpacing, type SpacingOptions } from "../mesher/request.js";
import type { Polygons } from "../sphere/polygons.js";

export { tidalSpacing } from "../mesher/depth-sizes.js";
export { windowOf } from "../mesher/outline.js";

export interface OceanOptions extends SpacingOptions, SeaOptions {
  /** The polygons to cut out of the sphere. */
  land?: Polygons;
  /** The polygons to mesh, in place of `land`. */
  water?: Polygons;
  /** The region to mesh. Where its outline runs through water, it is an open boundary. */
  within?: Region;
}

/** The whole sphere. */
export function graded(options: SpacingOptions): Mesh {
  return meshSphere(options ?? {});
}

/** The sphere without its land. The coasts are simplified to the spacing, and narrow straits are widened. */
export function ocean({ land, water, within, ...options }: OceanOptions = {}): Mesh {
  const polygons = land ?? water;
  if (!polygons || (land && water)) throw new InputError("an ocean needs either land or water, and not both");
  checkSea(options);
  return meshWater({ polygons, surface: "sphere", areLand: !water, within }, options, options);
}

function checkSea(sea: SeaOptions): void {
  const { coastSpacing, bathymetry, minDepth, keep, passages, blockages } = sea;
  if (coastSpacing !== undefined) checkSpacing("the spacing of the coast", coastSpacing, "sphere");
  for (const key of ["minDepth", "perWavelength", "perSlope", "minStep"] as const) {
    if (sea[key] === undefined) continue;
    if (!bathymetry) throw new InputError(`${flagOf(key)} needs depths. Give --bathymetry`);
    if (key !== "minDepth") checkPositive(flagOf(key), sea[key]);
  }
  if (!Number.isFinite(minDepth ?? 0)) throw new InputError(`--min-depth must be a number of metres, not ${minDepth}`);
  if (keep && keep !== "largest" && !(Number.isFinite(keep[0]) && Math.abs(keep[1]) <= 90)) {
    throw new InputError(`--keep must be largest, or a longitude and then a latitude within ±90, not ${keep}`);
  }
  if (passages) checkLines("the passages", passages);
  if (blockages) checkLines("the blockages", blockages);
}

/** The inside of polygons of the plane. Their corners are kept. */
export function basin(outline: Polygons, options: SpacingOptions): Mesh {
  return meshWater({ polygons: outline, surface: "plane", areLand: false }, options ?? {});
}
