import { byStep, checkTruncation, evenGrid, SeriesFlow } from "../../model/double-fourier-flow.js";
import { initialScales } from "../../model/lattice-flow.js";
import type { Model, Setup } from "../../model/scheme.js";
import { Basis } from "../../spaces/double-fourier/layout.js";
import type { Field } from "../../spaces/double-fourier/transform.js";
import { diffuser } from "./diffusion.js";
import { Galerkin } from "./galerkin.js";
import type { DfsSettings } from "./scheme.js";
import { Upstream } from "./upstream.js";

/** The orders that the zonal filter keeps even at the poles: the paper's M₀. */
const POLAR_ORDERS = 20;
/** The reference depth over the greatest initial one. The extrapolated terms are stable where it is the deeper. */
const HEADROOM = 1.1;

/** The fitted coefficients of the flow on the unit sphere, and the parts that work on them. */
interface Parts {
  readonly flow: SeriesFlow;
  readonly galerkin: Galerkin;
  readonly cutoffs?: Int32Array;
  readonly chi: Float64Array;
  readonly psi: Float64Array;
  readonly surface: Float64Array;
  readonly ground: Float64Array;
  readonly spare: Float64Array;
  /** From the flow's values of the wind and the depth to χ and ψ, and to plain coefficients of the depth. */
  fitWind(): void;
}

interface Stepping extends Pick<Model, "step"> {
  readonly past: readonly Float64Array[];
  refresh(): void;
}

export function dfsModel(setup: Setup, settings: DfsSettings): Model {
  const parts = partsOf(setup, settings);
  const { flow, galerkin, chi, psi, surface, spare } = parts;
  const { step, refresh, past } = setup.problem.equations === "advection" ? advection(parts) : shallowWater(parts);
  const curl = flow.dfs.allocate();
  const laplacian = galerkin.laplacianOf(psi, spare, curl);
  refresh();
  return flow.model({
    state: [chi, psi, surface, ...past],
    courant: 0.5,
    longestStep: 3600,
    step,
    refresh,
    curl() {
      laplacian();
      return curl;
    },
  });
}

/** Fits the initial flow. */
function partsOf(setup: Setup, settings: DfsSettings): Parts {
  const shape = evenGrid(setup.mesh, "dfs");
  const truncation = checkTruncation(shape, settings.truncation ?? shape.steps - 1, 1);
  const order = Math.min(truncation, shape.order);
  const flow = new SeriesFlow(setup, shape, { orders: order + 1, degrees: truncation + 1, fields: 6 });
  const { dfs, algebra, depth, u, v } = flow;
  const galerkin = new Galerkin(algebra);
  const filter = Int32Array.from(dfs.colatitudes, (theta) => POLAR_ORDERS + order * Math.sin(theta));
  const cutoffs = settings.filter === "on" ? filter : undefined;
  const [chi, psi, surface, ground, spare] = [0, 1, 2, 3, 4].map(() => dfs.allocate());
  const analyse = dfs.analyser([u, v, depth], cutoffs);
  const solveFit = galerkin.vectorFitter([u.coefficients, v.coefficients], chi, psi);
  const fitWind = (): void => {
    analyse();
    solveFit();
  };
  flow.pointwise.combine(depth.values, 1, depth.values, 1, flow.ground.values);
  fitWind();
  galerkin.fitter(depth.coefficients, surface)();
  dfs.analyser([flow.ground], cutoffs)();
  galerkin.fitter(flow.ground.coefficients, ground)();
  algebra.assigner([flow.ground.coefficients, [1, galerkin.expansion, ground]])();
  dfs.synthesiser([flow.ground], cutoffs)();
  return { flow, galerkin, cutoffs, chi, psi, surface, ground, spare, fitWind };
}

function shallowWater(parts: Parts): Stepping {
  const { flow, galerkin, cutoffs, chi, psi, surface, spare } = parts;
  const { algebra, dfs, setup, depth } = flow;
  const { radius, gravity } = setup.problem;
  const [east, north, divergence] = [Basis.Vector, Basis.Vector, Basis.Scalar].map((basis) => flow.field(basis));
  const slopeOf = (fitted: Float64Array): (() => void) =>
    algebra.assigner(...galerkin.vector([east.coefficients, north.coefficients], fitted));
  const groundSlope = [east, north].map((field) => ({ ...field, values: flow.lattice.field() }));
  slopeOf(parts.ground)();
  dfs.synthesiser(groundSlope, cutoffs)();
  const upstream = new Upstream(
    flow,
    [east.values, north.values, divergence.values],
    groundSlope.map(({ values }) => values),
  );
  const reference = Float64Array.of(HEADROOM * initialScales(flow.shape.grid, setup.problem).depth);
  const outputs = [
    slopeOf(surface),
    galerkin.laplacianOf(chi, spare, divergence.coefficients),
    synthesiser(parts, [east, north, divergence]),
  ];
  const refresh = (): void => {
    for (const output of outputs) output();
  };

  // The paper eliminates the height and solves for the divergence. This is the same system, with fewer solves.
  const solvers = byStep((dt) => {
    const [push, swell] = [gravity, reference[0]].map((scale) => (scale * dt) / (2 * radius));
    const helmholtz = algebra.solver({
      solve: (m, row, column) => galerkin.mass.at(m, row, column) - push * swell * galerkin.stiffness(m, row, column),
      reach: 4,
    });
    return [
      algebra.assigner([surface, [1, galerkin.moments, depth.coefficients], ...galerkin.laplacian(chi, -swell)]),
      () => helmholtz.apply(surface),
      algebra.assigner([chi, [1, algebra.identity, chi], [-push, algebra.identity, surface]]),
      diffusion(parts, [chi, psi, surface], dt),
    ];
  });
  return {
    past: [...upstream.past, reference],
    refresh,
    step(index, dt) {
      upstream.form(index, dt, reference[0]);
      parts.fitWind();
      for (const solve of solvers(dt)) solve();
      refresh();
      return undefined;
    },
  };
}

function advection(parts: Parts): Stepping {
  const { flow, galerkin, surface } = parts;
  const { depth } = flow;
  const arrived = { ...depth, values: flow.lattice.field() };
  const analyse = flow.dfs.analyser([arrived], parts.cutoffs);
  const solveFit = galerkin.fitter(depth.coefficients, surface);
  const refresh = synthesiser(parts, []);
  const prepared = byStep((dt) => ({ stencils: flow.steadyStencils(dt), diffuse: diffusion(parts, [surface], dt) }));
  return {
    past: [],
    refresh,
    step(_, dt) {
      const { stencils, diffuse } = prepared(dt);
      stencils.interpolate("cubic", [depth.values], [arrived.values]);
      for (const stage of [analyse, solveFit, diffuse, refresh]) stage();
      return undefined;
    },
  };
}

/** A function that sets the flow from the fitted coefficients, and the values of `others` from their plain ones. */
function synthesiser({ flow, galerkin, cutoffs, chi, psi, surface }: Parts, others: Field[]): () => void {
  const { algebra, depth, u, v, ground } = flow;
  const expand = algebra.assigner(
    [depth.coefficients, [1, galerkin.expansion, surface], [-1, algebra.identity, ground.coefficients]],
    ...galerkin.vector([u.coefficients, v.coefficients], chi, psi),
  );
  const synthesise = flow.dfs.synthesiser([depth, u, v, ...others], cutoffs);
  return () => {
    expand();
    synthesise();
  };
}

function diffusion({ flow, galerkin }: Parts, fields: Float64Array[], dt: number): () => void {
  const { viscosity, hyperviscosity, problem } = flow.setup;
  return diffuser(
    galerkin,
    fields,
    (dt * viscosity) / problem.radius ** 2,
    (dt * hyperviscosity) / problem.radius ** 4,
  );
}
