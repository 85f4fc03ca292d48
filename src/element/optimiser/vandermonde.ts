/**
 * The Vandermonde matrix of symmetric nodes with LGL sides, as one block for each representation. At order 18 the
 * blocks have 37, 27 and 63 rows, where the whole has 190. The unknowns are the angles of the interior orbits.
 */
import { type Dense, dense, invert, transpose } from "../../numerics/dense.js";
import { lobatto } from "../../numerics/jacobi.js";
import { triangleSize } from "../dubiner.js";
import { cholesky, dot, multiplyRows } from "./algebra.js";
import { type Angles, ModeProbe, ORBIT_SIZES } from "./angles.js";
import { ALTERNATING, INVARIANT, PLANAR, SymmetricBasis } from "./symmetry.js";

export class SymmetryBlock {
  readonly size: number;
  /** The number of components of its polynomials. */
  readonly dimension: number;
  /** Each row is one component at one orbit, which has `angles` angles from `at` among those of all the orbits. */
  readonly rows: { orbit: number; component: number; angles: number; at: number }[] = [];
  readonly matrix: Dense;
  readonly byR: Float64Array;
  readonly byS: Float64Array;
  inverse: Dense;
  /** The transposed inverse: each row holds the coefficients of a Lagrange polynomial. */
  lagrange: Float64Array;
  /** Where an objective leaves its derivative by `lagrange`. */
  readonly byLagrange: Float64Array;
  readonly scratch: Float64Array[];

  constructor(
    readonly basis: SymmetricBasis,
    counts: readonly number[],
  ) {
    const { parities, free } = basis.representation;
    this.size = basis.size;
    this.dimension = parities.length;
    for (let orbit = 0, at = 0; orbit < counts.length; at += counts[orbit++]) {
      const angles = counts[orbit];
      for (let component = 0; component < free[angles]; component++) this.rows.push({ orbit, component, angles, at });
    }
    this.matrix = dense(this.size, this.size);
    this.inverse = this.matrix;
    [this.byR, this.byS, this.lagrange, this.byLagrange, ...this.scratch] = Array.from({ length: 6 }, () =>
      this.matrix.data.slice(),
    );
  }
}

export class Vandermonde {
  readonly blocks: readonly SymmetryBlock[];
  /** The orbits on the sides, which do not move. */
  readonly sides: readonly Angles[];
  /** The number of angles of each interior orbit. Only this structure makes the blocks square. */
  readonly interior: readonly number[];
  private readonly probes: ModeProbe[];

  constructor(readonly order: number) {
    this.sides = [...lobatto(order).points]
      .filter((x) => x <= 0)
      .map((x) => (x === -1 ? [0] : x === 0 ? [Math.PI / 2] : [Math.PI / 2, Math.asin(Math.sqrt((1 + x) / 2))]));
    const centre = order % 3 === 0 ? 1 : 0;
    const median = Math.floor((order - 1) / 2) - centre;
    const general = (triangleSize(order - 3) - centre - 3 * median) / 6;
    this.interior = [centre, median, general].flatMap((count, angles) => Array<number>(count).fill(angles));
    const counts = [...this.interior, ...this.sides.map((angles) => angles.length)];
    this.blocks = [INVARIANT, ALTERNATING, PLANAR].map(
      (kind) => new SymmetryBlock(new SymmetricBasis(order, kind), counts),
    );
    this.probes = counts.map(() => new ModeProbe(order));
    this.sides.forEach((angles, k) => {
      this.probes[this.interior.length + k].moveTo(angles, 0, angles.length);
    });
  }

  /** Puts the interior orbits at the angles `x`. */
  place(x: Float64Array): void {
    const { interior, probes } = this;
    for (let orbit = 0, at = 0; orbit < interior.length; at += interior[orbit++])
      probes[orbit].moveTo(x, at, interior[orbit]);
    for (const block of this.blocks) {
      const { basis, size } = block;
      block.rows.forEach(({ orbit, component }, row) => {
        const { values, derivativesR, derivativesS } = probes[orbit].modes;
        basis.combine(component, values, block.matrix.data, row * size);
        basis.combine(component, derivativesR, block.byR, row * size);
        basis.combine(component, derivativesS, block.byS, row * size);
      });
      block.inverse = invert(block.matrix);
      block.lagrange = transpose(block.inverse).data;
    }
  }

  /** The objective of Fekete points: minus the logarithm of the determinant, less a constant. */
  readonly logDeterminant = (x: Float64Array, gradient: Float64Array): number => {
    this.place(x);
    gradient.fill(0);
    let total = 0;
    for (const block of this.blocks) {
      const { size, dimension, matrix, scratch } = block;
      multiplyRows(matrix.data, matrix.data, scratch[0], size, size, size, true);
      if (!cholesky(scratch[0], 0, scratch[1], size)) return Number.POSITIVE_INFINITY;
      for (let k = 0; k < size; k++) total -= dimension * Math.log(scratch[1][k * size + k]);
      this.addGradient(block, block.lagrange, -dimension, gradient);
    }
    return total;
  };

  /** The logarithm of the integral of the squares of the nodes' polynomials (Chen and Babuška 1995). */
  readonly meanSquare = (x: Float64Array, gradient: Float64Array): number => {
    this.place(x);
    let total = 0;
    for (const { rows, size, dimension, lagrange, byLagrange } of this.blocks) {
      for (let row = 0; row < size; row++) {
        const share = dimension / ORBIT_SIZES[rows[row].angles];
        total += share * dot(lagrange, row * size, lagrange, row * size, size);
        for (let k = row * size; k < (row + 1) * size; k++) byLagrange[k] = 2 * share * lagrange[k];
      }
    }
    this.pullBack(1 / total, gradient);
    return Math.log(total);
  };

  /** Turns the blocks' `byLagrange`, times `scale`, into a gradient by the angles. */
  pullBack(scale: number, gradient: Float64Array): void {
    gradient.fill(0);
    for (const block of this.blocks) {
      const { size, scratch } = block;
      multiplyRows(block.lagrange, block.byLagrange, scratch[0], size, size, size);
      multiplyRows(scratch[0], block.inverse.data, scratch[1], size, size, size);
      this.addGradient(block, scratch[1], -scale, gradient);
    }
  }

  private addGradient(
    { rows, size, byR, byS }: SymmetryBlock,
    byMatrix: Float64Array,
    scale: number,
    gradient: Float64Array,
  ): void {
    for (let row = 0; row < size && rows[row].orbit < this.interior.length; row++) {
      const { orbit, angles, at } = rows[row];
      const alongR = scale * dot(byMatrix, row * size, byR, row * size, size);
      const alongS = scale * dot(byMatrix, row * size, byS, row * size, size);
      this.probes[orbit].addGradient(alongR, alongS, gradient, at, angles);
    }
  }
}
