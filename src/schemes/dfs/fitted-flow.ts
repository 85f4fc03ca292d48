import { checkTruncation, evenGrid, SeriesFlow } from "../../model/double-fourier-flow.js";
import { noteIdleSettings } from "../../model/idle-settings.js";
import type { Model, Setup } from "../../model/scheme.js";
import type { StateArrays } from "../../model/state.js";
import type { SeriesField } from "../../spaces/double-fourier/transform.js";
import { diffuser } from "./diffusion.js";
import { Galerkin } from "./galerkin.js";
import { type DfsSettings, options } from "./settings.js";

/** The orders that the zonal filter keeps even at the poles: the paper's M₀. */
const POLAR_ORDERS = 20;

/** The flow as coefficients in the paper's basis, on the unit sphere. It starts as the fit to the initial flow. */
export class FittedFlow {
  readonly flow: SeriesFlow;
  readonly galerkin: Galerkin;
  readonly cutoffs?: Int32Array;
  readonly chi: Float64Array;
  readonly psi: Float64Array;
  /** The free surface, which is the paper's h, and its hs. */
  readonly surface: Float64Array;
  readonly orography: Float64Array;
  readonly spare: Float64Array;
  /** From the flow's values to plain coefficients, and from those of the wind to χ and ψ. */
  readonly analyse: () => void;
  readonly fitWind: () => void;

  constructor(setup: Setup, settings: DfsSettings) {
    const shape = evenGrid(setup.mesh, "dfs");
    const truncation = checkTruncation(shape, settings.truncation ?? shape.steps - 1, 1);
    const order = Math.min(truncation, shape.order);
    const flow = new SeriesFlow(setup, shape, { orders: order + 1, degrees: truncation + 1, fields: 6 });
    const { dfs, algebra, depth, u, v, orography: hs } = flow;
    const galerkin = new Galerkin(algebra);
    const filter = Int32Array.from(dfs.colatitudes, (theta) => POLAR_ORDERS + order * Math.sin(theta));
    const isIdle = filter.every((cutoff) => cutoff >= order);
    noteIdleSettings(setup.note, options, settings, {
      filter: isIdle && `with ${order} orders, which every ring keeps`,
    });
    [this.flow, this.galerkin, this.cutoffs] = [flow, galerkin, settings.filter === "on" ? filter : undefined];
    [this.chi, this.psi, this.surface, this.orography, this.spare] = [0, 1, 2, 3, 4].map(() => dfs.allocate());
    this.analyse = dfs.analyser([u, v, depth], this.cutoffs);
    this.fitWind = galerkin.vectorFitter([u.coefficients, v.coefficients], this.chi, this.psi);
    flow.arithmetic.combine(depth.values, 1, depth.values, 1, hs.values);
    this.analyse();
    this.fitWind();
    galerkin.fitter(depth.coefficients, this.surface)();
    dfs.analyser([hs], this.cutoffs)();
    galerkin.fitter(hs.coefficients, this.orography)();
    algebra.assigner([hs.coefficients, [1, galerkin.expansion, this.orography]])();
    dfs.synthesiser([hs], this.cutoffs)();
  }

  /** A function that sets the flow from the fitted coefficients, and the values of `others` from their plain ones. */
  synthesiser(others: SeriesField[]): () => void {
    const { dfs, algebra, depth, u, v, orography: hs } = this.flow;
    const expand = algebra.assigner(
      [depth.coefficients, [1, this.galerkin.expansion, this.surface], [-1, algebra.identity, hs.coefficients]],
      ...this.galerkin.vector([u.coefficients, v.coefficients], this.chi, this.psi),
    );
    const synthesise = dfs.synthesiser([depth, u, v, ...others], this.cutoffs);
    return () => {
      expand();
      synthesise();
    };
  }

  diffuser(fields: Float64Array[], dt: number): () => void {
    const { viscosity, hyperviscosity, problem } = this.flow.setup;
    const { radius } = problem;
    return diffuser(this.galerkin, fields, (dt * viscosity) / radius ** 2, (dt * hyperviscosity) / radius ** 4);
  }

  /** `refresh` sets the values at grid points from the coefficients, and `memory` is what a step keeps besides those. */
  model(step: Model["step"], refresh: () => void, memory: StateArrays): Model {
    const { flow, chi, psi, surface } = this;
    const vorticity = flow.dfs.allocate();
    const laplacian = this.galerkin.laplacianOf(psi, this.spare, vorticity);
    const curl = (): Float64Array => {
      laplacian();
      return vorticity;
    };
    refresh();
    return flow.model({
      state: { chi, psi, surface, ...memory },
      courant: 0.5,
      longestStep: 3600,
      step,
      refresh,
      curl,
    });
  }
}
