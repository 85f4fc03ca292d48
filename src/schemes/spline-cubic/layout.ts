/**
 * A point has four values: the wind images U = u cos φ and V = v cos φ, the free surface, and the orography. A
 * *spectrum* has a mode of them (see fft-layout.ts) for each zonal order and, within that, each ring. A ring holds the
 * orders below half its size, and its other modes are 0. Derivatives are those on the unit sphere.
 */

/** The doubles of a mode. */
export enum Part {
  U,
  V,
  ImaginaryU,
  ImaginaryV,
  Surface,
  Ground,
  ImaginarySurface,
  ImaginaryGround,
  Size,
}

/** The complex unknowns that the implicit problem has for each order and ring. Slopes are in latitude. */
export enum Unknown {
  Surface,
  SurfaceSlope,
  V,
  VSlope,
  Size,
}

/** What diffusion then finds in their place, beside the surface: U + iV and U - iV, which it does not mix. */
export enum Diffused {
  Surface,
  Plus,
  Minus,
}

export enum Step {
  Rings,
  /** For each ring: its first point, and sin φ and 1 / cos φ, which is 0 at a pole. */
  Starts,
  Sines,
  Secants,
  /** For each mode, the zonal derivative over i. */
  Wavenumbers,
  /** Spectra. The next level is written over `Before`. */
  Before,
  Now,
  Rate,
  Work,
  /** At the points: the values, their derivatives in longitude and latitude, and their rates times the radius. */
  Values,
  Zonal,
  Meridional,
  Rates,
  /** The Coriolis parameter at each point, times the radius. */
  Coriolis,
  /** 1, or 0 if the wind never changes. */
  Dynamic,
  /** Half the time from `Before` to the next level, over the radius. */
  Span,
  Gravity,
  Depth,
  Asselin,
  /** The word at `Alarm` is set if the depth leaves these bounds. */
  Lowest,
  Highest,
  Alarm,
  Slots,
}
