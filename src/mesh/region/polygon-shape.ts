/** The signed distance to a union of polygons. Seams, shared edges and edges that overlaps hide are not its outline. */
import { InputError } from "../../base/errors.js";
import type { Polygons } from "../../sphere/polygons.js";
import { normalise, type Vec3 } from "../../sphere/vector.js";
import { BoxTree, boxesOf } from "../box-tree.js";
import { evenOffsets, type Surface } from "../mesh.js";
import { loopsOf, type PolygonLoop } from "./loops.js";
import { coordinatesOf, placeOn, separation } from "./places.js";
import { PolygonIndex } from "./polygon-index.js";
import type { RegionShape } from "./shape.js";

/** Edges are cut into steps of at most this many degrees, whose great circles stray by under 30 m, or this share of the plane's box. */
const [STEP_DEGREES, STEP_SHARE] = [0.25, 1 / 256];
/** In steps: how far to each side of an edge the inside is sought, and how closely the end of a hidden part is found. */
const [OFFSET, SHORTEST] = [1e-7, 1e-4];

/** Degrees. A pole lies on the edge that closes a ring round it, so it is tested from here. */
const NEAR_POLE = 90 - 1e-9;

/** The ends of the outline's segments, each with the inside on its left, and the test of a point. */
export function orientedOutline(polygons: Polygons, surface: Surface): PolygonOutline {
  return outlined(polygons, surface, true);
}

interface PolygonOutline extends Pick<RegionShape, "contains"> {
  readonly ends: Float64Array;
}

function outlined(polygons: Polygons, surface: Surface, isOriented: boolean): PolygonOutline {
  const { loops } = loopsOf(polygons, surface);
  const index = new PolygonIndex(loops, surface);
  const contains = (point: Vec3): boolean => {
    const [x, y] = coordinatesOf(surface, point);
    return index.holds(x, surface === "sphere" ? Math.max(-NEAR_POLE, Math.min(NEAR_POLE, y)) : y);
  };
  const ends = outlineOf(loops, index, isOriented);
  if (ends.length === 0 && !(surface === "sphere" && index.holds(1, 1))) {
    throw new InputError("the polygons of the region enclose nothing. Give a ring three or more points, not in line");
  }
  return { ends, contains };
}

export function polygonShape(polygons: Polygons, surface: Surface): RegionShape {
  const { ends, contains } = outlined(polygons, surface, false);
  const count = ends.length / 6;
  const faceVertices = new Int32Array(2 * count).map((_, k) => k);
  const tree = new BoxTree(
    surface,
    boxesOf({ surface, vertices: ends, faceOffsets: evenOffsets(count, 2), faceVertices }),
  );
  const signedDistance = (given: Vec3, limit = Number.POSITIVE_INFINITY): number => {
    const point: Vec3 = surface === "sphere" ? given : [given[0], given[1], 1];
    const nearestOn = (segment: number): Vec3 => {
      const foot = footOn(ends, 6 * segment, point);
      return surface === "sphere" ? normalise(foot) : foot;
    };
    const segment = tree.nearest(point, limit, (k) => squaredGap(nearestOn(k), point));
    const distance = segment < 0 ? limit : separation(surface, point, nearestOn(segment));
    return contains(point) ? -distance : distance;
  };
  return { contains, signedDistance };
}

function squaredGap(a: Vec3, b: Vec3): number {
  let total = 0;
  for (let k = 0; k < 3; k++) total += (a[k] - b[k]) * (a[k] - b[k]);
  return total;
}

/** The point of a straight segment that is nearest to `point`. */
function footOn(ends: Float64Array, at: number, point: Vec3): Vec3 {
  const x = ends[at + 3] - ends[at];
  const y = ends[at + 4] - ends[at + 1];
  const z = ends[at + 5] - ends[at + 2];
  const along = x * (point[0] - ends[at]) + y * (point[1] - ends[at + 1]) + z * (point[2] - ends[at + 2]);
  const share = Math.max(0, Math.min(1, along / (x * x + y * y + z * z) || 0));
  return [ends[at] + share * x, ends[at + 1] + share * y, ends[at + 2] + share * z];
}

/** The xyz of both ends of each short segment that has the inside on one side only. */
function outlineOf(loops: readonly PolygonLoop[], index: PolygonIndex, isOriented: boolean): Float64Array {
  const { surface, x0, x1, y0, y1 } = index.bounds;
  const step = surface === "sphere" ? STEP_DEGREES : STEP_SHARE * Math.max(x1 - x0, y1 - y0);
  const ends: number[] = [];
  const addEdge = (x: number, y: number, dx: number, dy: number): void => {
    const steps = Math.sqrt(dx * dx + dy * dy) / step;
    const [nx, ny] = [(-dy * OFFSET) / steps, (dx * OFFSET) / steps];
    const isOutline = (t: number): boolean =>
      index.holds(x + t * dx + nx, y + t * dy + ny) !== index.holds(x + t * dx - nx, y + t * dy - ny);
    const addPart = (from: number, to: number): void => {
      const [middle, margin] = [(from + to) / 2, (to - from) / 1024];
      const isKept = isOutline(middle);
      const isMixed = isOutline(from + margin) !== isKept || isOutline(to - margin) !== isKept;
      if (isMixed && (to - from) * steps > SHORTEST) {
        addPart(from, middle);
        addPart(middle, to);
      } else if (isKept) {
        const isBackwards = isOriented && !index.holds(x + middle * dx + nx, y + middle * dy + ny);
        for (const t of isBackwards ? [to, from] : [from, to]) ends.push(...placeOn(surface, x + t * dx, y + t * dy));
      }
    };
    for (let k = 0, parts = Math.ceil(steps); k < parts; k++) addPart(k / parts, (k + 1) / parts);
  };
  for (const { xy } of loops) {
    for (let at = 0; at < xy.length; at += 2) {
      const to = (at + 2) % xy.length;
      const isPole = surface === "sphere" && Math.abs(xy[at + 1] + xy[to + 1]) === 180;
      if (!isPole) addEdge(xy[at], xy[at + 1], xy[to] - xy[at], xy[to + 1] - xy[at + 1]);
    }
  }
  return Float64Array.from(ends);
}
