/**
 * The memory layout of double Fourier series. A field's *coefficients* are complex numbers, one to a vector, for each
 * zonal order m and within it each degree n in the colatitude θ. A *group* is four orders, which fill a quad.
 */

/** Zeros that follow the coefficients of each order and precede the first, so that a stencil needs no ends. */
export const MARGIN = 4;

export enum Basis {
  /** cos nθ for even m and sin nθ for odd m, which is how a scalar continues over a pole. */
  Scalar,
  /** sin nθ for even m and cos nθ for odd m, for the eastward and northward components of a vector. */
  Vector,
  /** As `Scalar`, but sin θ sin nθ for even m above 0 (Cheong 2000). */
  Cheong,
}

/** The integers that describe one field of a transform. Steps are in bytes. */
export enum Entry {
  Basis,
  Values,
  RingStep,
  PointStep,
  Coefficients,
  Size,
}

/** The plan of a transform of several fields. */
export enum Series {
  /** The addresses of the plans of the transforms along rings and along meridians. */
  Rings,
  Trig,
  Degrees,
  OrderBytes,
  /** The number of fields, and the address of their entries. */
  Fields,
  Entries,
  /** The address of the highest order that each ring keeps. */
  Cutoffs,
  /** Each thread has `ScratchBytes`: `QuadBytes` of quads, then what their transform needs. */
  Scratch,
  ScratchBytes,
  QuadBytes,
  Slots,
}

/** A matrix in the degree is the same for all orders of one *kind*: 0, 1, the other even ones, and the other odd. */
export const KINDS = 4;

/** The integers that describe a matrix for one kind. Its diagonals are two apart, and are stored row by row. */
export enum Diagonals {
  /** The column of the first, less the row. */
  First,
  Count,
  Values,
  Size,
}

/** The integers that describe a product of a matrix and a field of coefficients, which is added to another. */
export enum Term {
  Input,
  Output,
  /** The address of the `Diagonals` of each kind, and of a vector of factors for each order. */
  Matrix,
  Factors,
  /** Whether the real and imaginary parts change places, and whether the output's old value counts. */
  Swaps,
  Adds,
  Size,
}

/** The plan of a list of terms. */
export enum Sum {
  Terms,
  Count,
  Degrees,
  OrderBytes,
  Slots,
}
