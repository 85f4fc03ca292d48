import type { KernelPlan } from "../../runtime/arena.js";
import { kernelModule } from "../../runtime/kernel-module.js";
import type { Loop, ThreadPool } from "../../runtime/thread-pool.js";
import { planFft } from "../../solvers/fft/fft.js";
import { ringStarts, VALUES } from "../../spaces/splines/grid.js";
import { Transform } from "./layout.js";

/** Passes between the values at the points of rings and their spectrum (see layout.ts). All arrays are in the arena. */
export class Spectra {
  readonly starts: Int32Array;
  private readonly plan: KernelPlan;
  private readonly loops: Loop[];

  constructor(
    private readonly pool: ThreadPool,
    readonly counts: Int32Array,
  ) {
    const { arena } = pool;
    const ffts = new Map([...new Set(counts)].map((count) => [count, planFft(arena, count).address]));
    const scratch = VALUES * Math.max(...counts);
    this.starts = ringStarts(counts);
    this.plan = arena.plan(Transform.Slots, {
      [Transform.Rings]: counts.length,
      [Transform.Ffts]: arena.store(counts.map((count) => Number(ffts.get(count)))),
      [Transform.Starts]: arena.store(this.starts),
      [Transform.Scratch]: arena.doubles(pool.threads * scratch).byteOffset,
      [Transform.ScratchBytes]: 8 * scratch,
    });
    this.loops = ["synthesise", "analyse"].map((name) => pool.loop(kernelModule(import.meta.url), name));
  }

  newValues(): Float64Array {
    return this.pool.arena.doubles(VALUES * this.starts[this.counts.length]);
  }

  synthesise(spectrum: Float64Array, values: Float64Array): void {
    this.run(this.loops[0], spectrum, values);
  }

  /** It overwrites the values, and leaves alone the modes that a ring does not hold. */
  analyse(values: Float64Array, spectrum: Float64Array): void {
    this.run(this.loops[1], spectrum, values);
  }

  private run(loop: Loop, spectrum: Float64Array, values: Float64Array): void {
    this.plan.set(Transform.Spectrum, spectrum.byteOffset);
    this.plan.set(Transform.Values, values.byteOffset);
    loop(this.plan, this.counts.length);
  }
}
