import type { Flow, Problem } from "../../cases/case.js";
import { checkInitialDepth } from "../../model/depth.js";
import type { Leap } from "../../model/spline-model.js";
import type { KernelPlan } from "../../runtime/arena.js";
import { kernelModule } from "../../runtime/kernel-module.js";
import type { Loop } from "../../runtime/thread-pool.js";
import type { BandedOperator } from "../../solvers/banded/banded.js";
import { tabulateFlow, VALUES } from "../../spaces/splines/grid.js";
import { dot, subtract, type Vec3 } from "../../sphere/vector.js";
import type { Basis } from "./basis.js";
import { poleDivergence } from "./implicit.js";
import { Part, Step } from "./layout.js";
import { Spectra } from "./spectra.js";

/** The flow on a pole, where the wind images vanish and their slopes and curvatures tell it. */
interface Pole {
  readonly vertex: number;
  readonly wind: Vec3;
  readonly divergence: number;
  readonly vorticity: number;
  /** The wind times the gradient of the depth. */
  readonly advection: number;
}

/** The splines and their derivatives at the points, and the explicit terms that those give. */
export class Collocation {
  readonly plan: KernelPlan;
  readonly spectra: Spectra;
  readonly values: Float64Array;
  readonly zonal: Float64Array;
  readonly meridional: Float64Array;
  /** A spectrum that nothing keeps anything in. */
  readonly work: Float64Array;
  private readonly rates: Float64Array;
  private readonly rate: Float64Array;
  private readonly slopes: BandedOperator;
  private readonly alarm: Int32Array;
  private readonly loops: Loop[];

  constructor(
    readonly basis: Basis,
    private readonly problem: Problem,
  ) {
    const { pool, grid, rings, orders } = basis;
    const { arena } = pool;
    this.spectra = new Spectra(pool, grid.rings.counts);
    [this.values, this.zonal, this.meridional, this.rates] = Array.from({ length: 4 }, () => this.spectra.newValues());
    [this.work, this.rate] = [basis.newSpectrum(), basis.newSpectrum()];
    this.alarm = arena.integers(1);
    this.slopes = basis.meridional(
      {
        multiply: { lower: 1, upper: 1, entry: (parity, j, k) => basis.slope(parity, j, k) },
        solve: { lower: 1, upper: 1, entry: (parity, j, k) => basis.mass(parity + 1, j, k) },
      },
      (m) => m % 2,
    );
    const wavenumbers = new Float64Array(orders * rings).map((_, k) =>
      basis.wavenumber(Math.floor(k / rings), k % rings),
    );
    this.plan = arena.plan(Step.Slots, {
      [Step.Rings]: rings,
      [Step.Starts]: arena.store(this.spectra.starts),
      [Step.Sines]: arena.store(basis.sines),
      [Step.Secants]: arena.store(basis.cosines.map((cosine, j) => (basis.isPole(j) ? 0 : 1 / cosine))),
      [Step.Wavenumbers]: arena.store(wavenumbers),
      [Step.Rate]: this.rate.byteOffset,
      [Step.Work]: this.work.byteOffset,
      [Step.Values]: this.values.byteOffset,
      [Step.Zonal]: this.zonal.byteOffset,
      [Step.Meridional]: this.meridional.byteOffset,
      [Step.Rates]: this.rates.byteOffset,
      [Step.Coriolis]: arena.store(grid.tabulate((point) => problem.radius * problem.coriolis(point))),
      [Step.Dynamic]: Number(problem.equations !== "advection"),
      [Step.Alarm]: this.alarm.byteOffset,
    });
    this.loops = ["differentiate", "formRates"].map((name) => pool.loop(kernelModule(import.meta.url), name));
  }

  /** The spectrum of the initial flow. */
  initial(): Float64Array {
    const { basis, problem, values, zonal: flow } = this;
    const wet = (point: Vec3): Flow => {
      const start = problem.initial(point);
      if (problem.equations !== "advection") checkInitialDepth(start.h, "sphere", point);
      return start;
    };
    tabulateFlow(basis.grid, wet, flow);
    for (const [i, ground] of basis.grid.tabulate(problem.orography).entries())
      values.set([0, 0, ground, ground], VALUES * i);
    this.addImages(values, 1, flow);
    const level = basis.newSpectrum();
    this.spectra.analyse(values, level);
    return level;
  }

  /** Sets the values and derivatives at the points to those of a level, and returns its poles. */
  evaluate(level: Float64Array): Pole[] {
    const { basis, spectra, plan, work } = this;
    spectra.synthesise(level, this.values);
    plan.set(Step.Now, level.byteOffset);
    this.loops[0](plan, basis.orders);
    spectra.synthesise(work, this.zonal);
    this.slopes.apply(level, work);
    spectra.synthesise(work, this.meridional);
    return [this.poleOf(level, 0, 1), this.poleOf(level, basis.rings - 1, basis.rings - 2)];
  }

  /** Sets the plan's `Rate` to the explicit terms. Returns false if the depth is out of bounds. */
  formRate({ now, lowest, highest, forcing }: Leap): boolean {
    const { plan, rates, values } = this;
    const poles = this.evaluate(now);
    plan.set(Step.Lowest, lowest);
    plan.set(Step.Highest, highest);
    this.loops[1](plan, this.basis.rings - 1, 1);
    for (const { vertex, advection, divergence } of poles) {
      const depth = values[VALUES * vertex + 2] - values[VALUES * vertex + 3];
      if (!(depth > lowest && depth < highest)) return false;
      const spreading = plan.get(Step.Dynamic) * (depth - plan.get(Step.Depth)) * divergence;
      rates.set([0, 0, -advection - spreading, 0], VALUES * vertex);
    }
    if (forcing) this.addImages(rates, this.problem.radius, forcing);
    this.spectra.analyse(rates, this.rate);
    return this.alarm[0] === 0;
  }

  /** Adds a multiple of the wind images and h of a tabulated flow. */
  private addImages(values: Float64Array, factor: number, flow: Float64Array): void {
    const { own, areas } = this.basis.grid;
    for (let i = 0, at = 0; i < areas.length; i++, at += VALUES) {
      values[at + 2] += factor * flow[at + 3];
      if (i === 0 || i === areas.length - 1) continue;
      values[at] += factor * (own[3 * i] * flow[at + 1] - own[3 * i + 1] * flow[at]);
      values[at + 1] += factor * flow[at + 2];
    }
  }

  private poleOf(level: Float64Array, ring: number, next: number): Pole {
    const { basis, work: slopes } = this;
    const [z, wave, mean] = [basis.sines[ring], basis.modeOf(1, ring), basis.modeOf(0, next)];
    const vector = (part: number): Vec3 => [2 * slopes[wave + part], -2 * slopes[wave + part + Part.ImaginaryU], 0];
    const curvature = (part: number): number => poleDivergence(z, basis.step, level[mean + part], slopes[mean + part]);
    const wind = vector(Part.V);
    return {
      vertex: this.spectra.starts[ring],
      wind,
      divergence: curvature(Part.V),
      vorticity: -curvature(Part.U),
      advection: z * dot(wind, subtract(vector(Part.Ground), vector(Part.Surface))),
    };
  }
}
