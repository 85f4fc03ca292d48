/** GeoTIFF and ESRI ASCII rasters, as files of one variable. */
import { statSync } from "node:fs";
import { readAnyRaster } from "../raster/read.js";
import { checkNothingSelected } from "../select.js";
import type { DataFile, DataVariable } from "./data.js";
import { plainAxis, rasterGrid } from "./grids.js";
import { windowOf } from "./large-raster.js";
import type { LayoutOptions } from "./layouts.js";

/** Of a larger file, only the part round the target is read. */
const MOST_BYTES = 2 ** 27;

export async function imageData(path: string, { onto, select, note }: LayoutOptions): Promise<DataFile> {
  checkNothingSelected(path, select);
  const window = onto && statSync(path).size > MOST_BYTES ? windowOf(onto) : undefined;
  const { name, units, longitudes: x, latitudes: y, values } = await readAnyRaster(path, undefined, { window, note });
  const isFalling = y.offsets[0] > y.offsets[1];
  const whole = rasterGrid(path, plainAxis("lon", x.points, x.edges), plainAxis("lat", y.points, y.edges, isFalling));
  const grid = { ...whole, isReduced: window !== undefined };
  const rows = isFalling ? y.offsets.toReversed() : y.offsets;
  const columns = x.offsets.length;
  const variable: DataVariable = {
    name,
    type: "double",
    attributes: { units },
    dimensions: [],
    shape: [],
    isOnAxes: true,
    grid: () => grid,
    read: () =>
      new Float64Array(grid.size).map((_, k) => values[rows[Math.floor(k / columns)] + x.offsets[k % columns]]),
  };
  return { path, variables: [variable], others: [], geometry: [], grids: [() => grid], close: () => {} };
}
