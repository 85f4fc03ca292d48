import { applyStencil } from "../mesh/evaluate.js";
import type { Location, Mesh } from "../mesh/mesh.js";
import { linearStencils } from "../regrid/sites.js";
import { ThreadPool } from "../runtime/thread-pool.js";
import { anyRingGrid, type RingGrid } from "../spaces/rings/grid.js";
import { pointAt } from "../sphere/vector.js";
import { Lattice } from "../transport/lattice.js";
import { LatticeSampler } from "../transport/sampler.js";

/** Gives each of some scalar fields at a flat xyz array of points. It is NaN outside the mesh. */
export type FieldInterpolator = (fields: readonly Float64Array[], points: Float64Array) => Float64Array[];

const QUINTIC_RINGS = 6;

/** The grid of a field that has enough rings for quintic interpolation. */
export function quinticGrid(mesh: Mesh, location: Location): RingGrid | undefined {
  const grid = location === "vertex" ? anyRingGrid(mesh) : undefined;
  return grid && grid.rings.counts.length >= QUINTIC_RINGS ? grid : undefined;
}

/** By the elements' polynomials at nodes, by quintics on rings, and otherwise linearly. */
export function fieldInterpolator(mesh: Mesh, location: Location): FieldInterpolator {
  const grid = quinticGrid(mesh, location);
  if (grid) {
    const lattice = new Lattice(new ThreadPool(1), grid.rings);
    const [sampler, copies] = [new LatticeSampler(lattice), [] as Float64Array[]];
    return (fields, points) => {
      fields.forEach((field, k) => {
        copies[k] ??= lattice.field();
        copies[k].set(field);
      });
      return sampler.at(grid.toOwn(points), "quintic", copies.slice(0, fields.length));
    };
  }
  const stencilAt = linearStencils({ mesh, location });
  return (fields, points) => {
    const results = fields.map(() => new Float64Array(points.length / 3));
    for (let i = 0; 3 * i < points.length; i++) {
      const stencil = stencilAt(pointAt(points, i));
      for (const [k, field] of fields.entries()) results[k][i] = applyStencil(stencil, field);
    }
    return results;
  };
}
