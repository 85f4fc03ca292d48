import type { Place } from "../mesh/locate.js";

/** The flow at a list of points, in SI units. */
export interface Samples {
  readonly h: Float64Array;
  readonly hs: Float64Array;
  /** Cartesian xyz. */
  readonly velocity: Float64Array;
  /** Relative vorticity. */
  readonly vorticity: Float64Array;
}

export function emptySamples(count: number): Samples {
  const scalar = (): Float64Array => new Float64Array(count);
  return { h: scalar(), hs: scalar(), velocity: new Float64Array(3 * count), vorticity: scalar() };
}

/** A part of a scheme's quadrature, such as one element or one ring, with the flow there. */
export interface Patch extends Samples {
  readonly points: Float64Array;
  /** Areas in the mesh's own units. */
  readonly weights: Float64Array;
}

/** Gives the present flow at fixed points. The result holds only until the next call. */
export type Probe = () => Omit<Samples, "vorticity">;

/** Where each of some points lies, for a caller who has found them already. One with no place is left out. */
export type Places = readonly (Place | undefined)[];
