/**
 * TRiSK in the form that conserves energy (Ringler et al. 2010), with the mass flux F = h u and q = (ζ + f)/h:
 *
 *     ∂h/∂t = -∇·F,    ∂u/∂t = -q k × F - ∇(K + g (h + hs)).
 */
import { noteIdleSettings } from "../../model/idle-settings.js";
import type { Model, Setup } from "../../model/scheme.js";
import type { VoronoiFlow } from "../../model/voronoi-flow.js";
import { voronoiModel } from "../../model/voronoi-model.js";
import type { VoronoiOperator } from "../../spaces/voronoi/operators.js";
import { voronoiSpace } from "../../spaces/voronoi/space.js";
import { options, type TriskSettings } from "./settings.js";

export function triskModel(setup: Setup, settings: TriskSettings): Model {
  const { problem, viscosity, hyperviscosity } = setup;
  const space = voronoiSpace(setup, "trisk");
  const { onCells, onEdges, verticesToCells, verticesToEdges, multiply, combine, add } = space;
  const { divergence, gradient, skewGradient, laplacian, vectorLaplacian, tangential } = space;
  const { massFlux, bernoulli, potentialVorticity, vectorInvariantTendency } = space;
  const apvm = settings.apvm ?? (problem.cascades ? 0.5 : 0);
  const hasMomentum = problem.equations !== "advection";
  noteIdleSettings(setup.note, options, settings, { apvm: !hasMomentum && "in advection" });

  function tendency({ h, u }: VoronoiFlow, out: VoronoiFlow, time: number, dt: number): void {
    const flux = massFlux(h, u);
    if (hasMomentum) {
      const q = potentialVorticity(h, u);
      vectorInvariantTendency(out, flux, apvm > 0 ? anticipated(q, u, apvm * dt) : q, bernoulli(h, u));
    } else divergence(out.h, flux, -1);
    if (viscosity > 0 || hyperviscosity > 0) {
      diffuse(out.h, combine(onCells(), 1, h, 1, space.orography), laplacian, onCells);
      if (hasMomentum) diffuse(out.u, u, vectorLaplacian, onEdges);
    }
    force(out, time);
  }

  /** q - τ u·∇q on the edges: the anticipated potential vorticity of Sadourny and Basdevant (1985), as MPAS takes it. */
  function anticipated(q: Float64Array, u: Float64Array, seconds: number): Float64Array {
    const across = gradient(onEdges(), verticesToCells(q), -seconds);
    // The normal component of k × ∇q is minus its derivative along the edge.
    const along = skewGradient(onEdges(), q, seconds);
    add(multiply(across, across, u), multiply(along, along, tangential(onEdges(), u)));
    return add(across, verticesToEdges(q));
  }

  /** Adds ν ∇²x - ν₄ ∇⁴x. */
  function diffuse(out: Float64Array, x: Float64Array, del2: VoronoiOperator, newField: () => Float64Array): void {
    const second = del2(newField(), x);
    add(out, second, viscosity);
    if (hyperviscosity > 0) add(out, del2(second, second), -hyperviscosity);
  }

  // Two stages in turn are at the same time.
  const forced = problem.forcing && { time: Number.NaN, h: onCells(), u: onEdges() };
  function force(out: VoronoiFlow, time: number): void {
    const { forcing } = problem;
    if (!forced || !forcing) return;
    if (time !== forced.time) {
      forced.time = time;
      forced.h.set(onCells((point) => forcing(point, time).h));
      forced.u.set(onEdges((point) => forcing(point, time).velocity));
    }
    add(out.h, forced.h);
    if (hasMomentum) add(out.u, forced.u);
  }

  return voronoiModel(setup, space, { tendency });
}
