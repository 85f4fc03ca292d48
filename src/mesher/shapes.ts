/** Measures of the triangles of a triangulation, taken on their chords. */
import { portableAtan2 } from "../numerics/portable.js";
import { add, cross, dot, norm, scale, subtract, type Vec3 } from "../sphere/vector.js";
import type { ConstrainedDelaunay } from "./triangulation.js";

/** The area of an equilateral triangle with sides of 1. */
export const UNIT_AREA: number = Math.sqrt(3) / 4;

export function between(from: Vec3, to: Vec3, fraction: number): Vec3 {
  return add(from, scale(subtract(to, from), fraction));
}

export function distance(a: Vec3, b: Vec3): number {
  return norm(subtract(a, b));
}

/** The point of the segment from a to b that is nearest to `point`. */
export function nearestOn(a: Vec3, b: Vec3, point: Vec3): Vec3 {
  const along = subtract(b, a);
  return between(a, b, Math.max(0, Math.min(1, dot(subtract(point, a), along) / dot(along, along))));
}

function cornersOf(cdt: ConstrainedDelaunay, edge: number): [Vec3, Vec3, Vec3] {
  return [cdt.point(cdt.corners[edge]), cdt.point(cdt.end(edge)), cdt.point(cdt.apex(edge))];
}

/** The mean of the corners of the triangle of `edge`. */
export function centroid(cdt: ConstrainedDelaunay, edge: number): Vec3 {
  const [a, b, c] = cornersOf(cdt, edge);
  return scale(add(add(a, b), c), 1 / 3);
}

export function circumcentre(cdt: ConstrainedDelaunay, edge: number): Vec3 {
  const [a, b, c] = cornersOf(cdt, edge);
  const [u, v] = [subtract(b, a), subtract(c, a)];
  const normal = cross(u, v);
  const offset = cross(subtract(scale(v, dot(u, u)), scale(u, dot(v, v))), normal);
  return add(a, scale(offset, 0.5 / dot(normal, normal)));
}

/** The area of the triangle of `edge`, by Heron's formula. */
export function areaOf(cdt: ConstrainedDelaunay, edge: number): number {
  const [a, b, c] = [cdt.corners[edge], cdt.end(edge), cdt.apex(edge)];
  const [u, v, w] = [cdt.distance(a, b), cdt.distance(b, c), cdt.distance(c, a)];
  return Math.sqrt(Math.max(0, (u + v + w) * (v + w - u) * (w + u - v) * (u + v - w))) / 4;
}

export function circumradius(cdt: ConstrainedDelaunay, edge: number): number {
  const [a, b, c] = [cdt.corners[edge], cdt.end(edge), cdt.apex(edge)];
  return (cdt.distance(a, b) * cdt.distance(b, c) * cdt.distance(c, a)) / (4 * areaOf(cdt, edge));
}

/** The least spacing at the corners of the triangle of `edge`. */
export function leastSpacing(cdt: ConstrainedDelaunay, edge: number): number {
  const { spacings } = cdt;
  return Math.min(spacings[cdt.corners[edge]], spacings[cdt.end(edge)], spacings[cdt.apex(edge)]);
}

/** The direction straight up from a point of the surface. */
export function upAt(cdt: ConstrainedDelaunay, point: Vec3): Vec3 {
  return cdt.isSphere ? point : [0, 0, 1];
}

/** The angle at `vertex`, from 0 to 2π, counter-clockwise from the direction of one vertex to that of another. */
export function angleAt(cdt: ConstrainedDelaunay, vertex: number, from: number, to: number): number {
  const point = cdt.point(vertex);
  const up = upAt(cdt, point);
  const [u, v] = [from, to].map((other) => cross(up, subtract(cdt.point(other), point)));
  const angle = portableAtan2(dot(up, cross(u, v)), dot(u, v));
  return angle < 0 ? angle + 2 * Math.PI : angle;
}
