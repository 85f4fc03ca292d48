/**
 * Multigrid for μ x - div([G H; -H G] grad x) = b on the unit sphere, after Barros and Garcia (2007): full multigrid,
 * then V(1,1) cycles with zonal line relaxation, full weighting and bilinear correction.
 */

import type { StepFailure } from "../../runtime/step-failure.js";
import type { ThreadPool } from "../../runtime/thread-pool.js";
import { IDENTITY, LineEquations, type Tensor } from "./equations.js";
import { type GridLevel, type LevelTransfers, levelsOf, type ResidualNorms } from "./levels.js";
import { type GridShape, intervalsOf } from "./shape.js";

const MOST_CYCLES = 40;
/** A residual this much smaller than the terms of its equation is round-off. */
const ROUND_OFF = 4 * Number.EPSILON;
/** A level needs no coarser one if a sweep leaves less than this of its smoothest error. */
const SELF_SUFFICIENT = 0.1;
/** What the sweeps on the coarsest level should leave of that error, and the most that they may number. */
const COARSEST_GOAL = 0.01;
const MOST_SWEEPS = 5000;

/** The levels of one lattice, which any number of operators share. */
export class Multigrid {
  readonly levels: readonly GridLevel[];
  readonly links: readonly LevelTransfers[];

  constructor(
    readonly pool: ThreadPool,
    shape: GridShape,
  ) {
    ({ levels: this.levels, links: this.links } = levelsOf(pool, shape));
  }

  /** `mu` must be above 0. */
  operator(mu: number, tensor: Tensor = IDENTITY): Helmholtz {
    return new Helmholtz(this, mu, tensor);
  }
}

export class Helmholtz {
  private readonly equations: LineEquations[] = [];
  private coarsest = 0;
  private sweeps = 0;

  constructor(
    private readonly grid: Multigrid,
    mu: number,
    private readonly tensor: Tensor,
  ) {
    this.reset(mu);
  }

  /** Takes a new μ, and the values that its tensor has now, in the memory that it already has. */
  reset(mu: number): void {
    const { grid, equations, tensor } = this;
    for (const [k, { shape }] of grid.levels.entries()) {
      equations[k] ??= new LineEquations(grid.pool.arena, shape, tensor.zonal);
      equations[k].set(mu, tensor);
      const left = (1 + (mu * (Math.PI / intervalsOf(shape)) ** 2) / 2) ** -2;
      this.coarsest = k;
      this.sweeps = Math.min(MOST_SWEEPS, Math.max(2, Math.ceil(Math.log(COARSEST_GOAL) / Math.log(left))));
      if (left < SELF_SUFFICIENT) return;
    }
  }

  /** Improves `x` until its residual is `tolerance` times what it was. Both arrays are in the arena, and may be one. */
  solve(x: Float64Array, b: Float64Array, tolerance: number): StepFailure | undefined {
    const finest = this.load(x, b);
    const first = finest.findResidual();
    if (!Number.isFinite(first.residual)) return { cause: "the flow is no longer finite" };
    const isSmall = ({ residual, diagonal }: ResidualNorms): boolean =>
      residual <= Math.max(tolerance * first.residual, ROUND_OFF * diagonal);
    if (isSmall(first)) return undefined;
    if (this.coarsest > 0) this.nest(0, finest.residual);
    // A cycle finds the residual after its first sweep, so that is where the last one ends.
    for (let cycles = 1; ; cycles++) {
      finest.relax();
      const now = finest.findResidual();
      if (isSmall(now)) break;
      if (cycles === MOST_CYCLES) return unconverged(now.residual / first.residual, tolerance);
      if (this.coarsest > 0) this.correct(0);
      finest.relax();
    }
    finest.store();
    return undefined;
  }

  /** The norm of the residual of `x`, and then after each of some V(1,1) cycles. */
  residuals(x: Float64Array, b: Float64Array, cycles: number): number[] {
    const finest = this.load(x, b);
    return Array.from({ length: cycles + 1 }, (_, cycle) => {
      if (cycle > 0) this.cycle(0);
      return finest.findResidual().residual;
    });
  }

  private load(x: Float64Array, b: Float64Array): GridLevel {
    const { levels } = this.grid;
    for (let k = 0; k <= this.coarsest; k++) levels[k].use(this.equations[k]);
    levels[0].load(x, b);
    return levels[0];
  }

  /** Full multigrid: adds to level `k` the answer to `defect` that the coarser levels find, each from the next. */
  private nest(k: number, defect: Float64Array): void {
    const { levels, links } = this.grid;
    const coarse = levels[k + 1];
    links[k].restrict(defect);
    coarse.solution.fill(0);
    if (k + 1 < this.coarsest) this.nest(k + 1, coarse.source);
    this.cycle(k + 1);
    links[k].bicubic(coarse.solution);
  }

  private cycle(k: number): void {
    const level = this.grid.levels[k];
    level.relax();
    if (k < this.coarsest) {
      level.findResidual();
      this.correct(k);
      level.relax();
    } else for (let sweep = 1; sweep < this.sweeps; sweep++) level.relax();
  }

  private correct(k: number): void {
    const { levels, links } = this.grid;
    const coarse = levels[k + 1];
    links[k].restrict(levels[k].residual);
    coarse.solution.fill(0);
    this.cycle(k + 1);
    links[k].bilinear(coarse.solution);
  }
}

function unconverged(left: number, tolerance: number): StepFailure {
  return {
    cause:
      `multigrid did not converge: after ${MOST_CYCLES} cycles the residual is ${left.toExponential(1)} of the ` +
      `first, and should be ${tolerance}`,
    remedy: "Try a shorter --dt",
  };
}
