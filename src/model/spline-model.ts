import type { BoundTo } from "../runtime/kernels.js";
import type { RingGrid } from "../spaces/rings/grid.js";
import type { Samples } from "../spaces/samples.js";
import { tabulateFlow, VALUES } from "../spaces/splines/grid.js";
import { pointAt } from "../sphere/vector.js";
import { TimeFilterArgs } from "../time/arguments.js";
import { leapfrog } from "../time/leapfrog.js";
import { type DepthBounds, depthBounds, worstDepth } from "./depth.js";
import { initialScales } from "./lattice-flow.js";
import type { Model, Setup } from "./scheme.js";
import { createModel } from "./shell.js";

/** One leapfrog step, which the scheme's last kernel ends with `filterAndShift`. */
export interface SplineStep extends DepthBounds {
  /** The seconds from the level before to the next. */
  readonly span: number;
  readonly filter: BoundTo<typeof TimeFilterArgs>;
  /** The greatest initial depth. */
  readonly depth: number;
  /** As `tabulateFlow` gives it, in the arena. */
  readonly forcing: Float64Array | null;
}

/** What is a spline scheme's own. Its samples have their velocity in the grid's own frame, as its points are. */
export interface SplineParts {
  /** Two levels in the arena. `now` holds the initial flow. */
  readonly now: Float64Array;
  readonly before: Float64Array;
  /** A stable step, for the greatest initial depth and speed. */
  longestStep(depth: number, speed: number): number;
  /** Returns false, and leaves the levels alone, if the present depth is out of bounds. */
  step(step: SplineStep): boolean;
  /** Replaces the wind of `now` by one that `tabulateFlow` gave. */
  setWind(flow: Float64Array): void;
  fields(level: Float64Array): Samples;
  sample(level: Float64Array, points: Float64Array): Samples;
}

/** The model of a spline scheme. Its first step is a forward one. */
export function splineModel(setup: Setup, grid: RingGrid, asselin: number, parts: SplineParts): Model {
  const { mesh, problem, pool } = setup;
  const { forcing, wind } = problem;
  const { now, before } = parts;
  const { depth, speed } = initialScales(grid, problem);
  const scales = Float64Array.of(depth, speed);
  const given = pool.arena.doubles(forcing || wind ? VALUES * grid.areas.length : 0);
  const unfiltered = TimeFilterArgs.bind(pool, { middleShare: 0, nextShare: 0 });
  const inWorld = (samples: Samples): Samples => ({ ...samples, velocity: grid.turnToWorld(samples.velocity) });
  const fields = (): Samples => inWorld(parts.fields(now));
  const stepper = leapfrog(pool, {
    before: { flow: before },
    now: { flow: now },
    start: "forward",
    asselin,
    advance({ time, span, dt, filter }) {
      const { lowest, highest } = depthBounds(problem, scales[0]);
      if (forcing) tabulateFlow(grid, (point) => forcing(point, time), given);
      if (
        !parts.step({
          span,
          filter: filter ?? unfiltered,
          depth: scales[0],
          lowest,
          highest,
          forcing: forcing ? given : null,
        })
      ) {
        const { h } = fields();
        return worstDepth(lowest, highest, h.forEach.bind(h), (vertex) => pointAt(mesh.vertices, vertex));
      }
      if (!wind) return;
      tabulateFlow(grid, (point) => ({ h: 0, velocity: wind(point, time + dt) }), given);
      parts.setWind(given);
    },
  });
  return createModel(setup, {
    ...stepper,
    location: "vertex",
    defaultStep: () => parts.longestStep(scales[0], scales[1]),
    state: { arrays: () => ({ scales, now, before }) },
    patches: () => [grid.patch(fields())],
    fields,
    sample: (points) => inWorld(parts.sample(now, grid.toOwn(points))),
  });
}
