/** Between spectra and values, for the start and for output. Everything is in the grid's frame, on the unit sphere. */

import type { ThreadPool } from "../../runtime/thread-pool.js";
import { sumModes } from "../../solvers/fft/fft.js";
import { ZonalFourier } from "../../solvers/separable/fourier.js";
import { placeRing, pointAt } from "../../sphere/vector.js";
import type { GalerkinOperators } from "./operators.js";
import { basisAt, type Covering } from "./space.js";

/** Within this angle of a pole, x and y tell the latitude better than z does. */
const NEAR_POLE = 1e-3;

/** What is taken of a field: its value, or a component of the wind whose stream function it is. */
export type Reading = "value" | "east" | "north";

/** A reading of the basis functions of wavenumber m is `real + i imaginary` times a list of their `Covering`. */
function factorsOf(
  reading: Reading,
  m: number,
): [list: "values" | "derivatives" | "secants", real: number, imaginary: number] {
  return reading === "value" ? ["values", 1, 0] : reading === "east" ? ["derivatives", -1, 0] : ["secants", 0, m];
}

/** Writes the Fourier coefficients of a reading at one latitude, `stride` apart from `start` on. */
function modesAt(
  { fourier }: GalerkinOperators,
  covering: Covering,
  [spectrum, reading]: Read,
  modes: Float64Array,
  start: number,
  stride: number,
): void {
  for (let m = 0; m < fourier.orders; m++) {
    const [list, real, imaginary] = factorsOf(reading, m);
    const basis = covering[list][m % 2];
    let [re, im] = [0, 0];
    for (let k = 0, at = m * fourier.orderStride + 2 * covering.first; k < basis.length; k++, at += 2) {
      re += basis[k] * spectrum[at];
      im += basis[k] * spectrum[at + 1];
    }
    modes[start + m * stride] = real * re - imaginary * im;
    modes[start + m * stride + 1] = real * im + imaginary * re;
  }
}

export type Read = readonly [spectrum: Float64Array, reading: Reading];

/** Readings at scattered points. A pole has the east and north of longitude 0. */
export function readAt(operators: GalerkinOperators, points: Float64Array, reads: Read[]): Float64Array[] {
  const { orders } = operators.fourier;
  const results = reads.map(() => new Float64Array(points.length / 3));
  const modes = reads.map(() => new Float64Array(2 * orders));
  for (let i = 0, last = Number.NaN; i < points.length / 3; i++) {
    const [x, y, given] = pointAt(points, i);
    const radius = Math.hypot(x, y);
    // A rotation leaves a pole's z short of 1 by rounding, which a division by cos φ would make as large as the wind.
    const z = radius < NEAR_POLE ? Math.sign(given) * Math.sqrt(1 - radius * radius) : given;
    const [cos, sin] = radius ? [x / radius, y / radius] : [1, 0];
    const covering = z === last && radius >= NEAR_POLE ? undefined : basisAt(operators.space.splines, z, radius);
    last = z;
    for (const [k, read] of reads.entries()) {
      if (covering) modesAt(operators, covering, read, modes[k], 0, 2);
      results[k][i] = 2 * sumModes(modes[k], cos, sin) - modes[k][0];
    }
  }
  return results;
}

/** The points of the scheme's quadrature, ring by ring from the south. */
export class SplineQuadrature {
  readonly points: Float64Array;
  readonly weights: Float64Array;
  private readonly coverings: Covering[];
  private readonly fourier: ZonalFourier;
  private readonly modes: Float64Array;
  private readonly values: Float64Array;

  constructor(
    pool: ThreadPool,
    private readonly operators: GalerkinOperators,
  ) {
    const { splines, rule } = operators.space;
    const { nlon, orders } = operators.fourier;
    const rows = rule.points.length;
    this.coverings = Array.from(rule.points, (z) => basisAt(splines, z));
    this.fourier = new ZonalFourier(pool, { rows, nlon, orders });
    this.modes = this.fourier.allocate();
    this.values = pool.arena.doubles(rows * nlon);
    this.weights = this.values.map((_, i) => (2 * Math.PI * rule.weights[Math.floor(i / nlon)]) / nlon);
    this.points = new Float64Array(3 * rows * nlon);
    for (const [j, z] of rule.points.entries()) placeRing(this.points, j * nlon, nlon, Math.sqrt((1 - z) * (1 + z)), z);
  }

  read(read: Read): Float64Array {
    const { fourier, modes } = this;
    for (const [j, covering] of this.coverings.entries()) {
      modesAt(this.operators, covering, read, modes, 2 * j, fourier.orderStride);
    }
    fourier.synthesise(modes, this.values);
    return this.values.slice();
  }

  /** Sets `spectrum` to the field whose integrals against the basis are those of the values against its readings. */
  project(spectrum: Float64Array, ...parts: [values: Float64Array, reading: Reading][]): void {
    const { fourier, modes, operators } = this;
    const integrals = new Float64Array(spectrum.length);
    for (const [values, reading] of parts) {
      this.values.set(values);
      fourier.analyse(this.values, modes);
      for (const [j, covering] of this.coverings.entries()) {
        const weight = operators.space.rule.weights[j];
        for (let m = 0; m < fourier.orders; m++) {
          const [list, real, imaginary] = factorsOf(reading, m);
          const [re, im] = [modes[m * fourier.orderStride + 2 * j], modes[m * fourier.orderStride + 2 * j + 1]];
          const first = m * operators.fourier.orderStride + 2 * covering.first;
          covering[list][m % 2].forEach((basis, k) => {
            integrals[first + 2 * k] += weight * basis * (real * re + imaginary * im);
            integrals[first + 2 * k + 1] += weight * basis * (real * im - imaginary * re);
          });
        }
      }
    }
    operators.resolve(integrals, spectrum);
  }
}
