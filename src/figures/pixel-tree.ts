/** The point in space that each pixel of a map shows, and a search for the pixels near a place. */
import type { Vec3 } from "../sphere/vector.js";
import type { View } from "./view.js";

/** The side of the smallest blocks of pixels. */
const BLOCK = 3;

/** Blocks of one size, row by row. */
interface TreeLevel {
  readonly columns: number;
  readonly rows: number;
  /** For each block, the least xyz of its pixels and then the greatest. */
  readonly bounds: Float64Array;
}

/** What is looked for: it lies in a box, given like the bounds of a block. */
export interface Search {
  readonly bounds: Float64Array;
  /** Whether it may reach into the box that starts at index `at` of `boxes`. */
  mayReach(boxes: Float64Array, at: number): boolean;
  /** Takes a block of pixels, by its first column and row and those that follow its last. */
  visit(column: number, row: number, endColumn: number, endRow: number): void;
}

export class PixelTree {
  /** The xyz of each pixel, which is NaN off the map. */
  readonly points: Float64Array;
  /** The box round them all. */
  readonly bounds: Float64Array;
  /** Ever larger blocks, up to one that holds the whole map. */
  private readonly levels: TreeLevel[] = [];
  /** Searches come in runs of neighbours, so the blocks that meet a box round the last are kept for the next. */
  private readonly near = new Float64Array(6).fill(Number.NaN);
  private readonly nearBlocks: number[] = [];
  private nearDepth = 0;

  /** `resolution` is the number of pixels for each radian or metre. */
  constructor(
    view: View,
    private readonly columns: number,
    private readonly rows: number,
    private readonly resolution: number,
  ) {
    this.points = pixelPoints(view, columns, rows);
    let level = merged(this.points, 0, columns, rows, BLOCK);
    for (this.levels.push(level); level.columns * level.rows > 1; this.levels.push(level))
      level = merged(level.bounds, 3, level.columns, level.rows, 2);
    this.bounds = level.bounds;
  }

  search(search: Search): void {
    const { bounds } = search;
    const { near, nearBlocks } = this;
    let isNear = true;
    for (let k = 0; k < 3; k++) isNear &&= bounds[k] >= near[k] && bounds[3 + k] <= near[3 + k];
    if (!isNear) this.moveNear(bounds);
    const level = this.levels[this.nearDepth];
    for (let k = 0; k < nearBlocks.length; k += 2) {
      if (meets(level.bounds, 6 * (nearBlocks[k + 1] * level.columns + nearBlocks[k]), bounds))
        this.descend(search, this.nearDepth, nearBlocks[k], nearBlocks[k + 1]);
    }
  }

  private moveNear(bounds: Float64Array): void {
    const size = Math.max(bounds[3] - bounds[0], bounds[4] - bounds[1], bounds[5] - bounds[2]);
    const margin = size + 2 / this.resolution;
    for (let k = 0; k < 6; k++) this.near[k] = bounds[k] + (k < 3 ? -margin : margin);
    const top = this.levels.length - 1;
    this.nearDepth = Math.max(0, Math.min(top, Math.round(Math.log2((margin * this.resolution) / BLOCK))));
    this.nearBlocks.length = 0;
    this.gather(top, 0, 0);
  }

  private gather(depth: number, column: number, row: number): void {
    if (depth === this.nearDepth) {
      this.nearBlocks.push(column, row);
      return;
    }
    const { columns, rows, bounds } = this.levels[depth - 1];
    for (let j = 2 * row; j < 2 * row + 2 && j < rows; j++) {
      for (let i = 2 * column; i < 2 * column + 2 && i < columns; i++)
        if (meets(bounds, 6 * (j * columns + i), this.near)) this.gather(depth - 1, i, j);
    }
  }

  private descend(search: Search, depth: number, column: number, row: number): void {
    if (depth === 0) {
      const [i, j] = [BLOCK * column, BLOCK * row];
      search.visit(i, j, Math.min(this.columns, i + BLOCK), Math.min(this.rows, j + BLOCK));
      return;
    }
    const own = this.levels[depth];
    if (depth > 1 && !search.mayReach(own.bounds, 6 * (row * own.columns + column))) return;
    const { columns, rows, bounds } = this.levels[depth - 1];
    for (let j = 2 * row; j < 2 * row + 2 && j < rows; j++) {
      for (let i = 2 * column; i < 2 * column + 2 && i < columns; i++)
        if (meets(bounds, 6 * (j * columns + i), search.bounds)) this.descend(search, depth - 1, i, j);
    }
  }
}

/** Whether the box at index `at` of `boxes` meets `box`. */
export function meets(boxes: Float64Array, at: number, box: Float64Array): boolean {
  return (
    boxes[at] <= box[3] &&
    boxes[at + 3] >= box[0] &&
    boxes[at + 1] <= box[4] &&
    boxes[at + 4] >= box[1] &&
    boxes[at + 2] <= box[5] &&
    boxes[at + 5] >= box[2]
  );
}

function pixelPoints(view: View, columns: number, rows: number): Float64Array {
  const { left, top, width, height } = view.box;
  const points = new Float64Array(3 * columns * rows);
  const point: Vec3 = [Number.NaN, Number.NaN, Number.NaN];
  for (let row = 0, at = 0; row < rows; row++) {
    const y = top + ((row + 0.5) * height) / rows;
    for (let column = 0; column < columns; column++) {
      const isOnMap = view.unproject(left + ((column + 0.5) * width) / columns, y, point);
      for (let k = 0; k < 3; k++) points[at++] = isOnMap ? point[k] : Number.NaN;
    }
  }
  return points;
}

/** The bounds of squares of `side` items. An item's greatest xyz starts at `upper`: 0 in a point, and 3 in a box. */
function merged(items: Float64Array, upper: number, itemColumns: number, itemRows: number, side: number): TreeLevel {
  const [columns, rows] = [Math.ceil(itemColumns / side), Math.ceil(itemRows / side)];
  const bounds = new Float64Array(6 * columns * rows).fill(Number.POSITIVE_INFINITY);
  for (let at = 3; at < bounds.length; at += 6) for (let k = at; k < at + 3; k++) bounds[k] = Number.NEGATIVE_INFINITY;
  for (let row = 0, from = 0; row < itemRows; row++) {
    for (let column = 0; column < itemColumns; column++, from += 3 + upper) {
      const to = 6 * (((row / side) | 0) * columns + ((column / side) | 0));
      for (let k = 0; k < 3; k++) {
        if (items[from + k] < bounds[to + k]) bounds[to + k] = items[from + k];
        if (items[from + upper + k] > bounds[to + 3 + k]) bounds[to + 3 + k] = items[from + upper + k];
      }
    }
  }
  return { columns, rows, bounds };
}
