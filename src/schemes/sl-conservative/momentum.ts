import type { Pair, StaggeredFlow } from "../../model/staggered-flow.js";
import type { KernelPlan } from "../../runtime/arena.js";
import { kernelModule } from "../../runtime/kernel-module.js";
import type { StepFailure } from "../../runtime/step-failure.js";
import { Stencils } from "../../transport/stencils.js";
import { setArrays } from "../../transport/sweep.js";
import { Momentum } from "./layout.js";
import type { ConservativeSettings } from "./scheme.js";

/** Sets `output` to all of the new wind but the implicit pressure gradient. `push` is the change by the explicit one. */
export function momentum(
  flow: StaggeredFlow,
  settings: ConservativeSettings,
  push: Pair,
  output: Pair,
): (dt: number) => StepFailure | undefined {
  const { c } = flow;
  const { theta, theta1 } = settings;
  const [winds, pushes] = [flow.completed(flow.wind), flow.completed(push)];
  const speeds = [c.u, c.v].map(({ rows }) => c.pool.arena.doubles(rows));
  const plans = [0, 1].map((k) => planFor(flow, settings, k, winds.at[k], pushes.at[k], output[k], speeds[k]));
  const [depart, arrive] = ["depart", "arrive"].map((name) => c.pool.loop(kernelModule(import.meta.url), name));
  const implicit = theta1 ?? theta;

  return (dt) => {
    winds.update();
    if (theta < 1) pushes.update();
    let fastest = 0;
    for (const [k, plan] of plans.entries()) {
      plan.set(Momentum.Explicit, (1 - implicit) * dt);
      plan.set(Momentum.Implicit, implicit * dt);
      plan.set(Momentum.Split, (theta1 ?? 0) * dt);
      depart(plan, speeds[k].length);
      for (const squared of speeds[k]) fastest = Math.max(fastest, Math.sqrt(squared));
    }
    const arc = (fastest * dt) / c.radius;
    if (!(arc < Math.PI))
      return { cause: `a wind of ${fastest.toPrecision(3)} m/s would go half round the planet in a step` };
    const substeps = 1 + Math.floor(arc / Math.min(c.dlat, c.dlon));
    for (const [k, plan] of plans.entries()) {
      plan.set(Momentum.Substeps, substeps);
      plan.set(Momentum.Span, dt / substeps / c.radius);
      // The rows of v on the poles are not unknowns.
      arrive(plan, speeds[k].length - k, k);
    }
    return undefined;
  };
}

function planFor(
  flow: StaggeredFlow,
  { trajectories, interpolation }: ConservativeSettings,
  component: number,
  wind: Pair,
  push: Pair,
  output: Float64Array,
  speeds: Float64Array,
): KernelPlan {
  const { nlon, pool } = flow.c;
  const { on, lattice } = flow.faces[component];
  const carried = [lattice.field(), lattice.field()];
  const scratch = Array.from({ length: Momentum.Slots - Momentum.Found }, () =>
    pool.arena.doubles(pool.threads * nlon),
  );
  const latitudes = [...on.latitudes].flatMap((latitude) => [Math.sin(latitude), Math.cos(latitude)]);
  const plan = pool.arena.plan(Momentum.Slots, {
    [Momentum.Columns]: nlon,
    [Momentum.Component]: component,
    [Momentum.Latitudes]: pool.arena.store(Float64Array.from(latitudes)),
    [Momentum.Stages]: trajectories === "rk2" ? 2 : 1,
  });
  setArrays(plan, Momentum.Speeds, [speeds, lattice.cosines, lattice.sines, flow.coriolis[component]]);
  setArrays(plan, Momentum.Wind, [...wind, ...push, ...carried, output]);
  setArrays(plan, Momentum.Found, scratch);
  for (const [k, fields] of [wind, carried].entries()) {
    const stencils = new Stencils(lattice, pool.threads * nlon);
    stencils.prepare(k ? interpolation : "linear", fields, scratch, [-1, -1]);
    plan.set(Momentum.WindStencils + k, stencils.plan.address);
  }
  return plan;
}
