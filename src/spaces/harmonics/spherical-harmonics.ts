import { checkInteger, checkPositive, InputError } from "../../base/errors.js";
import type { Mesh } from "../../mesh/mesh.js";
import { ThreadPool } from "../../runtime/thread-pool.js";
import { add, dot, eastNorth, pointAt, scale } from "../../sphere/vector.js";
import { gaussianGrid } from "../rings/grid.js";
import { Harmonics } from "./harmonics.js";
import { truncationOf } from "./truncation.js";

export interface TruncationOptions {
  /** The triangular truncation. The default is the most that a full grid holds, and the cubic one on a reduced grid. */
  truncation?: number;
  /** The sphere's radius, in the unit of length of the derivatives. The default is 1. */
  radius?: number;
}

/** For each degree from 0 to the truncation, its part in the mean of (u² + v²) / 2 over the sphere. */
export interface KineticEnergySpectrum {
  readonly total: Float64Array;
  readonly rotational: Float64Array;
  readonly divergent: Float64Array;
}

/**
 * Spherical harmonics for values at the vertices of a Gaussian grid, full or reduced. u and v are eastward and
 * northward on the planet, even if the grid is rotated. Every result is a new array, and is truncated.
 *
 * A field is the sum of c(m, n) P(m, n) exp(imλ), and of the conjugates of its terms with m > 0, in the grid's own
 * longitude and latitude. Each P has a mean square of 1 and no Condon-Shortley sign, so c(0, 0) is the mean.
 */
export class SphericalHarmonics {
  readonly truncation: number;
  readonly radius: number;
  private readonly harmonics: Harmonics;
  private readonly curls: Float64Array;
  private readonly divergences: Float64Array;

  constructor(mesh: Mesh, { truncation, radius = 1 }: TruncationOptions = {}) {
    const grid = gaussianGrid(mesh, "a transform to spherical harmonics");
    const { counts } = grid.rings;
    if (truncation !== undefined) checkInteger("the truncation", truncation, 1);
    checkPositive("the radius", radius);
    const most = counts[0] === grid.nlon ? Math.min(counts.length, Math.ceil(grid.nlon / 2)) - 1 : undefined;
    this.truncation = truncationOf(grid.rings, truncation ?? most);
    this.radius = radius;
    this.harmonics = new Harmonics(new ThreadPool(1), grid, this.truncation, 2);
    [this.curls, this.divergences] = [this.harmonics.allocate(), this.harmonics.allocate()];
  }

  /** Where the real part of c(m, n) is among the coefficients. Its imaginary part follows it. */
  index(m: number, n: number): number {
    checkInteger("the degree n", n, 0, this.truncation);
    checkInteger("the order m", m, 0, n);
    return m * (2 * this.truncation + 1 - m) + 2 * n;
  }

  /** The coefficients of a field: for each order m, those of the degrees from m to the truncation. */
  analyse(values: ArrayLike<number>): Float64Array {
    const series = this.seriesOf(values, this.curls);
    const coefficients = new Float64Array((this.truncation + 1) * (this.truncation + 2));
    this.forEachOrder((own, packed, length) => coefficients.set(series.subarray(own, own + length), packed));
    return coefficients;
  }

  synthesise(coefficients: ArrayLike<number>): Float64Array {
    const { truncation } = this;
    const given = checked(
      "coefficients",
      coefficients,
      (truncation + 1) * (truncation + 2),
      `at truncation ${truncation}`,
    );
    const series = this.curls.fill(0);
    this.forEachOrder((own, packed, length) => series.set(given.subarray(packed, packed + length), own));
    return this.harmonics.synthesise(series);
  }

  gradient(values: ArrayLike<number>): { u: Float64Array; v: Float64Array } {
    const laplacian = this.scaled(this.seriesOf(values, this.divergences), (eigenvalue) => -eigenvalue / this.radius);
    const vectors = this.harmonics.synthesiseVectors(this.curls.fill(0), laplacian);
    const { grid } = this.harmonics;
    const [u, v] = [0, 1].map((axis) =>
      grid.areas.map((_, i) => dot(pointAt(vectors, i), eastNorth(pointAt(grid.mesh.vertices, i))[axis])),
    );
    return { u, v };
  }

  divergence(u: ArrayLike<number>, v: ArrayLike<number>): Float64Array {
    this.analyseWind(u, v);
    return this.harmonics.synthesise(this.scaled(this.divergences, () => 1 / this.radius));
  }

  /** The upward component, which for a wind is its vorticity. */
  curl(u: ArrayLike<number>, v: ArrayLike<number>): Float64Array {
    this.analyseWind(u, v);
    return this.harmonics.synthesise(this.scaled(this.curls, () => 1 / this.radius));
  }

  laplacian(values: ArrayLike<number>): Float64Array {
    const series = this.seriesOf(values, this.curls);
    return this.harmonics.synthesise(this.scaled(series, (eigenvalue) => -eigenvalue / this.radius ** 2));
  }

  /** The field of mean 0 whose Laplacian is `values` less their mean. */
  inverseLaplacian(values: ArrayLike<number>): Float64Array {
    const series = this.seriesOf(values, this.curls);
    return this.harmonics.synthesise(
      this.scaled(series, (eigenvalue) => eigenvalue && -(this.radius ** 2) / eigenvalue),
    );
  }

  kineticEnergySpectrum(u: ArrayLike<number>, v: ArrayLike<number>): KineticEnergySpectrum {
    const { truncation, harmonics } = this;
    this.analyseWind(u, v);
    const [rotational, divergent] = [this.curls, this.divergences].map((series) => {
      const energies = new Float64Array(truncation + 1);
      for (let m = 0; m <= truncation; m++) {
        for (let n = Math.max(1, m); n <= truncation; n++) {
          const at = 2 * (harmonics.functions.start(m) + n - m);
          energies[n] += ((m === 0 ? 0.5 : 1) * (series[at] ** 2 + series[at + 1] ** 2)) / (n * (n + 1));
        }
      }
      return energies;
    });
    return { total: rotational.map((energy, n) => energy + divergent[n]), rotational, divergent };
  }

  private valuesOf(name: string, values: ArrayLike<number>): Float64Array {
    return checked(name, values, this.harmonics.grid.areas.length, "one for each vertex");
  }

  private seriesOf(values: ArrayLike<number>, series: Float64Array): Float64Array {
    this.harmonics.analyse(this.valuesOf("values", values), series);
    return series;
  }

  private analyseWind(u: ArrayLike<number>, v: ArrayLike<number>): void {
    const [eastward, northward] = [this.valuesOf("u", u), this.valuesOf("v", v)];
    const vectors = this.harmonics.grid.tabulateVectors((point, i) => {
      const [east, north] = eastNorth(point);
      return add(scale(east, eastward[i]), scale(north, northward[i]));
    });
    this.harmonics.analyseVectors(vectors, this.curls, this.divergences);
  }

  /** Multiplies each coefficient, in place, by a function of n(n + 1). */
  private scaled(series: Float64Array, response: (eigenvalue: number) => number): Float64Array {
    for (let at = 0; at < series.length; at++) series[at] *= response(this.harmonics.eigenvalue(at));
    return series;
  }

  /** The transforms hold one more degree of each order than users see. */
  private forEachOrder(visit: (own: number, packed: number, length: number) => void): void {
    for (let m = 0; m <= this.truncation; m++)
      visit(2 * this.harmonics.functions.start(m), this.index(m, m), 2 * (this.truncation + 1 - m));
  }
}

function checked(name: string, given: ArrayLike<number>, length: number, why: string): Float64Array {
  if (given?.length !== length) {
    throw new InputError(
      `${name} must be an array of ${length} numbers, ${why}, and not ${given?.length === undefined ? typeof given : `of ${given.length}`}`,
    );
  }
  const gap = Array.prototype.findIndex.call(given, (value) => !Number.isFinite(value));
  if (gap >= 0)
    throw new InputError(
      `${name}[${gap}] is ${given[gap]}. A transform needs a number everywhere: fill the gaps first`,
    );
  return given instanceof Float64Array ? given : Float64Array.from(given);
}
