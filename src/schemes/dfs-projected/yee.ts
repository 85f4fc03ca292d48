import type { BandedOperator } from "../../solvers/banded/banded.js";
import { type Algebra, eastward, type SeriesMatrix, type SeriesProduct } from "../../spaces/double-fourier/algebra.js";
import {
  coefficient,
  derivative,
  scalarWave,
  timesSine,
  vectorWave,
  type Waves,
} from "../../spaces/double-fourier/waves.js";

type Components = readonly [Float64Array, Float64Array];

const timesSquare = (waves: Waves): Waves => timesSine(timesSine(waves));
const scaledDerivative = (waves: Waves): Waves => timesSine(derivative(waves));

/** Operators on the unit sphere in the basis of Yee (1981), where sin²θ and sin²θ ∇² are tridiagonal in each parity. */
export class Yee {
  /** sin²θ, and its inverse. */
  readonly square: SeriesMatrix;
  private readonly overSquare: BandedOperator;
  /** ∂/∂θ, sin θ ∂/∂θ, and the second twice over. */
  private readonly derivative: SeriesMatrix;
  private readonly scaledDerivative: SeriesMatrix;
  private readonly curvature: SeriesMatrix;
  private readonly poisson: BandedOperator;
  /** From a scalar that vanishes at the poles to its quotient by sin θ, by way of its product with sin θ. */
  private readonly sine: SeriesMatrix;
  private readonly overVectorSquare: BandedOperator;
  private readonly spares: Float64Array[];

  constructor(private readonly algebra: Algebra) {
    const matrix = (operator: (waves: Waves) => Waves, basis = scalarWave): SeriesMatrix =>
      algebra.matrix((m, row, column) => coefficient(operator(basis(m, column)), row));
    const inverse = ({ at }: SeriesMatrix): BandedOperator => algebra.solver({ solve: at, bandwidth: 2, byKind: true });
    this.square = matrix(timesSquare);
    this.overSquare = inverse(this.square);
    this.derivative = matrix(derivative);
    this.scaledDerivative = matrix(scaledDerivative);
    this.curvature = matrix((waves) => scaledDerivative(scaledDerivative(waves)));
    this.poisson = algebra.solver({
      solve: (m, r, c) => this.stiffness(m, r, c),
      multiply: this.square.at,
      bandwidth: 2,
    });
    this.sine = matrix(timesSine);
    this.overVectorSquare = inverse(matrix(timesSquare, vectorWave));
    this.spares = [0, 1, 2, 3].map(() => algebra.dfs.allocate());
  }

  /** An entry of sin²θ ∇². */
  stiffness(m: number, row: number, column: number): number {
    return this.curvature.at(m, row, column) - (row === column ? m * m : 0);
  }

  /** `scale` sin²θ times the divergence of the vector whose components times sin θ are `images`. */
  divergence([u, v]: Components, scale = 1): SeriesProduct[] {
    return [
      [eastward(scale), this.algebra.identity, u],
      [-scale, this.scaledDerivative, v],
    ];
  }

  /** The stages that set the curl from the images. */
  curlOf([u, v]: Components, curl: Float64Array): (() => void)[] {
    return this.dividing(curl, [
      [eastward(), this.algebra.identity, v],
      [1, this.scaledDerivative, u],
    ]);
  }

  /** The stages that set `output` to a sum over sin²θ. */
  dividing(output: Float64Array, products: SeriesProduct[]): (() => void)[] {
    return [this.algebra.assigner([output, ...products]), () => this.overSquare.apply(output)];
  }

  /** The stages that set the components of a vector from its curl and divergence, through ψ and χ. */
  vectorOf(curl: Float64Array, divergence: Float64Array, [u, v]: Components): (() => void)[] {
    const [psi, chi, psiOverSine, chiOverSine] = this.spares;
    const { identity } = this.algebra;
    return [
      () => this.poisson.apply(curl, psi),
      () => this.poisson.apply(divergence, chi),
      ...this.overSine(psi, psiOverSine),
      ...this.overSine(chi, chiOverSine),
      this.algebra.assigner(
        [u, [eastward(), identity, chiOverSine], [1, this.derivative, psi]],
        [v, [eastward(), identity, psiOverSine], [-1, this.derivative, chi]],
      ),
    ];
  }

  /** The stages that set the components of the gradient of a scalar. */
  gradientOf(scalar: Float64Array, [east, north]: Components): (() => void)[] {
    return [
      ...this.overSine(scalar, east),
      this.algebra.assigner([east, [eastward(), this.algebra.identity, east]], [north, [-1, this.derivative, scalar]]),
    ];
  }

  /** Exact but for m = 0, which no zonal derivative needs. Unlike a division on the grid, it holds at the poles. */
  private overSine(scalar: Float64Array, quotient: Float64Array): (() => void)[] {
    return [this.algebra.assigner([quotient, [1, this.sine, scalar]]), () => this.overVectorSquare.apply(quotient)];
  }
}
