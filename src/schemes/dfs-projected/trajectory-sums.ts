import type { SeriesFlow } from "../../model/double-fourier-flow.js";
import type { Vectors } from "../../transport/lattice.js";
import { type Interpolation, Stencils } from "../../transport/stencils.js";
import { Trajectories } from "../../transport/trajectories.js";

/** Values at the grid points: the eastward and northward components of a vector, and a scalar. */
type Triple = readonly [Float64Array, Float64Array, Float64Array];

const SIGNS = [-1, -1, 1];

/** Steps 1 to 3 of Layton and Spotz (2003): trajectories over two steps, and the sums along them. */
export class TrajectorySums {
  private readonly paths: Trajectories;
  private readonly stencils: Stencils;
  private readonly coriolis: Float64Array;
  private readonly sines: Float64Array;
  private readonly work: Vectors;
  private readonly middle: Vectors;

  constructor(
    private readonly flow: SeriesFlow,
    private readonly method: Interpolation,
  ) {
    const { lattice, given, setup } = flow;
    const [x, y] = lattice.points;
    this.paths = new Trajectories(lattice);
    this.stencils = new Stencils(lattice, lattice.size);
    this.coriolis = given.tabulate(setup.problem.coriolis);
    this.sines = lattice.field();
    this.sines.set(x.map((_, i) => Math.hypot(x[i], y[i])));
    [this.work, this.middle] = [lattice.vectors(), lattice.vectors()];
  }

  /** Multiplies the components of a vector by sin θ. */
  toImages(u: Float64Array, v: Float64Array): void {
    for (const values of [u, v]) this.flow.arithmetic.addProduct(values, 1, values, this.sines);
  }

  /** Finds where the fluid at each point was `span` seconds ago, in the present wind. It holds until the next use. */
  departures(span: number): Stencils {
    const { flow, paths, work, stencils } = this;
    flow.lattice.toVectors(flow.u.values, flow.v.values, work);
    paths.trace(work, span / flow.setup.problem.radius, 3, "cubic");
    stencils.locate(paths.departure);
    return stencils;
  }

  /**
   * Sets `out` to Q₁, Q₂ and Q₃. They take `old` from the departure points, and from the midpoints what `span`
   * seconds add: by the Coriolis force, by `force`, and by the tendency `source` of the scalar.
   */
  form(old: Triple, source: Float64Array, force: Triple | undefined, span: number, out: Triple): void {
    const { flow, paths, stencils, work, middle, method } = this;
    const { arithmetic, u, v } = flow;
    this.departures(span).interpolate(method, old, work, SIGNS);
    paths.transportComponents(paths.departure, work[0], work[1], work[0], work[1]);

    arithmetic.addProduct(out[0], 1, this.coriolis, v.values, force ? 1 : 0, force?.[0]);
    arithmetic.addProduct(out[1], -1, this.coriolis, u.values, force ? 1 : 0, force?.[1]);
    stencils.locate(paths.midpoint);
    stencils.interpolate(method, [out[0], out[1], source], middle, SIGNS);
    paths.transportComponents(paths.midpoint, middle[0], middle[1], middle[0], middle[1]);
    for (let k = 0; k < 3; k++) arithmetic.combine(out[k], 1, work[k], span, middle[k]);
    this.toImages(out[0], out[1]);
  }
}
