/** Values on a grid of longitudes by latitudes, and their interpolation. */
import { InputError } from "../base/errors.js";
import { add, eastNorth, fromLonLat, scale, toLonLat, type Vec3 } from "../sphere/vector.js";
import { applyStencil, type Stencil, type StencilAt } from "./evaluate.js";
import type { Field } from "./mesh.js";

/** Degrees, ascending. Cell i lies between edges i and i + 1. */
export interface Axis {
  readonly points: Float64Array;
  readonly edges: Float64Array;
  /** What each point adds to the index of a value. */
  readonly offsets: Int32Array;
}

export interface Raster extends Pick<Field, "type" | "flags"> {
  readonly name: string;
  readonly units?: string;
  readonly longName?: string;
  readonly standardName?: string;
  /** They start anywhere, and span at most 360°. */
  readonly longitudes: Axis;
  readonly latitudes: Axis;
  /** In the file's own order, so that weights apply to the file as it is. NaN marks a missing value. */
  readonly values: Float64Array;
  /** The lengths of the file's two dimensions, the faster first. */
  readonly shape: readonly [number, number];
}

/** Degrees of rounding that a point may lie beyond an edge. */
const SLACK = 1e-9;

/** Whether the cells go all the way round. */
export function isPeriodic({ edges }: Pick<Axis, "edges">): boolean {
  return edges[edges.length - 1] - edges[0] > 360 - SLACK;
}

/** The last i with `ascending[i] <= value`, or -1. */
export function lastAtMost(ascending: ArrayLike<number>, value: number): number {
  let low = -1;
  let high = ascending.length;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (ascending[middle] <= value) low = middle;
    else high = middle;
  }
  return low;
}

/**
 * A function that interpolates bilinearly in longitude and latitude, at a point given as xyz. It gives NaN outside
 * the cells, and next to a missing value.
 */
export function rasterInterpolant(raster: Raster): (point: Vec3) => number {
  const stencilAt = bilinearStencils(raster);
  return (point) => applyStencil(stencilAt(point), raster.values);
}

/**
 * A function that gives the wind at a point as a vector in space, from its eastward and northward parts on one grid.
 * Unlike those parts, the vector is smooth at the poles.
 */
export function windInterpolant(eastward: Raster, northward: Raster): (point: Vec3) => Vec3 {
  const { longitudes, latitudes } = eastward;
  const differ = (a: Axis, b: Axis): boolean => `${a.points} ${a.offsets}` !== `${b.points} ${b.offsets}`;
  if (differ(longitudes, northward.longitudes) || differ(latitudes, northward.latitudes)) {
    throw new InputError(`"${eastward.name}" and "${northward.name}" are on different grids. Put them on one`);
  }
  const parts = [0, 1, 2].map(() => new Float64Array(eastward.values.length));
  longitudes.points.forEach((lon, i) => {
    const [east] = eastNorth(fromLonLat(lon, 0));
    latitudes.points.forEach((lat, j) => {
      const at = longitudes.offsets[i] + latitudes.offsets[j];
      const wind = add(scale(east, eastward.values[at]), scale(fromLonLat(lon, lat + 90), northward.values[at]));
      for (let k = 0; k < 3; k++) parts[k][at] = wind[k];
    });
  });
  const stencilAt = bilinearStencils(eastward);
  return (point) => {
    const stencil = stencilAt(point);
    return [applyStencil(stencil, parts[0]), applyStencil(stencil, parts[1]), applyStencil(stencil, parts[2])];
  };
}

/**
 * Between the last points and the edge of a regional grid, values are held constant. Where a global grid stops
 * short of a pole, the pole takes the mean of the last row.
 */
export function bilinearStencils(raster: Raster): StencilAt {
  const { longitudes, latitudes } = raster;
  const periodic = isPeriodic(longitudes);
  return (point) => {
    const position = positionIn(raster, point);
    if (!position) return undefined;
    const [west, east, x] = bracket(longitudes, position[0], periodic);
    const [south, north, y] = bracket(latitudes, position[1], false);
    const stencil = {
      indices: [south + west, south + east, north + west, north + east],
      weights: [(1 - x) * (1 - y), x * (1 - y), (1 - x) * y, x * y],
    };
    return periodic && south === north ? towardsPole(raster, stencil, position[1]) : stencil;
  };
}

/** The point's longitude, within the range of the edges, and its latitude, unless it is outside the cells. */
function positionIn({ longitudes, latitudes }: Raster, point: Vec3): [number, number] | undefined {
  const [given, lat] = toLonLat(point);
  const start = longitudes.edges[0];
  const lon = given - 360 * Math.floor((given - start + SLACK) / 360);
  const within = ({ edges }: Axis, value: number): boolean =>
    value >= edges[0] - 2 * SLACK && value <= edges[edges.length - 1] + SLACK;
  if (!within(latitudes, lat)) return undefined;
  // A pole belongs to every longitude.
  return within(longitudes, lon) ? [lon, lat] : Math.abs(lat) === 90 ? [start, lat] : undefined;
}

/** The offsets of the points on both sides of `value`, and the weight of the second. */
function bracket({ points, offsets }: Axis, value: number, periodic: boolean): [number, number, number] {
  const last = points.length - 1;
  const i = lastAtMost(points, value);
  if (i >= 0 && i < last) return [offsets[i], offsets[i + 1], (value - points[i]) / (points[i + 1] - points[i])];
  if (!periodic) return [offsets[Math.max(0, i)], offsets[Math.max(0, i)], 0];
  return [offsets[last], offsets[0], (value + (i < 0 ? 360 : 0) - points[last]) / (points[0] + 360 - points[last])];
}

function towardsPole(
  { longitudes, latitudes }: Raster,
  onRow: { indices: number[]; weights: number[] },
  lat: number,
): Stencil {
  const { points, edges, offsets } = latitudes;
  const [row, pole] = lat < points[0] ? [0, edges[0]] : [points.length - 1, edges[points.length]];
  const share = (lat - points[row]) / (pole - points[row]);
  if (Math.abs(pole) < 90 || !(share > 0 && share <= 1)) return onRow;
  const widths = Array.from(longitudes.points, (_, i) => longitudes.edges[i + 1] - longitudes.edges[i]);
  return {
    indices: [...onRow.indices, ...longitudes.offsets.map((offset) => offset + offsets[row])],
    weights: [...onRow.weights.map((weight) => weight * (1 - share)), ...widths.map((width) => (share * width) / 360)],
  };
}

/** The stencil of the nearest grid point by great-circle distance, for points within the cells. */
export function nearestStencils(raster: Raster): StencilAt {
  const { longitudes, latitudes } = raster;
  const periodic = isPeriodic(longitudes);
  const lonOf = new Map(Array.from(longitudes.offsets, (offset, i) => [offset, longitudes.points[i]]));
  return (point) => {
    const position = positionIn(raster, point);
    if (!position) return undefined;
    const [west, east, x] = bracket(longitudes, position[0], periodic);
    const column = x <= 0.5 ? west : east;
    // The nearest row is that nearest to the foot of the perpendicular on the column's meridian.
    const [along, , up] = fromLonLat(position[0] - (lonOf.get(column) ?? 0), position[1]);
    const [south, north, y] = bracket(latitudes, toLonLat([Math.max(0, along), 0, up])[1], false);
    return { indices: [column + (y <= 0.5 ? south : north)], weights: [1] };
  };
}
