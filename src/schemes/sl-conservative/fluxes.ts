import type { StaggeredFlow, StaggeredVector } from "../../model/staggered-flow.js";
import { later } from "../../runtime/kernels.js";
import { kernels, MassFluxArgs } from "./arguments.js";
import type { Pass } from "./layout.js";
import type { ConservativeSettings } from "./settings.js";

/** Adds to `field`, for each cell, `sign` times what the winds that `surface` drives take from it in the step. */
export type Outflow = (pass: Pass, surface: Float64Array, field: Float64Array, sign: number) => void;

/** `depth` is that at the start of the step, and `advected` all of the new wind but the implicit pressure gradient. */
export function outflow(
  flow: StaggeredFlow,
  { theta, theta1 }: ConservativeSettings,
  dt: number,
  depth: Float64Array,
  advected: StaggeredVector,
): Outflow {
  const { c } = flow;
  const { arena } = c.pool;
  const flux = flow.winds();
  const corners = theta1 === undefined ? c.allocate(c.corner) : null;
  const toCorners = c.average(c.scalar, c.corner, 2, "scalar");
  const latitudes = [...c.u.latitudes].flatMap((latitude, j) => [latitude, c.v.latitudes[j]]);
  const args = MassFluxArgs.bind(c.pool, {
    ...{ rows: c.scalar.rows, coriolis: flow.coriolis, wind: flow.wind, depth, advected, corners, output: flux },
    pass: later,
    surface: later,
    columns: c.nlon,
    inverseHeight: 1 / (c.radius * c.dlat),
    inverseWidths: arena.copyOf(Float64Array.from(latitudes, (at) => 1 / (c.radius * c.dlon * Math.cos(at)))),
    span: theta * dt,
    gain: -theta * dt * flow.setup.problem.gravity,
    newShare: theta / 2,
    oldShare: (1 - theta) / 2,
  });
  const accelerate = kernels.loop(c.pool, "accelerate");

  return (pass, surface, field, sign) => {
    if (corners) toCorners(surface, corners);
    accelerate(args.set({ pass, surface }));
    c.divergence(flux[0], flux[1], field, sign * dt, 1);
  };
}
