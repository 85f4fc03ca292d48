import type { Arena } from "../../runtime/arena.js";
import { type BoundTo, type Loop, later, type ValuesOf } from "../../runtime/kernels.js";
import type { ThreadPool } from "../../runtime/thread-pool.js";
import { BandedArgs, kernels } from "./arguments.js";
import { PAIRS, ROW } from "./layout.js";
import { type Bands, factor, packFactors, tabulate } from "./matrices.js";

export type { Bands };

/** Element i of a line is at `start(line) + i * stride` in its array. */
export interface StridedLines {
  start(line: number): number;
  readonly stride: number;
}

/** The matrices of the map from x to the y with A y = B x. One that is left out is the identity. */
export interface Quotient {
  /** B. */
  readonly multiply?: Bands;
  /** A. */
  readonly solve?: Bands;
}

export interface BandedSystems extends Quotient {
  /** The number of lines. */
  readonly count: number;
  /** The unknowns in a line. */
  readonly size: number | ((matrix: number) => number);
  /** The number of a line's matrix, which by default is that of the line. Lines that share one go faster. */
  matrix?(line: number): number;
  readonly lines: StridedLines;
  /** Where the output goes, if it is laid out otherwise. */
  readonly into?: StridedLines;
  /** For complex lines, the distance from a real part to its imaginary part. The matrices are real. */
  readonly imaginary?: number;
  /** Whether the band wraps round. Columns are then asked for unwrapped, from below 0 to beyond the last. */
  readonly periodic?: boolean;
}

/** Many banded products and solves in one threaded pass. The matrices are factored once. */
export class BandedOperator {
  private readonly args: BoundTo<typeof BandedArgs>;
  private readonly loop: Loop<typeof BandedArgs>;

  constructor(pool: ThreadPool, systems: BandedSystems) {
    const { arena } = pool;
    const { size, lines, into = lines, imaginary = 0, periodic = false } = systems;
    const members = linesByMatrix(systems);
    const sizes = [...members.keys()].map((k): Sized => [k, typeof size === "number" ? size : size(k)]);
    const rows = sizes.reduce((most, [, each]) => Math.max(most, each), 0);
    const products = storeProducts(arena, systems, sizes, rows);
    const factors = storeFactors(arena, systems, sizes, rows);
    const pairs = [...members.values()].flatMap((own, k) =>
      pairsOf(systems, own).map((offsets) => [
        sizes[k][1],
        ...offsets,
        8 * k * rows * products.productWidth,
        8 * k * rows * factors.factorWidth,
      ]),
    );
    // A repeated pair is written twice with the same values, by one thread.
    while (pairs.length % PAIRS) pairs.push(pairs[pairs.length - 1]);
    const extent = ({ start, stride }: StridedLines): number =>
      [...members.values()].reduce(
        (most, own, k) =>
          own.reduce(
            (end, line) => Math.max(end, start(line) + imaginary + Math.max(0, (sizes[k][1] - 1) * stride) + 1),
            most,
          ),
        0,
      );
    const margin = Math.max(products.productWidth, factors.lower, factors.upper);
    const sheetBytes = (rows + 2 * margin) * ROW;
    this.args = BandedArgs.bind(pool, {
      ...products,
      ...factors,
      items: pairs.length / PAIRS,
      matrices: sizes.length,
      rows,
      periodic,
      sheetBytes,
      margin,
      inputSize: extent(lines),
      outputSize: extent(into),
      inputStride: 8 * lines.stride,
      outputStride: 8 * into.stride,
      pairs: arena.copyOf(Int32Array.from(pairs.flat())),
      scratch: arena.doubles((pool.threads * sheetBytes) / 4),
      input: later,
      output: later,
    });
    this.loop = kernels.loop(pool, "applyLines");
  }

  /** Both arrays are in the pool's arena. Only the elements of the lines are written. */
  apply(input: Float64Array, output: Float64Array = input): void {
    this.loop(this.args.set({ input, output }));
  }
}

type Sized = readonly [matrix: number, size: number];
type BandedValues<Name extends keyof ValuesOf<typeof BandedArgs>> = Pick<ValuesOf<typeof BandedArgs>, Name>;

function linesByMatrix(systems: BandedSystems): Map<number, number[]> {
  const members = new Map<number, number[]>();
  for (let line = 0; line < systems.count; line++) {
    const matrix = systems.matrix?.(line) ?? line;
    if (!members.get(matrix)?.push(line)) members.set(matrix, [line]);
  }
  return members;
}

/** For each pair of the lines of one matrix, the byte offsets of its lanes in the input and then in the output. */
function pairsOf({ lines, into = lines, imaginary }: BandedSystems, members: number[]): number[][] {
  const parts = imaginary === undefined ? [0] : [0, imaginary];
  const [from, to] = [lines, into].map((where) =>
    members.flatMap((line) => parts.map((part) => 8 * (where.start(line) + part))),
  );
  return Array.from({ length: Math.ceil(from.length / 2) }, (_, k) => {
    const second = Math.min(2 * k + 1, from.length - 1);
    return [from[2 * k], from[second], to[2 * k], to[second]];
  });
}

/** All matrices are padded to `rows`, as an item runs to the end of its longest line. */
function storeProducts(
  arena: Arena,
  { multiply, periodic = false }: BandedSystems,
  sizes: Sized[],
  rows: number,
): BandedValues<"products" | "productWidth" | "productLower"> {
  const all = multiply ? sizes.map(([matrix, size]) => tabulate(multiply, matrix, size, periodic)) : [];
  const { width = 0, lower = 0 } = all.at(0) ?? {};
  const products = arena.doubles(all.length * rows * width);
  for (const [k, { entries }] of all.entries()) products.set(entries, k * rows * width);
  return { products, productWidth: width, productLower: lower };
}

function storeFactors(
  arena: Arena,
  { solve, periodic = false }: BandedSystems,
  sizes: Sized[],
  rows: number,
): BandedValues<"factors" | "factorWidth" | "lower" | "upper" | "pivoted"> {
  const all = solve ? sizes.map(([matrix, size]) => factor(tabulate(solve, matrix, size, periodic), matrix)) : [];
  const [lower, upper] = [all.at(0)?.lower ?? 0, all.reduce((most, each) => Math.max(most, each.upper), 0)];
  const pivoted = all.some(({ swaps }) => swaps.some(Boolean));
  const factorWidth = solve ? 1 + upper + lower + Number(pivoted) : 0;
  const factors = arena.doubles(all.length * rows * factorWidth);
  for (const [k, one] of all.entries()) packFactors(one, upper, factorWidth, factors.subarray(k * rows * factorWidth));
  return { factors, factorWidth, lower, upper, pivoted };
}
