/** The step of Barros and Garcia (2007), section 2.4, whose numbers the equations have, in one layer or several. */

import { once } from "../../base/once.js";
import type { StaggeredFlow } from "../../model/staggered-flow.js";
import { type Diffusion, diffusion } from "../../spaces/c-grid/diffusion.js";
import { leapfrog } from "../../time/leapfrog.js";
import type { Outcome, Stepper } from "../../time/stepper.js";
import { layersOf } from "./columns.js";
import { type LayeredFields, layeredFields } from "./fields.js";
import { Momentum } from "./momentum.js";
import type { MultigridSettings } from "./settings.js";
import type { LayerTransport } from "./transport.js";
import { type LinearWaves, WaveSolver } from "./waves.js";

/** What sets the shallow-water and the primitive equations apart. */
export interface EquationSet {
  readonly waves: LinearWaves;
  readonly transport: LayerTransport;
  /** Whether `explicit` gives tendencies for the wind. */
  readonly accelerates: boolean;
  /** Finds the trajectories of a step, and the tendencies that are not linear waves or the Coriolis force. */
  explicit(now: LayeredFields, time: number, dt: number, tendencies: LayeredFields): void;
  /** As `advectScalar` of the transport, for all the scalars. */
  advect(input: Float64Array, output: Float64Array, keep: number): void;
}

export interface SemiImplicitLeapfrog extends Stepper {
  /** The present level, and the filtered one of the step before. */
  readonly now: LayeredFields;
  readonly before: LayeredFields;
}

export function semiImplicitLeapfrog(
  flow: StaggeredFlow,
  equations: EquationSet,
  { asselin, tolerance }: MultigridSettings,
): SemiImplicitLeapfrog {
  const { c, vectors } = flow;
  const { viscosity, hyperviscosity } = flow.setup;
  const { rows: layers, columns: scalars } = equations.waves.potential;
  const [before, now, next, departing] = [0, 1, 2, 3].map(() => layeredFields(c, layers, scalars));
  /** D, and then P, in each layer. */
  const field = c.allocate(c.scalar, layers);
  const P = layersOf(field, c.scalar);
  const momentum = new Momentum(flow);
  /** It waits for the first step, as the waves depend on a reference depth that a stored state may replace. */
  const waves = once(() => new WaveSolver(flow, equations.waves, momentum.tensor, tolerance));
  let [diffuse, lastStep]: [Diffusion | undefined, number] = [undefined, 0];

  function prepare(dt: number): void {
    lastStep = dt;
    momentum.setStep(dt);
    waves().setStep(dt);
    if (viscosity || hyperviscosity) diffuse = diffusion(c, viscosity, hyperviscosity, 2 * dt);
  }

  /** Sets `next` to the right-hand sides of (33): the old level's linear terms, and the others at both ends. */
  function explicitPart(time: number, dt: number): void {
    equations.explicit(now, time, dt, next);
    c.divergence(...before.wind, field);
    vectors.combine(departing.scalars, 1, before.scalars, dt, next.scalars);
    waves().compression(field, departing.scalars, -dt, 1);
    equations.advect(departing.scalars, next.scalars, dt);

    waves().potential(before.scalars, field);
    for (const [k, wind] of before.winds.entries()) {
      momentum.explicit(wind, P[k], equations.accelerates ? next.winds[k] : undefined, departing.winds[k]);
    }
    equations.transport.advectWind(departing.wind, next.wind, equations.accelerates ? dt : 0);
  }

  /** Eliminates the wind with J⁻¹ of (37), solves for P by (36) to (40), and recovers the wind. */
  function implicitPart(dt: number): Outcome {
    for (const [k, wind] of next.winds.entries()) {
      // With the old P taken here, a force that it balances meets the same averages, and drives no wind.
      c.gradient(P[k], ...wind, -dt, 1);
      momentum.invert(wind);
      c.divergence(...wind, P[k]);
    }
    const failure = waves().solve(next.scalars, field, before.scalars);
    if (failure) return failure;
    for (const [k, wind] of next.winds.entries()) {
      momentum.subtractPressureGradient(wind, P[k]);
      diffuse?.winds(...wind);
      diffuse?.scalar(next.sheets[k]);
      c.fillPoles(...wind);
    }
  }

  const stepper = leapfrog(c.pool, {
    ...{ before: before.arrays, now: now.arrays, next: next.arrays, asselin },
    advance({ from, span }) {
      const dt = span / 2;
      if (dt !== lastStep) prepare(dt);
      explicitPart(from + dt, dt);
      return implicitPart(dt);
    },
  });
  return { ...stepper, now, before };
}
