import type { Mesh } from "../../mesh/mesh.js";
import { add, cross, dot, norm, pointAt, scale, subtract, type Vec3 } from "../../sphere/vector.js";

/** The geometry of a chart at one point. Lengths are in metres, and each pair is for r and s. */
export interface ChartFrame {
  /** A unit vector. */
  readonly point: Vec3;
  /** The derivatives of position, and the gradients of the coordinates. */
  readonly basis: readonly [Vec3, Vec3];
  readonly dual: readonly [Vec3, Vec3];
  /** Area on the sphere for each unit of reference area. */
  readonly jacobian: number;
  /** The derivatives p of log |x| on the flat triangle. The Christoffel symbols are Γˡₘₙ = -pₘ δˡₙ - pₙ δˡₘ. */
  readonly christoffel: readonly [number, number];
}

/** The spherical triangular coordinates of a face: those of the flat triangle, projected from the sphere's centre. */
export class Chart {
  private readonly origin: Vec3;
  private readonly sides: [Vec3, Vec3];
  /** Their products with a point of the flat triangle are 1, r and s, each times `volume`. */
  private readonly normals: [Vec3, Vec3, Vec3];
  private readonly volume: number;

  constructor(
    { vertices, faceOffsets, faceVertices }: Mesh,
    face: number,
    private readonly radius: number,
  ) {
    const corner = (k: number): Vec3 => pointAt(vertices, faceVertices[faceOffsets[face] + k]);
    const origin = corner(0);
    const [first, second] = [subtract(corner(1), origin), subtract(corner(2), origin)];
    this.origin = origin;
    this.sides = [first, second];
    this.normals = [cross(first, second), cross(second, origin), cross(origin, first)];
    this.volume = dot(origin, this.normals[0]);
  }

  /** Whether the corners run counter-clockwise, and lie clearly off any one great circle. */
  get isSound(): boolean {
    return this.volume > 1e-8 * Math.max(...this.sides.map((side) => dot(side, side)));
  }

  frameAt(r: number, s: number): ChartFrame {
    const { sides, normals, volume, radius } = this;
    const flat = add(this.origin, add(scale(sides[0], r), scale(sides[1], s)));
    const length = norm(flat);
    const [pR, pS] = [dot(flat, sides[0]) / (length * length), dot(flat, sides[1]) / (length * length)];
    const tangent = (side: Vec3, christoffel: number): Vec3 =>
      scale(subtract(side, scale(flat, christoffel)), radius / length);
    const gradient = (normal: Vec3, value: number): Vec3 =>
      scale(subtract(normal, scale(normals[0], value)), length / (radius * volume));
    return {
      point: scale(flat, 1 / length),
      basis: [tangent(sides[0], pR), tangent(sides[1], pS)],
      dual: [gradient(normals[1], r), gradient(normals[2], s)],
      jacobian: (radius * radius * volume) / (length * length * length),
      christoffel: [pR, pS],
    };
  }

  /** The frames at a list of (r, s) pairs. */
  framesAt(points: Float64Array): ChartFrame[] {
    return Array.from({ length: points.length / 2 }, (_, i) => this.frameAt(points[2 * i], points[2 * i + 1]));
  }

  coordinatesOf(point: Vec3): [number, number] {
    const [depth, offset] = [dot(point, this.normals[0]), subtract(point, this.origin)];
    return [dot(offset, this.normals[1]) / depth, dot(offset, this.normals[2]) / depth];
  }
}

/** The vector with these components along a pair of vectors. */
export function combine([first, second]: readonly [Vec3, Vec3], r: number, s: number): Vec3 {
  return add(scale(first, r), scale(second, s));
}
