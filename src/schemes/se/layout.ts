/**
 * The memory layout of the spectral element kernels. See elements/layout.ts for pairs and records. A *field* has an
 * entry for each node of the mesh, with the nodes on the *rims* of elements first. The state is such a field.
 */

/** Bytes in an entry of a field: the height of the free surface, then the xyz of velocity. */
export const ENTRY = 32;

/** The vectors of geometry at a point of integration. A and B are J ∇r and J ∇s, times the point's weight. */
export enum SePoint {
  Ax,
  Ay,
  Az,
  Bx,
  By,
  Bz,
  /** Divided by the weight, as it multiplies two weighted vectors. */
  Coriolis,
  Orography,
  Size,
}

/** The vectors that each pair adds to the sums of conjugate gradients. z is the residual r over the diagonal of S. */
export enum DescentTotal {
  /** r · z, of the height and of the velocity. */
  ResidualH,
  ResidualV,
  /** z · S z, likewise. */
  EnergyH,
  EnergyV,
  /** The sum of the height's residual, which is the mass that the solution so far misses. */
  Missing,
  Size,
}

/** Lists of records that each thread has for scratch space. */
export const SCRATCH_LISTS = 5;

/** The vectors of geometry at a node of a rim: ∇r, ∇s, and the weight of the node's jump. */
export enum RimGeometry {
  Rx,
  Ry,
  Rz,
  Sx,
  Sy,
  Sz,
  Weight,
  Size,
}
