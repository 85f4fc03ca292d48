/** B-splines of any degree on a line or a circle. */
import { gauss, type Rule } from "./jacobi.js";

/** Spline i covers cells i - degree to i, and together they sum to 1. */
export interface Splines {
  readonly degree: number;
  readonly cells: number;
  /** How many there are. The index of a periodic one is taken modulo this. */
  readonly count: number;
  readonly periodic: boolean;
  /** The ends of the cells, ascending, with `degree` more knots on each side. */
  readonly knots: Float64Array;
}

/** With repeated knots at the ends, so that only the first and the last spline are not zero there. */
export function clampedSplines(breaks: ArrayLike<number>, degree: number): Splines {
  const cells = breaks.length - 1;
  const knots = knotsOf(cells, degree, (k) => breaks[Math.max(0, Math.min(cells, k))]);
  return { degree, cells, count: cells + degree, periodic: false, knots };
}

/** With equal cells, and knots that run on past the ends. */
export function uniformSplines(from: number, to: number, cells: number, degree: number): Splines {
  const knots = knotsOf(cells, degree, (k) => from + ((to - from) * k) / cells);
  return { degree, cells, count: cells + degree, periodic: false, knots };
}

export function periodicSplines(from: number, period: number, cells: number, degree: number): Splines {
  return { ...uniformSplines(from, from + period, cells, degree), count: cells, periodic: true };
}

function knotsOf(cells: number, degree: number, knot: (index: number) => number): Float64Array {
  return Float64Array.from({ length: cells + 1 + 2 * degree }, (_, k) => knot(k - degree));
}

/**
 * Writes the degree + 1 splines that cover x, or a derivative of them, and returns the index of the first, which is
 * that of the cell. Past the end of a line, the last cell's polynomials go on.
 */
export function splinesAt(splines: Splines, x: number, out: Float64Array, derivative = 0): number {
  const { degree, cells, knots } = splines;
  const period = knots[degree + cells] - knots[degree];
  const at = splines.periodic ? x - period * Math.floor((x - knots[degree]) / period) : x;
  let cell = 0;
  for (let beyond = cells; beyond - cell > 1; ) {
    const middle = (cell + beyond) >> 1;
    if (at < knots[degree + middle]) beyond = middle;
    else cell = middle;
  }
  // Cox and de Boor's recurrence, whose last rounds differentiate.
  out[0] = derivative > degree ? 0 : 1;
  for (let p = 1; p <= degree; p++) {
    const differentiate = p > degree - derivative;
    let saved = 0;
    for (let r = 0; r < p; r++) {
      const right = knots[degree + cell + r + 1];
      const left = knots[degree + cell + r + 1 - p];
      const share = out[r] / (right - left);
      out[r] = saved + share * (differentiate ? -p : right - at);
      saved = share * (differentiate ? p : at - left);
    }
    out[p] = saved;
  }
  return cell;
}

/** `splinesAt` for knots at the integers, at the fraction t of a cell. */
export function cardinalSplines(degree: number, t: number, out: Float64Array, derivative = 0): void {
  splinesAt(uniformSplines(0, 1, 1, degree), t, out, derivative);
}

/** Gauss's rule of so many points in each cell. */
export function cellQuadrature(breaks: ArrayLike<number>, points: number): Rule {
  const rule = gauss(points);
  const over = (entry: (left: number, half: number, k: number) => number): Float64Array =>
    Float64Array.from({ length: (breaks.length - 1) * points }, (_, index) => {
      const cell = Math.floor(index / points);
      return entry(breaks[cell], (breaks[cell + 1] - breaks[cell]) / 2, index % points);
    });
  return {
    points: over((left, half, k) => left + half * (1 + rule.points[k])),
    weights: over((_, half, k) => half * rule.weights[k]),
  };
}

/** A banded matrix of integrals. */
export interface Gram {
  readonly rows: number;
  readonly columns: number;
  /** Entries are 0 farther than this from the diagonal, going round if the splines are periodic. */
  readonly bandwidth: number;
  entry(row: number, column: number): number;
}

interface Integrand {
  weight?(x: number): number;
  /** The orders of the derivatives of the test and the trial splines. */
  readonly derivatives?: readonly [number, number];
}

/** The integrals of each test spline (a row) times each trial spline (a column). Their knots may differ. */
export function gramMatrix(test: Splines, trial: Splines, rule: Rule, integrand: Integrand = {}): Gram {
  const { weight, derivatives = [0, 0] } = integrand;
  const [tests, trials] = [new Float64Array(test.degree + 1), new Float64Array(trial.degree + 1)];
  const entries = Array.from({ length: test.count }, () => new Map<number, number>());
  let bandwidth = 0;
  rule.points.forEach((x, q) => {
    const firstRow = splinesAt(test, x, tests, derivatives[0]);
    const firstColumn = splinesAt(trial, x, trials, derivatives[1]);
    const factor = rule.weights[q] * (weight?.(x) ?? 1);
    for (let i = 0; i <= test.degree; i++) {
      for (let j = 0; j <= trial.degree; j++) {
        const [row, column] = [(firstRow + i) % test.count, (firstColumn + j) % trial.count];
        entries[row].set(column, (entries[row].get(column) ?? 0) + factor * tests[i] * trials[j]);
        const apart = Math.abs(row - column);
        bandwidth = Math.max(bandwidth, test.periodic ? Math.min(apart, test.count - apart) : apart);
      }
    }
  });
  return { rows: test.count, columns: trial.count, bandwidth, entry: (row, column) => entries[row]?.get(column) ?? 0 };
}
