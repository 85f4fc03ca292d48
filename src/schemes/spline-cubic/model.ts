import type { Problem } from "../../cases/case.js";
import { LEAST_WIND } from "../../model/least-wind.js";
import type { Model, Setup } from "../../model/scheme.js";
import { type Leap, leapfrogModel } from "../../model/spline-model.js";
import { kernelModule } from "../../runtime/kernel-module.js";
import type { BandedOperator } from "../../solvers/banded/banded.js";
import { skippedGrid } from "../../spaces/splines/grid.js";
import { norm } from "../../sphere/vector.js";
import { Basis } from "./basis.js";
import { Collocation } from "./collocation.js";
import { diffusionOperator, helmholtzOperator } from "./implicit.js";
import { Step } from "./layout.js";
import { outputOf } from "./output.js";
import type { CubicSettings } from "./settings.js";

/** Ten times Layton's filter, which does not hold a strong wind over a pole. */
const FILTER = 1e-3;
/** The default step times the highest explicit frequency. Advection has no other error to hide that of a long step. */
const COURANT = 0.9;
const ADVECTION_COURANT = 0.5;

export function cubicModel(setup: Setup, settings: CubicSettings): Model {
  const { problem, pool, viscosity, hyperviscosity } = setup;
  const { radius, gravity } = problem;
  const grid = skippedGrid(setup.mesh, "spline-cubic");
  const basis = new Basis(pool, grid, settings.knots);
  const collocation = new Collocation(basis, problem);
  const { plan, work } = collocation;
  const isDynamic = problem.equations !== "advection";
  const filter = (settings.filter ?? (problem.cascades ? FILTER : 0)) * basis.step ** 4;
  const [poseHelmholtz, recoverWinds, finish] = ["poseHelmholtz", "recoverWinds", "finish"].map((name) =>
    pool.loop(kernelModule(import.meta.url), name),
  );
  let implicit: { span: number; waves?: BandedOperator; diffusion?: BandedOperator } | undefined;

  function factor(span: number, depth: number): NonNullable<typeof implicit> {
    const [second, fourth] = [(2 * span * viscosity) / radius ** 2, (2 * span * hyperviscosity) / radius ** 4 + filter];
    plan.set(Step.Span, span / radius);
    plan.set(Step.Gravity, isDynamic ? gravity : 0);
    plan.set(Step.Depth, isDynamic ? depth : 0);
    return {
      span,
      waves: isDynamic ? helmholtzOperator(basis, (span * gravity) / radius, (span * depth) / radius) : undefined,
      diffusion: second + fourth > 0 ? diffusionOperator(basis, second, fourth, isDynamic) : undefined,
    };
  }

  function leap(levels: Leap): boolean {
    if (implicit?.span !== levels.span) implicit = factor(levels.span, levels.depth);
    if (!collocation.formRate(levels)) return false;
    plan.set(Step.Before, levels.before.byteOffset);
    plan.set(Step.Asselin, levels.asselin);
    poseHelmholtz(plan, basis.orders);
    implicit.waves?.apply(work);
    recoverWinds(plan, basis.orders);
    implicit.diffusion?.apply(work);
    finish(plan, basis.orders);
    return true;
  }

  return leapfrogModel(setup, grid, settings.asselin, {
    levels: [collocation.initial(), basis.newSpectrum()],
    longestStep: (_, speed) => longestStep(basis, problem, speed),
    leap,
    ...outputOf(collocation, radius),
  });
}

/** The shortest waves lie beside the poles of a uniform grid, and where the rings halve on a skipped one. */
function longestStep(basis: Basis, problem: Problem, speed: number): number {
  let zonal = 0;
  for (let j = 1; j < basis.rings - 1; j++) {
    for (let m = 0; m < basis.orders; m++) zonal = Math.max(zonal, basis.wavenumber(m, j) / basis.cosines[j]);
  }
  const wavenumber = Math.hypot(zonal, Math.sqrt(3) / basis.step) / problem.radius;
  if (problem.equations === "advection") return ADVECTION_COURANT / (wavenumber * speed);
  return COURANT / (wavenumber * Math.max(speed, LEAST_WIND) + 2 * norm(problem.spin));
}
