/** Points along the rings, close enough together that their Delaunay triangulation follows them. */

import { DEGREE } from "../base/units.js";
import type { Surface } from "../mesh/mesh.js";
import { placeOn } from "../mesh/region/places.js";
import { arc, normalise, pointAt, subtract } from "../sphere/vector.js";
import type { Stretch } from "./clip.js";
import { type Spacing, sidesOf } from "./domain.js";
import { between, distance } from "./shapes.js";
import { BREAKPOINT, OPEN, TIP } from "./triangulation.js";

export const SAMPLES_PER_SPACING = 8;
/** A ring has a corner where it turns by more than the first of these, and a tip where by more than the second. */
const [CORNER_TURN, TIP_TURN] = [25 * DEGREE, 140 * DEGREE];
/** In spacings: the least distance between corners that have only short sides, and the length of sides whose ends are corners at any turn. */
const [CORNER_GAP, LONG_SIDE] = [1 / 16, 0.75];

/** The xyz and the mark of each sample. */
export interface ShoreSamples {
  readonly points: number[];
  readonly marks: number[];
}

/** A ring in short steps. The first point is repeated at the end. */
interface SampledRing {
  readonly points: number[];
  /** The length up to each point, in spacings. */
  readonly lengths: number[];
  /** The indices of the ring's own points. */
  readonly given: number[];
}

/** Adds to `samples`. The ends of a stretch are where it was cut by the outline of the region. */
export function sampleLoops(
  loops: readonly Stretch[],
  surface: Surface,
  spacingAt: Spacing,
  samples: ShoreSamples,
): void {
  for (const loop of loops) {
    const path = trace(loop, surface, spacingAt);
    const last = path.lengths.length - 1;
    if (loop.isCut && last === 0) continue;
    const corners = cornersOf(path);
    if (loop.isCut) {
      if (corners[0][0] === 0) corners.shift();
      corners.unshift([0, BREAKPOINT | OPEN]);
      samples.points.push(...pointAt(path.points, last));
      samples.marks.push(BREAKPOINT | OPEN);
    }
    corners.forEach(([from, mark], k) => {
      sampleSide(path, from, corners[k + 1]?.[0] ?? (loop.isCut ? last : corners[0][0]), mark, samples);
    });
  }
}

/** About the length of the loops, in spacings. */
export function estimateLength(loops: readonly Stretch[], surface: Surface, spacingAt: Spacing): number {
  let total = 0;
  for (const { xy, isCut } of loops) {
    for (let at = 0; at < xy.length - (isCut ? 2 : 0); at += 2) {
      const to = (at + 2) % xy.length;
      const middle = placeOn(surface, (xy[at] + xy[to]) / 2, (xy[at + 1] + xy[to + 1]) / 2);
      total += edgeLength(xy, at, surface) / spacingAt(middle);
    }
  }
  return total;
}

/** No less than the length of the edge that leaves `xy[at]`. */
function edgeLength(xy: Float64Array, at: number, surface: Surface): number {
  const to = (at + 2) % xy.length;
  const [y0, y1] = [Math.min(xy[at + 1], xy[to + 1]), Math.max(xy[at + 1], xy[to + 1])];
  const [width, height] = sidesOf({ surface, x0: xy[at], x1: xy[to], y0, y1 });
  return Math.sqrt(width * width + height * height);
}

/** Follows each edge straight in x and y, or in longitude and latitude as GeoJSON defines it (RFC 7946). */
function trace({ xy, isCut }: Stretch, surface: Surface, spacingAt: Spacing): SampledRing {
  let last = placeOn(surface, xy[0], xy[1]);
  let spacing = spacingAt(last);
  const path: SampledRing = { points: [...last], lengths: [0], given: [0] };
  for (let at = 0; at < xy.length - (isCut ? 2 : 0); at += 2) {
    const to = (at + 2) % xy.length;
    const length = edgeLength(xy, at, surface);
    for (let share = 0; share < 1; ) {
      const step = spacing / (SAMPLES_PER_SPACING * length);
      share = share + 1.5 * step > 1 ? 1 : share + step;
      const along = (k: number): number => (share < 1 ? xy[at + k] + share * (xy[to + k] - xy[at + k]) : xy[to + k]);
      const point = placeOn(surface, along(0), along(1));
      const before = spacing;
      spacing = spacingAt(point);
      const gap = (2 * distance(last, point)) / (before + spacing);
      if (gap < 1e-9) continue;
      path.points.push(...point);
      path.lengths.push(path.lengths[path.lengths.length - 1] + gap);
      last = point;
    }
    if (path.given[path.given.length - 1] < path.lengths.length - 1) path.given.push(path.lengths.length - 1);
  }
  return path;
}

/** The index and the mark of each corner of a path. There is at least one. */
function cornersOf({ points, lengths, given }: SampledRing): [number, number][] {
  const corners: [number, number][] = [];
  const count = given.length - 1;
  const sideAfter = (k: number): number => lengths[given[k + 1]] - lengths[given[k]];
  for (let k = 0; k < count; k++) {
    const at = given[k];
    const [before, point, after] = [(at || given[count]) - 1, at, at + 1].map((index) => pointAt(points, index));
    const turn = arc(normalise(subtract(point, before)), normalise(subtract(after, point)));
    const sides = [sideAfter(k), sideAfter((k + count - 1) % count)];
    if (turn < (Math.min(...sides) > LONG_SIDE ? 0.1 * DEGREE : CORNER_TURN)) continue;
    const isClear = corners.length === 0 || lengths[at] - lengths[corners[corners.length - 1][0]] > CORNER_GAP;
    if (isClear || Math.max(...sides) > CORNER_GAP) corners.push([at, turn > TIP_TURN ? BREAKPOINT | TIP : BREAKPOINT]);
  }
  return corners.length > 0 ? corners : [[0, BREAKPOINT]];
}

/** Divides the path between two corners evenly into whole spacings, and each of those into samples. */
function sampleSide(
  { points, lengths }: SampledRing,
  from: number,
  to: number,
  mark: number,
  samples: ShoreSamples,
): void {
  const total = lengths[lengths.length - 1];
  const length = lengths[to] - lengths[from] + (to > from ? 0 : total);
  const stations = Math.max(1, Math.round(length));
  const parts = Math.max(1, Math.round((SAMPLES_PER_SPACING * length) / stations));
  samples.points.push(...pointAt(points, from));
  samples.marks.push(mark);
  for (let k = 1, at = from; k < stations * parts; k++) {
    const target = (lengths[from] + (length * k) / (stations * parts)) % total;
    if (target < lengths[at]) at = 0;
    while (lengths[at + 1] < target) at++;
    const share = (target - lengths[at]) / (lengths[at + 1] - lengths[at]);
    samples.points.push(...between(pointAt(points, at), pointAt(points, at + 1), share));
    samples.marks.push(k % parts === 0 ? BREAKPOINT : 0);
  }
}
