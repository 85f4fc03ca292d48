import type { LatticeFlow } from "../../model/lattice-flow.js";
import type { Setup } from "../../model/scheme.js";
import type { BandedOperator } from "../../solvers/banded/banded.js";
import { VectorArithmetic } from "../../solvers/vectors/vectors.js";
import type { Vectors } from "../../transport/lattice.js";
import { Stencils } from "../../transport/stencils.js";
import { Trajectories } from "../../transport/trajectories.js";
import type { SpectralSlSettings } from "./settings.js";
import type { StretchedSphere } from "./sphere.js";

/** The coefficients at one time. Lengths are in radii, so vorticity and divergence are in m/s. */
export interface Level {
  /** The other three, in this order. */
  readonly all: Float64Array;
  readonly vorticity: Float64Array;
  readonly divergence: Float64Array;
  readonly depth: Float64Array;
}

export function newLevel({ harmonics }: StretchedSphere): Level {
  const all = harmonics.allocate(3);
  const [vorticity, divergence, depth] = [0, 1, 2].map((field) => harmonics.part(all, field));
  return { all, vorticity, divergence, depth };
}

/** The step of Guo and Drake (2005), equations (26) to (37), across three levels. */
export class Leap {
  /** The wind, and the three fields of a level, at the points and at the middle level. */
  readonly u: Float64Array;
  readonly v: Float64Array;
  readonly values: Vectors;
  /** The coefficients of the orography. */
  readonly ground: Float64Array;
  /** Holds the depth about which gravity waves are implicit. */
  readonly reference: Float64Array = new Float64Array(1);
  private readonly coriolis: Float64Array;
  private readonly coriolisValues: Float64Array;
  private readonly pointwise: VectorArithmetic;
  private readonly paths: Trajectories;
  private readonly stencils: Stencils;
  /** The rates at the middle level: those known at the points, and those known as coefficients. */
  private readonly rates: Vectors;
  private readonly spectralRates: Level;
  private readonly work: Level;
  private readonly carried: Vectors;
  private readonly arrived: Vectors;
  private readonly solvers = new Map<number, BandedOperator>();

  constructor(
    private readonly setup: Setup,
    private readonly settings: SpectralSlSettings,
    private readonly sphere: StretchedSphere,
    private readonly flow: LatticeFlow,
  ) {
    const { problem, pool } = setup;
    const { physical, harmonics } = sphere;
    [this.u, this.v] = [physical.field(), physical.field()];
    [this.values, this.rates, this.carried, this.arrived] = [0, 1, 2, 3].map(() => physical.vectors());
    [this.spectralRates, this.work] = [newLevel(sphere), newLevel(sphere)];
    [this.ground, this.coriolis] = [harmonics.allocate(1), harmonics.allocate(1)];
    this.pointwise = new VectorArithmetic(pool);
    this.paths = new Trajectories(physical);
    this.stencils = new Stencils(physical, physical.size);
    this.coriolisValues = flow.tabulate((point) => problem.radius * problem.coriolis(point));
    sphere.analyse([this.coriolisValues], this.coriolis);
    sphere.synthesise(this.coriolis, [this.coriolisValues]);
    sphere.analyse([flow.tabulate(problem.orography)], this.ground);
  }

  /** Sets `next`, which is `dt` after `now` and twice that after `before`, and is neither of them. */
  take(before: Level, now: Level, next: Level, time: number, dt: number): void {
    const { sphere, pointwise, work, carried, arrived, rates, spectralRates } = this;
    const { gravity, radius } = this.setup.problem;
    const [span, depth] = [dt / radius, this.reference[0]];
    this.trace(now, span);
    this.findRates(now, time);

    sphere.operators.laplacian.apply(before.depth, work.divergence);
    pointwise.combine(work.vorticity, 1, before.vorticity, 1, this.coriolis);
    pointwise.combine(work.divergence, 1, before.divergence, -span * gravity, work.divergence);
    pointwise.combine(work.depth, 1, before.depth, -span * depth, before.divergence);
    pointwise.combine(work.all, 1, work.all, span, spectralRates.all);
    sphere.synthesise(work.all, carried);
    for (let k = 0; k < 3; k++) pointwise.combine(carried[k], 1, carried[k], span, rates[k]);
    this.stencils.interpolate(this.settings.interpolation, carried, arrived);
    for (let k = 0; k < 3; k++) pointwise.combine(arrived[k], 1, arrived[k], span, rates[k]);
    sphere.analyse(arrived, next.all);
    pointwise.combine(next.all, 1, next.all, span, spectralRates.all);

    pointwise.combine(next.vorticity, 1, next.vorticity, -1, this.coriolis);
    // Interpolation gives them a mean, which no wind has.
    next.vorticity[0] -= sphere.operators.mean(next.vorticity);
    next.divergence[0] -= sphere.operators.mean(next.divergence);
    pointwise.combine(next.depth, 1, next.depth, -span * depth, next.divergence);
    this.helmholtz(span * span * gravity * depth).apply(next.depth);
    sphere.operators.laplacian.apply(next.depth, work.divergence);
    pointwise.combine(next.divergence, 1, next.divergence, -span * gravity, work.divergence);
  }

  /** As `take`, in a wind that never changes. */
  advect(before: Level, now: Level, next: Level, dt: number): void {
    const { sphere, values, arrived } = this;
    this.trace(now, dt / this.setup.problem.radius);
    next.all.set(now.all);
    sphere.synthesise(before.depth, [values[2]]);
    this.stencils.interpolate(this.settings.interpolation, [values[2]], [arrived[2]]);
    sphere.analyse([arrived[2]], next.depth);
  }

  private trace(now: Level, span: number): void {
    const { sphere, u, v, carried: wind } = this;
    sphere.synthesiseWind(now.all, u, v);
    sphere.physical.toVectors(u, v, wind);
    this.paths.trace(wind, 2 * span, this.settings.iterations, "cubic");
    this.stencils.locate(this.paths.departure);
  }

  /**
   * With η the absolute vorticity, they are -ηδ, then Ψ = ηζ + v·(k × ∇η + ∇δ) - ∇²(g hs + v²/2), which is (5), and
   * then -δ times the depth above the reference.
   */
  private findRates(now: Level, time: number): void {
    const { sphere, pointwise, u, v, work, rates, spectralRates } = this;
    const { gravity, forcing, radius } = this.setup.problem;
    const [relative, divergence, depth] = this.values;
    const [east, north, spare] = this.arrived;
    sphere.synthesise(now.all, this.values);
    pointwise.combine(spare, 1, relative, 1, this.coriolisValues);
    pointwise.addProduct(rates[0], -1, spare, divergence);
    pointwise.addProduct(rates[1], 1, spare, relative);
    pointwise.addProduct(rates[2], -1, depth, divergence, this.reference[0], divergence);
    pointwise.combine(work.vorticity, 1, now.vorticity, 1, this.coriolis);
    sphere.synthesiseGradients(work.vorticity, now.divergence, east, north);
    pointwise.addProduct(rates[1], 1, u, east, 1);
    pointwise.addProduct(rates[1], 1, v, north, 1);

    pointwise.addProduct(spare, 0.5, u, u);
    pointwise.addProduct(spare, 0.5, v, v, 1);
    sphere.analyse([spare], work.divergence);
    pointwise.combine(work.divergence, -1, work.divergence, -gravity, this.ground);
    sphere.operators.laplacian.apply(work.divergence);
    if (forcing) {
      this.flow.forcing(time, spare, east, north);
      sphere.analyseWind(east, north, spectralRates.all);
      sphere.analyse([spare], spectralRates.depth);
      pointwise.combine(spectralRates.all, radius, spectralRates.all);
    }
    pointwise.combine(spectralRates.divergence, 1, work.divergence, Number(Boolean(forcing)), spectralRates.divergence);
  }

  private helmholtz(coefficient: number): BandedOperator {
    const solver = this.solvers.get(coefficient) ?? this.sphere.operators.implicit(coefficient);
    this.solvers.set(coefficient, solver);
    return solver;
  }
}
