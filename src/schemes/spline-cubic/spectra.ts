import type { ThreadPool } from "../../runtime/thread-pool.js";
import { RingFft } from "../../solvers/fft/ring-fft.js";
import { ringStarts, VALUES } from "../../spaces/splines/grid.js";
import { ModePart } from "./layout.js";

/** Passes between the values at the points of rings and their spectrum (see layout.ts). All arrays are in the arena. */
export class Spectra {
  readonly starts: Int32Array;
  private readonly fft: RingFft;

  constructor(
    private readonly pool: ThreadPool,
    readonly counts: Int32Array,
  ) {
    this.starts = ringStarts(counts);
    const bundles = Array.from(counts, (length, j) => {
      const values = [0, 1, 2, 3].map((part) => VALUES * this.starts[j] + part);
      return { length, orders: Math.ceil(length / 2), values, modes: j * ModePart.Size };
    });
    const orders = Math.ceil(Math.max(...counts) / 2);
    this.fft = new RingFft(pool, { bundles, orders, orderStride: counts.length * ModePart.Size, interleaved: true });
  }

  newValues(): Float64Array {
    return this.pool.arena.doubles(VALUES * this.starts[this.counts.length]);
  }

  synthesise(spectrum: Float64Array, values: Float64Array): void {
    this.fft.synthesise(spectrum, [values]);
  }

  /** It overwrites the values. */
  analyse(values: Float64Array, spectrum: Float64Array): void {
    this.fft.analyse([values], spectrum);
  }
}
