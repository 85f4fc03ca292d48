/** The scalars that the kernels take for a sea with a shore, and the settings that such a sea cannot have. */
import { InputError } from "../../base/errors.js";
import { filmOf, frontSpeedOf } from "../../cases/coast.js";
import type { Setup } from "../../model/scheme.js";
import type { DgSettings } from "./settings.js";

export function checkCoast({ mesh, problem, viscosity }: Setup, settings: DgSettings): void {
  if (viscosity > 0 && (problem.openBoundaries?.length || problem.dryDepth)) {
    const what = problem.dryDepth ? "wetting and drying" : "an open boundary";
    throw new InputError(`dg has no viscosity with ${what}. Leave --viscosity out`);
  }
  if (!problem.dryDepth) return;
  if (mesh.nodes?.order !== 1) {
    throw new InputError(
      `wetting and drying needs elements of order 1, not ${mesh.nodes?.order}. Make them: orbmesh convert MESH out.nc --order 1`,
    );
  }
  const unfit = {
    form: settings.form !== "strong",
    integration: settings.integration === "lgl",
    stepper: settings.stepper !== "ssp-rk3",
    limiter: settings.limiter !== "positive",
    filter: Boolean(settings.filter),
  };
  const key = (Object.keys(unfit) as (keyof typeof unfit)[]).find((key) => unfit[key]);
  if (key) throw new InputError(`wetting and drying does not work with ${key}=${settings[key]}. Leave it out`);
}

type Scalars = "drag" | "manning" | "dryDepth" | "film" | "frontSpeed" | "arrivalHeight";

export function coastScalars({ problem }: Setup): Record<Scalars, number> {
  const { drag = 0, manning = 0, dryDepth = 0, arrivalHeight = 0 } = problem;
  return { drag, manning, dryDepth, arrivalHeight, film: filmOf(problem), frontSpeed: frontSpeedOf(problem) };
}
