/** Preconditioned Krylov solvers. Every vector is in the pool's arena. */

import type { StepFailure } from "../../runtime/step-failure.js";
import type { ThreadPool } from "../../runtime/thread-pool.js";
import { VectorArithmetic } from "../vectors/vectors.js";

/** The two arrays are never the same, and the input must be left as it is. */
export type Operator = (input: Float64Array, output: Float64Array) => void;

export interface LinearSystem {
  readonly size: number;
  readonly apply: Operator;
  /** An approximate inverse. */
  readonly precondition?: Operator;
  /** Those of the inner product, such as areas. */
  readonly weights?: Float64Array;
}

export interface Goal {
  /** The norm of the residual over that of the right-hand side. */
  readonly tolerance: number;
  /** The most that may be taken. */
  readonly iterations: number;
  /** Starts from 0, whatever `x` holds, which spares one product. */
  readonly fromZero?: boolean;
}

export interface Convergence {
  readonly converged: boolean;
  readonly iterations: number;
  /** Relative, like the tolerance. It is not finite after a breakdown. */
  readonly residual: number;
}

/** Improves the first guess in `x` in place. */
export type Solver = (rhs: Float64Array, x: Float64Array, goal: Goal) => Convergence;

/** The operator and the preconditioner must be symmetric in the inner product, and positive definite. */
export function conjugateGradient(pool: ThreadPool, system: LinearSystem): Solver {
  const { size, apply, precondition } = system;
  const vectors = new VectorArithmetic(pool);
  const dot = innerProduct(vectors, system);
  const [residual, direction, image] = [0, 1, 2].map(() => pool.arena.doubles(size));
  let before = 0;
  return iterate(system, vectors, residual, (x, isFirst) => {
    precondition?.(residual, image);
    const descent = precondition ? image : residual;
    const rho = dot(residual, descent);
    if (isFirst) vectors.combine(direction, 1, descent);
    else vectors.combine(direction, 1, descent, rho / before, direction);
    before = rho;
    apply(direction, image);
    const length = rho / dot(direction, image);
    vectors.combine(x, 1, x, length, direction);
    vectors.combine(residual, 1, residual, -length, image);
  });
}

/**
 * Van der Vorst's BiCGSTAB, for any operator. It is preconditioned on the right, so the residual is the true one. An
 * iteration applies the operator twice, unless once is enough.
 */
export function biCgStab(pool: ThreadPool, system: LinearSystem): Solver {
  const { size, apply, precondition } = system;
  const vectors = new VectorArithmetic(pool);
  const dot = innerProduct(vectors, system);
  const [residual, shadow, direction, image, secondImage, work] = [0, 1, 2, 3, 4, 5].map(() =>
    pool.arena.doubles(size),
  );
  const preconditioned = (vector: Float64Array): Float64Array => {
    precondition?.(vector, work);
    return precondition ? work : vector;
  };
  let [before, alpha, omega] = [0, 0, 0];
  return iterate(system, vectors, residual, (x, isFirst, isSmall) => {
    let rho = isFirst ? 0 : dot(shadow, residual);
    if (rho === 0) {
      vectors.combine(shadow, 1, residual);
      vectors.combine(direction, 1, residual);
      rho = dot(shadow, residual);
    } else {
      const beta = (rho / before) * (alpha / omega);
      vectors.combine(direction, 1, residual, beta, direction, -beta * omega, image);
    }
    before = rho;
    const step = preconditioned(direction);
    apply(step, image);
    alpha = rho / dot(shadow, image);
    vectors.combine(x, 1, x, alpha, step);
    vectors.combine(residual, 1, residual, -alpha, image);
    if (isSmall()) return;

    const correction = preconditioned(residual);
    apply(correction, secondImage);
    omega = dot(secondImage, residual) / dot(secondImage, secondImage);
    vectors.combine(x, 1, x, omega, correction);
    vectors.combine(residual, 1, residual, -omega, secondImage);
  });
}

/** What stops a run, if `solver` did not converge. */
export function unconverged({ converged, iterations, residual }: Convergence, solver: string): StepFailure | undefined {
  if (converged) return undefined;
  const count = `${iterations} iteration${iterations === 1 ? "" : "s"}`;
  if (!Number.isFinite(residual)) return { cause: `${solver} broke down after ${count}: its residual is not a number` };
  return { cause: `${solver} did not converge: the relative residual is ${residual.toExponential(1)} after ${count}` };
}

/** One iteration, which improves `x` and keeps the residual up to date. */
type Iteration = (x: Float64Array, isFirst: boolean, isSmall: () => boolean) => void;

function innerProduct(
  vectors: VectorArithmetic,
  { weights }: LinearSystem,
): (x: Float64Array, y: Float64Array) => number {
  return (x, y) => vectors.dot(x, y, weights);
}

function iterate(
  system: LinearSystem,
  vectors: VectorArithmetic,
  residual: Float64Array,
  iteration: Iteration,
): Solver {
  const { apply } = system;
  const dot = innerProduct(vectors, system);
  let [scale, tolerance, relative] = [0, 0, 0];
  const isSmall = (): boolean => {
    relative = Math.sqrt(dot(residual, residual) / scale);
    return relative <= tolerance;
  };
  return (rhs, x, goal) => {
    scale = dot(rhs, rhs);
    tolerance = goal.tolerance;
    if (scale === 0) {
      vectors.combine(x, 1, rhs);
      return { converged: true, iterations: 0, residual: 0 };
    }
    if (goal.fromZero) vectors.combine(x, 0, rhs);
    else apply(x, residual);
    vectors.combine(residual, 1, rhs, -1, goal.fromZero ? x : residual);
    let iterations = 0;
    for (; !isSmall() && Number.isFinite(relative) && iterations < goal.iterations; iterations++) {
      iteration(x, iterations === 0, isSmall);
    }
    return { converged: relative <= tolerance, iterations, residual: relative };
  };
}
