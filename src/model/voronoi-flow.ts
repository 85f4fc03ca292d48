/** A flow on Voronoi cells: its first state, the step that it allows, and its output. */
import { once } from "../base/once.js";
import { applyStencil, type Stencil } from "../mesh/evaluate.js";
import { linearStencils } from "../regrid/sites.js";
import type { Samples } from "../spaces/samples.js";
import type { VoronoiSpace } from "../spaces/voronoi/space.js";
import { pointAt } from "../sphere/vector.js";
import { checkInitialDepth } from "./depth.js";
import type { Model, Setup } from "./scheme.js";

/** The depth on the cells, and the normal velocity on the edges. */
export type VoronoiFlow = Readonly<Record<"h" | "u", Float64Array>>;

export function initialVoronoiFlow({ problem }: Setup, space: VoronoiSpace): VoronoiFlow {
  const h = space.onCells((point) => {
    const { h } = problem.initial(point);
    if (problem.equations !== "advection") checkInitialDepth(h, "sphere", point);
    return h;
  });
  return { h, u: space.onEdges((point) => problem.initial(point).velocity) };
}

/** RK4 is stable out to 2.8 along the imaginary axis and the real one, and to 2.6 between them. */
const STABLE_RADIUS = 2.5;

/** A step in seconds with which RK4 is stable, by Gershgorin's bounds on the eigenvalues of the Laplacians. */
export function stableVoronoiStep(setup: Setup, space: VoronoiSpace, { h, u }: VoronoiFlow): number {
  const { problem, viscosity, hyperviscosity } = setup;
  const { cells, edges, vertices } = space;
  const [ofCells, ofVertices] = [new Float64Array(cells.count), new Float64Array(vertices.count)];
  for (let end = 0; end < 2 * edges.count; end++) {
    const [cell, vertex, ratio] = [edges.cells[end], edges.vertices[end], edges.dv[end >> 1] / edges.dc[end >> 1]];
    ofCells[cell] += (2 * ratio) / cells.areas[cell];
    ofVertices[vertex] += ratio && 2 / (ratio * vertices.areas[vertex]);
  }
  const largest = (values: Float64Array): number => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const hasWaves = problem.equations !== "advection";
  // The fastest wind and the deepest water may come to the smallest cell.
  const speed = Math.max(largest(u) + (hasWaves ? Math.sqrt(problem.gravity * largest(h)) : 0), problem.fastest ?? 0);
  const frequency = Math.hypot(speed * Math.sqrt(largest(ofCells)), largest(space.coriolis) * Number(hasWaves));
  const eigenvalue = Math.max(largest(ofCells), hasWaves ? largest(ofVertices) : 0);
  return STABLE_RADIUS / Math.hypot(frequency, viscosity * eigenvalue + hyperviscosity * eigenvalue ** 2);
}

/** The output of a flow that is stepped in place: at the generators, and linear on the triangles between them. */
export function voronoiOutput(
  { mesh, problem }: Setup,
  space: VoronoiSpace,
  { h, u }: VoronoiFlow,
): Pick<Model, "location" | "patches" | "invariants" | "fields" | "normalVelocity" | "sample" | "probe"> {
  const { cells, orography, scoped, multiply, combine, integral, onCells, onVertices } = space;
  const toUnitSphere = problem.radius ** -2;
  const weights = cells.areas.map((area) => area * toUnitSphere);
  const stencilAt = once(() => linearStencils({ mesh, location: "face" }));

  /** `pick` takes from a field on the cells the values that are wanted. */
  const samples = (pick: (field: Float64Array) => Float64Array): Samples =>
    scoped(() => {
      const wind = space.reconstruct(u).map(pick);
      const velocity = new Float64Array(3 * wind[0].length).map((_, k) => wind[k % 3][Math.floor(k / 3)]);
      const vorticity = pick(space.verticesToCells(space.curl(onVertices(), u)));
      return { h: pick(h), hs: pick(orography), velocity, vorticity };
    });
  const fields = (): Samples => samples((field) => field.slice());

  function probe(points: Float64Array): () => Samples {
    const stencils = Array.from({ length: points.length / 3 }, (_, k): Stencil | undefined => {
      const stencil = stencilAt()(pointAt(points, k));
      return stencil && { indices: stencil.indices, weights: Array.from(stencil.weights) };
    });
    return () => samples((field) => Float64Array.from(stencils, (stencil) => applyStencil(stencil, field)));
  }

  /** The sums of Ringler et al. (2010). Their kinetic energy is not that of the reconstructed wind. */
  const invariants = (): { energy: number; enstrophy: number } =>
    scoped(() => {
      const head = combine(onCells(), 1, space.bernoulli(h, u), -problem.gravity / 2, h);
      const q = space.potentialVorticity(h, u);
      return {
        energy: toUnitSphere * integral(multiply(head, head, h)),
        enstrophy: (toUnitSphere * integral(multiply(q, multiply(q, q, q), space.toVertices(h)), "vertices")) / 2,
      };
    });

  return {
    location: "face",
    patches: () => [{ ...fields(), points: cells.points, weights }],
    ...(problem.equations === "shallow-water" && { invariants }),
    fields,
    normalVelocity: () => u.slice(),
    sample: (points) => probe(points)(),
    probe,
  };
}
