/** Meshes of triangles whose size follows a wanted spacing. Lengths are metres. */
import { InputError } from "../base/errors.js";
import type { Mesh } from "../mesh/mesh.js";
import { meshSphere, meshWater } from "../mesher/mesher.js";
import { checkSpacing, type SpacingOptions } from "../mesher/request.js";
import type { Polygons } from "../sphere/polygons.js";

export interface OceanOptions extends SpacingOptions {
  /** The polygons to cut out of the sphere. */
  land?: Polygons;
  /** The polygons to mesh, in place of `land`. */
  water?: Polygons;
  /** The spacing along the coasts, if it is to be finer there. */
  coastSpacing?: number;
}

/** The whole sphere. */
export function graded(options: SpacingOptions): Mesh {
  return meshSphere(options ?? {});
}

/** The sphere without its land. The coasts are simplified to the spacing, and narrow straits are widened. */
export function ocean({ land, water, coastSpacing, ...options }: OceanOptions = {}): Mesh {
  const polygons = land ?? water;
  if (!polygons || (land && water)) throw new InputError("an ocean needs either land or water, and not both");
  if (coastSpacing !== undefined) checkSpacing("the spacing of the coast", coastSpacing, "sphere");
  return meshWater({ polygons, surface: "sphere", areLand: !water, coastSpacing }, options);
}

/** The inside of polygons of the plane. Their corners are kept. */
export function basin(outline: Polygons, options: SpacingOptions): Mesh {
  return meshWater({ polygons: outline, surface: "plane", areLand: false }, options ?? {});
}
