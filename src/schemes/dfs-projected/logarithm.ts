import type { SeriesFlow } from "../../model/double-fourier-flow.js";
import { later } from "../../runtime/kernels.js";
import type { StepFailure } from "../../runtime/step-failure.js";
import type { ThreadPool } from "../../runtime/thread-pool.js";
import { kernels, LogarithmArgs } from "./arguments.js";
import { TERMS } from "./layout.js";

/** The paper's five passes are too few where the depth varies widely, so they go on while it changes by this share. */
const FEWEST_PASSES = 5;
const MOST_PASSES = 200;
const SETTLED = 1e-7;

/** Sets `out` to H log(h / H), where H is the reference. Both arrays are in the arena, and of one even length. */
export type ScaledLog = (depths: Float64Array, reference: number, out: Float64Array) => void;

export function scaledLog(pool: ThreadPool): ScaledLog {
  const series = pool.arena.doubles(TERMS);
  for (let k = 0; k < TERMS; k++) series[k] = 2 / (2 * k + 1);
  const args = LogarithmArgs.bind(pool, { size: 0, reference: 1, input: later, output: later, series });
  const loop = kernels.loop(pool, "logarithm");
  return (input, reference, output) => loop(args.set({ size: input.length, reference, input, output }));
}

/** The paper's continuity equation for H log(h / H), where H is the reference depth. */
export class Logarithm {
  readonly take: ScaledLog;
  private readonly base: Float64Array;
  private readonly change: Float64Array;

  constructor(private readonly flow: SeriesFlow) {
    this.take = scaledLog(flow.setup.pool);
    [this.base, this.change] = [flow.lattice.field(), flow.lattice.field()];
  }

  /**
   * Solves the nonlinear Helmholtz equation by fixed-point passes from the flow's depth. Each puts in `side` the
   * right-hand side of the linear one, which `solve` turns into the flow's next depth.
   */
  iterate(side: Float64Array, reference: number, solve: () => void): StepFailure | undefined {
    const { base, change } = this;
    const { arithmetic } = this.flow;
    const h = this.flow.depth.values;
    arithmetic.combine(base, 1, side);
    for (let pass = 1; pass <= MOST_PASSES; pass++) {
      this.take(h, reference, side);
      arithmetic.combine(side, -1, side, 1, base, 1, h);
      if (pass >= FEWEST_PASSES) arithmetic.combine(change, 1, h);
      solve();
      if (pass < FEWEST_PASSES) continue;
      arithmetic.combine(change, -1, change, 1, h);
      if (arithmetic.within(change, -SETTLED * reference, SETTLED * reference)) return undefined;
      if (Number.isNaN(change[0])) break;
    }
    return {
      cause: "the iteration for the logarithm of the depth did not converge",
      remedy: "Try a shorter step, or --set continuity=quadratic",
    };
  }
}
