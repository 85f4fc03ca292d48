import { worstDepth } from "../../model/depth.js";
import type { Pair, StaggeredFlow } from "../../model/staggered-flow.js";
import { kernelModule } from "../../runtime/kernel-module.js";
import type { StepFailure } from "../../runtime/step-failure.js";
import { pointAt } from "../../sphere/vector.js";
import { setArrays, sweepOf } from "../../transport/sweep.js";
import { Logarithm } from "./layout.js";
import { Rotation } from "./rotation.js";
import { type Fields, Waves } from "./waves.js";

/** The paper's two passes are too few for long steps where the depth varies widely, so more may follow. */
const FEWEST_PASSES = 2;
const MOST_PASSES = 100;

/** What travels along the trajectories: the wind, and H log(h / H), where H is the reference depth. */
export interface Load {
  readonly wind: Pair;
  readonly level: Float64Array;
}

/** The terms of a step that are taken where a trajectory starts, and where it ends. */
export interface Halves {
  /** From the flow. */
  depart(load: Load): void;
  /** Sets the flow, which holds a guess. */
  arrive(load: Load): StepFailure | undefined;
}

export function halvesOf(flow: StaggeredFlow, fields: Fields, depth: number, dt: number, tolerance: number): Halves {
  const { c, h, wind, ground, pointwise } = flow;
  const { radius, gravity } = flow.setup.problem;
  const rotation = new Rotation(flow, wind);
  const waves = new Waves(c.pool, fields, { radius, gravity, depth, coriolis: rotation.mean }, dt / 2);
  const [surface, work, spare] = [c.allocate(c.scalar), c.allocate(c.scalar), flow.winds()];
  const plan = c.pool.arena.plan(Logarithm.Slots, { [Logarithm.Size]: h.length, [Logarithm.Scale]: 1 / depth });
  const logarithm = sweepOf(c.pool, "logarithm", kernelModule(import.meta.url));
  setArrays(plan, Logarithm.Input, [h, work]);

  function depart(load: Load): void {
    pointwise.combine(surface, 1, h, 1, ground);
    for (const [k, values] of [...wind, surface].entries()) fields[k].giveCoefficients(values);
    waves.advance();
    for (const [k, values] of [...load.wind, load.level].entries()) fields[k].takeIntegrals(values);
    logarithm(plan, h.length);
    pointwise.combine(load.level, 1, load.level, -1, surface, depth, work);
    if (rotation.isTilted) rotation.push(load.wind, dt / 2, load.wind);
  }

  /**
   * Solves the equations with the logarithm made linear about the reference depth, and returns whether that changed
   * little. The change of the surface is taken as one of the logarithm, which converges for any depth below 2H.
   */
  function improveDepth({ level }: Load): boolean {
    pointwise.combine(surface, 1, h, 1, ground);
    logarithm(plan, h.length);
    pointwise.combine(work, 1, level, 1, surface, -depth, work);
    fields[2].giveIntegrals(work);
    waves.solve();
    fields[2].takeCoefficients(work);
    pointwise.combine(work, 1 / depth, work, -1 / depth, surface);
    pointwise.addProduct(h, 1, h, work, 1, h);
    return pointwise.within(work, -tolerance, tolerance);
  }

  function giveWind(given: Pair): void {
    for (const k of [0, 1]) fields[k].giveIntegrals(given[k]);
  }

  function takeWind(): void {
    for (const k of [0, 1]) fields[k].takeCoefficients(wind[k]);
    c.fillPoles(wind[0], wind[1]);
  }

  /** The same, with the wind's last guess in the part of the Coriolis force that varies with longitude. */
  function improveAll(load: Load): boolean {
    rotation.push(load.wind, dt / 2, spare);
    giveWind(spare);
    const isSettled = improveDepth(load);
    for (const k of [0, 1]) pointwise.combine(spare[k], 1, wind[k]);
    takeWind();
    for (const k of [0, 1]) pointwise.combine(spare[k], 1, spare[k], -1, wind[k]);
    const bound = tolerance * Math.sqrt(gravity * depth);
    return isSettled && spare.every((change) => pointwise.within(change, -bound, bound));
  }

  function arrive(load: Load): StepFailure | undefined {
    if (!rotation.isTilted) giveWind(load.wind);
    for (let pass = 1; pass <= MOST_PASSES; pass++) {
      const isSettled = rotation.isTilted ? improveAll(load) : improveDepth(load);
      if (!pointwise.within(h, 0, Number.POSITIVE_INFINITY)) {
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
