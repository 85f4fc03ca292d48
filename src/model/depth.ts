/** The bounds on h that every scheme watches. */
import { InputError } from "../base/errors.js";
import type { Problem } from "../cases/case.js";
import { describePlace } from "../mesh/geometry.js";
import type { Surface } from "../mesh/mesh.js";
import type { StepFailure } from "../runtime/step-failure.js";
import type { Vec3 } from "../sphere/vector.js";

/** A run has blown up when |h| has grown this many times. */
const GROWTH = 100;

export interface DepthBounds {
  readonly lowest: number;
  readonly highest: number;
}

/** The bounds on h in a run whose |h| starts no greater than `largest`. A tracer or a linear wave may be negative. */
export function depthBounds({ equations }: Problem, largest: number): DepthBounds {
  const highest = highestDepth(largest);
  return { lowest: equations === "advection" || equations === "linear" ? -highest : 0, highest };
}

/** The bound on |h| in a run that starts with `largest`. */
export function highestDepth(largest: number): number {
  return GROWTH * largest || Number.POSITIVE_INFINITY;
}

export function checkInitialDepth(depth: number, surface: Surface, point: Vec3): void {
  if (depth > 0) return;
  const place = describePlace(surface, point);
  throw new InputError(`the depth starts at ${depth.toPrecision(4)} m at ${place}. It must be above 0 everywhere`);
}

/**
 * The failure at the node whose h lies farthest outside the bounds, of those that `forEach` visits. A number says more
 * about the place than a NaN does.
 */
export function worstDepth(
  lowest: number,
  highest: number,
  forEach: (visit: (h: number, node: number) => void) => void,
  positionOf: (node: number) => Vec3,
): StepFailure {
  let [found, farthest, h] = [0, Number.NEGATIVE_INFINITY, 0];
  forEach((value, node) => {
    const excess = Number.isNaN(value) ? 0 : Math.max(lowest - value, value - highest);
    if (excess > farthest) [found, farthest, h] = [node, excess, value];
  });
  const cause = Number.isFinite(h) ? `h reached ${h.toPrecision(3)} m` : "h is no longer a number";
  return { cause, place: positionOf(found) };
}
