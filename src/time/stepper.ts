import type { StepFailure } from "../runtime/step-failure.js";
import type { ThreadPool } from "../runtime/thread-pool.js";

/** The prognostic fields at one time, by name. Each is an array in the pool's arena. */
export type TimeLevel<Name extends string = string> = Readonly<Record<Name, Float64Array>>;

/** What a part of a step returns: why the run cannot go on, or nothing. */
// biome-ignore lint/suspicious/noConfusingVoidType: a function that cannot fail then needs no return statement
export type Outcome = StepFailure | undefined | void;

/** Sets `out` to the tendency of `state`, which is at `time` seconds from the start. */
export type Tendency<Level> = (state: Level, out: Level, time: number) => Outcome;

export interface Stepper {
  /** Takes step `index`, counted from 0, from time `index * dt`. Every step of a run has the same `dt`. */
  step(index: number, dt: number): Outcome;
  /** How many times it has evaluated the right-hand side. */
  evaluations(): number;
}

/** A level of zeros with the fields of another. */
export function levelLike<Name extends string>({ arena }: ThreadPool, level: TimeLevel<Name>): TimeLevel<Name> {
  const fields = Object.entries<Float64Array>(level).map(([name, { length }]) => [name, arena.doubles(length)]);
  return Object.fromEntries(fields);
}

export function copyLevel<Name extends string>(from: TimeLevel<Name>, to: TimeLevel<Name>): void {
  for (const name in from) to[name].set(from[name]);
}
