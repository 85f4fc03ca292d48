/** The right-hand sides of the three equations, by the transform method. */
import type { Problem } from "../../cases/case.js";
import { highestDepth, worstDepth } from "../../model/depth.js";
import { kernelModule } from "../../runtime/kernel-module.js";
import type { StepFailure } from "../../runtime/step-failure.js";
import { VectorArithmetic } from "../../solvers/vectors/vectors.js";
import { eastward, type Product as Term } from "../../spaces/double-fourier/algebra.js";
import type { Flux } from "../../spaces/double-fourier/cheong.js";
import type { Field } from "../../spaces/double-fourier/transform.js";
import { pointAt } from "../../sphere/vector.js";
import { Product } from "./layout.js";
import type { Level, SeriesState } from "./state.js";

export interface Rates {
  /** The fields that change. */
  readonly names: readonly (keyof Level)[];
  /** Transforms the present flow, for `terms`. */
  evaluate(time: number): StepFailure | undefined;
  /** The terms of `scale` times a field's rate. In shallow water they lack gravity waves and `kinetic`. */
  terms(name: keyof Level, scale: number): Term[];
  /** The coefficients of half the square of the speed on the unit sphere. */
  readonly kinetic?: Float64Array;
}

/** Advection or the vorticity equation, by equation 3-1 of Cheong (2000), or in flux form by its A-1. */
export function transportRates(state: SeriesState, inFluxForm: boolean): Rates {
  const { dfs, algebra, operators, cutoffs, now, scales } = state;
  const isSteady = state.setup.problem.equations === "advection";
  const name = isSteady ? "surface" : "vorticity";
  const [u, v, first, second] = Array.from({ length: 4 }, () => state.field());
  const setWinds = state.windSetter(u.coefficients, v.coefficients);
  const carried = isSteady ? [now.surface] : [now.vorticity, state.coriolis];
  const zonal = carried.map((series): Term => [inFluxForm ? 1 : eastward(), operators.identity, series]);
  const meridional = carried.map((series): Term => [1, operators.slope, series]);
  const prepare = inFluxForm
    ? algebra.assigner([first.coefficients, ...zonal])
    : algebra.assigner([first.coefficients, ...zonal], [second.coefficients, ...meridional]);
  const synthesiseWinds = dfs.synthesiser([u, v]);
  const synthesise = dfs.synthesiser(inFluxForm ? [first] : [first, second], cutoffs);
  const multiply = products(state, inFluxForm ? "carry" : "advect", {
    [Product.U]: u,
    [Product.V]: v,
    [inFluxForm ? Product.Carried : Product.Zonal]: first,
    [inFluxForm ? Product.North : Product.Meridional]: second,
  });
  const analyse = dfs.analyser(inFluxForm ? [first, second] : [first], cutoffs);
  const pointwise = new VectorArithmetic(state.setup.pool);
  let hasWinds = false;
  return {
    names: [name],
    evaluate() {
      const bound = highestDepth(scales[isSteady ? 0 : 2]);
      if (!pointwise.within(now[name], -bound, bound))
        return { cause: `${isSteady ? "h" : "the vorticity"} grew without bound` };
      if (!hasWinds) {
        setWinds();
        synthesiseWinds();
        hasWinds = isSteady;
      }
      prepare();
      synthesise();
      multiply();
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
export function shallowWaterRates(state: SeriesState): Rates {
  const { dfs, algebra, operators, cutoffs, now, scales } = state;
  const { identity } = operators;
  const { forcing } = state.setup.problem;
  const [u, v, east, north, outflow, slope, depth, kinetic] = Array.from({ length: 8 }, () => state.field());
  const setWinds = state.windSetter(u.coefficients, v.coefficients);
  const prepare = algebra.assigner(
    [east.coefficients, [1, identity, now.vorticity], [1, identity, state.coriolis]],
    [depth.coefficients, [1, identity, now.surface], [-1, identity, state.ground]],
    [outflow.coefficients, [eastward(), identity, depth.coefficients]],
    [slope.coefficients, [1, operators.slope, depth.coefficients]],
  );
  const divergence = { ...kinetic, coefficients: now.divergence };
  const synthesise = dfs.synthesiser([u, v, east, outflow, slope, depth, divergence], cutoffs);
  const multiply = products(state, "shallowWater", {
    [Product.U]: u,
    [Product.V]: v,
    [Product.Zonal]: outflow,
    [Product.Meridional]: slope,
    [Product.Carried]: east,
    [Product.North]: north,
    [Product.Depth]: depth,
    [Product.Divergence]: divergence,
  });
  const analyse = dfs.analyser([east, north, outflow, kinetic], cutoffs);
  const pointwise = new VectorArithmetic(state.setup.pool);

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
      multiply();
      const [h, highest] = [depth.values, highestDepth(scales[0])];
      if (!pointwise.within(h, 0, highest)) {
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

function fluxOf(east: Field, north: Field): Flux {
  return [east.coefficients, north.coefficients];
}

/** A kernel of products.as.ts, with the values of some fields in its slots. */
function products(state: SeriesState, kernel: string, fields: Record<number, Field>): () => void {
  const { dfs, scales } = state;
  const { pool } = state.setup;
  const metric = dfs.colatitudes.map((theta) => Math.sin(Math.min(theta, Math.PI - theta)) ** -2);
  const plan = pool.arena.plan(Product.Slots, {
    [Product.RingBytes]: 8 * dfs.shape.nlon,
    [Product.Metric]: pool.arena.store(metric),
  });
  for (const [slot, { values }] of Object.entries(fields)) plan.set(Number(slot), values.byteOffset);
  const loop = pool.loop(kernelModule(import.meta.url), kernel);
  return () => {
    plan.set(Product.Reference, scales[0]);
    loop(plan, dfs.shape.nlat);
  };
}
