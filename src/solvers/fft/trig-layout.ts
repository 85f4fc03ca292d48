/**
 * Cosine and sine transforms take eight real sequences at once. A *quad* holds one value or one coefficient of each, in
 * four vectors: two sequences of a cosine series, two of a sine series, then two more of each.
 */

export const QUAD = 64;

/** Where the points lie between 0 and π: at every step, at the middle of every step, or at every step but the ends. */
export enum Spacing {
  Poles,
  Offset,
  Interior,
}

/** The plan of the transforms of one set of points. */
export enum Trig {
  Spacing,
  Points,
  /** The steps from 0 to π, which is also the highest degree. */
  Steps,
  /** The address of the plan of an FFT round the whole circle. */
  Fft,
  /** The address of exp(-inδ) for each degree n, where δ is half a step if the points are offset, and else 0. */
  Shifts,
  Slots,
}
