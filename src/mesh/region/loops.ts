/** Rings as files have them, made into rings that mean one thing. */
import { InputError } from "../../base/errors.js";
import { checkPolygon, type Polygons, type Position } from "../../sphere/polygons.js";
import type { Surface } from "../mesh.js";

/** A ring as x, y pairs, with no point repeated. On the sphere its longitudes run on without a jump, and come back. */
export interface PolygonLoop {
  readonly polygon: number;
  readonly xy: Float64Array;
}

/** Counts of what was repaired or assumed. */
export interface Repairs {
  repeatedPoints: number;
  emptyRings: number;
  longEdges: number;
}

/** Degrees: a position this near to a pole or to a seam is on it. */
const NEAR = 1e-6;
/** Points that differ by less than this share of the greatest coordinate are one. */
const SAME = 1e-12;
/** Degrees: the longest step in longitude, so that it is plain which way round each goes. */
const MAX_STEP = 90;

export function loopsOf(polygons: Polygons, surface: Surface): { loops: PolygonLoop[]; repairs: Repairs } {
  const repairs = { repeatedPoints: 0, emptyRings: 0, longEdges: 0 };
  const loops: PolygonLoop[] = [];
  const isSphere = surface === "sphere";
  if (!Array.isArray(polygons)) throw new InputError("the polygons must be a list, as in a GeoJSON MultiPolygon");
  polygons.forEach((rings, polygon) => {
    for (const ring of checkPolygon(rings, isSphere, `polygon ${polygon + 1}`)) {
      const snapped = ring.map(([x, y]) => [x, isSphere && Math.abs(y) > 90 - NEAR ? 90 * Math.sign(y) : y]);
      const points = canonical(distinct(snapped, surface, repairs));
      if (points.length < 3) repairs.emptyRings++;
      else loops.push({ polygon, xy: Float64Array.from((isSphere ? unwrapped(points, repairs) : points).flat()) });
    }
  });
  return { loops, repairs };
}

function distinct(points: Position[], surface: Surface, repairs: Repairs): Position[] {
  const size = surface === "sphere" ? 180 : points.reduce((most, [x, y]) => Math.max(most, Math.hypot(x, y)), 0);
  const gap = (a: Position, b: Position): number => Math.abs(a[0] - b[0]) + Math.abs(a[1] - b[1]);
  const isClosed = points.length > 1 && gap(points[0], points[points.length - 1]) === 0;
  const kept: Position[] = [];
  for (const point of points) if (!kept.length || gap(point, kept[kept.length - 1]) > SAME * size) kept.push(point);
  while (kept.length > 1 && gap(kept[0], kept[kept.length - 1]) <= SAME * size) kept.pop();
  repairs.repeatedPoints += points.length - kept.length - (isClosed ? 1 : 0);
  return kept;
}

/** The ring from its least point towards the lesser neighbour, so that its winding and its start change nothing. */
function canonical(points: Position[]): Position[] {
  const count = points.length;
  if (count < 3) return points;
  const isBefore = (a: Position, b: Position): boolean => (a[0] - b[0] || a[1] - b[1]) < 0;
  const first = points.reduce((least, point, k) => (isBefore(point, points[least]) ? k : least), 0);
  const step = isBefore(points[(first + 1) % count], points[(first + count - 1) % count]) ? 1 : count - 1;
  return points.map((_, k) => points[(first + k * step) % count]);
}

const isPole = (point: Position): boolean => Math.abs(point[1]) === 90;

/** A ring of the sphere as a ring of the plane of longitude and latitude, with the same inside. */
function unwrapped(given: Position[], repairs: Repairs): Position[] {
  const points = alongMeridiansToPoles(given);
  const count = points.length;
  const turns = points.map((_, k) => turnsAfter(points, k, repairs));
  const winding = turns.reduce((total, turn) => total + turn, 0);
  const alongPole = points.findIndex((point, k) => isPole(point) && points[(k + 1) % count][1] === point[1]);
  if (alongPole >= 0) turns[alongPole] -= winding;
  let offset = 0;
  const run = points.map(([lon, lat], k) => {
    const point = [lon + offset, lat];
    offset += 360 * turns[k];
    return point;
  });
  if (offset !== 0) {
    const [lon, lat] = run[0];
    run.push([lon + offset, lat]);
    const pole = nearerPole(run);
    run.push([lon + offset, pole], [lon, pole]);
  }
  return inShortSteps(run);
}

/** A pole has no longitude of its own, so the ring comes and goes along the meridians of its neighbours. */
function alongMeridiansToPoles(points: Position[]): Position[] {
  if (!points.some(isPole)) return points;
  return points.flatMap((point, k) => {
    if (!isPole(point)) return [point];
    const [before, after] = [points.at(k - 1) as Position, points[(k + 1) % points.length]];
    return [before, after].map((other) => [isPole(other) ? point[0] : other[0], point[1]]);
  });
}

/** The whole turns to add to the longitude after point k, so that the edge goes the way that was meant. */
function turnsAfter(points: Position[], k: number, repairs: Repairs): number {
  const [before, from, to, after] = [-1, 0, 1, 2].map((step) => points[(k + step + points.length) % points.length]);
  const step = Math.abs(to[0] - from[0]);
  if (step <= 180 + NEAR || (isPole(from) && isPole(to))) return 0;
  const isOnSeam = Math.abs(before[0] - from[0]) < NEAR && Math.abs(after[0] - to[0]) < NEAR;
  // The side of a box right round the sphere: the ring comes up one side of the seam, and goes back down the other.
  if (Math.abs(step - 360) < NEAR && isOnSeam && (before[1] - from[1]) * (after[1] - to[1]) > 0) return 0;
  if (step < 270) repairs.longEdges++;
  return -Math.round((to[0] - from[0]) / 360);
}

/** The latitude of the pole on the smaller side of a line that goes round the axis. */
function nearerPole(run: Position[]): number {
  let moment = 0;
  for (let k = 1; k < run.length; k++) {
    moment += (run[k][0] - run[k - 1][0]) * Math.sin(((run[k][1] + run[k - 1][1]) * Math.PI) / 360);
  }
  return moment * (run[run.length - 1][0] - run[0][0]) > 0 ? 90 : -90;
}

function inShortSteps(points: Position[]): Position[] {
  const steps: Position[] = [];
  points.forEach(([x, y], k) => {
    const [toX, toY] = points[(k + 1) % points.length];
    const parts = x === toX && y === toY ? 0 : Math.max(1, Math.ceil(Math.abs(toX - x) / MAX_STEP));
    for (let part = 0; part < parts; part++)
      steps.push([x + ((toX - x) * part) / parts, y + ((toY - y) * part) / parts]);
  });
  return steps;
}
