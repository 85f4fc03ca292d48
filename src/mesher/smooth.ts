/** How badly triangles are shaped, and the moves of single vertices that make them better. */
import { portableSinCos } from "../numerics/portable.js";
import { eastNorth, type Vec3 } from "../sphere/vector.js";
import { move } from "./edits.js";
import { type ConstrainedDelaunay, next, previous } from "./triangulation.js";

const cot = (degrees: number): number => portableSinCos(degrees)[1] / portableSinCos(degrees)[0];
const IDEAL = cot(60);
const [ACUTE_SCALE, OBTUSE_SCALE] = [1 / (cot(40) - IDEAL), 1 / (IDEAL - cot(86))];
/** An edge that is off the spacing by this share has a penalty of 1. */
const LENGTH_SLACK = 0.26;
/** In spacings: an edge as short as this serves some detail of the shore, and may have any length. */
const FREE_BELOW = 0.5;
const PLANE_AXES: [Vec3, Vec3] = [
  [1, 0, 0],
  [0, 1, 0],
];

/** The penalty of an angle, from its cotangent: 0 at 60°, 1 at 40° and at 86°, and without bound towards 0° and 180°. */
function cotangentPenalty(cotangent: number): number {
  return cotangent > IDEAL ? (cotangent - IDEAL) * ACUTE_SCALE : (IDEAL - cotangent) * OBTUSE_SCALE;
}

export function anglePenalty(degrees: number): number {
  return cotangentPenalty(cot(degrees));
}

export function edgePenalty(cdt: ConstrainedDelaunay, edge: number): number {
  return Math.abs(cdt.span(cdt.corners[edge], cdt.end(edge)) - 1) / LENGTH_SLACK;
}

/** The worst penalty of a triangle's angles. One between two sides of the shore counts only if it is too wide. */
export function trianglePenalty(cdt: ConstrainedDelaunay, triangle: number): number {
  const { corners } = cdt;
  const edge = 3 * triangle;
  const u = cdt.squaredDistance(corners[edge], corners[edge + 1]);
  const v = cdt.squaredDistance(corners[edge + 1], corners[edge + 2]);
  const w = cdt.squaredDistance(corners[edge + 2], corners[edge]);
  const scale = 1 / Math.sqrt(Math.max(1e-30 * u * u, 4 * u * v - (u + v - w) ** 2));
  const sharpest = (u + v + w - 2 * Math.min(u, v, w)) * scale;
  const widest = cotangentPenalty((u + v + w - 2 * Math.max(u, v, w)) * scale);
  if (sharpest < 1) return Math.max(widest, cotangentPenalty(sharpest));
  const shortest = u <= v && u <= w ? edge : v <= w ? edge + 1 : edge + 2;
  const isGiven = cdt.isBorder(next(shortest)) && cdt.isBorder(previous(shortest));
  return isGiven ? widest : Math.max(widest, cotangentPenalty(sharpest));
}

/** The neighbours of the vertex in hand, as x and y in its tangent plane. The first is repeated at the end. */
const rim = new Float64Array(2 * 33);
/** One over the length that the edge to each should have, or 0 if it is free. */
const inverseLengths = new Float64Array(33);
/** The gradient of the cost, x and y, then the xx, xy and yy of its Gauss-Newton matrix. */
const derivatives = new Float64Array(5);

/** Moves a vertex that is not on the shore, so as to lower the sum of the sixth powers of the penalties about it. */
export function smooth(cdt: ConstrainedDelaunay, vertex: number): void {
  const point = cdt.point(vertex);
  const [east, north] = cdt.isSphere ? eastNorth(point) : PLANE_AXES;
  const size = projectRim(cdt, vertex, east, north);
  if (!size) return;
  const cost = costAt(0, 0, size);
  const [gx, gy, xx, xy, yy] = [derivatives[0], derivatives[1], derivatives[2], derivatives[3], derivatives[4]];
  const determinant = xx * yy - xy * xy;
  // Newton's step on a sixth power goes a fifth of the way to its least value, so a longer one is tried first.
  for (let share = 0.5; share > 0.02; share /= 2.5) {
    const x = (share * (xy * gy - yy * gx)) / determinant;
    const y = (share * (xy * gx - xx * gy)) / determinant;
    if (!(costAt(x, y, size) < cost)) continue;
    const along = (k: number): number => point[k] + x * east[k] + y * north[k];
    move(cdt, vertex, [along(0), along(1), along(2)]);
    return;
  }
}

/** Fills `rim` and returns the number of neighbours, or 0 if the vertex cannot be smoothed. */
function projectRim(cdt: ConstrainedDelaunay, vertex: number, east: Vec3, north: Vec3): number {
  const { points } = cdt;
  const first = cdt.leaving[vertex];
  if (first < 0) return 0;
  let size = 0;
  for (let edge = first; ; edge = cdt.turn(edge), size++) {
    if (cdt.isBorder(edge) || 2 * size === rim.length) return 0;
    const other = 3 * cdt.end(edge);
    const x = points[other] - points[3 * vertex];
    const y = points[other + 1] - points[3 * vertex + 1];
    const z = points[other + 2] - points[3 * vertex + 2];
    rim[2 * size] = x * east[0] + y * east[1] + z * east[2];
    rim[2 * size + 1] = x * north[0] + y * north[1] + z * north[2];
    const span = cdt.span(vertex, other / 3);
    inverseLengths[size] = span < FREE_BELOW ? 0 : span / cdt.distance(vertex, other / 3);
    if (size > 0 && edge === first) return size;
  }
}

/** The cost of the vertex at (x, y). Its derivatives go to `derivatives`. */
function costAt(x: number, y: number, size: number): number {
  let cost = 0;
  for (let k = 0; k < derivatives.length; k++) derivatives[k] = 0;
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
      const derivative = -inverseLengths[k / 2] / (LENGTH_SLACK * length);
      cost += addPenalty((length * inverseLengths[k / 2] - 1) / LENGTH_SLACK, derivative * ax, derivative * ay);
    }
    for (let corner = 0; corner < 3; corner++) {
      // A cotangent is the dot product of two sides over twice the area, whose gradient is (-ey, ex).
      const product = corner === 0 ? ax * bx + ay * by : corner === 1 ? -ax * ex - ay * ey : bx * ex + by * ey;
      const px = corner === 0 ? -ax - bx : corner === 1 ? ex : -ex;
      const py = corner === 0 ? -ay - by : corner === 1 ? ey : -ey;
      const cotangent = product / twiceArea;
      const scale = cotangent > IDEAL ? ACUTE_SCALE : OBTUSE_SCALE;
      const derivative = scale / twiceArea;
      cost += addPenalty(
        (cotangent - IDEAL) * scale,
        (px + cotangent * ey) * derivative,
        (py - cotangent * ex) * derivative,
      );
    }
  }
  return cost;
}

/** Adds a penalty with the gradient (dx, dy) to `derivatives`, and returns its cost. */
function addPenalty(penalty: number, dx: number, dy: number): number {
  const weight = penalty * penalty * penalty * penalty;
  derivatives[0] += weight * penalty * dx;
  derivatives[1] += weight * penalty * dy;
  derivatives[2] += weight * dx * dx;
  derivatives[3] += weight * dx * dy;
  derivatives[4] += weight * dy * dy;
  return weight * penalty * penalty;
}
