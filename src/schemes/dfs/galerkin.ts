import type { BandedOperator } from "../../solvers/banded/banded.js";
import {
  type Algebra,
  type Assignment,
  eastward,
  type SeriesMatrix,
  type SeriesProduct,
} from "../../spaces/double-fourier/algebra.js";
import {
  coefficient,
  cosine,
  derivative,
  inner,
  NONE,
  scalarWave,
  sine,
  timesCosine,
  timesSine,
  vectorWave,
  type Waves,
} from "../../spaces/double-fourier/waves.js";

type Family = (m: number, n: number) => Waves;

/** The coefficients of the eastward and northward components of a vector. */
type Components = readonly [Float64Array, Float64Array];

/**
 * The basis of Yoshimura (2021), in which scalars and their gradients are continuous at the poles, and its matrices on
 * the unit sphere. *Plain* coefficients are those of the transforms; *fitted* ones are in this basis.
 */
export class Galerkin {
  /** From fitted coefficients to the plain ones of the scalar. */
  readonly expansion: SeriesMatrix;
  /** From plain coefficients to the products with the test functions. */
  readonly moments: SeriesMatrix;
  /** The paper's A. */
  readonly mass: SeriesMatrix;
  private readonly massSolver: BandedOperator;
  /** The paper's B is the first, less m² times the second. */
  private readonly curvature: SeriesMatrix;
  private readonly zonal: SeriesMatrix;
  /** From fitted coefficients to the plain ones of the scalar over sin θ, and of its derivative; and their adjoints. */
  private readonly quotients: readonly [SeriesMatrix, SeriesMatrix];
  private readonly derivatives: readonly [SeriesMatrix, SeriesMatrix];
  readonly even: SeriesMatrix;
  readonly odd: SeriesMatrix;
  private readonly quotient: Family;
  private readonly trial: Family;

  constructor(readonly algebra: Algebra) {
    const top = algebra.dfs.degrees - 1;
    const quotient: Family = (m, n) => {
      if (m === 0 || n > top - (m === 3 ? 2 : 1)) return NONE;
      return m === 1 ? cosine(n) : m === 2 ? sine(n) : timesSine(sine(n));
    };
    const trial: Family = (m, n) => (m === 0 ? cosine(n) : timesSine(quotient(m, n)));
    // For m = 0 the paper multiplies each equation by sin²θ, which comes to testing with sin²θ cos nθ.
    const testQuotient: Family = (m, n) => (m === 0 ? timesSine(cosine(n)) : quotient(m, n));
    const test: Family = (m, n) => timesSine(testQuotient(m, n));
    const trialDerivative: Family = (m, n) => derivative(trial(m, n));
    const gram = (rows: Family, columns: Family): SeriesMatrix =>
      algebra.matrix((m, row, column) => inner(rows(m, row), columns(m, column)));
    const plain = (family: Family): SeriesMatrix =>
      algebra.matrix((m, row, column) => coefficient(family(m, column), row));
    [this.quotient, this.trial] = [quotient, trial];
    this.expansion = plain(trial);
    this.moments = gram(test, scalarWave);
    this.mass = gram(test, trial);
    this.massSolver = algebra.solver({ solve: this.mass.at, bandwidth: 4, byKind: true });
    this.curvature = algebra.matrix(
      (m, row, column) =>
        inner(test(m, row), derivative(trialDerivative(m, column))) +
        inner(timesCosine(testQuotient(m, row)), trialDerivative(m, column)),
    );
    this.zonal = gram(quotient, quotient);
    this.quotients = [plain(quotient), gram(quotient, vectorWave)];
    this.derivatives = [plain(trialDerivative), gram(trialDerivative, vectorWave)];
    this.even = algebra.matrix((_, row, column) => Number(row === column && row % 2 === 0));
    this.odd = algebra.matrix((_, row, column) => Number(row === column && row % 2 === 1));
  }

  /** An entry of B. */
  stiffness(m: number, row: number, column: number): number {
    return this.curvature.at(m, row, column) - m * m * this.zonal.at(m, row, column);
  }

  /** `scale` times B times `fitted`. */
  laplacian(fitted: Float64Array, scale = 1): SeriesProduct[] {
    return [
      [scale, this.curvature, fitted],
      [{ of: (m) => -scale * m * m }, this.zonal, fitted],
    ];
  }

  /** A function that sets `plain` to the plain coefficients of the Laplacian of `fitted`, by way of `spare`. */
  laplacianOf(fitted: Float64Array, spare: Float64Array, plain: Float64Array): () => void {
    const test = this.algebra.assigner([spare, ...this.laplacian(fitted)]);
    const expand = this.algebra.assigner([plain, [1, this.expansion, spare]]);
    return () => {
      test();
      this.massSolver.apply(spare);
      expand();
    };
  }

  /** The least-squares fit of a scalar, from its plain coefficients. */
  fitter(plain: Float64Array, fitted: Float64Array): () => void {
    const test = this.algebra.assigner([fitted, [1, this.moments, plain]]);
    return () => {
      test();
      this.massSolver.apply(fitted);
    };
  }

  /** The plain coefficients of the gradient of χ, plus k × the gradient of ψ. */
  vector([u, v]: Components, chi: Float64Array, psi?: Float64Array): Assignment[] {
    const [[quotient], [derivatives]] = [this.quotients, this.derivatives];
    const east: SeriesProduct[] = psi ? [[1, derivatives, psi]] : [];
    const north: SeriesProduct[] = psi ? [[eastward(), quotient, psi]] : [];
    return [
      [u, [eastward(), quotient, chi], ...east],
      [v, [-1, derivatives, chi], ...north],
    ];
  }

  /**
   * The least-squares fit of χ and ψ to a vector, whose plain coefficients are overwritten. The even degrees of χ and
   * the odd ones of iψ make one real system, and the rest make another with the same matrix.
   */
  vectorFitter([u, v]: Components, chi: Float64Array, psi: Float64Array): () => void {
    const { algebra, quotient, trial, even, odd, zonal } = this;
    const [[, quotients], [, derivatives]] = [this.quotients, this.derivatives];
    const steepness = algebra.matrix((m, row, column) =>
      inner(derivative(trial(m, row)), derivative(trial(m, column))),
    );
    const coupling = algebra.matrix(
      (m, row, column) =>
        inner(quotient(m, row), derivative(trial(m, column))) + inner(derivative(trial(m, row)), quotient(m, column)),
    );
    const normal = algebra.solver({
      solve: (m, row, column) =>
        (row + column) % 2
          ? -m * coupling.at(m, row, column)
          : steepness.at(m, row, column) + m * m * zonal.at(m, row, column),
      bandwidth: 4,
      mixed: true,
    });
    const [i, minusI] = [1, -1].map((sign) => ({ imaginary: true, of: () => sign }));
    const interleave = algebra.assigner(
      [chi, [eastward(-1), quotients, u], [-1, derivatives, v]],
      [psi, [eastward(-1), quotients, v], [1, derivatives, u]],
      [u, [1, even, chi], [i, odd, psi]],
      [v, [1, odd, chi], [i, even, psi]],
    );
    const separate = algebra.assigner([chi, [1, even, u], [1, odd, v]], [psi, [minusI, odd, u], [minusI, even, v]]);
    return () => {
      interleave();
      normal.apply(u);
      normal.apply(v);
      separate();
    };
  }
}
