import { BandedOperator } from "../../solvers/banded/banded.js";
import { VectorArithmetic } from "../../solvers/vectors/vectors.js";
import { type Axis, HEIGHT, WIND } from "./lattice.js";
import type { State } from "./state.js";

/**
 * The stabilising corrections: one implicit along x, with f v, and one along y, with -f u. Together they are the
 * trapezoidal rule, but for an error in u, which is the x part applied to what the second correction changed. The
 * modified step gives that error back in the next, and leaves only its change.
 */
export function splitAdjustment(state: State, dt: number, modified: boolean): () => undefined {
  const { lattice, planet, now, departed, free, error, depth } = state;
  const { u, v, surface } = now;
  const vectors = new VectorArithmetic(lattice.pool);
  const [alongX, alongY] = [lineSolver(state, dt, "x", u), lineSolver(state, dt, "y", v)];
  const between = { v: lattice.field(), surface: lattice.field() };
  const spread = dt / (2 * planet.spacing);
  return () => {
    // The first correction takes the y parts of the new level to be those of the old one at the departure points.
    vectors.combine(between.v, 1, v, 1, departed.gain);
    lattice.addDifference(HEIGHT, "y", surface, -depth * spread, free.heights, departed.v);
    lattice.addWeighted(u, dt / 2, free.coriolis, between.v);
    alongX();

    if (modified) vectors.combine(between.surface, 1, surface);
    lattice.addDifference(HEIGHT, "y", surface, depth * spread, free.heights, departed.v);
    lattice.addWeighted(v, -dt / 2, free.coriolis, u);
    alongY();
    if (!modified) return undefined;

    error.fill(0);
    lattice.addWeighted(error, dt / 2, free.coriolis, v, between.v);
    vectors.combine(between.surface, 1, surface, -1, between.surface);
    lattice.addDifference(WIND, "x", error, -planet.gravity * spread, free.winds, between.surface);
    return undefined;
  };
}

/**
 * Gravity waves along one axis, implicit over half a step: a tridiagonal system for the heights of each line. A given
 * wind does not answer to the heights beside it, which makes the one-sided row that a line needs where it ends on one.
 */
function lineSolver(state: State, dt: number, axis: Axis, wind: Float64Array): () => void {
  const { lattice, planet, free, depth } = state;
  const { surface } = state.now;
  const spread = dt / (2 * planet.spacing);
  const [stride, reach, edge] = [lattice.stride(axis), lattice.reach(axis), 2 * lattice.frame];
  const [cells, lines] = axis === "x" ? [lattice.nx, lattice.rows] : [lattice.ny, lattice.columns];
  // Each line starts and ends on a given height.
  const start = (line: number): number => {
    const [along, across] = [edge - 2 + (line % 2), edge + line];
    return axis === "x" ? lattice.indexOf(along, across) : lattice.indexOf(across, along);
  };
  const entry = (line: number, row: number, column: number): number => {
    const at = start(line) + row * stride;
    const stiffness = planet.gravity * depth * spread ** 2 * free.heights[at];
    const [behind, ahead] = [free.winds[at + reach - stride], free.winds[at + reach]];
    return column === row ? 1 + stiffness * (behind + ahead) : -stiffness * (column < row ? behind : ahead);
  };
  const heights = new BandedOperator(lattice.pool, {
    count: lines - 2 * edge,
    size: (line) => cells - edge + 3 - (line % 2),
    lines: { start, stride },
    solve: { lower: 1, upper: 1, entry },
  });
  return () => {
    lattice.addDifference(HEIGHT, axis, surface, -depth * spread, free.heights, wind);
    heights.apply(surface);
    lattice.addDifference(WIND, axis, wind, -planet.gravity * spread, free.winds, surface);
  };
}
