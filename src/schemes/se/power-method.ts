import type { Reductions } from "../../runtime/mpi/ranks.js";
import { type FlowLayout, flowWriter } from "../../spaces/elements/flow-layout.js";

/** Rounds of the power method. The first ones let the lesser modes die, and the last ones are measured. */
const ROUNDS = 24;
const MEASURED = 8;

/**
 * The spectral radius of a linear map, which `map` applies in place to `level`: a map of the height alone, or
 * `withVelocity` of the whole flow. It follows the peak, which unlike a mean soon finds a mode that lives in one
 * element, and is the same on any number of ranks.
 */
export function spectralRadius(
  layout: FlowLayout,
  level: Float64Array,
  ranks: Reductions,
  map: (level: Float64Array) => void,
  withVelocity = false,
): number {
  flowWriter(layout)(level, ([x, y, z]) => ({
    h: noise(x, y, z),
    velocity: [noise(y, z, x), noise(z, x, y), noise(x, z, y)],
  }));
  const stride = withVelocity ? 1 : 4;
  let radius = 1;
  for (let round = 0; round < ROUNDS; round++) {
    if (!withVelocity) for (let at = 0; at < level.length; at += 4) level[at + 1] = level[at + 2] = level[at + 3] = 0;
    map(level);
    let peak = 0;
    for (let at = 0; at < level.length; at += stride) peak = Math.max(peak, Math.abs(level[at]));
    peak = ranks.max(peak);
    for (let at = 0; at < level.length; at += stride) level[at] /= peak || 1;
    if (round >= ROUNDS - MEASURED) radius *= peak ** (1 / MEASURED);
  }
  return radius;
}

/** It depends on the place alone, not on how the nodes are numbered. */
function noise(x: number, y: number, z: number): number {
  return (43758.5453 * Math.sin(12989.8 * x + 78233.1 * y + 37719.7 * z)) % 1;
}
