/** A part of the sphere or the plane, as users give it: a box, a disc or polygons. */
import { InputError } from "../../base/errors.js";
import { DEGREE } from "../../base/units.js";
import { portableAtan2, portableSinCos } from "../../numerics/portable.js";
import type { Polygons } from "../../sphere/polygons.js";
import type { Vec3 } from "../../sphere/vector.js";
import type { Surface } from "../mesh.js";
import { coordinatesOf, placeOn, separation, unitOf } from "./places.js";
import { polygonShape } from "./polygon-shape.js";
import { type RegionShape, shapeOfDistance } from "./shape.js";

/** Degrees, or metres on the plane. On the sphere it runs east from `west`, so 170 to -170 is 20° wide. */
export interface Box {
  readonly west: number;
  readonly east: number;
  readonly south: number;
  readonly north: number;
}

export interface Disc {
  /** Longitude and latitude, or x and y. */
  readonly centre: readonly [number, number];
  /** Metres. */
  readonly radius: number;
}

export type Region = Box | Disc | { readonly polygons: Polygons };

/** Checks a region, and prepares it for tests of points. */
export function regionShape(region: Region, surface: Surface = "sphere"): RegionShape {
  checkRegion(region, surface);
  if ("polygons" in region) return polygonShape(region.polygons, surface);
  if ("centre" in region) {
    const [centre, radius] = [placeOn(surface, ...region.centre), region.radius / unitOf(surface)];
    return shapeOfDistance((point) => separation(surface, point, centre) - radius);
  }
  return surface === "sphere" ? boxShape(region) : rectangleShape(region);
}

/** Polygons are checked when their shape is made. */
export function checkRegion(region: Region, surface: Surface): void {
  const kinds = ["centre", "west", "polygons"].filter((key) => key in Object(region));
  if (kinds.length !== 1) {
    throw new InputError("a region must be one of { centre, radius }, { west, east, south, north } and { polygons }");
  }
  if ("centre" in region) checkDisc(region, surface);
  if ("west" in region) checkBox(region, surface);
}

function checkDisc({ centre, radius }: Disc, surface: Surface): void {
  const isPlace = Array.isArray(centre) && centre.length === 2 && centre.every(Number.isFinite);
  if (!isPlace || (surface === "sphere" && Math.abs(centre[1]) > 90)) {
    const wanted = surface === "sphere" ? "a longitude, then a latitude within ±90" : "x and y";
    throw new InputError(`the centre of a disc must be ${wanted}, not ${centre}`);
  }
  if (!(Number.isFinite(radius) && radius >= 0)) {
    throw new InputError(`the radius of a disc must be 0 or more, not ${radius}`);
  }
}

function checkBox(box: Box, surface: Surface): void {
  const { west, east, south, north } = box;
  const refuse = (remedy: string): never => {
    throw new InputError(`the box ${west},${east},${south},${north} ${remedy}`);
  };
  if (![west, east, south, north].every(Number.isFinite)) refuse("must have four numbers: west, east, south and north");
  if (surface === "plane") {
    if (!(west < east && south < north)) refuse("must have X0 below X1, and Y0 below Y1");
    return;
  }
  if (!(south >= -90 && south < north && north <= 90)) {
    refuse("must be W,E,S,N, with latitudes within ±90 and the southern one first");
  }
  if (Math.abs(east - west) > 360 || widthOf(box) === 0) {
    refuse("must be over 0° and at most 360° wide. For all longitudes, give -180,180");
  }
}

function widthOf({ west, east }: Box): number {
  return east < west ? east - west + 360 : east - west;
}

/** A box of the sphere. A pole is no part of its outline, nor is a meridian if it goes right round. */
export function boxShape(box: Box): RegionShape {
  const { west, east, south, north } = box;
  const width = widthOf(box);
  const meridians = width < 360 ? [west, east].map((lon) => meridianDistance(lon, south, north)) : [];
  const parallels = [south, north].filter((lat) => Math.abs(lat) < 90 || south === north);
  return shapeOfDistance((point) => {
    const [lon, lat] = coordinatesOf("sphere", point);
    const isBetween = lon - west - 360 * Math.floor((lon - west) / 360) <= width;
    let least = Math.PI;
    if (isBetween) for (const parallel of parallels) least = Math.min(least, DEGREE * Math.abs(lat - parallel));
    for (const distanceTo of meridians) least = Math.min(least, distanceTo(point));
    return isBetween && lat >= south && lat <= north ? -least : least;
  });
}

function meridianDistance(lon: number, south: number, north: number): (point: Vec3) => number {
  const [sin, cos] = portableSinCos(lon);
  const [from, to] = [south, north].map((lat) => placeOn("sphere", lon, lat));
  return (point) => {
    const [x, y, z] = point;
    const [along, across] = [x * cos + y * sin, y * cos - x * sin];
    const foot = portableAtan2(z, along) / DEGREE;
    if (foot > south && foot < north) return portableAtan2(Math.abs(across), Math.sqrt(along * along + z * z));
    return Math.min(separation("sphere", point, from), separation("sphere", point, to));
  };
}

function rectangleShape({ west, east, south, north }: Box): RegionShape {
  return shapeOfDistance(([x, y]) => {
    const [dx, dy] = [Math.max(west - x, x - east), Math.max(south - y, y - north)];
    return dx > 0 && dy > 0 ? Math.sqrt(dx * dx + dy * dy) : Math.max(dx, dy);
  });
}
