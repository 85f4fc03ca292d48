import type { SparseMatrix } from "../../regrid/sparse.js";
import type { BoundTo, Loop } from "../../runtime/kernels.js";
import type { ThreadPool } from "../../runtime/thread-pool.js";
import { kernels, ProductArgs } from "./arguments.js";
import { LANES } from "./layout.js";

/** Grids so large that all lanes would take more bytes than this go two slices at a time. */
const MOST_BYTES = 2 ** 28;

/** A sparse matrix times several slices at once, on a pool's threads. NaN marks a missing value. */
export class SparseProduct {
  /** Where the caller puts the slices. */
  readonly inputs: readonly Float64Array[];
  private readonly bound: BoundTo<typeof ProductArgs>;
  private readonly interleave: Loop<typeof ProductArgs>;
  private readonly multiply: Loop<typeof ProductArgs>;

  /** A row that meets a missing value gives none, or with `renormalise` scales up the rest of its weights. */
  constructor(pool: ThreadPool, { columnCount, offsets, columns, values }: SparseMatrix, renormalise: boolean) {
    const { arena } = pool;
    const rows = offsets.length - 1;
    const lanes = 8 * LANES * (2 * columnCount + rows) > MOST_BYTES ? 2 : LANES;
    const input = arena.doubles(lanes * columnCount);
    this.inputs = Array.from({ length: lanes }, (_, k) => input.subarray(k * columnCount, (k + 1) * columnCount));
    this.bound = ProductArgs.bind(pool, {
      ...{
        rows,
        columnCount,
        entries: values.length,
        slices: lanes,
        width: lanes,
        renormalise,
        single: false,
        fill: 0,
      },
      offsets: arena.copyOf(offsets),
      columns: arena.copyOf(columns),
      weights: arena.copyOf(values),
      input,
      lanes: arena.doubles(lanes * columnCount),
      output: arena.doubles(lanes * rows),
    });
    this.interleave = kernels.loop(pool, "interleave");
    this.multiply = kernels.loop(pool, "multiply");
  }

  /** The results of the first `slices` inputs, with `fill` where there is none. They hold until the next product. */
  doubles(slices: number, fill: number = Number.NaN): Float64Array[] {
    const { output, rows } = this.run(slices, fill, false);
    return Array.from({ length: slices }, (_, k) => output.subarray(k * rows, (k + 1) * rows));
  }

  /** The same, rounded to single precision. */
  singles(slices: number, fill: number): Float32Array[] {
    const { output, rows } = this.run(slices, fill, true);
    return Array.from(
      { length: slices },
      (_, k) => new Float32Array(output.buffer, output.byteOffset + 4 * k * rows, rows),
    );
  }

  private run(slices: number, fill: number, single: boolean): { output: Float64Array; rows: number } {
    this.bound.set({ slices, width: slices > 2 ? LANES : 2, fill, single });
    this.interleave(this.bound);
    this.multiply(this.bound);
    return this.bound.values;
  }
}
