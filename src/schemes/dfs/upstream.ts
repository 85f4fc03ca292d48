import type { SeriesFlow } from "../../model/double-fourier-flow.js";
import type { KernelPlan } from "../../runtime/arena.js";
import { kernelModule } from "../../runtime/kernel-module.js";
import { cross, pointAt, scale, type Vec3 } from "../../sphere/vector.js";
import type { Lattice, Vectors } from "../../transport/lattice.js";
import { MOST_FIELDS, Path, Stencil, Target } from "../../transport/layout.js";
import { type Interpolation, Stencils } from "../../transport/stencils.js";
import { type Sweep, setArrays, sweepOf } from "../../transport/sweep.js";
import { Step } from "./layout.js";

/** Values at the grid points: the eastward and northward components of a vector, and a scalar. */
type Triple = readonly [Float64Array, Float64Array, Float64Array];

/** The semi-Lagrangian half of a step of Yoshimura (2021): the right-hand sides of his equations 114 and 115. */
export class Upstream {
  /** What a step leaves for the next to extrapolate from. */
  readonly past: Triple;
  private readonly carried: Triple;
  private readonly spin: Vec3;
  private readonly plan: KernelPlan;
  private readonly paths: KernelPlan;
  private readonly prepare: Sweep;
  private readonly follow: Sweep;

  /** `rates` has the slope of the free surface and the divergence, and `ground` the slope of the ground. */
  constructor(
    private readonly flow: SeriesFlow,
    private readonly rates: Triple,
    ground: readonly Float64Array[],
  ) {
    const { lattice, setup, depth, u, v } = flow;
    const { pool, problem } = setup;
    const [past, carried, far, near, wind, midpoint, departure] = Array.from({ length: 7 }, () => lattice.vectors());
    const frame = [lattice.cosines, lattice.sines, ...lattice.points];
    [this.past, this.carried] = [past, carried];
    this.spin = pointAt(flow.shape.grid.turnToOwn(Float64Array.from(problem.spin)), 0);
    const planetary = rotation(lattice, scale(this.spin, 2 * problem.radius), far);

    this.paths = pool.arena.plan(Path.Slots, { [Path.Size]: lattice.size });
    setArrays(this.paths, Path.Cosines, [...frame, ...midpoint, ...departure, ...wind]);
    setArrays(this.paths, Path.Given, wind);
    setArrays(this.paths, Path.From, [...departure, u.values, v.values]);
    setArrays(this.paths, Path.Output, [u.values, v.values]);

    const stencils = new Stencils(lattice, lattice.size);
    setArrays(stencils.plan, Stencil.X, departure);
    this.plan = pool.arena.plan(Step.Slots, {
      [Step.Size]: lattice.size,
      [Step.Paths]: this.paths.address,
      [Step.LinearFar]: planOf(stencils, "linear", far, wind),
      [Step.CubicFar]: planOf(stencils, "cubic", far, wind),
      [Step.QuinticWind]: planOf(stencils, "quintic", carried.slice(0, 2), [u.values, v.values], [-1, -1]),
      [Step.CubicSurface]: planOf(stencils, "cubic", [carried[2]], [depth.values]),
    });
    setArrays(this.plan, Step.Cosines, frame);
    setArrays(this.plan, Step.Depth, [depth.values, u.values, v.values, ...rates, flow.ground.values, ...ground]);
    setArrays(this.plan, Step.SpinEast, [...planetary, ...past, ...carried, ...far, ...near, ...wind, ...midpoint]);
    [this.prepare, this.follow] = ["prepare", "follow"].map((name) =>
      sweepOf(pool, name, kernelModule(import.meta.url)),
    );
  }

  /** Overwrites the flow's values of the wind and the depth with the right-hand sides for the wind and the surface. */
  form(index: number, dt: number, reference: number): void {
    const { flow, plan, carried } = this;
    const { pointwise, lattice } = flow;
    const { radius, gravity } = flow.setup.problem;
    const span = dt / (2 * radius);
    plan.set(Step.Span, span);
    plan.set(Step.Push, span * gravity);
    plan.set(Step.Reference, reference);
    plan.set(Step.Lead, Math.min(index, 1));
    for (const [axis, rate] of this.spin.entries()) plan.set(Step.TurnX + axis, rate * dt);
    this.paths.set(Path.HalfSpan, span);
    // A force acts as a slope does, on the trajectories too.
    const force = flow.forcing(index * dt);
    if (force) for (const k of [0, 1]) pointwise.combine(this.rates[k], 1, this.rates[k], -radius / gravity, force[k]);
    this.prepare(plan, lattice.size);
    if (force) pointwise.combine(carried[2], 1, carried[2], dt / 2, force[2]);
    this.follow(plan, lattice.size);
    const next = flow.forcing((index + 1) * dt);
    if (!next) return;
    for (const [k, { values }] of [flow.u, flow.v, flow.depth].entries())
      pointwise.combine(values, 1, values, dt / 2, next[k]);
  }
}

/** The address of a plan of one interpolation, which shares the places of the points with `stencils`. */
function planOf(
  stencils: Stencils,
  method: Interpolation,
  fields: readonly Float64Array[],
  outs: readonly Float64Array[],
  signs?: readonly number[],
): number {
  const slots = Stencil.Targets + MOST_FIELDS * Target.Slots;
  const plan = stencils.lattice.pool.arena.plan(slots);
  stencils.prepare(method, fields, outs, signs);
  for (let slot = 0; slot < slots; slot++) plan.set(slot, stencils.plan.get(slot));
  return plan.address;
}

/** The eastward and northward components of `spin` × r. It overwrites `spare`. */
function rotation(lattice: Lattice, spin: Vec3, spare: Vectors): Float64Array[] {
  const [x, y, z] = lattice.points;
  const [east, north] = [lattice.field(), lattice.field()];
  for (let i = 0; i < lattice.size; i++) {
    const velocity = cross(spin, [x[i], y[i], z[i]]);
    for (let axis = 0; axis < 3; axis++) spare[axis][i] = velocity[axis];
  }
  lattice.toComponents(spare, east, north);
  return [east, north];
}
