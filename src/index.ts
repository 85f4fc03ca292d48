import { fileURLToPath } from "node:url";
import {
  anyGiven,
  callback,
  doubles,
  each,
  isRecord,
  type Kind,
  kind,
  listOf,
  maybe,
  metres,
  number,
  numeric,
  options,
  orText,
  pick,
  refuse,
  settings,
  sharing,
  string,
  unlisted,
} from "./base/arguments.js";
import { checked, checkedAsync } from "./base/checked.js";
import { choice, toggle } from "./base/options.js";
import { shallowWaterCase as bareShallowWaterCase } from "./cases/shallow-water.js";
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
import { writeMesh as bareWriteMesh, writingOptions } from "./formats/write.js";
import { gridFamilies } from "./grids/families.js";
import { field, geometry, location, mesh, meshOrRun, points } from "./mesh/arguments.js";
import { meshOptions } from "./mesh/mesh-options.js";
import { delaunay as bareDelaunay } from "./pipeline/delaunay.js";
import { smooth as bareSmooth } from "./pipeline/elliptic/smooth.js";
import { solveHelmholtz as bareSolveHelmholtz, solvePoisson as bareSolvePoisson } from "./pipeline/elliptic/solve.js";
import { makeGrid as bareMakeGrid } from "./pipeline/make-grid.js";
import { openField as bareOpenField } from "./pipeline/open-field.js";
import { partition as barePartition, partitionOptions } from "./pipeline/partition-mesh.js";
import { regridOptions, weightsOptions } from "./pipeline/regrid/options.js";
import { regrid as bareRegrid } from "./pipeline/regrid/regrid.js";
import { writeWeights as bareWriteWeights } from "./pipeline/regrid/weights.js";
import { cellWaves } from "./regrid/static/choices.js";
import { readGaugeNames as bareReadGaugeNames, readGauges as bareReadGauges } from "./simulation/gauges.js";
import { durationOptions, runOptions } from "./simulation/options.js";
import { isCase, isScheme } from "./simulation/own.js";
import type { Snapshot } from "./simulation/snapshot.js";
import { resume as bareResume, solve as bareSolve } from "./simulation/solve.js";
import { openRun, type StoredRun } from "./simulation/stored-run.js";
import type { Observed } from "./simulation/time-loop.js";
import { areasAt as bareAreasAt } from "./spaces/areas.js";
import type { CompareOptions, DrawnComparison } from "./studies/compare/compare.js";
import { FLOW_FIELDS } from "./studies/difference.js";
import type { Viewed } from "./viewer/content.js";
import { writeView as bareWriteView } from "./viewer/html.js";

export type { Case } from "./cases/case.js";
export type { Planet, ShallowWaterCaseOptions, ShallowWaterFlow } from "./cases/shallow-water.js";
export * from "./core.js";
export type { PlotOptions } from "./figures/plot.js";
export type { WriteOptions } from "./formats/format.js";
export type { RasterOptions } from "./formats/gridded.js";
export type { ReadOptions } from "./formats/read-options.js";
export type { Scheme } from "./model/scheme.js";
export type { SmoothOptions } from "./pipeline/elliptic/smooth.js";
export type { FieldOptions } from "./pipeline/open-field.js";
export type { PartitionOptions } from "./pipeline/partition-mesh.js";
export type { RegridOptions } from "./pipeline/regrid/regrid.js";
export type { WeightsOptions } from "./pipeline/regrid/weights.js";
export type { FlowTable } from "./simulation/output.js";
export type { Snapshot } from "./simulation/snapshot.js";
export type { ResumeOptions, Solution, SolveOptions } from "./simulation/solve.js";
export type { ReadRunOptions, StoredRun } from "./simulation/stored-run.js";
export type { Observed } from "./simulation/time-loop.js";
export type { KineticEnergySpectrum } from "./spaces/harmonics/spherical-harmonics.js";
export type { CompareOptions } from "./studies/compare/compare.js";
export type { SchemeChoice } from "./studies/compare/method.js";
export type { Viewed } from "./viewer/content.js";
export type GridOptions = NonNullable<Parameters<typeof bareMakeGrid>[1]>;
export type HelmholtzOptions = Parameters<typeof bareSolveHelmholtz>[2];
export type CopyRunOptions = NonNullable<Parameters<typeof bareCopyRun>[2]>;
export type Comparison = Omit<DrawnComparison, "mapOf">;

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
const aCase = kind(
  "case",
  "a name, or what shallowWaterCase gives",
  (value) => typeof value === "string" || isCase(value),
);
const aScheme = kind(
  "scheme",
  "a name, or what defineScheme gives",
  (value) => typeof value === "string" || isScheme(value),
);
const schemeWithSettings = options({ scheme: aScheme, set: settings }, { required: ["scheme"] });
const schemeChoice: Kind = {
  name: "scheme",
  check: (value, name) => (isRecord(value) && "scheme" in value ? schemeWithSettings : aScheme).check(value, name),
};
const meshOrName: Kind = {
  name: "mesh",
  check: (value, name) => (isRecord(value) ? mesh : path).check(value, name),
};
const observer: Kind = {
  name: "observe",
  check(value, name) {
    const observe = callback<(state: Observed) => unknown>(name).check(value, name);
    return (state: Observed) => observe(checkedSnapshot(state));
  },
};
const solveOptions = {
  ...runOptions,
  ...durationOptions,
  case: aCase,
  scheme: aScheme,
  derive: listOf("derive", string("name")),
  observe: observer,
  days: orText(durationOptions.days),
  alpha: orText(runOptions.alpha),
  set: settings,
  select: settings,
  initial: path,
  output: path,
  gauges: listOf("gauges", listOf("position", numeric("coordinate"), 2)),
  gaugeNames: listOf("gaugeNames", string("name")),
  progress: callback("progress"),
  signal: kind("signal", "an AbortSignal", (value) => typeof (value as AbortSignal).aborted === "boolean"),
  ranks: unlisted,
};

const checkedRun = (run: StoredRun): StoredRun => ({
  ...run,
  field: checked("field", run.field, [string("name"), numeric("level"), maybe(number("layer"))]),
  spectrum: checked("spectrum", run.spectrum, [numeric("level"), maybe(number("layer"))]),
});

function checkedSnapshot<T extends Snapshot>(snapshot: T): T {
  const { toMesh, sample, field, sampleField, spectrum }: Snapshot = snapshot;
  const [name, lon, lat, level] = [string("name"), doubles("lon"), doubles("lat"), maybe(numeric("level"))];
  return {
    ...snapshot,
    toMesh: checked("toMesh", toMesh, []),
    sample: checked("sample", sample, [lon, lat, level]),
    field: checked("field", field, [name, level]),
    sampleField: checked("sampleField", sampleField, [name, lon, lat, level]),
    spectrum: checked("spectrum", spectrum, [level]),
  };
}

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

export const readMesh = checkedAsync("readMesh", bareReadMesh, [
  path,
  sharing(options(rasterOptions), "openField", ["time"]),
]);
export const writeMesh = checkedAsync("writeMesh", bareWriteMesh, [
  path,
  mesh,
  options({ format: writingOptions.to, compress: writingOptions.compress }, { aliases: { to: "format" } }),
]);
export const readRun = checkedAsync("readRun", openRun, [path, options({ case: aCase })], checkedRun);
export const copyRun = checkedAsync("copyRun", bareCopyRun, [
  { ...path, name: "from" },
  { ...path, name: "to" },
  options({ compress: writingOptions.compress }),
]);
export const regrid = checkedAsync("regrid", bareRegrid, [
  { ...path, name: "input" },
  { ...path, name: "output" },
  options({
    ...regridOptions,
    onto: path,
    map: path,
    grid: path,
    field: listOf("field", string("name")),
    vector: listOf("vector", listOf("pair", string("name"), 2)),
    select: settings,
    progress: callback("progress"),
    history: string("history"),
  }),
]);
export const writeWeights = checkedAsync("writeWeights", bareWriteWeights, [
  { ...path, name: "source" },
  { ...path, name: "target" },
  { ...path, name: "output" },
  options({ ...weightsOptions, history: string("history") }),
]);
export const readRaster = checkedAsync("readRaster", bareReadRaster, [
  path,
  maybe(string("name")),
  sharing(options(rasterOptions, { aliases: { field: "name" } }), "openField", ["time"]),
]);
export const openField = checkedAsync("openField", bareOpenField, [
  path,
  maybe(string("name")),
  options({ ...rasterOptions, grid: string("grid"), time: orText(plotOptions.time) }, { aliases: { field: "name" } }),
]);
export const readPolygons = checkedAsync("readPolygons", bareReadPolygons, [
  path,
  sharing(options(readingOptions), "openField", ["select", "time"]),
]);
export const readOutline = checkedAsync("readOutline", bareReadOutline, [
  path,
  sharing(options(readingOptions), "openField", ["select", "time"]),
]);
export const earthLand = checkedAsync("earthLand", bareEarthLand, [maybe(numeric("spacing"))]);

export const areasAt = checked("areasAt", bareAreasAt, [geometry, location]);

export const shallowWaterCase = checked("shallowWaterCase", bareShallowWaterCase, [
  options(
    {
      name: string("name"),
      summary: string("summary"),
      days: number("days"),
      initial: callback("initial"),
      orography: callback("orography"),
      exact: callback("exact"),
      forcing: callback("forcing"),
      planet: options({ radius: metres, gravity: number("gravity"), omega: number("omega") }),
      cascades: toggle("whether the flow makes ever finer scales"),
    },
    { required: ["name", "days", "initial"] },
  ),
]);
export const solve = checkedAsync("solve", bareSolve, [mesh, options(solveOptions)], checkedSnapshot);
export const resume = checkedAsync("resume", bareResume, [path, options(solveOptions)], checkedSnapshot);
export const compare = checkedAsync(
  "compare",
  async (given: CompareOptions): Promise<Comparison> => {
    const { mapOf: _, ...comparison } = await (await import("./studies/compare/compare.js")).compare(given);
    return comparison;
  },
  [
    options(
      {
        ...pick(
          solveOptions,
          "case",
          "days",
          "until",
          "dt",
          "alpha",
          "viscosity",
          "hyperviscosity",
          "set",
          "threads",
          "signal",
        ),
        schemes: listOf("schemes", schemeChoice),
        meshes: listOf("meshes", meshOrName),
        sizes: listOf("sizes", number("size")),
        field: choice("what to measure", FLOW_FIELDS),
        reference: path,
        accuracy: number("accuracy"),
        budget: number("budget"),
        starting: callback("starting"),
      },
      { required: ["case"], aliases: { scheme: "schemes", mesh: "meshes" } },
    ),
  ],
);
export const readGaugeNames = checkedAsync("readGaugeNames", bareReadGaugeNames, [path]);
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
