import type { ThreadPool } from "../../runtime/thread-pool.js";
import type { Vec3 } from "../../sphere/vector.js";
import type { RingGrid } from "../rings/grid.js";
import { circulation, composed, eastward, midway, northward, polarWind } from "./differences.js";
import { cosine, type Stagger, stagger } from "./stagger.js";
import { type RowStencil, type StencilRow, stencil } from "./stencil.js";

export type Average = (input: Float64Array, output: Float64Array, scale?: number, keep?: number) => void;

type DifferenceName = "east" | "north" | "skewEast" | "skewNorth" | "divergence" | "vorticity" | "laplacian" | "poles";

/**
 * Arakawa's C grid, whose scalars are at the vertices of a latitude-longitude mesh, on the poles or offset from them.
 * Fields are in the pool's arena, layer after layer. An operator sets its output to `keep` times what it held and
 * `scale` times the result. A wind on a pole is not an unknown: differences give 0 there, and `fillPoles` its value.
 */
export class CGrid {
  readonly nlon: number;
  readonly dlon: number;
  readonly dlat: number;
  readonly scalar: Stagger;
  readonly u: Stagger;
  readonly v: Stagger;
  readonly corner: Stagger;
  private readonly stencils: Record<DifferenceName, RowStencil>;

  constructor(
    readonly pool: ThreadPool,
    readonly grid: RingGrid,
    readonly radius: number,
  ) {
    const { nlon } = grid;
    const onPoles = grid.kind === "poles";
    const intervals = grid.rings.counts.length - Number(onPoles);
    const [scalar, u] = [stagger(nlon, intervals, onPoles, 0), stagger(nlon, intervals, onPoles, 0.5)];
    const [v, corner] = [stagger(nlon, intervals, !onPoles, 0), stagger(nlon, intervals, !onPoles, 0.5)];
    [this.nlon, this.dlon, this.dlat] = [nlon, (2 * Math.PI) / nlon, Math.PI / intervals];
    [this.scalar, this.u, this.v, this.corner] = [scalar, u, v, corner];
    const [east, north, divergence] = [eastward(scalar, u), northward(scalar, v), circulation(u, v, scalar, 1)];
    this.stencils = {
      east: this.stencil([scalar], east),
      north: this.stencil([scalar], north),
      skewEast: this.stencil([corner], northward(corner, u)),
      skewNorth: this.stencil([corner], eastward(corner, v)),
      divergence: this.stencil([u, v], divergence),
      vorticity: this.stencil([v, u], circulation(v, u, corner, -1)),
      laplacian: this.stencil([scalar], composed(divergence, [east, north])),
      poles: this.stencil([onPoles ? u : v], polarWind(onPoles ? u : v)),
    };
  }

  allocate(on: Stagger, layers = 1): Float64Array {
    return this.pool.arena.doubles(layers * on.size);
  }

  gradient(scalar: Float64Array, u: Float64Array, v: Float64Array, scale = 1, keep = 0): void {
    this.stencils.east([scalar], u, scale / this.radius, keep);
    this.stencils.north([scalar], v, scale / this.radius, keep);
  }

  /** k × ∇. */
  skewGradient(corner: Float64Array, u: Float64Array, v: Float64Array, scale = 1, keep = 0): void {
    this.stencils.skewEast([corner], u, -scale / this.radius, keep);
    this.stencils.skewNorth([corner], v, scale / this.radius, keep);
  }

  divergence(u: Float64Array, v: Float64Array, scalar: Float64Array, scale = 1, keep = 0): void {
    this.stencils.divergence([u, v], scalar, scale / this.radius, keep);
  }

  vorticity(u: Float64Array, v: Float64Array, corner: Float64Array, scale = 1, keep = 0): void {
    this.stencils.vorticity([v, u], corner, scale / this.radius, keep);
  }

  laplacian(scalar: Float64Array, output: Float64Array, scale = 1, keep = 0): void {
    this.stencils.laplacian([scalar], output, scale / this.radius ** 2, keep);
  }

  fillPoles(u: Float64Array, v: Float64Array): void {
    const wind = this.u.onPoles ? u : v;
    this.stencils.poles([wind], wind);
  }

  /** Between u and v, order 2 is the mean of 4 points and order 4 the bicubic of 16. It reads the rows on the poles. */
  average(from: Stagger, to: Stagger, order: 2 | 4, kind: "scalar" | "wind"): Average {
    const apply = this.stencil([from], midway(from, to, order, kind));
    return (input, output, scale, keep) => apply([input], output, scale, keep);
  }

  /** xyz in the grid's own frame. */
  points(on: Stagger): Float64Array {
    return this.frames(on, (x, y, sin, cos) => [cos * x, cos * y, sin]);
  }

  /** A layer of scalars in the order of the mesh, which has each pole once. */
  toVertices(scalar: Float64Array, layer = 0): Float64Array {
    const { size, onPoles } = this.scalar;
    const spare = onPoles ? this.nlon - 1 : 0;
    const values = scalar.slice(layer * size + spare, (layer + 1) * size - spare);
    values[0] = scalar[layer * size];
    return values;
  }

  /** The unit vectors to the east, in the world's frame. On a pole they are those of each column's meridian. */
  easts(on: Stagger): Float64Array {
    return this.grid.turnToWorld(this.frames(on, (x, y) => [-y, x, 0]));
  }

  norths(on: Stagger): Float64Array {
    return this.grid.turnToWorld(this.frames(on, (x, y, sin, cos) => [-sin * x, -sin * y, cos]));
  }

  /** A vector at each point, from the cosine and sine of its longitude, and the sine and cosine of its latitude. */
  private frames(on: Stagger, vector: (x: number, y: number, sin: number, cos: number) => Vec3): Float64Array {
    const { nlon, dlon } = this;
    const vectors = new Float64Array(3 * on.size);
    const [xs, ys] = [Math.cos, Math.sin].map((f) =>
      Float64Array.from({ length: nlon }, (_, i) => f((i + on.shift) * dlon)),
    );
    for (let j = 0; j < on.rows; j++) {
      const [sin, cos] = [Math.sin(on.latitudes[j]), cosine(on, j)];
      for (let i = 0; i < nlon; i++) vectors.set(vector(xs[i], ys[i], sin, cos), 3 * (j * nlon + i));
    }
    return vectors;
  }

  private stencil(inputs: Stagger[], rows: (StencilRow | undefined)[]): RowStencil {
    const heights = inputs.map((input) => input.rows);
    return stencil(this.pool, this.nlon, heights, rows);
  }
}
