import type { Numbers } from "../../formats/netcdf/dataset.js";
import type { SparseMatrix } from "../../regrid/sparse.js";
import type { BoundTo, Loop, ValuesOf } from "../../runtime/kernels.js";
import type { ThreadPool } from "../../runtime/thread-pool.js";
import { kernels, ProductArgs } from "./arguments.js";
import { LANES } from "./layout.js";

/** Grids so large that all lanes would take more bytes than this go two slices at a time. */
const MOST_BYTES = 2 ** 28;

/** How single precision is stored: with at most two `marks` for missing values, and results with `fill` for them. */
export interface Storage {
  readonly marks: readonly number[];
  readonly fill: number;
  /** Whether results are wanted as big-endian bytes. */
  readonly bigEndian: boolean;
}

/** A sparse matrix times several slices at once, on a pool's threads. NaN marks a missing value. */
export class SparseProduct {
  /** The most slices that one product takes. */
  readonly lanes: number;
  private readonly inputs: readonly Float64Array[];
  private readonly bound: BoundTo<typeof ProductArgs>;
  private readonly interleave: Loop<typeof ProductArgs>;
  private readonly multiply: Loop<typeof ProductArgs>;

  /** A row that meets a missing value gives none, or with `renormalise` scales up the rest of its weights. */
  constructor(pool: ThreadPool, { columnCount, offsets, columns, values }: SparseMatrix, renormalise: boolean) {
    const { arena } = pool;
    const rows = offsets.length - 1;
    const lanes = 8 * LANES * (2 * columnCount + rows) > MOST_BYTES ? 2 : LANES;
    this.lanes = lanes;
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
      ...{ bigEndian: false, mark: 0, otherMark: 0 },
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

  /** The results hold until the next product. */
  doubles(slices: readonly Float64Array[]): Float64Array[] {
    for (const [k, values] of slices.entries()) this.inputs[k].set(values);
    const { output, rows } = this.run(slices.length, { single: false, bigEndian: false, fill: Number.NaN });
    return slices.map((_, k) => output.subarray(k * rows, (k + 1) * rows));
  }

  /** The same for values as a file has them. The sums are still taken in double precision. */
  singles(slices: readonly Numbers[], { marks, fill, bigEndian }: Storage): Numbers[] {
    for (const [k, values] of slices.entries()) {
      const { buffer, byteOffset, length } = this.inputs[k];
      new Float32Array(buffer, byteOffset, length).set(values);
    }
    const [mark = Number.NaN, otherMark = Number.NaN] = marks;
    const { output, rows } = this.run(slices.length, { single: true, bigEndian, fill, mark, otherMark });
    const { buffer, byteOffset } = output;
    return slices.map((_, k) =>
      bigEndian
        ? new Uint8Array(buffer, byteOffset + 4 * k * rows, 4 * rows)
        : new Float32Array(buffer, byteOffset + 4 * k * rows, rows),
    );
  }

  private run(slices: number, values: Partial<ValuesOf<typeof ProductArgs>>): { output: Float64Array; rows: number } {
    this.bound.set({ ...values, slices, width: slices > 2 ? LANES : 2 });
    this.interleave(this.bound);
    this.multiply(this.bound);
    return this.bound.values;
  }
}
