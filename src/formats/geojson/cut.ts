/** A face of the sphere as polygons of the longitude-latitude map, in which GeoJSON's sides are straight. */
import { add, normalise, scale, type Vec3 } from "../../sphere/vector.js";
import { mapPosition } from "../text/position.js";

export type LonLatPair = [number, number];

/** Radians. A corner this near a pole or the antimeridian is on it. */
const SNAP = 1e-12;
/** A side gains points until it strays from its great circle by less than this share of each step, and 0.05°. */
const STRAY = 0.02;
const MAX_STRAY = 0.05;
/** The map's corners, by their distance along its border. */
const MAP_CORNERS: [number, LonLatPair][] = [
  [0, [180, -90]],
  [180, [180, 90]],
  [540, [-180, 90]],
  [720, [-180, -90]],
];
const BORDER = 1080;

const isPole = ([x, y]: Vec3): boolean => x === 0 && y === 0;
const isOnBorder = ([x, y]: Vec3): boolean => y === 0 && x <= 0;

/**
 * The closed rings of a counter-clockwise face. The poles and the antimeridian are the border of the map. The outline
 * is broken wherever it meets that border, and closed again along it, which also puts a pole inside its face.
 */
export function mapRings(corners: readonly Vec3[]): LonLatPair[][] {
  const snapped = corners.map(snap);
  const outline = snapped.flatMap((a, k) => [a, ...borderCrossing(a, snapped[(k + 1) % snapped.length])]);
  const first = outline.findIndex(isOnBorder);
  const paths: LonLatPair[][] = [];
  for (let k = 0; k < outline.length; k++) {
    const [a, b] = [k, k + 1].map((i) => outline[(Math.max(first, 0) + i) % outline.length]);
    if (isOnBorder(a) && isOnBorder(b)) continue;
    const from = positionOf(a, b);
    if (k === 0 || isOnBorder(a)) paths.push([from]);
    follow(paths[paths.length - 1], a, from, b, positionOf(b, a));
  }
  return first < 0 ? paths : closeAlongBorder(paths);
}

function snap([x, y, z]: Vec3): Vec3 {
  if (Math.abs(y) >= SNAP || x >= SNAP) return [x, y, z];
  return x > -SNAP ? [0, 0, Math.sign(z)] : [x, 0, z];
}

/** Where the side from a to b passes through a pole or across the antimeridian, if it does. */
function borderCrossing(a: Vec3, b: Vec3): Vec3[] {
  if (a[1] === 0 && b[1] === 0 && a[0] * b[0] < 0)
    return [[0, 0, Math.sign(a[2] * Math.abs(b[0]) + b[2] * Math.abs(a[0]))]];
  const [turn, facing] = [a[0] * b[1] - a[1] * b[0], a[0] * b[0] + a[1] * b[1]];
  if (facing < 0 && Math.abs(turn) < SNAP * Math.hypot(a[0] - b[0], a[1] - b[1]))
    return [[0, 0, Math.sign(a[2] + b[2])]];
  if (a[1] * b[1] >= 0) return [];
  const [x, , z] = normalise(add(scale(a, Math.abs(b[1])), scale(b, Math.abs(a[1]))));
  return x < 0 ? [[x, 0, z]] : [];
}

/** A point of the border has many places on the map. It takes the one on the side of its neighbour. */
function positionOf(point: Vec3, neighbour: Vec3): LonLatPair {
  const [lon, lat] = mapPosition("sphere", point);
  if (isPole(point)) return [mapPosition("sphere", neighbour)[0], lat];
  return [isOnBorder(point) ? 180 * Math.sign(neighbour[1]) : lon, lat];
}

/** Extends `path` along the great circle from a to b. The face on the other side finds the very same points. */
function follow(path: LonLatPair[], a: Vec3, from: LonLatPair, b: Vec3, to: LonLatPair): void {
  const [east, north] = [to[0] - from[0], to[1] - from[1]];
  if (Math.abs(east) > 0.5 && Math.hypot(a[0] - b[0], a[1] - b[1]) > 100 * SNAP) {
    const middle = normalise(add(a, b));
    const [lon, lat] = mapPosition("sphere", middle);
    const length = Math.hypot(east, north);
    const stray = Math.abs((lon - (from[0] + to[0]) / 2) * north - (lat - (from[1] + to[1]) / 2) * east) / length;
    // A side that is symmetric about the equator bends both ways, and its middle does not stray.
    if (stray > Math.min(MAX_STRAY, STRAY * length) || (length > 10 && Math.abs(north) > 1e-9)) {
      follow(path, a, from, middle, [lon, lat]);
      follow(path, middle, [lon, lat], b, to);
      return;
    }
  }
  path.push(to);
}

/** How far a position is along the border, counter-clockwise from the south-east corner. */
function alongBorder([lon, lat]: LonLatPair): number {
  if (lon === 180) return 90 + lat;
  if (lat === 90) return 360 - lon;
  return lon === -180 ? 630 - lat : 900 + lon;
}

function closeAlongBorder(paths: LonLatPair[][]): LonLatPair[][] {
  const rings: LonLatPair[][] = [];
  const left = new Set(paths);
  for (const start of left) {
    const ring: LonLatPair[] = [];
    let path = start;
    do {
      const end = alongBorder(path[path.length - 1]);
      const ahead = (place: number): number => (place - end + BORDER) % BORDER;
      const next = [...left].reduce((a, b) => (ahead(alongBorder(b[0])) < ahead(alongBorder(a[0])) ? b : a));
      const gap = ahead(alongBorder(next[0]));
      const passed = MAP_CORNERS.filter(([place]) => ahead(place) > 0 && ahead(place) < gap).sort(
        ([a], [b]) => ahead(a) - ahead(b),
      );
      ring.push(...(gap === 0 ? path.slice(0, -1) : path), ...passed.map(([, corner]) => corner));
      left.delete(next);
      path = next;
    } while (path !== start);
    rings.push([...ring, ring[0]]);
  }
  return rings;
}
