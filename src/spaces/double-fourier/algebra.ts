import type { BoundTo, Host, Loop } from "../../runtime/kernels.js";
import type { ThreadPool } from "../../runtime/thread-pool.js";
import { BandedOperator, type Bands } from "../../solvers/banded/banded.js";
import { DiagonalArgs, kernels, SeriesSumArgs, SeriesTermArgs } from "./arguments.js";
import { KINDS, MARGIN } from "./layout.js";
import type { DoubleFourier } from "./transform.js";

/** An entry of the matrix of order m, whose rows and columns are degrees. */
export type Entries = (m: number, row: number, column: number) => number;

/** A matrix that is the same for all orders of one kind, and has at most five diagonals, two apart. */
export interface SeriesMatrix {
  readonly at: Entries;
  readonly kinds: readonly BoundTo<typeof DiagonalArgs>[];
}

/** A real or imaginary number for each order. */
export interface OrderFactor {
  readonly imaginary?: boolean;
  of(m: number): number;
}

/** A factor, a matrix and the coefficients that they multiply. */
export type SeriesProduct = readonly [number | OrderFactor, SeriesMatrix, Float64Array];

/** An output, and the products whose sum it becomes. */
export type Assignment = readonly [Float64Array, ...SeriesProduct[]];

export interface SeriesSystem {
  readonly solve: Entries;
  readonly multiply?: Entries;
  /** The most by which the degrees of a row and a column differ. */
  readonly bandwidth: number;
  /** Whether it couples even degrees with odd ones. */
  readonly mixed?: boolean;
  /** Whether it is the same for all orders of one kind. */
  readonly byKind?: boolean;
}

/** ∂/∂λ, times a number. */
export const eastward = (scale = 1): OrderFactor => ({ imaginary: true, of: (m) => scale * m });

const WIDTH = 2 * MARGIN + 1;
const kindOf = (m: number): number => (m < 2 ? m : 2 + (m % 2));

/** Banded products and solves on the coefficients of double Fourier series. Each is prepared once, and threaded. */
export class Algebra {
  readonly identity: SeriesMatrix;
  private readonly loop: Loop<typeof SeriesSumArgs>;

  constructor(
    readonly pool: ThreadPool,
    readonly dfs: DoubleFourier,
  ) {
    this.loop = kernels.loop(pool, "sumTerms");
    this.identity = this.matrix((_, row, column) => Number(row === column));
  }

  /** `entry` is asked only about the first order of each kind. */
  matrix(entry: Entries): SeriesMatrix {
    const { degrees } = this.dfs;
    const bands = Array.from({ length: KINDS }, (_, m) =>
      Float64Array.from({ length: degrees * WIDTH }, (_, k) => {
        const row = Math.floor(k / WIDTH);
        const column = row + (k % WIDTH) - MARGIN;
        return column >= 0 && column < degrees ? entry(m, row, column) : 0;
      }),
    );
    return {
      at: (m, row, column) =>
        Math.abs(column - row) > MARGIN ? 0 : bands[kindOf(m)][row * WIDTH + column - row + MARGIN],
      kinds: bands.map((band) => bindDiagonals(this.pool, band)),
    };
  }

  /** A function that makes the assignments in turn. Only a first product that is diagonal may read its own output. */
  assigner(...assignments: Assignment[]): () => void {
    const { pool } = this;
    const { orders, shapeArgs } = this.dfs;
    const terms = assignments.flatMap(([output, ...products]) =>
      products.map(([given, matrix, input], k) => {
        const factor: OrderFactor = typeof given === "number" ? { of: () => given } : given;
        const factors = pool.arena.copyOf(
          new Float64Array(2 * orders).map((_, at) => (factor.imaginary && at % 2 === 0 ? -1 : 1) * factor.of(at >> 1)),
        );
        const flags = { swaps: factor.imaginary ?? false, adds: k > 0 };
        return SeriesTermArgs.bind(pool, { ...shapeArgs, ...flags, input, output, matrix: matrix.kinds, factors });
      }),
    );
    const args = SeriesSumArgs.bind(pool, { orders, count: terms.length, terms });
    return () => this.loop(args);
  }

  /** A row whose diagonal is 0, as for a degree that the basis lacks, is taken from the identity. */
  solver(
    { solve, multiply, bandwidth, mixed, byKind }: SeriesSystem,
    degrees: number = this.dfs.degrees,
  ): BandedOperator {
    const { orders, orderStep } = this.dfs;
    const parts = mixed ? 1 : 2;
    const orderOf = (line: number): number => Math.floor(line / parts);
    const bandsOf = (entry: Entries): Bands => ({
      lower: bandwidth / parts,
      upper: bandwidth / parts,
      entry: (k, row, column) => entry(orderOf(k), parts * row + (k % parts), parts * column + (k % parts)),
    });
    return new BandedOperator(this.pool, {
      count: parts * orders,
      size: (k) => Math.ceil((degrees - (k % parts)) / parts),
      matrix: (line) => (byKind ? parts * kindOf(orderOf(line)) + (line % parts) : line),
      lines: { start: (line) => orderOf(line) * orderStep + 2 * (line % parts), stride: 2 * parts },
      imaginary: 1,
      multiply: multiply && bandsOf(multiply),
      solve: bandsOf((m, row, column) => (solve(m, row, row) === 0 ? Number(row === column) : solve(m, row, column))),
    });
  }
}

/**  The kernel has no case for four, which become five. */
function bindDiagonals(host: Host, band: Float64Array): BoundTo<typeof DiagonalArgs> {
  let [first, last] = [WIDTH, 0];
  for (let k = 0; k < band.length; k++) {
    if (band[k] !== 0) [first, last] = [Math.min(first, k % WIDTH), Math.max(last, k % WIDTH)];
  }
  if (first > last) [first, last] = [MARGIN, MARGIN];
  const count = last - first > 4 ? 5 : (last - first) / 2 + 1;
  const values = new Float64Array((band.length / WIDTH) * count).map((_, k) => {
    const diagonal = first + 2 * (k % count);
    return diagonal > last ? 0 : band[Math.floor(k / count) * WIDTH + diagonal];
  });
  return DiagonalArgs.bind(host, {
    first: first - MARGIN,
    count,
    degrees: band.length / WIDTH,
    values: host.arena.copyOf(values),
  });
}
