import type { Vec3 } from "../../sphere/vector.js";

/** A region, ready for tests. A point is a unit vector or, on the plane, x and y with any z. */
export interface RegionShape {
  contains(point: Vec3): boolean;
  /**
   * The distance to the outline, negative inside: radians on the sphere, and metres on the plane. A caller to whom
   * all distances beyond `limit` are alike saves time by giving it, and then gets `limit` or more for those.
   */
  signedDistance(point: Vec3, limit?: number): number;
}

/** Radians or metres. A point that rounding puts this far outside is on the outline, and so is in the region. */
const ROUND_OFF = 1e-14;

export function shapeOfDistance(signedDistance: (point: Vec3) => number): RegionShape {
  return { contains: (point) => signedDistance(point) <= ROUND_OFF, signedDistance };
}
