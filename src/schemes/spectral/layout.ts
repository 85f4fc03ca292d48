/** The batches of fields that the transforms take. See harmonics/layout.ts for coefficients. */

/** The fields that go to the grid. The winds are multiplied by cos φ. */
export enum GridField {
  East,
  North,
  AbsoluteVorticity,
  Depth,
  Size,
}

/** The fields that come back in their place: the fluxes of absolute vorticity and of mass over cos φ, and u²/2. */
export enum GridProduct {
  VorticityEast,
  VorticityNorth,
  MassEast,
  MassNorth,
  Kinetic,
  Size,
}
