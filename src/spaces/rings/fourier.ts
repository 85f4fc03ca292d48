import type { ThreadPool } from "../../runtime/thread-pool.js";
import { type RingBundle, RingFft } from "../../solvers/fft/ring-fft.js";
import { BLOCK } from "./layout.js";

/**
 * The Fourier spectrum of rings whose sizes are symmetric about the equator. A *row* is a northern ring with its mirror
 * image, which are the sequences a and b of fft-layout.ts. The equator is its own image. The lanes of a vector are two
 * neighbouring rows. The spectrum has a mode for each order m, field and two rows, nested in that order.
 */
export class RingFourier {
  readonly fft: RingFft;
  readonly rows: number;
  /** The rows in the two lanes of each bundle. */
  readonly lanes: number[] = [];
  readonly spectrum: Float64Array;

  /** The spectrum holds `fields` fields, with the orders from 0 up to but not including `orders`. */
  constructor(pool: ThreadPool, counts: Int32Array, orders: number, fields: number) {
    this.rows = Math.ceil(counts.length / 2);
    const vertices = counts.reduce((total, count) => total + count, 0);
    const bundles: RingBundle[] = [];
    for (let row = 0, north = 0; row < this.rows; ) {
      const length = counts[row];
      const other = Number(row % 2 === 0 && row + 1 < this.rows && counts[row + 1] === length);
      const south = vertices - north - length;
      const values = [north, north + other * length, south, south - other * length];
      const modes = 8 * (row >> 1) + (row & 1);
      bundles.push({ length, orders: Math.min(orders, Math.ceil(length / 2)), values, modes, single: !other });
      this.lanes.push(row, row + other);
      row += 1 + other;
      north += (1 + other) * length;
    }
    const fieldStride = 4 * BLOCK * Math.ceil(this.rows / BLOCK);
    // The padding keeps strides from being powers of two, whose addresses would compete for the same cache lines.
    const orderStride = fields * fieldStride + 8;
    this.fft = new RingFft(pool, { bundles, orders, orderStride, fields, fieldStride });
    this.spectrum = pool.arena.doubles(orders * orderStride);
  }

  /** The arguments with which a kernel finds its way in the spectrum. */
  get spectrumArgs(): { orders: number; orderBytes: number; fieldBytes: number; spectrum: Float64Array } {
    const { orders, orderBytes, fieldBytes } = this.fft.layout.values;
    return { orders, orderBytes, fieldBytes, spectrum: this.spectrum };
  }

  /** Sets the first fields of the spectrum from their values at the vertices, which are in the arena. */
  analyse(fields: readonly Float64Array[]): void {
    this.fft.analyse(fields, this.spectrum);
  }

  synthesise(fields: readonly Float64Array[]): void {
    this.fft.synthesise(this.spectrum, fields);
  }
}
