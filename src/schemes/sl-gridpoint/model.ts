/** The scheme of McDonald and Bates (1989), whose numbers the equations have. */

import type { Model, Setup } from "../../model/scheme.js";
import { type Pair, StaggeredFlow } from "../../model/staggered-flow.js";
import type { SeparableOperator } from "../../solvers/separable/separable.js";
import { inverseHelmholtz } from "../../spaces/c-grid/helmholtz.js";
import { ringGrid } from "../../spaces/rings/grid.js";
import type { GridpointSettings } from "./scheme.js";
import { scalarCarrier, windCarrier } from "./upstream.js";

export function gridpointModel(setup: Setup, settings: GridpointSettings): Model {
  const flow = new StaggeredFlow(setup, ringGrid(setup.mesh, "sl-gridpoint", { latitudes: ["poles"], even: true }));
  return setup.problem.equations === "advection" ? advection(flow, settings) : shallowWater(flow, settings);
}

function shallowWater(flow: StaggeredFlow, settings: GridpointSettings): Model {
  const { c, h, ground, wind, pointwise } = flow;
  const [u, v] = wind;
  const { gravity } = flow.setup.problem;
  const { damping } = settings;
  const reference = Float64Array.of(settings.reference ?? h.reduce((a, b) => Math.max(a, b)));
  const [before, later, pushed] = [flow.winds(), flow.winds(), flow.winds()];
  const [divergence, pressure, source, ...centred] = [0, 1, 2, 3, 4].map(() => c.allocate(c.scalar));
  const laterAtCentres: Pair = [centred[0], centred[1]];
  const completed = [wind, later, pushed].map((vector) => flow.completed(vector));
  const carriers = [
    scalarCarrier(flow, settings, { later: laterAtCentres, input: source, output: h }),
    ...[0, 1].map((k) => {
      const [now, ahead, forced] = completed.map(({ at }) => at[k]);
      return windCarrier(flow, settings, k, { wind: now, later: ahead, pushed: forced });
    }),
  ];
  let helmholtz: SeparableOperator | undefined;

  /** The wind of the trajectories is extrapolated to the middle of the step. */
  function extrapolate(isFirst: boolean): void {
    for (const k of [0, 1]) {
      pointwise.combine(later[k], 1.5, wind[k], -0.5, isFirst ? wind[k] : before[k]);
      pointwise.combine(before[k], 1, wind[k]);
    }
    flow.centre(later, laterAtCentres);
  }

  /** Leaves the right-hand sides of (13) to (15) in the place of the wind and the depth. */
  function explicitPart(dt: number): void {
    c.divergence(u, v, divergence);
    pointwise.combine(pressure, gravity, h, gravity, ground, -damping, divergence);
    for (const k of [0, 1]) pointwise.combine(pushed[k], 1, wind[k]);
    c.gradient(pressure, pushed[0], pushed[1], -dt / 2, 1);
    pointwise.combine(source, 1, h, (dt / 2) * reference[0], divergence);
    pointwise.addProduct(source, -dt, h, divergence, 1, source);
    for (const vector of completed) vector.update();
    for (const carry of carriers) carry(dt);
  }

  /** (17), solved for φ - cD, which spares the Laplacian on its right. */
  function implicitPart(dt: number): void {
    const stiffness = (dt / 2) * gravity * reference[0] + damping;
    helmholtz ??= inverseHelmholtz(c, (dt / 2) * stiffness);
    pointwise.combine(pressure, gravity, h, gravity, ground);
    c.divergence(u, v, pressure, -stiffness, 1);
    helmholtz.apply(pressure);
    c.gradient(pressure, u, v, -dt / 2, 1);
    pointwise.combine(h, 1 / gravity, pressure, -1, ground);
    c.divergence(u, v, h, damping / gravity, 1);
  }

  const step = (index: number, dt: number): undefined => {
    extrapolate(index === 0);
    flow.force(index * dt, dt / 2);
    explicitPart(dt);
    implicitPart(dt);
    flow.force((index + 1) * dt, dt / 2);
  };
  return flow.model(step, [...before, reference]);
}

function advection(flow: StaggeredFlow, settings: GridpointSettings): Model {
  const { c, h } = flow;
  const [u, v, carried] = [0, 1, 2].map(() => c.allocate(c.scalar));
  const carry = scalarCarrier(flow, settings, { later: [u, v], input: h, output: carried });
  const copyWithPolarMeans = c.average(c.scalar, c.scalar, 2, "scalar");
  const step = (_: number, dt: number): undefined => {
    flow.centre(flow.wind, [u, v]);
    carry(dt);
    copyWithPolarMeans(carried, h);
  };
  return flow.model(step, []);
}
