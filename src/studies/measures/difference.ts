/** The step that measures a run against another, against the exact solution, or against a CF file. */

import { InputError, type Note } from "../../base/errors.js";
import { choice, optional, text } from "../../base/options.js";
import { formatTime } from "../../base/units.js";
import { exactAt } from "../../cases/case.js";
import { readRaster } from "../../formats/gridded.js";
import { isRunFile, readCheckpoint, readRun } from "../../formats/run-file.js";
import { type Selection, selectOption } from "../../formats/select.js";
import type { Location, Mesh } from "../../mesh/mesh.js";
import { rasterInterpolant } from "../../mesh/raster.js";
import { domainOf } from "../../simulation/domain.js";
import { checkOwn } from "../../simulation/own.js";
import { problemOf, type Recipe } from "../../simulation/recipe.js";
import { samplerOf } from "../../simulation/solve.js";
import { areasAt } from "../../spaces/areas.js";
import { fromLonLat } from "../../sphere/vector.js";
import { componentsOf, distanceOf, exactSampler, FLOW_FIELDS, type FlowField, type Sampler } from "../difference.js";
import { commonPoints, type LonLatArrays, type MeshQuadrature } from "../quadrature.js";
import { defineMeasure, type Measure } from "./measure.js";
import { discOption, discTest, positionsAt } from "./region.js";

const options = {
  from: text("RUN", "another run, a CF file on longitudes and latitudes, or the word exact"),
  field: choice("what to compare", FLOW_FIELDS, "surface"),
  points: choice("a quadrature that favours neither run, or the first run's own points", ["global", "grid"], "global"),
  disc: discOption,
  variable: optional(text("NAME", "the variable of a CF file, if it has several")),
  select: selectOption,
};

/** One side of a difference. */
interface Operand {
  readonly mesh?: Mesh;
  readonly time?: number;
  /** A CF file's own points, at which it needs no interpolation. */
  readonly points?: MeshQuadrature;
  at(positions: LonLatArrays): Float64Array[];
}

export const difference: Measure = defineMeasure("difference", options, async (path, values, note) => {
  const { from, field, points, disc } = values;
  const ours = await runSide(path, field);
  const theirs =
    from === "exact"
      ? await exactSide(path, field)
      : (await isRunFile(from))
        ? await runSide(from, field)
        : await rasterSide(from, values, note);
  const { mesh } = ours;
  if ((theirs.mesh?.surface ?? "sphere") !== mesh.surface)
    throw new InputError(`${path} is on the ${mesh.surface}, and ${from} is not. Compare runs on one surface`);
  if (theirs.time !== undefined && Math.abs(theirs.time - ours.time) > 1e-9 * ours.time)
    note?.(`the runs end at different times, ${formatTime(ours.time)} and ${formatTime(theirs.time)}`);

  const all =
    points === "grid"
      ? ownPoints(mesh, (await readRun(path)).field("h", 0).location)
      : (theirs.points ?? commonPoints([mesh, theirs.mesh ?? mesh]));
  const inside = discTest(mesh.surface, disc);
  const kept = (column: Float64Array): Float64Array => column.filter((_, i) => inside(all.lon[i], all.lat[i]));
  const positions = { lon: kept(all.lon), lat: kept(all.lat) };
  const result = distanceOf(ours.at(positions), theirs.at(positions), kept(all.weights));
  if (!Number.isNaN(result.rms)) return result;
  throw new InputError(
    `there is no point${disc ? " in the disc" : ""} at which both ${path} and ${from} have ${field}`,
  );
});

function sampled(sample: Sampler, field: FlowField): Operand["at"] {
  return ({ lon, lat }) => componentsOf(sample(lon, lat), field);
}

async function runSide(path: string, field: FlowField): Promise<Operand & { mesh: Mesh; time: number }> {
  const { mesh, time } = await readCheckpoint(path);
  return { mesh, time, at: sampled((await samplerOf(path)).sample, field) };
}

async function exactSide(path: string, field: FlowField): Promise<Operand> {
  const { mesh, time, recipe } = await readCheckpoint(path);
  const problem = problemOf(recipe as Recipe, checkOwn("case", path, recipe, {}), domainOf(mesh));
  const when = problem.exactEvery ? ` at ${formatTime(time)}` : "";
  if (!exactAt(problem, time) || (recipe as Recipe).ground)
    throw new InputError(`this run of ${recipe.case} has no exact solution${when}. Give a reference run as "from"`);
  return { mesh, at: sampled(exactSampler(problem, time), field) };
}

async function rasterSide(
  path: string,
  { field, variable, select }: { field: FlowField; variable?: string; select: Selection },
  note?: Note,
): Promise<Operand> {
  if (field === "wind") throw new InputError("a variable of a CF file has one component. Compare u and v in turn");
  const raster = await readRaster(path, variable, { select, note });
  const { longitudes, latitudes } = raster;
  const nlon = longitudes.points.length;
  const table = (value: (i: number, j: number) => number): Float64Array =>
    Float64Array.from({ length: nlon * latitudes.points.length }, (_, k) => value(k % nlon, Math.floor(k / nlon)));
  const sines = latitudes.edges.map((lat) => fromLonLat(0, lat)[2]);
  const interpolate = rasterInterpolant(raster);
  return {
    points: {
      lon: table((i) => longitudes.points[i]),
      lat: table((_, j) => latitudes.points[j]),
      weights: table((i, j) => (longitudes.edges[i + 1] - longitudes.edges[i]) * (sines[j + 1] - sines[j])),
    },
    at: ({ lon, lat }) => [lon.map((_, i) => interpolate(fromLonLat(lon[i], lat[i])))],
  };
}

function ownPoints(mesh: Mesh, location: Location): MeshQuadrature {
  return { ...positionsAt(mesh, location), weights: areasAt(mesh, location) };
}
