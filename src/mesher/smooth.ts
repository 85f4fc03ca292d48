/** How badly triangles are shaped, and the moves of single vertices that make them better. */
import { DEGREE } from "../base/units.js";
import { eastNorth, type Vec3 } from "../sphere/vector.js";
import { move } from "./edits.js";
import { next, previous, type Triangulation } from "./triangulation.js";

const cot = (degrees: number): number => 1 / Math.tan(degrees * DEGREE);
const IDEAL = cot(60);
const [ACUTE_SCALE, OBTUSE_SCALE] = [1 / (cot(40) - IDEAL), 1 / (IDEAL - cot(86))];
/** An edge that is off the spacing by this share has a flaw of 1. */
const LENGTH_SLACK = 0.26;
/** In spacings: an edge as short as this serves some detail of the shore, and may have any length. */
const FREE_BELOW = 0.5;
const PLANE_AXES: [Vec3, Vec3] = [
  [1, 0, 0],
  [0, 1, 0],
];

/** The flaw of an angle, from its cotangent: 0 at 60°, 1 at 40° and at 86°, and without bound towards 0° and 180°. */
function flawOfCotangent(cotangent: number): number {
  return cotangent > IDEAL ? (cotangent - IDEAL) * ACUTE_SCALE : (IDEAL - cotangent) * OBTUSE_SCALE;
}

export function flawOfAngle(degrees: number): number {
  return flawOfCotangent(cot(degrees));
}

export function flawOfEdge(net: Triangulation, edge: number): number {
  return Math.abs(net.span(net.corners[edge], net.end(edge)) - 1) / LENGTH_SLACK;
}

/** The worst flaw of a triangle's angles. One between two sides of the shore counts only if it is too wide. */
export function flawOf(net: Triangulation, triangle: number): number {
  const { corners } = net;
  const edge = 3 * triangle;
  const u = net.squaredDistance(corners[edge], corners[edge + 1]);
  const v = net.squaredDistance(corners[edge + 1], corners[edge + 2]);
  const w = net.squaredDistance(corners[edge + 2], corners[edge]);
  const scale = 1 / Math.sqrt(Math.max(1e-30 * u * u, 4 * u * v - (u + v - w) ** 2));
  const sharpest = (u + v + w - 2 * Math.min(u, v, w)) * scale;
  const widest = flawOfCotangent((u + v + w - 2 * Math.max(u, v, w)) * scale);
  if (sharpest < 1) return Math.max(widest, flawOfCotangent(sharpest));
  const shortest = u <= v && u <= w ? edge : v <= w ? edge + 1 : edge + 2;
  const isGiven = net.isBorder(next(shortest)) && net.isBorder(previous(shortest));
  return isGiven ? widest : Math.max(widest, flawOfCotangent(sharpest));
}

/** The neighbours of the vertex in hand, as x and y in its tangent plane. The first is repeated at the end. */
const rim = new Float64Array(2 * 33);
/** One over the length that the edge to each should have, or 0 if it is free. */
const inverseLengths = new Float64Array(33);
/** The gradient of the cost, x and y, then the xx, xy and yy of its Gauss-Newton matrix. */
const slopes = new Float64Array(5);

/** Moves a vertex that is not on the shore, so as to lower the sum of the sixth powers of the flaws about it. */
export function smooth(net: Triangulation, vertex: number): void {
  const point = net.point(vertex);
  const [east, north] = net.isSphere ? eastNorth(point) : PLANE_AXES;
  const size = projectRim(net, vertex, east, north);
  if (!size) return;
  const cost = costAt(0, 0, size);
  const [gx, gy, xx, xy, yy] = [slopes[0], slopes[1], slopes[2], slopes[3], slopes[4]];
  const determinant = xx * yy - xy * xy;
  // Newton's step on a sixth power goes a fifth of the way to its least value, so a longer one is tried first.
  for (let share = 0.5; share > 0.02; share /= 2.5) {
    const x = (share * (xy * gy - yy * gx)) / determinant;
    const y = (share * (xy * gx - xx * gy)) / determinant;
    if (!(costAt(x, y, size) < cost)) continue;
    const along = (k: number): number => point[k] + x * east[k] + y * north[k];
    move(net, vertex, [along(0), along(1), along(2)]);
    return;
  }
}

/** Fills `rim` and returns the number of neighbours, or 0 if the vertex cannot be smoothed. */
function projectRim(net: Triangulation, vertex: number, east: Vec3, north: Vec3): number {
  const { points } = net;
  const first = net.leaving[vertex];
  if (first < 0) return 0;
  let size = 0;
  for (let edge = first; ; edge = net.turn(edge), size++) {
    if (net.isBorder(edge) || 2 * size === rim.length) return 0;
    const other = 3 * net.end(edge);
    const x = points[other] - points[3 * vertex];
    const y = points[other + 1] - points[3 * vertex + 1];
    const z = points[other + 2] - points[3 * vertex + 2];
    rim[2 * size] = x * east[0] + y * east[1] + z * east[2];
    rim[2 * size + 1] = x * north[0] + y * north[1] + z * north[2];
    const span = net.span(vertex, other / 3);
    inverseLengths[size] = span < FREE_BELOW ? 0 : span / net.distance(vertex, other / 3);
    if (size > 0 && edge === first) return size;
  }
}

/** The cost of the vertex at (x, y). Its derivatives go to `slopes`. */
function costAt(x: number, y: number, size: number): number {
  let cost = 0;
  for (let k = 0; k < slopes.length; k++) slopes[k] = 0;
  for (let k = 0; k < 2 * size; k += 2) {
    const ax = rim[k] - x;
    const ay = rim[k + 1] - y;
    const bx = rim[k + 2] - x;
    const by = rim[k + 3] - y;
    const ex = bx - ax;
    const ey = by - ay;
    const twiceArea = ax * by - ay * bx;
    if (twiceArea <= 0) return Number.POSITIVE_INFINITY;
    if (inverseLengths[k / 2] > 0) {
      const length = Math.sqrt(ax * ax + ay * ay);
      const rate = -inverseLengths[k / 2] / (LENGTH_SLACK * length);
      cost += addFlaw((length * inverseLengths[k / 2] - 1) / LENGTH_SLACK, rate * ax, rate * ay);
    }
    for (let corner = 0; corner < 3; corner++) {
      // A cotangent is the dot product of two sides over twice the area, whose gradient is (-ey, ex).
      const product = corner === 0 ? ax * bx + ay * by : corner === 1 ? -ax * ex - ay * ey : bx * ex + by * ey;
      const px = corner === 0 ? -ax - bx : corner === 1 ? ex : -ex;
      const py = corner === 0 ? -ay - by : corner === 1 ? ey : -ey;
      const cotangent = product / twiceArea;
      const scale = cotangent > IDEAL ? ACUTE_SCALE : OBTUSE_SCALE;
      const rate = scale / twiceArea;
      cost += addFlaw((cotangent - IDEAL) * scale, (px + cotangent * ey) * rate, (py - cotangent * ex) * rate);
    }
  }
  return cost;
}

/** Adds a flaw with the gradient (dx, dy) to `slopes`, and returns its cost. */
function addFlaw(flaw: number, dx: number, dy: number): number {
  const weight = flaw * flaw * flaw * flaw;
  slopes[0] += weight * flaw * dx;
  slopes[1] += weight * flaw * dy;
  slopes[2] += weight * dx * dx;
  slopes[3] += weight * dx * dy;
  slopes[4] += weight * dy * dy;
  return weight * flaw * flaw;
}
