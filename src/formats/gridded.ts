/** Variables of a CF file that lie on a grid of longitudes by latitudes. mesh/raster.ts interpolates them. */
import { InputError, suggestion } from "../base/errors.js";
import { isPeriodic, type Raster } from "../mesh/raster.js";
import type { Box } from "../mesh/region/region.js";
import type { RasterCells } from "./data/data.js";
import type { GivenAxis } from "./data/grids.js";
import { isTooLarge, reducedRaster, windowOf } from "./data/large-raster.js";
import { axisValues, coordinateOf, isCurvilinear, latitudeAxis, longitudeAxis } from "./gridded-axes.js";
import { mappingOf } from "./netcdf/cf-grids.js";
import { type Dataset, textAttribute, type Variable } from "./netcdf/dataset.js";
import { withDataset } from "./netcdf/file.js";
import { slicer } from "./netcdf/slices.js";
import { labelsOf } from "./netcdf/values.js";
import type { ReadOptions } from "./read-options.js";
import { selectedIndices } from "./select.js";

export interface RasterOptions extends ReadOptions {
  /** Only the cells there are read, and a few round them. */
  window?: Box;
}

/** Reads the variable with this name or standard name. Without a name, the file must have just one on a grid. */
export function readRaster(path: string, name?: string, options: RasterOptions = {}): Promise<Raster> {
  return withDataset(path, (dataset) => {
    const all = griddedVariables(dataset);
    const found = name === undefined ? (all.length === 1 ? all[0] : undefined) : findGridded(dataset, [name]);
    if (found) return rasterOf(dataset, found, options);
    if (all.length === 0) {
      throw new InputError(
        `${path} has no variable on a grid of longitudes and latitudes. Check that its axes have the units degrees_east and degrees_north`,
      );
    }
    const names = all.map((variable) => variable.name);
    const cause =
      name === undefined
        ? "has several gridded variables"
        : `has no gridded variable "${name}"${suggestion(name, names)}`;
    throw new InputError(`${path} ${cause}. Name one of: ${names.join(", ")}`);
  });
}

/** The variables that have a dimension of longitudes and another of latitudes. */
export function griddedVariables(dataset: Dataset): Variable[] {
  return [...dataset.variables.values()].filter((variable) => variable.type !== "char" && axesOf(dataset, variable));
}

/**
 * The gridded variable for the first of `names` that the file has, such as ["eastward_wind", "u", "ua"]. Each is
 * tried as a name, as a standard name, and as a name in another letter case.
 */
export function findGridded(dataset: Dataset, names: readonly string[]): Variable | undefined {
  return findNamed(griddedVariables(dataset), names);
}

export function findNamed<T extends Pick<Variable, "name" | "attributes">>(
  all: readonly T[],
  names: readonly string[],
): T | undefined {
  for (const wanted of names) {
    const standard = all.filter((variable) => textAttribute(variable, "standard_name") === wanted);
    const found =
      all.find(({ name }) => name === wanted) ??
      (standard.length === 1 ? standard[0] : all.find(({ name }) => name.toLowerCase() === wanted.toLowerCase()));
    if (found) return found;
  }
  return undefined;
}

/** One layer of a gridded variable, unpacked. */
export function rasterOf(dataset: Dataset, variable: Variable, options: RasterOptions = {}): Raster {
  const { name, dimensions, shape } = variable;
  const axes = axesOf(dataset, variable);
  if (!axes) throw new InputError(`${dataset.path}: "${name}" is not on a grid of longitudes and latitudes`);
  const [x, y] = axes.map((axis) => dimensions.indexOf(axis.dimensions[0]));
  const [slow, fast] = [Math.min(x, y), Math.max(x, y)];
  const others = dimensions.filter((_, k) => k !== x && k !== y);
  const chosen = selectedIndices(dataset, variable, others, options.select ?? {});
  const indices = others.map((dimension) => chosen.get(dimension) ?? 0);
  const labels = { name, ...labelsOf(variable), standardName: textAttribute(variable, "standard_name") };
  if (options.window || isTooLarge(shape[x] * shape[y])) {
    const window = options.window ?? windowOf();
    const { grid, read } = reducedRaster(dataset.path, ...givenAxes(dataset, ...axes, options), window, options.note);
    return { ...labels, ...(grid.cells as RasterCells), values: read(variable, indices) };
  }
  const longitudes = longitudeAxis(dataset, axes[0], x === fast ? 1 : shape[fast], options);
  const latitudes = latitudeAxis(dataset, axes[1], y === fast ? 1 : shape[fast], isPeriodic(longitudes), options);
  return {
    ...labels,
    longitudes,
    latitudes,
    values: slicer(variable, [dimensions[slow], dimensions[fast]])(indices),
    shape: [shape[fast], shape[slow]],
  };
}

export function givenAxes(
  dataset: Dataset,
  lon: Variable,
  lat: Variable,
  options: ReadOptions,
): [GivenAxis, GivenAxis] {
  const longitudes = longitudeAxis(dataset, lon, 1, options);
  const latitudes = latitudeAxis(dataset, lat, 1, isPeriodic(longitudes), options);
  return [
    { dimension: lon.dimensions[0], axis: longitudes, values: axisValues(lon, options) },
    { dimension: lat.dimensions[0], axis: latitudes, values: axisValues(lat, options) },
  ];
}

/** The longitudes and latitudes along two of a variable's dimensions, if it is on such a grid. */
export function axesOf(dataset: Dataset, variable: Variable): [Variable, Variable] | undefined {
  const { dimensions } = variable;
  if (dimensions.length < 2 || isCurvilinear(dataset, variable) || mappingOf(dataset, variable)) return undefined;
  const [lon, lat] = (["longitude", "latitude"] as const).map((kind) =>
    dimensions.map((dimension) => coordinateOf(dataset, dimension, kind)).find(Boolean),
  );
  return lon && lat && lon.dimensions[0] !== lat.dimensions[0] ? [lon, lat] : undefined;
}
