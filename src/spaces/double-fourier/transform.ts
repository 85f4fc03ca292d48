import { checkInteger } from "../../base/errors.js";
import type { KernelPlan } from "../../runtime/arena.js";
import { kernelModule } from "../../runtime/kernel-module.js";
import type { Loop, ThreadPool } from "../../runtime/thread-pool.js";
import { POINT } from "../../solvers/fft/fft-layout.js";
import { planTrig } from "../../solvers/fft/trig.js";
import { QUAD, Spacing, Trig } from "../../solvers/fft/trig-layout.js";
import { RingFourier } from "../rings/fourier.js";
import { Basis, MARGIN, Series } from "./layout.js";

const SPACINGS = { poles: Spacing.Poles, offset: Spacing.Offset, interior: Spacing.Interior };

/** Evenly spaced rings from north to south. Each has `nlon` values, even a pole. */
export interface Shape {
  kind: keyof typeof SPACINGS;
  nlon: number;
  nlat: number;
}

/** One more than the highest zonal order and than the highest degree, and the most fields in one transform. */
export interface Size {
  orders: number;
  degrees: number;
  fields: number;
}

/** Both arrays are in the pool's arena. */
export interface Field {
  basis: Basis;
  /** Point i of ring j is at j `ringStep` + i `pointStep`. By default the rings follow each other with no gaps. */
  values: Float64Array;
  ringStep?: number;
  pointStep?: number;
  /** From `allocate`. Those of order m and degree n start at m `orderStep` + 2n. */
  coefficients: Float64Array;
}

/**
 * Double Fourier transforms on the sphere. A real field is the sum of c(m, n) B(m, n, θ) exp(imλ), and of the
 * conjugates of its terms with m > 0, where B is a `Basis`. Orders from half of `nlon` upward are 0.
 */
export class DoubleFourier {
  readonly orders: number;
  readonly degrees: number;
  readonly orderStep: number;
  readonly colatitudes: Float64Array;
  readonly rings: RingFourier;
  private readonly slots: Record<number, number>;
  private readonly loops: Record<`${"analyse" | "synthesise"}${"Parallels" | "Meridians"}`, Loop>;
  private readonly spares = new Map<Basis, { field: Field; analyse(): void; synthesise(): void }>();

  constructor(
    private readonly pool: ThreadPool,
    readonly shape: Shape,
    private readonly size: Size,
  ) {
    const { arena } = pool;
    const { kind, nlon, nlat } = shape;
    const trig = planTrig(arena, SPACINGS[kind], nlat);
    const steps = trig.get(Trig.Steps);
    checkInteger("the highest degree of the series", size.degrees - 1, 0, steps);
    this.orders = size.orders;
    this.degrees = size.degrees;
    this.orderStep = 2 * (size.degrees + MARGIN);
    this.colatitudes = Float64Array.from({ length: nlat }, (_, j) => (Math.PI * (j + SPACINGS[kind] / 2)) / steps);
    this.rings = new RingFourier(pool, new Int32Array(nlat).fill(nlon), size.orders, size.fields);
    const quadBytes = (steps + 3) * QUAD;
    const scratchBytes = quadBytes + 4 * steps * POINT;
    this.slots = {
      [Series.Rings]: this.rings.plan.address,
      [Series.Trig]: trig.address,
      [Series.Degrees]: size.degrees,
      [Series.OrderBytes]: 8 * this.orderStep,
      [Series.Scratch]: arena.doubles((pool.threads * scratchBytes) / 8).byteOffset,
      [Series.ScratchBytes]: scratchBytes,
      [Series.QuadBytes]: quadBytes,
    };
    const loop = (name: string): Loop => pool.loop(kernelModule(import.meta.url), name);
    this.loops = {
      analyseParallels: loop("analyseParallels"),
      analyseMeridians: loop("analyseMeridians"),
      synthesiseMeridians: loop("synthesiseMeridians"),
      synthesiseParallels: loop("synthesiseParallels"),
    };
  }

  /** Room for the coefficients of one field. */
  allocate(): Float64Array {
    return this.pool.arena.doubles(2 * MARGIN + this.orders * this.orderStep).subarray(2 * MARGIN);
  }

  /**
   * A function that sets the coefficients of `fields` from their values. `cutoffs` has the highest order to keep on
   * each ring. It is the same in both hemispheres, and does not fall toward the equator.
   */
  analyser(fields: readonly Field[], cutoffs?: Int32Array): () => void {
    const plan = this.planOf(fields, cutoffs);
    return () => {
      this.loops.analyseParallels(plan, this.rings.bundles);
      this.loops.analyseMeridians(plan, Math.ceil(this.orders / 4));
    };
  }

  /** A function that sets the values of `fields` from their coefficients. */
  synthesiser(fields: readonly Field[], cutoffs?: Int32Array): () => void {
    const plan = this.planOf(fields, cutoffs);
    return () => {
      this.loops.synthesiseMeridians(plan, Math.ceil(this.orders / 4));
      this.loops.synthesiseParallels(plan, this.rings.bundles);
    };
  }

  /** The meridional halves alone, between the coefficients of scalars and the spectrum of `rings`. */
  meridians(scalars: readonly Float64Array[]): { analyse(): void; synthesise(): void } {
    const values = this.rings.spectrum;
    const plan = this.planOf(scalars.map((coefficients) => ({ basis: Basis.Scalar, coefficients, values })));
    return {
      analyse: () => this.loops.analyseMeridians(plan, Math.ceil(this.orders / 4)),
      synthesise: () => this.loops.synthesiseMeridians(plan, Math.ceil(this.orders / 4)),
    };
  }

  /** Transforms one field that may be anywhere in memory, at the cost of two copies. */
  analyse(basis: Basis, values: Float64Array, coefficients: Float64Array): void {
    const { field, analyse } = this.spare(basis);
    field.values.set(values);
    analyse();
    coefficients.set(field.coefficients);
  }

  synthesise(basis: Basis, coefficients: Float64Array): Float64Array {
    const { field, synthesise } = this.spare(basis);
    field.coefficients.set(coefficients);
    synthesise();
    return field.values.slice();
  }

  private spare(basis: Basis): { field: Field; analyse(): void; synthesise(): void } {
    const known = this.spares.get(basis);
    if (known) return known;
    const [other] = this.spares.values();
    const values = other?.field.values ?? this.pool.arena.doubles(this.shape.nlon * this.shape.nlat);
    const field = { basis, values, coefficients: other?.field.coefficients ?? this.allocate() };
    const spare = { field, analyse: this.analyser([field]), synthesise: this.synthesiser([field]) };
    this.spares.set(basis, spare);
    return spare;
  }

  private planOf(fields: readonly Field[], cutoffs?: Int32Array): KernelPlan {
    const { arena } = this.pool;
    const { nlon, nlat } = this.shape;
    checkInteger("the number of fields in a transform", fields.length, 1, this.size.fields);
    const entries = fields.flatMap(({ basis, values, coefficients, pointStep = 1, ringStep = nlon * pointStep }) => [
      basis,
      values.byteOffset,
      8 * ringStep,
      8 * pointStep,
      coefficients.byteOffset,
    ]);
    return arena.plan(Series.Slots, {
      ...this.slots,
      [Series.Fields]: fields.length,
      [Series.Entries]: arena.store(Int32Array.from(entries)),
      [Series.Cutoffs]: arena.store(cutoffs ?? new Int32Array(nlat).fill(this.orders)),
    });
  }
}
