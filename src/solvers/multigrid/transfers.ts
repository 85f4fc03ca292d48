/** The weights that carry a field from one level to another. */
import type { Arena } from "../../runtime/arena.js";
import { TAPS, Transfer } from "./layout.js";
import { areaOf, foldedRows, intervalsOf, type Shape } from "./shape.js";

interface Taps {
  readonly first: number;
  readonly weights: readonly number[];
}

type Entries = Record<number, number>;

/** Full weighting: the transpose of bilinear interpolation, by area. */
export function restriction(arena: Arena, fine: Shape, coarse: Shape): Entries {
  const hat = (centre: number, width: number, size: (index: number) => number): Taps => {
    const first = Math.floor(centre - width + 1e-9) + 1;
    const weights = range(TAPS).map((k) => Math.max(0, 1 - Math.abs(first + k - centre) / width) * size(first + k));
    const total = weights.reduce((sum, weight) => sum + weight);
    return { first, weights: weights.map((weight) => weight / total) };
  };
  const [across, along] = [intervalsOf(fine) / intervalsOf(coarse), fine.nlon / coarse.nlon];
  return entriesOf(
    arena,
    fine,
    coarse,
    (row) => hat(row, across, (index) => areaOf(fine, index)),
    (column) => hat(column, along, () => 1),
  );
}

/** Lagrange interpolation on `points` in each direction, 2 or 4. It is one-sided next to a pole. */
export function interpolation(arena: Arena, coarse: Shape, fine: Shape, points: number): Entries {
  const lagrange = (at: number, first: number, count: number): Taps => {
    const basis = (k: number): number =>
      range(count).reduce((product, m) => (m === k ? product : (product * (at - first - m)) / (k - m)), 1);
    return { first, weights: range(TAPS).map((k) => (k < count ? basis(k) : 0)) };
  };
  const before = (at: number): number => Math.floor(at) + 1 - points / 2;
  const count = Math.min(points, coarse.rows);
  return entriesOf(
    arena,
    coarse,
    fine,
    (row) => lagrange(row, Math.max(0, Math.min(before(row), coarse.rows - count)), count),
    (column) => lagrange(column, before(column), points),
  );
}

/** `across` and `along` take the place of an output row or column among those of the input. */
function entriesOf(
  arena: Arena,
  from: Shape,
  to: Shape,
  across: (row: number) => Taps,
  along: (column: number) => Taps,
): Entries {
  const rowIn = (row: number): number => (row * intervalsOf(from)) / intervalsOf(to);
  const rows = range(foldedRows(to)).map((row) => across(rowIn(row)));
  const columns = range(to.nlon).map((column) => along((column * from.nlon) / to.nlon));
  const weightsOf = (all: Taps[]): number => arena.store(Float64Array.from(all.flatMap(({ weights }) => weights)));
  return {
    [Transfer.FirstRows]: arena.store(Int32Array.from(rows, ({ first }) => first)),
    [Transfer.RowWeights]: weightsOf(rows),
    [Transfer.FirstColumns]: arena.store(Int32Array.from(columns, ({ first }) => (first + from.nlon) % from.nlon)),
    [Transfer.ColumnWeights]: weightsOf(columns),
  };
}

function range(length: number): number[] {
  return Array.from({ length }, (_, index) => index);
}
