/** The size functions that follow the depth (Roberts, Pringle and Westerink 2019). */
import { DEGREE, EARTH_RADIUS } from "../base/units.js";
import { longWaveSpeed } from "../mesh/depth.js";
import { coordinatesOf, placeOn } from "../mesh/region/places.js";
import { portableSinCos } from "../numerics/portable.js";
import type { Bathymetry } from "./bathymetry.js";
import { MAX_COURANT } from "./courant.js";
import type { MeshingDomain, Spacing } from "./domain.js";
import { GradationLimiter } from "./gradation.js";
import { COARSEST } from "./request.js";
import type { SizeFunction } from "./size-function.js";

/** Seconds. */
const M2_PERIOD = 44714.16;
/** Metres: shallower water counts as this deep, since both sizes would vanish at the shore. */
const [SHALLOWEST_WAVE, SHALLOWEST_SLOPE] = [1, 50];
/** Edges scatter about the spacing, so it stays this many times above the shortest that the step allows. */
const STEP_MARGIN = 1.5;

export interface DepthSizing {
  /** The number of elements to a wavelength of the M2 tide. */
  perWavelength?: number;
  /** The number of elements to 2π H / |∇H|, the length scale of the slope. */
  perSlope?: number;
  /** Seconds. No element has a Courant number above 0.5 at this step, whatever other options ask for. */
  minStep?: number;
}

/** Metres. */
export function tidalSpacing(depth: number, perWavelength: number): number {
  return (M2_PERIOD * longWaveSpeed(Math.max(SHALLOWEST_WAVE, depth))) / perWavelength;
}

/** The spacing that the tide and the slope ask for. They ask for nothing on land. */
export function depthSizes(bathymetry: Bathymetry, sizing: DepthSizing, domain: MeshingDomain): SizeFunction[] {
  const { perWavelength, perSlope, minStep = 0 } = sizing;
  if (!perWavelength && !perSlope) return [];
  const { points } = bathymetry.raster.latitudes;
  const cell = (points[points.length - 1] - points[0]) / (points.length - 1);
  const slopeSpacing = (lon: number, lat: number, depth: number, count: number): number => {
    const rise = (dx: number, dy: number): number =>
      Math.max(0, bathymetry.depthAtPlace(lon + dx, lat + dy)) -
      Math.max(0, bathymetry.depthAtPlace(lon - dx, lat - dy));
    const [x, y] = [rise(cell / 2 / Math.max(0.01, portableSinCos(lat)[1]), 0) || 0, rise(0, cell / 2) || 0];
    const run = cell * DEGREE * EARTH_RADIUS;
    const scale = (2 * Math.PI * Math.max(SHALLOWEST_SLOPE, depth) * run) / Math.sqrt(x * x + y * y);
    return Math.max(run / 4, scale / count);
  };
  const at: Spacing = (point) => {
    const [lon, lat] = coordinatesOf("sphere", point);
    if (!domain.isWater(lon, lat)) return Number.NaN;
    const depth = bathymetry.depthAtPlace(lon, lat);
    const tidal = perWavelength ? tidalSpacing(depth, perWavelength) : COARSEST;
    const least = Math.min(tidal, perSlope ? slopeSpacing(lon, lat, depth, perSlope) : COARSEST);
    return Math.max(least / EARTH_RADIUS, floorFor(depth, minStep));
  };
  return [{ at }];
}

function floorFor(depth: number, step: number): number {
  return Math.min(COARSEST, (STEP_MARGIN * step * longWaveSpeed(depth || 0)) / MAX_COURANT) / EARTH_RADIUS;
}

/** The least spacing that a step allows. From deep water it falls no faster than `gradient`. */
export function stepFloor(bathymetry: Bathymetry, step: number, domain: MeshingDomain, gradient: number): Spacing {
  const [lons, lats] = [bathymetry.raster.longitudes.points, bathymetry.raster.latitudes.points];
  const floorAt = (lon: number, lat: number): number => floorFor(bathymetry.depthAtPlace(lon, lat), step);
  const rowAt = (j: number): Float64Array => lons.map((lon) => floorAt(lon, lats[j]));
  const rows = [...lats.keys()].filter((j) => lats[j] >= domain.bounds.y0 && lats[j] <= domain.bounds.y1);
  const sources: number[] = [];
  let [below, row, above] = [0, 0, 0].map(() => rowAt(rows[0] ?? 0));
  for (const j of rows) {
    [below, row, above] = [row, above, rowAt(Math.min(lats.length - 1, j + 1))];
    const [dx, dy] = [(lons[1] - lons[0]) * portableSinCos(lats[j])[1], lats[1] - lats[0]];
    for (let i = 0; i < lons.length; i++) {
      const x = (row[i] - Math.min(row[i], row[i - 1] ?? row[i], row[i + 1] ?? row[i])) / dx || 0;
      const y = (row[i] - Math.min(row[i], below[i], above[i])) / dy;
      if (Math.sqrt(x * x + y * y) > gradient * DEGREE && domain.isWater(lons[i], lats[j]))
        sources.push(...placeOn("sphere", lons[i], lats[j]), -row[i]);
    }
  }
  // The gradation limiter bounds sizes from above, so a bound from below is the same on their negatives.
  const limiter = new GradationLimiter(sources, gradient, "sphere");
  return (point) => -limiter.least(point, -floorFor(bathymetry.depthAt(point), step));
}
