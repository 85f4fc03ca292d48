import type { KernelPlan } from "../runtime/arena.js";
import { kernelModule } from "../runtime/kernel-module.js";
import type { Loop } from "../runtime/thread-pool.js";
import type { Lattice } from "./lattice.js";
import { Fit, LINES } from "./layout.js";

/**
 * Fits bicubic splines that are periodic along each ring, and along each great circle through the poles. The rings are
 * evenly spaced and of one even size, which is at least 4, and each pole is a whole ring.
 */
export class Splines {
  private readonly plan: KernelPlan;
  private readonly meridians: Loop;
  private readonly rings: Loop;

  constructor(private readonly lattice: Lattice) {
    const { pool, counts } = lattice;
    const sheet = LINES * Math.max(2 * counts.length, counts[0]);
    this.plan = pool.arena.plan(Fit.Slots, {
      [Fit.Rings]: counts.length,
      [Fit.Columns]: counts[0],
      [Fit.Sheets]: pool.arena.doubles(pool.threads * sheet).byteOffset,
      [Fit.SheetBytes]: 8 * sheet,
    });
    this.meridians = pool.loop(kernelModule(import.meta.url), "fitMeridians");
    this.rings = pool.loop(kernelModule(import.meta.url), "fitRings");
  }

  /** Sets `coefficients`, which is not `values`. The sign is -1 for a component of a vector. */
  fit(values: Float64Array, coefficients: Float64Array, sign = 1): void {
    const { plan, lattice } = this;
    plan.set(Fit.Input, values.byteOffset);
    plan.set(Fit.Output, coefficients.byteOffset);
    plan.set(Fit.Sign, sign);
    this.meridians(plan, Math.ceil(lattice.counts[0] / (2 * LINES)));
    this.rings(plan, Math.ceil(lattice.counts.length / LINES));
  }
}
