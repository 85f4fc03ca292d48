/** Elliptic operators of the C grid that are the same at every longitude, and so are inverted by FFT. */
import type { Bands } from "../../solvers/banded/banded.js";
import { SeparableOperator } from "../../solvers/separable/separable.js";
import type { CGrid } from "./grid.js";
import { cosine, isPole, type Stagger } from "./stagger.js";

/** For each row of the points between a lattice's columns, and of those between its rows. */
export type Conductivity = readonly [zonal: ArrayLike<number>, meridional: ArrayLike<number>];

/** The inverse of 1 - `coefficient` ∇·(k∇) on the scalars. k is 1 unless it is given. */
export function inverseHelmholtz(c: CGrid, coefficient: number, k?: Conductivity): SeparableOperator {
  const solve = polynomial(laplacian(c, c.scalar, k), [1, -coefficient]);
  return new SeparableOperator(c.pool, { rows: c.scalar.rows, nlon: c.nlon }, { solve });
}

/** The quotient of two polynomials in the Laplacian, each given from its constant term up, on scalars or corners. */
export function rational(c: CGrid, on: Stagger, above: number[], below: number[]): SeparableOperator {
  const [multiply, solve] = [above, below].map((terms) => polynomial(laplacian(c, on), terms));
  return new SeparableOperator(c.pool, { rows: on.rows, nlon: c.nlon }, { multiply, solve });
}

type MatrixEntry = Bands["entry"];

/** The tridiagonal matrix of each zonal wavenumber. A pole has only wavenumber 0. */
function laplacian({ dlon, dlat, radius, scalar, v }: CGrid, on: Stagger, k?: Conductivity): MatrixEntry {
  const between = on.onPoles === scalar.onPoles ? v : scalar;
  const link = (face: number): number =>
    face < 0 || face >= between.rows ? 0 : ((k?.[1][face] ?? 1) * cosine(between, face) * dlon) / dlat;
  return (m, row, column) => {
    if (column < 0 || column >= on.rows || Math.abs(column - row) > 1 || (m > 0 && isPole(on, row))) return 0;
    const north = on.onPoles ? row - 1 : row;
    const area = on.areas[row] * radius ** 2;
    if (column !== row) return link(column < row ? north : north + 1) / area;
    const zonal = m && ((k?.[0][row] ?? 1) * (2 * Math.sin((m * dlon) / 2)) ** 2 * dlat) / (cosine(on, row) * dlon);
    return -(link(north) + link(north + 1) + zonal) / area;
  };
}

function polynomial(matrix: MatrixEntry, terms: number[]): Bands {
  const from = (power: number, m: number, row: number, column: number): number => {
    let sum = row === column ? terms[power] : 0;
    for (let inner = column - 1; power + 1 < terms.length && inner <= column + 1; inner++) {
      const rest = from(power + 1, m, row, inner);
      if (rest !== 0) sum += rest * matrix(m, inner, column);
    }
    return sum;
  };
  return { lower: terms.length - 1, upper: terms.length - 1, entry: (m, row, column) => from(0, m, row, column) };
}
