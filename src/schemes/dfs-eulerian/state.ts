import type { Flow, Problem } from "../../cases/case.js";
import { checkInitialDepth } from "../../model/depth.js";
import type { Setup } from "../../model/scheme.js";
import type { BandedOperator } from "../../solvers/banded/banded.js";
import { Algebra, eastward, type Product } from "../../spaces/double-fourier/algebra.js";
import { Operators } from "../../spaces/double-fourier/cheong.js";
import { Basis } from "../../spaces/double-fourier/layout.js";
import { DoubleFourier, type Field } from "../../spaces/double-fourier/transform.js";
import type { RingGrid } from "../../spaces/rings/grid.js";
import { norm, pointAt } from "../../sphere/vector.js";
import { projectOnce } from "./projection.js";

/** The most fields in one transform. */
const FIELDS = 7;

/** Coefficients of the relative vorticity and the divergence in 1/s, and of the free surface in metres. */
export interface Level {
  readonly vorticity: Float64Array;
  readonly divergence: Float64Array;
  readonly surface: Float64Array;
}

/** A problem as series: its present flow, and the ways into it and out of it. */
export class SeriesState {
  readonly dfs: DoubleFourier;
  readonly algebra: Algebra;
  readonly operators: Operators;
  readonly poisson: BandedOperator;
  readonly now: Level;
  readonly ground: Float64Array;
  readonly coriolis: Float64Array;
  /** The highest order that each ring keeps. */
  readonly cutoffs: Int32Array;
  /** The greatest |h|, speed and |ζ| of the initial flow. */
  readonly scales = new Float64Array(3);
  private readonly problem: Problem;
  private readonly potentials: Float64Array[];

  constructor(
    readonly setup: Setup,
    readonly grid: RingGrid,
    truncation: number,
    polar: number,
  ) {
    const { pool, problem } = setup;
    const shape = { kind: "offset", nlon: grid.nlon, nlat: grid.rings.counts.length } as const;
    const dfs = new DoubleFourier(pool, shape, { orders: truncation + 1, degrees: truncation + 2, fields: FIELDS });
    this.problem = problem;
    this.dfs = dfs;
    this.algebra = new Algebra(pool, dfs);
    this.operators = new Operators(this.algebra, truncation);
    this.poisson = this.operators.helmholtz(0);
    this.cutoffs = Int32Array.from(dfs.colatitudes, (theta) =>
      Math.min(truncation, Math.max(polar, polar + (truncation - polar) * Math.sin(theta) + 1e-9)),
    );
    this.now = this.level();
    this.potentials = [dfs.allocate(), dfs.allocate()];
    [this.coriolis, this.ground] = [dfs.allocate(), dfs.allocate()];
    this.analyse(grid.tabulate(problem.coriolis), this.coriolis);
    this.start();
  }

  level(): Level {
    return { vorticity: this.dfs.allocate(), divergence: this.dfs.allocate(), surface: this.dfs.allocate() };
  }

  field(): Field {
    const values = this.setup.pool.arena.doubles(this.grid.areas.length);
    return { basis: Basis.Cheong, values, coefficients: this.dfs.allocate() };
  }

  /** A function that sets the coefficients of the present wind times sin θ, in radians a second. */
  windSetter(u: Float64Array, v: Float64Array): () => void {
    const { poisson, now } = this;
    const { identity, slope } = this.operators;
    const [stream, potential] = this.potentials;
    const diverges = this.problem.equations !== "vorticity";
    const divergent = (product: Product): Product[] => (diverges ? [product] : []);
    const assign = this.algebra.assigner(
      [u, [1, slope, stream], ...divergent([eastward(), identity, potential])],
      [v, [eastward(), identity, stream], ...divergent([-1, slope, potential])],
    );
    return () => {
      poisson.apply(now.vorticity, stream);
      if (diverges) poisson.apply(now.divergence, potential);
      assign();
    };
  }

  /** The values of some flow at the vertices: h, and the parts of the velocity over sin θ on the unit sphere. */
  tabulate(flowAt: Problem["initial"]): { h: Float64Array; flux: [Float64Array, Float64Array] } {
    const { grid } = this;
    const velocity = new Float64Array(grid.mesh.vertices.length);
    const h = grid.areas.map((_, i) => {
      const flow = flowAt(pointAt(grid.mesh.vertices, i));
      for (let axis = 0; axis < 3; axis++) velocity[3 * i + axis] = flow.velocity[axis] / this.problem.radius;
      return flow.h;
    });
    return { h, flux: grid.windsOf(velocity) };
  }

  private analyse(values: Float64Array, coefficients: Float64Array): void {
    this.dfs.analyse(Basis.Cheong, values, coefficients);
    this.algebra.assigner([coefficients, [1, this.operators.identity, coefficients]])();
  }

  private start(): void {
    const { problem, operators, now, scales, dfs } = this;
    const { h, flux } = this.tabulate((point): Flow => {
      const flow = problem.initial(point);
      if (problem.equations === "shallow-water") checkInitialDepth(flow.h, "sphere", point);
      scales[0] = Math.max(scales[0], Math.abs(flow.h));
      scales[1] = Math.max(scales[1], norm(flow.velocity));
      return flow;
    });
    const ground = this.grid.tabulate(problem.orography);
    this.analyse(ground, this.ground);
    this.analyse(
      h.map((depth, i) => depth + ground[i]),
      now.surface,
    );
    const [east, north] = this.potentials;
    dfs.analyse(Basis.Cheong, flux[0], east);
    dfs.analyse(Basis.Cheong, flux[1], north);
    this.algebra.assigner([now.vorticity, ...operators.curl(1, [east, north])])();
    if (problem.equations !== "vorticity")
      this.algebra.assigner([now.divergence, ...operators.divergence(1, [east, north])])();
    operators.setMean(now.vorticity, 0);
    projectOnce(operators, [...Object.values(now), this.ground]);
    for (const potential of this.potentials) potential.fill(0);
    scales[2] = dfs.synthesise(Basis.Cheong, now.vorticity).reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  }
}
