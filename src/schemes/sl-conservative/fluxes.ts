import type { Pair, StaggeredFlow } from "../../model/staggered-flow.js";
import { kernelModule } from "../../runtime/kernel-module.js";
import { setArrays } from "../../transport/sweep.js";
import { Flux, type Pass } from "./layout.js";
import type { ConservativeSettings } from "./scheme.js";

/** Adds to `field`, for each cell, `sign` times what the winds that `surface` drives take from it in the step. */
export type Outflow = (pass: Pass, surface: Float64Array, field: Float64Array, sign: number) => void;

/** `depth` is that at the start of the step, and `carried` all of the new wind but the implicit pressure gradient. */
export function outflow(
  flow: StaggeredFlow,
  { theta, theta1 }: ConservativeSettings,
  dt: number,
  depth: Float64Array,
  carried: Pair,
): Outflow {
  const { c } = flow;
  const { arena } = c.pool;
  const flux = flow.winds();
  const corners = theta1 === undefined ? c.allocate(c.corner) : undefined;
  const toCorners = c.average(c.scalar, c.corner, 2, "scalar");
  const latitudes = [...c.u.latitudes].flatMap((latitude, j) => [latitude, c.v.latitudes[j]]);
  const plan = arena.plan(Flux.Slots, {
    [Flux.Columns]: c.nlon,
    [Flux.InverseHeight]: 1 / (c.radius * c.dlat),
    [Flux.InverseWidths]: arena.store(Float64Array.from(latitudes, (at) => 1 / (c.radius * c.dlon * Math.cos(at)))),
    [Flux.Span]: theta * dt,
    [Flux.Gain]: -theta * dt * flow.setup.problem.gravity,
    [Flux.NewShare]: theta / 2,
    [Flux.OldShare]: (1 - theta) / 2,
    [Flux.Corners]: corners?.byteOffset ?? 0,
  });
  setArrays(plan, Flux.Depth, [depth, ...flow.coriolis, ...carried, ...flow.wind, ...flux]);
  const accelerate = c.pool.loop(kernelModule(import.meta.url), "accelerate");

  return (pass, surface, field, sign) => {
    if (corners) toCorners(surface, corners);
    plan.set(Flux.Pass, pass);
    plan.set(Flux.Surface, surface.byteOffset);
    accelerate(plan, c.scalar.rows);
    c.divergence(flux[0], flux[1], field, sign * dt, 1);
  };
}
