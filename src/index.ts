import { fileURLToPath } from "node:url";
import {
  anyGiven,
  callback,
  doubles,
  each,
  type Kind,
  kind,
  listOf,
  maybe,
  metres,
  number,
  numeric,
  options,
  orText,
  refuse,
  settings,
  string,
  unlisted,
} from "./base/arguments.js";
import { checked, checkedAsync } from "./base/checked.js";
import { toggle } from "./base/options.js";
import { plot as barePlot } from "./figures/plot.js";
import { plotOptions } from "./figures/plot-options.js";
import {
  earthLand as bareEarthLand,
  readOutline as bareReadOutline,
  readPolygons as bareReadPolygons,
} from "./formats/polygons.js";
import { readAnyRaster as bareReadRaster } from "./formats/raster/read.js";
import { readMesh as bareReadMesh } from "./formats/read.js";
import { readingOptions } from "./formats/read-options.js";
import { copyRun as bareCopyRun } from "./formats/run-copy.js";
import { readRun as bareReadRun } from "./formats/run-file.js";
import { writeMesh as bareWriteMesh, writingOptions } from "./formats/write.js";
import { gridFamilies } from "./grids/families.js";
import { field, geometry, mesh, meshOrRun, points } from "./mesh/arguments.js";
import { meshOptions } from "./mesh/mesh-options.js";
import type { Run } from "./mesh/run.js";
import { delaunay as bareDelaunay } from "./pipeline/delaunay.js";
import { smooth as bareSmooth } from "./pipeline/elliptic/smooth.js";
import { solveHelmholtz as bareSolveHelmholtz, solvePoisson as bareSolvePoisson } from "./pipeline/elliptic/solve.js";
import { makeGrid as bareMakeGrid } from "./pipeline/make-grid.js";
import { openField as bareOpenField } from "./pipeline/open-field.js";
import { partition as barePartition, partitionOptions } from "./pipeline/partition-mesh.js";
import { cellWaves } from "./regrid/static/choices.js";
import { readGauges as bareReadGauges } from "./simulation/gauges.js";
import { durationOptions, runOptions } from "./simulation/options.js";
import { resume as bareResume, solve as bareSolve, type Solution } from "./simulation/solve.js";
import type { Viewed } from "./viewer/content.js";
import { writeView as bareWriteView } from "./viewer/html.js";

export * from "./core.js";

export type { Solution, SolveOptions } from "./simulation/solve.js";

const path: Kind<string> = {
  name: "path",
  check(value, name) {
    if (value instanceof URL && value.protocol === "file:") return fileURLToPath(value);
    return typeof value === "string" || Buffer.isBuffer(value) ? String(value) : refuse(name, "a file's name", value);
  },
};
const gridOptions = each(Object.assign({}, ...gridFamilies.map((family) => family.options), meshOptions), anyGiven);
const rasterOptions = { ...readingOptions, select: settings };
const viewed = options<Viewed>({ title: string("title"), source: meshOrRun }, { required: ["source"] });
const solveOptions = {
  ...runOptions,
  ...durationOptions,
  days: orText(durationOptions.days),
  alpha: orText(runOptions.alpha),
  set: settings,
  select: settings,
  initial: path,
  output: path,
  gauges: listOf("gauges", listOf("position", numeric("coordinate"), 2)),
  progress: callback("progress"),
  signal: kind("signal", "an AbortSignal", (value) => typeof (value as AbortSignal).aborted === "boolean"),
  ranks: unlisted,
};

const checkedRun = (run: Run): Run => ({
  ...run,
  field: checked("field", run.field, [string("name"), numeric("level"), maybe(number("layer"))]),
});
const checkedSolution = (solution: Solution): Solution => ({
  ...solution,
  toMesh: checked("toMesh", solution.toMesh, []),
  sample: checked("sample", solution.sample, [doubles("lon"), doubles("lat"), maybe(numeric("level"))]),
});

export const makeGrid = checkedAsync("makeGrid", bareMakeGrid, [
  string("name"),
  options(gridOptions),
  { ...options(readingOptions), name: "reading" },
]);
/** This one takes the place of the core's, and uses a second thread on large sets. */
export const delaunay = checked("delaunay", bareDelaunay, [points, options({})]);
export const partition = checked("partition", barePartition, [mesh, number("parts"), options(partitionOptions)]);

export const smooth = checked("smooth", bareSmooth, [
  geometry,
  field,
  options({
    wavelength: metres,
    gamma: number("gamma"),
    order: number("order"),
    fill: toggle("fill gaps first"),
    cells: cellWaves,
  }),
]);
export const solvePoisson = checked("solvePoisson", bareSolvePoisson, [geometry, field, options({})]);
export const solveHelmholtz = checked("solveHelmholtz", bareSolveHelmholtz, [
  geometry,
  field,
  options({ epsilon: number("epsilon") }),
]);

export const readMesh = checkedAsync("readMesh", bareReadMesh, [path, options(readingOptions)]);
export const writeMesh = checkedAsync("writeMesh", bareWriteMesh, [
  path,
  mesh,
  options({ format: writingOptions.to, compress: writingOptions.compress }, { aliases: { to: "format" } }),
]);
export const readRun = checkedAsync("readRun", bareReadRun, [path], checkedRun);
export const copyRun = checkedAsync("copyRun", bareCopyRun, [
  { ...path, name: "from" },
  { ...path, name: "to" },
  options({ compress: writingOptions.compress }),
]);
export const readRaster = checkedAsync("readRaster", bareReadRaster, [
  path,
  maybe(string("name")),
  options(rasterOptions, { aliases: { field: "name" } }),
]);
export const openField = checkedAsync("openField", bareOpenField, [
  path,
  maybe(string("name")),
  options({ ...rasterOptions, time: orText(plotOptions.time) }, { aliases: { field: "name" } }),
]);
export const readPolygons = checkedAsync("readPolygons", bareReadPolygons, [path, options(readingOptions)]);
export const readOutline = checkedAsync("readOutline", bareReadOutline, [path, options(readingOptions)]);
export const earthLand = checkedAsync("earthLand", bareEarthLand, [maybe(numeric("spacing"))]);

export const solve = checkedAsync("solve", bareSolve, [mesh, options(solveOptions)], checkedSolution);
export const resume = checkedAsync("resume", bareResume, [path, options(solveOptions)], checkedSolution);
export const readGauges = checkedAsync("readGauges", bareReadGauges, [path]);

export const plot = checkedAsync("plot", barePlot, [
  path,
  meshOrRun,
  options({ ...each(plotOptions, anyGiven), minus: meshOrRun, name: string("name") }),
]);
export const writeView = checkedAsync("writeView", bareWriteView, [
  path,
  maybe({ ...viewed, name: "viewed" }),
  options({}),
]);
