import { once } from "../base/once.js";
import { Sum } from "../numerics/sum.js";
import { VectorArithmetic } from "../solvers/vectors/vectors.js";
import { type Diffusion, diffusion } from "../spaces/c-grid/diffusion.js";
import { type Average, CGrid } from "../spaces/c-grid/grid.js";
import type { Stagger } from "../spaces/c-grid/stagger.js";
import type { RingGrid } from "../spaces/rings/grid.js";
import { Lattice } from "../transport/lattice.js";
import { type Advection, advectionStep } from "./advection.js";
import { gridPointModel } from "./grid-point-model.js";
import { LatticeFlow } from "./lattice-flow.js";
import type { Model, Setup } from "./scheme.js";
import type { StateArrays } from "./state.js";

/** Eastward and northward components. */
export type StaggeredVector = readonly [Float64Array, Float64Array];

/** The points of one of the C grid's lattices, as the ends of trajectories. */
export interface Arrivals {
  readonly on: Stagger;
  readonly lattice: Lattice;
  readonly problem: LatticeFlow;
}

/** One layer of shallow water on a C grid, with what its semi-Lagrangian schemes have in common. */
export class StaggeredFlow {
  readonly c: CGrid;
  readonly vectors: VectorArithmetic;
  readonly centres: Arrivals;
  /** The points of u, then those of v. */
  readonly faces: readonly [Arrivals, Arrivals];
  /** The depth, the orography, and the wind, whose rows on the poles are filled between steps. */
  readonly h: Float64Array;
  readonly orography: Float64Array;
  readonly wind: StaggeredVector;
  /** The Coriolis parameter on each of `faces`. */
  readonly coriolis: StaggeredVector;
  private readonly across: readonly Average[];
  private readonly centring: readonly Average[];
  private diffusion?: Diffusion;

  constructor(
    readonly setup: Setup,
    grid: RingGrid,
  ) {
    const { pool, problem } = setup;
    const c = new CGrid(pool, grid, problem.radius);
    const [centres, atU, atV] = [c.scalar, c.u, c.v].map((on) => {
      const counts = new Int32Array(on.rows).fill(c.nlon);
      const lattice = new Lattice(pool, { latitudes: on.latitudes, counts, shift: on.shift });
      return { on, lattice, problem: new LatticeFlow(grid, lattice, problem) };
    });
    [this.c, this.vectors, this.centres, this.faces] = [c, new VectorArithmetic(pool), centres, [atU, atV]];
    [this.h, this.wind] = [c.allocate(c.scalar), this.winds()];
    this.orography = centres.problem.tabulate(problem.orography);
    this.coriolis = [atU.problem.tabulate(problem.coriolis), atV.problem.tabulate(problem.coriolis)];
    this.across = [c.average(c.v, c.u, 4, "wind"), c.average(c.u, c.v, 4, "wind")];
    this.centring = [c.average(c.u, c.scalar, 4, "wind"), c.average(c.v, c.scalar, 4, "wind")];
    centres.problem.initial(this.h, undefined, undefined);
    atU.problem.initial(undefined, this.wind[0], undefined);
    atV.problem.initial(undefined, undefined, this.wind[1]);
    c.fillPoles(...this.wind);
  }

  /** A new field on the points of u, and one on those of v. */
  winds(): StaggeredVector {
    return [this.c.allocate(this.c.u), this.c.allocate(this.c.v)];
  }

  /** Both components of `vector` on each of `faces`. `update` renews the two that are means of 16 points. */
  completed(vector: StaggeredVector): { readonly at: readonly [StaggeredVector, StaggeredVector]; update(): void } {
    const [v, u] = this.winds();
    const update = (): void => {
      this.c.fillPoles(vector[0], vector[1]);
      this.across[0](vector[1], v);
      this.across[1](vector[0], u);
    };
    return {
      at: [
        [vector[0], v],
        [u, vector[1]],
      ],
      update,
    };
  }

  /** The components at the scalars' points, from four each. */
  centre(vector: StaggeredVector, out: StaggeredVector): void {
    for (const k of [0, 1]) this.centring[k](vector[k], out[k]);
  }

  /** Adds `span` seconds of the forcing at `time`, if there is one. */
  force(time: number, span: number): void {
    if (!this.setup.problem.forcing) return;
    const tendencies = this.tendencies();
    if (tendencies.time !== time) {
      this.centres.problem.forcing(time, tendencies.h, undefined, undefined);
      this.faces[0].problem.forcing(time, undefined, tendencies.wind[0], undefined);
      this.faces[1].problem.forcing(time, undefined, undefined, tendencies.wind[1]);
      tendencies.time = time;
    }
    this.vectors.combine(this.h, 1, this.h, span, tendencies.h);
    for (const k of [0, 1]) this.vectors.combine(this.wind[k], 1, this.wind[k], span, tendencies.wind[k]);
  }

  /** The wind half a step ahead, and a step ago. `update` extrapolates the one, and then renews the other. */
  extrapolatedWind(): {
    readonly before: StaggeredVector;
    readonly later: StaggeredVector;
    update(isFirst: boolean): void;
  } {
    const { vectors, wind } = this;
    const [before, later] = [this.winds(), this.winds()];
    const update = (isFirst: boolean): void => {
      for (const k of [0, 1]) {
        vectors.combine(later[k], 1.5, wind[k], -0.5, isFirst ? wind[k] : before[k]);
        vectors.combine(before[k], 1, wind[k]);
      }
    };
    return { before, later, update };
  }

  /** A layer's wind and vorticity at the scalars' points, for output. They hold until the next call. */
  atCentres(wind: StaggeredVector): Record<"u" | "v" | "vorticity", Float64Array> {
    const { u, v, vorticity, corners, fromCorners } = this.output();
    this.centre(wind, [u, v]);
    this.c.vorticity(...wind, corners);
    fromCorners(corners, vorticity);
    return { u, v, vorticity };
  }

  /** `step` is the scheme's own, and `memory` what it keeps besides the flow. */
  model(step: Model["step"], memory: StateArrays, mass?: () => number): Model {
    const { c, h, wind, orography } = this;
    return gridPointModel(this.setup, c.grid, {
      lattice: this.centres.lattice,
      orography,
      mass,
      state: () => ({ h, wind, ...memory }),
      depth: () => h,
      step: (index, dt) => {
        const failure = step(index, dt);
        this.diffuse(dt);
        c.fillPoles(wind[0], wind[1]);
        return failure;
      },
      flow: () => ({ h, ...this.atCentres(wind) }),
    });
  }

  /** The model of advection alone. `make` is given the wind at the scalars' points, and the field for the new h. */
  advectionModel(make: (wind: StaggeredVector, output: Float64Array) => Advection, isInPlace = false): Model {
    const { c, h, setup, faces } = this;
    const [u, v] = [c.allocate(c.scalar), c.allocate(c.scalar)];
    const arrived = isInPlace ? h : c.allocate(c.scalar);
    const { trace, advect } = make([u, v], arrived);
    const copyWithPolarMeans = c.average(c.scalar, c.scalar, 2, "scalar");
    const step = advectionStep(setup, {
      ...{ given: this.centres.problem, h, arrived, advect },
      wind: [u, v],
      trace: (dt) => {
        if (!setup.problem.wind) this.centre(this.wind, [u, v]);
        trace?.(dt);
      },
      finish: (_, time) => {
        if (!isInPlace) copyWithPolarMeans(arrived, h);
        faces[0].problem.wind(time, this.wind[0], undefined);
        faces[1].problem.wind(time, undefined, this.wind[1]);
      },
    });
    return this.model(step, {});
  }

  /** The sum of the depth over the cells of the unit sphere. */
  volume(): number {
    const sum = new Sum();
    for (let i = 0; i < this.h.length; i++) sum.add(this.h[i] * this.c.scalar.areas[Math.floor(i / this.c.nlon)]);
    return sum.value;
  }

  private readonly tendencies = once(() => ({
    time: Number.NaN,
    h: this.c.allocate(this.c.scalar),
    wind: this.winds(),
  }));
  private readonly output = once(() => {
    const { c } = this;
    const [u, v, vorticity, corners] = [c.scalar, c.scalar, c.scalar, c.corner].map((on) => c.allocate(on));
    return { u, v, vorticity, corners, fromCorners: c.average(c.corner, c.scalar, 4, "scalar") };
  });
  private readonly surface = once(() => this.c.allocate(this.c.scalar));

  private diffuse(dt: number): void {
    const { viscosity, hyperviscosity, problem } = this.setup;
    if (!viscosity && !hyperviscosity) return;
    this.diffusion ??= diffusion(this.c, viscosity, hyperviscosity, dt);
    this.vectors.combine(this.surface(), 1, this.h, 1, this.orography);
    this.diffusion.scalar(this.h, this.surface());
    if (problem.equations !== "advection") this.diffusion.winds(this.wind[0], this.wind[1]);
  }
}
