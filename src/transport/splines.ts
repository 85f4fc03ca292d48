import { type BoundTo, type Loop, later } from "../runtime/kernels.js";
import { kernels, SplineFitArgs } from "./arguments.js";
import type { Lattice } from "./lattice.js";
import { LINES } from "./layout.js";

/**
 * Fits bicubic splines that are periodic along each ring, and along each great circle through the poles. The rings are
 * evenly spaced and of one even size, which is at least 4, and each pole is a whole ring.
 */
export class BicubicSplines {
  private readonly args: BoundTo<typeof SplineFitArgs>;
  private readonly loops: Loop<typeof SplineFitArgs>[];

  constructor({ pool, counts }: Lattice) {
    const [rings, columns] = [counts.length, counts[0]];
    const sheets = pool.arena.doubles(pool.threads * LINES * Math.max(2 * rings, columns));
    this.args = SplineFitArgs.bind(pool, { rings, columns, sheets, sign: 1, input: later, output: later });
    this.loops = [kernels.loop(pool, "fitMeridians"), kernels.loop(pool, "fitRings")];
  }

  /** Sets `coefficients`, which is not `values`. The sign is -1 for a component of a vector. */
  fit(values: Float64Array, coefficients: Float64Array, sign = 1): void {
    this.args.set({ input: values, output: coefficients, sign });
    for (const loop of this.loops) loop(this.args);
  }
}
