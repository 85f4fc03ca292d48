/** What a problem may have at a coast and at the open sea's edge. The sea at rest has its surface at height 0. */
import type { Vec3 } from "../sphere/vector.js";

export interface Coast {
  /** The names of the mesh's boundaries that are open. They radiate, unless there is a `tide`. */
  readonly openBoundaries?: readonly string[];
  /** The elevation at a point of an open boundary, in metres, as a function of time. */
  tide?(point: Vec3): (time: number) => number;
  /** The stress on the bottom over the density is (drag + g manning² / ∛h) |u| u. */
  readonly drag?: number;
  readonly manning?: number;
  /** Present if land may be dry: the depth, in metres, below which it is. */
  readonly dryDepth?: number;
  /** The greatest height of the waves to come, in metres. The default step leaves room for their currents. */
  readonly amplitude?: number;
  /** Present if the run keeps its envelope: the change of the surface, in metres, that counts as a wave's arrival. */
  readonly arrivalHeight?: number;
}

/** The depth of the film of water that dry land keeps, so that a velocity is defined everywhere. */
export function filmOf({ dryDepth = 0 }: Coast): number {
  return 1e-6 * dryDepth;
}

/** u + √(g h) in a simple wave of this amplitude, on water of this depth. */
export function crestSpeed(gravity: number, depth: number, amplitude: number): number {
  return 3 * Math.sqrt(gravity * (depth + amplitude)) - 2 * Math.sqrt(gravity * depth);
}

/** The greatest speed of water on the shore. */
export function frontSpeedOf({ gravity, amplitude = 0 }: Coast & { gravity: number }): number {
  return crestSpeed(gravity, 0, amplitude);
}
