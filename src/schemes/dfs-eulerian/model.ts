/**
 * The Eulerian double Fourier models of Cheong (2000), for advection and the vorticity equation, and of Cheong et al.
 * (2002), for shallow water. Equation numbers with a dash are the first's, and those with a point the second's.
 * With η = ζ + f, K = v²/2, and the geopotential split into its mean Φ̄ and the rest Φ′:
 *
 *     ∂ζ/∂t  = -v·∇η   (3-1)      or, in flux form,   -∇·ηv  , (4.5)
 *     ∂δ/∂t  = k·∇×ηv - ∇²(Φ′ + K)   (4.10)
 *     ∂Φ′/∂t = -∇·Φ′v - Φ̄δ           (4.11)
 *
 * Here the free surface s stands for Φ / g, and a reference depth H for Φ̄ / g. A step takes the tendencies by the
 * transform method (tendencies.ts), solves for the gravity waves, and applies the harmonic filters.
 */

import { InputError } from "../../base/errors.js";
import { describePlace } from "../../mesh/geometry.js";
import type { Model, Setup } from "../../model/scheme.js";
import { createModel } from "../../model/shell.js";
import { leastWind } from "../../model/similarity.js";
import type { SeriesProduct } from "../../spaces/double-fourier/algebra.js";
import { harmonicFilter } from "../../spaces/double-fourier/filter.js";
import { Basis } from "../../spaces/double-fourier/layout.js";
import { ringGrid } from "../../spaces/rings/grid.js";
import { norm, pointAt } from "../../sphere/vector.js";
import { leapfrog } from "../../time/leapfrog.js";
import type { TimeLevel } from "../../time/stepper.js";
import { type Filters, methodOf } from "./method.js";
import { outputOf } from "./output.js";
import { projector } from "./projection.js";
import type { EulerianSettings } from "./settings.js";
import { type SeriesLevel, SeriesState } from "./state.js";
import { shallowWaterTendencies, type Tendencies, transportTendencies } from "./tendencies.js";

/**
 * The default step times the frequency of the highest degree. Only a harmonic filter slows the shorter waves near the
 * poles. In advection, the limit is the leapfrog's error in phase.
 */
const COURANT = { filtered: 0.8, unfiltered: 0.3, advection: 0.12 };

export function eulerianModel(setup: Setup, settings: EulerianSettings): Model {
  const { problem } = setup;
  const grid = ringGrid(setup.mesh, "dfs-eulerian", { latitudes: ["offset"], even: true, fewestRings: 6 });
  const method = methodOf(setup, grid, settings);
  const { truncation, projection } = method;
  const state = new SeriesState(setup, grid, truncation, settings.polar);
  const { now, scales } = state;
  const tendencies =
    problem.equations === "shallow-water"
      ? shallowWaterTendencies(state)
      : transportTendencies(state, method.inFluxForm);
  const level = (of: SeriesLevel): TimeLevel => Object.fromEntries(tendencies.names.map((name) => [name, of[name]]));
  const [before, next] = [state.level(), state.level()];
  const levels = Object.fromEntries(tendencies.names.map((name) => [name, [now[name], before[name]]]));
  let known: { span: number; advance(): void } | undefined;
  const stepper = leapfrog(setup.pool, {
    before: level(before),
    now: level(now),
    next: level(next),
    asselin: method.asselin,
    advance({ time, span, dt, filter }) {
      if (!filter && time > 0) state.setWind(time);
      const failure = tendencies.evaluate(time);
      if (failure) return failure;
      if (known?.span !== span)
        known = { span, advance: advancer(state, tendencies, before, next, span, method.filters(span, dt)) };
      known.advance();
    },
  });
  const project = projection > 0 ? projector(state.operators) : undefined;
  const output = outputOf(state);
  if (problem.equations === "shallow-water") checkWet(state);
  return createModel(setup, {
    location: "vertex",
    defaultStep() {
      const wavenumber = Math.sqrt(truncation * (truncation + 1)) / problem.radius;
      if (problem.equations === "advection") return COURANT.advection / (wavenumber * scales[1]);
      const frequency = wavenumber * Math.max(scales[1], leastWind(problem)) + 2 * norm(problem.omega);
      return (method.isFiltered ? COURANT.filtered : COURANT.unfiltered) / frequency;
    },
    evaluations: stepper.evaluations,
    step(index, dt) {
      const failure = stepper.step(index, dt);
      state.setWind((index + 1) * dt);
      // The spherical harmonics filter, (3-15).
      if (project && (index + 1) % projection === 0) Object.values(levels).flat().forEach(project);
      return failure;
    },
    state: { arrays: () => ({ scales, ...levels, ...(problem.wind && { wind: [now.vorticity, now.divergence] }) }) },
    patches: () => [grid.patch(output.fields())],
    ...output,
  });
}

/** A function that sets `next`, which is `span` seconds after `before`, from the tendencies, and filters it. */
function advancer(
  state: SeriesState,
  tendencies: Tendencies,
  before: SeriesLevel,
  next: SeriesLevel,
  span: number,
  filters: ReturnType<Filters>,
): () => void {
  const { operators, algebra } = state;
  const [advected] = tendencies.names;
  const fields = tendencies.names.map((name) => next[name]);
  const stages = [
    // ζ(p+1) = ζ(p-1) + 2Δt J(p), the right-hand side of (4.6).
    algebra.assigner([next[advected], [1, operators.identity, before[advected]], ...tendencies.terms(advected, span)]),
    ...(tendencies.kinetic ? [gravityWaves(state, tendencies, before, next, span / 2, tendencies.kinetic)] : []),
    // [1 + γ(-1)^q ∇^2q] w = g, which is (2.6) for q = 2, on the predicted fields as in section 4.4.2.
    ...filters.map(({ order, gamma }) => harmonicFilter(operators, fields, order, gamma)),
  ];
  return () => {
    for (const stage of stages) stage();
    if (advected === "vorticity") operators.setMean(next.vorticity, 0);
  };
}

/**
 * The terms -∇²Φ′ of (4.10) and -Φ̄δ of (4.11), taken semi-implicitly. Section 4.4.2 does not write that step out.
 * The means δ and s of the divergence and the surface before and after a step of 2τ obey s = Q - τHδ and
 * (1 - τ²gH∇²) δ = P - τ∇²(K + gQ), where P and Q are their old values with τ of their explicit tendencies.
 */
function gravityWaves(
  state: SeriesState,
  tendencies: Tendencies,
  before: SeriesLevel,
  next: SeriesLevel,
  half: number,
  kinetic: Float64Array,
): () => void {
  const { operators, algebra, dfs, scales, setup } = state;
  const { identity, mass } = operators;
  const [gravity, depth] = [setup.problem.gravity / setup.problem.radius ** 2, scales[0]];
  const mean = dfs.allocate();
  const old = (name: keyof SeriesLevel, sign = 1): SeriesProduct => [sign, identity, before[name]];
  const prepare = algebra.assigner(
    [next.divergence, old("divergence"), ...tendencies.terms("divergence", half)],
    [next.surface, old("surface"), ...tendencies.terms("surface", half)],
    [kinetic, [1, identity, kinetic], [gravity, identity, next.surface]],
    [mean, [1, mass, next.divergence], ...operators.laplacian(-half, kinetic)],
  );
  const helmholtz = operators.implicit(half * half * gravity * depth);
  const finish = algebra.assigner(
    [next.divergence, [2, identity, mean], old("divergence", -1)],
    [next.surface, [2, identity, next.surface], [-2 * half * depth, identity, mean], old("surface", -1)],
  );
  return () => {
    prepare();
    helmholtz.apply(mean);
    operators.setMean(mean, 0);
    finish();
  };
}

function checkWet({ dfs, grid, now, orography }: SeriesState): void {
  const depths = dfs.synthesise(
    Basis.Cheong,
    now.surface.map((surface, k) => surface - orography[k]),
  );
  const dry = depths.findIndex((h) => !(h > 0));
  if (dry < 0) return;
  throw new InputError(
    `as a series, the initial depth is ${depths[dry].toPrecision(3)} m at ` +
      `${describePlace("sphere", pointAt(grid.mesh.vertices, dry))}. A series overshoots at steep slopes: raise the ` +
      "free surface, or smooth the orography with orbmesh remap --smooth",
  );
}
