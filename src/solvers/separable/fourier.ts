import type { KernelPlan } from "../../runtime/arena.js";
import { kernelModule } from "../../runtime/kernel-module.js";
import type { Loop, ThreadPool } from "../../runtime/thread-pool.js";
import { planFft } from "../fft/fft.js";
import { MODE } from "../fft/fft-layout.js";
import { Zonal } from "./layout.js";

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
  private readonly plan: KernelPlan;
  private readonly forward: Loop;
  private readonly backward: Loop;

  constructor(
    private readonly pool: ThreadPool,
    { rows, nlon, orders = nlon, pitch = nlon, fields = 1 }: ZonalShape,
  ) {
    const { arena } = pool;
    const held = Math.floor(nlon / 2) + 1;
    [this.rows, this.nlon, this.orders, this.fields] = [rows, nlon, Math.min(orders, held), fields];
    // An odd number of cache lines, so that the orders of one row do not compete for the same few.
    this.orderStride = 8 * (Math.ceil((rows * fields) / 4) | 1);
    const listBytes = (held + 5) * MODE;
    this.plan = arena.plan(Zonal.Slots, {
      [Zonal.Fft]: planFft(arena, nlon).address,
      [Zonal.Rows]: rows,
      [Zonal.Orders]: this.orders,
      [Zonal.Pitch]: 8 * pitch,
      [Zonal.OrderBytes]: 8 * this.orderStride,
      [Zonal.RowBytes]: 16 * fields,
      [Zonal.Scratch]: arena.doubles((3 * pool.threads * listBytes) / 8).byteOffset,
      [Zonal.ListBytes]: listBytes,
    });
    this.forward = pool.loop(kernelModule(import.meta.url), "analyseRows");
    this.backward = pool.loop(kernelModule(import.meta.url), "synthesiseRows");
  }

  /** Room for a spectrum. */
  allocate(): Float64Array {
    return this.pool.arena.doubles(this.orders * this.orderStride);
  }

  analyse(values: Float64Array, spectrum: Float64Array, field = 0): void {
    this.run(this.forward, values, spectrum, field);
  }

  synthesise(spectrum: Float64Array, values: Float64Array, field = 0): void {
    this.run(this.backward, values, spectrum, field);
  }

  private run(loop: Loop, values: Float64Array, spectrum: Float64Array, field: number): void {
    this.plan.set(Zonal.Values, values.byteOffset);
    this.plan.set(Zonal.Spectrum, spectrum.byteOffset + 16 * field);
    loop(this.plan, Math.ceil(this.rows / 4));
  }
}
