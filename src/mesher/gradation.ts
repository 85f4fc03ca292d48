import type { Surface } from "../mesh/mesh.js";
import { lengthOfChord } from "../mesh/region/places.js";
import type { Vec3 } from "../sphere/vector.js";

const LEAF_SIZE = 12;

/** A box of a k-d tree: the least x, y, z and spacing of its sources, then the greatest x, y and z. */
interface Node {
  readonly box: number[];
  readonly from: number;
  readonly to: number;
  readonly children: Node[];
}

/** Limits the gradation of a size function. Its sources each ask for a spacing, which may grow by `gradient` with distance. */
export class GradationLimiter {
  /** The x, y, z and spacing of each source. */
  private readonly sources: Float64Array;
  private readonly root: Node;

  constructor(
    sources: ArrayLike<number>,
    private readonly gradient: number,
    private readonly surface: Surface,
  ) {
    this.sources = Float64Array.from(sources);
    this.root = this.build(0, sources.length);
  }

  /** The least spacing that any source allows at a point, or `ceiling` if that is less. */
  least(point: Vec3, ceiling: number): number {
    return this.bound(this.root, point) < ceiling ? this.search(this.root, point, ceiling) : ceiling;
  }

  private search({ from, to, children }: Node, point: Vec3, ceiling: number): number {
    let least = ceiling;
    if (children.length > 0) {
      const [one, other] = [this.bound(children[0], point), this.bound(children[1], point)];
      if (Math.min(one, other) < least) least = this.search(children[one < other ? 0 : 1], point, least);
      return Math.max(one, other) < least ? this.search(children[one < other ? 1 : 0], point, least) : least;
    }
    const { sources } = this;
    for (let at = from; at < to; at += 4) {
      const squared =
        (sources[at] - point[0]) ** 2 + (sources[at + 1] - point[1]) ** 2 + (sources[at + 2] - point[2]) ** 2;
      least = Math.min(least, sources[at + 3] + this.growth(squared));
    }
    return least;
  }

  private bound({ box }: Node, point: Vec3): number {
    let squared = 0;
    for (let k = 0; k < 3; k++) squared += Math.max(0, box[k] - point[k], point[k] - box[4 + k]) ** 2;
    return box[3] + this.growth(squared);
  }

  private growth(squaredChord: number): number {
    return this.gradient * lengthOfChord(this.surface, squaredChord);
  }

  private build(from: number, to: number): Node {
    const { sources } = this;
    const box = [1, 1, 1, 1, -1, -1, -1].map((sign) => sign * Number.POSITIVE_INFINITY);
    for (let at = from; at < to; at += 4) {
      for (let k = 0; k < 4; k++) box[k] = Math.min(box[k], sources[at + k]);
      for (let k = 0; k < 3; k++) box[4 + k] = Math.max(box[4 + k], sources[at + k]);
    }
    const widths = [0, 1, 2].map((k) => box[4 + k] - box[k]);
    const axis = widths.indexOf(Math.max(...widths));
    const middle = to - from > 4 * LEAF_SIZE ? this.partition(from, to, axis, box[axis] + widths[axis] / 2) : from;
    const children = middle > from && middle < to ? [this.build(from, middle), this.build(middle, to)] : [];
    return { box, from, to, children };
  }

  /** Brings the sources below `value` to the front, and returns where the others start. */
  private partition(from: number, to: number, axis: number, value: number): number {
    const { sources } = this;
    let middle = from;
    for (let at = from; at < to; at += 4) {
      if (sources[at + axis] >= value) continue;
      for (let k = 0; k < 4; k++) {
        const held = sources[middle + k];
        sources[middle + k] = sources[at + k];
        sources[at + k] = held;
      }
      middle += 4;
    }
    return middle;
  }
}
