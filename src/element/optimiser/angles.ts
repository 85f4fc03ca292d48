/**
 * The optimiser holds an orbit as angles on the sphere of the square roots of the barycentric coordinates:
 * s = cos² θ and r = sin² θ sin² φ. No step can then leave the triangle, and good points are evenly spread.
 * The centroid is [], a point on the mirror φ = π/4 is [θ], and any other is [θ, φ].
 */

import type { Random } from "../../numerics/random.js";
import { dubiner, emptyModes, type Modes } from "../dubiner.js";
import type { Orbit } from "../orbits.js";

export type Angles = readonly number[];

/** The number of points in an orbit of 0, 1 or 2 angles. */
export const ORBIT_SIZES = [1, 3, 6];
const CENTROID = Math.acos(Math.sqrt(1 / 3));

/** The Dubiner modes at a point, and how the point moves with its angles. */
export class ModeProbe {
  readonly modes: Modes;
  r = 0;
  s = 0;
  rByTheta = 0;
  sByTheta = 0;
  rByPhi = 0;

  constructor(private readonly order: number) {
    this.modes = emptyModes(order);
  }

  /** Moves to the orbit whose `count` angles stand in `x` from `at`. */
  moveTo(x: ArrayLike<number>, at: number, count: number): void {
    const theta = count > 0 ? x[at] : CENTROID;
    const sin = Math.sin(theta);
    const cos = Math.cos(theta);
    const sinPhi = count > 1 ? Math.sin(x[at + 1]) : 0;
    const share = count > 1 ? sinPhi * sinPhi : 0.5;
    this.sByTheta = -2 * sin * cos;
    this.rByTheta = 2 * sin * cos * share;
    this.rByPhi = count > 1 ? 2 * sin * sin * sinPhi * Math.cos(x[at + 1]) : 0;
    this.r = sin * sin * share;
    this.s = cos * cos;
    dubiner(this.order, this.r, this.s, this.modes);
  }

  /** Adds a derivative by r and s to the gradient by the `count` angles from `at`. */
  addGradient(byR: number, byS: number, gradient: Float64Array, at: number, count: number): void {
    if (count > 0) gradient[at] += byR * this.rByTheta + byS * this.sByTheta;
    if (count > 1) gradient[at + 1] += byR * this.rByPhi;
  }
}

/** The orbit's point of the sphere whose coordinates ascend. */
export function onSphere([theta = CENTROID, phi = Math.PI / 4]: Angles): number[] {
  const sin = Math.sin(theta);
  return [sin * Math.cos(phi), sin * Math.sin(phi), Math.cos(theta)].map(Math.abs).sort((a, b) => a - b);
}

export function toOrbit(angles: Angles): Orbit {
  if (angles.length < 2) return angles.map((theta) => (Math.sin(theta) * Math.sin(theta)) / 2);
  const [x, y] = onSphere(angles);
  return [x * x, y * y];
}

export function toAngles(orbit: Orbit): Angles {
  if (orbit.length < 2) return orbit.map((a) => Math.asin(Math.sqrt(2 * a)));
  const [s, r] = orbit;
  return [Math.acos(Math.sqrt(s)), Math.asin(Math.sqrt(r / (1 - s)))];
}

/** The order in which orbits are stored: the smaller first. */
export function sortOrbits(orbits: readonly Orbit[]): Orbit[] {
  return orbits.toSorted((a, b) => a.length - b.length || a[0] - b[0]);
}

/** The values of `x`, cut into pieces as long as those of `shape`. */
export function unflatten(x: Float64Array, shape: readonly Angles[]): number[][] {
  let at = 0;
  return shape.map((piece) => piece.map(() => x[at++]));
}

/** An orbit of `count` angles, drawn evenly from the sphere. */
export function randomAngles(count: number, random: Random): Angles {
  if (count < 2) return count === 0 ? [] : [(random.next() * Math.PI) / 2];
  return toAngles(toOrbit([Math.acos(random.next()), (random.next() * Math.PI) / 2]));
}

/** Of `tries` random orbits, the one that is furthest from `others`, from its own images and from the sides. */
export function roomyAngles(count: number, others: readonly Angles[], tries: number, random: Random): Angles {
  const taken = others.map(onSphere);
  const room = (angles: Angles): number => {
    const [x, y, z] = onSphere(angles);
    const toImage = Math.SQRT2 * (count === 2 ? Math.min(y - x, z - y) : z - x);
    return Math.min(2 * x, toImage, ...taken.map(([a, b, c]) => Math.hypot(x - a, y - b, z - c)));
  };
  return leastBy(
    Array.from({ length: tries }, () => randomAngles(count, random)),
    (angles) => -room(angles),
  );
}

/** The first of the items with the least score. */
export function leastBy<T>(items: readonly T[], score: (item: T) => number): T {
  const scores = items.map(score);
  return items[scores.reduce((best, value, k) => (value < scores[best] ? k : best), 0)];
}
