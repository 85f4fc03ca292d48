import { InputError } from "../../base/errors.js";
import type { Flow, Problem } from "../../cases/case.js";
import { mapAxes, mapFactor, placeOf, pointOf, regionOf, type StereographicMap } from "../../grids/stereographic.js";
import type { Mesh } from "../../mesh/mesh.js";
import type { ThreadPool } from "../../runtime/thread-pool.js";
import { emptySamples, type Samples } from "../../spaces/samples.js";
import { add, dot, pointAt, scale, type Vec3 } from "../../sphere/vector.js";
import { EGrid, HEIGHT, type PointKind, WIND } from "./e-grid.js";
import { type EGridFields, SplitState } from "./state.js";

/** A point of the lattice. `x` and `y` give its wind from a Cartesian one. */
export interface EGridPoint {
  readonly kind: PointKind;
  readonly index: number;
  readonly point: Vec3;
  readonly x: Vec3;
  readonly y: Vec3;
}

/** A sample this many cells from the edge, or from a line of the grid, is on it. */
const ROUND_OFF = 1e-9;

/** The lattice of a mesh, and what passes between it and the sphere. */
export class RegionalMap {
  readonly state: SplitState;
  readonly region: StereographicMap;

  constructor(pool: ThreadPool, mesh: Mesh, problem: Problem, frame: number) {
    const region = regionOf(mesh);
    if (!region || Math.min(region.nx, region.ny) <= 2 * frame) {
      const fault = region ? `has no cells within its frame, which takes ${frame} on each side` : "is not one";
      throw new InputError(
        `sl-split needs a region of a stereographic map, and this mesh ${fault}. Make one with: ` +
          `orbmesh grid stereographic --centre 308,-30 --spacing 50km --nx ${Math.max(100, 4 * frame)} -o region.nc`,
      );
    }
    this.region = region;
    this.state = new SplitState(new EGrid(pool, region.nx, region.ny, frame), {
      spacing: region.spacing * problem.radius,
      radius: problem.radius,
      gravity: problem.gravity,
      coriolis: (column, row) => problem.coriolis(pointOf(region, column, row)),
      orography: (column, row) => problem.orography(pointOf(region, column, row)),
    });
  }

  /** Visits the points that are less than `inset` cells within the frame. */
  forEachSite(inset: number, visit: (site: EGridPoint) => void): void {
    const { region } = this;
    const { grid } = this.state;
    for (const kind of [HEIGHT, WIND] as const) {
      grid.forEach(kind, (index, column, row) => {
        if (grid.inset(column, row) >= inset) return;
        const point = pointOf(region, column, row);
        const [x, y] = mapAxes(region.axes, point).map((axis) => scale(axis, 1 / mapFactor(region.axes, point)));
        visit({ kind, index, point, x, y });
      });
    }
  }

  /** The area on the unit sphere of each vertex. */
  areas(): Float64Array {
    const { grid, maps } = this.state;
    const areas = maps[HEIGHT].map((map) => this.region.spacing ** 2 / (2 * map));
    grid.forEach(HEIGHT, (index, column, row) => {
      areas[index] /= (column % (2 * grid.nx) ? 1 : 2) * (row % (2 * grid.ny) ? 1 : 2);
    });
    return areas;
  }

  /** The flow at the vertices. */
  fields(): Samples {
    const { grid } = this.state;
    const samples = emptySamples(grid.size);
    grid.forEach(HEIGHT, (index, column, row) => this.evaluate(samples, index, column, row));
    return samples;
  }

  sample(points: Float64Array): Samples {
    const { grid } = this.state;
    const samples = emptySamples(points.length / 3);
    for (const values of Object.values(samples)) values.fill(Number.NaN);
    for (let i = 0; i < samples.h.length; i++) {
      const [column, row] = placeOf(this.region, pointAt(points, i)).map(snapped);
      if (grid.inset(column, row) + grid.frame > -ROUND_OFF) this.evaluate(samples, i, column, row);
    }
    return samples;
  }

  private evaluate(samples: Samples, i: number, column: number, row: number): void {
    const { grid, now, orography, depth, planet } = this.state;
    const point = pointOf(this.region, column, row);
    const [x, y] = mapAxes(this.region.axes, point);
    const map = mapFactor(this.region.axes, point);
    const u = (up: number): number => grid.interpolate(WIND, now.u, column, row + up);
    const v = (right: number): number => grid.interpolate(WIND, now.v, column + right, row);
    samples.hs[i] = grid.interpolate(HEIGHT, orography, column, row);
    samples.h[i] = grid.interpolate(HEIGHT, now.surface, column, row) + depth - samples.hs[i];
    samples.velocity.set(add(scale(x, map * u(0)), scale(y, map * v(0))), 3 * i);
    samples.vorticity[i] = (map * map * (v(1) - v(-1) - u(1) + u(-1))) / planet.spacing;
  }
}

/** Near the edge the interpolant jumps on the lines of the grid, so rounding must not decide on which side a place is. */
function snapped(place: number): number {
  return Math.abs(place - Math.round(place)) < ROUND_OFF ? Math.round(place) : place;
}

/** Stores a flow at a site, with `lift` added to its h. */
export function putFlow(
  fields: EGridFields,
  { kind, index, x, y }: EGridPoint,
  { h, velocity }: Flow,
  lift: number,
): void {
  if (kind === HEIGHT) fields.surface[index] = h + lift;
  else {
    fields.u[index] = dot(velocity, x);
    fields.v[index] = dot(velocity, y);
  }
}
