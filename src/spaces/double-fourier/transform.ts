import { checkInteger } from "../../base/errors.js";
import type { BoundTo, Loop, ValuesOf } from "../../runtime/kernels.js";
import type { ThreadPool } from "../../runtime/thread-pool.js";
import { bindTrig } from "../../solvers/fft/fft.js";
import { POINT } from "../../solvers/fft/fft-layout.js";
import { QUAD, TrigGrid } from "../../solvers/fft/trig-layout.js";
import { RingFourier } from "../rings/fourier.js";
import { kernels, MeridianArgs } from "./arguments.js";
import { Basis, MARGIN } from "./layout.js";

const SPACINGS = { poles: TrigGrid.Poles, offset: TrigGrid.Offset, interior: TrigGrid.Interior };

/** Evenly spaced rings from north to south. Each has `nlon` values, even a pole. */
export interface SeriesShape {
  kind: keyof typeof SPACINGS;
  nlon: number;
  nlat: number;
}

/** One more than the highest zonal order and than the highest degree, and the most fields in one transform. */
export interface SeriesSize {
  orders: number;
  degrees: number;
  fields: number;
}

/** Both arrays are in the pool's arena. */
export interface SeriesField {
  basis: Basis;
  /** Ring by ring. */
  values: Float64Array;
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
  /** What every kernel on coefficients takes. */
  readonly shapeArgs: { orders: number; degrees: number; columnBytes: number };
  private readonly trigArgs: Pick<ValuesOf<typeof MeridianArgs>, "trig" | "quadBytes" | "scratchBytes" | "scratch">;
  private readonly forward: Loop<typeof MeridianArgs>;
  private readonly backward: Loop<typeof MeridianArgs>;
  private readonly spares = new Map<Basis, { field: SeriesField; analyse(): void; synthesise(): void }>();

  constructor(
    private readonly pool: ThreadPool,
    readonly shape: SeriesShape,
    private readonly size: SeriesSize,
  ) {
    const { arena } = pool;
    const { kind, nlon, nlat } = shape;
    const trig = bindTrig(pool, SPACINGS[kind], nlat);
    const { steps } = trig.values;
    checkInteger("the highest degree of the series", size.degrees - 1, 0, steps);
    this.orders = size.orders;
    this.degrees = size.degrees;
    this.orderStep = 2 * (size.degrees + MARGIN);
    this.colatitudes = Float64Array.from({ length: nlat }, (_, j) => (Math.PI * (j + SPACINGS[kind] / 2)) / steps);
    this.rings = new RingFourier(pool, new Int32Array(nlat).fill(nlon), size.orders, size.fields);
    const quadBytes = (steps + 3) * QUAD;
    const scratchBytes = quadBytes + 4 * steps * POINT;
    this.shapeArgs = { orders: size.orders, degrees: size.degrees, columnBytes: 8 * this.orderStep };
    this.trigArgs = { trig, quadBytes, scratchBytes, scratch: arena.doubles((pool.threads * scratchBytes) / 8) };
    this.forward = kernels.loop(pool, "analyseMeridians");
    this.backward = kernels.loop(pool, "synthesiseMeridians");
  }

  /** Room for the coefficients of one field. */
  allocate(): Float64Array {
    return this.pool.arena.doubles(2 * MARGIN + this.orders * this.orderStep).subarray(2 * MARGIN);
  }

  /**
   * A function that sets the coefficients of `fields` from their values. `cutoffs` has the highest order to keep on
   * each ring. It is the same in both hemispheres, and does not fall toward the equator.
   */
  analyser(fields: readonly SeriesField[], cutoffs?: Int32Array): () => void {
    const [args, values] = [this.bind(fields, cutoffs), fields.map((field) => field.values)];
    return () => {
      this.rings.analyse(values);
      this.forward(args);
    };
  }

  /** A function that sets the values of `fields` from their coefficients. */
  synthesiser(fields: readonly SeriesField[], cutoffs?: Int32Array): () => void {
    const [args, values] = [this.bind(fields, cutoffs), fields.map((field) => field.values)];
    return () => {
      this.backward(args);
      this.rings.synthesise(values);
    };
  }

  /** The meridional halves alone, between the coefficients of scalars and the spectrum of `rings`. */
  meridians(scalars: readonly Float64Array[]): { analyse(): void; synthesise(): void } {
    const args = this.bind(scalars.map((coefficients) => ({ basis: Basis.Scalar, coefficients })));
    return { analyse: () => this.forward(args), synthesise: () => this.backward(args) };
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

  private spare(basis: Basis): { field: SeriesField; analyse(): void; synthesise(): void } {
    const known = this.spares.get(basis);
    if (known) return known;
    const [other] = this.spares.values();
    const values = other?.field.values ?? this.pool.arena.doubles(this.shape.nlon * this.shape.nlat);
    const field = { basis, values, coefficients: other?.field.coefficients ?? this.allocate() };
    const spare = { field, analyse: this.analyser([field]), synthesise: this.synthesiser([field]) };
    this.spares.set(basis, spare);
    return spare;
  }

  private bind(fields: readonly Omit<SeriesField, "values">[], cutoffs?: Int32Array): BoundTo<typeof MeridianArgs> {
    const { nlat } = this.shape;
    checkInteger("the number of fields in a transform", fields.length, 1, this.size.fields);
    return MeridianArgs.bind(this.pool, {
      ...this.shapeArgs,
      ...this.trigArgs,
      ...this.rings.spectrumArgs,
      rings: nlat,
      fields: fields.length,
      bases: fields.map(({ basis }) => basis),
      coefficients: fields.map(({ coefficients }) => coefficients),
      cutoffs: this.pool.arena.copyOf(cutoffs ?? new Int32Array(nlat).fill(this.orders)),
    });
  }
}
