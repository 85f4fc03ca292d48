/** The grids that a NetCDF file describes, each with the dimensions by which a variable is known to be on it. */

import type { Note } from "../../base/errors.js";
import { once } from "../../base/once.js";
import { faceCount, type Location, type Mesh } from "../../mesh/mesh.js";
import { axesOf, givenAxes } from "../gridded.js";
import { readCfGrid } from "../netcdf/cf.js";
import { type CfGrid, cfGrids, isOnGrid } from "../netcdf/cf-grids.js";
import type { Dataset, Variable } from "../netcdf/dataset.js";
import { chooseMesh } from "../netcdf/foreign.js";
import { netcdfFormats } from "../netcdf/formats.js";
import { DIMENSIONS } from "../netcdf/native.js";
import { locationOf, readNative } from "../netcdf/native-read.js";
import type { ReadOptions } from "../read-options.js";
import { turning } from "../repair-cells.js";
import type { FileSurvey } from "../survey.js";
import type { DataGrid, MeshCells } from "./data.js";
import { locationsOf, meshGrid, rasterGrid } from "./grids.js";
import { isTooLarge, reducedRaster, windowOf } from "./large-raster.js";

export interface LayoutOptions extends ReadOptions {
  /** Where the data are wanted. Of a raster too large to hold, only that part is read. */
  onto?: DataGrid | Mesh;
}

export interface DataLayout {
  readonly dimensions: readonly string[];
  readonly location?: Location;
  readonly isOnAxes?: boolean;
  /** The dimension along which the positions may change. */
  readonly time?: string;
  holds(variable: Variable): boolean;
  grid(time?: number): DataGrid;
  /** Given if slices are not read whole. */
  slicer?(variable: Variable): ((indices: readonly number[]) => Float64Array) | undefined;
}

export interface Layouts {
  readonly layouts: readonly DataLayout[];
  isGeometry(variable: Variable): boolean;
  /** Given if the fields are not the file's variables, as in Exodus. */
  readonly whole?: { readonly mesh: Mesh; readonly survey: FileSurvey };
}

/** A format's own mask of its faces. */
const MASKS = ["grid_imask", "elementMask"];

/** The layouts of the file's mesh, with those of any variables that are on axes of longitude and latitude. */
export async function layoutsOf(dataset: Dataset, options: LayoutOptions): Promise<Layouts> {
  const rasters = new Map<string, DataLayout>();
  const rasterOn = (lon: Variable, lat: Variable): DataLayout => {
    const key = `${lon.name} ${lat.name}`;
    const layout = rasters.get(key) ?? rasterLayout(dataset, lon, lat, options);
    rasters.set(key, layout);
    return layout;
  };
  const found = await ownLayouts(dataset, options, rasterOn);
  const axes = new Set<Variable | undefined>();
  const onAxes = new Map<Variable, DataLayout>();
  for (const variable of options.meshName === undefined ? dataset.variables.values() : []) {
    const pair = variable.type === "char" || found.isGeometry(variable) ? undefined : axesOf(dataset, variable);
    if (!pair) continue;
    onAxes.set(variable, rasterOn(...pair));
    for (const axis of pair) axes.add(axis);
  }
  const layouts = [...new Set([...found.layouts, ...rasters.values()])].map((layout) => ({
    ...layout,
    holds: (variable: Variable) => (onAxes.has(variable) ? onAxes.get(variable) === layout : layout.holds(variable)),
  }));
  return { ...found, layouts, isGeometry: (variable) => axes.has(variable) || found.isGeometry(variable) };
}

async function ownLayouts(
  dataset: Dataset,
  options: LayoutOptions,
  rasterOn: (lon: Variable, lat: Variable) => DataLayout,
): Promise<Layouts> {
  if ("orbmesh_format" in dataset.attributes) return nativeLayouts(dataset);
  for (const format of netcdfFormats) {
    if (format.name === "cf" || !format.read || !(await format.recognise?.(dataset))) continue;
    const survey: FileSurvey = {};
    const mesh = await format.read(dataset, { ...options, survey });
    noteTwisted(dataset.path, mesh, options.note);
    return meshLayouts(dataset, mesh, survey);
  }
  const all = cfGrids(dataset);
  const grids = options.meshName === undefined || all.length === 0 ? all : [chooseMesh(dataset, all, options)];
  const geometry = new Set(all.flatMap((grid) => grid.geometry));
  return {
    layouts: grids.map((grid) =>
      grid.kind === "axes" || grid.kind === "bounded axes"
        ? rasterOn(grid.lon, grid.lat)
        : cfLayout(dataset, grid, grids, options),
    ),
    isGeometry: (variable) => geometry.has(variable),
  };
}

export function noteTwisted(path: string, mesh: Mesh, note?: Note): void {
  const { vertices, faceOffsets, faceVertices: at } = mesh;
  let count = 0;
  for (let face = 0; note && face < faceCount(mesh); face++) {
    const s = faceOffsets[face];
    if (faceOffsets[face + 1] - s !== 4) continue;
    if (turning(vertices, at[s], at[s + 1], at[s + 2], at[s + 3], mesh.surface === "plane") === 0) count++;
  }
  if (count > 0) note?.(`${path}: the sides of ${count} faces cross, so their areas are wrong. Repair their corners`);
}

const spans = (variable: Variable, dimensions: readonly string[]): boolean =>
  dimensions.every((dimension) => variable.dimensions.includes(dimension));

function nativeLayouts(dataset: Dataset): Layouts {
  const mesh = readNative(dataset, () => false);
  const layouts = locationsOf(mesh).map((location): DataLayout => {
    const dimensions = [DIMENSIONS[location]];
    return {
      dimensions,
      location,
      holds: (variable) => locationOf(variable) === location && spans(variable, dimensions),
      grid: once(() => meshGrid(dataset.path, mesh, location)),
    };
  });
  const isOwn = (dimension: string): boolean => /^n_(ring|warp|boundary|line|triangle|cubature|slot)/.test(dimension);
  return { layouts, isGeometry: ({ name, dimensions }) => name === "mesh" || dimensions.some(isOwn) };
}

function meshLayouts(dataset: Dataset, mesh: Mesh, survey: FileSurvey): Layouts {
  const { places = {}, isGeometry } = survey;
  const lengths = (dimensions?: readonly string[]): number[] | undefined =>
    dimensions?.map((dimension) => dataset.dimensions.get(dimension) ?? 0);
  const layouts = locationsOf(mesh).map((location): DataLayout => {
    const dimensions = location === "node" ? undefined : places[location];
    const grid = once(() => {
      const [mask, sizes] = [MASKS, ["grid_dims", "origGridDims"]].map((names) =>
        location === "face" ? names.map((name) => dataset.variables.get(name)?.read()).find(Boolean) : undefined,
      );
      return meshGrid(dataset.path, mesh, location, survey, {
        dimensions,
        shape: sizes && dimensions?.length === 1 ? [...sizes].reverse() : lengths(dimensions),
        mask: mask && Uint8Array.from(mask, (value) => Number(value !== 0)),
      });
    });
    return { dimensions: dimensions ?? [], location, holds: (one) => !!dimensions && spans(one, dimensions), grid };
  });
  return {
    layouts,
    isGeometry: (variable) =>
      !isGeometry || MASKS.includes(variable.name) || "cf_role" in variable.attributes || isGeometry(variable),
    ...(!survey.places && { whole: { mesh, survey } }),
  };
}

function cfLayout(dataset: Dataset, grid: CfGrid, all: readonly CfGrid[], options: ReadOptions): DataLayout {
  const { dimensions, time } = grid;
  const shape = dimensions.map((dimension) => dataset.dimensions.get(dimension) ?? 0);
  let last: { index: number; positions: ArrayLike<number>[]; grid: DataGrid } | undefined;
  const gridAt = (index = time ? (dataset.dimensions.get(time) ?? 1) - 1 : 0): DataGrid => {
    if (last?.index === index) return last.grid;
    const positions = time ? [grid.lon, grid.lat].map((one) => one.read(0, undefined, [index])) : [];
    const before = last?.positions;
    if (last && positions.every((values, k) => values.every((value, i) => Object.is(value, before?.[k][i])))) {
      last.index = index;
      return last.grid;
    }
    const survey: FileSurvey = {};
    const mesh = readCfGrid(dataset, grid, { ...options, survey, note: last ? undefined : options.note }, index);
    const location: MeshCells["location"] = faceCount(mesh) > 0 ? "face" : "vertex";
    last = { index, positions, grid: meshGrid(dataset.path, mesh, location, survey, { dimensions, shape }) };
    return last.grid;
  };
  return { dimensions, time, holds: (variable) => isOnGrid(variable, grid, all), grid: gridAt };
}

function rasterLayout(dataset: Dataset, lon: Variable, lat: Variable, options: LayoutOptions): DataLayout {
  const [x, y] = [lon.dimensions[0], lat.dimensions[0]];
  const sample = [...dataset.variables.values()].find((variable) => spans(variable, [x, y]));
  const lonFirst = !!sample && sample.dimensions.indexOf(x) < sample.dimensions.indexOf(y);
  const axes = once(() => givenAxes(dataset, lon, lat, options));
  const reduced =
    isTooLarge(lon.shape[0] * lat.shape[0]) &&
    once(() => reducedRaster(dataset.path, ...axes(), windowOf(options.onto), options.note));
  return {
    dimensions: lonFirst ? [x, y] : [y, x],
    isOnAxes: true,
    holds: (variable) => spans(variable, [x, y]),
    grid: once(() => (reduced ? reduced().grid : rasterGrid(dataset.path, ...axes(), lonFirst))),
    slicer: (variable) => (reduced ? (indices) => reduced().read(variable, indices) : undefined),
  };
}
