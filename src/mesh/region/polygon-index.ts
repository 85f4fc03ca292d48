import type { Surface } from "../mesh.js";
import type { PolygonLoop } from "./loops.js";
import type { Bounds } from "./places.js";

/** The most entries that the strips hold for each edge, and the most pairs that the search for a crossing tries. */
const [ENTRIES_PER_EDGE, PAIRS_PER_EDGE] = [8, 200];
/** An edge that passes another by less than this share of its length only touches it. */
const TOUCH = 1e-9;

/**
 * The union of polygons, in the plane of x and y or of longitude and latitude. A polygon holds what an odd number of
 * its rings wind round, so that rings may cross, overlap, repeat and run either way.
 */
export class PolygonIndex {
  readonly bounds: Bounds;
  /** The x and y of both ends of each edge, the lesser x first. */
  private readonly ends: Float64Array;
  /** The loop of each edge, counted from 1, and negative if the edge runs towards lesser x. */
  private readonly owners: Int32Array;
  /** For each strip of x, the edges that reach into it, in the order of their loops. */
  private readonly strips: number[][];
  private readonly origin: number;
  private readonly stripWidth: number;

  constructor(
    private readonly loops: readonly PolygonLoop[],
    private readonly surface: Surface,
  ) {
    this.bounds = boundsOf(loops, surface);
    [this.ends, this.owners] = this.listEdges();
    const { ends, owners } = this;
    const width = surface === "sphere" ? 360 : this.bounds.x1 - this.bounds.x0 || 1;
    let travel = 0;
    for (let at = 0; at < ends.length; at += 4) travel += (ends[at + 2] - ends[at]) / width;
    const count = Math.ceil(owners.length * Math.min(1, ENTRIES_PER_EDGE / (travel + 1))) + 1;
    this.origin = surface === "sphere" ? 0 : this.bounds.x0;
    this.stripWidth = width / count;
    this.strips = Array.from({ length: count }, () => []);
    for (let edge = 0; edge < owners.length; edge++) {
      const last = this.stripOf(ends[4 * edge + 2]);
      for (let strip = this.stripOf(ends[4 * edge]); strip <= last; strip++) this.strips[strip].push(edge);
    }
  }

  /** Whether the region holds a point, by the edges that pass above it. */
  holds(givenX: number, y: number): boolean {
    const { ends, owners, loops } = this;
    const x = this.wrap(givenX);
    let [loop, winding, isInside] = [-1, 0, false];
    for (const edge of this.strips[this.stripOf(x)]) {
      const at = 4 * edge;
      if (x < ends[at] || x >= ends[at + 2]) continue;
      if ((ends[at + 3] - ends[at + 1]) * (x - ends[at]) <= (y - ends[at + 1]) * (ends[at + 2] - ends[at])) continue;
      const owner = Math.abs(owners[edge]) - 1;
      if (owner !== loop) {
        if (winding !== 0) isInside = !isInside;
        if (isInside && loops[owner].polygon !== loops[loop].polygon) return true;
        loop = owner;
        winding = 0;
      }
      winding += Math.sign(owners[edge]);
    }
    return isInside !== (winding !== 0);
  }

  /** A place near which two edges cross or one is repeated, if a search of bounded length finds one. */
  findCrossing(matters: (x: number, y: number) => boolean = () => true): [number, number] | undefined {
    const { ends } = this;
    const low = (edge: number): number => Math.min(ends[4 * edge + 1], ends[4 * edge + 3]);
    let tries = PAIRS_PER_EDGE * this.owners.length;
    for (const strip of this.strips) {
      const edges = strip.toSorted((a, b) => low(a) - low(b));
      for (let i = 0; i < edges.length; i++) {
        const at = 4 * edges[i];
        const high = Math.max(ends[at + 1], ends[at + 3]);
        for (let j = i + 1; j < edges.length && low(edges[j]) <= high && tries-- > 0; j++) {
          if (this.crossOrRepeat(edges[i], edges[j]) && matters(ends[at], ends[at + 1]))
            return [ends[at], ends[at + 1]];
        }
      }
    }
    return undefined;
  }

  private crossOrRepeat(one: number, other: number): boolean {
    const { ends, owners } = this;
    const [i, j] = [4 * one, 4 * other];
    const straddles = (a: number, b: number): boolean => {
      const [dx, dy] = [ends[a + 2] - ends[a], ends[a + 3] - ends[a + 1]];
      const [from, to] = [b, b + 2].map((at) => dx * (ends[at + 1] - ends[a + 1]) - dy * (ends[at] - ends[a]));
      return from * to < 0 && Math.min(Math.abs(from), Math.abs(to)) > TOUCH * (dx * dx + dy * dy);
    };
    if (straddles(i, j) && straddles(j, i)) return true;
    // Neighbouring polygons share edges, and a ring that is closed through a pole has a meridian twice.
    const mayRepeat =
      Math.abs(owners[one]) !== Math.abs(owners[other]) || (this.surface === "sphere" && ends[i] === ends[i + 2]);
    return !mayRepeat && ends[i] === ends[j] && [1, 2, 3].every((k) => ends[i + k] === ends[j + k]);
  }

  /** The edges, with those that pass longitude 0 cut in two. */
  private listEdges(): [Float64Array, Int32Array] {
    const ends: number[] = [];
    const owners: number[] = [];
    this.loops.forEach(({ xy }, loop) => {
      for (let at = 0; at < xy.length; at += 2) {
        const to = (at + 2) % xy.length;
        const [left, right, owner] = xy[at] <= xy[to] ? [at, to, loop + 1] : [to, at, -loop - 1];
        const [x0, y0, x1, y1] = [this.wrap(xy[left]), xy[left + 1], this.wrap(xy[right]), xy[right + 1]];
        if (this.surface === "sphere" && x0 - x1 > 180) {
          const y = x1 === 0 ? y1 : y0 + ((y1 - y0) * (360 - x0)) / (360 - x0 + x1);
          ends.push(x0, y0, 360, y, 0, y, x1, y1);
          owners.push(owner, owner);
        } else {
          ends.push(x0, y0, x1, y1);
          owners.push(owner);
        }
      }
    });
    return [Float64Array.from(ends), Int32Array.from(owners)];
  }

  private wrap(x: number): number {
    return this.surface === "sphere" ? (x - 360 * Math.floor(x / 360)) % 360 : x;
  }

  private stripOf(x: number): number {
    return Math.max(0, Math.min(this.strips.length - 1, Math.floor((x - this.origin) / this.stripWidth)));
  }
}

function boundsOf(loops: readonly PolygonLoop[], surface: Surface): Bounds {
  const least = [Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY];
  const most = [Number.NEGATIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const { xy } of loops) {
    xy.forEach((value, at) => {
      least[at % 2] = Math.min(least[at % 2], value);
      most[at % 2] = Math.max(most[at % 2], value);
    });
  }
  const x1 = surface === "sphere" ? Math.min(most[0], least[0] + 360) : most[0];
  return { surface, x0: least[0], x1, y0: least[1], y1: most[1] };
}
