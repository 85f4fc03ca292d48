/** The implicit gravity waves: (33) to (40) of Barros and Garcia (2007). */

import type { StaggeredFlow } from "../../model/staggered-flow.js";
import { type Dense, dense, multiply, transpose } from "../../numerics/dense.js";
import type { StepFailure } from "../../runtime/step-failure.js";
import type { Tensor } from "../../solvers/multigrid/equations.js";
import { type Helmholtz, Multigrid } from "../../solvers/multigrid/solver.js";
import { type ColumnProduct, columnProduct, layersOf } from "./columns.js";
import { eigenSystem } from "./eigen.js";

/** The linear terms in a column of scalars X. Their product is the symmetric matrix E. */
export interface LinearWaves {
  /** It gives the potential P of each layer from X. */
  readonly potential: Dense;
  /** It gives -dX/dt from the divergence of each layer. */
  readonly compression: Dense;
}

/** Splits the equation for P into one Helmholtz problem for each eigenvector of E. */
export class WaveSolver {
  /** The products with the matrices of `Waves`. */
  readonly potential: ColumnProduct;
  readonly compression: ColumnProduct;
  private readonly eigenvalues: number[];
  private readonly multigrid: Multigrid;
  private readonly operators: Helmholtz[] = [];
  /** The modes of P from X, and those of any field. */
  private readonly toModes: ColumnProduct;
  private readonly fieldToModes: ColumnProduct;
  /** P from its modes, and the change of X that divergence makes in changing them. */
  private readonly toPotential: ColumnProduct;
  private readonly toScalars: ColumnProduct;
  private readonly modes: Float64Array;
  private readonly undisturbed: Float64Array;
  private readonly source: Float64Array;
  /** Those three, layer by layer. */
  private readonly layers: Float64Array[][];
  private dt = 0;

  constructor(
    private readonly flow: StaggeredFlow,
    { potential, compression }: LinearWaves,
    private readonly tensor: Tensor,
    private readonly tolerance: number,
  ) {
    const { c } = flow;
    const layers = potential.rows;
    const { values, vectors: eigenvectors } = eigenSystem(multiply(potential, compression));
    const diagonal = (power: number): Dense => dense(layers, layers, (i, j) => (i === j ? values[i] ** power : 0));
    this.eigenvalues = values;
    this.multigrid = new Multigrid(c.pool, { nlon: c.nlon, rows: c.scalar.rows });
    this.potential = columnProduct(c, potential);
    this.compression = columnProduct(c, compression);
    this.toModes = columnProduct(c, multiply(transpose(eigenvectors), potential));
    this.fieldToModes = columnProduct(c, transpose(eigenvectors));
    this.toPotential = columnProduct(c, eigenvectors);
    this.toScalars = columnProduct(c, multiply(multiply(compression, eigenvectors), diagonal(-1)));
    [this.modes, this.undisturbed, this.source] = [0, 1, 2].map(() => c.allocate(c.scalar, layers));
    this.layers = [this.modes, this.undisturbed, this.source].map((field) => layersOf(field, c.scalar));
  }

  /** It takes the values that the tensor has now. */
  setStep(dt: number): void {
    this.dt = dt;
    for (const k of this.eigenvalues.keys()) {
      if (this.operators[k]) this.operators[k].reset(this.mu(k));
      else this.operators[k] = this.multigrid.operator(this.mu(k), this.tensor);
    }
  }

  /**
   * `scalars` holds the right-hand sides of (33) and becomes X, and `field` holds the divergence of the wind that the
   * P of the `old` scalars would leave, and becomes the change of P from that.
   */
  solve(scalars: Float64Array, field: Float64Array, old: Float64Array): StepFailure | undefined {
    const { c, vectors } = this.flow;
    const [modes, undisturbed, sources] = this.layers;
    this.toModes(scalars, this.undisturbed);
    this.toModes(old, this.undisturbed, -1, 1);
    this.fieldToModes(field, this.source, -(c.radius ** 2) / this.dt);
    for (const [k, operator] of this.operators.entries()) {
      vectors.combine(sources[k], 1, sources[k], this.mu(k), undisturbed[k]);
      const failure = operator.solve(modes[k].fill(0), sources[k], this.tolerance);
      if (failure) return failure;
      vectors.combine(undisturbed[k], 1, modes[k], -1, undisturbed[k]);
    }
    // The new divergence is that of (36), and not that of the new wind, which would magnify the solver's error.
    this.toScalars(this.undisturbed, scalars, 1, 1);
    this.toPotential(this.modes, field);
    return undefined;
  }

  private mu(k: number): number {
    return (this.flow.c.radius / this.dt) ** 2 / this.eigenvalues[k];
  }
}
