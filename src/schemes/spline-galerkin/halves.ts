import { worstDepth } from "../../model/depth.js";
import type { StaggeredFlow, StaggeredVector } from "../../model/staggered-flow.js";
import type { StepFailure } from "../../runtime/step-failure.js";
import { pointAt } from "../../sphere/vector.js";
import { kernels, ScaledLogarithmArgs } from "./arguments.js";
import { TiltedCoriolis } from "./rotation.js";
import { GalerkinWaves, type SplineFields } from "./waves.js";

/** The paper's two passes are too few for long steps where the depth varies widely, so more may follow. */
const FEWEST_PASSES = 2;
const MOST_PASSES = 100;

/** What is advected along the trajectories: the wind, and H log(h / H), where H is the reference depth. */
export interface Advected {
  readonly wind: StaggeredVector;
  readonly logDepth: Float64Array;
}

/** The terms of a step that are taken where a trajectory starts, and where it ends. */
export interface Halves {
  /** The right-hand sides of (14) and (16), from the flow. */
  depart(advected: Advected): void;
  /** Solves Galerkin's equations (21) to (23) for the flow, which holds a guess. */
  arrive(advected: Advected): StepFailure | undefined;
}

export function halvesOf(
  flow: StaggeredFlow,
  fields: SplineFields,
  depth: number,
  dt: number,
  tolerance: number,
): Halves {
  const { c, h, wind, orography, vectors } = flow;
  const { radius, gravity } = flow.setup.problem;
  const rotation = new TiltedCoriolis(flow, wind);
  const waves = new GalerkinWaves(c.pool, fields, { radius, gravity, depth, coriolis: rotation.mean }, dt / 2);
  const [surface, work, spare] = [c.allocate(c.scalar), c.allocate(c.scalar), flow.winds()];
  const ofDepth = ScaledLogarithmArgs.bind(c.pool, { size: h.length, scale: 1 / depth, input: h, output: work });
  const logarithm = kernels.loop(c.pool, "logarithm");

  function depart(advected: Advected): void {
    vectors.combine(surface, 1, h, 1, orography);
    for (const [k, values] of [...wind, surface].entries()) fields[k].giveCoefficients(values);
    waves.advance();
    for (const [k, values] of [...advected.wind, advected.logDepth].entries()) fields[k].takeIntegrals(values);
    logarithm(ofDepth);
    vectors.combine(advected.logDepth, 1, advected.logDepth, -1, surface, depth, work);
    if (rotation.isTilted) rotation.accelerate(advected.wind, dt / 2, advected.wind);
  }

  /**
   * Solves the equations with the logarithm made linear about the reference depth, and returns whether that changed
   * little. The change of the surface is taken as one of the logarithm, which converges for any depth below 2H.
   */
  function improveDepth({ logDepth }: Advected): boolean {
    vectors.combine(surface, 1, h, 1, orography);
    logarithm(ofDepth);
    vectors.combine(work, 1, logDepth, 1, surface, -depth, work);
    fields[2].giveIntegrals(work);
    waves.solve();
    fields[2].takeCoefficients(work);
    vectors.combine(work, 1 / depth, work, -1 / depth, surface);
    vectors.addProduct(h, 1, h, work, 1, h);
    return vectors.within(work, -tolerance, tolerance);
  }

  function giveWind(given: StaggeredVector): void {
    for (const k of [0, 1]) fields[k].giveIntegrals(given[k]);
  }

  function takeWind(): void {
    for (const k of [0, 1]) fields[k].takeCoefficients(wind[k]);
    c.fillPoles(wind[0], wind[1]);
  }

  /** The same, with the wind's last guess in the part of the Coriolis force that varies with longitude. */
  function improveAll(advected: Advected): boolean {
    rotation.accelerate(advected.wind, dt / 2, spare);
    giveWind(spare);
    const isSettled = improveDepth(advected);
    for (const k of [0, 1]) vectors.combine(spare[k], 1, wind[k]);
    takeWind();
    for (const k of [0, 1]) vectors.combine(spare[k], 1, spare[k], -1, wind[k]);
    const bound = tolerance * Math.sqrt(gravity * depth);
    return isSettled && spare.every((change) => vectors.within(change, -bound, bound));
  }

  function arrive(advected: Advected): StepFailure | undefined {
    if (!rotation.isTilted) giveWind(advected.wind);
    for (let pass = 1; pass <= MOST_PASSES; pass++) {
      const isSettled = rotation.isTilted ? improveAll(advected) : improveDepth(advected);
      if (!vectors.within(h, 0, Number.POSITIVE_INFINITY)) {
        const points = c.grid.toWorld(c.points(c.scalar));
        return worstDepth(0, Number.POSITIVE_INFINITY, h.forEach.bind(h), (point) => pointAt(points, point));
      }
      if (!isSettled || pass < FEWEST_PASSES) continue;
      if (!rotation.isTilted) takeWind();
      return undefined;
    }
    return {
      cause: `the iteration for the new depth did not converge in ${MOST_PASSES} passes`,
      remedy: "Try a shorter step, or a larger --set tolerance",
    };
  }

  return { depart, arrive };
}
