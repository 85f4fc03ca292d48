/**
 * The method of Layton (2002): the equations for the wind images U = u cos θ and V = v cos θ and for the free surface,
 * collocated with bicubic splines. Gravity waves take the mean of the outer levels of a leapfrog step, and U is
 * eliminated after collocation, which leaves a banded Helmholtz problem for each zonal order.
 *
 * The equations have the paper's numbers. It writes θ for the latitude and R for the radius, divides U and V by R, and
 * splits the geopotential into φ* + φ. Its equations (4) to (6), stepped as (15) to (17) and collocated, are
 *
 *     U + (Δt/R²) Dλ φ = Ru                                 (21)
 *     V + (Δt/R²) cos θ Dθ φ = Rv                           (22)
 *     cos θ φ + (Δt φ* / cos θ) (Dλ U + cos θ Dθ V) = Rφ    (23)
 *
 * at the new level. It solves their Helmholtz equation (25) by conjugate gradients, where this solves directly.
 */
import { keepLast } from "../../base/keep-last.js";
import type { Problem } from "../../cases/case.js";
import { noteIdleSettings } from "../../model/idle-settings.js";
import type { Model, Setup } from "../../model/scheme.js";
import { leastWind } from "../../model/similarity.js";
import { type SplineStep, splineModel } from "../../model/spline-model.js";
import { later } from "../../runtime/kernels.js";
import { skippedGrid } from "../../spaces/splines/grid.js";
import { norm } from "../../sphere/vector.js";
import { CubicStepArgs, kernels } from "./arguments.js";
import { CubicBasis } from "./basis.js";
import { Collocation } from "./collocation.js";
import { diffusionOperator, helmholtzOperator } from "./implicit.js";
import { outputOf } from "./output.js";
import { type CubicSettings, options } from "./settings.js";

/** Ten times Layton's filter, which does not hold a strong wind over a pole. */
const FILTER = 1e-3;
/** The default step times the highest explicit frequency. Advection has no other error to hide that of a long step. */
const COURANT = 0.9;
const ADVECTION_COURANT = 0.5;

export function cubicModel(setup: Setup, settings: CubicSettings): Model {
  const { problem, pool, viscosity, hyperviscosity } = setup;
  const { radius, gravity } = problem;
  const grid = skippedGrid(setup.mesh, "spline-cubic");
  const basis = new CubicBasis(pool, grid, settings.knots);
  const collocation = new Collocation(basis, problem);
  const { work, tendency } = collocation;
  const [now, before] = [collocation.initial(), basis.newSpectrum()];
  const isDynamic = problem.equations !== "advection";
  noteIdleSettings(setup.note, options, settings, {
    knots: grid.rings.counts[1] === grid.nlon && "on a grid whose rings are all of one size",
  });
  const filter = (settings.filter ?? (problem.cascades ? FILTER : 0)) * basis.step ** 4;
  const args = CubicStepArgs.bind(pool, {
    orders: basis.orders,
    rings: basis.rings,
    wavenumbers: collocation.zonalArgs.values.wavenumbers,
    secants: collocation.args.values.secants,
    before,
    now,
    tendency,
    work,
    gravity: isDynamic ? gravity : 0,
    span: later,
    depth: later,
    filter: later,
  });
  const [poseHelmholtz, recoverWinds, finish] = (["poseHelmholtz", "recoverWinds", "finish"] as const).map((name) =>
    kernels.loop(pool, name),
  );
  const solversFor = keepLast((span) => {
    const [second, fourth] = [(span * viscosity) / radius ** 2, (span * hyperviscosity) / radius ** 4 + filter];
    const [gDt, hDt] = [gravity, args.values.depth].map((scale) => (span * scale) / (2 * radius));
    return {
      waves: isDynamic ? helmholtzOperator(basis, gDt, hDt) : undefined,
      diffusion: second + fourth > 0 ? diffusionOperator(basis, second, fourth, isDynamic) : undefined,
    };
  });

  function step(given: SplineStep): boolean {
    const depth = isDynamic ? given.depth : 0;
    // The terms of Ru, Rv and Rφ at the middle level.
    if (!collocation.formTendency(now, { ...given, depth })) return false;
    args.set({ span: given.span / (2 * radius), depth, filter: given.filter });
    const { waves, diffusion } = solversFor(given.span);
    poseHelmholtz(args); // The right-hand side of (25)
    waves?.apply(work); // (25)
    recoverWinds(args); // (21) and (22)
    diffusion?.apply(work);
    finish(args);
    return true;
  }

  return splineModel(setup, grid, settings.asselin, {
    now,
    before,
    longestStep: (_, speed) => longestStep(basis, problem, speed),
    step,
    setWind: (flow) => collocation.setWind(now, flow),
    ...outputOf(collocation, radius),
  });
}

/** The shortest waves lie beside the poles of a uniform grid, and where the rings halve on a skipped one. */
function longestStep(basis: CubicBasis, problem: Problem, speed: number): number {
  let zonal = 0;
  for (let j = 1; j < basis.rings - 1; j++) {
    for (let m = 0; m < basis.orders; m++) zonal = Math.max(zonal, basis.wavenumber(m, j) / basis.cosines[j]);
  }
  const wavenumber = Math.hypot(zonal, Math.sqrt(3) / basis.step) / problem.radius;
  if (problem.equations === "advection") return ADVECTION_COURANT / (wavenumber * speed);
  return COURANT / (wavenumber * Math.max(speed, leastWind(problem)) + 2 * norm(problem.omega));
}
