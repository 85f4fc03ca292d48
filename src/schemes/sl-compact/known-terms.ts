import { once } from "../../base/once.js";
import type { Advection } from "../../model/advection.js";
import type { LatticeFlow } from "../../model/lattice-flow.js";
import type { Setup } from "../../model/scheme.js";
import { VectorArithmetic } from "../../solvers/vectors/vectors.js";
import type { RingGrid } from "../../spaces/rings/grid.js";
import { dot, pointAt, scale } from "../../sphere/vector.js";
import { Departures } from "../../transport/departures.js";
import { BicubicSplines } from "../../transport/splines.js";
import { KnownTermArgs, kernels } from "./arguments.js";
import type { Calculus } from "./calculus.js";
import type { CompactFlow } from "./fields.js";
import type { SlCompactSettings } from "./settings.js";

/** The signs over a pole of what is advected. */
const SIGNS = [-1, -1, 1, 1, 1];

interface KnownTerms {
  /** What a step leaves for the next to extrapolate from. */
  readonly past: readonly Float64Array[];
  /** After `form`: the vector A, and the known sides of (15) and (17). */
  readonly known: readonly Float64Array[];
  /** The Coriolis parameter times the radius. */
  readonly coriolis: Float64Array;
  /** Step `index` of a run that may go backward. The first has no past to extrapolate from. */
  form(index: number, dt: number): void;
  /** That of the surface alone. */
  readonly advection: Advection;
}

/** The semi-Lagrangian half of a step: all that is known in equations (15) to (17) of Tolstykh (2002). */
export function knownTerms(
  { pool, problem }: Setup,
  { epsilon, iterations, winds }: SlCompactSettings,
  grid: RingGrid,
  calculus: Calculus,
  given: LatticeFlow,
  { fields, reference, ...orography }: CompactFlow,
): KnownTerms {
  const { lattice, fourier } = calculus;
  const { size, cosines, sines, points } = lattice;
  const { radius, gravity } = problem;
  const some = (length: number): Float64Array[] => Array.from({ length }, () => lattice.field());
  const departures = new Departures(lattice, iterations, winds);
  const [past, middle, known, coefficients] = [some(4), some(4), some(5), [...departures.scratch, ...some(2)]];
  const [knownU, knownV, knownVorticity, knownSurface, knownDivergence] = known;
  const [splines, vectors] = [new BicubicSplines(lattice), new VectorArithmetic(pool)];
  const twiceOmega = scale(pointAt(grid.turnToOwn(Float64Array.from(problem.omega)), 0), 2 * radius);
  const coriolis = lattice.field();
  for (let i = 0; i < size; i++) coriolis[i] = dot(twiceOmega, [points[0][i], points[1][i], points[2][i]]);
  const args = KnownTermArgs.bind(pool, {
    ...{ size, gravity, twiceOmega, half: 0, oldShare: 0, newShare: 0, lead: 0, reference: 0, ...fields, ...orography },
    ...{ cosines, sines, arrival: points, departure: departures.trajectories.departure, past, middle },
    ...{ knownU, knownV, knownVorticity, knownSurface, knownDivergence },
  });
  const [depart, arrive] = [kernels.loop(pool, "depart"), kernels.loop(pool, "arrive")];
  const forcing = once(() => ({ tendencies: some(4), time: Number.NaN, spectrum: fourier.allocate() }));

  function addForcing(time: number, seconds: number): void {
    if (!problem.forcing) return;
    const { tendencies, spectrum, time: last } = forcing();
    const [east, north, curl, surface] = tendencies;
    if (time !== last) {
      forcing().time = time;
      given.forcing(time, surface, east, north);
      calculus.curl(east, north, spectrum);
      fourier.synthesise(spectrum, curl);
    }
    for (const [k, tendency] of tendencies.entries()) vectors.combine(known[k], 1, known[k], seconds, tendency);
  }

  function form(index: number, dt: number): void {
    const half = dt / (2 * radius);
    const [oldShare, newShare] = [half * (1 - epsilon), half * (1 + epsilon)];
    depart(args.set({ half, oldShare, newShare, reference: reference[0], lead: index === 0 ? 0 : 0.5 }));
    addForcing(index * dt, dt / 2);
    departures.trace([middle[0], middle[1]], dt / radius);
    for (const [k, sign] of SIGNS.entries()) splines.fit(k < 4 ? known[k] : fields.divergence, coefficients[k], sign);
    departures.stencils.interpolate("spline", coefficients, known, SIGNS);
    departures.transport([knownU, knownV], [knownU, knownV]);
    arrive(args);
    addForcing((index + 1) * dt, dt / 2);
  }

  const advection: Advection = {
    trace: (dt) => departures.trace([fields.u, fields.v], dt / radius),
    advect() {
      splines.fit(fields.surface, coefficients[0]);
      departures.stencils.interpolate("spline", [coefficients[0]], [fields.surface]);
    },
  };
  return { past, known, coriolis, form, advection };
}
