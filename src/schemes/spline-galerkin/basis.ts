/** The splines of one field, on the unit sphere. Each is centred on a point of the field's lattice. */
import { cardinalSplines, cellQuadrature, gramMatrix, type Splines, uniformSplines } from "../../numerics/bspline.js";
import { cosine, isPole, type Stagger } from "../../spaces/c-grid/stagger.js";

/** An entry of the matrix, in latitude, of zonal wavenumber m. */
export type BilinearForm = (m: number, row: number, column: number) => number;

/** A multiple of a plain B-spline. */
type SplineWeight = readonly [spline: number, weight: number];

/** Wavenumbers of one kind have the same basis: 0, the odd ones, and the other even ones. */
export function kindOf(m: number): number {
  return m && 2 - (m % 2);
}

export class SplineBasis {
  /** In colatitude. Spline j + 1 is centred on row j, so the first and the last lie beyond the poles. */
  readonly splines: Splines;
  /** For each kind of wavenumber and each row, the parts of its function. A row that is no unknown has none. */
  readonly parts: readonly (readonly SplineWeight[])[][];
  private readonly intervals: number;
  /** A spline's value on its own row, and on the next. */
  private readonly heights: number[];

  /** The splines of a wind describe its image, which is the wind times the cosine of latitude. */
  constructor(
    readonly on: Stagger,
    readonly degree: number,
    readonly isWind: boolean,
  ) {
    this.intervals = on.rows - Number(on.onPoles);
    const step = Math.PI / this.intervals;
    const cells = on.rows + 2 - degree;
    const from = (step * (degree - (on.onPoles ? 3 : 2))) / 2;
    this.splines = uniformSplines(from, from + cells * step, cells, degree);
    this.heights = degree === 2 ? [6 / 8, 1 / 8] : [1, 0];
    this.parts = [0, 1, 2].map((kind) => Array.from({ length: on.rows }, (_, row) => this.partsOf(kind, row)));
  }

  /** What each function (a column) gives at the points of each row: the scalar, or the wind. */
  readonly values: BilinearForm = (m, row, column) => {
    const parts = this.parts[kindOf(m)];
    if (parts[row].length === 0) return 0;
    const height = (spline: number): number => this.heights[Math.abs(spline - 1 - row)] ?? 0;
    const value = parts[column].reduce((sum, [spline, weight]) => sum + weight * height(spline), 0);
    return this.isWind ? value / cosine(this.on, row) : value;
  };

  /** The weight makes this the energy of either kind of field. */
  mass(): BilinearForm {
    return this.against(this, (colatitude) => Math.sin(colatitude) ** (this.isWind ? -1 : 1));
  }

  /**
   * The integrals of its functions times those of `trial`, or their derivatives in colatitude. The rule has two of
   * Gauss's points in each half of a cell, so that the knots of no lattice fall within a piece.
   */
  against(trial: SplineBasis, weight: (colatitude: number) => number, derivative = 0): BilinearForm {
    const halves = 2 * this.intervals;
    const breaks = Array.from({ length: halves + 1 }, (_, k) => (Math.PI * k) / halves);
    const integrand = { weight, derivatives: [0, derivative] as const };
    const { entry } = gramMatrix(this.splines, trial.splines, cellQuadrature(breaks, 2), integrand);
    return (m, row, column) => {
      let sum = 0;
      for (const [i, a] of this.parts[kindOf(m)][row] ?? []) {
        for (const [j, b] of trial.parts[kindOf(m)][column] ?? []) sum += a * b * entry(i, j);
      }
      return sum;
    };
  }

  /** `form`, with a 1 on the diagonal for each row that is no unknown. */
  invertible(form: BilinearForm): BilinearForm {
    return (m, row, column) => (this.parts[kindOf(m)][row]?.length ? form(m, row, column) : Number(row === column));
  }

  /**
   * The spline beyond a pole joins those on this side. The mean of a scalar is level at the pole, and all else is 0
   * there. A spline on the pole is then no unknown either, and the wave goes on over it as a smooth one does.
   */
  private partsOf(kind: number, row: number): SplineWeight[] {
    const { on, heights } = this;
    const isFree = kind === 0 && !this.isWind;
    if (isPole(on, row) && !isFree) return [];
    const parts: SplineWeight[] = [[row + 1, 1]];
    const mirror = (on.onPoles ? kind !== 1 : isFree) ? 1 : -1;
    for (const [distance, beyond, pole] of [
      [row, 0, 1],
      [on.rows - 1 - row, on.rows + 1, on.rows],
    ]) {
      if (distance !== Number(on.onPoles)) continue;
      parts.push([beyond, mirror]);
      if (on.onPoles && !isFree) parts.push([pole, (-(1 + mirror) * heights[1]) / heights[0]]);
    }
    return parts;
  }
}

/**
 * The sum, over the points of a row, of a B-spline times a wave that turns by `angle` from point to point. The spline's
 * centre is on a point, or `shift` from one. A derivative gives the sum with the sine, and a value that with the cosine.
 */
export function symbol(degree: number, shift: 0 | 0.5, angle: number, derivative = 0): number {
  const values = new Float64Array(degree + 1);
  const fraction = (shift + (degree + 1) / 2) % 1;
  cardinalSplines(degree, fraction, values, derivative);
  const wave = derivative ? Math.sin : Math.cos;
  return values.reduce((sum, value, k) => sum + value * wave(angle * (fraction - k + (degree - 1) / 2)), 0);
}
