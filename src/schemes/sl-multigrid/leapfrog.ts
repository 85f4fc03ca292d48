/** The step of Barros and Garcia (2007), section 2.4, for one layer of water or several of air. */

import type { StaggeredFlow } from "../../model/staggered-flow.js";
import type { StepFailure } from "../../runtime/step-failure.js";
import { type Diffusion, diffusion } from "../../spaces/c-grid/diffusion.js";
import { layersOf } from "./columns.js";
import { type Level, newLevel } from "./level.js";
import { Momentum } from "./momentum.js";
import type { MultigridSettings } from "./scheme.js";
import type { Transport } from "./transport.js";
import { WaveSolver, type Waves } from "./waves.js";

/** What sets water and air apart. */
export interface Fluid {
  readonly waves: Waves;
  readonly transport: Transport;
  /** Whether `explicit` gives rates for the wind. */
  readonly accelerates: boolean;
  /** Finds the trajectories of a step, and the rates of change that are not linear waves or the Coriolis force. */
  explicit(now: Level, time: number, dt: number, rates: Level): void;
  /** As `Transport.carryScalar`, for all the scalars. */
  carry(input: Float64Array, output: Float64Array, keep: number): void;
}

/** The first step is reached by this many doublings. */
const DOUBLINGS = 2;

export class Leapfrog {
  /** The filtered level of the step before. */
  readonly old: Level;
  now: Level;
  private next: Level;
  private readonly upstream: Level;
  private readonly field: Float64Array;
  private readonly momentum: Momentum;
  /** It waits for the first step, as the waves depend on a reference depth that a stored state may replace. */
  private solver?: WaveSolver;
  private diffusion?: Diffusion;
  private dt = 0;

  constructor(
    private readonly flow: StaggeredFlow,
    private readonly fluid: Fluid,
    private readonly settings: MultigridSettings,
  ) {
    const { c } = flow;
    const { rows, columns } = fluid.waves.potential;
    [this.old, this.now, this.next, this.upstream] = [0, 1, 2, 3].map(() => newLevel(c, rows, columns));
    this.field = c.allocate(c.scalar, rows);
    this.momentum = new Momentum(flow);
  }

  step(index: number, dt: number): StepFailure | undefined {
    if (index > 0) return this.leap(index * dt, dt, this.settings.asselin);
    this.old.all.set(this.now.all);
    for (let part = dt / 2 ** DOUBLINGS; part < dt; part *= 2) {
      const failure = this.leap(part, part);
      if (failure) return failure;
    }
    return undefined;
  }

  /** From `dt` before `time` to `dt` after it. With no filter, the old level stays where it is. */
  private leap(time: number, dt: number, asselin?: number): StepFailure | undefined {
    const { old, now, next, field, fluid, momentum, upstream } = this;
    const { c, pointwise } = this.flow;
    const potentials = layersOf(field, c.scalar);
    this.solver ??= new WaveSolver(this.flow, fluid.waves, momentum.tensor, this.settings.tolerance);
    if (dt !== this.dt) this.setStep(dt, this.solver);

    fluid.explicit(now, time, dt, next);
    c.divergence(...old.wind, field);
    pointwise.combine(upstream.scalars, 1, old.scalars, dt, next.scalars);
    this.solver.compression(field, upstream.scalars, -dt, 1);
    fluid.carry(upstream.scalars, next.scalars, dt);

    this.solver.potential(old.scalars, field);
    for (const [k, wind] of old.winds.entries()) {
      momentum.explicit(wind, potentials[k], fluid.accelerates ? next.winds[k] : undefined, upstream.winds[k]);
    }
    fluid.transport.carryWind(upstream.wind, next.wind, fluid.accelerates ? dt : 0);

    for (const [k, wind] of next.winds.entries()) {
      // With the old P taken here, a force that it balances meets the same averages, and drives no wind.
      c.gradient(potentials[k], ...wind, -dt, 1);
      momentum.invert(wind);
      c.divergence(...wind, potentials[k]);
    }
    const failure = this.solver.solve(next.scalars, field, old.scalars);
    if (failure) return failure;
    for (const [k, wind] of next.winds.entries()) {
      momentum.push(wind, potentials[k]);
      this.diffusion?.winds(...wind);
      this.diffusion?.scalar(next.sheets[k]);
      c.fillPoles(...wind);
    }

    if (asselin !== undefined)
      pointwise.combine(old.all, asselin, old.all, 1 - 2 * asselin, now.all, asselin, next.all);
    [this.now, this.next] = [next, now];
    return undefined;
  }

  private setStep(dt: number, solver: WaveSolver): void {
    const { viscosity, hyperviscosity } = this.flow.setup;
    this.dt = dt;
    this.momentum.setStep(dt);
    solver.setStep(dt);
    if (viscosity || hyperviscosity) this.diffusion = diffusion(this.flow.c, viscosity, hyperviscosity, 2 * dt);
  }
}
