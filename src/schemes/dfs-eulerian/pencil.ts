import type { Entries } from "../../spaces/double-fourier/algebra.js";
import type { CheongOperators } from "../../spaces/double-fourier/cheong.js";

/** The diagonal below the main one, the main one and the one above, by row. */
type Tridiagonal = Float64Array[];

/** The eigenproblem D x = λ A x, by twisted factorisations: a vector is found outward from about its largest entry. */
export class Pencil {
  /** The number of modes, and of those that are spherical harmonics. */
  readonly size: number;
  readonly exact: number;
  private readonly mass: Tridiagonal;
  private readonly stiffness: Tridiagonal;
  private readonly shifted: Tridiagonal;
  /** The pivots of elimination from the first row, and from the last. */
  private readonly down: Float64Array;
  private readonly up: Float64Array;
  private readonly adjoint: Float64Array;

  /** It is that of an order above 0, and of every second degree from `first`, which is 1 or 2. */
  constructor(
    operators: CheongOperators,
    private readonly m: number,
    private readonly first: number,
  ) {
    this.size = Math.floor((operators.truncation - first) / 2) + 1;
    this.exact = this.size - Math.floor((m - 1) / 2);
    const bands = (entry: Entries): Tridiagonal =>
      [-2, 0, 2].map((step) =>
        new Float64Array(this.size).map((_, k) => entry(m, first + 2 * k, first + 2 * k + step)),
      );
    [this.mass, this.stiffness] = [bands(operators.mass.at), bands(operators.stiffness)];
    this.shifted = this.mass.map((band) => band.slice());
    [this.down, this.up, this.adjoint] = this.mass.map((band) => band.slice());
  }

  /** The degree of the spherical harmonic that a mode, counted from 0, is or should be. */
  degreeOf(mode: number): number {
    return this.m + this.first - 1 + 2 * mode;
  }

  /** The l for which -l(l + 1) is an eigenvalue, in rising order, by bisection on the sign of the determinant. */
  degrees(): number[] {
    const signAt = (degree: number): number => {
      this.factor(degree);
      return this.down.reduce((sign, pivot) => sign * Math.sign(pivot), 1);
    };
    const found: number[] = [];
    // They are never much less than 2 apart.
    for (let start = this.m - 0.5; found.length < this.size; start++) {
      let [low, high] = [start, start + 1];
      const sign = signAt(low);
      if (sign === signAt(high)) continue;
      for (let middle = low + 0.5; middle > low && middle < high; middle = (low + high) / 2) {
        if (signAt(middle) === sign) low = middle;
        else high = middle;
      }
      found.push(low);
    }
    return found;
  }

  /** Writes the weights that give a field's amplitude along an eigenvector, and then that vector. */
  eigenvectors(degree: number, output: Float64Array): void {
    const { mass, adjoint, size } = this;
    const twist = this.factor(degree);
    const [lower, , upper] = this.shifted;
    const right = output.subarray(size, 2 * size);
    right[twist] = adjoint[twist] = 1;
    for (let k = twist - 1; k >= 0; k--) {
      right[k] = (-upper[k] * right[k + 1]) / this.down[k];
      adjoint[k] = (-lower[k + 1] * adjoint[k + 1]) / this.down[k];
    }
    for (let k = twist + 1; k < size; k++) {
      right[k] = (-lower[k] * right[k - 1]) / this.up[k];
      adjoint[k] = (-upper[k - 1] * adjoint[k - 1]) / this.up[k];
    }
    let overlap = 0;
    for (let k = 0; k < size; k++) {
      output[k] = mass[1][k] * adjoint[k];
      if (k > 0) output[k] += mass[2][k - 1] * adjoint[k - 1];
      if (k + 1 < size) output[k] += mass[0][k + 1] * adjoint[k + 1];
      overlap += output[k] * right[k];
    }
    for (let k = 0; k < size; k++) output[k] /= overlap;
  }

  /** Returns the row in which the two eliminations, where they meet, leave the least. */
  private factor(degree: number): number {
    const eigenvalue = -degree * (degree + 1);
    const { shifted, down, up, size } = this;
    for (let band = 0; band < 3; band++) {
      for (let k = 0; k < size; k++) shifted[band][k] = this.stiffness[band][k] - eigenvalue * this.mass[band][k];
    }
    const [lower, middle, upper] = shifted;
    const tiny = Number.EPSILON ** 2;
    for (let k = 0, j = size - 1; k < size; k++, j--) {
      down[k] = middle[k] - (k > 0 ? (lower[k] * upper[k - 1]) / down[k - 1] : 0) || tiny;
      up[j] = middle[j] - (k > 0 ? (upper[j] * lower[j + 1]) / up[j + 1] : 0) || tiny;
    }
    let [twist, least] = [0, Number.POSITIVE_INFINITY];
    for (let k = 0; k < size; k++) {
      const left = Math.abs(down[k] + up[k] - middle[k]);
      if (left < least) [twist, least] = [k, left];
    }
    return twist;
  }
}
