import { DEGREE } from "../../base/units.js";
import type { Arrivals, Pair, StaggeredFlow } from "../../model/staggered-flow.js";
import type { KernelPlan } from "../../runtime/arena.js";
import { kernelModule } from "../../runtime/kernel-module.js";
import { isPole } from "../../spaces/c-grid/stagger.js";
import { Stencils } from "../../transport/stencils.js";
import { setArrays } from "../../transport/sweep.js";
import { Carried, Upstream } from "./layout.js";
import type { GridpointSettings } from "./scheme.js";

/** Brings values to the points of one lattice, along the trajectories of a step. */
export type Carrier = (dt: number) => void;

/** `later` is the wind on the lattice half a step ahead. */
export function scalarCarrier(
  flow: StaggeredFlow,
  settings: GridpointSettings,
  fields: { later: Pair; input: Float64Array; output: Float64Array },
): Carrier {
  const { later, input, output } = fields;
  const plan = planFor(flow, flow.centres, settings, later, [[input], [input]]);
  plan.set(Upstream.Output, output.byteOffset);
  return carrier(flow, plan, ["carry"]);
}

/** Writes over component `k` of the flow's wind. Each of `fields` has both components on that lattice. */
export function windCarrier(
  flow: StaggeredFlow,
  settings: GridpointSettings,
  k: number,
  fields: { wind: Pair; later: Pair; pushed: Pair },
): Carrier {
  const { lattice } = flow.faces[k];
  const [plain, curved] = [0, 1].map(() => [lattice.field(), lattice.field()]);
  const plan = planFor(flow, flow.faces[k], settings, fields.later, [plain, curved]);
  plan.set(Upstream.Carried, k ? Carried.North : Carried.East);
  setArrays(plan, Upstream.Coriolis, [flow.coriolis[k], ...fields.wind]);
  setArrays(plan, Upstream.Pushed, [...fields.pushed, ...plain, ...curved, flow.wind[k]]);
  return carrier(flow, plan, ["firstHalf", "carry"]);
}

function carrier({ c }: StaggeredFlow, plan: KernelPlan, kernels: string[]): Carrier {
  const loops = kernels.map((name) => c.pool.loop(kernelModule(import.meta.url), name));
  return (dt) => {
    plan.set(Upstream.Step, dt);
    plan.set(Upstream.Span, dt / c.radius);
    for (const loop of loops) loop(plan, plan.get(Upstream.Rows));
  };
}

/** `sources` are what the polar rows interpolate, and what the others do. */
function planFor(
  { c }: StaggeredFlow,
  { on, lattice }: Arrivals,
  { cap, iterations }: GridpointSettings,
  later: Pair,
  sources: Float64Array[][],
): KernelPlan {
  const { arena, threads } = c.pool;
  const scratch = Array.from({ length: Upstream.Slots - Upstream.Found }, () => arena.doubles(threads * c.nlon));
  const rings = [...on.latitudes].flatMap((latitude, j) => [
    Math.sin(latitude),
    Math.cos(latitude),
    isPole(on, j) ? 0 : Math.tan(latitude),
    Number(Math.abs(latitude) > cap * DEGREE + 1e-9),
  ]);
  const plan = arena.plan(Upstream.Slots, {
    [Upstream.Columns]: c.nlon,
    [Upstream.Rows]: on.rows,
    [Upstream.Shift]: on.shift,
    [Upstream.RowsPerRadian]: 1 / c.dlat,
    [Upstream.Rings]: arena.store(Float64Array.from(rings)),
    [Upstream.Iterations]: iterations,
  });
  setArrays(plan, Upstream.Cosines, [lattice.cosines, lattice.sines]);
  setArrays(plan, Upstream.Later, later);
  setArrays(plan, Upstream.Found, scratch);
  for (const [k, fields] of [later, ...sources].entries()) {
    const stencils = new Stencils(lattice, threads * c.nlon);
    stencils.prepare(k ? "cubic" : "linear", fields, scratch, fields.length > 1 ? [-1, -1] : [1]);
    plan.set(Upstream.MidpointStencils + k, stencils.plan.address);
  }
  return plan;
}
