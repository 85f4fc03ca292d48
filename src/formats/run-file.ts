/** The run file: the native mesh file with a record for each time level. docs/solving.md gives the layout. */

import { statSync } from "node:fs";
import { checkInteger, InputError, type Note } from "../base/errors.js";
import { shellCommand, shellPath } from "../base/shell.js";
import { countAt } from "../mesh/evaluate.js";
import type { Field, Mesh } from "../mesh/mesh.js";
import type { Run, Series } from "../mesh/run.js";
import { noteNetcdfOnly } from "./ending.js";
import { allowMeshUpdate } from "./in-place.js";
import { isClassic, openForUpdate, type Streamed, type UpdatableDataset } from "./netcdf/classic.js";
import { damaged } from "./netcdf/damage.js";
import {
  type Content,
  type Dataset,
  int,
  type NewVariable,
  numberAttribute,
  type Rows,
  textAttribute,
} from "./netcdf/dataset.js";
import { writeDataset } from "./netcdf/file.js";
import { keptOpen } from "./netcdf/kept-open.js";
import { DIMENSIONS, fieldAttributes, nativeContent, SIGMA } from "./netcdf/native.js";
import { readNative } from "./netcdf/native-read.js";
import { headOf, isNetcdfFile, withDataset } from "./netcdf/open.js";
import { labelsOf, required, unpacked } from "./netcdf/values.js";
import { setOrigin } from "./origin.js";
import { currentJob, fileJob, versionOf } from "./output/job.js";
import { copyRun } from "./run-copy.js";

/** Raise it only for a change that an older reader would misread. Every earlier version must go on being read. */
const RUN_VERSION = 1;

/** The state is kept for the last two levels, by turns, so that a write that is cut short spoils neither. */
const SLOTS = 2;

export interface Quantity {
  readonly name: string;
  readonly longName: string;
  readonly units?: string;
  readonly value: number;
}

/** An array that does not lie on the mesh, such as the readings of gauges. NaN marks a missing number. */
export interface RunTable extends Omit<Quantity, "value"> {
  readonly dimensions: Readonly<Record<string, number>>;
  readonly values: Float64Array;
}

/** A field of a time level. One with `layered` has all the values of each layer in turn, from the ground up. */
export interface TimedField<V = Float64Array> extends Omit<Field, "values"> {
  readonly values: V;
  readonly layered?: boolean;
}

/** One time level of a run. */
export interface RunLevel<V = Float64Array> {
  readonly time: number;
  readonly step: number;
  /** Whether it was written only because the run was stopped. */
  readonly interrupted: boolean;
  readonly quantities: readonly Quantity[];
  readonly fields: readonly TimedField<V>[];
  readonly tables?: readonly RunTable[];
  /** The scheme's own state. */
  readonly state: V;
}

/** What the variable `state` holds: the name and the length of each part, in order, under the scheme's own version. */
export interface StateLayout {
  readonly version: number;
  readonly parts: readonly (readonly [name: string, length: number])[];
}

export interface RunHeader {
  readonly mesh: Mesh;
  /** All that is needed to set the model up again. It is stored as JSON. */
  readonly recipe: { readonly case: string; readonly scheme: string };
  /** When the run is meant to end, in seconds. */
  readonly end: number;
  /** σ in the middle of each layer, if it has layers. */
  readonly sigmas?: Float64Array;
  /** Those that do not change in time. */
  readonly tables?: readonly RunTable[];
}

function recordOf<V>(level: RunLevel<V>): Record<string, Float64Array | V> {
  const { time, step, interrupted, quantities, fields, tables = [] } = level;
  const numbers = [
    ...Object.entries({ time, step, interrupted }),
    ...quantities.map(({ name, value }) => [name, value]),
  ];
  return Object.fromEntries([
    ...numbers.map(([name, value]) => [name, Float64Array.of(Number(value))]),
    ...[...fields, ...tables].map(({ name, values }) => [name, values]),
  ]);
}

function tableVariable({ name, longName, units, dimensions, values }: RunTable, ...leading: string[]): NewVariable {
  const attributes = { long_name: longName, units, _FillValue: Float64Array.of(Number.NaN) };
  return { name, type: "double", dimensions: [...leading, ...Object.keys(dimensions)], attributes, data: values };
}

/** CF's σ coordinate, whose formula needs the pressure at the top. */
function sigmaVariables(sigmas: Float64Array): NewVariable[] {
  const attributes = {
    standard_name: "atmosphere_sigma_coordinate",
    long_name: "pressure over that at the ground",
    units: "1",
    axis: "Z",
    positive: "down",
    formula_terms: `sigma: ${SIGMA} ps: ps ptop: ptop`,
  };
  const top = { long_name: "pressure at the top", units: "Pa" };
  return [
    { name: SIGMA, type: "double", dimensions: [SIGMA], attributes, data: sigmas },
    { name: "ptop", type: "double", dimensions: [], attributes: top, data: Float64Array.of(0) },
  ];
}

/** Adds levels to a run file, which is valid at every moment. */
export class RunWriter {
  private constructor(private readonly file: UpdatableDataset) {}

  /** Replaces `path` with a run that holds its first level. */
  static async create(path: string, header: RunHeader & { layout: StateLayout }, first: RunLevel): Promise<RunWriter> {
    const { mesh, recipe, end, sigmas, layout, tables = [] } = header;
    noteNetcdfOnly("a run", path, currentJob()?.note);
    const record = recordOf(first);
    const timed = (name: string, attributes: NewVariable["attributes"], ...more: string[]): NewVariable => {
      return { name, type: "double", dimensions: ["time", ...more], attributes, data: record[name] };
    };
    const fixed = (name: string, dimensions: string[], longName: string, data: Float64Array): NewVariable => {
      return { name, type: "double", dimensions, attributes: { long_name: longName }, data };
    };
    const states: Rows = (_, count) => {
      const rows = new Float64Array(count * first.state.length);
      for (let slot = 0; slot < count; slot++) rows.set(first.state, slot * first.state.length);
      return rows;
    };
    const calendar = { units: "seconds since 2000-01-01 00:00:00", calendar: "proleptic_gregorian" };
    const variables: NewVariable[] = [
      timed("time", { standard_name: "time", long_name: "time since the start", axis: "T", ...calendar }),
      timed("step", { long_name: "steps taken" }),
      timed("interrupted", { long_name: "1 at a level that was written because the run was stopped" }),
      ...first.quantities.map(({ name, longName, units = "1" }) =>
        timed(name, { long_name: longName, units, _FillValue: Float64Array.of(Number.NaN) }),
      ),
      ...first.fields.map((field) =>
        timed(field.name, fieldAttributes(mesh, field), ...(field.layered ? [SIGMA] : []), DIMENSIONS[field.location]),
      ),
      ...(sigmas ? sigmaVariables(sigmas) : []),
      ...tables.map((table) => tableVariable(table)),
      ...(first.tables ?? []).map((table) => tableVariable(table, "time")),
      fixed("planned_end", [], "seconds from the start to the planned end", Float64Array.of(end)),
      {
        name: "state",
        type: "double",
        dimensions: ["n_slot", "n_state"],
        attributes: {
          long_name: "the scheme's own state, at the last even and the last odd level",
          state_version: int(layout.version),
          state_parts: JSON.stringify(layout.parts),
        },
        data: states,
      },
      fixed("state_step", ["n_slot"], "the step of each state, or -1", Float64Array.of(first.step, -1)),
    ];
    const dimensions = {
      time: 1,
      n_slot: SLOTS,
      n_state: first.state.length,
      ...(sigmas && { [SIGMA]: sigmas.length }),
    };
    for (const table of [...tables, ...(first.tables ?? [])]) Object.assign(dimensions, table.dimensions);
    const content = nativeContent(mesh, {
      reserved: [...Object.keys(dimensions), ...variables.map(({ name }) => name)],
      added: first.fields,
    });
    const whole: Content = {
      dimensions: { ...content.dimensions, ...dimensions },
      recordDimension: "time",
      attributes: {
        ...content.attributes,
        title: `${recipe.case} by the scheme ${recipe.scheme}`,
        orbmesh_run_format: int(RUN_VERSION),
        orbmesh_run: JSON.stringify(recipe),
      },
      variables: [...content.variables, ...variables],
    };
    return fileJob({}, async (job) => {
      allowMeshUpdate(job, path, mesh);
      await writeDataset(path, whole);
      return new RunWriter(openForUpdate(path));
    });
  }

  /** Opens a run to go on with it, until `end`. It must be classic: see `makeGrowable`. */
  static reopen(path: string, end: number): RunWriter {
    const file = openForUpdate(path);
    file.overwrite("planned_end", Float64Array.of(end));
    return new RunWriter(file);
  }

  /** A level that an interruption left gives way to the next, so a resumed run has the levels of an unbroken one. */
  append(level: RunLevel<Float64Array | Streamed>): void {
    const { file } = this;
    const interrupted = required(file, "interrupted").read();
    const index = interrupted.length - (interrupted.at(-1) ? 1 : 0);
    if (index < interrupted.length) {
      file.keepRecords(index);
      file.sync();
    }
    file.overwrite("state", level.state, index % SLOTS);
    file.overwrite("state_step", Float64Array.of(level.step), index % SLOTS);
    file.append(recordOf(level));
  }

  close(): void {
    this.file.close();
  }
}

/** Only a classic file grows in place, so a compressed run is uncompressed before it goes on. */
export async function makeGrowable(path: string, note?: Note): Promise<void> {
  if (isClassic(headOf(path))) return;
  await copyRun(path, path);
  const again = shellCommand(["orbmesh", "convert", shellPath(path), shellPath(path), "--whole-run", "--compress"]);
  note?.(`${path} is uncompressed, so that it can grow. Compress it afterwards with: ${again}`);
}

export async function isRunFile(path: string): Promise<boolean> {
  return isNetcdfFile(path) && withDataset(path, ({ attributes }) => attributes.orbmesh_run_format !== undefined);
}

/** The header of a run, and its times, once they are known to be sound. */
function headerOf(dataset: Dataset): RunHeader & { times: Float64Array } {
  const { path } = dataset;
  const version = numberAttribute(dataset, "orbmesh_run_format");
  if (version === undefined) throw new InputError(`${path} is not a run file. Make one with orbmesh solve -o`);
  if (version !== RUN_VERSION) {
    throw new InputError(
      `${path} is a run of format ${version}, and this orbmesh reads up to ${RUN_VERSION}. Update it`,
    );
  }
  let recipe: RunHeader["recipe"] | undefined;
  try {
    recipe = JSON.parse(textAttribute(dataset, "orbmesh_run") ?? "");
  } catch {}
  if (typeof recipe?.case !== "string" || typeof recipe.scheme !== "string") {
    throw damaged(path, 'the attribute "orbmesh_run" does not name a case and a scheme');
  }
  const times = unpacked(required(dataset, "time", [undefined]));
  if (times.length === 0 || !times.every(Number.isFinite)) throw damaged(path, "it has no sound time level");
  const mesh = readNative(dataset, ({ dimensions }) => !dimensions.includes("time"));
  return { mesh, recipe, times, end: required(dataset, "planned_end").read()[0] };
}

/** Opens a run. Its fields are read from the file when they are asked for. */
export async function readRun(path: string): Promise<Run> {
  return (await readRunAndRecipe(path)).run;
}

export async function readRunAndRecipe(path: string): Promise<{ run: Run } & Pick<RunHeader, "recipe">> {
  const file = await keptOpen(path);
  const header = headerOf(file());
  setOrigin(header.mesh, { path, version: versionOf(statSync(path, { bigint: true })), options: {} });
  return { run: runOf(path, file, header), recipe: header.recipe };
}

function runOf(path: string, file: () => Dataset, { mesh, recipe, times }: ReturnType<typeof headerOf>): Run {
  const dataset = file();
  const timed = [...dataset.variables.values()].filter(({ dimensions }) => dimensions[0] === "time");
  const isLayered = (name: string): boolean => dataset.variables.get(name)?.dimensions[1] === SIGMA;
  const locationOf = (name: string): Field["location"] | undefined => {
    const dimension = dataset.variables.get(name)?.dimensions[isLayered(name) ? 2 : 1];
    return (["vertex", "edge", "face", "node"] as const).find((key) => DIMENSIONS[key] === dimension);
  };
  const sigmas = timed.some(({ name }) => isLayered(name))
    ? unpacked(required(dataset, SIGMA, [undefined]))
    : undefined;
  const fieldNames = timed.map(({ name }) => name).filter(locationOf);
  const series = timed
    .filter(({ name, dimensions }) => dimensions.length === 1 && /^(error|drift)_/.test(name))
    .map((variable): Series => {
      return {
        name: variable.name,
        longName: labelsOf(variable).longName ?? variable.name,
        values: unpacked(variable),
      };
    });
  const field = (name: string, level: number, layer = 0): Field => {
    const location = locationOf(name);
    if (!location || !fieldNames.includes(name)) {
      throw new InputError(`${path} has no field "${name}" in time. It has: ${fieldNames.join(", ")}`);
    }
    if (times[level] === undefined) {
      throw new InputError(`${path} has no time level ${level}. It has 0 to ${times.length - 1}`);
    }
    checkInteger("the layer", layer, 0, (sigmas?.length ?? 1) - 1);
    const count = countAt(mesh, location);
    const variable = required(file(), name, isLayered(name) ? [undefined, sigmas?.length, count] : [undefined, count]);
    const all = unpacked(variable, variable.read(level, 1));
    const values = isLayered(name) ? all.slice(layer * count, (layer + 1) * count) : all;
    return { name, location, values, ...labelsOf(variable) };
  };
  return {
    mesh,
    case: recipe.case,
    scheme: recipe.scheme,
    times,
    fieldNames,
    series,
    field,
    ...(sigmas && { sigmas }),
  };
}

/** All the values of each of these variables of a run. One that it lacks has none. */
export function readTables(path: string, names: readonly string[]): Promise<Float64Array[]> {
  return withDataset(path, (dataset) => {
    headerOf(dataset);
    return names.map((name) => (dataset.variables.has(name) ? unpacked(required(dataset, name)) : new Float64Array(0)));
  });
}

/** The last level of a run, from which a model can go on. */
export interface Checkpoint extends RunHeader {
  readonly step: number;
  readonly time: number;
  readonly state: Float64Array;
  /** A file may leave the parts unnamed. Its version is then 1. */
  readonly stateVersion: number;
  readonly stateParts?: string;
  /** The value that each of the run's quantities had at its start. */
  readonly start: Readonly<Record<string, number>>;
}

export function readCheckpoint(path: string): Promise<Checkpoint> {
  return withDataset(path, (dataset) => {
    const { times, ...header } = headerOf(dataset);
    const last = times.length - 1;
    const steps = required(dataset, "step", [times.length]).read();
    // Tools that cut or join files along time leave the state behind, and it would then belong to another level.
    const slot = required(dataset, "state_step", [SLOTS]).read().indexOf(steps[last]);
    if (slot < 0)
      throw damaged(path, "it holds no state for its last time level, so it can be plotted but not sampled or resumed");
    const states = required(dataset, "state", [SLOTS, undefined]);
    const state = unpacked(states, states.read(slot, 1));
    if (!state.every(Number.isFinite)) throw damaged(path, 'the variable "state" is not finite');
    const quantities = [...dataset.variables.values()].filter(({ dimensions }) => dimensions.join() === "time");
    const start = Object.fromEntries(quantities.map((variable) => [variable.name, variable.read(0, 1)[0]]));
    const stateVersion = numberAttribute(states, "state_version") ?? 1;
    const stateParts = textAttribute(states, "state_parts");
    return { ...header, step: steps[last], time: times[last], state, stateVersion, stateParts, start };
  });
}
