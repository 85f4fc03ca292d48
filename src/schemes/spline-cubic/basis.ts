import type { ThreadPool } from "../../runtime/thread-pool.js";
import { BandedOperator, type Quotient } from "../../solvers/banded/banded.js";
import type { RingGrid } from "../../spaces/rings/grid.js";
import { ringStep, VALUES } from "../../spaces/splines/grid.js";
import { ModePart } from "./layout.js";

const PARTS = [ModePart.U, ModePart.V, ModePart.Surface, ModePart.Orography];

/**
 * The bicubic splines, one zonal order m at a time. Along a ring their derivative is then a factor. Along a meridian
 * they go on over the pole, where an even order is even and an odd one odd.
 */
export class CubicBasis {
  readonly rings: number;
  readonly orders: number;
  /** The step in latitude. */
  readonly step: number;
  readonly cosines: Float64Array;
  readonly sines: Float64Array;

  constructor(
    readonly pool: ThreadPool,
    readonly grid: RingGrid,
    private readonly knots: "equator" | "ring",
  ) {
    this.rings = grid.rings.counts.length;
    this.orders = Math.ceil(grid.nlon / 2);
    this.step = ringStep(grid);
    this.cosines = grid.rings.latitudes.map(Math.cos);
    this.sines = grid.rings.latitudes.map(Math.sin);
  }

  newSpectrum(): Float64Array {
    return this.pool.arena.doubles(this.orders * this.rings * ModePart.Size);
  }

  /** Where the mode of order m on ring j starts in a spectrum. */
  modeOf(m: number, j: number): number {
    return (m * this.rings + j) * ModePart.Size;
  }

  holds(m: number, j: number): boolean {
    return 2 * m < this.grid.rings.counts[j];
  }

  isPole(j: number): boolean {
    return j === 0 || j === this.rings - 1;
  }

  /** The derivative in longitude at the knots, over i. */
  wavenumber(m: number, j: number): number {
    const width = (2 * Math.PI) / (this.knots === "ring" ? this.grid.rings.counts[j] : this.grid.nlon);
    return this.holds(m, j) ? Math.sin(m * width) / (width * knotValue(m * width)) : 0;
  }

  /** The value on ring j of the B-spline of ring k, in a function that is even (0) or odd (1) about the poles. */
  mass(parity: number, j: number, k: number): number {
    if (j === k) return 4 / 6;
    if (Math.abs(j - k) > 1) return 0;
    return this.isPole(j) ? (1 - (parity % 2)) / 3 : 1 / 6;
  }

  /** Its derivative in latitude there. The derivatives s of the spline through values y have mass(parity + 1) s = derivative y. */
  derivative(parity: number, j: number, k: number): number {
    if (Math.abs(j - k) !== 1) return 0;
    return ((j - k) / (2 * this.step)) * (this.isPole(j) ? 2 * (parity % 2) : 1);
  }

  /** An operator along the meridians on all of a spectrum. Its matrices are numbered by `matrix` of the order. */
  meridional(quotient: Quotient, matrix: (m: number) => number): BandedOperator {
    const order = (line: number): number => Math.floor(line / VALUES);
    return new BandedOperator(this.pool, {
      count: VALUES * this.orders,
      size: this.rings,
      matrix: (line) => matrix(order(line)),
      lines: { start: (line) => this.modeOf(order(line), 0) + PARTS[line % VALUES], stride: ModePart.Size },
      imaginary: ModePart.ImaginaryU,
      ...quotient,
    });
  }
}

/** The value at a knot of a wave of unit coefficients, with this phase from each knot to the next. */
export function knotValue(phase: number): number {
  return (2 + Math.cos(phase)) / 3;
}
