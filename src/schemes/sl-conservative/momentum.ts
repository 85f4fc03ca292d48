import type { StaggeredFlow, StaggeredVector } from "../../model/staggered-flow.js";
import type { BoundTo } from "../../runtime/kernels.js";
import type { StepFailure } from "../../runtime/step-failure.js";
import { Stencils } from "../../transport/stencils.js";
import { kernels, MomentumArgs } from "./arguments.js";
import type { ConservativeSettings } from "./settings.js";

/** Sets `output` to all of the new wind but the implicit pressure gradient. `pressureTerm` is the change by the explicit one. */
export function momentum(
  flow: StaggeredFlow,
  settings: ConservativeSettings,
  pressureTerm: StaggeredVector,
  output: StaggeredVector,
): (dt: number) => StepFailure | undefined {
  const { c } = flow;
  const { theta, theta1 } = settings;
  const [winds, pressureTerms] = [flow.completed(flow.wind), flow.completed(pressureTerm)];
  const lattices = [0, 1].map((k) => bind(flow, settings, k, winds.at[k], pressureTerms.at[k], output[k]));
  const [depart, arrive] = [kernels.loop(c.pool, "depart"), kernels.loop(c.pool, "arrive")];
  const implicit = theta1 ?? theta;

  return (dt) => {
    winds.update();
    if (theta < 1) pressureTerms.update();
    let fastest = 0;
    for (const args of lattices) {
      depart(args.set({ explicit: (1 - implicit) * dt, implicit: implicit * dt, split: (theta1 ?? 0) * dt }));
      for (const squared of args.values.speeds) fastest = Math.max(fastest, Math.sqrt(squared));
    }
    const arc = (fastest * dt) / c.radius;
    if (!(arc < Math.PI))
      return { cause: `a wind of ${fastest.toPrecision(3)} m/s would go half round the planet in a step` };
    const substeps = 1 + Math.floor(arc / Math.min(c.dlat, c.dlon));
    // The rows of v on the poles are not unknowns.
    for (const [k, args] of lattices.entries())
      arrive(args.set({ substeps, span: dt / substeps / c.radius }), args.values.rows - k, k);
    return undefined;
  };
}

function bind(
  flow: StaggeredFlow,
  { trajectories, interpolation }: ConservativeSettings,
  component: number,
  wind: StaggeredVector,
  pressureTerm: StaggeredVector,
  output: Float64Array,
): BoundTo<typeof MomentumArgs> {
  const { nlon, pool } = flow.c;
  const { on, lattice } = flow.faces[component];
  const departing = [lattice.field(), lattice.field()];
  const [found, point, start] = [2, 3, 3].map((length) =>
    Array.from({ length }, () => pool.arena.doubles(pool.threads * nlon)),
  );
  const latitudes = [...on.latitudes].flatMap((latitude) => [Math.sin(latitude), Math.cos(latitude)]);
  const stencils = new Stencils(lattice, pool.threads * nlon);
  return MomentumArgs.bind(pool, {
    ...{ rows: on.rows, columns: nlon, northward: component === 1, stages: trajectories === "rk2" ? 2 : 1 },
    ...{ explicit: 0, implicit: 0, split: 0, substeps: 0, span: 0 },
    ...{ cosines: lattice.cosines, sines: lattice.sines, coriolis: flow.coriolis[component] },
    ...{ wind, pressureTerm, departing, output, found, point, start },
    latitudes: pool.arena.copyOf(Float64Array.from(latitudes)),
    speeds: pool.arena.doubles(on.rows),
    fromWind: stencils.bind("linear", wind, found, [-1, -1]),
    fromDeparting: stencils.bind(interpolation, departing, found, [-1, -1]),
  });
}
