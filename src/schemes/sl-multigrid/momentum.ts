/** The linear terms of the momentum equation in one layer. J, F and G are those of (33) and (37), and H is FG. */

import type { StaggeredFlow, StaggeredVector } from "../../model/staggered-flow.js";
import type { Tensor } from "../../solvers/multigrid/equations.js";
import type { Average } from "../../spaces/c-grid/grid.js";
import type { Stagger } from "../../spaces/c-grid/stagger.js";
import { norm, type Vec3 } from "../../sphere/vector.js";

/** J⁻¹, for a planet that turns by the angle `rotation()` in a step. */
export function coriolisTensor(zonal: boolean, rotation: () => Vec3): Tensor {
  return {
    zonal,
    at(lon, lat) {
      const [x, y, z] = rotation();
      const F = 2 * (Math.cos(lat) * (x * Math.cos(lon) + y * Math.sin(lon)) + z * Math.sin(lat));
      return [1 / (1 + F * F), F / (1 + F * F)];
    },
  };
}

export class Momentum {
  readonly tensor: Tensor;
  private dt = 0;
  private rotation: Vec3 = [0, 0, 0];
  private readonly omega: Float64Array;
  /** G and k × ∇H on the points of the wind, and H on the corners. */
  private readonly damping: StaggeredVector;
  private readonly drift: StaggeredVector;
  private readonly twist: Float64Array;
  private readonly across: Average[];
  private readonly toFaces: Average[];
  private readonly toCorners: Average;
  private readonly work: StaggeredVector;
  private readonly corners: Float64Array;

  constructor(private readonly flow: StaggeredFlow) {
    const { c, setup } = flow;
    this.omega = c.grid.turnToOwn(Float64Array.from(setup.problem.omega));
    const zonal = Math.hypot(this.omega[0], this.omega[1]) <= 1e-14 * norm(setup.problem.omega);
    this.tensor = coriolisTensor(zonal, () => this.rotation);
    [this.damping, this.drift, this.work] = [flow.winds(), flow.winds(), flow.winds()];
    [this.twist, this.corners] = [c.allocate(c.corner), c.allocate(c.corner)];
    this.across = [c.average(c.v, c.u, 4, "wind"), c.average(c.u, c.v, 4, "wind")];
    this.toFaces = [c.u, c.v].map((on) => c.average(c.scalar, on, 2, "scalar"));
    this.toCorners = c.average(c.scalar, c.corner, 4, "scalar");
  }

  setStep(dt: number): void {
    const { c } = this.flow;
    this.dt = dt;
    this.rotation = [dt * this.omega[0], dt * this.omega[1], dt * this.omega[2]];
    this.tabulate(c.u, 0, this.damping[0]);
    this.tabulate(c.v, 0, this.damping[1]);
    this.tabulate(c.corner, 1, this.twist);
    c.skewGradient(this.twist, ...this.drift);
  }

  /** Sets `out` to the wind after a step of the Coriolis force and the gradient of P, and of other `tendencies`. */
  explicit(
    wind: StaggeredVector,
    potential: Float64Array,
    tendencies: StaggeredVector | undefined,
    out: StaggeredVector,
  ): void {
    const { dt, work } = this;
    const { c, vectors, coriolis } = this.flow;
    for (const k of [0, 1]) {
      this.across[k](wind[1 - k], work[k], k ? -dt : dt);
      vectors.addProduct(out[k], 1, coriolis[k], work[k], 1, wind[k]);
      if (tendencies) vectors.combine(out[k], 1, out[k], dt, tendencies[k]);
    }
    c.gradient(potential, ...out, -dt, 1);
    c.fillPoles(...out);
  }

  /** Multiplies by J⁻¹. */
  invert(wind: StaggeredVector): void {
    const { dt, work, damping } = this;
    const { c, vectors, coriolis } = this.flow;
    c.fillPoles(...wind);
    for (const k of [0, 1]) this.across[k](wind[1 - k], work[k], k ? -dt : dt);
    for (const k of [0, 1]) {
      vectors.addProduct(work[k], 1, coriolis[k], work[k], 1, wind[k]);
      vectors.addProduct(wind[k], 1, damping[k], work[k]);
    }
  }

  /**
   * Takes away Δt J⁻¹∇P, in the form G∇P - k × ∇(HP) + P k × ∇H. Its divergence is then exactly the five-point operator
   * that the multigrid solver inverts.
   */
  subtractPressureGradient(wind: StaggeredVector, potential: Float64Array): void {
    const { dt, work, corners } = this;
    const { c, vectors } = this.flow;
    c.gradient(potential, ...work);
    for (const k of [0, 1]) {
      vectors.addProduct(wind[k], -dt, this.damping[k], work[k], 1);
      this.toFaces[k](potential, work[k]);
      vectors.addProduct(wind[k], -dt, this.drift[k], work[k], 1);
    }
    this.toCorners(potential, corners);
    vectors.addProduct(corners, 1, this.twist, corners);
    c.skewGradient(corners, ...wind, dt, 1);
  }

  private tabulate(on: Stagger, part: 0 | 1, out: Float64Array): void {
    const { nlon, dlon } = this.flow.c;
    for (const [j, lat] of on.latitudes.entries()) {
      const row = out.subarray(j * nlon, (j + 1) * nlon);
      if (this.tensor.zonal) row.fill(this.tensor.at(0, lat)[part]);
      else for (let i = 0; i < nlon; i++) row[i] = this.tensor.at((i + on.shift) * dlon, lat)[part];
    }
  }
}
