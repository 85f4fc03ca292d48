import type { Problem } from "../../cases/case.js";
import type { Reductions } from "../../runtime/mpi/ranks.js";
import { spectralRadius } from "./power-method.js";
import type { SeState } from "./state.js";

/** The share of the stability limit that a default step takes, which leaves room for the flow to quicken. */
const SAFETY = 0.8;
/** In advection the signal itself moves at the limit's speed, and its error in time would dwarf that in space. */
const ADVECTION_SHARE = 0.2;

/**
 * A stable step in seconds, where waves have these speeds at the entries of a field. `differentiate` replaces a level
 * by its rate of change in the shallow-water equations.
 *
 * The leapfrog's limit is 1 over the highest frequency of the discrete waves. No rule for one element gives that well:
 * a wall doubles it, and with a diagonal mass it varies severalfold with the node family. So it is measured.
 */
export function leapfrogStep(
  state: SeState,
  problem: Problem,
  speeds: Float64Array,
  asselin: number,
  ranks: Reductions,
  differentiate: (level: Float64Array) => void,
): number {
  // A ripple's second derivative in time. Each half is linear: a slope drives still water, and a current lifts it.
  const squared = spectralRadius(state, ranks, (level) => {
    differentiate(level);
    for (let at = 0; at < level.length; at += 4) level[at] = state.surface[at] + speeds[at / 4] ** 2 / problem.gravity;
    differentiate(level);
  });
  let coriolis = 0;
  if (problem.equations !== "advection") {
    state.forEachPoint((_, point) => {
      coriolis = Math.max(coriolis, Math.abs(problem.coriolis(point)));
    });
  }
  // Inertial waves get twice the steps that they need, for accuracy.
  const frequency = Math.hypot(Math.sqrt(squared), 2 * ranks.max(coriolis));
  const share = problem.equations === "advection" ? ADVECTION_SHARE : SAFETY;
  // The Asselin filter lowers the limit by this root.
  return (share * Math.sqrt((1 - asselin) / (1 + asselin))) / frequency;
}
