import type { StaggeredFlow, StaggeredVector } from "../../model/staggered-flow.js";
import { pointAt, type Vec3 } from "../../sphere/vector.js";

/** The Coriolis parameter, as its mean round the grid's axis and what is left if the planet has another axis. */
export class TiltedCoriolis {
  readonly isTilted: boolean;
  /** What is left, on the points of u and of v. */
  private readonly rest: StaggeredVector;
  private readonly wind: ReturnType<StaggeredFlow["completed"]>;

  /** It acts on what `wind` then holds. */
  constructor(
    private readonly flow: StaggeredFlow,
    wind: StaggeredVector,
  ) {
    const { c, faces, coriolis } = flow;
    this.rest = flow.winds();
    let [largest, left] = [0, 0];
    for (const [k, { on }] of faces.entries()) {
      const means = on.latitudes.map((latitude) => this.mean(Math.PI / 2 - latitude));
      coriolis[k].forEach((f, i) => {
        this.rest[k][i] = f - means[Math.floor(i / c.nlon)];
        largest = Math.max(largest, Math.abs(f));
        left = Math.max(left, Math.abs(this.rest[k][i]));
      });
    }
    this.isTilted = left > 1e-12 * largest;
    this.wind = flow.completed(wind);
  }

  /** The parameter is linear in position, so two opposite points of a ring give its mean. */
  readonly mean = (colatitude: number): number => {
    const [x, z] = [Math.sin(colatitude), Math.cos(colatitude)];
    const points = this.flow.c.grid.toWorld(Float64Array.of(x, 0, z, -x, 0, z));
    const at = (point: Vec3): number => this.flow.setup.problem.coriolis(point);
    return (at(pointAt(points, 0)) + at(pointAt(points, 1))) / 2;
  };

  /** Sets `output` to `start` after `span` seconds of the force that the mean leaves out. */
  accelerate(start: StaggeredVector, span: number, output: StaggeredVector): void {
    const { vectors } = this.flow;
    this.wind.update();
    vectors.addProduct(output[0], span, this.rest[0], this.wind.at[0][1], 1, start[0]);
    vectors.addProduct(output[1], -span, this.rest[1], this.wind.at[1][0], 1, start[1]);
  }
}
