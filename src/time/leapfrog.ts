/** The leapfrog with its starts and its time filter, for every scheme with three time levels. */
import type { BoundTo } from "../runtime/kernels.js";
import type { ThreadPool } from "../runtime/thread-pool.js";
import { kernels, ShiftArgs, TimeFilterArgs } from "./arguments.js";
import { copyLevel, type Outcome, type Stepper, type TimeLevel } from "./stepper.js";

/** One step from the level `before`, over the level `now`, to the next. */
export interface LeapfrogStep {
  /** The seconds from the start of the run to `before` and to `now`. */
  readonly from: number;
  readonly time: number;
  /** The seconds from `before` to the next level: twice the run's step `dt`, but less in a start. */
  readonly span: number;
  readonly dt: number;
  /** For a scheme that shifts the levels itself. It is null in a start, which sets `now` and leaves `before`. */
  readonly filter: BoundTo<typeof TimeFilterArgs> | null;
}

export interface LeapfrogParts<Name extends string> {
  /** The levels keep their arrays, so kernels can be bound to them once. `now` holds the initial state. */
  readonly before: TimeLevel<Name>;
  readonly now: TimeLevel<Name>;
  /** Where `advance` leaves the next level. With none, its own kernel ends with `filterAndShift` of leapfrog.as.ts. */
  readonly next?: TimeLevel<Name>;
  advance(step: LeapfrogStep): Outcome;
  /**
   * How the second level is found: by one forward step, by the midpoint rule, which is the default, or by a function
   * that takes `now` one step on.
   */
  readonly start?: "forward" | "midpoint" | ((time: number, dt: number) => Outcome);
  /** The steps between fresh starts, which end the computational mode without a filter. */
  readonly restartEvery?: number;
  /** The filter's strength (Asselin 1972), and the share of it that acts on the middle level (Williams 2009). */
  readonly asselin?: number;
  readonly williams?: number;
}

export function leapfrog<Name extends string>(pool: ThreadPool, parts: LeapfrogParts<Name>): Stepper {
  const { before, now, next, start = "midpoint", restartEvery = 0, asselin = 0, williams = 1 } = parts;
  const filter = TimeFilterArgs.bind(pool, { middleShare: asselin * williams, nextShare: asselin * (1 - williams) });
  const shiftLevels = next && kernels.loop(pool, "shiftLevels");
  const shifts = (Object.keys(next ?? {}) as Name[]).map((name) => {
    const levels = { before: before[name], now: now[name], next: (next ?? now)[name] };
    return ShiftArgs.bind(pool, { size: now[name].length, filter, ...levels });
  });
  let evaluations = 0;

  function take(step: LeapfrogStep): Outcome {
    evaluations++;
    const failure = parts.advance(step);
    if (failure || !next) return failure;
    if (step.filter) for (const shift of shifts) shiftLevels?.(shift);
    else copyLevel(next, now);
  }

  function begin(from: number, dt: number): Outcome {
    copyLevel(now, before);
    if (typeof start === "function") return start(from, dt);
    const stage = (time: number, span: number): Outcome => take({ from, time, span, dt, filter: null });
    return start === "forward" ? stage(from, dt) : stage(from, dt / 2) || stage(from + dt / 2, dt);
  }

  copyLevel(now, before);
  return {
    step(index, dt) {
      if (index === 0 || (restartEvery > 0 && index % restartEvery === 0)) return begin(index * dt, dt);
      return take({ from: (index - 1) * dt, time: index * dt, span: 2 * dt, dt, filter });
    },
    evaluations: () => evaluations,
  };
}
