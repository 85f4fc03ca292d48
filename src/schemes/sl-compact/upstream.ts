import type { LatticeFlow } from "../../model/lattice-flow.js";
import type { Setup } from "../../model/scheme.js";
import type { KernelPlan } from "../../runtime/arena.js";
import { kernelModule } from "../../runtime/kernel-module.js";
import { VectorArithmetic } from "../../solvers/vectors/vectors.js";
import type { RingGrid } from "../../spaces/rings/grid.js";
import { dot, pointAt, scale } from "../../sphere/vector.js";
import type { Vectors } from "../../transport/lattice.js";
import { Splines } from "../../transport/splines.js";
import { Stencils } from "../../transport/stencils.js";
import { type Sweep, setArrays, sweepOf } from "../../transport/sweep.js";
import { Trajectories } from "../../transport/trajectories.js";
import type { Calculus } from "./calculus.js";
import { Step } from "./layout.js";
import type { Level } from "./level.js";
import type { SlCompactSettings } from "./scheme.js";

/** The signs over a pole of what is carried. */
const SIGNS = [-1, -1, 1, 1, 1];

/** The semi-Lagrangian half of a step: all that is known in equations (15) to (17) of Tolstykh (2002). */
export class Upstream {
  /** What a step leaves for the next to extrapolate from. */
  readonly past: readonly Float64Array[];
  /** After `form`: the vector A, the known sides of (15) and (17), and a spare. */
  readonly known: readonly Float64Array[];
  /** The Coriolis parameter times the radius. */
  readonly coriolis: Float64Array;
  private readonly middle: readonly Float64Array[];
  private readonly coefficients: readonly Float64Array[];
  private readonly wind: Vectors;
  private readonly paths: Trajectories;
  private readonly stencils: Stencils;
  private readonly splines: Splines;
  private readonly pointwise: VectorArithmetic;
  private readonly plan: KernelPlan;
  private readonly depart: Sweep;
  private readonly arrive: Sweep;
  /** The forcing of the first four of `known`, its time, and room for a spectrum. */
  private readonly force?: { readonly rates: Float64Array[]; time: number; readonly curl: Float64Array };
  /** The step of the trajectories of a wind that never changes. */
  private traced = 0;

  constructor(
    private readonly setup: Setup,
    private readonly settings: SlCompactSettings,
    grid: RingGrid,
    private readonly calculus: Calculus,
    private readonly flow: LatticeFlow,
    private readonly level: Level,
  ) {
    const { pool, problem } = setup;
    const { lattice, fourier } = calculus;
    const fields = (count: number): Float64Array[] => Array.from({ length: count }, () => lattice.field());
    [this.past, this.middle, this.known, this.coefficients] = [4, 4, 5, 5].map(fields);
    [this.coriolis, this.wind] = [lattice.field(), [this.coefficients[0], this.coefficients[1], this.coefficients[2]]];
    [this.paths, this.stencils] = [new Trajectories(lattice), new Stencils(lattice, lattice.size)];
    [this.splines, this.pointwise] = [new Splines(lattice), new VectorArithmetic(pool)];
    if (problem.forcing) this.force = { rates: fields(4), time: Number.NaN, curl: fourier.allocate() };

    const spin = scale(pointAt(grid.turnToOwn(Float64Array.from(problem.spin)), 0), 2 * problem.radius);
    const [x, y, z] = lattice.points;
    for (let i = 0; i < lattice.size; i++) this.coriolis[i] = dot(spin, [x[i], y[i], z[i]]);
    this.plan = pool.arena.plan(Step.Slots, { [Step.Size]: lattice.size, [Step.Gravity]: problem.gravity });
    for (const [axis, rate] of spin.entries()) this.plan.set(Step.TwiceSpinX + axis, rate);
    setArrays(this.plan, Step.Surface, [...level.fields, ...level.ground, lattice.cosines, lattice.sines, x, y, z]);
    setArrays(this.plan, Step.PastU, [...this.past, ...this.middle, ...this.known, ...this.paths.departure]);
    [this.depart, this.arrive] = ["depart", "arrive"].map((name) => sweepOf(pool, name, kernelModule(import.meta.url)));
  }

  /** Step `index` of a run that may go backward. The first has no past to extrapolate from. */
  form(index: number, dt: number): void {
    const { plan, known, coefficients, level } = this;
    const { size } = this.calculus.lattice;
    const half = dt / (2 * this.setup.problem.radius);
    plan.set(Step.Half, half);
    plan.set(Step.Old, half * (1 - this.settings.epsilon));
    plan.set(Step.New, half * (1 + this.settings.epsilon));
    plan.set(Step.Reference, level.reference[0]);
    plan.set(Step.Lead, index === 0 ? 0 : 0.5);
    this.depart(plan, size);
    this.addForce(index * dt, dt / 2);
    this.trace(this.middle[0], this.middle[1], dt);
    for (const [k, sign] of SIGNS.entries())
      this.splines.fit(k < 4 ? known[k] : level.divergence, coefficients[k], sign);
    this.stencils.interpolate("spline", coefficients, known, SIGNS);
    this.paths.turn(this.paths.departure, known[0], known[1], known[0], known[1]);
    this.arrive(plan, size);
    this.addForce((index + 1) * dt, dt / 2);
  }

  /** Carries the surface alone, in a wind that never changes. */
  advect(dt: number): void {
    const { surface, u, v } = this.level;
    if (this.traced !== dt) this.trace(u, v, dt);
    this.traced = dt;
    this.splines.fit(surface, this.coefficients[0]);
    this.stencils.interpolate("spline", [this.coefficients[0]], [surface]);
  }

  private trace(u: Float64Array, v: Float64Array, dt: number): void {
    this.calculus.lattice.toVectors(u, v, this.wind);
    this.paths.trace(this.wind, dt / this.setup.problem.radius, this.settings.iterations, this.settings.winds);
    this.stencils.locate(this.paths.departure);
  }

  private addForce(time: number, seconds: number): void {
    const { force, calculus, known } = this;
    if (!force) return;
    const [east, north, curl, rise] = force.rates;
    if (force.time !== time) {
      force.time = time;
      this.flow.forcing(time, rise, east, north);
      calculus.curl(east, north, force.curl);
      calculus.fourier.synthesise(force.curl, curl);
    }
    for (const [k, rate] of force.rates.entries()) this.pointwise.combine(known[k], 1, known[k], seconds, rate);
  }
}
