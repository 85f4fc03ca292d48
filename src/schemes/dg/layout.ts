/**
 * The memory layout of the DG kernels. See elements/layout.ts for pairs and records. The state is a record at each
 * node of each pair: h, then the xyz of h times velocity or, in advection, of velocity alone. The linearised
 * equations have the depth at rest times velocity.
 */

/** The vectors of geometry at a node. A and B are J ∇r and J ∇s, where J is the Jacobian: A × B is J times the normal. */
export enum DgNode {
  Ax,
  Ay,
  Az,
  Bx,
  By,
  Bz,
  InverseJacobian,
  /** The derivatives of the orography by r and by s. */
  OrographyR,
  OrographyS,
  Coriolis,
  Size,
}

/** The vectors of geometry at a cubature point, each times its weight. C is ∂A/∂r + ∂B/∂s, the curvature. */
export enum DgPoint {
  Ax,
  Ay,
  Az,
  Bx,
  By,
  Bz,
  Cx,
  Cy,
  Cz,
  /** Not weighted. */
  OrographyR,
  OrographyS,
  /** Divided by the weight, as it multiplies two weighted vectors. */
  Coriolis,
  Size,
}

/** The vectors of a node's record in the envelope: its greatest depth, and the time of arrival, which is negative until then. */
export enum Envelope {
  Depth,
  Arrival,
  /** The depth at the start. */
  Initial,
}

/** Bytes at a point of a side: its outward normal, times its length for each unit of a coordinate over [-1, 1]. */
export const NORMAL = 48;

/** Lists of records that each thread has for scratch space. */
export const SCRATCH_LISTS = 6;
