/**
 * A field's *coefficients* are complex numbers, for each order m from 0 to the truncation T, and within it for each
 * degree from m to T + 1. Only the components of vectors reach T + 1. See rings/fourier.ts for rows and the spectrum.
 */

/** Bytes in the Legendre functions of one degree in a block of rows. */
export const LINE = 64;

/** The analysis reads this many degrees past the end of the table. */
export const OVERREAD = 6;

/** The numbers that go with the coefficient of order m and degree n. The first two are 0 at n = 0. */
export enum HarmonicFactor {
  /** m / n(n + 1). */
  Zonal,
  /** ε / n, where ε² = (n² - m²) / (4n² - 1). */
  Meridional,
  /** n(n + 1), which is minus the eigenvalue of the Laplacian. It is 0 beyond the truncation. */
  Eigenvalue,
  Size,
}
