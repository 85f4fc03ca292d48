/** Rasters of even steps in longitude and latitude, and the part of one that a window needs. */
import { InputError } from "../../base/errors.js";
import type { Axis, Raster } from "../../mesh/raster.js";
import type { Box } from "../../mesh/region/region.js";

/** Degrees. `first` is the centre of the file's first cell, and `step` is negative if they descend. */
export interface Steps {
  readonly first: number;
  readonly step: number;
  readonly count: number;
}

/** Runs of columns, each from and up to, which stand side by side, and one such run of rows. */
export interface RasterWindow extends Pick<Raster, "longitudes" | "latitudes" | "shape"> {
  readonly columns: readonly (readonly [number, number])[];
  readonly rows: readonly [number, number];
}

/** In cells: how far a window reaches beyond its box. */
const MARGIN = 5;
export const REPROJECT = "Give it in longitude and latitude, as with gdalwarp -t_srs EPSG:4326";

export function windowOf(path: string, x: Steps, y: Steps, box?: Box): RasterWindow {
  const [[west, east], [south, north]] = [x, y].map(({ first, step, count }) =>
    [first, first + step * (count - 1)].sort((a, b) => a - b),
  );
  const isDegrees = Math.max(-south, north) <= 90 + Math.abs(y.step) / 2 && Math.max(-west, east) <= 720;
  if (!(isDegrees && x.step > 0 && y.step !== 0 && east - west < 361 + x.step)) {
    throw new InputError(`${path} spans ${west} to ${east} and ${south} to ${north}, not degrees. ${REPROJECT}`);
  }
  if (x.count < 2 || y.count < 2) throw new InputError(`${path} has too few cells. Give it at least two each way`);
  const period = Math.round(360 / x.step);
  const isPeriodic = x.count >= period;
  const columns = columnsOf({ ...x, count: Math.min(x.count, period) }, isPeriodic, box);
  const ends = box ? [box.south, box.north].map((lat) => (lat - y.first) / y.step) : [0, y.count];
  const rows = runOf(Math.min(...ends), Math.max(...ends), y.count);
  const [width, height] = [columns.reduce((total, [from, to]) => total + to - from, 0), rows[1] - rows[0]];
  if (width < 2 || height < 2) {
    const [lons, lats] = [`${short(west)} to ${short(east)}`, `${short(south)} to ${short(north)}`];
    throw new InputError(
      `${path} does not cover the region: it spans longitudes ${lons} and latitudes ${lats}. Check --within, or give another file`,
    );
  }
  const longitudes = axisOf({ first: x.first + x.step * columns[0][0], step: x.step, count: width }, 1);
  if (isPeriodic && width === period) longitudes.edges[width] = longitudes.edges[0] + 360;
  const latitudes = axisOf({ first: y.first + y.step * rows[0], step: y.step, count: height }, width);
  for (const list of [latitudes.points, latitudes.edges]) list.set(list.map((lat) => Math.max(-90, Math.min(90, lat))));
  return { columns, rows, longitudes, latitudes, shape: [width, height] };
}

const short = (degrees: number): number => Number(degrees.toFixed(3));

function runOf(from: number, to: number, count: number): [number, number] {
  return [Math.max(0, Math.floor(from) - MARGIN), Math.min(count, Math.ceil(to) + MARGIN + 1)];
}

function columnsOf({ first, step, count }: Steps, isPeriodic: boolean, box?: Box): [number, number][] {
  if (!box) return [[0, count]];
  const width = (box.east - box.west + (box.east < box.west ? 360 : 0)) / step;
  const start = (box.west - first - 360 * Math.floor((box.west - first) / 360)) / step;
  const runs = [0, -1, 1]
    .map((turns) => start + (turns * 360) / step)
    .map((from) => runOf(from, from + width, count))
    .filter(([from, to]) => to > from)
    .sort((a, b) => b[0] - a[0]);
  const isWrapped = isPeriodic && runs.length === 2 && runs[1][1] < runs[0][0];
  return runs.length < 2 || isWrapped ? runs : [[0, count]];
}

function axisOf({ first, step, count }: Steps, stride: number): Axis {
  const least = Math.min(first, first + step * (count - 1));
  return {
    points: Float64Array.from({ length: count }, (_, k) => least + Math.abs(step) * k),
    edges: Float64Array.from({ length: count + 1 }, (_, k) => least + Math.abs(step) * (k - 0.5)),
    offsets: Int32Array.from({ length: count }, (_, k) => stride * (step > 0 ? k : count - 1 - k)),
  };
}
