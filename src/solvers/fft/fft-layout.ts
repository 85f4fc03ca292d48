/**
 * The FFT takes four real sequences at once: two, a and b, in each lane of a vector. A *point* is a vector of a, then
 * one of b. A *mode* is the real and imaginary parts of a's coefficient, then those of b's.
 */

export const POINT = 32;
export const MODE = 64;

/** The integers that describe four rings of one length, which go through one FFT. */
export enum Bundle {
  /** The number of its FFT, the orders that it holds, and whether only the first lane of its modes counts. */
  Fft,
  Orders,
  Single,
  /** The byte offsets of each ring's first value, and of its order 0 in the spectrum. */
  Values,
  Modes = 7,
  Size = 11,
}
