import type { KernelPlan } from "../runtime/arena.js";
import { type Lattice, newVectors, type Sites, type Vectors } from "./lattice.js";
import { BLOCK, Path } from "./layout.js";
import { type Interpolation, Stencils } from "./stencils.js";
import { type Sweep, setArrays, sweepOf } from "./sweep.js";

const KERNELS = ["trace", "traceEnds", "advance", "bisect", "transport", "turn"] as const;

/**
 * Arcs of great circles that end at the points of `arrival`, in a Cartesian wind on the lattice `winds` (Ritchie 1987).
 * A `span` is a time over the planet's radius. The first guess is always the arrival point, so no step depends on the
 * trajectories of the last.
 */
export class Trajectories {
  readonly midpoint: Vectors;
  readonly departure: Vectors;
  /** The wind that gave the midpoints. */
  readonly wind: Vectors;
  private readonly stencils: readonly Stencils[];
  private readonly plan: KernelPlan;
  private readonly sweeps: Sweep[];

  constructor(
    private readonly winds: Lattice,
    private readonly arrival: Sites = winds,
  ) {
    const { pool } = winds;
    const { size, cosines, sines, points } = arrival;
    [this.midpoint, this.departure, this.wind] = [0, 1, 2].map(() => newVectors(pool, size));
    this.stencils = Array.from({ length: pool.threads }, () => new Stencils(winds, BLOCK));
    const stencils = pool.arena.store(Int32Array.from(this.stencils, ({ plan }) => plan.address));
    this.plan = pool.arena.plan(Path.Slots, { [Path.Size]: size, [Path.Stencils]: stencils });
    setArrays(this.plan, Path.Cosines, [cosines, sines, ...points, ...this.midpoint, ...this.departure, ...this.wind]);
    this.sweeps = KERNELS.map((name) => sweepOf(pool, name));
  }

  /** The midpoint rule. The first of the `iterations` takes the wind at the arrival point. */
  trace(wind: Vectors, span: number, iterations = 3, method: Interpolation = "linear"): void {
    for (const stencils of this.stencils) stencils.prepare(method, wind, this.wind);
    this.move("trace", this.arrival === this.winds ? wind : undefined, span, iterations);
  }

  /** The trapezoidal rule, with `arrivalWind` given for each arrival point. */
  traceEnds(
    departureWind: Vectors,
    arrivalWind: Vectors,
    span: number,
    iterations = 3,
    method: Interpolation = "linear",
  ): void {
    for (const stencils of this.stencils) stencils.prepare(method, departureWind, this.wind);
    this.move("traceEnds", arrivalWind, span, iterations);
  }

  /** One iteration, from a midpoint wind for each arrival point. */
  advance(wind: Vectors, span: number): void {
    this.move("advance", wind, span, 1);
  }

  /** After the caller has written `departure`: scales it to unit length, and sets `midpoint`. */
  bisect(): void {
    this.run("bisect");
  }

  /** Rotates vectors along the arcs, from the points `from` to the arrival points. */
  transport(from: Vectors, vectors: Vectors, out: Vectors): void {
    setArrays(this.plan, Path.From, [...from, ...vectors, ...out]);
    this.run("transport");
  }

  /** The same for eastward and northward components. */
  turn(from: Vectors, u: Float64Array, v: Float64Array, outU: Float64Array, outV: Float64Array): void {
    setArrays(this.plan, Path.From, [...from, u, v]);
    setArrays(this.plan, Path.Output, [outU, outV]);
    this.run("turn");
  }

  private move(kernel: (typeof KERNELS)[number], given: Vectors | undefined, span: number, iterations: number): void {
    const { plan } = this;
    if (given) setArrays(plan, Path.Given, given);
    else plan.set(Path.Given, 0);
    plan.set(Path.HalfSpan, span / 2);
    plan.set(Path.Iterations, iterations);
    this.run(kernel);
  }

  private run(kernel: (typeof KERNELS)[number]): void {
    this.sweeps[KERNELS.indexOf(kernel)](this.plan, this.arrival.size);
  }
}
