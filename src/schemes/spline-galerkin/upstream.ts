import type { Pair } from "../../model/staggered-flow.js";
import type { Lattice, Vectors } from "../../transport/lattice.js";
import { Stencils } from "../../transport/stencils.js";
import { Trajectories } from "../../transport/trajectories.js";

/** Brings values to the points of one lattice from the other ends of their trajectories, by Lagrange's cubics. */
export class Upstream {
  private readonly trajectories: Trajectories;
  private readonly stencils: Stencils;
  private readonly wind: Vectors;

  constructor(private readonly lattice: Lattice) {
    this.trajectories = new Trajectories(lattice);
    this.stencils = new Stencils(lattice, lattice.size);
    this.wind = lattice.vectors();
  }

  /** `wind` is that of the middle of the step, and `span` the step over the planet's radius. */
  trace(wind: Pair, span: number): void {
    this.lattice.toVectors(wind[0], wind[1], this.wind);
    this.trajectories.trace(this.wind, span, 2, "cubic");
    this.stencils.locate(this.trajectories.departure);
  }

  carry(scalar: Float64Array, output: Float64Array): void {
    this.stencils.interpolate("cubic", [scalar], [output]);
  }

  /** Gives component k of a vector on arrival. It turns with the sphere on the way, which is the curvature term. */
  carryComponent(vector: Pair, k: number, output: Float64Array): void {
    const [u, v, other] = this.wind;
    this.stencils.interpolate("cubic", vector, [u, v], [-1, -1]);
    this.trajectories.turn(this.trajectories.departure, u, v, k ? other : output, k ? output : other);
  }
}
