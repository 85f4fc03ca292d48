import { type BoundTo, type Loop, later, type ValuesOf } from "../runtime/kernels.js";
import { CellArgs, InterpolationArgs, kernels, LocationArgs } from "./arguments.js";
import type { Lattice, Vectors } from "./lattice.js";
import { Cell, MOST_FIELDS } from "./layout.js";
import { type Interpolation, weightsOf } from "./weights.js";

export type { Interpolation };

/** A field's sign is -1 if it is a component of a vector, which reverses over a pole. No output may be an input. */
type InterpolationRequest = [
  method: Interpolation,
  fields: readonly Float64Array[],
  outs: readonly Float64Array[],
  signs?: readonly number[],
];

/** Where `size` points lie in a lattice. They are located once, for any number of fields. */
export class Stencils {
  /** Each point's longitude over 2π, from 0 up to but not including 1. */
  readonly turns: Float64Array;
  /** The index of the ring to its north, which may be -1, plus the fraction of the way to the next. */
  readonly rows: Float64Array;
  readonly located: BoundTo<typeof CellArgs>;
  private readonly location: BoundTo<typeof LocationArgs>;
  private interpolation?: BoundTo<typeof InterpolationArgs>;
  private key: readonly unknown[] = [];
  private runLocate?: Loop<typeof LocationArgs>;
  private runInterpolate?: Loop<typeof InterpolationArgs>;

  constructor(
    readonly lattice: Lattice,
    readonly size: number,
  ) {
    const { pool } = lattice;
    const [turns, rows, cells] = [size, size, ((size + 1) * Cell.Size) / 8].map((length) => pool.arena.doubles(length));
    [this.turns, this.rows] = [turns, rows];
    this.located = CellArgs.bind(pool, { size, lattice: lattice.args, turns, rows, cells });
    this.location = LocationArgs.bind(pool, { size, located: this.located, point: later });
  }

  /** The points need not be of unit length. */
  locate(points: Vectors): void {
    this.runLocate ??= kernels.loop(this.lattice.pool, "locate");
    this.runLocate(this.location.set({ point: points }));
  }

  interpolate(...request: InterpolationRequest): void {
    this.runInterpolate ??= kernels.loop(this.lattice.pool, "interpolate");
    this.runInterpolate(this.prepare(request));
  }

  /** The arguments of `interpolate`, which hold until the next request. Each output has `size` values. */
  prepare(request: InterpolationRequest, size: number = this.size): BoundTo<typeof InterpolationArgs> {
    const [method, fields, outs, signs = []] = request;
    const key = [method, size, fields.length, ...fields, ...outs, ...signs];
    const isSame = key.length === this.key.length && key.every((part, k) => part === this.key[k]);
    this.interpolation ??= InterpolationArgs.bind(this.lattice.pool, this.valuesFor(request, size));
    if (!isSame) this.interpolation.set(this.valuesFor(request, size));
    this.key = key;
    return this.interpolation;
  }

  /** For a kernel that calls `interpolateRange` itself. */
  bind(...request: InterpolationRequest): BoundTo<typeof InterpolationArgs> {
    return InterpolationArgs.bind(this.lattice.pool, this.valuesFor(request, this.size));
  }

  private valuesFor(
    [method, fields, outs, given]: InterpolationRequest,
    size: number,
  ): ValuesOf<typeof InterpolationArgs> {
    const { lattice, located } = this;
    if (fields.length < 1 || fields.length > Math.min(MOST_FIELDS, outs.length)) {
      throw new RangeError(`${fields.length} fields at once, into ${outs.length}`);
    }
    const [inputs, outputs] = [fields, outs].map((arrays) =>
      ONES.map((_, k) => (k < fields.length ? arrays[k] : null)),
    );
    const signs = given ? ONES.map((one, k) => given[k] ?? one) : ONES;
    const { width, entryBytes, halfBytes, weights } = weightsOf(lattice, method);
    const [nodes, rings] = [lattice.size, lattice.counts.length];
    return {
      size,
      nodes,
      rings,
      fields: fields.length,
      width,
      entryBytes,
      halfBytes,
      located,
      weights,
      inputs,
      outputs,
      signs,
    };
  }
}

const ONES: readonly number[] = Array.from({ length: MOST_FIELDS }, () => 1);
