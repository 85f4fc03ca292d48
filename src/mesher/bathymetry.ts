/** The depth of the sea at any point, from a raster of heights or of depths. */
import { InputError, type Note } from "../base/errors.js";
import { describePlace } from "../mesh/geometry.js";
import { type Axis, isPeriodic, lastAtMost, type Raster } from "../mesh/raster.js";
import { coordinatesOf, placeOn } from "../mesh/region/places.js";
import type { Vec3 } from "../sphere/vector.js";
import { firstCells, type MeshingDomain } from "./domain.js";

const METRES: readonly [RegExp, number][] = [
  [/^(m|met(er|re)s?)\b/i, 1],
  [/^(km|kilomet(er|re)s?)$/i, 1000],
  [/^(ft|feet|foot)$/i, 0.3048],
];
const HEIGHT = /elevation|altitude|height|relief/i;
/** In cells: how far a value is sought for a point among missing ones, as at a coast that the raster masks. */
const SEARCH = 3;

export class Bathymetry {
  /** What turns a value into metres, positive down. */
  private readonly factor: number;
  private readonly isPeriodic: boolean;

  /** Whether the values are heights or depths is told by their sign over the water of `domain`. */
  constructor(
    readonly raster: Raster,
    domain: MeshingDomain,
    private readonly minDepth = Number.NEGATIVE_INFINITY,
    note?: Note,
  ) {
    const { name, units, standardName, longName } = raster;
    const [, metres] = METRES.find(([pattern]) => pattern.test(units?.trim() || "m")) ?? [];
    if (!metres) throw new InputError(`the bathymetry "${name}" is in "${units}". Give it in m, km or feet`);
    this.isPeriodic = isPeriodic(raster.longitudes);
    let balance = 0;
    for (const { x0, x1, y0, y1 } of firstCells(domain.bounds)) {
      const [x, y] = [(x0 + x1) / 2, (y0 + y1) / 2];
      if (domain.isWater(x, y)) balance += Math.sign(this.valueAt(x, y)) || 0;
    }
    const isDown = balance > 0 && !HEIGHT.test(`${name} ${standardName} ${longName}`);
    if (isDown) note?.(`the bathymetry "${name}" is positive over the water, and was taken as depths, not heights`);
    this.factor = isDown ? metres : -metres;
  }

  /** Metres, positive down, and no less than the least depth. It is NaN where the raster does not reach. */
  depthAt(point: Vec3): number {
    return this.depthAtPlace(...coordinatesOf("sphere", point));
  }

  depthAtPlace(lon: number, lat: number): number {
    return Math.max(this.minDepth, this.factor * this.valueAt(lon, lat));
  }

  /** The depth at a point that must have one. */
  requiredAt(point: Vec3): number {
    const depth = this.depthAt(point);
    if (!Number.isNaN(depth)) return depth;
    const { name, longitudes, latitudes } = this.raster;
    const [lon, lat] = coordinatesOf("sphere", point);
    const span = ({ edges }: Axis): string =>
      [edges[0], edges[edges.length - 1]].map((edge) => Number(edge.toFixed(3))).join(" to ");
    const cause = this.cellOf(lon, lat)
      ? "its values are missing there. Fill them"
      : `what was read spans longitudes ${span(longitudes)} and latitudes ${span(latitudes)}. Give a wider file`;
    throw new InputError(
      `the bathymetry "${name}" does not cover the water at ${describePlace("sphere", point)}: ${cause}, or a smaller region with --within`,
    );
  }

  /** Refuses a raster that is plainly too small, before any time is spent on a mesh. */
  checkCovers({ bounds, isWater }: MeshingDomain): void {
    for (const { x0, x1, y0, y1 } of firstCells(bounds)) {
      const [x, y] = [(x0 + x1) / 2, (y0 + y1) / 2];
      if (!this.cellOf(x, y) && isWater(x, y)) this.requiredAt(placeOn("sphere", x, y));
    }
  }

  /** The position in columns and rows, unless it is over half a cell beyond the edges. */
  private cellOf(given: number, lat: number): [number, number] | undefined {
    const { longitudes, latitudes } = this.raster;
    const { edges } = longitudes;
    const middle = (edges[0] + edges[edges.length - 1]) / 2;
    const lon = given - 360 * Math.round((given - middle) / 360);
    const [column, row] = [indexOn(longitudes, lon), indexOn(latitudes, lat)];
    const isOn = (index: number, { points }: Axis): boolean => index >= -1 && index <= points.length;
    return isOn(column, longitudes) && isOn(row, latitudes) ? [column, row] : undefined;
  }

  /** Bilinear over the corners that have values, or else the nearest value. */
  private valueAt(lon: number, lat: number): number {
    const cell = this.cellOf(lon, lat);
    if (!cell) return Number.NaN;
    const [i, j] = [Math.floor(cell[0]), Math.floor(cell[1])];
    const [x, y] = [cell[0] - i, cell[1] - j];
    let [total, weights] = [0, 0];
    for (let corner = 0; corner < 4; corner++) {
      const value = this.value(i + (corner & 1), j + (corner >> 1));
      if (Number.isNaN(value)) continue;
      const weight = (corner & 1 ? x : 1 - x) * (corner >> 1 ? y : 1 - y);
      total += weight * value;
      weights += weight;
    }
    if (weights > 0) return total / weights;
    let [nearest, least] = [Number.NaN, Number.POSITIVE_INFINITY];
    for (let dj = 1 - SEARCH; dj <= SEARCH; dj++) {
      for (let di = 1 - SEARCH; di <= SEARCH; di++) {
        const [value, gap] = [this.value(i + di, j + dj), (di - x) * (di - x) + (dj - y) * (dj - y)];
        if (gap < least && !Number.isNaN(value)) [nearest, least] = [value, gap];
      }
    }
    return nearest;
  }

  private value(column: number, row: number): number {
    const { longitudes, latitudes, values } = this.raster;
    const [columns, rows] = [longitudes.points.length, latitudes.points.length];
    const i = this.isPeriodic ? (column + SEARCH * columns) % columns : Math.max(0, Math.min(columns - 1, column));
    return values[longitudes.offsets[i] + latitudes.offsets[Math.max(0, Math.min(rows - 1, row))]];
  }
}

/** The index of a position among the points, with its fraction. Beyond the ends, the last step is repeated. */
function indexOn({ points }: Axis, position: number): number {
  const k = Math.max(0, Math.min(points.length - 2, lastAtMost(points, position)));
  return k + (position - points[k]) / (points[k + 1] - points[k]);
}
