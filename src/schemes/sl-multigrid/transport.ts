import type { Pair, StaggeredFlow } from "../../model/staggered-flow.js";
import type { KernelPlan } from "../../runtime/arena.js";
import { kernelModule } from "../../runtime/kernel-module.js";
import type { Loop } from "../../runtime/thread-pool.js";
import { cosine, type Stagger } from "../../spaces/c-grid/stagger.js";
import { setArrays } from "../../transport/sweep.js";
import { HALO, Paths, Scratch, Site } from "./layout.js";

const KERNELS = ["findMotions", "trace", "pad", "carryScalar", "carryWind"] as const;

/**
 * Trajectories in the layers of a C grid, and what they carry. Those that end at the scalars' points are traced, and
 * give those of the winds' points. An output becomes what is carried to it plus `keep` times what it held.
 */
export class Transport {
  private readonly paths: KernelPlan;
  private readonly loops: Loop[];
  private readonly scalars: KernelPlan;
  private readonly winds: KernelPlan[];

  constructor(
    private readonly flow: StaggeredFlow,
    private readonly layers: number,
    iterations: number,
  ) {
    const { c, centres } = flow;
    const { pool, nlon } = c;
    const { arena } = pool;
    const rows = layers * c.scalar.rows;
    this.paths = arena.plan(Paths.Slots, {
      [Paths.Columns]: nlon,
      [Paths.Layers]: layers,
      [Paths.Lattice]: centres.lattice.plan.address,
      [Paths.RowsPerRadian]: 1 / c.dlat,
      [Paths.Iterations]: iterations,
      [Paths.Motions]: arena.doubles(4 * rows * (nlon + 1)).byteOffset,
      [Paths.Shifts]: arena.doubles(4 * rows * (nlon + 2)).byteOffset,
      [Paths.Scratch]: arena.doubles(Scratch.Size * nlon * pool.threads).byteOffset,
    });
    this.loops = KERNELS.map((name) => pool.loop(kernelModule(import.meta.url), name));
    this.scalars = this.site(c.scalar, 1);
    this.winds = [this.site(c.u, -1), this.site(c.v, -1)];
    for (const site of this.winds) {
      site.set(Site.Zonal, this.winds[0].address);
      site.set(Site.Meridional, this.winds[1].address);
    }
  }

  /** Goes back twice `dt` in a wind at the scalars' points. With several layers, `climb` is in layers a second. */
  trace(dt: number, wind: Pair, climb: Float64Array = wind[0]): void {
    const { paths, scalars } = this;
    paths.set(Paths.Step, dt);
    paths.set(Paths.Span, dt / this.flow.c.radius);
    setArrays(paths, Paths.East, [...wind, climb]);
    this.run("findMotions", scalars);
    this.run("trace", scalars);
  }

  /** The output may be the input. */
  carryScalar(input: Float64Array, output: Float64Array, keep: number): void {
    this.load(this.scalars, input, output, keep);
    this.run("carryScalar", this.scalars);
  }

  /** The poles of the input must be filled, and those of the output are not. */
  carryWind(input: Pair, output: Pair, keep: number): void {
    for (const [k, site] of this.winds.entries()) this.load(site, input[k], output[k], keep);
    for (const site of this.winds) this.run("carryWind", site);
  }

  private load(site: KernelPlan, input: Float64Array, output: Float64Array, keep: number): void {
    site.set(Site.Input, input.byteOffset);
    site.set(Site.Output, output.byteOffset);
    site.set(Site.Keep, keep);
    this.run("pad", site);
  }

  private run(kernel: (typeof KERNELS)[number], site: KernelPlan): void {
    this.loops[KERNELS.indexOf(kernel)](site, this.layers * site.get(Site.Rows));
  }

  private site(on: Stagger, sign: number): KernelPlan {
    const { pool, nlon, dlon } = this.flow.c;
    const { arena } = pool;
    const longitudes = Float64Array.from({ length: nlon }, (_, i) => (i + on.shift) * dlon);
    return arena.plan(Site.Slots, {
      [Site.Paths]: this.paths.address,
      [Site.Rows]: on.rows,
      [Site.FirstColumn]: on.shift,
      [Site.FirstRow]: on.onPoles ? 0 : 0.5,
      [Site.Turns]: arena.store(longitudes.map((longitude) => longitude / (2 * Math.PI))),
      [Site.Cosines]: arena.store(longitudes.map(Math.cos)),
      [Site.Sines]: arena.store(longitudes.map(Math.sin)),
      [Site.Radii]: arena.store(on.latitudes.map((_, j) => cosine(on, j))),
      [Site.Heights]: arena.store(on.latitudes.map(Math.sin)),
      [Site.Padded]: arena.doubles((this.layers + 2) * (on.rows + 2 * HALO) * (nlon + 2 * HALO)).byteOffset,
      [Site.Sign]: sign,
    });
  }
}
