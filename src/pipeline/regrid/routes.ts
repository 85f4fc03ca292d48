/** The three ways in which a file's data find their maps: onto a grid, by a stored map, or onto their own grid. */
import { InputError } from "../../base/errors.js";
import type { DataFile, DataGrid } from "../../formats/data/data.js";
import { openDataFile } from "../../formats/data/open.js";
import { asRaster, ringRaster } from "../../formats/maps/as-raster.js";
import type { GridMap, MapEnd } from "../../formats/maps/grid-map.js";
import { type MapPlaces, placesOf, wrapped } from "../../formats/maps/places.js";
import { readMap } from "../../formats/maps/read.js";
import { openDataset } from "../../formats/netcdf/open.js";
import { unpacked } from "../../formats/netcdf/values.js";
import type { ReadOptions } from "../../formats/read-options.js";
import { createMesh, evenOffsets, type Location } from "../../mesh/mesh.js";
import { chooseMethod } from "../../regrid/remap.js";
import { openData, openGrid } from "../open-data.js";
import { makeMap, makeMapNow, sitesOf, type WeightOptions } from "./make-map.js";

export interface Route {
  readonly file: DataFile;
  mapFrom(grid: DataGrid): Promise<GridMap>;
  /** For a grid that has moved since the first time. */
  mapNow?(grid: DataGrid): GridMap;
  close(): void;
}

export interface RouteOptions {
  readonly reading: ReadOptions;
  readonly mapping: WeightOptions;
  readonly threads: number;
}

export async function routeOnto(
  input: string,
  { onto, grid, at }: { onto: string; grid?: string; at?: Location },
  { reading, mapping, threads }: RouteOptions,
): Promise<Route> {
  const given = await openGrid(onto, { ...reading, at });
  const target = ringRaster(given) ?? asRaster(given);
  const file = await openData(input, { ...reading, grid, onto: target });
  return {
    file,
    mapFrom: (source) => makeMap(source, target, mapping, threads),
    mapNow: (source) => makeMapNow(source, target, mapping),
    close: file.close,
  };
}

export async function routeByMap(input: string, path: string, { reading, mapping }: RouteOptions): Promise<Route> {
  const dataset = await openDataset(path);
  try {
    const map = readMap(dataset);
    chooseMethod({ ...mapping, method: map.method }, true);
    const { shape, size, lon, lat } = map.source.places;
    const mesh = createMesh({
      vertices: new Float64Array(0),
      faceOffsets: Int32Array.of(0),
      faceVertices: new Int32Array(0),
    });
    const grid: DataGrid = {
      source: path,
      cells: { mesh, location: "face" },
      dimensions: [],
      shape,
      size,
      centres: () => [new Float64Array(lon(0, size)), new Float64Array(lat(0, size))],
    };
    const file = await openDataFile(input, reading, [grid]).catch((error) => {
      if (error instanceof InputError)
        error.message = error.message
          .replace(/Give --grid .*/, "Give --map a map from the data's own grid")
          .replace("--grid", "--map");
      throw error;
    });
    const mapFrom = async (source: DataGrid): Promise<GridMap> => {
      checkAxes(file, source, map.source.places);
      return map;
    };
    const close = (): void => {
      file.close();
      dataset.close();
    };
    return { file, mapFrom, close };
  } catch (error) {
    dataset.close();
    throw error;
  }
}

/** A map of the right size is still wrong for data whose latitudes run the other way. */
function checkAxes({ path, dataset }: DataFile, { source, dimensions }: DataGrid, { axes }: MapPlaces): void {
  if (!axes || dimensions.length !== 2) return;
  for (const [k, { points }] of (axes.lonFirst ? [axes.lon, axes.lat] : [axes.lat, axes.lon]).entries()) {
    const coordinate = dataset?.variables.get(dimensions[k]);
    if (
      coordinate?.shape.join() !== String(points.length) ||
      !/^degrees?_?[nes]/i.test(String(coordinate.attributes.units))
    )
      continue;
    const values = unpacked(coordinate);
    const i = values.findIndex(
      (value, i) => Math.abs(wrapped(value - points[i])) > Math.abs(points[1] - points[0]) / 2,
    );
    if (i < 0) continue;
    throw new InputError(
      `${path} has ${coordinate.name} = ${values[i]} where the source grid of ${source} has ${points[i]}. Make a map from this file's grid, or use --onto`,
    );
  }
}

/** The target is the grid that most variables are on. Any others are interpolated to it. */
export async function routeOntoOwnGrid(input: string, { reading, threads }: RouteOptions): Promise<Route> {
  const file = await openData(input, reading);
  const grids = file.variables.filter(({ oriented }) => !oriented).map((variable) => variable.grid());
  const votes = (grid: DataGrid): number => grids.filter((other) => other === grid).length;
  const own = grids.reduce((best, grid) => (votes(grid) > votes(best) ? grid : best), grids[0]);
  const mapFrom = async (source: DataGrid): Promise<GridMap> => {
    const target = ringRaster(own) ?? asRaster(own);
    if (source !== own) return makeMap(source, target, { method: "linear" }, threads);
    sitesOf(own);
    return copyingMap(own, target);
  };
  return { file, mapFrom, close: file.close };
}

/** The two have the same entries, but for any pole of one point that the target repeats. */
function copyingMap(source: DataGrid, target: DataGrid): GridMap {
  const columns = evenOffsets(target.size - 1, 1);
  const counts = target.size > source.size && "mesh" in source.cells ? source.cells.mesh.rings?.counts : undefined;
  for (let ring = 0, first = 0, at = 0; counts && ring < counts.length; first += counts[ring++]) {
    for (let i = 0; i < target.shape[1]; i++) columns[at++] = first + (i % counts[ring]);
  }
  const [from, to] = [source, target].map(
    (grid): MapEnd => ({
      places: placesOf(asRaster(grid)),
      areas: new Float64Array(grid.size),
      fractions: new Float64Array(grid.size).fill(1),
    }),
  );
  const matrix = { columnCount: source.size, offsets: evenOffsets(target.size, 1), columns, values: to.fractions };
  return { method: "nearest", matrix, source: from, target: to };
}
