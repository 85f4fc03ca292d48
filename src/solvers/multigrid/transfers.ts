/** The weights that move a field from one level to another. */
import type { Arena } from "../../runtime/arena.js";
import type { ValuesOf } from "../../runtime/kernels.js";
import type { TransferArgs } from "./arguments.js";
import { TAPS } from "./layout.js";
import { areaOf, foldedRows, type GridShape, intervalsOf } from "./shape.js";

interface Taps {
  readonly first: number;
  readonly weights: readonly number[];
}

export type TransferWeights = Pick<
  ValuesOf<typeof TransferArgs>,
  "firstRows" | "rowWeights" | "firstColumns" | "columnWeights"
>;

/** Full weighting: the transpose of bilinear interpolation, by area. */
export function restriction(arena: Arena, fine: GridShape, coarse: GridShape): TransferWeights {
  const hat = (centre: number, width: number, size: (index: number) => number): Taps => {
    const first = Math.floor(centre - width + 1e-9) + 1;
    const weights = range(TAPS).map((k) => Math.max(0, 1 - Math.abs(first + k - centre) / width) * size(first + k));
    const total = weights.reduce((sum, weight) => sum + weight);
    return { first, weights: weights.map((weight) => weight / total) };
  };
  const [across, along] = [intervalsOf(fine) / intervalsOf(coarse), fine.nlon / coarse.nlon];
  return tabulate(
    arena,
    fine,
    coarse,
    (row) => hat(row, across, (index) => areaOf(fine, index)),
    (column) => hat(column, along, () => 1),
  );
}

/** Lagrange interpolation on `points` in each direction, 2 or 4. It is one-sided next to a pole. */
export function interpolation(arena: Arena, coarse: GridShape, fine: GridShape, points: number): TransferWeights {
  const lagrange = (at: number, first: number, count: number): Taps => {
    const basis = (k: number): number =>
      range(count).reduce((product, m) => (m === k ? product : (product * (at - first - m)) / (k - m)), 1);
    return { first, weights: range(TAPS).map((k) => (k < count ? basis(k) : 0)) };
  };
  const before = (at: number): number => Math.floor(at) + 1 - points / 2;
  const count = Math.min(points, coarse.rows);
  return tabulate(
    arena,
    coarse,
    fine,
    (row) => lagrange(row, Math.max(0, Math.min(before(row), coarse.rows - count)), count),
    (column) => lagrange(column, before(column), points),
  );
}

/** `across` and `along` take the place of an output row or column among those of the input. */
function tabulate(
  arena: Arena,
  from: GridShape,
  to: GridShape,
  across: (row: number) => Taps,
  along: (column: number) => Taps,
): TransferWeights {
  const rowIn = (row: number): number => (row * intervalsOf(from)) / intervalsOf(to);
  const rows = range(foldedRows(to)).map((row) => across(rowIn(row)));
  const columns = range(to.nlon).map((column) => along((column * from.nlon) / to.nlon));
  const weightsOf = (all: Taps[]): Float64Array =>
    arena.copyOf(Float64Array.from(all.flatMap(({ weights }) => weights)));
  return {
    firstRows: arena.copyOf(Int32Array.from(rows, ({ first }) => first)),
    rowWeights: weightsOf(rows),
    firstColumns: arena.copyOf(Int32Array.from(columns, ({ first }) => (first + from.nlon) % from.nlon)),
    columnWeights: weightsOf(columns),
  };
}

function range(length: number): number[] {
  return Array.from({ length }, (_, index) => index);
}
