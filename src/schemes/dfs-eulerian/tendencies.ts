/** The right-hand sides of the three equations, by the transform method. */

import type { Problem } from "../../cases/case.js";
import { highestDepth, worstDepth } from "../../model/depth.js";
import { later, type ValuesOf } from "../../runtime/kernels.js";
import type { StepFailure } from "../../runtime/step-failure.js";
import { VectorArithmetic } from "../../solvers/vectors/vectors.js";
import { eastward, type SeriesProduct } from "../../spaces/double-fourier/algebra.js";
import type { Flux } from "../../spaces/double-fourier/cheong.js";
import type { SeriesField } from "../../spaces/double-fourier/transform.js";
import { pointAt } from "../../sphere/vector.js";
import { kernels, SeriesAdvectionArgs, SeriesFluxArgs, SeriesShallowWaterArgs } from "./arguments.js";
import type { SeriesLevel, SeriesState } from "./state.js";

export interface Tendencies {
  /** The fields that change. */
  readonly names: readonly (keyof SeriesLevel)[];
  /** Transforms the present flow, for `terms`. */
  evaluate(time: number): StepFailure | undefined;
  /** The terms of `scale` times a field's tendency. In shallow water they lack gravity waves and `kinetic`. */
  terms(name: keyof SeriesLevel, scale: number): SeriesProduct[];
  /** The coefficients of half the square of the speed on the unit sphere. */
  readonly kinetic?: Float64Array;
}

/** Advection or the vorticity equation, by equation 3-1 of Cheong (2000), or in flux form by its A-1. */
export function transportTendencies(state: SeriesState, inFluxForm: boolean): Tendencies {
  const { dfs, algebra, operators, cutoffs, now, scales } = state;
  const { pool, problem } = state.setup;
  const isPassive = problem.equations === "advection";
  const name = isPassive ? "surface" : "vorticity";
  const [u, v, first, second] = Array.from({ length: 4 }, () => state.field());
  const setWinds = state.windSetter(u.coefficients, v.coefficients);
  const advected = isPassive ? [now.surface] : [now.vorticity, state.coriolis];
  const zonal = advected.map((series): SeriesProduct => [inFluxForm ? 1 : eastward(), operators.identity, series]);
  const meridional = advected.map((series): SeriesProduct => [1, operators.derivative, series]);
  const prepare = inFluxForm
    ? algebra.assigner([first.coefficients, ...zonal])
    : algebra.assigner([first.coefficients, ...zonal], [second.coefficients, ...meridional]);
  const synthesiseWinds = dfs.synthesiser([u, v]);
  const synthesise = dfs.synthesiser(inFluxForm ? [first] : [first, second], cutoffs);
  const wind = windArgs(state, u, v);
  const flux = SeriesFluxArgs.bind(pool, { ...wind, east: first.values, north: second.values });
  const advection = SeriesAdvectionArgs.bind(pool, { ...wind, zonal: first.values, meridional: second.values });
  const [formFlux, advect] = [kernels.loop(pool, "formFlux"), kernels.loop(pool, "advect")];
  const analyse = dfs.analyser(inFluxForm ? [first, second] : [first], cutoffs);
  const arithmetic = new VectorArithmetic(pool);
  let hasWinds = false;
  return {
    names: [name],
    evaluate() {
      const bound = highestDepth(scales[isPassive ? 0 : 2]);
      if (!arithmetic.within(now[name], -bound, bound))
        return { cause: `${isPassive ? "h" : "the vorticity"} grew without bound` };
      if (!hasWinds) {
        setWinds();
        synthesiseWinds();
        hasWinds = isPassive && !problem.wind;
      }
      prepare();
      synthesise();
      if (inFluxForm) formFlux(flux);
      else advect(advection);
      analyse();
      return undefined;
    },
    terms: (_, scale) =>
      inFluxForm
        ? operators.divergence(-scale, fluxOf(first, second))
        : [[-scale, operators.identity, first.coefficients]],
  };
}

/**
 * Equations 4.5, 4.10 and 4.11 of Cheong et al. (2002), for the free surface. The last is in advective form. For modes
 * that are not spherical harmonics, the divergence of a flux is far from δ, which makes shallow water at a pole unstable.
 */
export function shallowWaterTendencies(state: SeriesState): Tendencies {
  const { dfs, algebra, operators, cutoffs, now, scales } = state;
  const { identity } = operators;
  const { pool } = state.setup;
  const { forcing } = state.setup.problem;
  const [u, v, east, north, outflow, derivative, depth, kinetic] = Array.from({ length: 8 }, () => state.field());
  const setWinds = state.windSetter(u.coefficients, v.coefficients);
  const prepare = algebra.assigner(
    [east.coefficients, [1, identity, now.vorticity], [1, identity, state.coriolis]],
    [depth.coefficients, [1, identity, now.surface], [-1, identity, state.orography]],
    [outflow.coefficients, [eastward(), identity, depth.coefficients]],
    [derivative.coefficients, [1, operators.derivative, depth.coefficients]],
  );
  const divergence = { ...kinetic, coefficients: now.divergence };
  const synthesise = dfs.synthesiser([u, v, east, outflow, derivative, depth, divergence], cutoffs);
  const wind = windArgs(state, u, v);
  const products = SeriesShallowWaterArgs.bind(pool, {
    rings: wind.rings,
    nlon: wind.nlon,
    reference: later,
    advection: SeriesAdvectionArgs.bind(pool, { ...wind, zonal: outflow.values, meridional: derivative.values }),
    flux: SeriesFluxArgs.bind(pool, { ...wind, east: east.values, north: north.values }),
    depth: depth.values,
    divergence: divergence.values,
  });
  const multiply = kernels.loop(pool, "shallowWater");
  const analyse = dfs.analyser([east, north, outflow, kinetic], cutoffs);
  const arithmetic = new VectorArithmetic(pool);

  /** Returns the mean of the source of mass. */
  function force(flowAt: Problem["initial"]): number {
    const { h, flux } = state.tabulate(flowAt);
    let total = 0;
    for (let i = 0; i < h.length; i++) {
      east.values[i] -= flux[1][i];
      north.values[i] += flux[0][i];
      outflow.values[i] -= h[i];
      total += state.grid.areas[i] * h[i];
    }
    return total / (4 * Math.PI);
  }

  return {
    names: ["vorticity", "divergence", "surface"],
    kinetic: kinetic.coefficients,
    evaluate(time) {
      setWinds();
      prepare();
      synthesise();
      multiply(products.set({ reference: scales[0] }));
      const [h, highest] = [depth.values, highestDepth(scales[0])];
      if (!arithmetic.within(h, 0, highest)) {
        return worstDepth(0, highest, h.forEach.bind(h), (vertex) => pointAt(state.grid.mesh.vertices, vertex));
      }
      const source = forcing ? force((point) => forcing(point, time)) : 0;
      analyse();
      // A divergence has no mean, but for that of the degrees that were cut off.
      operators.setMean(outflow.coefficients, -source);
      return undefined;
    },
    terms(name, scale) {
      if (name === "vorticity") return operators.divergence(-scale, fluxOf(east, north));
      if (name === "divergence") return operators.curl(scale, fluxOf(east, north));
      return [[-scale, identity, outflow.coefficients]];
    },
  };
}

function fluxOf(east: SeriesField, north: SeriesField): Flux {
  return [east.coefficients, north.coefficients];
}

function windArgs(
  { dfs, setup }: SeriesState,
  u: SeriesField,
  v: SeriesField,
): Omit<ValuesOf<typeof SeriesFluxArgs>, "east" | "north"> {
  const metric = setup.pool.arena.copyOf(
    dfs.colatitudes.map((theta) => Math.sin(Math.min(theta, Math.PI - theta)) ** -2),
  );
  return { rings: dfs.shape.nlat, nlon: dfs.shape.nlon, metric, u: u.values, v: v.values };
}
