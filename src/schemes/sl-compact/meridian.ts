/** The compact formulas of Tolstykh (2002) along a meridian, as matrices for each zonal wavenumber m. */
import type { Bands, Quotient } from "../../solvers/banded/banded.js";

/** Where values stand: on the rows from pole to pole, or half a step south of each row but the last. */
type Staggering = "rows" | "halves";

/** The weights of the staggered derivative (3) on its left-hand side. */
export const STAGGERED: readonly number[] = [1 / 24, 11 / 12, 1 / 24];

/** Lele's (1992) interpolation of sixth order to the middles of intervals: its left-hand side, and its right. */
const MIDDLES = [0.3, 1, 0.3];
const ENDS = [0.05, 0.75, 0.75, 0.05];

/** Over a pole, wavenumber m of a scalar is multiplied by (-1)ᵐ, and that of a vector's component by the opposite. */
const SCALAR = 1;
const COMPONENT = -1;

export class Meridian {
  /** The index of the south pole, and the spacing in radians. */
  readonly last: number;
  readonly step: number;
  /** The cosine of latitude on each row, and at each half. */
  readonly cosines: Float64Array;
  readonly halfCosines: Float64Array;

  constructor(readonly rows: number) {
    this.last = rows - 1;
    this.step = Math.PI / this.last;
    this.cosines = Float64Array.from({ length: rows }, (_, j) => (this.isPole(j) ? 0 : Math.sin(j * this.step)));
    this.halfCosines = Float64Array.from({ length: this.last }, (_, j) => Math.sin((j + 0.5) * this.step));
  }

  isPole(row: number): boolean {
    return row === 0 || row === this.last;
  }

  /** The northward derivative of a scalar, by (1). */
  northward(): Quotient {
    const difference = [1, 0, -1].map((weight) => weight / (2 * this.step));
    return this.toComponent([1 / 6, 2 / 3, 1 / 6], this.stencil(difference, 1, "rows", SCALAR));
  }

  /** A vector's component from the halves to the rows. */
  toRows(): Quotient {
    return this.toComponent(MIDDLES, this.stencil(ENDS, 2, "halves", COMPONENT));
  }

  toHalves(): Quotient {
    return pinned(
      { solve: this.stencil(MIDDLES, 1, "halves", COMPONENT), multiply: this.stencil(ENDS, 1, "rows", COMPONENT) },
      (_, row) => row === this.last,
    );
  }

  /**
   * From v at the halves to ∂(v cos φ)/∂φ over cos φ, by (3). At a pole that is unbounded for wavenumber 1, whose
   * unknown there is the derivative itself.
   */
  meridionalDivergence(): Quotient {
    const mass = (m: number, row: number, column: number): number => {
      if (m === 1 && this.isPole(column)) return row === column ? STAGGERED[1] / 2 : STAGGERED[0];
      if (m === 1 && this.isPole(row)) return STAGGERED[0] * this.cosines[column];
      return this.mass(row, column);
    };
    return pinned(
      {
        solve: { lower: 1, upper: 1, entry: mass },
        multiply: { lower: 1, upper: 0, entry: (_, row, half) => this.flux(row, half) },
      },
      (m, row) => m > 1 && this.isPole(row),
    );
  }

  /**
   * The weight of a scalar at `column` in the equation of `row`: that of (3) times cos φ. The equation of a pole is the
   * integral over its cap, where the zonal mean is a parabola.
   */
  mass(row: number, column: number): number {
    if (column < 0 || column > this.last) return 0;
    if (!this.isPole(row)) return STAGGERED[column - row + 1] * this.cosines[column];
    const beside = this.step / 64;
    return row === column ? (2 * Math.sin(this.step / 4) ** 2) / this.step - beside : beside;
  }

  /** The weight in that equation of a northward component at `half`, which is `row` or the one before. */
  flux(row: number, half: number): number {
    if (half < 0 || half >= this.last) return 0;
    return ((half < row ? 1 : -1) * this.halfCosines[half]) / this.step;
  }

  /** On a pole, a vector has only wavenumber 1. */
  private toComponent(left: readonly number[], multiply: Bands): Quotient {
    const solve = this.stencil(left, 1, "rows", COMPONENT);
    return pinned({ solve, multiply }, (m, row) => m !== 1 && this.isPole(row));
  }

  /** The matrix of weights that start `lower` places before each row, with those beyond a pole folded back. */
  stencil(weights: readonly number[], lower: number, places: Staggering, kind: number = COMPONENT): Bands {
    const shift = Number(places === "halves");
    const entry = (m: number, row: number, column: number): number => {
      let sum = 0;
      for (let k = 0; k < weights.length; k++) {
        const place = row - lower + k;
        const folded = place < 0 ? -shift - place : Math.min(place, 2 * this.last - shift - place);
        if (folded === column) sum += weights[k] * (folded === place ? 1 : m % 2 ? -kind : kind);
      }
      return sum;
    };
    return { lower, upper: weights.length - 1 - lower, entry };
  }
}

/** The map with a result of 0 on some rows. */
function pinned({ solve, multiply }: Required<Quotient>, isZero: (m: number, row: number) => boolean): Quotient {
  return {
    solve: { ...solve, entry: (m, row, k) => (isZero(m, row) ? Number(row === k) : solve.entry(m, row, k)) },
    multiply: { ...multiply, entry: (m, row, k) => (isZero(m, row) ? 0 : multiply.entry(m, row, k)) },
  };
}
