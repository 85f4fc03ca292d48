/** The searches for Fekete and Lebesgue nodes. Both objectives have many local minima, between which they hop. */

import { Random } from "../../numerics/random.js";
import type { Orbit } from "../orbits.js";
import { type Angles, roomyAngles, sortOrbits, toOrbit, unflatten } from "./angles.js";
import { minimise, type Objective } from "./minimise.js";
import type { Peaks } from "./peaks.js";
import type { Vandermonde } from "./vandermonde.js";

interface Minimum {
  readonly x: Float64Array;
  readonly value: number;
}

/**
 * The largest Lebesgue constant that Fekete nodes may have, for each three orders. Maxima of the determinant that
 * are only a little higher can have half as much again.
 */
export function feketeCeiling(order: number): number {
  return [2.2, 4.2, 6.9, 9.8, 10.5, 14][Math.ceil(order / 3) - 1];
}

/** Interior orbits at a high local maximum of the Vandermonde determinant, under the ceiling if the seed finds one. */
export function findFekete(system: Vandermonde, peaks: Peaks, seed: number): Orbit[] {
  const random = new Random(seed);
  const maximise = settler(system, system.logDeterminant, 1e-5);
  const settle = (x: Float64Array): number => {
    const value = maximise(x);
    const excess = Math.log(peaks.highest(x) / feketeCeiling(system.order));
    return excess < 0 ? value : value + 1 + 12 * excess;
  };
  const [start] = smoothMinima(system, system.order, random);
  const [{ x }] = hop(system, start.x, settle, { hops: 3 * system.order, temperature: 0.3 }, random);
  settler(system, system.logDeterminant, 1e-15)(x);
  return orbitsOf(system, x);
}

/** Interior orbits at a low local minimum of the Lebesgue constant. */
export function findLebesgue(system: Vandermonde, peaks: Peaks, seed: number): Orbit[] {
  const starts = smoothMinima(system, 3 * system.order, new Random(seed)).slice(0, 10);
  const [{ x }] = ranked(starts.map(({ x }) => ({ x, value: peaks.lower(x, [24]) })));
  peaks.lower(x, [50, 100, 200, 400, 800, 1600, 3200, 6400, 12800]);
  return orbitsOf(system, x);
}

/** Minima of the mean square of the nodes' polynomials, which is cheap and leads near to good nodes of either kind. */
function smoothMinima(system: Vandermonde, hops: number, random: Random): Minimum[] {
  const settle = settler(system, system.meanSquare, 1e-5);
  return hop(system, scatter(system, random), settle, { hops, temperature: 0.02 }, random);
}

/** A function that moves angles to the nearest minimum of `objective`, and returns its value. */
function settler({ order }: Vandermonde, objective: Objective, tolerance: number): (x: Float64Array) => number {
  return (x) => minimise(objective, x, { steps: 300, tolerance, reach: 0.7 / order });
}

/** The distinct minima that a Metropolis walk from `start` meets, lowest first. */
function hop(
  system: Vandermonde,
  start: Float64Array,
  settle: (x: Float64Array) => number,
  { hops, temperature }: { hops: number; temperature: number },
  random: Random,
): Minimum[] {
  let current = { x: start, value: settle(start) };
  const minima = [current];
  for (let k = 0; k < hops; k++) {
    const x = disturb(system, current.x, random);
    const next = { x, value: settle(x) };
    if (minima.every(({ value }) => Math.abs(value - next.value) > temperature / 100)) minima.push(next);
    if (!(next.value > current.value - temperature * Math.log(1 - random.next()))) current = next;
  }
  return ranked(minima);
}

function ranked(minima: Minimum[]): Minimum[] {
  return minima.sort((a, b) => a.value - b.value);
}

function scatter({ interior, sides }: Vandermonde, random: Random): Float64Array {
  const placed: Angles[] = [];
  for (const count of interior) placed.push(roomyAngles(count, [...sides, ...placed], 20, random));
  return Float64Array.from(placed.flat());
}

/** Shakes every orbit, or moves one to a gap. */
function disturb(system: Vandermonde, x: Float64Array, random: Random): Float64Array {
  if (random.next() < 0.3) return x.map((angle) => angle + (0.4 * random.normal()) / system.order);
  const orbits: Angles[] = anglesOf(system, x);
  const moved = Math.floor(random.next() * orbits.length);
  orbits[moved] = roomyAngles(orbits[moved].length, [...system.sides, ...orbits], 5, random);
  return Float64Array.from(orbits.flat());
}

function anglesOf({ interior }: Vandermonde, x: Float64Array): Angles[] {
  return unflatten(
    x,
    interior.map((count) => Array(count).fill(0)),
  );
}

function orbitsOf(system: Vandermonde, x: Float64Array): Orbit[] {
  return sortOrbits(anglesOf(system, x).map(toOrbit));
}
