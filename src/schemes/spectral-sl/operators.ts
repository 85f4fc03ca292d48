import type { ThreadPool } from "../../runtime/thread-pool.js";
import { BandedOperator, type Bands } from "../../solvers/banded/banded.js";
import type { Harmonics } from "../../spaces/harmonics/harmonics.js";

/**
 * Operators on one field of coefficients of a sphere stretched by Schmidt's map. Lengths on it are α + βμ times the true
 * ones, so the true Laplacian is F = (α + βμ)² times its own, and couples five degrees of each order.
 */
export class StretchedOperators {
  readonly alpha: number;
  readonly beta: number;
  /** The true Laplacian on the unit sphere. */
  readonly laplacian: BandedOperator;
  readonly timesFactor: BandedOperator;
  readonly overFactor: BandedOperator;
  /** The weights that give a field's true mean from its coefficients of order 0. */
  private readonly meanWeights: Float64Array;

  constructor(
    private readonly pool: ThreadPool,
    private readonly harmonics: Harmonics,
    stretching: number,
  ) {
    this.alpha = (stretching + 1 / stretching) / 2;
    this.beta = (stretching - 1 / stretching) / 2;
    this.laplacian = this.operator({ multiply: this.bands(2, this.laplacianEntry) });
    this.timesFactor = this.operator({ multiply: this.bands(2, this.factorEntry) });
    this.overFactor = this.operator({ solve: this.bands(2, this.factorEntry) });
    const areas = harmonics.allocate(1).fill(1, 0, 1);
    this.overFactor.apply(areas);
    this.meanWeights = areas.slice(0, 2 * harmonics.functions.start(1)).map((area) => area / areas[0]);
  }

  /** The inverse of 1 - `second` ∇² + `fourth` ∇⁴. */
  implicit(second: number, fourth = 0): BandedOperator {
    const { truncation } = this.harmonics.functions;
    const entry = (m: number, n: number, k: number): number => {
      let square = 0;
      for (let l = Math.max(m, n - 2); fourth > 0 && l <= Math.min(truncation, n + 2); l++) {
        square += this.laplacianEntry(m, n, l) * this.laplacianEntry(m, l, k);
      }
      return Number(n === k) - second * this.laplacianEntry(m, n, k) + fourth * square;
    };
    return this.operator({ solve: this.bands(fourth > 0 ? 4 : 2, entry) });
  }

  mean(field: Float64Array): number {
    return this.meanWeights.reduce((sum, weight, k) => sum + weight * field[k], 0);
  }

  /** The coefficient of degree n in F times the function of degree k: equation (31) of Guo and Drake. */
  private readonly factorEntry = (m: number, n: number, k: number): number => {
    const { alpha, beta } = this;
    const { functions } = this.harmonics;
    const epsilon = (degree: number): number => functions.epsilons[functions.start(m) + degree - m];
    const top = Math.max(n, k);
    if (n === k) return alpha ** 2 + beta ** 2 * (epsilon(n) ** 2 + epsilon(n + 1) ** 2);
    if (Math.abs(n - k) === 1) return 2 * alpha * beta * epsilon(top);
    return Math.abs(n - k) === 2 ? beta ** 2 * epsilon(top) * epsilon(top - 1) : 0;
  };

  private readonly laplacianEntry = (m: number, n: number, k: number): number =>
    -k * (k + 1) * this.factorEntry(m, n, k);

  /** With no stretching, every matrix is diagonal. */
  private bands(bandwidth: number, entry: (m: number, n: number, k: number) => number): Bands {
    const width = this.beta === 0 ? 0 : bandwidth;
    return { lower: width, upper: width, entry: (m, row, column) => entry(m, m + row, m + column) };
  }

  private operator(bands: { multiply?: Bands; solve?: Bands }): BandedOperator {
    const { functions } = this.harmonics;
    const count = functions.truncation + 1;
    const lines = { start: (m: number): number => 2 * functions.start(m), stride: 2 };
    return new BandedOperator(this.pool, { count, size: (m) => count - m, lines, imaginary: 1, ...bands });
  }
}
