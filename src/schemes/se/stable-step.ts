import type { Problem } from "../../cases/case.js";
import type { ElementState } from "../../model/element-state.js";
import type { Reductions } from "../../runtime/mpi/ranks.js";
import { SAFETY } from "../../spaces/elements/stable-step.js";
import { pointAt } from "../../sphere/vector.js";
import { spectralRadius } from "./power-method.js";

/** In advection the signal itself moves at the limit's speed, and its error in time would dwarf that in space. */
const ADVECTION_SHARE = 0.2;

/**
 * A stable step in seconds. It works in the level `spare`. `differentiate` replaces a level by its tendency in
 * the shallow-water equations.
 *
 * The leapfrog's limit is 1 over the highest frequency of the discrete waves. No rule for one element gives that well:
 * a wall doubles it, and with a diagonal mass it varies severalfold with the node family. So it is measured.
 */
export function leapfrogStep(
  { layout, orography, speeds }: ElementState,
  problem: Problem,
  spare: Float64Array,
  asselin: number,
  ranks: Reductions,
  differentiate: (level: Float64Array) => void,
): number {
  // A ripple's second derivative in time. Each half is linear: a slope drives still water, and a current lifts it.
  const squared = spectralRadius(layout, spare, ranks, (level) => {
    differentiate(level);
    layout.places.forEach((at, node) => {
      if (at >= 0) level[at] = orography[node] + speeds[node] ** 2 / problem.gravity;
    });
    differentiate(level);
  });
  const { points } = layout.geometry();
  const coriolis = layout.places.reduce(
    (most, at, node) =>
      at < 0 || problem.equations === "advection"
        ? most
        : Math.max(most, Math.abs(problem.coriolis(pointAt(points, node)))),
    0,
  );
  // Inertial waves get twice the steps that they need, for accuracy.
  const frequency = Math.hypot(Math.sqrt(squared), 2 * ranks.max(coriolis));
  const share = problem.equations === "advection" ? ADVECTION_SHARE : SAFETY;
  // The Asselin filter lowers the limit by this root.
  return (share * Math.sqrt((1 - asselin) / (1 + asselin))) / frequency;
}
