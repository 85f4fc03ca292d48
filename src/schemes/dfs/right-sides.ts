import type { SeriesFlow } from "../../model/double-fourier-flow.js";
import { cross, pointAt, scale } from "../../sphere/vector.js";
import { Stencils } from "../../transport/stencils.js";
import { Trajectories } from "../../transport/trajectories.js";
import { kernels, RightSideArgs } from "./arguments.js";

/** At the grid points: the components of ∇h and of ∇hs, and D. */
interface Derivatives {
  readonly gradient: readonly Float64Array[];
  readonly orographyGradient: readonly Float64Array[];
  readonly divergence: Float64Array;
}

interface RightSides {
  /** What a step leaves for the next to extrapolate from. */
  readonly past: { readonly pastGradient: Float64Array[]; readonly pastNonlinear: Float64Array };
  /** Overwrites the flow's values of the wind and the depth with Rv and Rh. */
  form(index: number, dt: number, reference: number): void;
}

/** The semi-Lagrangian half of a step of Yoshimura (2021): his equations (113), (114b) and (115b). */
export function rightSides(flow: SeriesFlow, derivatives: Derivatives): RightSides {
  const { lattice, setup, arithmetic: vectors } = flow;
  const { size, cosines, sines, points } = lattice;
  const { radius, gravity } = setup.problem;
  const [depth, u, v, orography] = [flow.depth, flow.u, flow.v, flow.orography].map(({ values }) => values);
  const [departing, departureWind, arrivalWind] = [0, 1, 2].map(() => lattice.vectors());
  const past = { pastGradient: [lattice.field(), lattice.field()], pastNonlinear: lattice.field() };

  const omega = pointAt(flow.shape.grid.turnToOwn(Float64Array.from(setup.problem.omega)), 0);
  const planetary = [lattice.field(), lattice.field()];
  for (let i = 0; i < size; i++) {
    const velocity = cross(scale(omega, 2 * radius), [points[0][i], points[1][i], points[2][i]]);
    for (let axis = 0; axis < 3; axis++) departing[axis][i] = velocity[axis];
  }
  lattice.toComponents(departing, planetary[0], planetary[1]);

  const [paths, stencils] = [new Trajectories(lattice), new Stencils(lattice, size)];
  const args = RightSideArgs.bind(setup.pool, {
    ...{ size, span: 0, gravitySpan: 0, reference: 0, lead: 0, rotation: omega, ...derivatives, ...past },
    ...{ cosines, sines, depth, u, v, orography, planetary, departing, departureWind, arrivalWind },
    trajectories: paths.args,
    transport: paths.components.set({ from: paths.departure, input: [u, v], output: [u, v] }),
    passes: [
      stencils.bind("linear", departureWind, paths.wind),
      stencils.bind("cubic", departureWind, paths.wind),
      stencils.bind("quintic", departing.slice(0, 2), [u, v], [-1, -1]),
    ],
    toSurface: stencils.bind("cubic", [departing[2]], [depth]),
  });
  const [prepare, advect] = [kernels.loop(setup.pool, "prepare"), kernels.loop(setup.pool, "advect")];

  function form(index: number, dt: number, reference: number): void {
    const span = dt / (2 * radius);
    args.set({ span, gravitySpan: span * gravity, reference, lead: Math.min(index, 1), rotation: scale(omega, dt) });
    paths.args.set({ halfSpan: span });
    // A force acts as ∇h does, on the trajectories too.
    const force = flow.forcing(index * dt);
    if (force)
      for (const [k, part] of derivatives.gradient.entries())
        vectors.combine(part, 1, part, -radius / gravity, force[k]);
    prepare(args);
    if (force) vectors.combine(departing[2], 1, departing[2], dt / 2, force[2]);
    advect(args);
    const next = flow.forcing((index + 1) * dt);
    if (next) for (const [k, values] of [u, v, depth].entries()) vectors.combine(values, 1, values, dt / 2, next[k]);
  }
  return { past, form };
}
