/**
 * A *spectrum* has a coefficient for each zonal wavenumber and spline. Summed round the axis, it gives a row of values
 * for each spline. The even wavenumbers are the part of a row that repeats after half a turn, and the odd ones the rest.
 */

/** The fields whose Jacobian is taken, in the order of their rows. */
export enum JacobianFactor {
  Stream,
  StreamEast,
  Advected,
  AdvectedEast,
  Size,
}

/** For each quadrature point and each spline that covers it: the basis function, and its derivative in sin φ. */
export enum BasisEntry {
  Even,
  Odd,
  EvenDerivative,
  OddDerivative,
  Size,
}

/** Vectors in a thread's record of one spline: the even and odd parts of each factor, then of the integrals. */
export const RECORD = 10;
