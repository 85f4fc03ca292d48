import { DAY } from "../base/units.js";
import type { Vec3 } from "../sphere/vector.js";
import type { Flow, Problem } from "./case.js";
import { onEarth } from "./earth.js";

/** What a run that starts from a file's fields has for its case. */
export const OBSERVED = "observed";

/** The Earth with a given flow, such as the height and wind of one pressure level. */
export function observed(initial: (point: Vec3) => Flow): Problem {
  return onEarth({ duration: 5 * DAY, cascades: true, initial });
}

/** `problem` over other orography. Its free surface stays where it was, and it no longer has an exact solution. */
export function withOrography(problem: Problem, orography: (point: Vec3) => number): Problem {
  const initial = (point: Vec3): Flow => {
    const { h, velocity } = problem.initial(point);
    // Land that may be dry starts so.
    if (problem.dryDepth && orography(point) >= 0) return { h: 0, velocity: [0, 0, 0] };
    return { h: h + problem.orography(point) - orography(point), velocity };
  };
  return { ...problem, orography, initial, exact: undefined, seaFloor: problem.seaFloor && "uneven" };
}
