import { type Lattice, newVectors, type Vectors } from "./lattice.js";
import { type Interpolation, Stencils } from "./stencils.js";

/** Points are taken this many at a time, as the arena never gives memory back. */
const BATCH = 1024;

/** Interpolates a lattice's fields at any number of points outside the arena. */
export class LatticeSampler {
  private readonly stencils: Stencils;
  private readonly points: Vectors;
  private readonly outs: Float64Array[] = [];

  constructor(private readonly lattice: Lattice) {
    this.stencils = new Stencils(lattice, BATCH);
    this.points = newVectors(lattice.pool, BATCH);
  }

  /** Each field at a flat xyz array of points in the lattice's own frame. */
  at(
    xyz: Float64Array,
    method: Interpolation,
    fields: readonly Float64Array[],
    signs?: readonly number[],
  ): Float64Array[] {
    const { stencils, points, outs } = this;
    const size = xyz.length / 3;
    const results = fields.map(() => new Float64Array(size));
    while (outs.length < fields.length) outs.push(this.lattice.pool.arena.doubles(BATCH));
    for (let first = 0; first < size; first += BATCH) {
      const count = Math.min(BATCH, size - first);
      for (const [axis, part] of points.entries()) {
        for (let i = 0; i < count; i++) part[i] = xyz[3 * (first + i) + axis];
      }
      stencils.locate(points);
      stencils.interpolate(method, fields, outs, signs);
      for (const [k, result] of results.entries()) result.set(outs[k].subarray(0, count), first);
    }
    return results;
  }
}
