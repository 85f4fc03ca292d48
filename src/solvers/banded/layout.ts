/**
 * A *pair* is two lines that share a matrix, in the lanes of a vector. An item of work is four pairs, whose recurrences
 * are independent and so overlap in the processor. They are copied to a *sheet*, which has a row for each unknown.
 */

export const PAIRS = 4;

/** Bytes in a row of a sheet. */
export const ROW = 64;

/** The integers that describe a pair. */
export enum PairEntry {
  Unknowns,
  /** The byte offsets of its two lines in the input, and in the output. */
  Input,
  Output = 3,
  /** The byte offsets of its matrices. A row of the product is its band. */
  Product = 5,
  /**
   * A row of the factors is the reciprocal of the pivot, the row of U over the pivot, the column of L, and, if any
   * matrix was pivoted, how many rows below lies the one to swap with.
   */
  Factors,
  Size,
}
