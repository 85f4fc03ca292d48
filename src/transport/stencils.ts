import type { KernelPlan } from "../runtime/arena.js";
import type { Lattice, Vectors } from "./lattice.js";
import { Cell, MOST_FIELDS, Stencil, Target } from "./layout.js";
import { type Sweep, setArrays, sweepOf } from "./sweep.js";
import { type Interpolation, weightsOf } from "./weights.js";

export type { Interpolation };

/** Where `size` points lie in a lattice. They are located once, for any number of fields. */
export class Stencils {
  /** Each point's longitude over 2π, from 0 up to but not including 1. */
  readonly turns: Float64Array;
  /** The index of the ring to its north, which may be -1, plus the fraction of the way to the next. */
  readonly rows: Float64Array;
  readonly plan: KernelPlan;
  private find?: Sweep;
  private sum?: Sweep;

  constructor(
    readonly lattice: Lattice,
    readonly size: number,
  ) {
    const { pool } = lattice;
    this.turns = pool.arena.doubles(size);
    this.rows = pool.arena.doubles(size);
    this.plan = pool.arena.plan(Stencil.Targets + MOST_FIELDS * Target.Slots, {
      [Stencil.Lattice]: lattice.plan.address,
      [Stencil.Size]: size,
      [Stencil.Cells]: pool.arena.doubles(((size + 1) * Cell.Size) / 8).byteOffset,
      [Stencil.Turns]: this.turns.byteOffset,
      [Stencil.Rows]: this.rows.byteOffset,
    });
  }

  /** The points need not be of unit length. */
  locate(points: Vectors): void {
    setArrays(this.plan, Stencil.X, points);
    this.find ??= sweepOf(this.lattice.pool, "locate");
    this.find(this.plan, this.size);
  }

  /** A field's sign is -1 if it is a component of a vector, which reverses over a pole. No output may be an input. */
  interpolate(
    method: Interpolation,
    fields: readonly Float64Array[],
    outs: readonly Float64Array[],
    signs?: readonly number[],
  ): void {
    this.prepare(method, fields, outs, signs);
    this.sum ??= sweepOf(this.lattice.pool, "interpolate");
    this.sum(this.plan, this.size);
  }

  /** Sets the plan as `interpolate` does, for a kernel that calls `interpolateRange` itself. */
  prepare(
    method: Interpolation,
    fields: readonly Float64Array[],
    outs: readonly Float64Array[],
    signs?: readonly number[],
  ): void {
    const { plan } = this;
    if (fields.length < 1 || fields.length > MOST_FIELDS) throw new RangeError(`${fields.length} fields at once`);
    const { width, address, entryBytes, halfBytes } = weightsOf(this.lattice, method);
    plan.set(Stencil.Width, width);
    plan.set(Stencil.Weights, address);
    plan.set(Stencil.EntryBytes, entryBytes);
    plan.set(Stencil.HalfBytes, halfBytes);
    plan.set(Stencil.Fields, fields.length);
    for (let k = 0; k < fields.length; k++) {
      const target = Stencil.Targets + k * Target.Slots;
      plan.set(target + Target.Input, fields[k].byteOffset);
      plan.set(target + Target.Output, outs[k].byteOffset);
      plan.set(target + Target.Sign, signs?.[k] ?? 1);
    }
  }
}
