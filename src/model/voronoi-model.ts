/** A whole model on Voronoi cells from its tendency: Runge-Kutta steps, the blow-up check, output and restart. */
import type { VoronoiSpace } from "../spaces/voronoi/space.js";
import { pointAt } from "../sphere/vector.js";
import { RUNGE_KUTTA, type RungeKuttaName, rungeKutta } from "../time/runge-kutta.js";
import type { Outcome, TimeLevel } from "../time/stepper.js";
import { depthBounds } from "./depth.js";
import type { Model, Setup } from "./scheme.js";
import { createModel } from "./shell.js";
import { initialVoronoiFlow, stableVoronoiStep, type VoronoiFlow, voronoiOutput } from "./voronoi-flow.js";

export interface VoronoiModelParts<More extends string = never> {
  /**
   * Sets every field of `out` to the tendency of `state`, which is at `time` seconds, in a step of `dt`. The
   * fields that it makes are temporaries. In advection `state.u` is the case's wind, and `out.u` is ignored.
   */
  tendency(state: VoronoiFlow & TimeLevel<More>, out: VoronoiFlow & TimeLevel<More>, time: number, dt: number): Outcome;
  /** Prognostic fields besides h and u, with their first values. They are stepped in place, and saved. */
  readonly more?: TimeLevel<More>;
  /** The default is rk4. */
  readonly method?: RungeKuttaName;
  /** The share of the usual default step that this tendency allows. The default is 1. */
  readonly cflFactor?: number;
  /** It rises when the saved fields change their meaning. The default is 1. */
  readonly version?: number;
}

export function voronoiModel<More extends string = never>(
  setup: Setup,
  space: VoronoiSpace,
  { tendency, more, method = "rk4", cflFactor = 1, version }: VoronoiModelParts<More>,
): Model {
  type State = VoronoiFlow & TimeLevel<More>;
  const { problem, pool } = setup;
  const state = { ...initialVoronoiFlow(setup, space), ...more } as State;
  const { u, ...advected } = state;
  const ignored = problem.equations === "advection" ? space.onEdges() : undefined;
  let [windTime, step] = [Number.NaN, Number.NaN];

  function setWind(time: number): void {
    const { wind } = problem;
    if (!wind || !ignored || time === windTime) return;
    space.scoped(() => u.set(space.onEdges((point) => wind(point, time))));
    windTime = time;
  }

  const stepper = rungeKutta<string>(pool, {
    method,
    state: ignored ? advected : state,
    tendency(level, out, time) {
      setWind(time);
      return space.scoped(() => tendency({ u, ...level } as State, { u: ignored, ...out } as State, time, step));
    },
  });
  const bounds = depthBounds(
    problem,
    state.h.reduce((most, h) => Math.max(most, Math.abs(h)), 0),
  );
  const longest = stableVoronoiStep(setup, space, state);
  return createModel(setup, {
    ...voronoiOutput(setup, space, state),
    defaultStep: () => cflFactor * RUNGE_KUTTA[method].cflFactor * longest,
    step(index, dt) {
      step = dt;
      const failure = stepper.step(index, dt);
      setWind((index + 1) * dt);
      return failure;
    },
    evaluations: stepper.evaluations,
    state: {
      version,
      arrays: () => state,
      restored() {
        windTime = Number.NaN;
      },
    },
    watch: { bounds: () => bounds, depths: () => state.h, positionOf: (cell) => pointAt(space.cells.points, cell) },
  });
}
