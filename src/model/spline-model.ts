import type { RingGrid } from "../spaces/rings/grid.js";
import type { Samples } from "../spaces/samples.js";
import { tabulateFlow, VALUES } from "../spaces/splines/grid.js";
import { pointAt } from "../sphere/vector.js";
import { highestDepth, worstDepth } from "./depth.js";
import { initialScales } from "./lattice-flow.js";
import { savedArrays } from "./saved-arrays.js";
import type { Model, Setup } from "./scheme.js";

/** One leap, from the level before over the present one. */
export interface Leap {
  /** It is written over the level before. */
  readonly before: Float64Array;
  readonly now: Float64Array;
  /** Half the seconds from the level before to the next. */
  readonly span: number;
  readonly asselin: number;
  /** The greatest initial depth, and the bounds on the present one. */
  readonly depth: number;
  readonly lowest: number;
  readonly highest: number;
  /** As `tabulateFlow` gives it, in the arena. The scheme may overwrite it. */
  readonly forcing?: Float64Array;
}

/** What is a spline scheme's own. Its samples have their velocity in the grid's own frame, as its points are. */
export interface Splines {
  /** Two levels in the arena, the first of which holds the initial flow. */
  readonly levels: readonly [Float64Array, Float64Array];
  /** A stable step, for the greatest initial depth and speed. */
  longestStep(depth: number, speed: number): number;
  /** Returns false, and leaves the levels alone, if the present depth is out of bounds. */
  leap(leap: Leap): boolean;
  fields(level: Float64Array): Samples;
  sample(level: Float64Array, points: Float64Array): Samples;
}

/** The model of a scheme that takes leapfrog steps. The first is a forward step: a leap of half the span. */
export function leapfrogModel(
  { mesh, problem, pool }: Setup,
  grid: RingGrid,
  asselin: number,
  splines: Splines,
): Model {
  const { depth, speed } = initialScales(grid, problem);
  const scales = Float64Array.of(depth, speed);
  const forced = problem.forcing;
  const forcing = forced && pool.arena.doubles(VALUES * grid.areas.length);
  let [now, before] = splines.levels;
  let evaluations = 0;
  before.set(now);
  const inWorld = (samples: Samples): Samples => ({ ...samples, velocity: grid.turnToWorld(samples.velocity) });
  const fields = (): Samples => inWorld(splines.fields(now));
  return {
    location: "vertex",
    get defaultStep() {
      return splines.longestStep(scales[0], scales[1]);
    },
    get evaluations() {
      return evaluations;
    },
    step(index, dt) {
      const highest = highestDepth(scales[0]);
      const lowest = problem.equations === "advection" ? -highest : 0;
      if (forced && forcing) tabulateFlow(grid, (point) => forced(point, index * dt), forcing);
      evaluations++;
      const timing = index === 0 ? { span: dt / 2, asselin: 0 } : { span: dt, asselin };
      if (!splines.leap({ before, now, ...timing, depth: scales[0], lowest, highest, forcing })) {
        const { h } = fields();
        return worstDepth(lowest, highest, h.forEach.bind(h), (vertex) => pointAt(mesh.vertices, vertex));
      }
      [now, before] = [before, now];
      return undefined;
    },
    patches: () => [grid.patch(fields())],
    fields,
    sample: (points) => inWorld(splines.sample(now, grid.toOwn(points))),
    ...savedArrays(() => [scales, now, before]),
  };
}
