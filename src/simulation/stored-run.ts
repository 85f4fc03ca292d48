/** A run file, with the fields that follow from those that it holds. */
import { once } from "../base/once.js";
import type { Case, Flow, Problem } from "../cases/case.js";
import { earthCase } from "../cases/earth.js";
import { readRunAndRecipe } from "../formats/run-file.js";
import type { Run } from "../mesh/run.js";
import type { KineticEnergySpectrum } from "../spaces/harmonics/spherical-harmonics.js";
import { type Derivation, derivedField, type FlowAt, type Physics } from "./derived.js";
import { domainOf } from "./domain.js";
import { DERIVED_NAMES, isDerived } from "./options.js";
import { NORMAL_VELOCITY } from "./output.js";
import { checkOwn } from "./own.js";
import { problemOf, type Recipe } from "./recipe.js";
import { flowOf } from "./snapshot.js";
import { WindAnalysis } from "./wind.js";

export interface StoredRun extends Run {
  /** At one index of `times`, and one of `sigmas`, by default the first. */
  spectrum(level: number, layer?: number): KineticEnergySpectrum;
}

export interface ReadRunOptions {
  /** The case of the run, if it is your own. Only `error` and `wind_error` need it. */
  case?: string | Case;
}

const FLOW_NAMES = ["h", "u", "v", "vorticity", NORMAL_VELOCITY.name];

export async function openRun(path: string, options: ReadRunOptions = {}): Promise<StoredRun> {
  const { run, recipe: stored } = await readRunAndRecipe(path);
  const recipe = stored as Recipe;
  const { mesh, times, fieldNames } = run;
  const ownCase = once(() => checkOwn("case", path, recipe, options));
  if (options.case !== undefined) ownCase();
  const problem = once((): Problem => {
    const posed = problemOf(recipe, ownCase(), domainOf(mesh));
    return recipe.ground ? { ...posed, exact: undefined } : posed;
  });
  const physics = (): Physics => {
    const planet = recipe.own?.case?.signature;
    if (!planet || options.case !== undefined) return problem();
    const { radius, omega, duration, cascades } = planet;
    const initial = (): Flow => ({ h: 0, velocity: [0, 0, 0] });
    return earthCase(run.case, "", {}, () => ({ radius, omega, duration, cascades, initial })).pose({
      alpha: recipe.set.alpha,
    });
  };
  const analysis = once(() => new WindAnalysis(mesh, run.field("h", 0).location));
  const derivation = once((): Derivation => ({ case: run.case, analysis: analysis(), physics: physics(), problem }));
  const flowAt = (level: number, layer?: number): FlowAt => {
    const timed = fieldNames.filter((name) => FLOW_NAMES.includes(name)).map((name) => run.field(name, level, layer));
    return flowOf([...mesh.fields.filter(({ name }) => name === "hs"), ...timed], times[level]);
  };
  const derivedNames = DERIVED_NAMES.filter(
    (name) => !fieldNames.includes(name) && !mesh.fields.some((field) => field.name === name),
  );
  return {
    ...run,
    derivedNames,
    field: (name, level, layer) =>
      isDerived(name) && !fieldNames.includes(name)
        ? derivedField(derivation(), name, flowAt(level, layer))
        : run.field(name, level, layer),
    spectrum: (level, layer) => analysis().spectrum(flowAt(level, layer)),
  };
}
