import type { BandedOperator } from "../../solvers/banded/banded.js";
import { type Algebra, type Entries, eastward, type SeriesMatrix, type SeriesProduct } from "./algebra.js";
import { coefficient, cosine, sine, timesSine, type Waves } from "./waves.js";

/** The eastward and northward parts of a vector over sin θ, as coefficients. */
export type Flux = readonly [Float64Array, Float64Array];

/**
 * The operators of Cheong (2000) on the unit sphere, for coefficients in `Basis.Cheong`. Their results stop at degree
 * `truncation`, except that of `derivative`, which has one more.
 */
export class CheongOperators {
  readonly identity: SeriesMatrix;
  /** sin θ ∂/∂θ. */
  readonly derivative: SeriesMatrix;
  /** sin²θ, which is the paper's A. */
  readonly mass: SeriesMatrix;
  /** sin²θ ∇² without its term in m. */
  readonly meridional: SeriesMatrix;
  /** Takes f to ∂(f sin²θ)/∂θ / sin θ (the paper's A-4). */
  private readonly fluxDerivative: SeriesMatrix;

  constructor(
    readonly algebra: Algebra,
    readonly truncation: number,
  ) {
    const matrix = (image: (waves: Waves, power: number) => Waves, last: (m: number) => number = () => truncation) =>
      algebra.matrix((m, row, column) =>
        row > truncation || column > last(m) ? 0 : coefficient(image(waveOf(m, column), powerOf(m)), row),
      );
    this.identity = matrix((waves) => waves);
    this.derivative = algebra.matrix((m, row, column) => coefficient(derivativeOf(waveOf(m, column), powerOf(m)), row));
    this.mass = matrix((waves) => timesSine(timesSine(waves)));
    this.meridional = matrix((waves, power) => derivativeOf(derivativeOf(waves, power), power));
    // Without the zonal mean's last odd degree, a divergence has no mean.
    const last = (m: number): number => (m === 0 ? truncation - (truncation % 2) : truncation + 1);
    this.fluxDerivative = matrix((waves, power) => derivativeOf(waves, power + 2), last);
  }

  /** sin²θ ∇², which is the paper's D. */
  readonly stiffness: Entries = (m, row, column) =>
    this.meridional.at(m, row, column) - m * m * this.identity.at(m, row, column);

  /** The terms of `scale` D f. */
  laplacian(scale: number, f: Float64Array): SeriesProduct[] {
    return [
      [scale, this.meridional, f],
      [{ of: (m) => -scale * m * m }, this.identity, f],
    ];
  }

  divergence(scale: number, [east, north]: Flux): SeriesProduct[] {
    return [
      [eastward(scale), this.identity, east],
      [-scale, this.fluxDerivative, north],
    ];
  }

  curl(scale: number, [east, north]: Flux): SeriesProduct[] {
    return [
      [eastward(scale), this.identity, north],
      [scale, this.fluxDerivative, east],
    ];
  }

  /** Takes g to the u with ∇²u - εu = g. If ε is 0, g must have no mean, and that of u is arbitrary. */
  helmholtz(epsilon: number): BandedOperator {
    const solve: Entries = (m, row, column) => this.stiffness(m, row, column) - epsilon * this.mass.at(m, row, column);
    return this.algebra.solver({ solve, multiply: this.mass.at, bandwidth: 2 }, this.truncation + 1);
  }

  /** Takes A g to the u with u - `scale` ∇²u = g. */
  implicit(scale: number): BandedOperator {
    const solve: Entries = (m, row, column) => this.mass.at(m, row, column) - scale * this.stiffness(m, row, column);
    return this.algebra.solver({ solve, bandwidth: 2 }, this.truncation + 1);
  }

  /** That of the degrees up to the truncation. */
  mean(f: Float64Array): number {
    let mean = 0;
    for (let n = 0; n <= this.truncation; n += 2) mean += f[2 * n] / (1 - n * n);
    return mean;
  }

  setMean(f: Float64Array, mean: number): void {
    f[0] += mean - this.mean(f);
  }
}

/** A function of the basis is this wave times sin θ to the power `powerOf(m)`. */
const waveOf = (m: number, n: number): Waves => (m === 0 ? cosine(n) : sine(n));
const powerOf = (m: number): number => Number(m > 0 && m % 2 === 0);

/** sin θ ∂/∂θ of a sum of waves that stands beside a power of sin θ. */
function derivativeOf({ sine, terms }: Waves, power: number): Waves {
  const derivatives = terms.flatMap(([n, c]) => [
    [n + 1, (c * (power + n)) / 2] as const,
    [n - 1, (c * (power - n)) / 2] as const,
  ]);
  return { sine, terms: derivatives };
}
