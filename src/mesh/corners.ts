/** Tests on a few points of a flat xyz array, alike on the sphere and on the plane. */
import { squaredChord } from "../sphere/vector.js";
import type { Mesh } from "./mesh.js";

/** Twice the area of the triangle a, b, c, seen from straight above a: positive if it runs counter-clockwise. */
export function turning(p: Float64Array, onSphere: boolean, a: number, b: number, c: number): number {
  const ux = p[3 * b] - p[3 * a];
  const uy = p[3 * b + 1] - p[3 * a + 1];
  const vx = p[3 * c] - p[3 * a];
  const vy = p[3 * c + 1] - p[3 * a + 1];
  if (!onSphere) return ux * vy - uy * vx;
  const uz = p[3 * b + 2] - p[3 * a + 2];
  const vz = p[3 * c + 2] - p[3 * a + 2];
  return p[3 * a] * (uy * vz - uz * vy) + p[3 * a + 1] * (uz * vx - ux * vz) + p[3 * a + 2] * (ux * vy - uy * vx);
}

/** The unit normal to the left of the line or great circle from point a to point b. */
export function leftNormal(
  { surface }: Pick<Mesh, "surface">,
  p: Float64Array,
  a: number,
  b: number,
  out: Float64Array,
): void {
  const flat = surface === "plane";
  const nx = flat ? 0 : p[3 * a];
  const ny = flat ? 0 : p[3 * a + 1];
  const nz = flat ? 1 : p[3 * a + 2];
  const ux = p[3 * b] - p[3 * a];
  const uy = p[3 * b + 1] - p[3 * a + 1];
  const uz = p[3 * b + 2] - p[3 * a + 2];
  const x = ny * uz - nz * uy;
  const y = nz * ux - nx * uz;
  const z = nx * uy - ny * ux;
  const length = Math.sqrt(x * x + y * y + z * z);
  out[0] = x / length;
  out[1] = y / length;
  out[2] = z / length;
}

/**
 * Whether the quadrilateral a, b, c, d is better cut from b to d than from a to c, by Delaunay's circle test. That
 * never cuts outside it, or along three corners in line. Corners on one circle keep a to c, in spite of rounding.
 */
export function prefersOtherDiagonal(
  p: Float64Array,
  onSphere: boolean,
  a: number,
  b: number,
  c: number,
  d: number,
): boolean {
  const abc = turning(p, onSphere, a, b, c);
  const acd = turning(p, onSphere, a, c, d);
  const keep = squaredChord(p, a, b) * acd + squaredChord(p, a, d) * abc;
  const change = squaredChord(p, a, c) * turning(p, onSphere, a, b, d);
  const size = squaredChord(p, a, c) + squaredChord(p, b, d);
  // A position is uncertain in its last digit, however close the points are.
  const rounding =
    1e-15 * size * Math.sqrt(size) * (Math.abs(p[3 * a]) + Math.abs(p[3 * a + 1]) + Math.abs(p[3 * a + 2]));
  return (change - keep) * Math.sign(abc + acd) > 1e-10 * size * Math.abs(abc + acd) + rounding;
}
