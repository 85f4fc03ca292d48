import { BandedOperator } from "../../solvers/banded/banded.js";
import { VectorArithmetic } from "../../solvers/vectors/vectors.js";
import { HEIGHT, type MapAxis, WIND } from "./e-grid.js";
import type { SplitState } from "./state.js";

/**
 * The stabilising corrections: (9) is implicit along x, with f v, and (10) along y, with -f u. Together they are the
 * trapezoidal rule, but for an error in u, which is the x part applied to what the second correction changed. The
 * modified step gives that error back in the next, and leaves only its change.
 */
export function splitAdjustment(state: SplitState, dt: number, modified: boolean): () => undefined {
  const { grid, planet, now, departed, free, error, depth } = state;
  const { u, v, surface } = now;
  const vectors = new VectorArithmetic(grid.pool);
  const [alongX, alongY] = [lineSolver(state, dt, "x", u), lineSolver(state, dt, "y", v)];
  const between = { v: grid.field(), surface: grid.field() };
  const span = dt / (2 * planet.spacing);
  return () => {
    // The first correction takes the y parts of the new level to be those of the old one at the departure points.
    vectors.combine(between.v, 1, v, 1, departed.gain);
    grid.addDifference(HEIGHT, "y", surface, -depth * span, free.heights, departed.v);
    grid.addWeighted(u, dt / 2, free.coriolis, between.v);
    alongX();

    if (modified) vectors.combine(between.surface, 1, surface);
    grid.addDifference(HEIGHT, "y", surface, depth * span, free.heights, departed.v);
    grid.addWeighted(v, -dt / 2, free.coriolis, u);
    alongY();
    if (!modified) return undefined;

    error.fill(0);
    grid.addWeighted(error, dt / 2, free.coriolis, v, between.v);
    vectors.combine(between.surface, 1, surface, -1, between.surface);
    grid.addDifference(WIND, "x", error, -planet.gravity * span, free.winds, between.surface);
    return undefined;
  };
}

/**
 * Gravity waves along one axis, implicit over half a step: a tridiagonal system for the heights of each line. A given
 * wind does not answer to the heights beside it, which makes the one-sided row that a line needs where it ends on one.
 */
function lineSolver(state: SplitState, dt: number, axis: MapAxis, wind: Float64Array): () => void {
  const { grid, planet, free, depth } = state;
  const { surface } = state.now;
  const span = dt / (2 * planet.spacing);
  const [stride, windOffset, edge] = [grid.stride(axis), grid.windOffset(axis), 2 * grid.frame];
  const [cells, lines] = axis === "x" ? [grid.nx, grid.rows] : [grid.ny, grid.columns];
  // Each line starts and ends on a given height.
  const start = (line: number): number => {
    const [along, across] = [edge - 2 + (line % 2), edge + line];
    return axis === "x" ? grid.indexOf(along, across) : grid.indexOf(across, along);
  };
  const entry = (line: number, row: number, column: number): number => {
    const at = start(line) + row * stride;
    const stiffness = planet.gravity * depth * span ** 2 * free.heights[at];
    const [behind, ahead] = [free.winds[at + windOffset - stride], free.winds[at + windOffset]];
    return column === row ? 1 + stiffness * (behind + ahead) : -stiffness * (column < row ? behind : ahead);
  };
  const heights = new BandedOperator(grid.pool, {
    count: lines - 2 * edge,
    size: (line) => cells - edge + 3 - (line % 2),
    lines: { start, stride },
    solve: { lower: 1, upper: 1, entry },
  });
  return () => {
    grid.addDifference(HEIGHT, axis, surface, -depth * span, free.heights, wind);
    heights.apply(surface);
    grid.addDifference(WIND, axis, wind, -planet.gravity * span, free.winds, surface);
  };
}
