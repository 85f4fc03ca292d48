/** What users ask of the spacing. Lengths are metres, and places degrees or, on the plane, metres. */
import { checkInteger, checkPositive, InputError, type Noting } from "../base/errors.js";
import type { Mesh, Surface } from "../mesh/mesh.js";
import type { Raster } from "../mesh/raster.js";
import { checkRegion, type Region } from "../mesh/region/region.js";

export const DEFAULT_GRADIENT = 0.2;
const MAX_GRADIENT = 0.5;
/** Metres: the spacings that the sphere can have. */
export const [FINEST, COARSEST] = [0.1, 5e6];

/** A region with a spacing of its own. */
export type Refinement = Region & { readonly spacing: number };

export interface Band {
  readonly south: number;
  readonly north: number;
  readonly spacing: number;
}

/** Where several of these apply, the finest spacing holds. */
export interface SpacingOptions extends Noting {
  /** The length of edges where nothing asks for less: a number, or a function of longitude and latitude, or x and y. */
  spacing?: number | ((x: number, y: number) => number);
  refine?: readonly Refinement[];
  bands?: readonly Band[];
  /** Spacings on a grid, in its `units`. */
  raster?: Raster;
  /** A field of an earlier mesh or run. The spacing falls where it is steep. */
  adapt?: { readonly mesh: Mesh; readonly field: string };
  /** About how many triangles to make, in place of `spacing`. */
  elements?: number;
  /** The most that the spacing grows for each unit of distance. */
  gradient?: number;
}

export function checkRequest(options: SpacingOptions, surface: Surface): void {
  const { spacing, refine = [], bands = [], raster, adapt, elements, gradient = DEFAULT_GRADIENT } = options;
  if (spacing === undefined && elements === undefined && !raster) {
    throw new InputError("a spacing is required. Give --spacing, such as 240km, or a number of --elements");
  }
  if (spacing !== undefined && elements !== undefined && !adapt) {
    throw new InputError("--elements chooses the spacing. Give either --elements or --spacing");
  }
  if (surface === "plane" && (raster || bands.length > 0)) {
    throw new InputError("rasters and bands of latitude are for the sphere. On the plane, give regions or a function");
  }
  if (spacing !== undefined && typeof spacing !== "function") checkSpacing("the spacing", spacing, surface);
  if (elements !== undefined) checkInteger("the number of elements", elements, 50);
  if (!(gradient >= 0.001 && gradient <= MAX_GRADIENT)) {
    throw new InputError(`the gradient must be from 0.001 to ${MAX_GRADIENT}, not ${gradient}`);
  }
  for (const region of refine) {
    checkRegion(region, surface);
    checkSpacing(`the spacing of a ${"centre" in region ? "disc" : "region"}`, region.spacing, surface);
  }
  for (const { south, north, spacing } of bands) {
    if (!(south >= -90 && south <= north && north <= 90)) {
      throw new InputError(`a band from ${south} to ${north} must have latitudes within ±90, the southern one first`);
    }
    checkSpacing("the spacing of a band", spacing, surface);
  }
}

export function checkSpacing(name: string, spacing: number, surface: Surface): void {
  checkPositive(name, spacing);
  if (surface === "sphere" && (spacing < FINEST || spacing > COARSEST)) {
    throw new InputError(`${name} must be from ${FINEST} m to ${COARSEST / 1000} km, not ${spacing} m`);
  }
}
