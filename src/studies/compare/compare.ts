/** Runs one case over several meshes and schemes, and measures all on the same points. */

import { checkInteger, InputError, RunError } from "../../base/errors.js";
import type { Case } from "../../cases/case.js";
import { cases } from "../../cases/cases.js";
import type { Drawing } from "../../figures/drawing.js";
import type { Mesh } from "../../mesh/mesh.js";
import { schemes } from "../../schemes/schemes.js";
import { caseGrid, lookUp } from "../../simulation/recipe.js";
import { endOf, type Solution, type SolveOptions, solve } from "../../simulation/solve.js";
import { differenceOf, type FlowField } from "../difference.js";
import { commonPoints } from "../quadrature.js";
import { errorMapper } from "./error-map.js";
import { asText, type GivenSettings, type Method, parseMethod, type SchemeChoice, shareSettings } from "./method.js";
import { onMeshes, onUsualGrids, type PlannedRun } from "./planned-runs.js";
import { exactReference, type ReferenceSolution, spectralReference, storedReference } from "./reference.js";
import { DEFAULT_SIZES } from "./refinement.js";
import {
  bestOf,
  type ComparedRun,
  type Failed,
  type Measured,
  type Ranked,
  type Row,
  ranked,
  type Targets,
} from "./rows.js";

type Shared = Pick<SolveOptions, "dt" | "alpha" | "viscosity" | "hyperviscosity" | "threads" | "note" | "signal">;

export interface CompareOptions extends Shared, Targets {
  readonly case: string | Case;
  /** Meshes, files or grids' names. With none, each scheme runs on its own kind of grid, at `sizes`. */
  readonly meshes?: readonly (string | Mesh)[];
  readonly sizes?: readonly number[];
  /** With none, every global scheme runs where it can. */
  readonly schemes?: readonly SchemeChoice[];
  readonly set?: GivenSettings;
  readonly days?: number;
  readonly until?: number;
  readonly field?: FlowField;
  readonly reference?: string;
  /** Called before each run, which is counted from 1. */
  readonly starting?: (entry: ComparedRun, run: number, runs: number) => void;
}

/** As JSON it is what `orbmesh compare --json` prints. */
export interface DrawnComparison extends Targets {
  readonly case: string;
  readonly time: number;
  readonly field: FlowField;
  readonly reference: string;
  /** How many common points there are. */
  readonly points: number;
  readonly rows: readonly Row[];
  readonly best?: Ranked;
  /** False if a signal stopped it before its last run. */
  readonly complete: boolean;
  /** Draws where a finished run's error lies. */
  mapOf(run: ComparedRun): Drawing | undefined;
}

export async function compare(options: CompareOptions): Promise<DrawnComparison> {
  const { alpha, viscosity, hyperviscosity, threads, note, signal, accuracy, budget } = options;
  const end = endOf(options);
  if (end === 0) throw new InputError("a comparison must end after time 0");
  for (const size of options.sizes ?? []) checkInteger("a size", size, 4, 4096);
  const chosen = lookUp("case", options.case, cases);
  const named = [...new Set(options.schemes)].map(parseMethod);
  const twin = named.find(({ name }, k) => named.findIndex((other) => other.name === name) < k);
  if (twin) throw new InputError(`two of the schemes are named ${twin.name}. Give one another name, or leave it out`);
  const candidates =
    named.length > 0 ? named : schemes.filter(({ regional }) => !regional).map(({ name }) => parseMethod(name));
  const { parameters, methods } = shareSettings(asText(options.set), chosen, candidates);
  const problem = chosen.pose({ ...parameters, alpha });
  const posed = { case: options.case, set: parameters, alpha, viscosity, hyperviscosity, threads, signal };
  const field = options.field ?? (problem.equations === "vorticity" ? "vorticity" : "surface");

  const all = await plannedRuns(methods, options, problem.global ? undefined : caseGrid(chosen, parameters));
  const refusals = new Map<PlannedRun, string>();
  for (const plan of all) {
    const refusal = await run(plan, { ...posed, threads: 1, until: 0 }).catch(reasonOf);
    if (typeof refusal === "string") refusals.set(plan, refusal);
  }
  const able = all.filter((plan) => !refusals.has(plan));
  if (able.length === 0) throw new InputError(`nothing can run. ${all[0].grid.name}: ${refusals.get(all[0])}`);
  // Of the schemes that nobody asked for, only one need say why a given mesh was not used.
  const isUnused = ({ grid }: PlannedRun): boolean =>
    Boolean(options.meshes?.length) && !able.some((one) => one.grid === grid);
  const planned =
    named.length > 0 ? all : all.filter((one) => able.includes(one) || (isUnused(one) && one.method === methods[0]));

  const meshes = able.map(({ grid }) => grid.mesh);
  const until = end ?? problem.duration;
  const reference: ReferenceSolution =
    options.reference !== undefined
      ? await storedReference(options.reference, { ...posed, note }, Object.keys(chosen.options), named, end)
      : (exactReference(problem, until, field) ??
        (await spectralReference(problem, meshes, { ...posed, note, until })));
  const points = commonPoints(meshes);
  const expected = reference.sample(points.lon, points.lat);
  const mapper = errorMapper(reference, field);
  const maps = new Map<string, () => Drawing>();
  const keyOf = ({ scheme, mesh }: ComparedRun): string => `${scheme}\n${mesh}`;

  const results: (Measured | Failed)[] = [];
  for (const plan of planned) {
    const entry = { scheme: plan.method.name, mesh: plan.grid.name, kind: plan.grid.kind };
    const refusal = refusals.get(plan);
    if (refusal !== undefined) {
      results.push({ status: "refused", ...entry, reason: refusal });
      continue;
    }
    options.starting?.(entry, able.indexOf(plan) + 1, able.length);
    const solution = await run(plan, { ...posed, dt: options.dt, until: reference.time }).catch(reasonOf);
    if (signal?.aborted) break;
    if (typeof solution === "string") {
      results.push({ status: "failed", ...entry, reason: solution });
      continue;
    }
    const { dt, steps, seconds, drift } = solution;
    const errors = differenceOf(solution.sample(points.lon, points.lat), expected, points.weights, field);
    if (!Number.isFinite(errors.l2)) {
      results.push({
        status: "failed",
        ...entry,
        reason: "it shares no point with the reference and the first regional mesh",
      });
      continue;
    }
    results.push({
      ...entry,
      unknowns: unknownsOf(plan, solution),
      dt,
      steps,
      threads: solution.threads,
      seconds,
      errors,
      drift,
    });
    maps.set(keyOf(entry), mapper(plan.grid.mesh, solution.sample, entry));
  }
  const rows = ranked(results);
  return {
    case: chosen.name,
    time: reference.time,
    field,
    reference: reference.name,
    points: points.weights.length,
    accuracy,
    budget,
    complete: !signal?.aborted,
    best: bestOf(rows, options),
    rows,
    mapOf: (entry) => maps.get(keyOf(entry))?.(),
  };
}

function plannedRuns(
  methods: Method[],
  { meshes = [], sizes, note }: CompareOptions,
  basin?: string,
): Promise<PlannedRun[]> {
  if (meshes.length === 0) return onUsualGrids(methods, sizes?.length ? sizes : DEFAULT_SIZES, basin);
  if (sizes) throw new InputError("--sizes chooses the default grids. Give it or meshes, not both");
  return onMeshes(methods, meshes, note);
}

function run({ method, grid }: PlannedRun, options: SolveOptions): Promise<Solution> {
  const { scheme, settings, dt = options.dt } = method;
  return solve(grid.mesh, {
    ...options,
    scheme: schemes.includes(scheme) ? scheme.name : scheme,
    dt,
    set: { ...options.set, ...settings },
  });
}

function reasonOf(error: unknown): string {
  if (error instanceof InputError || error instanceof RunError) return error.message;
  throw error;
}

function unknownsOf({ method, grid }: PlannedRun, solution: Solution): number {
  const { nodes } = grid.mesh;
  if (nodes && method.scheme.divisible?.state === "face nodes") return nodes.faceNodes.length;
  return solution.toMesh().fields.filter(({ name }) => name === "h")[0].values.length;
}
