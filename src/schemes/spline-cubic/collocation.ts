import type { Flow, Problem } from "../../cases/case.js";
import { checkInitialDepth } from "../../model/depth.js";
import type { SplineStep } from "../../model/spline-model.js";
import { type BoundTo, type Loop, later } from "../../runtime/kernels.js";
import type { BandedOperator } from "../../solvers/banded/banded.js";
import { tabulateFlow, VALUES } from "../../spaces/splines/grid.js";
import { dot, subtract, type Vec3 } from "../../sphere/vector.js";
import { CollocationArgs, CubicDerivativeArgs, kernels } from "./arguments.js";
import type { CubicBasis } from "./basis.js";
import { poleDivergence } from "./implicit.js";
import { ModePart } from "./layout.js";
import { Spectra } from "./spectra.js";

/** The flow on a pole, where the wind images vanish and their derivatives and curvatures tell it. */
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
  readonly spectra: Spectra;
  readonly values: Float64Array;
  readonly zonal: Float64Array;
  readonly meridional: Float64Array;
  /** A spectrum that nothing keeps anything in. */
  readonly work: Float64Array;
  private readonly tendencies: Float64Array;
  /** The spectrum of the explicit terms. */
  readonly tendency: Float64Array;
  private readonly derivatives: BandedOperator;
  readonly args: BoundTo<typeof CollocationArgs>;
  readonly zonalArgs: BoundTo<typeof CubicDerivativeArgs>;
  private readonly differentiate: Loop<typeof CubicDerivativeArgs>;
  private readonly formTendencies: Loop<typeof CollocationArgs>;

  constructor(
    readonly basis: CubicBasis,
    private readonly problem: Problem,
  ) {
    const { pool, grid, rings, orders } = basis;
    const { arena } = pool;
    this.spectra = new Spectra(pool, grid.rings.counts);
    [this.values, this.zonal, this.meridional, this.tendencies] = Array.from({ length: 4 }, () =>
      this.spectra.newValues(),
    );
    [this.work, this.tendency] = [basis.newSpectrum(), basis.newSpectrum()];

    this.derivatives = basis.meridional(
      {
        multiply: { lower: 1, upper: 1, entry: (parity, j, k) => basis.derivative(parity, j, k) },
        solve: { lower: 1, upper: 1, entry: (parity, j, k) => basis.mass(parity + 1, j, k) },
      },
      (m) => m % 2,
    );
    const wavenumbers = new Float64Array(orders * rings).map((_, k) =>
      basis.wavenumber(Math.floor(k / rings), k % rings),
    );
    const { values, zonal, meridional, tendencies, work } = this;
    const isDynamic = problem.equations !== "advection";
    this.zonalArgs = CubicDerivativeArgs.bind(pool, {
      orders,
      rings,
      wavenumbers: arena.copyOf(wavenumbers),
      work,
      now: later,
    });
    this.args = CollocationArgs.bind(pool, {
      rings,
      size: grid.areas.length,
      dynamic: Number(isDynamic),
      compressible: Number(isDynamic || Boolean(problem.wind)),
      depth: later,
      lowest: later,
      highest: later,
      starts: arena.copyOf(this.spectra.starts),
      sines: arena.copyOf(basis.sines),
      secants: arena.copyOf(basis.cosines.map((cosine, j) => (basis.isPole(j) ? 0 : 1 / cosine))),
      values,
      zonal,
      meridional,
      tendencies,
      coriolis: arena.copyOf(grid.tabulate((point) => problem.radius * problem.coriolis(point))),
      blowUp: arena.integers(1),
    });
    this.differentiate = kernels.loop(pool, "differentiate");
    this.formTendencies = kernels.loop(pool, "formTendencies");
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
    for (const [i, orography] of basis.grid.tabulate(problem.orography).entries())
      values.set([0, 0, orography, orography], VALUES * i);
    this.addImages(values, 1, flow);
    const level = basis.newSpectrum();
    this.spectra.analyse(values, level);
    return level;
  }

  /** Replaces the wind images of a level by those of a tabulated flow. */
  setWind(level: Float64Array, flow: Float64Array): void {
    const { values, work } = this;
    this.addImages(values.fill(0), 1, flow);
    this.spectra.analyse(values, work);
    for (let at = 0; at < level.length; at++) if (at % ModePart.Size < ModePart.Surface) level[at] = work[at];
  }

  /** Sets the values and derivatives at the points to those of a level, and returns its poles. */
  evaluate(level: Float64Array): Pole[] {
    const { basis, spectra, work } = this;
    spectra.synthesise(level, this.values);
    this.differentiate(this.zonalArgs.set({ now: level }));
    spectra.synthesise(work, this.zonal);
    this.derivatives.apply(level, work);
    spectra.synthesise(work, this.meridional);
    return [this.poleOf(level, 0, 1), this.poleOf(level, basis.rings - 1, basis.rings - 2)];
  }

  /** Sets `tendency` to the explicit terms of `now`. Returns false if the depth is out of bounds. */
  formTendency(now: Float64Array, { depth: reference, lowest, highest, forcing }: SplineStep): boolean {
    const { args, tendencies, values } = this;
    const { compressible, blowUp } = args.values;
    const poles = this.evaluate(now);
    this.formTendencies(args.set({ depth: reference, lowest, highest }), this.basis.rings - 1, 1);
    for (const { vertex, advection, divergence } of poles) {
      const depth = values[VALUES * vertex + 2] - values[VALUES * vertex + 3];
      if (!(depth > lowest && depth < highest)) return false;
      const divergenceTerm = compressible * (depth - reference) * divergence;
      tendencies.set([0, 0, -advection - divergenceTerm, 0], VALUES * vertex);
    }
    if (forcing) this.addImages(tendencies, this.problem.radius, forcing);
    this.spectra.analyse(tendencies, this.tendency);
    return blowUp[0] === 0;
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
    const { basis, work: derivatives } = this;
    const [z, wave, mean] = [basis.sines[ring], basis.modeOf(1, ring), basis.modeOf(0, next)];
    const vector = (part: number): Vec3 => [
      2 * derivatives[wave + part],
      -2 * derivatives[wave + part + ModePart.ImaginaryU],
      0,
    ];
    const curvature = (part: number): number =>
      poleDivergence(z, basis.step, level[mean + part], derivatives[mean + part]);
    const wind = vector(ModePart.V);
    return {
      vertex: this.spectra.starts[ring],
      wind,
      divergence: curvature(ModePart.V),
      vorticity: -curvature(ModePart.U),
      advection: z * dot(wind, subtract(vector(ModePart.Orography), vector(ModePart.Surface))),
    };
  }
}
