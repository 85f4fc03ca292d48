import { type BoundTo, type Loop, later } from "../../runtime/kernels.js";
import type { ThreadPool } from "../../runtime/thread-pool.js";
import { innerPairs, kernels, WeightedDifferenceArgs } from "./arguments.js";

/** What a place holds. It is also the parity of the place's number. */
export const HEIGHT = 0;
export const WIND = 1;
export type PointKind = typeof HEIGHT | typeof WIND;

export type MapAxis = "x" | "y";

/** An E grid of `nx` by `ny` cells (see layout.ts), of which the outer `frame` on each side hold given values. */
export class EGrid {
  readonly columns: number;
  readonly rows: number;
  /** The heights. There is one wind fewer. */
  readonly size: number;
  private readonly zeros: Float64Array;
  private readonly args: BoundTo<typeof WeightedDifferenceArgs>;
  private readonly loop: Loop<typeof WeightedDifferenceArgs>;

  constructor(
    readonly pool: ThreadPool,
    readonly nx: number,
    readonly ny: number,
    readonly frame: number,
  ) {
    [this.columns, this.rows] = [2 * nx + 1, 2 * ny + 1];
    this.size = (this.columns * this.rows + 1) / 2;
    this.zeros = this.field();
    const arrays = { output: later, weights: later, plus: later, minus: later } as const;
    this.args = WeightedDifferenceArgs.bind(pool, { first: 0, pairs: 0, ahead: 0, behind: 0, scale: 0, ...arrays });
    this.loop = kernels.loop(pool, "addDifference");
  }

  /** A new field, with room behind it for the second of a pair. */
  field(): Float64Array {
    return this.pool.arena.doubles(this.size + 2).subarray(0, this.size);
  }

  tabulate(kind: PointKind, value: (column: number, row: number) => number): Float64Array {
    const values = this.field();
    this.forEach(kind, (index, column, row) => {
      values[index] = value(column, row);
    });
    return values;
  }

  forEach(kind: PointKind, visit: (index: number, column: number, row: number) => void): void {
    for (let index = 0; index < this.size - kind; index++) {
      visit(index, (2 * index + kind) % this.columns, Math.floor((2 * index + kind) / this.columns));
    }
  }

  indexOf(column: number, row: number): number {
    return (row * this.columns + column) >> 1;
  }

  /** The cells from the frame's inner edge to a place. It is negative in the frame. */
  inset(column: number, row: number): number {
    return Math.min(column, row, 2 * this.nx - column, 2 * this.ny - row) / 2 - this.frame;
  }

  /** The entries from a height to the wind just ahead of it along an axis. */
  windOffset(axis: MapAxis): number {
    return axis === "x" ? 0 : this.nx;
  }

  /** The entries in a step of one cell. */
  stride(axis: MapAxis): number {
    return axis === "x" ? 1 : this.columns;
  }

  /** Adds `scale` times `weights` times `plus` less `minus` to `output`, entry by entry. */
  addWeighted(
    output: Float64Array,
    scale: number,
    weights: Float64Array,
    plus: Float64Array,
    minus: Float64Array = this.zeros,
  ): void {
    const pairs = Math.ceil(this.size / 2);
    this.loop(this.args.set({ first: 0, pairs, ahead: 0, behind: 0, scale, output, weights, plus, minus }));
  }

  /** The same with the difference of `input` over one cell, for an `output` of this kind. */
  addDifference(
    kind: PointKind,
    axis: MapAxis,
    output: Float64Array,
    scale: number,
    weights: Float64Array,
    input: Float64Array,
  ): void {
    const [first, pairs, ahead] = [this.nx + 1, innerPairs(this), kind + this.windOffset(axis)];
    const behind = ahead - this.stride(axis);
    this.loop(this.args.set({ first, pairs, ahead, behind, scale, output, weights, plus: input, minus: input }));
  }

  /**
   * The bicubic interpolant of the trajectories, at any place. Near the edge its diagonal stencil does not fit, and one
   * along the axes takes its place, through the nearest point of the kind.
   */
  interpolate(kind: PointKind, values: Float64Array, column: number, row: number): number {
    const [ahead, aside] = [(column + row - kind) / 2, (row - column + kind) / 2];
    const inset = this.inset(column, row) + this.frame;
    const [i, j] = [Math.round(ahead), Math.round(aside)];
    if (inset >= 0 && i === ahead && j === aside) return values[this.indexOf(i - j + kind, i + j)];
    if (inset > 2) {
      const [i0, j0] = [Math.floor(ahead) - 1, Math.floor(aside) - 1];
      return bicubic(values, this.indexOf(i0 - j0 + kind, i0 + j0), this.nx + 1, this.nx, ahead - i0, aside - j0);
    }
    const corner = (place: number, parity: number, cells: number): number =>
      parity + 2 * Math.max(0, Math.min(Math.floor((place - parity) / 2) - 1, cells - parity - 3));
    const [left, bottom] = [corner(column, (i - j + kind) & 1, this.nx), corner(row, (i + j) & 1, this.ny)];
    return bicubic(values, this.indexOf(left, bottom), 1, this.columns, (column - left) / 2, (row - bottom) / 2);
  }
}

/** The value at (s, t) of the 4 × 4 values that start at `first`, with these strides. */
function bicubic(values: Float64Array, first: number, along: number, across: number, s: number, t: number): number {
  const line = (at: number): number =>
    cubic(s, values[at], values[at + along], values[at + 2 * along], values[at + 3 * along]);
  return cubic(t, line(first), line(first + across), line(first + 2 * across), line(first + 3 * across));
}

/** Newton's form of the cubic through values at 0, 1, 2 and 3. */
function cubic(t: number, a: number, b: number, c: number, d: number): number {
  return a + t * (b - a + ((t - 1) / 2) * (c - 2 * b + a + ((t - 2) / 3) * (d - 3 * (c - b) - a)));
}
