/** From a recipe to a model that is ready to step. */

import { availableParallelism } from "node:os";
import { checkInteger, InputError, type Note } from "../base/errors.js";
import { type Given, readOptions, splitOptions } from "../base/options.js";
import type { Domain, Problem } from "../cases/case.js";
import { withOrography } from "../cases/observed.js";
import type { Streamed } from "../formats/netcdf/classic.js";
import type { RunLevel } from "../formats/run-file.js";
import type { Selection } from "../formats/select.js";
import { type Field, type Mesh, nodeCount } from "../mesh/mesh.js";
import type { Model, Scheme, Term } from "../model/scheme.js";
import type { Part } from "../runtime/mpi/part.js";
import { ThreadPool } from "../runtime/thread-pool.js";
import { schemes } from "../schemes/schemes.js";
import { namedOpen } from "./coastal.js";
import { type Diagnostics, diagnose } from "./diagnostics.js";
import { checkDomain, domainOf } from "./domain.js";
import { orographyField, orographyOf } from "./orography.js";
import type { Own } from "./own.js";
import { caseOf, lookUp, meshRemedy, problemOf, type Recipe } from "./recipe.js";

export interface Simulation {
  readonly mesh: Mesh;
  readonly problem: Problem;
  readonly model: Omit<Model, "patches" | "mass">;
  readonly pool: ThreadPool;
  diagnose(time: number): Diagnostics;
  /** Present if the model is divided among ranks. */
  readonly distributed?: {
    /** Lets go of the whole mesh. `mesh` is then only this rank's piece, and `sample` and `probe` must not be called. */
    release(): void;
    /** The present level, which the ranks send slab by slab as it is written. */
    streamed(): Pick<RunLevel<Streamed>, "fields" | "state">;
  };
}

export interface SetUpOptions {
  threads?: number;
  note?: Note;
  own?: Own;
  /** The file with the flow of an observed case. It may be left out if a stored state is about to replace it. */
  initial?: { readonly path: string; readonly select?: Selection };
}

const MOST_THREADS = 1024;
/** With fewer points than this each, threads spend longer meeting than working. */
const POINTS_A_THREAD = 1500;

/** A recipe's scheme, with its settings, and its problem before any orography from the mesh. */
interface Posed {
  readonly scheme: Scheme;
  readonly settings: Record<string, Given>;
  readonly viscosity: number;
  readonly hyperviscosity: number;
  readonly problem: Problem;
}

/** The caller closes the pool. */
export async function setUp(mesh: Mesh, recipe: Recipe, options: SetUpOptions): Promise<Simulation> {
  const { orography, ...posed } = await prepare(mesh, recipe, options);
  const problem = orography ? withOrography(posed.problem, orographyOf(mesh, orography)) : posed.problem;
  return start(mesh, { ...posed, problem }, options);
}

/** The steps of setting up that need the whole mesh. */
export async function prepare(
  mesh: Mesh,
  recipe: Recipe,
  options: SetUpOptions,
): Promise<Posed & { domain: Domain; orography?: Field }> {
  const { note, threads = 1 } = options;
  checkInteger("the number of threads", threads, 1, MOST_THREADS);
  const domain = domainOf(mesh);
  const posed = await pose(recipe, domain, options);
  const { problem } = posed;
  checkDomain(mesh, problem, recipe.case, meshRemedy(recipe, options.own?.case), posed.scheme.regional);
  if (!recipe.coastal && !posed.scheme.regional && namedOpen(domain).length > 0)
    note?.(`${recipe.case} is no ocean case, so the mesh's open boundaries are walls`);
  if (recipe.ground && problem.equations === "advection")
    throw new InputError(`${recipe.case} has no orography. Leave --${recipe.ground.kind} out`);
  if (!recipe.ground && problem.seaFloor === "flat" && (problem.shallowest || problem.dryDepth))
    note?.("the sea floor is flat. For real depths, add them with orbmesh remap and name them with --depth");
  return {
    ...posed,
    domain,
    orography: recipe.ground && orographyField(mesh, recipe.ground, problem, note),
  };
}

export async function pose(recipe: Recipe, domain: Domain, { initial, note, own }: SetUpOptions): Promise<Posed> {
  const scheme = lookUp("scheme", own?.scheme ?? recipe.scheme, schemes);
  const chosen = caseOf(recipe, own?.case);
  const [settings] = splitOptions(scheme.options, recipe.set);
  const shared = Object.keys(settings).find((key) => Object.hasOwn(chosen?.options ?? {}, key));
  if (shared)
    throw new InputError(
      `${recipe.case} and ${scheme.name} both take ${shared}. Give the scheme's setting another name`,
    );
  readOptions({ ...chosen?.options, ...scheme.options }, recipe.set, `${recipe.case} with ${scheme.name}`, String);
  const flow =
    initial &&
    (await (
      await import("../pipeline/initial-flow.js")
    ).readInitialFlow(initial.path, { select: initial.select, note, atSea: recipe.coastal }));
  const problem = problemOf(recipe, own?.case, domain, flow);
  checkEquations(scheme, problem, recipe);
  return {
    scheme,
    settings: { ...scheme.defaults?.(problem), ...settings },
    viscosity: recipe.viscosity,
    hyperviscosity: recipe.hyperviscosity ?? 0,
    problem,
  };
}

/** Starts the scheme on a whole mesh, or on the piece that `part` describes. */
export async function start(mesh: Mesh, posed: Posed, options: SetUpOptions, part?: Part): Promise<Simulation> {
  const { scheme, settings, viscosity, hyperviscosity, problem } = posed;
  const { note, threads = Math.min(availableParallelism(), Math.ceil(nodeCount(mesh) / POINTS_A_THREAD)) } = options;
  const pool = new ThreadPool(threads);
  if (pool.threads < (options.threads ?? 0))
    note?.(`the ulimit leaves room for ${pool.threads} of the ${threads} threads`);
  try {
    const model = await scheme.start({ mesh, problem, viscosity, hyperviscosity, pool, note, part }, settings);
    if (problem.arrivalHeight && !model.envelope) note?.(`${scheme.name} keeps no greatest height or time of arrival`);
    return { mesh, problem, model, pool, diagnose: (time) => diagnose(model, problem, time, part?.ranks) };
  } catch (error) {
    await pool.close();
    throw error;
  }
}

function checkEquations(scheme: Scheme, problem: Problem, recipe: Recipe): void {
  const present: Record<Term, unknown> = {
    viscosity: recipe.viscosity,
    hyperviscosity: recipe.hyperviscosity,
    forcing: problem.forcing,
    friction: problem.friction,
    "wind stress": problem.stress,
    "changing wind": problem.wind,
    "quadratic friction": problem.drag || problem.manning,
    "open boundaries": problem.openBoundaries?.length,
    "wetting and drying": problem.dryDepth,
  };
  const needed = (Object.keys(present) as Term[]).filter((term) => present[term]);
  const lacks = ({ equations, terms }: Scheme): string | undefined =>
    equations.includes(problem.equations)
      ? needed.find((term) => !terms.includes(term))
      : `the ${problem.equations} equations`;
  if (!lacks(scheme)) return;
  const others = schemes.filter((other) => !lacks(other)).map(({ name }) => name);
  const remedy = others.length > 0 ? `Use --scheme ${others.join(" or ")}` : "No scheme has all that it needs";
  const walls = lacks(scheme) === "open boundaries" && !problem.tide ? ", or close them with --set open=none" : "";
  throw new InputError(
    `this run of ${recipe.case} needs ${lacks(scheme)}, which ${scheme.name} does not have. ${remedy}${walls}`,
  );
}
