/** Measures of the triangles of a triangulation, taken on their chords. */
import { add, cross, dot, norm, scale, subtract, type Vec3 } from "../sphere/vector.js";
import type { Triangulation } from "./triangulation.js";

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

function cornersOf(net: Triangulation, edge: number): [Vec3, Vec3, Vec3] {
  return [net.point(net.corners[edge]), net.point(net.end(edge)), net.point(net.apex(edge))];
}

/** The mean of the corners of the triangle of `edge`. */
export function centroid(net: Triangulation, edge: number): Vec3 {
  const [a, b, c] = cornersOf(net, edge);
  return scale(add(add(a, b), c), 1 / 3);
}

export function circumcentre(net: Triangulation, edge: number): Vec3 {
  const [a, b, c] = cornersOf(net, edge);
  const [u, v] = [subtract(b, a), subtract(c, a)];
  const normal = cross(u, v);
  const offset = cross(subtract(scale(v, dot(u, u)), scale(u, dot(v, v))), normal);
  return add(a, scale(offset, 0.5 / dot(normal, normal)));
}

/** The area of the triangle of `edge`, by Heron's formula. */
export function areaOf(net: Triangulation, edge: number): number {
  const [a, b, c] = [net.corners[edge], net.end(edge), net.apex(edge)];
  const [u, v, w] = [net.distance(a, b), net.distance(b, c), net.distance(c, a)];
  return Math.sqrt(Math.max(0, (u + v + w) * (v + w - u) * (w + u - v) * (u + v - w))) / 4;
}

export function circumradius(net: Triangulation, edge: number): number {
  const [a, b, c] = [net.corners[edge], net.end(edge), net.apex(edge)];
  return (net.distance(a, b) * net.distance(b, c) * net.distance(c, a)) / (4 * areaOf(net, edge));
}

/** The least spacing at the corners of the triangle of `edge`. */
export function leastSpacing(net: Triangulation, edge: number): number {
  const { spacings } = net;
  return Math.min(spacings[net.corners[edge]], spacings[net.end(edge)], spacings[net.apex(edge)]);
}

/** The direction straight up from a point of the surface. */
export function upAt(net: Triangulation, point: Vec3): Vec3 {
  return net.isSphere ? point : [0, 0, 1];
}

/** The angle at `vertex`, from 0 to 2π, counter-clockwise from the direction of one vertex to that of another. */
export function angleAt(net: Triangulation, vertex: number, from: number, to: number): number {
  const point = net.point(vertex);
  const up = upAt(net, point);
  const [u, v] = [from, to].map((other) => cross(up, subtract(net.point(other), point)));
  const angle = Math.atan2(dot(up, cross(u, v)), dot(u, v));
  return angle < 0 ? angle + 2 * Math.PI : angle;
}
