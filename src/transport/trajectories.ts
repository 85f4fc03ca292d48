import { type BoundTo, type Loop, later } from "../runtime/kernels.js";
import {
  ComponentTransportArgs,
  type InterpolationArgs,
  kernels,
  TrajectoryArgs,
  VectorTransportArgs,
} from "./arguments.js";
import { type ArrivalPoints, type Lattice, newVectors, type Vectors } from "./lattice.js";
import { BLOCK } from "./layout.js";
import { type Interpolation, Stencils } from "./stencils.js";

const NO_WIND = [null, null, null];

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
  /** For a kernel that calls `advance` and `transportComponents` itself. */
  readonly args: BoundTo<typeof TrajectoryArgs>;
  readonly components: BoundTo<typeof ComponentTransportArgs>;
  private readonly cartesian: BoundTo<typeof VectorTransportArgs>;
  private readonly stencils: Stencils;
  private readonly run: Record<"trace" | "traceEnds" | "advance" | "bisect", Loop<typeof TrajectoryArgs>>;
  private readonly runTransport: Loop<typeof VectorTransportArgs>;
  private readonly runTransportComponents: Loop<typeof ComponentTransportArgs>;

  constructor(
    private readonly winds: Lattice,
    private readonly arrival: ArrivalPoints = winds,
  ) {
    const { pool } = winds;
    const { size, cosines, sines, points } = arrival;
    const [midpoint, departure, wind] = [0, 1, 2].map(() => newVectors(pool, size));
    [this.midpoint, this.departure, this.wind] = [midpoint, departure, wind];
    this.stencils = new Stencils(winds, pool.threads * BLOCK);
    const arcs = { size, arrival: points, midpoint, departure, wind };
    this.args = TrajectoryArgs.bind(pool, { ...arcs, iterations: 1, halfSpan: 0, given: wind, toWind: null });
    const ends = { size, arrival: points, from: later, input: later, output: later } as const;
    this.cartesian = VectorTransportArgs.bind(pool, ends);
    this.components = ComponentTransportArgs.bind(pool, { ...ends, cosines, sines });
    const [trace, traceEnds, advance, bisect] = (["trace", "traceEnds", "advance", "bisect"] as const).map((name) =>
      kernels.loop(pool, name),
    );
    this.run = { trace, traceEnds, advance, bisect };
    this.runTransport = kernels.loop(pool, "transport");
    this.runTransportComponents = kernels.loop(pool, "transportComponents");
  }

  /** The midpoint rule. The first of the `iterations` takes the wind at the arrival point. */
  trace(wind: Vectors, span: number, iterations = 3, method: Interpolation = "linear"): void {
    const given = this.arrival === this.winds ? wind : NO_WIND;
    this.run.trace(this.args.set({ given, halfSpan: span / 2, iterations, toWind: this.toWind(method, wind) }));
  }

  /** The trapezoidal rule, with `arrivalWind` given for each arrival point. */
  traceEnds(
    departureWind: Vectors,
    arrivalWind: Vectors,
    span: number,
    iterations = 3,
    method: Interpolation = "linear",
  ): void {
    const toWind = this.toWind(method, departureWind);
    this.run.traceEnds(this.args.set({ given: arrivalWind, halfSpan: span / 2, iterations, toWind }));
  }

  /** One iteration, from a midpoint wind for each arrival point. */
  advance(wind: Vectors, span: number): void {
    this.run.advance(this.args.set({ given: wind, halfSpan: span / 2 }));
  }

  /** After the caller has written `departure`: scales it to unit length, and sets `midpoint`. */
  bisect(): void {
    this.run.bisect(this.args);
  }

  /** The parallel transport of vectors along the arcs, from the points `from` to the arrival points. */
  transport(from: Vectors, vectors: Vectors, out: Vectors): void {
    this.runTransport(this.cartesian.set({ from, input: vectors, output: out }));
  }

  /** The same for eastward and northward components. */
  transportComponents(from: Vectors, u: Float64Array, v: Float64Array, outU: Float64Array, outV: Float64Array): void {
    this.runTransportComponents(this.components.set({ from, input: [u, v], output: [outU, outV] }));
  }

  /** The stencils hold a block for each thread, but the outputs hold all the points. */
  private toWind(method: Interpolation, wind: Vectors): BoundTo<typeof InterpolationArgs> {
    return this.stencils.prepare([method, wind, this.wind], this.arrival.size);
  }
}
