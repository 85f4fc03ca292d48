/**
 * Semi-Lagrangian advection in a given wind. If the wind changes, h is a density: along a trajectory, dh/dt = -h ∇·u.
 * Half of that change is made at each end, and all is taken at the middle of the step, which is of second order.
 */
import type { Problem } from "../cases/case.js";
import { VectorArithmetic } from "../solvers/vectors/vectors.js";
import { add, dot, eastNorth, scale, subtract, type Vec3 } from "../sphere/vector.js";
import type { LatticeFlow } from "./lattice-flow.js";
import type { Model, Setup } from "./scheme.js";

/** A scheme's own transport of h. */
export interface Advection {
  /** Finds the departure points of a step. */
  trace?(dt: number): void;
  /** Takes h at those points. */
  advect(dt: number): void;
}

/** Its fields are on the lattice of `given`. */
export interface AdvectionParts extends Advection {
  readonly given: LatticeFlow;
  readonly h: Float64Array;
  /** Where `advect` leaves the new h, if not in `h`. */
  readonly arrived?: Float64Array;
  /** What `trace` reads. A changing wind is written here: that of the middle of the step, and then that of its end. */
  readonly wind: readonly [Float64Array, Float64Array];
  /** What follows, such as a fit or diffusion. The step ends at `time`. */
  finish?(dt: number, time: number): void;
}

export function advectionStep({ problem, pool }: Setup, parts: AdvectionParts): Model["step"] {
  const { given, h, arrived = h, wind } = parts;
  const changing = problem.wind;
  const density = changing && { vectors: new VectorArithmetic(pool), factors: pool.arena.doubles(h.length) };
  let traced = 0;
  return (index, dt): undefined => {
    const [middle, end] = [(index + 0.5) * dt, (index + 1) * dt];
    if (density) {
      given.wind(middle, ...wind);
      given.tabulate((point) => compression(problem, point, middle, dt / 2), density.factors);
      density.vectors.multiply(h, h, density.factors);
    }
    if (changing || dt !== traced) parts.trace?.(dt);
    traced = dt;
    parts.advect(dt);
    density?.vectors.multiply(arrived, arrived, density.factors);
    given.wind(end, ...wind);
    parts.finish?.(dt, end);
  };
}

/** In radians. Centred differences over twice this leave about 1e-10 of a smooth wind's derivative. */
const OFFSET = 1e-5;

/** The factor exp(-`seconds` ∇·u) by which the changing wind at a time compresses a density. */
export function compression({ wind, radius }: Problem, point: Vec3, time: number, seconds: number): number {
  if (!wind) return 1;
  let sum = 0;
  for (const axis of eastNorth(point)) {
    const [centre, offset] = [scale(point, 1 - OFFSET ** 2 / 2), scale(axis, OFFSET)];
    sum += dot(axis, wind(add(centre, offset), time)) - dot(axis, wind(subtract(centre, offset), time));
  }
  return Math.exp((-seconds * sum) / (2 * OFFSET * radius));
}
