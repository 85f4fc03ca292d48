import type { Flow, Problem } from "../cases/case.js";
import type { RingGrid } from "../spaces/rings/grid.js";
import { dot, norm, pointAt, type Vec3 } from "../sphere/vector.js";
import { interleave, type Lattice } from "../transport/lattice.js";
import { checkInitialDepth } from "./depth.js";

/** A problem at the points of a lattice in the frame of `grid`, which may be rotated. The lattice has any stretching. */
export class LatticeFlow {
  /** The flat xyz of the points in the world, and of their east and north. */
  private readonly points: Float64Array;
  private readonly east: Float64Array;
  private readonly north: Float64Array;

  constructor(
    grid: RingGrid,
    private readonly lattice: Lattice,
    private readonly problem: Problem,
  ) {
    const { size, cosines, sines } = lattice;
    const own = interleave(lattice.points);
    const [east, north] = [new Float64Array(3 * size), new Float64Array(3 * size)];
    for (let i = 0; i < size; i++) {
      east[3 * i] = -sines[i];
      east[3 * i + 1] = cosines[i];
      north[3 * i] = -own[3 * i + 2] * cosines[i];
      north[3 * i + 1] = -own[3 * i + 2] * sines[i];
      north[3 * i + 2] = own[3 * i] * cosines[i] + own[3 * i + 1] * sines[i];
    }
    [this.points, this.east, this.north] = [grid.turnToWorld(own), grid.turnToWorld(east), grid.turnToWorld(north)];
  }

  /** A field, by default a new one in the arena, from a function of a point in the world. */
  tabulate(value: (point: Vec3) => number, field: Float64Array = this.lattice.field()): Float64Array {
    for (let i = 0; i < field.length; i++) field[i] = value(pointAt(this.points, i));
    return field;
  }

  /** Fills those that are given with the initial depth and wind. */
  initial(h?: Float64Array, u?: Float64Array, v?: Float64Array): void {
    const { problem } = this;
    const flowAt = (point: Vec3): Flow => {
      const flow = problem.initial(point);
      if (problem.equations !== "advection") checkInitialDepth(flow.h, "sphere", point);
      return flow;
    };
    this.fill(flowAt, h, u, v);
  }

  /** Likewise with what the problem adds to their tendencies. It leaves them alone if there is no forcing. */
  forcing(time: number, h?: Float64Array, u?: Float64Array, v?: Float64Array): void {
    const { forcing } = this.problem;
    if (forcing) this.fill((point) => forcing(point, time), h, u, v);
  }

  /** Likewise with the wind, if it changes. */
  wind(time: number, u?: Float64Array, v?: Float64Array): void {
    const { wind } = this.problem;
    if (wind) this.fill((point) => ({ h: 0, velocity: wind(point, time) }), undefined, u, v);
  }

  private fill(flowAt: (point: Vec3) => Flow, h?: Float64Array, u?: Float64Array, v?: Float64Array): void {
    for (let i = 0; i < this.lattice.size; i++) {
      const flow = flowAt(pointAt(this.points, i));
      if (h) h[i] = flow.h;
      if (u) u[i] = dot(flow.velocity, pointAt(this.east, i));
      if (v) v[i] = dot(flow.velocity, pointAt(this.north, i));
    }
  }
}

/** The greatest |h| and speed of the initial flow at the vertices. */
export function initialScales({ mesh }: RingGrid, problem: Problem): { depth: number; speed: number } {
  let [depth, speed] = [0, 0];
  for (let i = 0; 3 * i < mesh.vertices.length; i++) {
    const { h, velocity } = problem.initial(pointAt(mesh.vertices, i));
    depth = Math.max(depth, Math.abs(h));
    speed = Math.max(speed, norm(velocity));
  }
  return { depth, speed };
}
