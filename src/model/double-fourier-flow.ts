import { InputError } from "../base/errors.js";
import { EXTRA_STEPS } from "../grids/latitudes.js";
import { describePlace } from "../mesh/geometry.js";
import type { Mesh } from "../mesh/mesh.js";
import { VectorArithmetic } from "../solvers/vectors/vectors.js";
import { Algebra } from "../spaces/double-fourier/algebra.js";
import { Basis } from "../spaces/double-fourier/layout.js";
import { sumSeries } from "../spaces/double-fourier/sums.js";
import {
  DoubleFourier,
  type SeriesField,
  type SeriesShape,
  type SeriesSize,
} from "../spaces/double-fourier/transform.js";
import { type RingGrid, ringGrid } from "../spaces/rings/grid.js";
import type { Samples } from "../spaces/samples.js";
import { add, eastNorth, pointAt, scale } from "../sphere/vector.js";
import { Lattice, type Vectors } from "../transport/lattice.js";
import { gridPointModel } from "./grid-point-model.js";
import { LatticeFlow } from "./lattice-flow.js";
import type { Model, Setup } from "./scheme.js";
import type { StateArrays } from "./state.js";

/** A full grid of even latitudes, with its steps from pole to pole and the highest order that its rings hold. */
export interface EvenGrid extends SeriesShape {
  readonly grid: RingGrid;
  readonly steps: number;
  readonly order: number;
}

export function evenGrid(mesh: Mesh, scheme: string): EvenGrid {
  const grid = ringGrid(mesh, scheme, { latitudes: ["offset", "poles", "interior"], even: true, fewestRings: 6 });
  const kind = grid.kind as SeriesShape["kind"];
  const nlat = grid.rings.counts.length;
  return { grid, kind, nlon: grid.nlon, nlat, steps: nlat + EXTRA_STEPS[kind], order: grid.nlon / 2 - 1 };
}

/** `truncation`, unless it is less than `spare` below the grid's steps of latitude. */
export function checkTruncation({ kind, nlat, steps }: EvenGrid, truncation: number, spare: number): number {
  if (truncation + spare <= steps) return truncation;
  throw new InputError(
    `a grid of ${nlat} rings holds at most truncation ${steps - spare}, not ${truncation}. Lower it, or make a finer ` +
      `grid with: orbmesh grid latlon --latitudes ${kind} --nlat ${nlat + truncation + spare - steps} -o ${kind}.nc`,
  );
}

/** What a scheme adds to a `SeriesFlow` to make a model. */
export interface SeriesStepper extends Pick<Model, "step"> {
  /** All that later steps depend on. */
  readonly state: StateArrays;
  readonly courant: number;
  readonly longestStep: number;
  /** Sets the depth and the wind from the state. */
  refresh(): void;
  /** The coefficients of the curl of the wind on the unit sphere. */
  curl(): Float64Array;
}

/** The flow of a semi-Lagrangian double Fourier scheme, as series and at the points of the grid. */
export class SeriesFlow {
  /** A pole is a whole ring here, each of whose points has the east and north of its own longitude. */
  readonly lattice: Lattice;
  readonly given: LatticeFlow;
  readonly dfs: DoubleFourier;
  readonly algebra: Algebra;
  readonly depth: SeriesField;
  readonly u: SeriesField;
  readonly v: SeriesField;
  readonly orography: SeriesField;
  readonly arithmetic: VectorArithmetic;
  private readonly forces: Vectors | undefined;
  private forced = Number.NaN;

  constructor(
    readonly setup: Setup,
    readonly shape: EvenGrid,
    size: SeriesSize,
  ) {
    const { pool, problem } = setup;
    const { grid, nlon, nlat } = shape;
    this.lattice = new Lattice(pool, { latitudes: grid.rings.latitudes, counts: new Int32Array(nlat).fill(nlon) });
    this.given = new LatticeFlow(grid, this.lattice, problem);
    this.arithmetic = new VectorArithmetic(pool);
    this.forces = problem.forcing && this.lattice.vectors();
    this.dfs = new DoubleFourier(pool, shape, size);
    this.algebra = new Algebra(pool, this.dfs);
    [this.depth, this.orography] = [this.field(Basis.Scalar), this.field(Basis.Scalar)];
    [this.u, this.v] = [this.field(Basis.Vector), this.field(Basis.Vector)];
    this.given.initial(this.depth.values, this.u.values, this.v.values);
    this.orography.values.set(this.given.tabulate(problem.orography));
  }

  field(basis: Basis): SeriesField {
    return { basis, values: this.lattice.field(), coefficients: this.dfs.allocate() };
  }

  /** What is added to the tendencies of u, v and h at a time, if anything. It holds until another time is asked for. */
  forcing(time: number): Vectors | undefined {
    const { forces } = this;
    if (forces && time !== this.forced) this.given.forcing(time, forces[2], forces[0], forces[1]);
    this.forced = time;
    return forces;
  }

  model(stepper: SeriesStepper): Model {
    const { setup, lattice, dfs, depth, u, v, orography } = this;
    const vorticity = lattice.field();
    if (setup.problem.equations !== "advection") this.checkWet();
    return gridPointModel(setup, this.shape.grid, {
      lattice,
      courant: stepper.courant,
      longestStep: stepper.longestStep,
      orography: orography.values,
      state: () => stepper.state,
      restored: stepper.refresh,
      step: stepper.step,
      depth: () => depth.values,
      flow() {
        vorticity.set(dfs.synthesise(Basis.Scalar, stepper.curl()).map((curl) => curl / setup.problem.radius));
        return { h: depth.values, u: u.values, v: v.values, vorticity };
      },
      sample: (points) => this.sample(points, stepper.curl()),
    });
  }

  private checkWet(): void {
    const dry = this.depth.values.findIndex((h) => !(h > 0));
    if (dry < 0) return;
    const point = this.shape.grid.toWorld(Float64Array.from(this.lattice.points, (axis) => axis[dry]));
    throw new InputError(
      `as a series, the initial depth is ${this.depth.values[dry].toPrecision(3)} m at ` +
        `${describePlace("sphere", pointAt(point, 0))}. A series overshoots at steep slopes: use lower or smoother ` +
        "orography, or a higher free surface",
    );
  }

  private sample(points: Float64Array, curl: Float64Array): Samples {
    const { grid } = this.shape;
    const own = grid.toOwn(points);
    const fields = [this.depth, this.orography, this.u, this.v, { basis: Basis.Scalar, coefficients: curl }];
    const [h, hs, u, v, curls] = sumSeries(this.dfs, fields, own);
    const velocity = new Float64Array(points.length);
    for (let i = 0; i < h.length; i++) {
      const [east, north] = eastNorth(pointAt(own, i));
      velocity.set(add(scale(east, u[i]), scale(north, v[i])), 3 * i);
    }
    const vorticity = curls.map((value) => value / this.setup.problem.radius);
    return { h, hs, velocity: grid.turnToWorld(velocity), vorticity };
  }
}
