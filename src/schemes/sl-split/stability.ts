/** Von Neumann's analysis of the step itself: the symbol of a linear step is the Fourier transform of its impulse responses. */
import { GRAVITY } from "../../cases/earth.js";
import type { Findings } from "../../model/analysis.js";
import { type Dense, dense, multiply } from "../../numerics/dense.js";
import { ThreadPool } from "../../runtime/thread-pool.js";
import { EGrid, HEIGHT, type PointKind, WIND } from "./e-grid.js";
import { explicitSubstep } from "./explicit.js";
import type { PlaneSettings } from "./settings.js";
import { splitAdjustment } from "./split.js";
import { SplitState } from "./state.js";

/** So small that trajectories and products vanish in rounding. */
const IMPULSE = 1e-30;
/** The plane's half width, in distances that a gravity wave goes in a step. A response falls by e² in each. */
const HALF_WIDTH = 11;
const FRAME = 3;
/** The phases over half a cell that are tried along each axis. Long waves differ most, and get most of them. */
const PHASES = Array.from({ length: 9 }, (_, k) => (Math.PI / 2) * (k / 8) ** 3);
const SQUARINGS = 40;

export function stabilityOf(settings: PlaneSettings): Findings {
  const symbolsAt = symbolsOf(settings);
  const radii = PHASES.flatMap((x) => symbolsAt(x, PHASES).map(spectralRadius));
  return { amplification: Math.max(...radii) };
}

/**
 * Gives the matrices by which a step multiplies waves in u, v, the splitting error and the surface, for a phase along x
 * and each of some along y. The surface is a quarter of a period from the others, which makes them real.
 */
function symbolsOf(settings: PlaneSettings): (x: number, ys: readonly number[]) => Dense[] {
  const { dt, depth, spacing, coriolis } = settings;
  const half = FRAME + 2 + Math.ceil((HALF_WIDTH * Math.sqrt(GRAVITY * depth) * dt) / spacing);
  const grid = new EGrid(new ThreadPool(1), 2 * half, 2 * half, FRAME);
  const plane = {
    spacing,
    radius: Number.POSITIVE_INFINITY,
    gravity: GRAVITY,
    coriolis: () => coriolis,
    orography: () => 0,
  };
  const state = new SplitState(grid, plane);
  state.depth = depth;
  const explicit = explicitSubstep(state, 1, false);
  const adjust = splitAdjustment(state, dt, settings.splitting === "modified");
  const fields = [state.now.u, state.now.v, state.error, state.now.surface];
  const kinds: PointKind[] = [WIND, WIND, WIND, HEIGHT];
  const responses = fields.map((source, k) => {
    for (const field of fields) field.fill(0);
    source[grid.indexOf(2 * half + kinds[k], 2 * half)] = IMPULSE;
    explicit(dt, 0);
    adjust();
    if (settings.splitting === "plain") state.error.fill(0);
    return fields.map((field) => field.map((value) => value / IMPULSE));
  });
  return (x, ys) => {
    const entries = kinds.map((to, i) =>
      kinds.map((from, k) => {
        const phase = (column: number): number => x * (column - 2 * half - from) + ((from - to) * Math.PI) / 2;
        const rows = rowSums(grid, to, responses[k][i], phase);
        return ys.map((y) =>
          rows.reduce(
            (sum, [re, im], row) => sum + re * Math.cos(y * (row - 2 * half)) - im * Math.sin(y * (row - 2 * half)),
            0,
          ),
        );
      }),
    );
    return ys.map((_, wave) => dense(4, 4, (i, k) => entries[i][k][wave]));
  };
}

/** For each row, the sum of its values times exp(i phase). */
function rowSums(grid: EGrid, kind: PointKind, values: Float64Array, phase: (column: number) => number): number[][] {
  const [cos, sin] = [Math.cos, Math.sin].map((part) =>
    Float64Array.from({ length: grid.columns }, (_, k) => part(phase(k))),
  );
  return Array.from({ length: grid.rows }, (_, row) => {
    let [re, im] = [0, 0];
    for (let column = (row + kind) % 2; column < grid.columns; column += 2) {
      re += cos[column] * values[grid.indexOf(column, row)];
      im += sin[column] * values[grid.indexOf(column, row)];
    }
    return [re, im];
  });
}

/** Gelfand's limit of the norms of powers, which close eigenvalues do not upset. */
function spectralRadius(matrix: Dense): number {
  let [power, logarithm] = [matrix, 0];
  for (let k = 0; k < SQUARINGS; k++) {
    const size = Math.hypot(...power.data);
    logarithm += Math.log(size) / 2 ** k;
    const scaled = { ...power, data: power.data.map((entry) => entry / size) };
    power = multiply(scaled, scaled);
  }
  return Math.exp(logarithm);
}
