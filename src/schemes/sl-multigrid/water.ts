import type { Pair, StaggeredFlow } from "../../model/staggered-flow.js";
import { dense } from "../../numerics/dense.js";
import type { Fluid } from "./leapfrog.js";
import type { Level } from "./level.js";
import { Slope } from "./slope.js";
import { Transport } from "./transport.js";
import type { Waves } from "./waves.js";

/** Shallow water. Its scalar is the height of the free surface, which is smooth over mountains, as l' of (17) is. */
export class Water implements Fluid {
  readonly transport: Transport;
  readonly accelerates: boolean;
  /** The greatest depth at the start, whose waves are implicit. */
  readonly reference: Float64Array;
  private readonly centred: Pair;
  private readonly work: Float64Array;
  private readonly ground?: Slope;

  constructor(
    private readonly flow: StaggeredFlow,
    iterations: number,
  ) {
    const { c, h, ground, setup } = flow;
    this.transport = new Transport(flow, 1, iterations);
    this.accelerates = setup.problem.forcing !== undefined;
    this.reference = Float64Array.of(h.reduce((most, depth) => Math.max(most, depth)));
    this.centred = [c.allocate(c.scalar), c.allocate(c.scalar)];
    this.work = c.allocate(c.scalar);
    if (ground.some((height) => height !== ground[0])) this.ground = new Slope(flow).of(ground);
  }

  get waves(): Waves {
    return {
      potential: dense(1, 1, () => this.flow.setup.problem.gravity),
      compression: dense(1, 1, () => this.reference[0]),
    };
  }

  depth({ scalars }: Level): Float64Array {
    const { h, ground, pointwise } = this.flow;
    pointwise.combine(h, 1, scalars, -1, ground);
    return h;
  }

  explicit(now: Level, time: number, dt: number, rates: Level): void {
    const { flow, centred, work } = this;
    const { c, pointwise, centres, faces } = flow;
    flow.centre(now.wind, centred);
    this.transport.trace(dt, centred);
    c.divergence(...now.wind, work);
    pointwise.addProduct(rates.scalars, -1, this.depth(now), work, this.reference[0], work);
    this.ground?.along(centred, rates.scalars, 1);
    if (!this.accelerates) return;
    centres.problem.forcing(time, work, undefined, undefined);
    faces[0].problem.forcing(time, undefined, rates.wind[0], undefined);
    faces[1].problem.forcing(time, undefined, undefined, rates.wind[1]);
    pointwise.combine(rates.scalars, 1, rates.scalars, 1, work);
  }

  carry(input: Float64Array, output: Float64Array, keep: number): void {
    this.transport.carryScalar(input, output, keep);
  }
}
