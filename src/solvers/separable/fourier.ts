import type { ThreadPool } from "../../runtime/thread-pool.js";
import { RingFft } from "../fft/ring-fft.js";

/** A lattice whose rows all have `nlon` points. A pole is a row of equal values. */
export interface ZonalShape {
  readonly rows: number;
  readonly nlon: number;
  /** Orders from 0 up to but not including this are kept. By default all are, the shortest wave too. */
  readonly orders?: number;
  /** Doubles from one row of values to the next, if the rows have halos. */
  readonly pitch?: number;
  /** How many fields a spectrum interleaves, as the unknowns of a block system. */
  readonly fields?: number;
}

/**
 * Fourier transforms along the rows of a lattice. A row is the sum of c(m) exp(imλ) over positive and negative m. In a
 * spectrum, c(m) is the complex number at `m * orderStride + 2 * (row * fields + field)`. All arrays are in the arena.
 */
export class ZonalFourier {
  readonly rows: number;
  readonly nlon: number;
  readonly orders: number;
  readonly fields: number;
  readonly orderStride: number;
  private readonly fft: RingFft;

  constructor(
    private readonly pool: ThreadPool,
    { rows, nlon, orders = nlon, pitch = nlon, fields = 1 }: ZonalShape,
  ) {
    const held = Math.floor(nlon / 2) + 1;
    [this.rows, this.nlon, this.orders, this.fields] = [rows, nlon, Math.min(orders, held), fields];
    // An odd number of cache lines, so that the orders of one row do not compete for the same few.
    this.orderStride = 8 * (Math.ceil((rows * fields) / 4) | 1);
    const bundles = Array.from({ length: Math.ceil(rows / 4) }, (_, k) => {
      const four = [0, 1, 2, 3].map((lane) => Math.min(4 * k + lane, rows - 1));
      return {
        length: nlon,
        orders: this.orders,
        values: four.map((row) => row * pitch),
        modes: four.map((row) => 2 * fields * row),
      };
    });
    this.fft = new RingFft(pool, {
      bundles,
      orders: this.orders,
      orderStride: this.orderStride,
      fields,
      fieldStride: 2,
    });
  }

  /** Room for a spectrum. */
  allocate(): Float64Array {
    return this.pool.arena.doubles(this.orders * this.orderStride);
  }

  analyse(values: Float64Array, spectrum: Float64Array, field = 0): void {
    this.fft.analyse([values], spectrum, field);
  }

  synthesise(spectrum: Float64Array, values: Float64Array, field = 0): void {
    this.fft.synthesise(spectrum, [values], field);
  }
}
