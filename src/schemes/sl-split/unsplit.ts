import type { StepFailure } from "../../runtime/step-failure.js";
import { biCgStab, unconverged } from "../../solvers/krylov/krylov.js";
import { VectorArithmetic } from "../../solvers/vectors/vectors.js";
import { HEIGHT, WIND } from "./e-grid.js";
import { newFields, type SplitState } from "./state.js";

const TOLERANCE = 1e-8;

/**
 * The trapezoidal rule that the split steps approximate: a Helmholtz problem for the change of the surface. The Coriolis
 * terms are implicit in full, so it is not symmetric.
 */
export function unsplitAdjustment(state: SplitState, dt: number): () => StepFailure | undefined {
  const { grid, planet, now, free, depth } = state;
  const span = dt / (2 * planet.spacing);
  const vectors = new VectorArithmetic(grid.pool);
  const [work, change] = [newFields(grid), grid.field()];
  const inverse = grid.field();
  inverse.set(free.coriolis.map((f) => 1 / (1 + ((f * dt) / 2) ** 2)));

  /** Takes the known parts of the winds to the winds that go with `surface`. */
  function respond(u: Float64Array, v: Float64Array, surface: Float64Array): void {
    grid.addDifference(WIND, "x", u, -planet.gravity * span, free.winds, surface);
    grid.addDifference(WIND, "y", v, -planet.gravity * span, free.winds, surface);
    grid.addWeighted(u, dt / 2, free.coriolis, v);
    vectors.multiply(u, u, inverse);
    grid.addWeighted(v, -dt / 2, free.coriolis, u);
  }

  /** Adds `scale` times the fall of the surface under the winds of `work`. */
  function drain(output: Float64Array, scale: number): void {
    grid.addDifference(HEIGHT, "x", output, scale * depth * span, free.heights, work.u);
    grid.addDifference(HEIGHT, "y", output, scale * depth * span, free.heights, work.v);
  }

  const solve = biCgStab(grid.pool, {
    size: grid.size,
    apply(input, output) {
      work.u.fill(0);
      work.v.fill(0);
      respond(work.u, work.v, input);
      vectors.combine(output, 1, input);
      drain(output, 1);
    },
  });
  const goal = { tolerance: TOLERANCE, iterations: 20 * (grid.columns + grid.rows) };
  return () => {
    vectors.combine(work.u, 1, now.u);
    vectors.combine(work.v, 1, now.v);
    respond(work.u, work.v, now.surface);
    drain(work.surface.fill(0), -1);
    const outcome = solve(work.surface, change.fill(0), goal);
    vectors.combine(now.surface, 1, now.surface, 1, change);
    respond(now.u, now.v, now.surface);
    return unconverged(outcome, "BiCGSTAB");
  };
}
