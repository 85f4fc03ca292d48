/** The scheme of Carfora (2000), whose numbers the equations have. */

import type { Model, Setup } from "../../model/scheme.js";
import { StaggeredFlow } from "../../model/staggered-flow.js";
import { ringGrid } from "../../spaces/rings/grid.js";
import { outflow } from "./fluxes.js";
import { Pass } from "./layout.js";
import { momentum } from "./momentum.js";
import type { ConservativeSettings } from "./settings.js";
import { surfaceSolver, zonalMeans } from "./surface.js";

/**
 * The depth comes from the fluxes, so mass holds whatever the solver's tolerance. The pressure comes from the solver's
 * own surface, because the narrow cells at the poles would magnify the residual by which the two differ.
 */
export function conservativeModel(setup: Setup, settings: ConservativeSettings): Model {
  const flow = new StaggeredFlow(setup, ringGrid(setup.mesh, "sl-conservative", { latitudes: ["offset"], even: true }));
  const { c, h, orography, vectors } = flow;
  const { theta } = settings;
  const [pressureTerm, advected] = [flow.winds(), flow.winds()];
  const [surface, rise, depth, excess, correction] = [0, 1, 2, 3, 4].map(() => c.allocate(c.scalar));
  const advectMomentum = momentum(flow, settings, pressureTerm, advected);
  const profile = zonalMeans(h, c.nlon);
  vectors.combine(surface, 1, h, 1, orography);

  function stepper(dt: number): Model["step"] {
    const addOutflow = outflow(flow, settings, dt, depth, advected);
    const solve = surfaceSolver(flow, settings, dt, addOutflow, profile);
    return (index) => {
      flow.force(index * dt, dt);
      // (8), and the known terms of (10), or if split of (16).
      if (theta < 1) c.gradient(surface, pressureTerm[0], pressureTerm[1], -(1 - theta) * dt * setup.problem.gravity);
      const runaway = advectMomentum(dt);
      if (runaway) return runaway;
      // (9) or (15) in the fluxes of (5). The first guess is that the surface rises as much as in the last step.
      vectors.combine(depth, 1, h);
      vectors.combine(surface, 1, surface, 1, rise);
      addOutflow(Pass.Predict, surface, h, -1);
      vectors.combine(excess, 1, h, 1, orography, -1, surface);
      // (11) or (17), for what that guess lacks.
      const failure = solve(excess, correction);
      addOutflow(Pass.Correct, correction, h, -1);
      vectors.combine(surface, 1, surface, 1, correction);
      vectors.combine(rise, 1, rise, 1, correction);
      return failure;
    };
  }

  let prepared: Model["step"] | undefined;
  const step: Model["step"] = (index, dt) => {
    prepared ??= stepper(dt);
    return prepared(index, dt);
  };
  return flow.model(step, { surface, rise, profile }, () => flow.volume());
}
