/** Leaving out the parts of rings that a regional mesh has no use for. */
import { DEGREE } from "../base/units.js";
import type { PolygonLoop } from "../mesh/region/loops.js";
import { type Bounds, placeOn } from "../mesh/region/places.js";
import { checkPolygon, type Polygons, type Position, type Ring } from "../sphere/polygons.js";
import type { Vec3 } from "../sphere/vector.js";

/** Degrees: the longest edge that thinning makes. */
const THINNED_EDGE = 2;
const BISECTIONS = 40;

/** A ring, or with `isCut` a stretch of one, whose last point is not joined to its first. */
export interface Stretch extends PolygonLoop {
  readonly isCut?: boolean;
}

/** Polygons that hold the same points within `bounds`, and have little detail beyond. */
export function thinnedOutside(polygons: Polygons, { x0, x1, y0, y1 }: Bounds): Polygons {
  const sidesOf = ([lon, lat]: Position): number => {
    const east = lon - x0 - 360 * Math.floor((lon - x0) / 360);
    const isBeside = 360 - (x1 - x0) > 0 && east > x1 - x0;
    // An edge of thinning's length cannot pass from the one half of the gap to the other through the bounds.
    return Number(lat < y0) | (Number(lat > y1) << 1) | (isBeside ? (east < 180 + (x1 - x0) / 2 ? 4 : 8) : 0);
  };
  const isNear = (a: Position, b: Position): boolean => Math.abs(a[0] - b[0]) + Math.abs(a[1] - b[1]) < THINNED_EDGE;
  const thinned = (ring: Ring): Ring[] => {
    if (ring.length > 0 && ring.every((point) => sidesOf(point) & sidesOf(ring[0]) && isNear(point, ring[0])))
      return [];
    const kept: Position[] = [];
    ring.forEach((point, k) => {
      const last = kept[kept.length - 1];
      // The two points on each side of a long edge tell which way round it goes.
      const isPlain = k > 1 && k + 2 < ring.length && isNear(ring[k - 2], point) && isNear(point, ring[k + 2]);
      const mayGo = isPlain && isNear(last, ring[k + 1]) && sidesOf(last) & sidesOf(point) & sidesOf(ring[k + 1]);
      if (!mayGo) kept.push(point);
    });
    return [kept];
  };
  return polygons.map((rings, k) => checkPolygon(rings, true, `polygon ${k + 1}`).flatMap(thinned));
}

/** Whether a point is kept, and how many radians may be passed before asking again. */
export type ClipTest = (point: Vec3) => readonly [isKept: boolean, step: number];

/** The stretches of a loop that are kept. */
export function clipLoop(loop: PolygonLoop, probe: ClipTest): Stretch[] {
  const { xy, polygon } = loop;
  let [isKept, left] = probe(placeOn("sphere", xy[0], xy[1]));
  const startsKept = isKept;
  const stretches: number[][] = isKept ? [[xy[0], xy[1]]] : [];
  let cuts = 0;
  for (let at = 0; at < xy.length; at += 2) {
    const to = (at + 2) % xy.length;
    const [dx, dy] = [xy[to] - xy[at], xy[to + 1] - xy[at + 1]];
    const length = (Math.abs(dx) + Math.abs(dy)) * DEGREE;
    const probeAt = (share: number): ReturnType<ClipTest> =>
      probe(placeOn("sphere", xy[at] + share * dx, xy[at + 1] + share * dy));
    for (let share = 0; share < 1; ) {
      if (left > (1 - share) * length) {
        left -= (1 - share) * length;
        // Near a cut, each point of the ring is asked, so that the cut is found on its own edge.
        if (left > length || probeAt(1)[0] === isKept) break;
        left = Number.POSITIVE_INFINITY;
      }
      let [before, after] = [share, Math.min(1, share + left / length)];
      share = after;
      const wasKept = isKept;
      [isKept, left] = probeAt(share);
      if (isKept === wasKept) continue;
      for (let k = 0; k < BISECTIONS; k++) {
        const middle = (before + after) / 2;
        if (probeAt(middle)[0] === wasKept) before = middle;
        else after = middle;
      }
      cuts++;
      if (isKept) stretches.push([]);
      stretches[stretches.length - 1].push(xy[at] + after * dx, xy[at + 1] + after * dy);
    }
    if (isKept) stretches[stretches.length - 1].push(xy[to], xy[to + 1]);
  }
  if (cuts === 0) return isKept ? [loop] : [];
  if (startsKept && isKept) stretches[0] = (stretches.pop() as number[]).concat(stretches[0]);
  return stretches.map((points) => ({ polygon, xy: Float64Array.from(points), isCut: true }));
}
