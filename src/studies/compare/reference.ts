/** What the runs of a comparison are measured against. */

import { InputError, RunError } from "../../base/errors.js";
import { shellCommand } from "../../base/shell.js";
import { formatTime } from "../../base/units.js";
import { exactAt, type Problem } from "../../cases/case.js";
import { readCheckpoint } from "../../formats/run-file.js";
import { type Mesh, nodeCount } from "../../mesh/mesh.js";
import { makeGrid } from "../../pipeline/make-grid.js";
import { schemes } from "../../schemes/schemes.js";
import { nameOf, ownOf } from "../../simulation/own.js";
import type { Recipe } from "../../simulation/recipe.js";
import { type SolveOptions, samplerOf, solve } from "../../simulation/solve.js";
import { exactSampler, type FlowField, type Sampler } from "../difference.js";
import type { Method } from "./method.js";

export interface ReferenceSolution {
  readonly name: string;
  /** The seconds at which it holds, and so at which the runs end. */
  readonly time: number;
  readonly sample: Sampler;
}

const LEAST_TRUNCATION = 42;

/** The exact solution, if the case has one that gives `field`. */
export function exactReference(problem: Problem, time: number, field: FlowField): ReferenceSolution | undefined {
  const flow = exactAt(problem, time)?.([1, 0, 0]);
  if (!flow || (field === "vorticity" && flow.vorticity === undefined)) return undefined;
  return { name: "the exact solution", time, sample: exactSampler(problem, time) };
}

/** The last level of a run file, which must be of the same problem, and at `time` if that is given. */
export async function storedReference(
  path: string,
  posed: SolveOptions,
  keys: string[],
  methods: readonly Method[],
  time?: number,
): Promise<ReferenceSolution> {
  const checkpoint = await readCheckpoint(path);
  const recipe = checkpoint.recipe as Recipe;
  const name = nameOf(posed.case);
  if (recipe.case !== name) throw new InputError(`${path} is a run of ${recipe.case}, and not of ${name}`);
  if (time !== undefined && Math.abs(time - checkpoint.time) > 1e-9 * time) {
    throw new InputError(
      `${path} ends at ${formatTime(checkpoint.time)}, and not at ${formatTime(time)}. Leave out --days and --until`,
    );
  }
  const ours: Record<string, unknown> = { ...posed.set, alpha: posed.alpha };
  const stored = (key: string): string | undefined =>
    key === "alpha" && !Number(recipe.set[key]) ? undefined : recipe.set[key];
  for (const key of keys) {
    const [theirs, own] = [stored(key), key === "alpha" ? ours[key] || undefined : ours[key]];
    if (String(theirs) === String(own)) continue;
    throw new InputError(
      `${path} has ${key} = ${theirs ?? "its default"}, and these runs ${own ?? "the default"}. Give them the same`,
    );
  }
  if ((recipe.viscosity ?? 0) !== (posed.viscosity ?? recipe.viscosity))
    posed.note?.(`${path} has a viscosity of ${recipe.viscosity}, and these runs ${posed.viscosity}`);
  const scheme = recipe.own?.scheme && methods.find((method) => method.scheme.name === recipe.scheme)?.scheme;
  const { sample } = await samplerOf(path, { case: posed.case, scheme, note: posed.note });
  return { name: `${path}, by ${recipe.scheme}`, time: checkpoint.time, sample };
}

/** A spectral run with RK4 steps, on a grid twice as fine as the finest of `meshes`. */
export async function spectralReference(
  problem: Problem,
  meshes: readonly Mesh[],
  posed: SolveOptions & { until: number },
): Promise<ReferenceSolution> {
  const name = nameOf(posed.case);
  const remedy = `Make a finer run with orbmesh solve MESH --case ${shellCommand([ownOf(posed).case?.module?.file ?? String(name)])} -o fine.nc, and give --reference fine.nc`;
  if (problem.exactEvery && !exactAt(problem, posed.until)) {
    const period = formatTime(problem.exactEvery);
    throw new InputError(
      `${name} has an exact solution only at multiples of ${period}. End there, or give a reference. ${remedy}`,
    );
  }
  const spectral = schemes.find(({ name }) => name === "spectral");
  if (problem.surface !== "sphere" || !problem.global || !spectral?.equations.includes(problem.equations))
    throw new InputError(`${name} has no exact solution, and spectral cannot run it. ${remedy}`);
  const rings = Math.max(...meshes.map((mesh) => mesh.rings?.counts.length ?? Math.sqrt(nodeCount(mesh) / 2)));
  const grid = `T${Math.max(LEAST_TRUNCATION, Math.floor((4 * rings - 1) / 3) - Number(rings % 2 === 1))}`;
  posed.note?.(
    `making a reference by spectral on ${grid}, with stepper=rk4. To use one again, store it with orbmesh solve and give --reference`,
  );
  try {
    const options = { ...posed, scheme: spectral.name, set: { ...posed.set, stepper: "rk4" } };
    const { sample } = await solve(await makeGrid(grid), options);
    return { name: `spectral on ${grid}, with RK4`, time: posed.until, sample };
  } catch (error) {
    if (!(error instanceof InputError || error instanceof RunError) || posed.signal?.aborted) throw error;
    error.message = `the reference run failed: ${error.message}. ${remedy}`;
    throw error;
  }
}
