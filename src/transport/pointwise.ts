import type { KernelPlan } from "../runtime/arena.js";
import type { ThreadPool } from "../runtime/thread-pool.js";
import { Sum } from "./layout.js";
import { type Sweep, sweepOf } from "./sweep.js";

/** Arithmetic on whole arrays of the pool's arena. A result may overwrite an operand. */
export class Pointwise {
  private readonly plan: KernelPlan;
  private readonly alarm: Int32Array;
  private readonly sum: Sweep;
  private readonly product: Sweep;
  private readonly watch: Sweep;

  constructor(pool: ThreadPool) {
    this.alarm = pool.arena.integers(1);
    this.plan = pool.arena.plan(Sum.Slots, { [Sum.Alarm]: this.alarm.byteOffset });
    [this.sum, this.product, this.watch] = ["combine", "addProduct", "watch"].map((name) => sweepOf(pool, name));
  }

  /** out = a x + b y + c z. */
  combine(out: Float64Array, a: number, x: Float64Array, b = 0, y: Float64Array = x, c = 0, z: Float64Array = x): void {
    this.sum(this.planFor(out, a, x, b, y, c, z), out.length);
  }

  /** out = a x y + b z. */
  addProduct(out: Float64Array, a: number, x: Float64Array, y: Float64Array, b = 0, z: Float64Array = out): void {
    this.product(this.planFor(out, a, x, 0, y, b, b === 0 ? x : z), out.length);
  }

  /** Whether every value is a number strictly between the bounds. */
  within(values: Float64Array, lowest: number, highest: number): boolean {
    this.alarm[0] = 0;
    this.watch(this.planFor(values, lowest, values, highest, values, 0, values), values.length);
    return this.alarm[0] === 0;
  }

  private planFor(
    out: Float64Array,
    a: number,
    x: Float64Array,
    b: number,
    y: Float64Array,
    c: number,
    z: Float64Array,
  ): KernelPlan {
    const { plan } = this;
    plan.set(Sum.Size, out.length);
    plan.set(Sum.Output, out.byteOffset);
    plan.set(Sum.A, a);
    plan.set(Sum.X, x.byteOffset);
    plan.set(Sum.B, b);
    plan.set(Sum.Y, y.byteOffset);
    plan.set(Sum.C, c);
    plan.set(Sum.Z, z.byteOffset);
    return plan;
  }
}
