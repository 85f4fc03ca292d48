/** The moment equations of a symmetric rule, one for each invariant polynomial, and their solution. */
import { type Angles, ModeProbe, unflatten } from "./angles.js";
import { LeastSquares } from "./least-squares.js";
import { INVARIANT, SymmetricBasis } from "./symmetry.js";

/** The square root of an orbit's total weight, which keeps the weight positive, and then its angles. */
export type WeightedOrbit = readonly number[];

export interface Fit {
  readonly orbits: readonly WeightedOrbit[];
  /** The norm of the errors in the moments. */
  readonly error: number;
}

export class Moments {
  private readonly count: number;
  readonly basis: SymmetricBasis;
  private readonly probe: ModeProbe;
  private readonly values: Float64Array;
  private readonly byR: Float64Array;
  private readonly byS: Float64Array;
  private readonly solver: LeastSquares;

  constructor(readonly degree: number) {
    this.basis = new SymmetricBasis(degree, INVARIANT);
    this.probe = new ModeProbe(degree);
    this.count = this.basis.size;
    [this.values, this.byR, this.byS] = [0, 1, 2].map(() => new Float64Array(this.count));
    this.solver = new LeastSquares(this.count);
  }

  /** The nearest local minimum of the error. */
  fit(start: readonly WeightedOrbit[]): Fit {
    const x = Float64Array.from(start.flat());
    const error = this.solver.solve((trial, residual, jacobian) => this.evaluate(trial, start, residual, jacobian), x);
    return { orbits: unflatten(x, start), error };
  }

  /** The invariant polynomials at a point. The array is reused. */
  at(angles: Angles): Float64Array {
    this.probe.moveTo(angles, 0, angles.length);
    this.basis.combine(0, this.probe.modes.values, this.values, 0);
    return this.values;
  }

  /** The error in each moment. */
  errors(orbits: readonly WeightedOrbit[]): Float64Array {
    const x = Float64Array.from(orbits.flat());
    const residual = new Float64Array(this.count);
    this.evaluate(x, orbits, residual, new Float64Array(this.count * x.length));
    return residual;
  }

  private evaluate(
    x: Float64Array,
    shape: readonly WeightedOrbit[],
    residual: Float64Array,
    jacobian: Float64Array,
  ): void {
    const { count, basis, probe, values, byR, byS } = this;
    const n = x.length;
    // Only the constant mode, which is √2, has an integral.
    residual.fill(0)[0] = -Math.SQRT1_2;
    for (let orbit = 0, at = 0; at < n; at += shape[orbit++].length) {
      const angles = shape[orbit].length - 1;
      const root = x[at];
      const weight = root * root;
      probe.moveTo(x, at + 1, angles);
      basis.combine(0, probe.modes.values, values, 0);
      basis.combine(0, probe.modes.derivativesR, byR, 0);
      basis.combine(0, probe.modes.derivativesS, byS, 0);
      for (let i = 0; i < count; i++) {
        residual[i] += weight * values[i];
        jacobian[i * n + at] = 2 * root * values[i];
        if (angles > 0) jacobian[i * n + at + 1] = weight * (byR[i] * probe.rByTheta + byS[i] * probe.sByTheta);
        if (angles > 1) jacobian[i * n + at + 2] = weight * byR[i] * probe.rByPhi;
      }
    }
  }
}
