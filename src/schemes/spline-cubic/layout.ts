/**
 * A point has four values: the wind images U = u cos φ and V = v cos φ, the free surface, and the orography. A
 * *spectrum* has a mode of them (see fft-layout.ts) for each zonal order and, within that, each ring. A ring holds the
 * orders below half its size, and its other modes are 0. Derivatives are those on the unit sphere.
 */

/** The doubles of a mode. */
export enum ModePart {
  U,
  V,
  ImaginaryU,
  ImaginaryV,
  Surface,
  Orography,
  ImaginarySurface,
  ImaginaryOrography,
  Size,
}

/** The complex unknowns that the implicit problem has for each order and ring. Derivatives are in latitude. */
export enum ImplicitUnknown {
  Surface,
  SurfaceDerivative,
  V,
  VDerivative,
  Size,
}

/** What diffusion then finds in their place, beside the surface: U + iV and U - iV, which it does not mix. */
export enum Diffused {
  Surface,
  Plus,
  Minus,
}
