import { kernelModule } from "../../runtime/kernel-module.js";
import type { StepFailure } from "../../runtime/step-failure.js";
import type { ThreadPool } from "../../runtime/thread-pool.js";
import type { Harmonics } from "../../spaces/rings/harmonics.js";
import { Level, Stage } from "./layout.js";

export type Evaluate = (level: Float64Array, time: number, rate: Float64Array) => StepFailure | undefined;

/** When each rate is taken, as a share of the step, and its weight. */
const TIMES = [0, 0.5, 0.5, 1];
const WEIGHTS = [1 / 6, 1 / 3, 1 / 3, 1 / 6];

/**
 * The classical Runge-Kutta step, in place. Diffusion enters as an integrating factor, so it never limits the step:
 * `decay` is what it leaves of each entry in half a step.
 */
export function rungeKutta(
  pool: ThreadPool,
  harmonics: Harmonics,
  evaluate: Evaluate,
): (level: Float64Array, time: number, dt: number, decay: Float64Array) => StepFailure | undefined {
  const [base, stage, rate] = [0, 1, 2].map(() => harmonics.allocate(Level.Size));
  const advance = pool.loop(kernelModule(import.meta.url), "advanceStage");
  const plan = pool.arena.plan(Stage.Slots, {
    [Stage.Base]: base.byteOffset,
    [Stage.Rate]: rate.byteOffset,
    [Stage.Output]: stage.byteOffset,
  });
  return (level, time, dt, decay) => {
    base.set(level);
    plan.set(Stage.Sum, level.byteOffset);
    for (const [k, share] of TIMES.entries()) {
      const failure = evaluate(k === 0 ? level : stage, time + share * dt, rate);
      if (failure) return failure;
      const next = TIMES[k + 1] ?? share;
      plan.set(Stage.Weight, WEIGHTS[k] * dt);
      plan.set(Stage.Reach, next * dt);
      plan.set(Stage.Decay, next > share ? decay.byteOffset : 0);
      advance(plan, level.length / 2);
    }
    return undefined;
  };
}
