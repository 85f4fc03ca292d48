import type { KernelPlan } from "../../runtime/arena.js";
import { kernelModule } from "../../runtime/kernel-module.js";
import type { Loop, ThreadPool } from "../../runtime/thread-pool.js";
import { BLOCK, Blend } from "./layout.js";

/** Threaded arithmetic on vectors of one size in a pool's arena. An output may be one of the inputs. */
export class Vectors {
  private readonly plan: KernelPlan;
  private readonly sums: Float64Array;
  private readonly loops: Record<"combine" | "multiply" | "innerProduct", Loop>;

  constructor(pool: ThreadPool, size: number, weights?: Float64Array) {
    const loop = (name: string): Loop => pool.loop(kernelModule(import.meta.url), name);
    this.loops = { combine: loop("combine"), multiply: loop("multiply"), innerProduct: loop("innerProduct") };
    this.sums = pool.arena.doubles(Math.ceil(size / BLOCK));
    this.plan = pool.arena.plan(Blend.Slots, {
      [Blend.Size]: size,
      [Blend.Weights]: weights?.byteOffset ?? 0,
      [Blend.Sums]: this.sums.byteOffset,
    });
  }

  dot(a: Float64Array, b: Float64Array): number {
    this.run(this.loops.innerProduct, a, a, b);
    let sum = 0;
    for (let block = 0; block < this.sums.length; block++) sum += this.sums[block];
    return sum;
  }

  /** out = p a + q b + r c. */
  combine(out: Float64Array, p: number, a: Float64Array, q = 0, b = a, r = 0, c = a): void {
    const { plan } = this;
    plan.set(Blend.FirstFactor, p);
    plan.set(Blend.SecondFactor, q);
    plan.set(Blend.ThirdFactor, r);
    plan.set(Blend.Third, c.byteOffset);
    this.run(this.loops.combine, out, a, b);
  }

  multiply(out: Float64Array, a: Float64Array, b: Float64Array): void {
    this.run(this.loops.multiply, out, a, b);
  }

  private run(loop: Loop, out: Float64Array, a: Float64Array, b: Float64Array): void {
    const { plan } = this;
    plan.set(Blend.Output, out.byteOffset);
    plan.set(Blend.First, a.byteOffset);
    plan.set(Blend.Second, b.byteOffset);
    loop(plan, this.sums.length);
  }
}
