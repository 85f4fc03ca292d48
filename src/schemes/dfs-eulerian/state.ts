import type { Flow, Problem } from "../../cases/case.js";
import { checkInitialDepth } from "../../model/depth.js";
import type { Setup } from "../../model/scheme.js";
import type { BandedOperator } from "../../solvers/banded/banded.js";
import { Algebra, eastward, type SeriesProduct } from "../../spaces/double-fourier/algebra.js";
import { CheongOperators, type Flux } from "../../spaces/double-fourier/cheong.js";
import { Basis } from "../../spaces/double-fourier/layout.js";
import { DoubleFourier, type SeriesField } from "../../spaces/double-fourier/transform.js";
import type { RingGrid } from "../../spaces/rings/grid.js";
import { norm } from "../../sphere/vector.js";
import { projectOnce } from "./projection.js";

/** The most fields in one transform. */
const FIELDS = 7;

/** Coefficients of the relative vorticity and the divergence in 1/s, and of the free surface in metres. */
export interface SeriesLevel {
  readonly vorticity: Float64Array;
  readonly divergence: Float64Array;
  readonly surface: Float64Array;
}

/** A problem as series: its present flow, and the ways into it and out of it. */
export class SeriesState {
  readonly dfs: DoubleFourier;
  readonly algebra: Algebra;
  readonly operators: CheongOperators;
  readonly poisson: BandedOperator;
  readonly now: SeriesLevel;
  readonly orography: Float64Array;
  readonly coriolis: Float64Array;
  /** The highest order that each ring keeps. */
  readonly cutoffs: Int32Array;
  /** The greatest |h|, speed and |ζ| of the initial flow. */
  readonly scales = new Float64Array(3);
  private readonly problem: Problem;
  private readonly potentials: Float64Array[];
  private readonly flux: Flux;
  private readonly differentiate: () => void;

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
    this.operators = new CheongOperators(this.algebra, truncation);
    this.poisson = this.operators.helmholtz(0);
    this.cutoffs = Int32Array.from(dfs.colatitudes, (theta) =>
      Math.min(truncation, Math.max(polar, polar + (truncation - polar) * Math.sin(theta) + 1e-9)),
    );
    this.now = this.level();
    this.potentials = [dfs.allocate(), dfs.allocate()];
    this.flux = [dfs.allocate(), dfs.allocate()];
    this.differentiate = this.algebra.assigner(
      [this.now.vorticity, ...this.operators.curl(1, this.flux)],
      [this.now.divergence, ...(problem.equations === "vorticity" ? [] : this.operators.divergence(1, this.flux))],
    );
    [this.coriolis, this.orography] = [dfs.allocate(), dfs.allocate()];
    this.analyse(grid.tabulate(problem.coriolis), this.coriolis);
    this.start();
  }

  level(): SeriesLevel {
    return { vorticity: this.dfs.allocate(), divergence: this.dfs.allocate(), surface: this.dfs.allocate() };
  }

  field(): SeriesField {
    const values = this.setup.pool.arena.doubles(this.grid.areas.length);
    return { basis: Basis.Cheong, values, coefficients: this.dfs.allocate() };
  }

  /** A function that sets the coefficients of the present wind times sin θ, in radians a second. */
  windSetter(u: Float64Array, v: Float64Array): () => void {
    const { poisson, now } = this;
    const { identity, derivative } = this.operators;
    const [stream, potential] = this.potentials;
    const diverges = this.problem.equations !== "vorticity";
    const divergent = (product: SeriesProduct): SeriesProduct[] => (diverges ? [product] : []);
    const assign = this.algebra.assigner(
      [u, [1, derivative, stream], ...divergent([eastward(), identity, potential])],
      [v, [eastward(), identity, stream], ...divergent([-1, derivative, potential])],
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
    const h = new Float64Array(grid.areas.length);
    const velocity = grid.tabulateVectors((point, i) => {
      const flow = flowAt(point);
      h[i] = flow.h;
      return flow.velocity;
    });
    return { h, flux: grid.windsOf(velocity.map((part) => part / this.problem.radius)) };
  }

  /** Sets the present vorticity and divergence to those of the problem's wind, if that changes. */
  setWind(time: number): void {
    const { wind } = this.problem;
    if (wind) this.analyseWind(this.tabulate((point) => ({ h: 0, velocity: wind(point, time) })).flux);
  }

  private analyseWind(flux: Flux): void {
    for (const k of [0, 1]) this.dfs.analyse(Basis.Cheong, flux[k], this.flux[k]);
    this.differentiate();
    this.operators.setMean(this.now.vorticity, 0);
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
    const orography = this.grid.tabulate(problem.orography);
    this.analyse(orography, this.orography);
    this.analyse(
      h.map((depth, i) => depth + orography[i]),
      now.surface,
    );
    this.analyseWind(flux);
    projectOnce(operators, [...Object.values(now), this.orography]);

    scales[2] = dfs.synthesise(Basis.Cheong, now.vorticity).reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  }
}
