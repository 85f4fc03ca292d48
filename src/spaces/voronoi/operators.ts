/** The operators of TRiSK (Thuburn et al. 2009; Ringler et al. 2010), with their arguments checked. */
import { once } from "../../base/once.js";
import type { ThreadPool } from "../../runtime/thread-pool.js";
import { VectorArithmetic } from "../../solvers/vectors/vectors.js";
import type { FieldStore, VoronoiLocation } from "./fields.js";
import type { LinearMap, VoronoiStencils } from "./stencils.js";

/** Sets `out` to `scale`, or 1, times the operator of `field`, and returns it. */
export type VoronoiOperator = (out: Float64Array, field: Float64Array, scale?: number) => Float64Array;

/**
 * A scalar lies on the cells or the vertices, and a vector on the edges, as its component along their normals. Units
 * are SI. A function with no `out` returns a new field. `out` may be one of the inputs.
 */
export interface VoronoiOperators {
  /** ∇φ, from cells to edges. */
  readonly gradient: VoronoiOperator;
  /** k × ∇ψ, from vertices to edges. It has no divergence. */
  readonly skewGradient: VoronoiOperator;
  /** ∇·u, from edges to cells. */
  readonly divergence: VoronoiOperator;
  /** k·∇×u, from edges to vertices. */
  readonly curl: VoronoiOperator;
  /** ∇·∇φ, on cells. */
  readonly laplacian: VoronoiOperator;
  /** ∇(∇·u) + k × ∇(k·∇×u), on edges. */
  readonly vectorLaplacian: VoronoiOperator;
  /** The component of a vector along each edge's tangent k × n, by the weights of Thuburn et al. (2009). */
  readonly tangential: VoronoiOperator;
  /** Takes ∇φ from `out`. */
  subtractGradient(out: Float64Array, field: Float64Array): Float64Array;
  /** Sets `out` to -q k × flux, in the form that does no work. `q` is on the vertices or the edges. */
  potentialVorticityFlux(out: Float64Array, q: Float64Array, flux: Float64Array): Float64Array;
  /** Sets `out.h` to -∇·flux and `out.u` to -q k × flux - ∇potential. It is quicker than the three operators in turn. */
  vectorInvariantTendency(
    out: Readonly<Record<"h" | "u", Float64Array>>,
    flux: Float64Array,
    q: Float64Array,
    potential: Float64Array,
  ): void;

  /** The mean of each edge's two cells. */
  toEdges(field: Float64Array): Float64Array;
  /** The mean of each vertex's cells, by the areas of their kites. */
  toVertices(field: Float64Array): Float64Array;
  /** The mean of each edge's two vertices. */
  verticesToEdges(field: Float64Array): Float64Array;
  /** The mean of each cell's vertices, by the areas of their kites. */
  verticesToCells(field: Float64Array): Float64Array;
  /** `toEdges(h)` times u. */
  massFlux(h: Float64Array, u: Float64Array): Float64Array;
  /** |u|²/2, on cells. */
  kineticEnergy(u: Float64Array): Float64Array;
  /** |u|²/2 + g (h + hs), on cells. */
  bernoulli(h: Float64Array, u: Float64Array): Float64Array;
  /** (ζ + f)/h, on vertices. */
  potentialVorticity(h: Float64Array, u: Float64Array): Float64Array;

  /** out = x y. These three take fields at any one place. */
  multiply(out: Float64Array, x: Float64Array, y: Float64Array): Float64Array;
  /** out = a x + b y. */
  combine(out: Float64Array, a: number, x: Float64Array, b?: number, y?: Float64Array): Float64Array;
  /** Adds `scale`, or 1, times `field` to `out`. */
  readonly add: VoronoiOperator;
}

/** What the operators know of the planet. */
export interface PlanetFields {
  readonly gravity: number;
  /** In metres, on cells. */
  readonly orography: Float64Array;
  /** f in 1/s, on vertices. */
  readonly coriolis: Float64Array;
}

export function operatorsOn(
  pool: ThreadPool,
  stencils: VoronoiStencils,
  store: FieldStore,
  planet: PlanetFields,
): VoronoiOperators {
  const vectors = new VectorArithmetic(pool);
  const ones = once(() => pool.arena.doubles(store.scoped(() => store.take("edges").length)).fill(1));

  function operator(name: string, from: VoronoiLocation, to: VoronoiLocation, apply: LinearMap): VoronoiOperator {
    return (out, field, scale = 1) => {
      store.check(`the output of ${name}`, out, to);
      store.check(`the input of ${name}`, field, from);
      checkFactor(name, scale);
      store.scoped(() => apply(out, field, scale));
      return out;
    };
  }
  function applied(apply: LinearMap, field: Float64Array, to: VoronoiLocation): Float64Array {
    const out = store.take(to);
    apply(out, field);
    return out;
  }
  const derived =
    (name: string, from: VoronoiLocation, to: VoronoiLocation, apply: LinearMap) => (field: Float64Array) => {
      store.check(`the input of ${name}`, field, from);
      return applied(apply, field, to);
    };
  function checkFlow(name: string, h: Float64Array, u: Float64Array): void {
    store.check(`the h of ${name}`, h, "cells");
    store.check(`the u of ${name}`, u, "edges");
  }
  function checkAlike(name: string, out: Float64Array, ...inputs: Float64Array[]): void {
    const place = store.check(`the output of ${name}`, out);
    for (const input of inputs) store.check(`an input of ${name}`, input, place);
  }

  const gradient: LinearMap = (out, field, scale = 1) => stencils.acrossEdges(out, field, scale);
  return {
    gradient: operator("gradient", "cells", "edges", gradient),
    skewGradient: operator("skewGradient", "vertices", "edges", (out, field, scale = 1) =>
      stencils.alongEdges(out, field, -scale),
    ),
    divergence: operator("divergence", "edges", "cells", stencils.divergence),
    curl: operator("curl", "edges", "vertices", stencils.curl),
    laplacian: operator("laplacian", "cells", "cells", (out, field, scale) =>
      stencils.divergence(out, applied(gradient, field, "edges"), scale),
    ),
    vectorLaplacian: operator("vectorLaplacian", "edges", "edges", (out, u, scale = 1) => {
      const vorticity = applied(stencils.curl, u, "vertices");
      gradient(out, applied(stencils.divergence, u, "cells"), scale);
      stencils.alongEdges(out, vorticity, -scale, true);
    }),
    tangential: operator("tangential", "edges", "edges", (out, u, scale = 1) =>
      stencils.tangentialFlux(out, ones(), u, scale),
    ),
    subtractGradient: operator("subtractGradient", "cells", "edges", (out, field, scale = 1) =>
      stencils.acrossEdges(out, field, -scale, true),
    ),
    potentialVorticityFlux(out, q, flux) {
      store.check("the output of potentialVorticityFlux", out, "edges");
      store.check("the flux of potentialVorticityFlux", flux, "edges");
      store.check("the q of potentialVorticityFlux", q, "vertices", "edges");
      stencils.tangentialFlux(out, q, flux, 1);
      return out;
    },
    vectorInvariantTendency(out, flux, q, potential) {
      checkFlow("the output of vectorInvariantTendency", out.h, out.u);
      store.check("the flux of vectorInvariantTendency", flux, "edges");
      store.check("the q of vectorInvariantTendency", q, "vertices", "edges");
      store.check("the potential of vectorInvariantTendency", potential, "cells");
      stencils.tangentialFlux(out.u, q, flux, 1, { potential, convergence: out.h });
    },

    toEdges: derived("toEdges", "cells", "edges", (out, field) => stencils.sumOfCells(out, field, 1 / 2)),
    toVertices: derived("toVertices", "cells", "vertices", stencils.cellsToVertices),
    verticesToEdges: derived("verticesToEdges", "vertices", "edges", (out, field) =>
      stencils.sumOfVertices(out, field, 1 / 2),
    ),
    verticesToCells: derived("verticesToCells", "vertices", "cells", stencils.verticesToCells),
    kineticEnergy: derived("kineticEnergy", "edges", "cells", stencils.kineticEnergy),
    massFlux(h, u) {
      checkFlow("massFlux", h, u);
      const out = store.take("edges");
      stencils.massFlux(out, h, u);
      return out;
    },
    bernoulli(h, u) {
      checkFlow("bernoulli", h, u);
      const out = applied(stencils.kineticEnergy, u, "cells");
      vectors.combine(out, planet.gravity, h, planet.gravity, planet.orography, 1, out);
      return out;
    },
    potentialVorticity(h, u) {
      checkFlow("potentialVorticity", h, u);
      const out = store.take("vertices");
      stencils.potentialVorticity(out, planet.coriolis, h, u);
      return out;
    },

    multiply(out, x, y) {
      checkAlike("multiply", out, x, y);
      vectors.multiply(out, x, y);
      return out;
    },
    combine(out, a, x, b = 0, y = x) {
      checkAlike("combine", out, x, y);
      for (const factor of [a, b]) checkFactor("combine", factor);
      vectors.combine(out, a, x, b, y);
      return out;
    },
    add(out, field, scale = 1) {
      checkAlike("add", out, field);
      checkFactor("add", scale);
      vectors.combine(out, scale, field, 1, out);
      return out;
    },
  };
}

function checkFactor(name: string, factor: unknown): void {
  if (Number.isFinite(factor)) return;
  throw new TypeError(
    `a factor of ${name} must be a finite number, not ${ArrayBuffer.isView(factor) ? "a field" : factor}`,
  );
}
