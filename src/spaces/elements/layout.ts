/**
 * The memory layout of the element kernels. A vector holds the same quantity in two elements of one shape, a *pair*,
 * so that every order and shape fills both lanes.
 */

/** Bytes in a record, the four vectors that an operator maps at once, such as a node's state. */
export const RECORD = 64;

/** The plan of a matrix that acts on records. */
export enum Matrix {
  Rows,
  Columns,
  /** The entries of two rows at a time, column by column. An odd last row is packed with the row before it. */
  Entries,
  /** On a square, this matrix acts along r and the one at this address along s. Elsewhere it is 0. */
  AlongS,
  /** For a derivative along a line, the first half of its rows: each one's even part, then its odd part, as vectors. */
  Folded,
  Slots,
}
