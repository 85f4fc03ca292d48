/** Opening a file of any format as variables on grids. */
import { InputError } from "../../base/errors.js";
import { once } from "../../base/once.js";
import type { Mesh } from "../../mesh/mesh.js";
import { type Dataset, double, int, type Variable } from "../netcdf/dataset.js";
import { isComponent } from "../netcdf/foreign.js";
import { lacksGrid } from "../netcdf/lacking.js";
import { isNetcdfFile, openDataset } from "../netcdf/open.js";
import { axisOf } from "../netcdf/positions.js";
import { slicer } from "../netcdf/slices.js";
import { isTime } from "../netcdf/values.js";
import { imageKind } from "../raster/read.js";
import { readMesh } from "../read.js";
import type { FileSurvey } from "../survey.js";
import { layoutsApart } from "./apart.js";
import { type DataFile, type DataGrid, type DataVariable, toEntries } from "./data.js";
import { locationsOf, meshGrid } from "./grids.js";
import { imageData } from "./image.js";
import { type DataLayout, type LayoutOptions, layoutsOf, noteTwisted } from "./layouts.js";

/** With `grids`, the data are on those, whatever the file says. The caller closes it. */
export async function openDataFile(
  path: string,
  options: LayoutOptions = {},
  grids?: readonly DataGrid[],
): Promise<DataFile> {
  if (!isNetcdfFile(path)) {
    if (grids) throw new InputError(`--grid is for NetCDF data, and ${path} has its own positions. Leave it out`);
    if (imageKind(path)) return imageData(path, options);
    const survey: FileSurvey = {};
    const mesh = await readMesh(path, { ...options, survey });
    noteTwisted(path, mesh, options.note);
    return meshData(path, mesh, survey);
  }
  const dataset = await openDataset(path);
  try {
    return await describe(dataset, options, grids);
  } catch (error) {
    dataset.close();
    throw error;
  }
}

async function describe(dataset: Dataset, options: LayoutOptions, grids?: readonly DataGrid[]): Promise<DataFile> {
  const { path, close } = dataset;
  const { layouts, isGeometry, whole } = grids
    ? layoutsApart(dataset, grids, options)
    : await layoutsOf(dataset, options);
  if (layouts.length === 0) throw lacksGrid(dataset);
  const all = [...dataset.variables.values()];
  if (whole) return { ...meshData(path, whole.mesh, whole.survey), dataset, geometry: all, close };
  // Edges and the like may have positions, and no grid that is read.
  const lists = all.filter(
    (one) => one.shape.length === 1 && one.shape[0] > 1 && axisOf(one) && !isTime(dataset, one.dimensions[0]),
  );
  const spanned = new Set([...layouts, ...lists].flatMap(({ dimensions }) => dimensions));
  const variables: DataVariable[] = [];
  const [others, geometry]: Variable[][] = [[], []];
  for (const variable of all) {
    const isAxis = variable.dimensions.join() === variable.name;
    const layout = variable.type !== "char" && !isAxis && layouts.find((one) => one.holds(variable));
    if (isGeometry(variable) || "grid_mapping_name" in variable.attributes) geometry.push(variable);
    else if (layout) variables.push(variableOn(layout, variable));
    else (variable.dimensions.some((dimension) => spanned.has(dimension)) ? geometry : others).push(variable);
  }
  return { path, dataset, variables, others, geometry, grids: layouts.map((layout) => () => layout.grid()), close };
}

function variableOn(layout: DataLayout, stored: Variable): DataVariable {
  const { name, type, attributes } = stored;
  const dimensions = stored.dimensions.filter((dimension) => !layout.dimensions.includes(dimension));
  const shape = stored.shape.filter((_, k) => dimensions.includes(stored.dimensions[k]));
  const longName = typeof attributes.long_name === "string" ? attributes.long_name : undefined;
  const isNative = attributes.orbmesh_field !== undefined;
  const oriented = "orbmesh_oriented" in attributes || (!isNative && isComponent({ name, longName }));
  return {
    name,
    type,
    attributes,
    stored,
    dimensions,
    shape,
    isOnAxes: layout.isOnAxes,
    isOnEdges: layout.location === "edge",
    ...(layout.location === "edge" && oriented && { oriented }),
    grid: (indices) => layout.grid(indices?.[dimensions.indexOf(layout.time ?? "")]),
    read: layout.slicer?.(stored) ?? slicer(stored, layout.dimensions),
  };
}

/** A mesh in memory, with its fields as the variables. */
export function meshData(path: string, mesh: Mesh, survey?: FileSurvey): DataFile {
  const locations = locationsOf(mesh);
  const grids = locations.map((location) => once(() => meshGrid(path, mesh, location, survey)));
  const variables = mesh.fields.map(
    ({ name, location, values, units, longName, oriented, type, flags }): DataVariable => {
      const grid = grids[locations.indexOf(location)];
      const attributes = {
        units,
        long_name: longName,
        orbmesh_oriented: oriented ? int(1) : undefined,
        flag_values: flags && double(...flags.values),
        flag_meanings: flags?.meanings,
      };
      const read = (): Float64Array => toEntries(grid(), values.slice());
      return {
        name,
        type: type ?? "double",
        attributes,
        dimensions: [],
        shape: [],
        isOnEdges: location === "edge",
        oriented,
        grid,
        read,
      };
    },
  );
  return { path, variables, others: [], geometry: [], grids, close: () => {} };
}
