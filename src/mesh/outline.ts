import { eastNorth, normalise, type Vec3 } from "../sphere/vector.js";
import type { PointLists } from "./box-tree.js";

/**
 * One face at a time, projected straight onto the tangent plane at a point, which becomes the origin. A blend of
 * points on the sphere lies in the point's direction just when the same blend of their projections is the origin.
 * So questions about great circles become questions about lines, for faces of any size.
 */
export class Outline {
  x: Float64Array = new Float64Array(8);
  y: Float64Array = new Float64Array(8);
  /** The height above the plane, which is -2 at the antipode. */
  z: Float64Array = new Float64Array(8);
  size = 0;
  private origin: Vec3 = [0, 0, 0];
  private east: Vec3 = [1, 0, 0];
  private north: Vec3 = [0, 1, 0];

  constructor(private readonly polygons: PointLists) {}

  centreOn(point: Vec3): this {
    const onSphere = this.polygons.surface === "sphere";
    this.origin = onSphere ? normalise(point) : point;
    if (onSphere) [this.east, this.north] = eastNorth(this.origin);
    return this;
  }

  load(face: number): this {
    const { surface, vertices, faceOffsets, faceVertices } = this.polygons;
    const { origin, east, north } = this;
    this.size = faceOffsets[face + 1] - faceOffsets[face];
    if (this.size > this.x.length) [this.x, this.y, this.z] = [0, 1, 2].map(() => new Float64Array(this.size));
    for (let k = 0; k < this.size; k++) {
      const at = 3 * faceVertices[faceOffsets[face] + k];
      const dx = vertices[at] - origin[0];
      const dy = vertices[at + 1] - origin[1];
      const dz = vertices[at + 2] - origin[2];
      this.x[k] = dx * east[0] + dy * east[1];
      this.y[k] = dx * north[0] + dy * north[1] + dz * north[2];
      this.z[k] = surface === "sphere" ? dx * origin[0] + dy * origin[1] + dz * origin[2] : 0;
    }
    return this;
  }

  /** Whether the outline winds counter-clockwise round the origin. Faces that share a side never both say no. */
  holdsOrigin(): boolean {
    const { x, y, size } = this;
    let winding = 0;
    for (let a = size - 1, b = 0; b < size; a = b++) {
      if (y[a] <= 0 === y[b] <= 0) continue;
      const left = x[a] * y[b] - x[b] * y[a];
      if (y[a] <= 0 ? left > 0 : left < 0) winding += Math.sign(left);
    }
    return winding > 0;
  }

  /** The distance from the origin to the nearest side. */
  gapToOrigin(): number {
    const { x, y, z, size } = this;
    let least = Number.POSITIVE_INFINITY;
    for (let a = size - 1, b = 0; b < size; a = b++) {
      const dx = x[b] - x[a];
      const dy = y[b] - y[a];
      const t = Math.min(1, Math.max(0, -(x[a] * dx + y[a] * dy) / (dx * dx + dy * dy) || 0));
      if (z[a] + t * (z[b] - z[a]) > -1) least = Math.min(least, Math.hypot(x[a] + t * dx, y[a] + t * dy));
    }
    return least;
  }

  /**
   * Weights of the corners that blend to the origin: mean value coordinates (Floater 2003), which are barycentric
   * on a triangle, linear along every side, and defined in faces that are not convex.
   */
  cornerWeights(): Float64Array {
    const { x, y, size } = this;
    const weights = new Float64Array(size);
    for (let a = size - 1, b = 0; b < size; a = b++) {
      const toA = Math.sqrt(x[a] * x[a] + y[a] * y[a]);
      const toB = Math.sqrt(x[b] * x[b] + y[b] * y[b]);
      const sine = x[a] * y[b] - x[b] * y[a];
      const cosine = x[a] * x[b] + y[a] * y[b];
      const halfTangent = cosine > 0 ? sine / (toA * toB + cosine) : (toA * toB - cosine) / sine;
      if (!Number.isFinite(halfTangent)) {
        weights.fill(0);
        weights[a] = toB / (toA + toB) || 0;
        weights[b] = 1 - weights[a];
        return weights;
      }
      weights[a] += halfTangent / toA;
      weights[b] += halfTangent / toB;
    }
    const total = weights.reduce((a, b) => a + b);
    return weights.map((weight) => weight / total);
  }
}
