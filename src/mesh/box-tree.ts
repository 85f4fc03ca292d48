/** Searching among boxes in space. A box is six numbers: its least x, y and z, then its greatest. */
import type { Vec3 } from "../sphere/vector.js";
import { curveOrder } from "./curve.js";
import type { Mesh, Surface } from "./mesh.js";

const FAN = 4;

/** The nearest box so far, and its squared distance. */
interface NearestBox {
  index: number;
  gap: number;
  readonly gapTo?: (index: number) => number;
}

/** A packed tree of bounding boxes. It groups equal counts, not equal areas, so grading does not slow it. */
export class BoxTree {
  private readonly order: Int32Array;
  /** The boxes in curve order, then those that hold each four of the level before, up to the root. */
  private readonly levels: Float64Array[];

  constructor(surface: Surface, boxes: Float64Array) {
    const middles = new Float64Array(boxes.length / 2);
    for (let i = 0; i < middles.length; i += 3) {
      for (let k = 0; k < 3; k++) middles[i + k] = boxes[2 * i + k] + boxes[2 * i + k + 3];
    }
    this.order = curveOrder(surface, middles);
    let level: Float64Array = new Float64Array(boxes.length);
    for (let i = 0; i < this.order.length; i++) {
      for (let k = 0; k < 6; k++) level[6 * i + k] = boxes[6 * this.order[i] + k];
    }
    this.levels = [level];
    while (level.length > 6 * FAN) {
      level = parentsOf(level);
      this.levels.push(level);
    }
  }

  /** The indices of the boxes that meet box `index` of `boxes`. */
  meeting(boxes: ArrayLike<number>, index = 0): number[] {
    const found: number[] = [];
    this.collect(this.levels.length - 1, 0, boxes, 6 * index, found);
    return found;
  }

  private collect(depth: number, parent: number, query: ArrayLike<number>, q: number, found: number[]): void {
    const b = this.levels[depth];
    const end = Math.min(b.length, 6 * FAN * (parent + 1));
    for (let i = 6 * FAN * parent, child = FAN * parent; i < end; i += 6, child++) {
      if (b[i] > query[q + 3] || b[i + 3] < query[q] || b[i + 1] > query[q + 4] || b[i + 4] < query[q + 1]) continue;
      if (b[i + 2] > query[q + 5] || b[i + 5] < query[q + 2]) continue;
      if (depth === 0) found.push(this.order[child]);
      else this.collect(depth - 1, child, query, q, found);
    }
  }

  /**
   * The index of the box nearest to a point, or -1 if none is `within` that distance. With `gapTo`, the squared
   * distance to what a box holds, it is the box whose content is nearest.
   */
  nearest(point: Vec3, within: number = Number.POSITIVE_INFINITY, gapTo?: (index: number) => number): number {
    const best = { index: -1, gap: within * within, gapTo };
    this.approach(this.levels.length - 1, 0, point, best);
    return best.index;
  }

  private approach(depth: number, parent: number, point: Vec3, best: NearestBox): void {
    const boxes = this.levels[depth];
    const first = FAN * parent;
    const count = Math.min(FAN, boxes.length / 6 - first);
    let closest = 0;
    let least = Number.POSITIVE_INFINITY;
    for (let k = 0; k < count; k++) {
      const gap = squaredGap(boxes, 6 * (first + k), point);
      if (gap < least) [closest, least] = [k, gap];
    }
    for (let k = 0; k < count; k++) {
      const child = first + ((closest + k) % count);
      const gap = squaredGap(boxes, 6 * child, point);
      if (gap >= best.gap) continue;
      if (depth > 0) this.approach(depth - 1, child, point, best);
      else {
        const exact = best.gapTo?.(this.order[child]) ?? gap;
        if (exact < best.gap) Object.assign(best, { index: this.order[child], gap: exact });
      }
    }
  }
}

function squaredGap(boxes: Float64Array, at: number, point: Vec3): number {
  let total = 0;
  for (let k = 0; k < 3; k++) {
    const gap = Math.max(0, boxes[at + k] - point[k], point[k] - boxes[at + k + 3]);
    total += gap * gap;
  }
  return total;
}

function parentsOf(children: Float64Array): Float64Array {
  const parents = new Float64Array(6 * Math.ceil(children.length / (6 * FAN)));
  for (let at = 0; at < parents.length; at += 6) {
    const end = Math.min(children.length, FAN * (at + 6));
    for (let k = 0; k < 6; k++) {
      let bound = children[FAN * at + k];
      for (let i = FAN * at + k + 6; i < end; i += 6) {
        bound = k < 3 ? Math.min(bound, children[i]) : Math.max(bound, children[i]);
      }
      parents[at + k] = bound;
    }
  }
  return parents;
}

/** Lists of points, such as the corners of faces, in the layout of a mesh. */
export type PointLists = Pick<Mesh, "surface" | "vertices" | "faceOffsets" | "faceVertices">;

/** A box round each polygon, with its bulge on the sphere, widened by `margin` times its diagonal. */
export function boxesOf({ surface, vertices, faceOffsets, faceVertices }: PointLists, margin = 0): Float64Array {
  const boxes = new Float64Array(6 * (faceOffsets.length - 1));
  for (let face = 0, at = 0; at < boxes.length; face++, at += 6) {
    let squared = 0;
    for (let k = 0; k < 3; k++) {
      let least = vertices[3 * faceVertices[faceOffsets[face]] + k];
      let most = least;
      for (let side = faceOffsets[face] + 1; side < faceOffsets[face + 1]; side++) {
        least = Math.min(least, vertices[3 * faceVertices[side] + k]);
        most = Math.max(most, vertices[3 * faceVertices[side] + k]);
      }
      boxes[at + k] = least;
      boxes[at + k + 3] = most;
      squared += (most - least) ** 2;
    }
    // A blend p of unit vectors has 1 - |p|² equal to their variance, which is at most a quarter of `squared`.
    const bulge = surface === "sphere" ? 1 - Math.sqrt(Math.max(0, 1 - squared / 4)) : 0;
    const pad = bulge + margin * Math.sqrt(squared);
    for (let k = 0; k < 6; k++) boxes[at + k] += k < 3 ? -pad : pad;
  }
  return boxes;
}
