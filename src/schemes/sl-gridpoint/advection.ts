import { DEGREE } from "../../base/units.js";
import type { Arrivals, StaggeredFlow, StaggeredVector } from "../../model/staggered-flow.js";
import { type BoundTo, later } from "../../runtime/kernels.js";
import { isPole } from "../../spaces/c-grid/stagger.js";
import { Stencils } from "../../transport/stencils.js";
import { FirstHalfArgs, kernels, SecondHalfArgs } from "./arguments.js";
import { AdvectedField } from "./layout.js";
import type { GridpointSettings } from "./settings.js";

/** Brings values to the points of one lattice, along the trajectories of a step. */
type Advector = (dt: number) => void;

/** `ahead` is the wind on the lattice half a step later. */
export function scalarAdvector(
  flow: StaggeredFlow,
  settings: GridpointSettings,
  fields: { ahead: StaggeredVector; input: Float64Array; output: Float64Array },
): Advector {
  const { pool, radius } = flow.c;
  const { ahead, input, output } = fields;
  const args = secondHalf(flow, flow.centres, settings, ahead, [input], [input]).set({ output });
  const advect = kernels.loop(pool, "advect");
  return (dt) => advect(args.set({ dt, span: dt / radius }));
}

/** Writes over component `k` of the flow's wind. Each of `fields` has both components on that lattice. */
export function windAdvector(
  flow: StaggeredFlow,
  settings: GridpointSettings,
  k: number,
  fields: { wind: StaggeredVector; ahead: StaggeredVector; accelerated: StaggeredVector },
): Advector {
  const { pool, radius } = flow.c;
  const [{ lattice }, coriolis, { wind, ahead, accelerated }] = [flow.faces[k], flow.coriolis[k], fields];
  const [plain, curved] = [0, 1].map(() => [lattice.field(), lattice.field()]);
  const second = secondHalf(flow, flow.faces[k], settings, ahead, plain, curved);
  second.set({ quantity: k ? AdvectedField.North : AdvectedField.East, coriolis, output: flow.wind[k] });
  const { rows, columns, parallels } = second.values;
  const first = FirstHalfArgs.bind(pool, {
    rows,
    columns,
    dt: later,
    span: later,
    parallels,
    coriolis,
    wind,
    accelerated,
    plain,
    curved,
  });
  const [firstHalf, advect] = [kernels.loop(pool, "firstHalf"), kernels.loop(pool, "advect")];
  return (dt) => {
    firstHalf(first.set({ dt, span: dt / radius }));
    advect(second.set({ dt, span: dt / radius }));
  };
}

/** The polar rows interpolate `plain`, and the others `curved`. */
function secondHalf(
  { c }: StaggeredFlow,
  { on, lattice }: Arrivals,
  { cap, iterations }: GridpointSettings,
  ahead: StaggeredVector,
  plain: Float64Array[],
  curved: Float64Array[],
): BoundTo<typeof SecondHalfArgs> {
  const { arena, threads } = c.pool;
  const [found, rotation, point] = [2, 2, 3].map((length) =>
    Array.from({ length }, () => arena.doubles(threads * c.nlon)),
  );
  const parallels = [...on.latitudes].flatMap((latitude, j) => [
    Math.sin(latitude),
    Math.cos(latitude),
    isPole(on, j) ? 0 : Math.tan(latitude),
    Number(Math.abs(latitude) > cap * DEGREE + 1e-9),
  ]);
  const stencils = new Stencils(lattice, threads * c.nlon);
  const signs = plain.length > 1 ? [-1, -1] : [1];
  return SecondHalfArgs.bind(c.pool, {
    ...{ rows: on.rows, columns: c.nlon, shift: on.shift, rowsPerRadian: 1 / c.dlat, iterations },
    ...({ dt: later, span: later, output: later, quantity: AdvectedField.Scalar, coriolis: null } as const),
    ...{ cosines: lattice.cosines, sines: lattice.sines, later: ahead, found, rotation, point },
    parallels: arena.copyOf(Float64Array.from(parallels)),
    fromLater: stencils.bind("linear", ahead, found, [-1, -1]),
    fromPlain: stencils.bind("cubic", plain, found, signs),
    fromCurved: stencils.bind("cubic", curved, found, signs),
  });
}
