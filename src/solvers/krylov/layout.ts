/** The memory layout of the vector kernels. Their items are blocks, which fix the order of every sum. */

/** Doubles in a block. */
export const BLOCK = 1024;

export enum Blend {
  Size,
  Output,
  /** Vectors, and the factor of each. */
  First,
  Second,
  Third,
  FirstFactor,
  SecondFactor,
  ThirdFactor,
  /** Those of the inner product, or 0 if they are all 1. */
  Weights,
  /** The inner product over each block. */
  Sums,
  Slots,
}
