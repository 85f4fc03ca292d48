/** The points of sweeps, which combine as the rows of tables do. */

import { InputError } from "../../base/errors.js";
import { cached } from "./cached.js";
import type { Picks } from "./expression.js";
import type { Scalar } from "./schema.js";

/** A value for each variable. */
export type SweepPoint = Readonly<Record<string, Scalar>>;

const MOST_POINTS = 10_000;

/** `1e-3` is `0.001`, whether it came as text or as a number. */
export function isSame(a: Scalar, b: Scalar): boolean {
  return canonical(a) === canonical(b);
}

function canonical(value: Scalar): string {
  const number = Number(String(value));
  return String(Number.isNaN(number) ? value : number);
}

/** For each list of points and each choice of its variables, the indices of the points with each set of values. */
const indices = new WeakMap<readonly SweepPoint[], Map<string, Map<string, number[]>>>();

/** The indices of those `points` that have the value that `point` has of each variable in both. */
export function agreeing(points: readonly SweepPoint[], point: SweepPoint): readonly number[] {
  const shared = variablesOf(points).filter((variable) => Object.hasOwn(point, variable));
  const keyOf = (one: SweepPoint): string => JSON.stringify(shared.map((variable) => canonical(one[variable])));
  const index = cached(
    cached(indices, points, () => new Map()),
    shared.join(),
    () => {
      const groups = new Map<string, number[]>();
      for (const [k, one] of points.entries()) cached(groups, keyOf(one), () => []).push(k);
      return groups;
    },
  );
  return index.get(keyOf(point)) ?? [];
}

export function matches(point: SweepPoint, picks: Picks): boolean {
  return [...picks].every(([variable, values]) => values.some((value) => isSame(value, point[variable])));
}

/** Every combination of a point from each list that agrees with the others. */
export function joined(lists: readonly (readonly SweepPoint[])[]): SweepPoint[] {
  return lists.reduce<SweepPoint[]>(
    (points, others) => {
      const all: SweepPoint[] = [];
      for (const point of points) {
        for (const k of agreeing(others, point)) all.push({ ...point, ...others[k] });
        if (all.length > MOST_POINTS) throw new InputError(`a sweep may have ${MOST_POINTS} points. Split this one`);
      }
      return all;
    },
    [{}],
  );
}

export function variablesOf(points: readonly SweepPoint[]): string[] {
  return Object.keys(points[0] ?? {});
}

export function without(point: SweepPoint, variables: readonly string[]): SweepPoint {
  return Object.fromEntries(Object.entries(point).filter(([variable]) => !variables.includes(variable)));
}

export function distinct(points: readonly SweepPoint[]): SweepPoint[] {
  return [...new Map(points.map((point) => [labelOf(point), point])).values()];
}

/** How many combinations of values these variables take. */
export function countOf(points: readonly SweepPoint[], variables: readonly string[]): number {
  return new Set(points.map((point) => JSON.stringify(variables.map((variable) => point[variable])))).size;
}

/** `variables`, and those that only vary with them, as a step does that the same rows give with each size. */
export function withFollowers(points: readonly SweepPoint[], variables: readonly string[]): string[] {
  const count = countOf(points, variables);
  const follows = (other: string): boolean =>
    countOf(points, [other]) > 1 && countOf(points, [...variables, other]) === count;
  return variablesOf(points).filter((other) => variables.includes(other) || follows(other));
}

/** Such as `n=4, alpha=pi/2`. */
export function labelOf(point: SweepPoint): string {
  return Object.entries(point)
    .map(([variable, value]) => `${variable}=${value}`)
    .join(", ");
}
