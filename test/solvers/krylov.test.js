import fc from "fast-check";
import { expect, test } from "vitest";
import { ThreadPool } from "../../src/runtime/thread-pool.ts";
import { biCgStab, conjugateGradient, unconverged } from "../../src/solvers/krylov/krylov.ts";
import { maxDifference } from "../support/valid.js";

const GOAL = { tolerance: 1e-12, iterations: 200 };

/** A periodic chain with an uneven diagonal, which is symmetric in its weights unless it has a `drift`. */
function chain(pool, size, drift) {
  const vector = (value) => {
    const values = pool.arena.doubles(size);
    for (let i = 0; i < size; i++) values[i] = value(i);
    return values;
  };
  const weights = vector((i) => 1 + (i % 3));
  const diagonal = vector((i) => 3 + (i % 7) ** 2);
  const apply = (x, y) => {
    for (let i = 0; i < size; i++) {
      y[i] =
        (diagonal[i] * x[i] - (1 + drift) * x[(i + 1) % size] - (1 - drift) * x[(i + size - 1) % size]) / weights[i];
    }
  };
  const precondition = (r, z) => z.set(r.map((value, i) => (value * weights[i]) / diagonal[i]));
  const [exact, rhs] = [vector((i) => Math.cos(i * i)), vector(() => 0)];
  apply(exact, rhs);
  return { system: { size, apply, precondition, weights }, exact, rhs, x: vector(() => 0) };
}

test.each([
  ["CG", conjugateGradient, 0],
  ["BiCGSTAB", biCgStab, 0.8],
])("%s solves systems of any size, and sooner when preconditioned", async (_, solver, drift) => {
  const pool = new ThreadPool(1);
  const solves = (size) => {
    const { system, exact, rhs, x } = chain(pool, size, drift);
    const [helped, plain] = [system, { ...system, precondition: undefined }].map((given) => {
      const outcome = solver(pool, given)(rhs, x.fill(0), GOAL);
      expect(unconverged(outcome, "it")).toBeUndefined();
      expect(maxDifference(x, exact)).toBeLessThan(1e-9);
      return outcome.iterations;
    });
    if (size > 50) expect(helped).toBeLessThan(plain);
  };
  fc.assert(fc.property(fc.integer({ min: 1, max: 2100 }), solves), { numRuns: 12, examples: [[1], [1024], [1025]] });

  const several = new ThreadPool(3);
  const [one, three] = [pool, several].map((threads) => {
    const { system, rhs, x } = chain(threads, 5001, drift);
    solver(threads, system)(rhs, x, GOAL);
    return x;
  });
  await several.close();
  expect(maxDifference(one, three)).toBe(0);
});

test.each([conjugateGradient, biCgStab])("%o says when it fails, and solves for 0 at once", (solver) => {
  const pool = new ThreadPool(1);
  const { system, rhs, x } = chain(pool, 100, 0);
  const solve = solver(pool, system);
  const failure = (goal) => unconverged(solve(rhs, x, goal), "The solver").cause;
  expect(failure({ ...GOAL, iterations: 2 })).toMatch(
    /The solver did not converge: .* is \d.\de-\d after 2 iterations/,
  );
  rhs[7] = Number.NaN;
  expect(failure(GOAL)).toMatch(/broke down/);
  expect(solve(rhs.fill(0), x, GOAL)).toEqual({ converged: true, iterations: 0, residual: 0 });
  expect(x.every((value) => value === 0)).toBe(true);
});
