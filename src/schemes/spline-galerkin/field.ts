import { once } from "../../base/once.js";
import { periodicSplines, splinesAt } from "../../numerics/bspline.js";
import type { ThreadPool } from "../../runtime/thread-pool.js";
import { BandedOperator } from "../../solvers/banded/banded.js";
import { ZonalFourier } from "../../solvers/separable/fourier.js";
import { type BilinearForm, kindOf, type SplineBasis, symbol } from "./basis.js";

/** A spline's value, or a wind, at a longitude and a colatitude. */
export type Interpolant = (longitude: number, colatitude: number) => number;

/** A wind on a pole is the limit of its image over the distance, which is taken this many radians away. */
const NEAR_POLE = 1e-8;

/**
 * Takes one field between its values on its lattice, the coefficients of the spline through them, and that spline's
 * integrals against the basis. The last two are spectra, in which the splines in longitude are only factors. Those are
 * left out here, as they would cancel.
 */
export class SplineField {
  readonly fourier: ZonalFourier;
  readonly mass: BilinearForm;
  /** What the equations are given, and what they give back. */
  readonly given: Float64Array;
  readonly found: Float64Array;
  private readonly fit: BandedOperator;
  private readonly evaluate: BandedOperator;
  private readonly weigh: BandedOperator;
  private readonly unweigh: BandedOperator;

  constructor(
    private readonly pool: ThreadPool,
    readonly basis: SplineBasis,
  ) {
    const { on, degree } = basis;
    const fourier = new ZonalFourier(pool, { rows: on.rows, nlon: on.size / on.rows });
    [this.fourier, this.given, this.found] = [fourier, fourier.allocate(), fourier.allocate()];
    this.mass = basis.invertible(basis.mass());
    const banded = (use: "solve" | "multiply", bandwidth: number, entry: BilinearForm): BandedOperator =>
      new BandedOperator(pool, {
        count: fourier.orders,
        size: on.rows,
        matrix: kindOf,
        lines: { start: (m) => m * fourier.orderStride, stride: 2 },
        imaginary: 1,
        [use]: { lower: bandwidth, upper: bandwidth, entry },
      });
    this.fit = banded("solve", degree - 1, basis.invertible(basis.values));
    this.evaluate = banded("multiply", degree - 1, basis.values);
    this.weigh = banded("multiply", degree, this.mass);
    this.unweigh = banded("solve", degree, this.mass);
  }

  giveCoefficients(values: Float64Array): void {
    this.fourier.analyse(values, this.given);
    this.fit.apply(this.given);
  }

  giveIntegrals(values: Float64Array): void {
    this.giveCoefficients(values);
    this.weigh.apply(this.given);
  }

  /** It uses up what was found. A wind on a pole is left at 0. */
  takeCoefficients(values: Float64Array): void {
    this.evaluate.apply(this.found);
    this.fourier.synthesise(this.found, values);
  }

  takeIntegrals(values: Float64Array): void {
    this.unweigh.apply(this.found);
    this.takeCoefficients(values);
  }

  /** The spline through `values`. */
  interpolant(values: Float64Array): Interpolant {
    const { splines, degree, on, isWind } = this.basis;
    const { nlon } = this.fourier;
    const coefficients = this.plainCoefficients(values);
    const from = (2 * Math.PI * (on.shift + (degree - 1) / 2)) / nlon;
    const zonal = periodicSplines(from, 2 * Math.PI, nlon, degree);
    const [along, down] = [new Float64Array(degree + 1), new Float64Array(degree + 1)];
    return (longitude, colatitude) => {
      const inside = isWind ? Math.max(NEAR_POLE, Math.min(Math.PI - NEAR_POLE, colatitude)) : colatitude;
      const [column, row] = [splinesAt(zonal, longitude, along), splinesAt(splines, inside, down)];
      let sum = 0;
      for (let j = 0; j <= degree; j++) {
        for (let i = 0; i <= degree; i++)
          sum += down[j] * along[i] * coefficients[(row + j) * nlon + ((column + i) % nlon)];
      }
      return isWind ? sum / Math.sin(inside) : sum;
    };
  }

  private readonly plain = once(() => {
    const [rows, nlon] = [this.basis.splines.count, this.fourier.nlon];
    const fourier = new ZonalFourier(this.pool, { rows, nlon });
    return { fourier, spectrum: fourier.allocate(), coefficients: this.pool.arena.doubles(rows * nlon) };
  });

  /** Those of the products of plain B-splines, row after row. */
  private plainCoefficients(values: Float64Array): Float64Array {
    const { given, basis } = this;
    const { fourier, spectrum, coefficients } = this.plain();
    this.giveCoefficients(values);
    spectrum.fill(0);
    for (let m = 0; m < fourier.orders; m++) {
      const factor = 1 / symbol(basis.degree, 0, (2 * Math.PI * m) / fourier.nlon);
      const [from, to] = [m * this.fourier.orderStride, m * fourier.orderStride];
      basis.parts[kindOf(m)].forEach((parts, row) => {
        for (const [spline, weight] of parts) {
          spectrum[to + 2 * spline] += factor * weight * given[from + 2 * row];
          spectrum[to + 2 * spline + 1] += factor * weight * given[from + 2 * row + 1];
        }
      });
    }
    fourier.synthesise(spectrum, coefficients);
    return coefficients.slice();
  }
}
