/** The harmonic filter for a field on anything, by way of a fine longitude-latitude grid. */
import { InputError, type Noting } from "../../base/errors.js";
import { EARTH_RADIUS } from "../../base/units.js";
import { applyStencil } from "../../mesh/evaluate.js";
import { describePlace, faceAreas } from "../../mesh/geometry.js";
import { faceCount, type Mesh } from "../../mesh/mesh.js";
import type { Axis, Raster } from "../../mesh/raster.js";
import { Sum } from "../../numerics/sum.js";
import { rasterCells } from "../../regrid/cells.js";
import { conserve, type Side } from "../../regrid/conserve.js";
import { type RemapSettings, type RemapSource, sideOf } from "../../regrid/remap.js";
import { hasCells, linearStencils, nearestFinder, surfaceOf } from "../../regrid/sites.js";
import { WholeSeries } from "../../spaces/double-fourier/whole-series.js";
import { fromLonLat, type Vec3 } from "../../sphere/vector.js";
import { type Strength, strengthOf } from "./strength.js";

/** The rings of the fine grid, in steps that keep its transforms quick, and how many it wants to a wavelength and to a small cell of the target. */
const RINGS = { step: 64, most: 2048, inWave: 16, fewestInWave: 4, inCell: 4 };
const MERIDIAN = Math.PI * EARTH_RADIUS;

/** `from`, smoothed, on a grid that is fine enough to be remapped onto `target`. It has the same integral. */
export function smoothedSource(
  from: RemapSource,
  target: Mesh,
  options: Strength & Noting & Pick<RemapSettings, "fill" | "method">,
): Raster {
  const { name, units, longName, values } = "mesh" in from ? from.field : from;
  const source = sideOf(from);
  if (surfaceOf(source.sites) !== "sphere" || target.surface !== "sphere")
    throw new InputError("smoothing is for the sphere, and not for a mesh of the plane");
  if (values.every(Number.isNaN) || values.some((value) => Math.abs(value) === Number.POSITIVE_INFINITY))
    throw new InputError(`"${name}" has no values, or an infinite one, and cannot be smoothed`);
  const { order, gamma, wavelength } = strengthOf(options);
  const nlat = ringsFor(wavelength, target, options);
  const fine = { ...emptyRaster(nlat), name, units, longName };
  const given = onRaster(source, fine, options);
  const smoothed = new WholeSeries({ kind: "offset", nlon: 2 * nlat, nlat }).filter(given, order, gamma);
  // The filter keeps the integral of the series, which is not quite the sum over the cells.
  const loss = new Sum();
  for (const [k, area] of rasterCells(fine).areas.entries()) loss.add(area * (given[k] - smoothed[k]));
  const shift = loss.value / (4 * Math.PI);
  for (let k = 0; k < smoothed.length; k++) fine.values[k] = smoothed[k] + shift;
  return fine;
}

function ringsFor(wavelength: number, target: Mesh, { method, note }: RemapSettings): number {
  const shortest = (RINGS.fewestInWave * MERIDIAN) / RINGS.most;
  if (wavelength < shortest) {
    const [least, asked] = [Math.ceil(shortest / 1e3), Number((wavelength / 1e3).toPrecision(3))];
    throw new InputError(`the wavelength of the smoothing must be at least ${least} km, not ${asked} km`);
  }
  const areas = method === "linear" || faceCount(target) === 0 ? undefined : faceAreas(target).sort();
  const cell = areas
    ? (EARTH_RADIUS * Math.sqrt(Math.abs(areas[areas.length >> 2]))) / (target.nodes?.order ?? 1)
    : MERIDIAN;
  const wanted = MERIDIAN * Math.max(RINGS.inWave / wavelength, RINGS.inCell / cell);
  if (cell < MERIDIAN / RINGS.most)
    note?.("the mesh is finer than the grid of the smoothing, whose cells will show. --method linear hides them");
  return Math.min(RINGS.most, RINGS.step * Math.ceil(wanted / RINGS.step));
}

/** An offset grid, whose values run from north to south as a series takes them. */
function emptyRaster(nlat: number): Omit<Raster, "name"> {
  const axis = (count: number, start: number, offset: (k: number) => number): Axis => ({
    points: new Float64Array(count).map((_, k) => start + (180 * (k + 0.5)) / nlat),
    edges: new Float64Array(count + 1).map((_, k) => start + (180 * k) / nlat),
    offsets: new Int32Array(count).map((_, k) => offset(k)),
  });
  return {
    longitudes: axis(2 * nlat, 0, (i) => i),
    latitudes: axis(nlat, -90, (j) => 2 * nlat * (nlat - 1 - j)),
    values: new Float64Array(2 * nlat * nlat),
    shape: [2 * nlat, nlat],
  };
}

/** The means of the source over the cells of `fine`. */
function onRaster(source: Side, fine: Raster, { fill, note }: RemapSettings): Float64Array {
  const [nlon, nlat] = fine.shape;
  const pointOf = (k: number): Vec3 =>
    fromLonLat(fine.longitudes.points[k % nlon], fine.latitudes.points[nlat - 1 - Math.floor(k / nlon)]);
  const stencilAt = hasCells(source.sites) ? undefined : linearStencils(source.sites);
  const values = stencilAt
    ? fine.values.map((_, k) => applyStencil(stencilAt(pointOf(k)), source.values))
    : conserve(source, fine, "fracarea").target.values;
  const gap = values.findIndex(Number.isNaN);
  if (gap < 0) return values;
  if (!fill) {
    throw new InputError(
      `smoothing needs values all over the sphere, and "${fine.name}" has none at ` +
        `${describePlace("sphere", pointOf(gap))}. --fill gives such places the nearest value first`,
    );
  }
  note?.(`places that "${fine.name}" does not reach took the nearest value before it was smoothed`);
  const nearest = nearestFinder(source.sites, (site) => !Number.isNaN(source.values[site]));
  return values.map((value, k) => (Number.isNaN(value) ? source.values[nearest(pointOf(k))] : value));
}
