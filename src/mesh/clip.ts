import { planarTriangleArea, triangleArea } from "../sphere/area.js";
import type { PointLists } from "./box-tree.js";
import { leftNormal } from "./corners.js";

/** A convex polygon as half-spaces: six numbers a side, for a point on it and its inward normal. */
interface ClipPolygon {
  readonly sides: number[];
  readonly sign: number;
}

/**
 * Exact areas of overlap between faces whose sides are great circles, or lines on the plane, by the clipping of
 * Sutherland and Hodgman (1974). A window that is not convex is a fan of triangles, some of which count negatively.
 */
export class Clipper {
  private windows: ClipPolygon[] = [];
  private points: Float64Array = new Float64Array(96);
  private spare: Float64Array = new Float64Array(96);
  private readonly normal = new Float64Array(3);
  private readonly area: typeof triangleArea;

  constructor(
    private readonly subjects: PointLists,
    private readonly clips: PointLists,
  ) {
    this.area = clips.surface === "sphere" ? triangleArea : planarTriangleArea;
  }

  /** Chooses the face of `clips` that `overlap` measures against. */
  use(face: number): this {
    const { vertices, faceOffsets, faceVertices } = this.clips;
    const corners: number[] = [];
    for (let side = faceOffsets[face]; side < faceOffsets[face + 1]; side++) corners.push(faceVertices[side]);
    const n = corners.length;
    const convex = corners.every((a, k) => this.area(vertices, a, corners[(k + 1) % n], corners[(k + 2) % n]) > 0);
    this.windows = convex ? [this.windowOf(corners, 1)] : [];
    for (let k = 1; !convex && k + 1 < n; k++) {
      const triangle = [corners[0], corners[k], corners[k + 1]];
      const sign = Math.sign(this.area(vertices, corners[0], corners[k], corners[k + 1]));
      if (sign !== 0) this.windows.push(this.windowOf(sign > 0 ? triangle : triangle.reverse(), sign));
    }
    return this;
  }

  /** The area that a face of `subjects` shares with the face in use. */
  overlap(face: number): number {
    let total = 0;
    for (const { sides, sign } of this.windows) {
      let count = this.load(face);
      for (let at = 0; at < sides.length && count > 2; at += 6) count = this.cut(count, sides, at);
      for (let k = 1; k + 1 < count; k++) total += sign * this.area(this.points, 0, k, k + 1);
    }
    return total;
  }

  private windowOf(corners: number[], sign: number): ClipPolygon {
    const { clips, normal } = this;
    const p = clips.vertices;
    const sides: number[] = [];
    corners.forEach((a, k) => {
      leftNormal(clips, p, a, corners[(k + 1) % corners.length], normal);
      sides.push(p[3 * a], p[3 * a + 1], p[3 * a + 2], normal[0], normal[1], normal[2]);
    });
    return { sides, sign };
  }

  private load(face: number): number {
    const { vertices, faceOffsets, faceVertices } = this.subjects;
    const count = faceOffsets[face + 1] - faceOffsets[face];
    if (this.points.length < 3 * count) this.points = new Float64Array(3 * count);
    for (let i = 0; i < count; i++) {
      for (let k = 0; k < 3; k++) this.points[3 * i + k] = vertices[3 * faceVertices[faceOffsets[face] + i] + k];
    }
    return count;
  }

  /** Keeps the part of the polygon that is within one half-space, and returns its number of corners. */
  private cut(count: number, sides: number[], at: number): number {
    if (this.spare.length < 6 * count) this.spare = new Float64Array(12 * count);
    const { points: p, spare: out } = this;
    let filled = 0;
    let before = heightOver(sides, at, p, 3 * count - 3);
    for (let a = 3 * count - 3, b = 0; b < 3 * count; a = b, b += 3) {
      const height = heightOver(sides, at, p, b);
      if (before * height < 0) {
        const t = before / (before - height);
        const x = p[a] + t * (p[b] - p[a]);
        const y = p[a + 1] + t * (p[b + 1] - p[a + 1]);
        const z = p[a + 2] + t * (p[b + 2] - p[a + 2]);
        const length = this.clips.surface === "sphere" ? Math.sqrt(x * x + y * y + z * z) : 1;
        out[filled++] = x / length;
        out[filled++] = y / length;
        out[filled++] = z / length;
      }
      if (height >= 0) for (let k = 0; k < 3; k++) out[filled++] = p[b + k];
      before = height;
    }
    this.points = out;
    this.spare = p;
    return filled / 3;
  }
}

function heightOver(sides: number[], at: number, p: Float64Array, i: number): number {
  return (
    (p[i] - sides[at]) * sides[at + 3] +
    (p[i + 1] - sides[at + 1]) * sides[at + 4] +
    (p[i + 2] - sides[at + 2]) * sides[at + 5]
  );
}
