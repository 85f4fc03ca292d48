import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { checkChoice, checkPositive, InputError, type Noting } from "../base/errors.js";
import { DAY, formatTime, parseAngle } from "../base/units.js";
import type { Case } from "../cases/case.js";
import { cases } from "../cases/cases.js";
import { OBSERVED } from "../cases/observed.js";
import { damaged } from "../formats/netcdf/damage.js";
import { holdOutput } from "../formats/output/hold.js";
import { type FileJob, fileJob } from "../formats/output/job.js";
import { type Checkpoint, makeGrowable, RunWriter, readCheckpoint, type StateLayout } from "../formats/run-file.js";
import type { Selection } from "../formats/select.js";
import { type Mesh, withField } from "../mesh/mesh.js";
import type { Scheme } from "../model/scheme.js";
import type { Ranks } from "../runtime/mpi/ranks.js";
import { defaultScheme } from "../schemes/schemes.js";
import { tablesOf } from "./coastal.js";
import { type Diagnostics, driftOf, type Invariants } from "./diagnostics.js";
import { hasCoast } from "./domain.js";
import { type GaugePlan, Gauges, planGauges } from "./gauges.js";
import { DERIVABLE, type Derivable, isDerived } from "./options.js";
import type { OrographySource } from "./orography.js";
import { ENVELOPE, flowFields, flowNames, NORMAL_VELOCITY } from "./output.js";
import { type Chosen, checkOwn, moduleFlags, nameOf, ownOf, recordOf } from "./own.js";
import type { Recipe } from "./recipe.js";
import { fittedStep, roundStep, stepsTo, timeAt } from "./schedule.js";
import { type SetUpOptions, type Simulation, setUp } from "./set-up.js";
import { type Snapshot, Snapshots } from "./snapshot.js";
import { type Course, contentOf, integrate, levelOf, type Watching } from "./time-loop.js";

export interface ResumeOptions extends Noting, Watching {
  /** A name, or what `shallowWaterCase` gives. A new run needs this or `initial`, and a resumed one needs its object. */
  case?: string | Case;
  /** A name, or what `defineScheme` gives, likewise. */
  scheme?: string | Scheme;
  /** When to end, counted from the start of the run. Give this or `until`, which is in seconds, or neither. */
  days?: number;
  until?: number;
  /** By default as many as the cores and the size of the mesh make worthwhile. Results do not depend on it. */
  threads?: number;
}

/** What the command line adds under mpirun. */
export interface OnRanks {
  /** The job that this process, its rank 0, directs. The solution then has no use for `toMesh` and `sample`. */
  ranks?: Ranks;
}

export interface SolveOptions extends ResumeOptions {
  /** A CF file with the height and wind to start from, and the choice among its levels and times. */
  initial?: string;
  select?: Selection;
  /** Seconds. By default the scheme chooses. */
  dt?: number;
  /** The tilt of the case, in radians. */
  alpha?: number;
  /** m²/s. By default 0, or what the case prescribes. */
  viscosity?: number;
  /** The coefficient of ∇⁴, in m⁴/s. */
  hyperviscosity?: number;
  /** Parameters of the case and settings of the scheme. */
  set?: Readonly<Record<string, string | number | boolean>>;
  /** The name of the mesh's field that gives the height of the land, or that gives the depth of the sea. */
  orography?: string;
  depth?: string;
  /** The run file to write, and the seconds between its time levels and between calls of `observe`: by default, a day. */
  output?: string;
  every?: number;
  /** What the run file holds at each level besides the flow. */
  derive?: readonly Derivable[];
  /** Longitudes and latitudes, or x and y, at which the run file gets time series, and the seconds between readings. */
  gauges?: readonly (readonly [number, number])[];
  gaugeEvery?: number;
  /** A name for each gauge. */
  gaugeNames?: readonly string[];
}

/** What a run came to, with its last flow. As JSON it is what `orbmesh solve --json` prints. */
export interface Solution extends Snapshot {
  readonly case: string;
  readonly scheme: string;
  /** Seconds from the start, and the steps of `dt` seconds that led there. */
  readonly time: number;
  readonly steps: number;
  readonly dt: number;
  /** The right-hand sides that this call evaluated, and the wall time that its steps took. */
  readonly evaluations: number;
  readonly seconds: number;
  /** The threads in each of the MPI ranks, of which a lone process is 1. */
  readonly threads: number;
  readonly ranks: number;
  /** Present if the case has an exact solution. */
  readonly errors?: Diagnostics["errors"];
  readonly drift: Invariants;
}

/** A recipe with its clock, as a run file holds it. */
type StoredRecipe = Recipe & Pick<Course, "dt" | "every"> & { readonly gauges?: GaugePlan };

/** A run that is ready for its first step. It holds no mesh but that of its simulation, which may let go of it. */
interface Ready {
  readonly simulation: Simulation;
  readonly recipe: Recipe;
  readonly course: Course & OnRanks;
}

/** Runs a case on a mesh. */
export function solve(mesh: Mesh, options: SolveOptions & OnRanks): Promise<Solution> {
  return fileJob(options, (job) => begin(job, mesh, options).then(finish));
}

/** Goes on with a run file, to the end that was planned for it or to a later one. */
export function resume(path: string, options: ResumeOptions & OnRanks = {}): Promise<Solution> {
  return fileJob(options, (job) => reopen(job, path, options).then(finish));
}

async function begin(job: FileJob, given: Mesh, options: SolveOptions & OnRanks): Promise<Ready> {
  const { output, note, threads } = options;
  checkPositive("the time between outputs", options.every ?? DAY);
  checkGauges(options);
  if (options.derive?.length && output === undefined) throw new InputError("--derive needs a run file: add -o RUN");
  if (options.dt !== undefined) checkPositive("the step", options.dt);
  if (output !== undefined) await holdOutput(job, output);
  const asked = endOf(options);
  const [mesh, orography] = clearFlowNames(given, orographySourceIn(given, options));
  const recipe = { ...recipeOf(mesh, options), ground: orography };
  const initial = options.initial === undefined ? undefined : { path: options.initial, select: options.select };

  const simulation = await setUpOn(options.ranks, mesh, recipe, { threads, note, initial, own: ownOf(options) });
  try {
    const { model, problem } = simulation;
    const end = asked ?? problem.duration;
    // Each level has room for the readings of a whole interval, which should then be no longer than the run.
    const every = Math.min(options.every ?? DAY, (options.gauges && end) || Number.POSITIVE_INFINITY);
    const dt = options.dt === undefined ? roundStep(model.defaultStep, end, every) : fittedStep(options.dt, end, note);
    const lastStep = stepsTo(end, dt);
    const first = simulation.diagnose(0);
    const plan =
      options.gauges &&
      planGauges(mesh, options.gauges, { dt, every, end, interval: options.gaugeEvery }, note, options.gaugeNames);
    const gauges = plan && new Gauges(simulation, plan, dt);
    gauges?.read(0);
    const extras = { ...extrasOf(simulation, recipe, options), gauges };
    const stored: StoredRecipe = { ...recipe, dt, every, gauges: plan };
    const create = (path: string): Promise<RunWriter> => {
      const header = {
        mesh: flowFields(simulation)
          .filter(({ name }) => name === "hs")
          .reduce(withField, mesh),
        recipe: stored,
        end,
        sigmas: model.layers?.sigmas,
        layout: model.stateLayout(),
        tables: gauges?.places(),
      };
      const level = levelOf(simulation, 0, dt, first, first.invariants);
      return RunWriter.create(path, header, { ...level, ...contentOf(simulation, extras, 0) });
    };
    const file = output === undefined ? undefined : { path: output, writer: await create(output) };
    gauges?.clear();
    const course = { ...options, ...extras, dt, every, firstStep: 0, lastStep, start: first.invariants, file };
    return { simulation, recipe, course };
  } catch (error) {
    await simulation.pool.close();
    throw error;
  }
}

async function reopen(job: FileJob, path: string, options: ResumeOptions & OnRanks): Promise<Ready> {
  const asked = endOf(options);
  if (existsSync(path)) await holdOutput(job, path, { inPlace: true });
  const checkpoint = await readCheckpoint(path);
  checkAgrees(path, checkpoint, options);
  const end = asked ?? checkpoint.end;
  const { simulation, recipe } = await restored(path, checkpoint, options);
  try {
    const { dt, every } = recipe;
    const lastStep = stepsTo(end, dt);
    if (lastStep < checkpoint.step) {
      throw new InputError(
        `${path} has already reached ${formatTime(checkpoint.time)}. The end counts from the start of the run`,
      );
    }
    if (Math.abs(lastStep * dt - end) > 1e-6 * dt)
      options.note?.(`the run's step of ${dt} s takes it to ${timeAt(lastStep, dt)} s`);
    const { mass, energy, enstrophy } = checkpoint.start;
    const gauges = recipe.gauges && new Gauges(simulation, recipe.gauges, dt);
    await gauges?.reopen(path);
    await makeGrowable(path, options.note);
    const file = { path, writer: RunWriter.reopen(path, end) };
    const course = {
      ...options,
      ...extrasOf(simulation, recipe, options),
      dt,
      every,
      firstStep: checkpoint.step,
      lastStep,
      start: { mass, energy, enstrophy },
      file,
      gauges,
    };
    return { simulation, recipe, course };
  } catch (error) {
    await simulation.pool.close();
    throw error;
  }
}

function extrasOf(
  simulation: Simulation,
  recipe: Recipe,
  chosen: Chosen,
): Pick<Course, "snapshots" | "derive" | "flags"> {
  return {
    snapshots: new Snapshots(simulation, recipe.case),
    derive: recipe.derive,
    flags: moduleFlags(ownOf(chosen)),
  };
}

/** A program may resume with the options that it solved with. One that asks for another run is refused. */
function checkAgrees(path: string, { recipe, end }: Checkpoint, options: SolveOptions): void {
  const { set, dt, every, ground, gauges, ...rest } = recipe as StoredRecipe;
  const stored: Record<string, unknown> = {
    hyperviscosity: 0,
    ...set,
    ...rest,
    [ground?.kind ?? "depth"]: ground?.field,
  };
  const { viscosity, hyperviscosity, orography, depth } = options;
  // An object is judged by `checkOwn`.
  const [name, scheme] = [options.case, options.scheme].map((one) => (typeof one === "string" ? one : undefined));
  const derive = options.derive && derivedOf(options);
  const asked = { ...options.set, case: name, scheme, viscosity, hyperviscosity, orography, depth, derive };
  const differs: Record<string, unknown> = {
    ...Object.fromEntries(
      Object.entries(asked).map(([key, value]) => [key, value !== undefined && `${value}` !== `${stored[key]}`]),
    ),
    alpha: options.alpha !== undefined && options.alpha !== parseAngle(set.alpha ?? "0"),
    dt: options.dt && options.dt !== dt && fittedStep(options.dt, end) !== dt,
    every: options.every && options.every !== every && !gauges,
    gauges: options.gauges && options.gauges.length !== gauges?.positions.length,
    initial: options.initial && recipe.case !== OBSERVED,
    output: options.output && resolve(options.output) !== resolve(path),
  };
  const key = Object.keys(differs).find((key) => differs[key]);
  if (key) throw new InputError(`${path} goes on as it began, and "${key}" differs from that. Leave it out`);
}

/** The last time level of a run file, as its scheme sees it, with the surface that it lies on. */
export async function samplerOf(
  path: string,
  options: Chosen & Noting = {},
): Promise<Snapshot & Pick<Mesh, "surface">> {
  const checkpoint = await readCheckpoint(path);
  const { simulation, recipe } = await restored(path, checkpoint, { ...options, threads: 1 });
  return { surface: simulation.mesh.surface, ...new Snapshots(simulation, recipe.case).at(checkpoint.time) };
}

async function restored(
  path: string,
  checkpoint: Checkpoint,
  { threads, ranks, note, ...chosen }: ResumeOptions & OnRanks,
): Promise<{ simulation: Simulation; recipe: StoredRecipe }> {
  const recipe = checkpoint.recipe as StoredRecipe;
  if (!(recipe.dt > 0 && recipe.every > 0 && recipe.set instanceof Object && checkpoint.end >= 0)) {
    throw damaged(path, 'the attribute "orbmesh_run" lacks its step or its settings');
  }
  const own = { case: checkOwn("case", path, recipe, chosen), scheme: checkOwn("scheme", path, recipe, chosen, note) };
  const simulation = await setUpOn(ranks, checkpoint.mesh, recipe, { threads, own });
  const misfit = misfitOf(path, checkpoint, simulation.model.stateLayout());
  if (misfit) {
    await simulation.pool.close();
    throw misfit;
  }
  simulation.model.restore(checkpoint.state);
  return { simulation, recipe };
}

/** Why a stored state is not one that the model can take, if it is not. */
function misfitOf(path: string, checkpoint: Checkpoint, { version, parts }: StateLayout): Error | undefined {
  const { state, stateVersion, stateParts = JSON.stringify(parts), recipe } = checkpoint;
  if (stateVersion !== version) {
    return new InputError(
      `${path} holds version ${stateVersion} of the state of ${recipe.scheme}, which now has version ${version}. ` +
        "Use the scheme that made the run",
    );
  }
  const length = parts.reduce((total, [, length]) => total + length, 0);
  if (length === state.length && stateParts === JSON.stringify(parts)) return undefined;
  const needed = parts.map(([name, length]) => `${name} (${length})`).join(", ");
  if ((recipe as Recipe).own?.scheme)
    return new InputError(
      `the state in ${path} is not that of this ${recipe.scheme}, which has ${needed}. Give the scheme that made the run`,
    );
  return damaged(path, `the variable "state" does not fit its mesh and scheme, which need ${needed}`);
}

async function setUpOn(
  ranks: Ranks | undefined,
  mesh: Mesh,
  recipe: Recipe,
  options: SetUpOptions,
): Promise<Simulation> {
  return ranks
    ? (await import("./distributed.js")).setUpOnRanks(ranks, mesh, recipe, options)
    : setUp(mesh, recipe, options);
}

async function finish({ simulation, recipe, course }: Ready): Promise<Solution> {
  simulation.distributed?.release();
  const { model, pool } = simulation;
  const { dt, lastStep, start } = course;
  const { errors, invariants, seconds } = await integrate(simulation, course)
    .finally(() => course.file?.writer.close())
    .finally(() => pool.close());
  return {
    case: recipe.case,
    scheme: recipe.scheme,
    time: timeAt(lastStep, dt),
    steps: lastStep,
    dt,
    evaluations: model.evaluations,
    seconds,
    threads: pool.threads,
    ranks: course.ranks?.size ?? 1,
    errors,
    drift: driftOf(invariants, start),
    ...course.snapshots.at(timeAt(lastStep, dt)),
  };
}

export function endOf({ days, until }: Pick<ResumeOptions, "days" | "until">): number | undefined {
  if (days !== undefined && until !== undefined) throw new InputError("give --days or --until, not both");
  const end = days === undefined ? until : days * DAY;
  if (end === undefined || (Number.isFinite(end) && end >= 0)) return end;
  throw new InputError(`${days === undefined ? "--until" : "--days"} must be 0 or more, not ${days ?? until}`);
}

function recipeOf(mesh: Mesh, options: SolveOptions): Recipe {
  const own = ownOf(options);
  const chosen = own.case ?? cases.find(({ name }) => name === options.case);
  const { initial, alpha, viscosity = chosen?.viscosity ?? 0, hyperviscosity = 0 } = options;
  if ((options.case === undefined) === (initial === undefined) || options.case === OBSERVED) {
    throw new InputError("give either --case NAME (see orbmesh list cases) or --initial FILE");
  }
  if (initial === undefined && Object.keys(options.select ?? {}).length > 0)
    throw new InputError("--select needs --initial FILE");
  for (const [name, value] of Object.entries({ viscosity, hyperviscosity })) {
    if (!(Number.isFinite(value) && value >= 0)) throw new InputError(`--${name} must be 0 or more, not ${value}`);
  }
  const entries = Object.entries({ ...options.set, ...(alpha !== undefined && { alpha }) });
  const set = Object.fromEntries(entries.map(([key, value]) => [key, String(value)]));
  const isSea = chosen ? Object.hasOwn(chosen.options, "open") : options.depth !== undefined && hasCoast(mesh);
  return {
    case: nameOf(options.case) ?? OBSERVED,
    scheme: nameOf(options.scheme) ?? defaultScheme(mesh),
    set,
    viscosity,
    ...(hyperviscosity > 0 && { hyperviscosity }),
    own: recordOf(own),
    derive: derivedOf(options),
    ...(isSea && { coastal: true, tables: tablesOf(chosen, set) }),
  };
}

function derivedOf({ derive = [] }: SolveOptions): Derivable[] | undefined {
  for (const name of derive) checkChoice("--derive", name, DERIVABLE);
  return derive.length > 0 ? DERIVABLE.filter((name) => derive.includes(name)) : undefined;
}

function checkGauges({ gauges, gaugeEvery, gaugeNames, output }: SolveOptions): void {
  if (gaugeNames && gaugeNames.length !== gauges?.length)
    throw new InputError(`there are ${gaugeNames.length} names for ${gauges?.length ?? 0} gauges. Give one for each`);
  if (gauges && output === undefined) throw new InputError("--gauges needs a run file: add -o RUN");
  if (gaugeEvery === undefined) return;
  if (!gauges) throw new InputError("--gauge-every needs --gauges CSV");
  checkPositive("the time between readings", gaugeEvery);
}

function orographySourceIn(mesh: Mesh, options: SolveOptions): OrographySource | undefined {
  const usual = cases.find(({ name }) => name === options.case)?.bathymetry;
  const { orography, depth = orography ? undefined : mesh.fields.find(({ name }) => name === usual)?.name } = options;
  if (orography !== undefined && depth !== undefined) throw new InputError("give --orography or --depth, not both");
  if (orography !== undefined) return { kind: "orography", field: orography };
  return depth === undefined ? undefined : { kind: "depth", field: depth };
}

/** A mesh may be an earlier run, whose flow gives way to the new one. A field that is the orography is renamed instead. */
function clearFlowNames(mesh: Mesh, orography?: OrographySource): [Mesh, OrographySource | undefined] {
  const wasLayered = flowNames(true).every((name) => mesh.fields.some((field) => field.name === name));
  const wasRun = flowNames(false).every((name) => mesh.fields.some((field) => field.name === name));
  const isFlow = (name: string): boolean =>
    [...flowNames(wasLayered), NORMAL_VELOCITY.name].includes(name) ||
    (wasRun && (isDerived(name) || Object.values(ENVELOPE).some((field) => field.name === name)));
  const cleared = { ...mesh, fields: mesh.fields.filter(({ name }) => !isFlow(name)) };
  const source = mesh.fields.find(({ name }) => name === orography?.field && isFlow(name));
  if (!orography || !source) return [cleared, orography];
  const field = `input_${source.name}`;
  return [withField(cleared, { ...source, name: field }), { ...orography, field }];
}
