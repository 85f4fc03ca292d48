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

/** A matrix in the degree is the same for all orders of one *kind*: 0, 1, the other even ones, and the other odd. */
export const KINDS = 4;

/** The doubles that describe a term of a filter: a complex number σ, and the weight of its real part. */
export enum FilterRoot {
  Real,
  Imaginary,
  Weight,
  Size,
}

/** The vectors in a row of a filter's scratch, which has two more rows at each end. A complex number takes two. */
export enum FilterRow {
  /** The reciprocal of the pivot, and the entries on either side of the diagonal over the pivot. */
  Pivot,
  Lower = 2,
  Upper = 4,
  Unknown = 6,
  /** The right-hand side of each field. */
  Sides = 8,
}
