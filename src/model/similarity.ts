/** Defaults that were chosen for the Earth's flows, as they are on the planet of a problem. */
import type { Problem } from "../cases/case.js";

/** A default step on the whole sphere allows for winds of this many m/s, as a gentle initial flow may not stay so. */
const LEAST_WIND = 80;

export function similarSpeed({ similarity }: Problem, metresPerSecond: number): number {
  return metresPerSecond * (similarity?.speed ?? 1);
}

export function similarTime({ similarity }: Problem, seconds: number): number {
  return seconds * (similarity?.time ?? 1);
}

/** A coefficient of diffusion in m²/s, for `power` 2, or in m⁴/s, for 4. */
export function similarDiffusion({ similarity }: Problem, coefficient: number, power: number): number {
  return similarity ? (coefficient * similarity.length ** power) / similarity.time : coefficient;
}

export function leastWind(problem: Problem): number {
  return similarSpeed(problem, LEAST_WIND);
}
