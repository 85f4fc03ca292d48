import { keepLast } from "../../base/keep-last.js";
import type { LatticeFlow } from "../../model/lattice-flow.js";
import type { Setup } from "../../model/scheme.js";
import { VectorArithmetic } from "../../solvers/vectors/vectors.js";
import type { Vectors } from "../../transport/lattice.js";
import { Stencils } from "../../transport/stencils.js";
import { Trajectories } from "../../transport/trajectories.js";
import type { SpectralSlSettings } from "./settings.js";
import type { StretchedSphere } from "./sphere.js";

/** The coefficients at one time. Lengths are in radii, so vorticity and divergence are in m/s. */
export interface StretchedLevel {
  /** The other three, in this order. */
  readonly all: Float64Array;
  readonly vorticity: Float64Array;
  readonly divergence: Float64Array;
  readonly depth: Float64Array;
}

export function newLevel({ harmonics }: StretchedSphere): StretchedLevel {
  const all = harmonics.allocate(3);
  const [vorticity, divergence, depth] = [0, 1, 2].map((field) => harmonics.part(all, field));
  return { all, vorticity, divergence, depth };
}

/** The step of Guo and Drake (2005), equations (26) to (37), across three levels. */
export class StretchedStep {
  /** The wind, and the three fields of a level, at the points and at the middle level. */
  readonly u: Float64Array;
  readonly v: Float64Array;
  readonly values: Vectors;
  /** The coefficients of the orography. */
  readonly orography: Float64Array;
  /** Holds the depth about which gravity waves are implicit. */
  readonly reference: Float64Array = new Float64Array(1);
  private readonly coriolis: Float64Array;
  private readonly coriolisValues: Float64Array;
  private readonly arithmetic: VectorArithmetic;
  private readonly paths: Trajectories;
  private readonly stencils: Stencils;
  /** The tendencies at the middle level: those known at the points, and those known as coefficients. */
  private readonly tendencies: Vectors;
  private readonly spectralTendencies: StretchedLevel;
  private readonly work: StretchedLevel;
  private readonly departing: Vectors;
  private readonly arrived: Vectors;
  private readonly helmholtz = keepLast((coefficient) => this.sphere.operators.implicit(coefficient));

  constructor(
    private readonly setup: Setup,
    private readonly settings: SpectralSlSettings,
    private readonly sphere: StretchedSphere,
    private readonly flow: LatticeFlow,
  ) {
    const { problem, pool } = setup;
    const { physical, harmonics } = sphere;
    [this.u, this.v] = [physical.field(), physical.field()];
    [this.values, this.tendencies, this.departing, this.arrived] = [0, 1, 2, 3].map(() => physical.vectors());
    [this.spectralTendencies, this.work] = [newLevel(sphere), newLevel(sphere)];
    [this.orography, this.coriolis] = [harmonics.allocate(1), harmonics.allocate(1)];
    this.arithmetic = new VectorArithmetic(pool);
    this.paths = new Trajectories(physical);
    this.stencils = new Stencils(physical, physical.size);
    this.coriolisValues = flow.tabulate((point) => problem.radius * problem.coriolis(point));
    sphere.analyse([this.coriolisValues], this.coriolis);
    sphere.synthesise(this.coriolis, [this.coriolisValues]);
    sphere.analyse([flow.tabulate(problem.orography)], this.orography);
  }

  /** Sets `next`, which is `dt` after `now` and twice that after `before`. */
  take(before: StretchedLevel, now: StretchedLevel, next: StretchedLevel, time: number, dt: number): void {
    const { sphere, arithmetic, work, departing, arrived, tendencies, spectralTendencies } = this;
    const { gravity, radius } = this.setup.problem;
    const [span, depth] = [dt / radius, this.reference[0]];
    this.trace(now, span);
    this.findTendencies(now, time);

    // N = N_A + N_D, by (20) and (21). Each has half of the tendencies at the middle level.
    sphere.operators.laplacian.apply(before.depth, work.divergence);
    arithmetic.combine(work.vorticity, 1, before.vorticity, 1, this.coriolis);
    arithmetic.combine(work.divergence, 1, before.divergence, -span * gravity, work.divergence);
    arithmetic.combine(work.depth, 1, before.depth, -span * depth, before.divergence);
    arithmetic.combine(work.all, 1, work.all, span, spectralTendencies.all);
    sphere.synthesise(work.all, departing);
    for (let k = 0; k < 3; k++) arithmetic.combine(departing[k], 1, departing[k], span, tendencies[k]);
    this.stencils.interpolate(this.settings.interpolation, departing, arrived);
    for (let k = 0; k < 3; k++) arithmetic.combine(arrived[k], 1, arrived[k], span, tendencies[k]);
    sphere.analyse(arrived, next.all);
    arithmetic.combine(next.all, 1, next.all, span, spectralTendencies.all);

    arithmetic.combine(next.vorticity, 1, next.vorticity, -1, this.coriolis); // (34)
    // Interpolation gives them a mean, which no wind has.
    next.vorticity[0] -= sphere.operators.mean(next.vorticity);
    next.divergence[0] -= sphere.operators.mean(next.divergence);
    arithmetic.combine(next.depth, 1, next.depth, -span * depth, next.divergence);
    this.helmholtz(span * span * gravity * depth).apply(next.depth); // (37)
    sphere.operators.laplacian.apply(next.depth, work.divergence);
    arithmetic.combine(next.divergence, 1, next.divergence, -span * gravity, work.divergence); // (35)
  }

  /** As `take`, in a wind that is given. If that changes, h is a density, and falls at the rate δ along its path. */
  advect(before: StretchedLevel, now: StretchedLevel, next: StretchedLevel, dt: number): void {
    const { sphere, values, arrived } = this;
    const span = dt / this.setup.problem.radius;
    this.trace(now, span);
    next.all.set(now.all);
    sphere.synthesise(before.depth, [values[2]]);
    const compress = (h: Float64Array): void => {
      if (this.setup.problem.wind) for (let i = 0; i < h.length; i++) h[i] *= Math.exp(-span * values[1][i]);
    };
    if (this.setup.problem.wind) sphere.synthesise(now.divergence, [values[1]]);
    compress(values[2]);
    this.stencils.interpolate(this.settings.interpolation, [values[2]], [arrived[2]]);
    compress(arrived[2]);
    sphere.analyse([arrived[2]], next.depth);
  }

  private trace(now: StretchedLevel, span: number): void {
    const { sphere, u, v, departing: wind } = this;
    sphere.synthesiseWind(now.all, u, v);
    sphere.physical.toVectors(u, v, wind);
    this.paths.trace(wind, 2 * span, this.settings.iterations, "cubic");
    this.stencils.locate(this.paths.departure);
  }

  /**
   * With η the absolute vorticity, they are -ηδ, then Ψ = ηζ + v·(k × ∇η + ∇δ) - ∇²(g hs + v²/2), which is (5), and
   * then -δ times the depth above the reference.
   */
  private findTendencies(now: StretchedLevel, time: number): void {
    const { sphere, arithmetic, u, v, work, tendencies, spectralTendencies } = this;
    const { gravity, forcing, radius } = this.setup.problem;
    const [relative, divergence, depth] = this.values;
    const [east, north, spare] = this.arrived;
    sphere.synthesise(now.all, this.values);
    arithmetic.combine(spare, 1, relative, 1, this.coriolisValues);
    arithmetic.addProduct(tendencies[0], -1, spare, divergence);
    arithmetic.addProduct(tendencies[1], 1, spare, relative);
    arithmetic.addProduct(tendencies[2], -1, depth, divergence, this.reference[0], divergence);
    arithmetic.combine(work.vorticity, 1, now.vorticity, 1, this.coriolis);
    sphere.synthesiseGradients(work.vorticity, now.divergence, east, north);
    arithmetic.addProduct(tendencies[1], 1, u, east, 1);
    arithmetic.addProduct(tendencies[1], 1, v, north, 1);

    arithmetic.addProduct(spare, 0.5, u, u);
    arithmetic.addProduct(spare, 0.5, v, v, 1);
    sphere.analyse([spare], work.divergence);
    arithmetic.combine(work.divergence, -1, work.divergence, -gravity, this.orography);
    sphere.operators.laplacian.apply(work.divergence);
    if (forcing) {
      this.flow.forcing(time, spare, east, north);
      sphere.analyseWind(east, north, spectralTendencies.all);
      sphere.analyse([spare], spectralTendencies.depth);
      arithmetic.combine(spectralTendencies.all, radius, spectralTendencies.all);
    }
    arithmetic.combine(
      spectralTendencies.divergence,
      1,
      work.divergence,
      Number(Boolean(forcing)),
      spectralTendencies.divergence,
    );
  }
}
