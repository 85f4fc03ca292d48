import { type BoundTo, type Loop, later } from "../../runtime/kernels.js";
import type { ThreadPool } from "../../runtime/thread-pool.js";
import { kernels, RingLayoutArgs, RingTransformArgs } from "./arguments.js";
import { bindFft } from "./fft.js";
import { MODE } from "./fft-layout.js";

/** Four rings of one length, which need not all differ: the lanes of sequence a, then those of b. */
export interface RingBundle {
  readonly length: number;
  /** The orders that it holds. Analysis sets the others to 0. */
  readonly orders: number;
  /** Where each ring starts among the values. */
  readonly values: readonly number[];
  /** Where order 0 is in the spectrum: as one mode (see fft-layout.ts), or as a complex number for each ring. */
  readonly modes: number | readonly number[];
  /** Whether only the first lane of its modes is read and written. */
  readonly single?: boolean;
}

/** Places and strides are in doubles. */
export interface RingLayout {
  readonly bundles: readonly RingBundle[];
  readonly orders: number;
  readonly orderStride: number;
  readonly fields?: number;
  readonly fieldStride?: number;
  /** Whether a bundle's values lie side by side, point by point. They need no copy, and analysis overwrites them. */
  readonly interleaved?: boolean;
}

/** Real Fourier transforms along rings of any lengths, for every layout of values and spectrum. */
export class RingFft {
  readonly layout: BoundTo<typeof RingLayoutArgs>;
  private readonly args: BoundTo<typeof RingTransformArgs>;
  private readonly forward: Loop<typeof RingTransformArgs>;
  private readonly backward: Loop<typeof RingTransformArgs>;
  private readonly fields: number;

  constructor(pool: ThreadPool, layout: RingLayout) {
    const { bundles, orders, orderStride, fields = 1, fieldStride = 0, interleaved = false } = layout;
    const lengths = [...new Set(bundles.map(({ length }) => length))];
    const table = bundles.flatMap(({ length, orders, single = false, values, modes }) => [
      lengths.indexOf(length),
      orders,
      Number(single),
      ...[...values, ...(typeof modes === "number" ? [modes, 0, 0, 0] : modes)].map((place) => 8 * place),
    ]);
    const [lists, listBytes] = [fields + 2, ((Math.max(...lengths) >> 1) + 6) * MODE];
    this.fields = fields;
    this.layout = RingLayoutArgs.bind(pool, {
      bundles: bundles.length,
      lengths: lengths.length,
      orders,
      lists,
      listBytes,
      interleaved,
      orderBytes: 8 * orderStride,
      fieldBytes: 8 * fieldStride,
      complex: typeof bundles[0].modes !== "number",
      ffts: lengths.map((length) => bindFft(pool, length)),
      table: pool.arena.copyOf(Int32Array.from(table)),
      scratch: pool.arena.doubles((pool.threads * lists * listBytes) / 8),
    });
    const ends = bundles.map(({ length, values }) => Math.max(...values) + (interleaved ? 4 : 1) * (length - 1) + 1);
    const sizes = { bundles: bundles.length, valueSize: Math.max(...ends), spectrumSize: orders * orderStride };
    const operands = { fields: 1, firstField: 0, values: later, spectrum: later } as const;
    this.args = RingTransformArgs.bind(pool, { ...sizes, ...operands, rings: this.layout });
    this.forward = kernels.loop(pool, "analyseRings");
    this.backward = kernels.loop(pool, "synthesiseRings");
  }

  /** Sets a field of the spectrum from each of `values`. All arrays are in the arena. */
  analyse(values: readonly Float64Array[], spectrum: Float64Array, firstField = 0): void {
    this.forward(this.on(values, spectrum, firstField));
  }

  synthesise(spectrum: Float64Array, values: readonly Float64Array[], firstField = 0): void {
    this.backward(this.on(values, spectrum, firstField));
  }

  private on(
    values: readonly Float64Array[],
    spectrum: Float64Array,
    firstField: number,
  ): BoundTo<typeof RingTransformArgs> {
    if (firstField + values.length > this.fields) throw new RangeError(`the spectrum has only ${this.fields} fields`);
    return this.args.set({ fields: values.length, firstField, values, spectrum });
  }
}
