import type { Problem } from "../cases/case.js";
import type { RingGrid } from "../spaces/rings/grid.js";
import type { Samples } from "../spaces/samples.js";
import { dot, eastNorth, pointAt } from "../sphere/vector.js";
import { interleave, type Lattice, type Vectors } from "../transport/lattice.js";
import { LatticeSampler } from "../transport/sampler.js";
import type { Interpolation } from "../transport/stencils.js";

/** The flow on a lattice, in the arena: the depth, the eastward and northward wind, and perhaps the vorticity in 1/s. */
export interface LatticeFields {
  readonly h: Float64Array;
  readonly u: Float64Array;
  readonly v: Float64Array;
  readonly vorticity?: Float64Array;
}

/** The distance over which the wind's interpolant is differenced, in radians times the number of rings. */
const OFFSET = 1e-3;

/** Gives a flow on the lattice of a grid's rings at the grid's vertices, or anywhere. */
export class LatticeOutput {
  private readonly sampler: LatticeSampler;
  private readonly wind: Vectors;
  /** The point of the lattice that each vertex is. They differ where a pole is a whole ring. */
  private readonly indices: Int32Array;

  constructor(
    private readonly grid: RingGrid,
    private readonly lattice: Lattice,
    private readonly problem: Problem,
    private readonly orography: Float64Array,
  ) {
    this.sampler = new LatticeSampler(lattice);
    this.wind = lattice.vectors();
    this.indices = new Int32Array(grid.areas.length);
    let vertex = 0;
    for (const [j, count] of grid.rings.counts.entries()) {
      for (let i = 0; i < count; i++) this.indices[vertex++] = lattice.starts[j] + i;
    }
  }

  fields({ h, u, v, vorticity }: LatticeFields): Samples {
    const { grid, indices } = this;
    const pick = (field: Float64Array): Float64Array => grid.areas.map((_, vertex) => field[indices[vertex]]);
    this.lattice.toVectors(u, v, this.wind);
    return {
      h: pick(h),
      hs: pick(this.orography),
      velocity: grid.turnToWorld(interleave(this.wind.map(pick))),
      vorticity: vorticity ? pick(vorticity) : this.curl(grid.turnToOwn(grid.mesh.vertices)),
    };
  }

  sample({ h, u, v, vorticity }: LatticeFields, points: Float64Array, method: Interpolation): Samples {
    const own = this.grid.turnToOwn(points);
    this.lattice.toVectors(u, v, this.wind);
    this.joinPoles();
    const values = this.sampler.at(own, method, [...this.wind, h, this.orography, vorticity ?? h]);
    const velocity = this.grid.turnToWorld(interleave(values));
    for (let i = 0; 3 * i < points.length; i++) {
      const radial = dot(pointAt(velocity, i), pointAt(points, i));
      for (let axis = 0; axis < 3; axis++) velocity[3 * i + axis] -= radial * points[3 * i + axis];
    }
    return { h: values[3], hs: values[4], velocity, vorticity: vorticity ? values[5] : this.curl(own) };
  }

  /** The components on a pole that is a whole ring need not be those of one vector. The first point's is the vertex's. */
  private joinPoles(): void {
    const { counts } = this.grid.rings;
    const { starts } = this.lattice;
    for (const j of [0, counts.length - 1].filter((ring) => counts[ring] === 1)) {
      for (const part of this.wind) part.fill(part[starts[j]], starts[j], starts[j + 1]);
    }
  }

  /** The circulation of the wind's quintic interpolant round a tiny square about each point, over its area. */
  private curl(own: Float64Array): Float64Array {
    const offset = OFFSET / this.lattice.counts.length;
    const [east, north] = [new Float64Array(own.length), new Float64Array(own.length)];
    const curl = new Float64Array(own.length / 3);
    for (let i = 0; i < curl.length; i++) {
      const frame = eastNorth(pointAt(own, i));
      east.set(frame[0], 3 * i);
      north.set(frame[1], 3 * i);
    }
    const addSide = (outward: Float64Array, step: number, along: Float64Array, sign: number): void => {
      const side = own.map((coordinate, k) => coordinate + step * outward[k]);
      const [x, y, z] = this.sampler.at(side, "quintic", this.wind);
      const weight = sign / (2 * step * this.problem.radius);
      for (let i = 0; i < curl.length; i++) {
        curl[i] += weight * (x[i] * along[3 * i] + y[i] * along[3 * i + 1] + z[i] * along[3 * i + 2]);
      }
    };
    for (const step of [offset, -offset]) {
      addSide(east, step, north, 1);
      addSide(north, step, east, -1);
    }
    return curl;
  }
}
