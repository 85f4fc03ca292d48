import { InputError, type Note } from "../base/errors.js";
import { DEGREE, EARTH_RADIUS } from "../base/units.js";
import { type Raster, rasterInterpolant } from "../mesh/raster.js";
import { placeOn } from "../mesh/region/places.js";
import { portableSinCos } from "../numerics/portable.js";
import type { Vec3 } from "../sphere/vector.js";
import type { SizeFunction } from "./size-function.js";

const UNITS: readonly [RegExp, number][] = [
  [/^(m|met(er|re)s?)$/i, 1 / EARTH_RADIUS],
  [/^(km|kilomet(er|re)s?)$/i, 1000 / EARTH_RADIUS],
  [/^(deg|degrees?|°)$/i, DEGREE],
  [/^rad(ians?)?$/i, 1],
];

/** A raster of spacings as a size function, with its greatest value in radians. */
export function rasterSize(
  raster: Raster,
  gradient: number,
  note?: Note,
): SizeFunction & { readonly greatest: number } {
  const { name, units, values } = raster;
  if (!units?.trim()) note?.(`the spacing "${name}" has no units, and was taken as metres`);
  const [, unit] = UNITS.find(([pattern]) => pattern.test(units?.trim() || "m")) ?? [];
  if (!unit) throw new InputError(`the spacing "${name}" is in "${units}". Give it in m, km, degrees or radians`);
  const wrong = values.find((value) => value <= 0);
  if (wrong !== undefined) {
    throw new InputError(
      `the spacing "${name}" has the value ${wrong}. Make every value positive, or mark it as missing`,
    );
  }
  const greatest = unit * values.reduce((most, value) => Math.max(most, value || 0), 0);
  if (greatest === 0) throw new InputError(`every value of the spacing "${name}" is missing. Give it some`);
  const interpolate = rasterInterpolant(raster);
  return {
    greatest,
    at: (point) => unit * interpolate(point),
    forEachMinimum: (visit) => forEachMinimum(raster, gradient / unit, visit),
  };
}

/** Visits the points from which the values rise faster than `gradient` for each radian, or go missing. */
function forEachMinimum(
  { longitudes, latitudes, values }: Raster,
  gradient: number,
  visit: (point: Vec3) => void,
): void {
  const [lons, lats] = [longitudes.points, latitudes.points];
  const valueAt = (i: number, j: number): number => values[longitudes.offsets[i] + latitudes.offsets[j]];
  for (let j = 0; j < lats.length; j++) {
    const shrink = portableSinCos(lats[j])[1];
    for (let i = 0; i < lons.length; i++) {
      const value = valueAt(i, j);
      const isGentle = (step: number): boolean =>
        valueAt(i + step, j) - value <= gradient * DEGREE * shrink * Math.abs(lons[i + step] - lons[i]) &&
        valueAt(i, j + step) - value <= gradient * DEGREE * Math.abs(lats[j + step] - lats[j]);
      if (!Number.isNaN(value) && !(isGentle(1) && isGentle(-1))) visit(placeOn("sphere", lons[i], lats[j]));
    }
  }
}
