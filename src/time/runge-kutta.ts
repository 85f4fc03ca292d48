/** The Runge-Kutta methods, each in three copies of the state, of which copy 0 is the state itself. */
import { later } from "../runtime/kernels.js";
import type { ThreadPool } from "../runtime/thread-pool.js";
import { kernels, StageArgs } from "./arguments.js";
import { levelLike, type Outcome, type Stepper, type Tendency, type TimeLevel } from "./stepper.js";

/** With q for copy 0, a stage sets output = q + share (input - q) + step dt f(input). */
export interface Stage {
  readonly input: number;
  readonly output: number;
  /** The time of the input, and the step that the tendency takes, as shares of dt. */
  readonly time: number;
  readonly step: number;
  readonly share?: number;
  /** If present, q then moves by these shares of its distance to the input, and to the old and the new output. */
  readonly weights?: readonly [number, number, number];
  /** Whether a limiter may change the output. */
  readonly limited?: boolean;
}

export interface RungeKuttaMethod {
  readonly order: number;
  /** Its longest stable step, as a share of RK4's. */
  readonly cflFactor: number;
  readonly stages: readonly Stage[];
}

export const COPIES = 3;

export const RUNGE_KUTTA = {
  // The third stage gathers the first three tendencies into the state, from the stage values that they gave.
  rk4: {
    order: 4,
    cflFactor: 1,
    stages: [
      { input: 0, output: 1, time: 0, step: 1 / 2 },
      { input: 1, output: 2, time: 1 / 2, step: 1 / 2 },
      { input: 2, output: 1, time: 1 / 2, step: 1, weights: [2 / 3, 1 / 3, 1 / 3] },
      { input: 1, output: 0, time: 1, step: 1 / 6, limited: true },
    ],
  },
  // Shu and Osher (1988).
  "ssp-rk3": {
    order: 3,
    cflFactor: 0.85,
    stages: [
      { input: 0, output: 1, time: 0, step: 1, limited: true },
      { input: 1, output: 2, time: 1, step: 1 / 4, share: 1 / 4, limited: true },
      { input: 2, output: 0, time: 1 / 2, step: 2 / 3, share: 2 / 3, limited: true },
    ],
  },
} as const satisfies Record<string, RungeKuttaMethod>;

export type RungeKuttaName = keyof typeof RUNGE_KUTTA;

/** The steps of a scheme whose own kernel takes a whole stage, with an input that is at `time` seconds. */
export function stageByStage(
  method: RungeKuttaName,
  takeStage: (stage: Stage, time: number, dt: number) => Outcome,
): Stepper {
  const { stages }: RungeKuttaMethod = RUNGE_KUTTA[method];
  let evaluations = 0;
  return {
    step(index, dt) {
      for (const stage of stages) {
        evaluations++;
        const failure = takeStage(stage, (index + stage.time) * dt, dt);
        if (failure) return failure;
      }
    },
    evaluations: () => evaluations,
  };
}

export interface RungeKuttaParts<Name extends string> {
  /** It is stepped in place. */
  readonly state: TimeLevel<Name>;
  readonly tendency: Tendency<TimeLevel<Name>>;
  /** The default is rk4. */
  readonly method?: RungeKuttaName;
  /**
   * An integrating factor (Lawson 1967), for rk4: it takes a level on by `seconds` under a linear term alone, in place.
   * That term then never limits the step.
   */
  propagate?(level: TimeLevel<Name>, seconds: number): void;
}

export function rungeKutta<Name extends string>(pool: ThreadPool, parts: RungeKuttaParts<Name>): Stepper {
  const { state, tendency, method = "rk4", propagate } = parts;
  if (propagate && method !== "rk4")
    throw new RangeError(`${method} goes back in time, so it has no integrating factor`);
  const { stages }: RungeKuttaMethod = RUNGE_KUTTA[method];
  const copies = [state, levelLike(pool, state), levelLike(pool, state)];
  const tendencies = levelLike(pool, state);
  const finishStage = kernels.loop(pool, "finishStage");
  const bound = stages.map(({ input, output, share = 0, weights = [0, 0, 0] }) =>
    (Object.keys(state) as Name[]).map((name) =>
      StageArgs.bind(pool, {
        size: state[name].length,
        step: later,
        share,
        inputWeight: weights[0],
        oldWeight: weights[1],
        newWeight: weights[2],
        base: state[name],
        input: copies[input][name],
        output: copies[output][name],
        tendency: tendencies[name],
      }),
    ),
  );
  return stageByStage(method, (stage, time, dt) => {
    const k = stages.indexOf(stage);
    const failure = tendency(copies[stage.input], tendencies, time);
    if (failure) return failure;
    for (const args of bound[k]) finishStage(args.set({ step: stage.step * dt }));
    const ahead = (stages[k + 1]?.time ?? 1) - stage.time;
    if (propagate && ahead > 0) for (const copy of [0, stage.output]) propagate(copies[copy], ahead * dt);
  });
}
