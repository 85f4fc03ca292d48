/** The scheme of Yoshimura (2021), whose numbers the equations have. Both of its β are 1. */

import { keepLast } from "../../base/keep-last.js";
import { advectionStep } from "../../model/advection.js";
import { initialScales } from "../../model/lattice-flow.js";
import type { Model, Setup } from "../../model/scheme.js";
import { Basis } from "../../spaces/double-fourier/layout.js";
import { Departures } from "../../transport/departures.js";
import { FittedFlow } from "./fitted-flow.js";
import { rightSides } from "./right-sides.js";
import type { DfsSettings } from "./settings.js";

/** h̄ over the greatest initial depth. The extrapolated terms are stable where h̄ is the deeper. */
const HEADROOM = 1.1;

export function dfsModel(setup: Setup, settings: DfsSettings): Model {
  const fitted = new FittedFlow(setup, settings);
  return setup.problem.equations === "advection" ? advection(fitted) : shallowWater(fitted);
}

function shallowWater(fitted: FittedFlow): Model {
  const { flow, galerkin, chi, psi, surface: h } = fitted;
  const { algebra, dfs, setup } = flow;
  const { radius, gravity } = setup.problem;
  const reference = Float64Array.of(HEADROOM * initialScales(flow.shape.grid, setup.problem).depth);
  const [east, north, D] = [Basis.Vector, Basis.Vector, Basis.Scalar].map((basis) => flow.field(basis));
  const gradientOf = (scalar: Float64Array): (() => void) =>
    algebra.assigner(...galerkin.vector([east.coefficients, north.coefficients], scalar));
  gradientOf(fitted.orography)();
  const orographyGradient = [flow.lattice.field(), flow.lattice.field()];
  dfs.synthesiser(
    [east, north].map((field, k) => ({ ...field, values: orographyGradient[k] })),
    fitted.cutoffs,
  )();
  const R = rightSides(flow, { gradient: [east.values, north.values], divergence: D.values, orographyGradient });

  /** (114a) and (115a). The paper eliminates h⁺ to reach (121). Eliminating D⁺ spares the Poisson problems (122) and (123). */
  const implicitPart = keepLast((dt: number) => {
    const [gSpan, hSpan] = [gravity, reference[0]].map((scale) => (scale * dt) / (2 * radius));
    const helmholtz = algebra.solver({
      solve: (m, row, column) => galerkin.mass.at(m, row, column) - gSpan * hSpan * galerkin.stiffness(m, row, column),
      bandwidth: 4,
    });
    return [
      // (1 - (Δt/2)² g h̄ ∇²) h⁺ = Rh - (Δt/2) h̄ ∇²Rχ
      algebra.assigner([h, [1, galerkin.moments, flow.depth.coefficients], ...galerkin.laplacian(chi, -hSpan)]),
      () => helmholtz.apply(h),
      // χ⁺ = Rχ - (Δt/2) g h⁺, by (116), and ψ⁺ is Rψ, by (117).
      algebra.assigner([chi, [1, algebra.identity, chi], [-gSpan, algebra.identity, h]]),
      fitted.diffuser([chi, psi, h], dt),
    ];
  });

  /** ∇h⁺, D⁺ = ∇²χ⁺, the wind of (49), and their values at the grid points. */
  const syntheses = [
    gradientOf(h),
    galerkin.laplacianOf(chi, fitted.spare, D.coefficients),
    fitted.synthesiser([east, north, D]),
  ];
  const toGrid = (): void => {
    for (const synthesis of syntheses) synthesis();
  };

  function step(index: number, dt: number): undefined {
    R.form(index, dt, reference[0]); // (113), (114b) and (115b)
    fitted.analyse(); // (19) to (25)
    fitted.fitWind(); // Rχ and Rψ, by (51) to (62)
    for (const solve of implicitPart(dt)) solve();
    toGrid();
  }
  return fitted.model(step, toGrid, { ...R.past, reference });
}

function advection(fitted: FittedFlow): Model {
  const { flow, surface } = fitted;
  const arrived = { ...flow.depth, values: flow.lattice.field() };
  const analyse = flow.dfs.analyser([arrived], fitted.cutoffs);
  const fit = fitted.galerkin.fitter(flow.depth.coefficients, surface);
  const toGrid = fitted.synthesiser([]);
  const diffusion = keepLast((dt: number) => fitted.diffuser([surface], dt));
  const departures = new Departures(flow.lattice, 3, "cubic");
  const wind = [flow.u.values, flow.v.values] as const;
  const step = advectionStep(flow.setup, {
    ...{ given: flow.given, h: flow.depth.values, arrived: arrived.values, wind },
    trace: (dt) => departures.trace(wind, dt / flow.setup.problem.radius),
    advect: () => departures.stencils.interpolate("cubic", [flow.depth.values], [arrived.values]),
    finish(dt) {
      if (flow.setup.problem.wind) for (const stage of [fitted.analyse, fitted.fitWind]) stage();
      for (const stage of [analyse, fit, diffusion(dt), toGrid]) stage();
    },
  });
  return fitted.model(step, toGrid, {});
}
