import type { KernelPlan } from "../../runtime/arena.js";
import { kernelModule } from "../../runtime/kernel-module.js";
import type { Loop, ThreadPool } from "../../runtime/thread-pool.js";
import { planFft } from "../../solvers/fft/fft.js";
import { MODE, POINT } from "../../solvers/fft/fft-layout.js";
import { BLOCK, Bundle, Ring } from "./layout.js";

/** Fourier transforms along rings whose sizes are symmetric about the equator. See layout.ts for the terms. */
export class RingFourier {
  readonly plan: KernelPlan;
  readonly rows: number;
  readonly bundles: number;
  readonly spectrum: Float64Array;
  private readonly values: Float64Array;
  private readonly forward: Loop;
  private readonly backward: Loop;

  /** The spectrum holds `fields` fields, with the orders from 0 up to but not including `orders`. */
  constructor(pool: ThreadPool, counts: Int32Array, orders: number, fields: number) {
    const { arena } = pool;
    this.rows = Math.ceil(counts.length / 2);
    this.values = arena.doubles(counts.reduce((total, count) => total + count, 0));
    const bundles = bundlesOf(pool, counts, orders, this.values.length);
    this.bundles = bundles.length / Bundle.Size;
    const fieldBytes = (Math.ceil(this.rows / BLOCK) * BLOCK * MODE) / 2;
    // The padding keeps strides from being powers of two, whose addresses would compete for the same cache lines.
    const orderBytes = fields * fieldBytes + MODE;
    const listBytes = (counts.reduce((most, count) => Math.max(most, count)) + 10) * POINT;
    this.spectrum = arena.doubles((orders * orderBytes) / 8);
    this.plan = arena.plan(Ring.Slots, {
      [Ring.Bundles]: arena.store(bundles),
      [Ring.Spectrum]: this.spectrum.byteOffset,
      [Ring.Orders]: orders,
      [Ring.OrderBytes]: orderBytes,
      [Ring.FieldBytes]: fieldBytes,
      [Ring.Scratch]: arena.doubles((pool.threads * (fields + 1) * listBytes) / 8).byteOffset,
      [Ring.Lists]: fields + 1,
      [Ring.ListBytes]: listBytes,
    });
    this.forward = pool.loop(kernelModule(import.meta.url), "analyseRings");
    this.backward = pool.loop(kernelModule(import.meta.url), "synthesiseRings");
  }

  /** Sets a field of the spectrum from its values at the vertices. */
  analyse(field: number, values: Float64Array): void {
    this.values.set(values);
    this.analyseFrom(field, this.values);
  }

  /** The values at the vertices of a field of the spectrum. */
  synthesise(field: number): Float64Array {
    this.synthesiseInto(field, this.values);
    return this.values.slice();
  }

  /** `analyse` with no copy, for values in the arena. */
  analyseFrom(field: number, values: Float64Array): void {
    this.run(this.forward, field, values);
  }

  synthesiseInto(field: number, values: Float64Array): void {
    this.run(this.backward, field, values);
  }

  private run(loop: Loop, field: number, values: Float64Array): void {
    this.plan.set(Ring.Field, field);
    this.plan.set(Ring.Values, values.byteOffset);
    loop(this.plan, this.bundles);
  }
}

function bundlesOf({ arena }: ThreadPool, counts: Int32Array, orders: number, vertices: number): Int32Array {
  const ffts = new Map([...new Set(counts)].map((count) => [count, planFft(arena, count).address]));
  const entries: number[] = [];
  for (let row = 0, north = 0; 2 * row < counts.length; ) {
    const count = counts[row];
    const lanes = row % 2 === 0 && 2 * (row + 1) < counts.length && counts[row + 1] === count ? 2 : 1;
    const held = Math.min(orders, Math.ceil(count / 2));
    entries.push(row, Number(lanes === 1), Number(ffts.get(count)), held, north, vertices - north - count);
    row += lanes;
    north += lanes * count;
  }
  return Int32Array.from(entries);
}
