/** The scheme of McDonald and Bates (1989), whose numbers the equations have. */

import { noteIdleSettings } from "../../model/idle-settings.js";
import type { Model, Setup } from "../../model/scheme.js";
import { StaggeredFlow, type StaggeredVector } from "../../model/staggered-flow.js";
import type { SeparableOperator } from "../../solvers/separable/separable.js";
import { inverseHelmholtz } from "../../spaces/c-grid/helmholtz.js";
import { ringGrid } from "../../spaces/rings/grid.js";
import { scalarAdvector, windAdvector } from "./advection.js";
import { type GridpointSettings, options } from "./settings.js";

export function gridpointModel(setup: Setup, settings: GridpointSettings): Model {
  const flow = new StaggeredFlow(setup, ringGrid(setup.mesh, "sl-gridpoint", { latitudes: ["poles"], even: true }));
  const idle = setup.problem.equations === "advection" && "in advection";
  noteIdleSettings(setup.note, options, settings, { damping: idle, reference: idle });
  return idle ? advection(flow, settings) : shallowWater(flow, settings);
}

function shallowWater(flow: StaggeredFlow, settings: GridpointSettings): Model {
  const { c, h, orography, wind, vectors } = flow;
  const [u, v] = wind;
  const { gravity } = flow.setup.problem;
  const { damping } = settings;
  const reference = Float64Array.of(settings.reference ?? h.reduce((a, b) => Math.max(a, b)));
  const { before, later, update: extrapolate } = flow.extrapolatedWind();
  const accelerated = flow.winds();
  const [divergence, pressure, source, ...centred] = [0, 1, 2, 3, 4].map(() => c.allocate(c.scalar));
  const laterAtCentres: StaggeredVector = [centred[0], centred[1]];
  const completed = [wind, later, accelerated].map((vector) => flow.completed(vector));
  const advectors = [
    scalarAdvector(flow, settings, { ahead: laterAtCentres, input: source, output: h }),
    ...[0, 1].map((k) => {
      const [now, ahead, forced] = completed.map(({ at }) => at[k]);
      return windAdvector(flow, settings, k, { wind: now, ahead, accelerated: forced });
    }),
  ];
  let helmholtz: SeparableOperator | undefined;

  /** Leaves the right-hand sides of (13) to (15) in the place of the wind and the depth. */
  function explicitPart(dt: number): void {
    c.divergence(u, v, divergence);
    vectors.combine(pressure, gravity, h, gravity, orography, -damping, divergence);
    for (const k of [0, 1]) vectors.combine(accelerated[k], 1, wind[k]);
    c.gradient(pressure, accelerated[0], accelerated[1], -dt / 2, 1);
    vectors.combine(source, 1, h, (dt / 2) * reference[0], divergence);
    vectors.addProduct(source, -dt, h, divergence, 1, source);
    for (const vector of completed) vector.update();
    for (const advect of advectors) advect(dt);
  }

  /** (17), solved for φ - cD, which spares the Laplacian on its right. */
  function implicitPart(dt: number): void {
    const stiffness = (dt / 2) * gravity * reference[0] + damping;
    helmholtz ??= inverseHelmholtz(c, (dt / 2) * stiffness);
    vectors.combine(pressure, gravity, h, gravity, orography);
    c.divergence(u, v, pressure, -stiffness, 1);
    helmholtz.apply(pressure);
    c.gradient(pressure, u, v, -dt / 2, 1);
    vectors.combine(h, 1 / gravity, pressure, -1, orography);
    c.divergence(u, v, h, damping / gravity, 1);
  }

  const step = (index: number, dt: number): undefined => {
    extrapolate(index === 0);
    flow.centre(later, laterAtCentres);
    flow.force(index * dt, dt / 2);
    explicitPart(dt);
    implicitPart(dt);
    flow.force((index + 1) * dt, dt / 2);
  };
  return flow.model(step, { previousWind: before, reference });
}

function advection(flow: StaggeredFlow, settings: GridpointSettings): Model {
  return flow.advectionModel((ahead, output) => ({
    advect: scalarAdvector(flow, settings, { ahead, input: flow.h, output }),
  }));
}
