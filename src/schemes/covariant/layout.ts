/**
 * The memory layout of the covariant kernels. See elements/layout.ts for pairs and records. The state is a record at
 * each node of each pair: h, the contravariant r and s components of h times velocity (in advection, of velocity
 * alone), and 0.
 */

/** The vectors of geometry at a cubature point. */
export enum CovariantPoint {
  /** The point's share of the element, in m². */
  Area,
  /** The inverse metric. */
  MetricRR,
  MetricRS,
  MetricSS,
  /** Twice the derivatives of log |x| on the flat triangle, which make up all the Christoffel symbols. */
  ChristoffelR,
  ChristoffelS,
  /** The Coriolis parameter times the Jacobian. */
  Coriolis,
  /** The derivatives of the geopotential of the orography. */
  OrographyR,
  OrographyS,
  Size,
}

/** The vectors of geometry at a node of a side. */
export enum CovariantSide {
  /** The matrix that takes the components of the neighbour to our own. At a wall it mirrors our own. */
  TransformRR,
  TransformRS,
  TransformSR,
  TransformSS,
  /** The outward normal, times the side's length for each unit of a coordinate over [-1, 1]: covariant, then contravariant. */
  NormalR,
  NormalS,
  RaisedR,
  RaisedS,
  Size,
}

/** Vectors of forcing at a cubature point: that of h, and the contravariant components of that of the velocity. */
export const FORCING = 3;
