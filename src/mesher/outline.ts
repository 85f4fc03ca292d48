/** The outline of the region that a sea is clipped to. Where it runs through water it is an open boundary. */
import { InputError } from "../base/errors.js";
import { DEGREE, EARTH_RADIUS } from "../base/units.js";
import { loopsOf, type PolygonLoop } from "../mesh/region/loops.js";
import { type Bounds, coordinatesOf, placeOn } from "../mesh/region/places.js";
import { PolygonIndex } from "../mesh/region/polygon-index.js";
import { type Box, type Disc, type Region, regionShape } from "../mesh/region/region.js";
import type { RegionShape } from "../mesh/region/shape.js";
import { portableSinCos } from "../numerics/portable.js";
import { add, eastNorth, normalise, scale, type Vec3 } from "../sphere/vector.js";
import { GLOBE } from "./domain.js";

/** A circle of so many points turns too little at each to have a corner there. */
const CIRCLE_POINTS = 4000;

export interface RegionOutline {
  readonly shape: RegionShape;
  /** They may have seams, which are no part of the shape's outline. */
  readonly loops: readonly PolygonLoop[];
  readonly bounds: Bounds;
}

export function outlineOf(region: Region): RegionOutline {
  const shape = regionShape(region);
  if ("west" in region) {
    const { west: x0, south: y0, north: y1 } = region;
    const x1 = region.east < x0 ? region.east + 360 : region.east;
    const loops = [{ polygon: 0, xy: Float64Array.of(x0, y0, x1, y0, x1, y1, x0, y1) }];
    return { shape, loops, bounds: { surface: "sphere", x0, x1, y0, y1 } };
  }
  const { loops } = loopsOf("polygons" in region ? region.polygons : [[circleOf(region)]], "sphere");
  const isWide = "radius" in region && region.radius >= 90 * DEGREE * EARTH_RADIUS;
  return { shape, loops, bounds: isWide ? GLOBE : new PolygonIndex(loops, "sphere").bounds };
}

/** The box that holds a region, and so the part of a raster that its mesh needs. */
export function windowOf(region: Region): Box {
  const { x0, x1, y0, y1 } = outlineOf(region).bounds;
  return { west: x0, east: x1, south: y0, north: y1 };
}

function circleOf({ centre, radius }: Disc): number[][] {
  if (radius === 0) throw new InputError("a disc of radius 0 has no water. Give --within a larger one");
  const point = placeOn("sphere", ...centre);
  const [east, north] = eastNorth(point);
  const [out, up] = portableSinCos(Math.min(180, radius / EARTH_RADIUS / DEGREE));
  return Array.from({ length: CIRCLE_POINTS }, (_, k) => {
    const [sin, cos] = portableSinCos((360 * (k + 0.5)) / CIRCLE_POINTS);
    return coordinatesOf("sphere", add(scale(point, up), add(scale(east, out * cos), scale(north, out * sin))));
  });
}

/** The point of the outline nearest to one that is within half a spacing of it, by Newton's method. Others stay. */
export function ontoOutline(shape: RegionShape, given: Vec3, spacing: number): Vec3 {
  let point = normalise(given);
  for (const step of [spacing / 16, spacing / 256]) {
    const distance = shape.signedDistance(point);
    if (Math.abs(distance) > spacing / 2) break;
    const [east, north] = eastNorth(point);
    const at = (axis: Vec3, length: number): number => shape.signedDistance(normalise(add(point, scale(axis, length))));
    const [x, y] = [east, north].map((axis) => (at(axis, step) - at(axis, -step)) / (2 * step));
    const squared = x * x + y * y;
    if (squared < 0.25 || squared > 2) break;
    point = normalise(add(point, scale(add(scale(east, x), scale(north, y)), -distance / squared)));
  }
  return point;
}
