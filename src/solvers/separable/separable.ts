import type { ThreadPool } from "../../runtime/thread-pool.js";
import { BandedOperator, type Quotient } from "../banded/banded.js";
import { ZonalFourier, type ZonalShape } from "./fourier.js";

/**
 * A linear operator on the fields of a lattice that is the same at every longitude, such as the inverse of a Helmholtz
 * operator. For each zonal wavenumber it is banded in latitude, and the wavenumber is the number of the matrix.
 */
export class SeparableOperator {
  private readonly fourier: ZonalFourier;
  private readonly meridional: BandedOperator;
  private readonly spectrum: Float64Array;

  constructor(pool: ThreadPool, shape: Omit<ZonalShape, "fields">, bands: Quotient) {
    this.fourier = new ZonalFourier(pool, shape);
    this.meridional = meridionalOperator(pool, this.fourier, bands);
    this.spectrum = this.fourier.allocate();
  }

  /** Both arrays are in the pool's arena. */
  apply(input: Float64Array, output: Float64Array = input): void {
    this.fourier.analyse(input, this.spectrum);
    this.meridional.apply(this.spectrum);
    this.fourier.synthesise(this.spectrum, output);
  }
}

/** The same on spectra. Unknown `row * fields + field` of matrix m is that field's wavenumber m on that row. */
export function meridionalOperator(pool: ThreadPool, fourier: ZonalFourier, bands: Quotient): BandedOperator {
  return new BandedOperator(pool, {
    ...bands,
    count: fourier.orders,
    size: fourier.rows * fourier.fields,
    lines: { start: (m) => m * fourier.orderStride, stride: 2 },
    imaginary: 1,
  });
}
