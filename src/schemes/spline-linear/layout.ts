/** A level has four values at each point: the Cartesian wind in the grid's own frame, and the free surface. */

/** What is fixed at each point. The orography's gradient is that on the unit sphere. */
export enum SiteEntry {
  X,
  Y,
  Z,
  Coriolis,
  GradientX,
  GradientY,
  GradientZ,
  Orography,
  Size,
}
