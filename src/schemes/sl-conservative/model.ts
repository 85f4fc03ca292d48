/** The scheme of Carfora (2000), whose numbers the equations have. */

import type { Model, Setup } from "../../model/scheme.js";
import { StaggeredFlow } from "../../model/staggered-flow.js";
import { ringGrid } from "../../spaces/rings/grid.js";
import { outflow } from "./fluxes.js";
import { Pass } from "./layout.js";
import { momentum } from "./momentum.js";
import type { ConservativeSettings } from "./scheme.js";
import { surfaceSolver, zonalMeans } from "./surface.js";

/**
 * The depth comes from the fluxes, so mass holds whatever the solver's tolerance. The pressure comes from the solver's
 * own surface, because the narrow cells at the poles would magnify the residual by which the two differ.
 */
export function conservativeModel(setup: Setup, settings: ConservativeSettings): Model {
  const flow = new StaggeredFlow(setup, ringGrid(setup.mesh, "sl-conservative", { latitudes: ["offset"], even: true }));
  const { c, h, ground, pointwise } = flow;
  const { theta } = settings;
  const [push, carried] = [flow.winds(), flow.winds()];
  const [surface, rise, depth, excess, correction] = [0, 1, 2, 3, 4].map(() => c.allocate(c.scalar));
  const carryMomentum = momentum(flow, settings, push, carried);
  const profile = zonalMeans(h, c.nlon);
  pointwise.combine(surface, 1, h, 1, ground);

  function stepper(dt: number): Model["step"] {
    const addOutflow = outflow(flow, settings, dt, depth, carried);
    const solve = surfaceSolver(flow, settings, dt, addOutflow, profile);
    return (index) => {
      flow.force(index * dt, dt);
      if (theta < 1) c.gradient(surface, push[0], push[1], -(1 - theta) * dt * setup.problem.gravity);
      const runaway = carryMomentum(dt);
      if (runaway) return runaway;
      // The first guess is that the surface rises as much as in the last step.
      pointwise.combine(depth, 1, h);
      pointwise.combine(surface, 1, surface, 1, rise);
      addOutflow(Pass.Predict, surface, h, -1);
      pointwise.combine(excess, 1, h, 1, ground, -1, surface);
      const failure = solve(excess, correction);
      addOutflow(Pass.Correct, correction, h, -1);
      pointwise.combine(surface, 1, surface, 1, correction);
      pointwise.combine(rise, 1, rise, 1, correction);
      return failure;
    };
  }

  let prepared: Model["step"] | undefined;
  const step: Model["step"] = (index, dt) => {
    prepared ??= stepper(dt);
    return prepared(index, dt);
  };
  return flow.model(step, [surface, rise, profile], () => flow.volume());
}
