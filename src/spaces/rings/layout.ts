/**
 * The memory layout of transforms on rings. A *row* is a northern ring with its mirror image, which are the sequences
 * a and b of numerics/fft-layout.ts. The equator is its own image. The lanes of a vector are two neighbouring rows.
 * The *spectrum* has a mode for each order m, field and two rows, nested in that order.
 */

/** Rows are padded to whole blocks of this many. */
export const BLOCK = 8;

/** Bytes in the Legendre functions of one degree in a block. */
export const LINE = 64;

/** The integers that describe what one FFT takes: two rows of one size, or else a single row. */
export enum Bundle {
  Row,
  Single,
  /** The address of the FFT's plan, and how many orders the rings can hold. */
  Fft,
  Orders,
  /** The first vertex of the northern ring of `Row`, and of the southern. */
  North,
  South,
  Size,
}

/** The plan of the Fourier transforms. */
export enum Ring {
  Bundles,
  Spectrum,
  Orders,
  OrderBytes,
  FieldBytes,
  /** Each thread has `Lists` lists of points, each of `ListBytes`: one for each field, and a spare. */
  Scratch,
  Lists,
  ListBytes,
  /** The values at the vertices that a loop reads or writes, and their field in the spectrum. */
  Values,
  Field,
  Slots,
}

/**
 * The plan of the Legendre transforms. A field's *coefficients* are complex numbers, for each order m from 0 to the
 * truncation T, and within it for each degree from m to T + 1. Only the components of vectors reach T + 1.
 */
export enum Legendre {
  /** The address of the plan of the Fourier transforms. */
  Rings,
  Blocks,
  /** The functions, for each order, block, degree and row of the block. */
  Table,
  /** For each order and block, an even number of degrees below which all its functions are 0, as near the poles. */
  Skips,
  /** Half of each row's quadrature weight. */
  Weights,
  /** Room for each thread to hold one field of one order. */
  Scratch,
  /** The coefficients that a loop reads or writes: `Fields` fields, each of `Count`. */
  Coefficients,
  Fields,
  Count,
  Slots,
}

/** The numbers that go with the coefficient of order m and degree n. The first two are 0 at n = 0. */
export enum Factor {
  /** m / n(n + 1). */
  Zonal,
  /** ε / n, where ε² = (n² - m²) / (4n² - 1). */
  Meridional,
  /** n(n + 1), which is minus the eigenvalue of the Laplacian. It is 0 beyond the truncation. */
  Eigenvalue,
  Size,
}

/** The plan of the maps between a vector's components, and its curl and divergence. */
export enum Wind {
  Factors,
  Count,
  /** Each is two fields of coefficients. */
  Input,
  Output,
  Slots,
}
