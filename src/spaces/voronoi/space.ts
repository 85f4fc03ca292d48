/** A C grid on the Voronoi cells of the sphere: all that a scheme on it is made of. */

import { once } from "../../base/once.js";
import type { Problem } from "../../cases/case.js";
import type { Mesh } from "../../mesh/mesh.js";
import { Sum } from "../../numerics/sum.js";
import type { ThreadPool } from "../../runtime/thread-pool.js";
import { add, dot, normalise, pointAt, scale, subtract, type Vec3 } from "../../sphere/vector.js";
import { FieldStore } from "./fields.js";
import { type VoronoiEdges, type VoronoiGeometry, voronoiGeometry } from "./geometry.js";
import { operatorsOn, type PlanetFields, type VoronoiOperators } from "./operators.js";
import { type LinearMap, stencilsOn } from "./stencils.js";

/** Its functions may be taken off it. A field is a `Float64Array` that it made, in the order of the mesh. */
export interface VoronoiSpace extends VoronoiGeometry, VoronoiOperators, PlanetFields {
  /** A new field: of zeros, or of a function of the unit vector of each generator. */
  onCells(valueAt?: (point: Vec3) => number): Float64Array;
  onVertices(valueAt?: (point: Vec3) => number): Float64Array;
  /** A new field: of zeros, or of the mean over each edge of the normal component of a Cartesian vector. */
  onEdges(vectorAt?: (point: Vec3) => Vec3): Float64Array;
  /**
   * Runs `work`. The new fields that it makes are temporaries, whose memory is used again after it returns. Elsewhere a
   * new field lasts for the whole run. `voronoiModel` runs each tendency so.
   */
  scoped<T>(work: () => T): T;
  /** The Cartesian components on the cells of a vector on the edges, by the reconstruction of Perot (2000). */
  reconstruct(u: Float64Array): [x: Float64Array, y: Float64Array, z: Float64Array];
  /** The integral over the sphere of a field on the cells or, if `place` says so, on the edges or vertices. */
  integral(field: Float64Array, place?: keyof VoronoiGeometry): number;
}

/** Refuses a mesh that is not of Voronoi cells over the whole sphere. `name` is what the refusal calls the scheme. */
export function voronoiSpace(
  { mesh, problem, pool }: { readonly mesh: Mesh; readonly problem: Problem; readonly pool: ThreadPool },
  name = "this scheme",
): VoronoiSpace {
  const geometry = voronoiGeometry(mesh, problem.radius, name);
  const { cells, edges, vertices } = geometry;
  const stencils = stencilsOn(pool, mesh, geometry);
  const store = new FieldStore(pool.arena, geometry);
  const gaussPoints = once(() => gaussPointsOf(edges, vertices.points));

  const scalars = (place: "cells" | "vertices") => (valueAt?: (point: Vec3) => number) => {
    const [field, { points }] = [store.take(place), geometry[place]];
    if (!valueAt) return field.fill(0);
    for (let k = 0; k < field.length; k++) field[k] = valueAt(pointAt(points, k));
    return field;
  };
  const [onCells, onVertices] = [scalars("cells"), scalars("vertices")];

  const components = once((): LinearMap[] => {
    const endOf = (end: number): Vec3 => pointAt(vertices.points, edges.vertices[end]);
    const arms = (cell: number, edge: number): Vec3 => {
      const [centre, middle] = [pointAt(cells.points, cell), normalise(add(endOf(2 * edge), endOf(2 * edge + 1)))];
      return subtract(scale(middle, 1 / dot(middle, centre)), centre);
    };
    return [0, 1, 2].map((axis) =>
      stencils.weightedDivergence((cell, edge) => problem.radius * arms(cell, edge)[axis]),
    );
  });

  const planet = {
    gravity: problem.gravity,
    orography: onCells((point) => problem.orography(point)),
    coriolis: onVertices((point) => problem.coriolis(point)),
  };
  return {
    cells,
    edges,
    vertices,
    ...planet,
    ...operatorsOn(pool, stencils, store, planet),
    onCells,
    onVertices,
    onEdges(vectorAt) {
      const field = store.take("edges").fill(0);
      if (!vectorAt) return field;
      const [points, { normals }] = [gaussPoints(), edges];
      for (let k = 0; k < 2 * field.length; k++) {
        const vector = vectorAt(pointAt(points, k));
        const at = 3 * (k >> 1);
        field[k >> 1] += (vector[0] * normals[at] + vector[1] * normals[at + 1] + vector[2] * normals[at + 2]) / 2;
      }
      return field;
    },
    scoped: (work) => store.scoped(work),
    reconstruct(u) {
      store.check("the input of reconstruct", u, "edges");
      const [x, y, z] = components().map((apply) => {
        const component = store.take("cells");
        apply(component, u);
        return component;
      });
      return [x, y, z];
    },
    integral(field, place = "cells") {
      const { areas } = geometry[store.check("the input of integral", field, place)];
      const sum = new Sum();
      for (let k = 0; k < areas.length; k++) sum.add(areas[k] * field[k]);
      return sum.value;
    },
  };
}

/** The xyz of the two points of Gauss's rule along each edge. A wind with no divergence then keeps almost none. */
function gaussPointsOf({ count, vertices: ends }: VoronoiEdges, vertices: Float64Array): Float64Array {
  const points = new Float64Array(6 * count);
  for (let end = 0; end < 2 * count; end++) {
    const [near, far] = [pointAt(vertices, ends[end]), pointAt(vertices, ends[end ^ 1])];
    const angle = 2 * Math.asin(Math.hypot(...subtract(far, near)) / 2);
    const share = (1 - 1 / Math.sqrt(3)) / 2;
    const between = add(scale(near, Math.sin((1 - share) * angle)), scale(far, Math.sin(share * angle)));
    points.set(angle > 0 ? normalise(between) : near, 3 * end);
  }
  return points;
}
