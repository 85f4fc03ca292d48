import type { Reference } from "../element/reference.js";
import type { Outline } from "./outline.js";

const MAX_STEPS = 40;

/** A point of a reference element, and the distance by which its image misses the point that was sought. */
export interface Preimage {
  readonly r: number;
  readonly s: number;
  readonly miss: number;
}

/** The nodes of one face, about the point that is sought. */
type Projected = Pick<Outline, "x" | "y" | "z">;

/**
 * The point of a reference element that the polynomial through the nodes takes to the origin, by Newton's method from
 * the node that is `rank` places from the nearest. Steps stay within the element, so only a face that holds the point
 * leaves no more than round-off to miss by.
 */
export function referenceCoordinates(element: Reference, nodes: Projected, rank = 0): Preimage {
  const { x, y, z } = nodes;
  const [xr, xs, yr, ys] = derivativesFor(element);
  element.differentiate(x, xr, xs);
  element.differentiate(y, yr, ys);
  // A longer step could leap a fold of the polynomial.
  const longest = (element.shape === "quad" ? 2 : 1) / element.order;
  let [r, s] = startAt(element, nodes, rank);
  for (let step = 1; step <= MAX_STEPS; step++) {
    const basis = element.basis(r, s);
    const [u, v] = [blend(basis, x), blend(basis, y)];
    const [a, b, c, d] = [blend(basis, xr), blend(basis, xs), blend(basis, yr), blend(basis, ys)];
    const [fullR, fullS] = [(b * v - d * u) / (a * d - b * c), (c * u - a * v) / (a * d - b * c)];
    const share = Math.min(1, longest / Math.max(Math.abs(fullR), Math.abs(fullS)));
    const [nextR, nextS] = clamp(element, r + (share * fullR || 0), s + (share * fullS || 0));
    const [dr, ds] = [nextR - r, nextS - s];
    [r, s] = [nextR, nextS];
    // Convergence is quadratic, so after a step this small only round-off is left.
    if (Math.abs(dr) + Math.abs(ds) > 1e-9) continue;
    const isAntipode = blend(basis, z) < -1;
    if (isAntipode) break;
    return { r, s, miss: Math.hypot(u + a * dr + b * ds, v + c * dr + d * ds) };
  }
  return { r, s, miss: Number.POSITIVE_INFINITY };
}

const workspaces = new WeakMap<Reference, Float64Array[]>();

function derivativesFor(element: Reference): Float64Array[] {
  const derivatives = workspaces.get(element) ?? [0, 1, 2, 3].map(() => new Float64Array(element.size));
  workspaces.set(element, derivatives);
  return derivatives;
}

function blend(weights: Float64Array, values: Float64Array): number {
  let total = 0;
  for (let i = 0; i < weights.length; i++) total += weights[i] * values[i];
  return total;
}

/** The start is drawn in from the node, because the map may be singular at a corner. */
function startAt({ shape, order, points, size }: Reference, { x, y, z }: Projected, rank: number): [number, number] {
  const gap = (i: number): number => x[i] * x[i] + y[i] * y[i] + z[i] * z[i];
  let node = 0;
  if (rank === 0) for (let i = 1; i < size; i++) node = gap(i) < gap(node) ? i : node;
  else node = Array.from({ length: size }, (_, i) => i).sort((i, j) => gap(i) - gap(j))[rank % size];
  const middle = shape === "quad" ? 0 : 1 / 3;
  const kept = 1 - 1 / order ** 2;
  return [middle + kept * (points[2 * node] - middle), middle + kept * (points[2 * node + 1] - middle)];
}

function clamp({ shape }: Reference, r: number, s: number): [number, number] {
  const within = (value: number, least: number): number => Math.min(1, Math.max(least, value));
  if (shape === "quad") return [within(r, -1), within(s, -1)];
  const excess = Math.max(0, r + s - 1) / 2;
  return [within(r - excess, 0), within(s - excess, 0)];
}
