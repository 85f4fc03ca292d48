/** Rasters too large to hold, such as GEBCO's: the window that is needed is read, in slabs. */

import type { Note } from "../../base/errors.js";
import { DEGREE } from "../../base/units.js";
import { faceCount, type Mesh, vertexCount } from "../../mesh/mesh.js";
import { type Axis, isPeriodic } from "../../mesh/raster.js";
import type { Box } from "../../mesh/region/region.js";
import { chord, pointAt, toLonLat } from "../../sphere/vector.js";
import type { Variable } from "../netcdf/dataset.js";
import { readBlock } from "../netcdf/slices.js";
import { dataValues } from "../netcdf/values.js";
import type { DataGrid } from "./data.js";
import { type GivenAxis, plainAxis, rasterGrid } from "./grids.js";

/** ETOPO's grid of one minute has fewer cells, and is read whole. */
const MOST_WHOLE = 2 ** 28;
const MOST_IN_WINDOW = 2 ** 26;
const SLAB = 2 ** 23;

export function isTooLarge(size: number): boolean {
  return size > MOST_WHOLE;
}

const GLOBE: Box = { west: -180, east: 180, south: -90, north: 90 };

export function windowOf(onto?: DataGrid | Mesh): Box {
  const cells = onto && ("cells" in onto ? onto.cells : { mesh: onto });
  if (!cells) return GLOBE;
  if ("mesh" in cells) return cells.mesh.surface === "sphere" ? windowRound(cells.mesh) : GLOBE;
  const [x, y] = [cells.longitudes.edges, cells.latitudes.edges];
  return { west: x[0], east: x[x.length - 1], south: y[0], north: y[y.length - 1] };
}

/** The vertices' extent, widened by the longest side, since a side bulges and a face may hold a pole. */
function windowRound(mesh: Mesh): Box {
  const { vertices, faceOffsets, faceVertices } = mesh;
  let longest = 0;
  for (let face = 0; face < faceCount(mesh); face++) {
    for (let end = faceOffsets[face + 1], side = faceOffsets[face], from = end - 1; side < end; from = side++) {
      longest = Math.max(longest, chord(vertices, faceVertices[from], faceVertices[side]));
    }
  }
  const margin = (2 * Math.asin(Math.min(1, longest / 2))) / DEGREE;
  const lons = new Float64Array(vertexCount(mesh));
  let [south, north] = [90, -90];
  for (let v = 0; v < lons.length; v++) {
    const [lon, lat] = toLonLat(pointAt(vertices, v));
    [lons[v], south, north] = [lon, Math.min(south, lat - margin), Math.max(north, lat + margin)];
  }
  lons.sort();
  let [west, gap] = [lons[0], lons[0] + 360 - lons[lons.length - 1]];
  for (let v = 1; v < lons.length; v++) if (lons[v] - lons[v - 1] > gap) [west, gap] = [lons[v], lons[v] - lons[v - 1]];
  const highest = Math.max(north, -south);
  const isRound = highest >= 90 || gap < (2 * margin) / Math.cos(highest * DEGREE);
  return isRound ? { ...GLOBE, south, north } : { west, east: west + 360 - gap, south, north };
}

/** The cells of an axis that a range touches, with four to spare at each end. */
function part({ points, edges, offsets }: Axis, low: number, high: number, periodic: boolean): Axis {
  const n = points.length;
  const at = (values: Float64Array, i: number): number =>
    periodic ? values[((i % n) + n) % n] + 360 * Math.floor(i / n) : values[i];
  let first = periodic ? n * Math.floor((low - edges[0]) / 360) : 0;
  while (at(edges, first + 1) < low) first++;
  let end = first;
  while (at(edges, end) <= high) end++;
  [first, end] = periodic ? [first - 4, end + 4] : [Math.max(0, first - 4), Math.min(n, end + 4)];
  if (end - first >= n) return { points, edges, offsets };
  return {
    points: Float64Array.from({ length: end - first }, (_, k) => at(points, first + k)),
    edges: Float64Array.from({ length: end - first + 1 }, (_, k) => at(edges, first + k)),
    offsets: Int32Array.from({ length: end - first }, (_, k) => offsets[(((first + k) % n) + n) % n]),
  };
}

/** The stretches of an axis that lie together in the file, none longer than `most`, as first place and length. */
function runsOf({ offsets }: Axis, most: number): [number, number][] {
  const runs: [number, number][] = [];
  for (let k = 0; k < offsets.length; k++) {
    const last = runs.at(-1);
    if (last && last[1] < most && Math.abs(offsets[k] - offsets[k - 1]) === 1) last[1]++;
    else runs.push([k, 1]);
  }
  return runs;
}

function inBlocks(dimension: string, { points, edges }: Axis, factor: number): GivenAxis {
  const count = Math.ceil(points.length / factor);
  const outer = Float64Array.from({ length: count + 1 }, (_, k) => edges[Math.min(k * factor, points.length)]);
  return plainAxis(dimension, factor === 1 ? points : outer.slice(1).map((edge, k) => (outer[k] + edge) / 2), outer);
}

/** The part of a raster round a window. If that is still too large, each block of cells gives its mean by area. */
export function reducedRaster(
  path: string,
  lon: GivenAxis,
  lat: GivenAxis,
  { west, east, south, north }: Box,
  note?: Note,
  most: number = MOST_IN_WINDOW,
): { grid: DataGrid; read(variable: Variable, indices: readonly number[]): Float64Array } {
  const { edges } = lon.axis;
  const turns = [-720, -360, 0, 360, 720].filter((t) => west + t < edges[edges.length - 1] && east + t > edges[0]);
  const x = isPeriodic(lon.axis)
    ? part(lon.axis, west, east, true)
    : part(lon.axis, west + (turns[0] ?? 0), east + (turns.at(-1) ?? 0), false);
  const y = part(lat.axis, south, north, false);
  const factor = Math.ceil(Math.sqrt((x.points.length * y.points.length) / most));
  const grid = rasterGrid(path, inBlocks(lon.dimension, x, factor), inBlocks(lat.dimension, y, factor));
  if (factor > 1) {
    note?.(
      `${path}: ${x.points.length} × ${y.points.length} cells are too many to hold, so they are read as the means of blocks of ${factor} × ${factor}`,
    );
  }
  const widths = x.points.map((_, i) => x.edges[i + 1] - x.edges[i]);
  const heights = y.points.map((_, j) => Math.sin(y.edges[j + 1] * DEGREE) - Math.sin(y.edges[j] * DEGREE));
  const blockOf = x.offsets.map((_, i) => Math.floor(i / factor));

  const read = (variable: Variable, indices: readonly number[]): Float64Array => {
    const [xAt, yAt] = [lon, lat].map(({ dimension }) => variable.dimensions.indexOf(dimension));
    const starts = variable.dimensions.map((_, k) => indices[k - Number(k > xAt) - Number(k > yAt)]);
    const counts = starts.map(() => 1);
    const totals = new Float64Array(grid.size);
    const areas = new Float64Array(factor > 1 ? grid.size : 0);
    for (const [row, rows] of runsOf(y, 2 ** 10)) {
      for (const [column, columns] of runsOf(x, SLAB / 2 ** 10)) {
        starts[xAt] = Math.min(x.offsets[column], x.offsets[column + columns - 1]);
        starts[yAt] = Math.min(y.offsets[row], y.offsets[row + rows - 1]);
        [counts[xAt], counts[yAt]] = [columns, rows];
        const [xStep, yStep] = xAt > yAt ? [1, columns] : [rows, 1];
        const values = dataValues(variable, readBlock(variable, { starts, counts }));
        for (let j = row; j < row + rows; j++) {
          const from = (y.offsets[j] - starts[yAt]) * yStep - starts[xAt] * xStep;
          const to = Math.floor(j / factor) * grid.shape[1];
          for (let i = column; i < column + columns; i++) {
            const value = values[from + x.offsets[i] * xStep];
            if (factor === 1) totals[to + i] = value;
            else if (!Number.isNaN(value)) {
              totals[to + blockOf[i]] += value * widths[i] * heights[j];
              areas[to + blockOf[i]] += widths[i] * heights[j];
            }
          }
        }
      }
    }
    for (let cell = 0; cell < areas.length; cell++) totals[cell] /= areas[cell];
    return totals;
  };
  return { grid: { ...grid, isReduced: true }, read };
}
