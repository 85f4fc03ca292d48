/**
 * The FFT takes four real sequences at once: two, a and b, in each lane of a vector. A *point* is a vector of a, then
 * one of b. A *mode* is the real and imaginary parts of a's coefficient, then those of b's.
 */

export const POINT = 32;
export const MODE = 64;

/** The plan of the transforms of one length. */
export enum Fft {
  Length,
  /** The number of passes, and the address of their radices. */
  Passes,
  Radices,
  /** The address of exp(-2πik / Length) for each k. */
  Roots,
  Slots,
}
