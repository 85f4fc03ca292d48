import type { Lattice, Vectors } from "./lattice.js";
import { type Interpolation, Stencils } from "./stencils.js";
import { Trajectories } from "./trajectories.js";

type WindComponents = readonly [Float64Array, Float64Array];

/** The departure points of a lattice's own points by the midpoint rule, located in it. */
export class Departures {
  readonly trajectories: Trajectories;
  readonly stencils: Stencils;
  /** The wind during `trace`, and free after it. */
  readonly scratch: Vectors;

  /** The wind along a trajectory is interpolated by `method`. */
  constructor(
    private readonly lattice: Lattice,
    private readonly iterations: number,
    private readonly method: Interpolation,
  ) {
    [this.trajectories, this.stencils] = [new Trajectories(lattice), new Stencils(lattice, lattice.size)];
    this.scratch = lattice.vectors();
  }

  /** The wind is that of the middle of the step, and `span` the step over the planet's radius. */
  trace([u, v]: WindComponents, span: number): void {
    this.lattice.toVectors(u, v, this.scratch);
    this.trajectories.trace(this.scratch, span, this.iterations, this.method);
    this.stencils.locate(this.trajectories.departure);
  }

  /** The parallel transport of vectors from the departure points. */
  transport([u, v]: WindComponents, [outU, outV]: WindComponents): void {
    this.trajectories.transportComponents(this.trajectories.departure, u, v, outU, outV);
  }
}
