/** Clips a polygon by planes and by parallels, after Sutherland and Hodgman (1974), and keeps its outline. */
import type { PointLists } from "../mesh/box-tree.js";

/** A corner is its xyz, and 1 if the side that ends there runs along a parallel. */
export const CORNER = 4;

export class OutlineClipper {
  corners: Float64Array = new Float64Array(32 * CORNER);
  count = 0;
  private spare: Float64Array = new Float64Array(32 * CORNER);
  private filled = 0;

  constructor(private readonly onSphere: boolean) {}

  load({ vertices: p, faceOffsets, faceVertices }: PointLists, face: number): this {
    this.begin(faceOffsets[face + 1] - faceOffsets[face]);
    for (let side = faceOffsets[face]; side < faceOffsets[face + 1]; side++) {
      const at = 3 * faceVertices[side];
      this.put(p[at], p[at + 1], p[at + 2], 0);
    }
    return this.end();
  }

  /** Keeps what lies towards the normal n from the plane through the point o. No side may yet be a parallel. */
  byPlane(ox: number, oy: number, oz: number, nx: number, ny: number, nz: number): this {
    const p = this.begin(2 * this.count);
    let a = CORNER * (this.count - 1);
    let before = this.count > 0 ? (p[a] - ox) * nx + (p[a + 1] - oy) * ny + (p[a + 2] - oz) * nz : 0;
    for (let b = 0; b < CORNER * this.count; a = b, b += CORNER) {
      const height = (p[b] - ox) * nx + (p[b + 1] - oy) * ny + (p[b + 2] - oz) * nz;
      if (before * height < 0) this.putBetween(a, b, before / (before - height), 0);
      if (height >= 0) this.put(p[b], p[b + 1], p[b + 2], 0);
      before = height;
    }
    return this.end();
  }

  /** Adds a corner wherever a side turns back in latitude, so that none crosses a parallel twice. */
  splitAtCrests(): this {
    const p = this.begin(2 * this.count);
    for (let a = CORNER * (this.count - 1), b = 0; b < CORNER * this.count; a = b, b += CORNER) {
      const versine = ((p[b] - p[a]) ** 2 + (p[b + 1] - p[a + 1]) ** 2 + (p[b + 2] - p[a + 2]) ** 2) / 2;
      const rise = p[b + 2] - p[a + 2];
      const first = rise + versine * p[a + 2];
      const last = rise - versine * p[b + 2];
      if (first * last < 0) this.putBetween(a, b, first / (first - last), 0);
      this.put(p[b], p[b + 1], p[b + 2], 0);
    }
    return this.end();
  }

  /** Keeps what is north of the parallel at height z if `way` is 1, or south if it is -1. It must span under 180°. */
  byParallel(z: number, way: number): this {
    const p = this.begin(2 * this.count);
    for (let a = CORNER * (this.count - 1), b = 0; b < CORNER * this.count; a = b, b += CORNER) {
      const wasIn = way * (p[a + 2] - z) >= 0;
      const isIn = way * (p[b + 2] - z) >= 0;
      if (wasIn !== isIn) this.putBetween(a, b, this.crossing(a, b, z), Number(isIn));
      if (isIn) this.put(p[b], p[b + 1], p[b + 2], p[b + 3]);
    }
    return this.end();
  }

  /** The share of the chord from a to b at which the arc over it has height z: a root of a quadratic. */
  private crossing(a: number, b: number, z: number): number {
    const p = this.corners;
    const rise = p[b + 2] - p[a + 2];
    const chord = (p[b] - p[a]) ** 2 + (p[b + 1] - p[a + 1]) ** 2 + rise * rise;
    const square = rise * rise - z * z * chord;
    const half = p[a + 2] * rise + (z * z * chord) / 2;
    const constant = (p[a + 2] - z) * (p[a + 2] + z);
    const way = Math.sign(z * rise);
    if (way === 0) return rise === 0 ? 0 : -p[a + 2] / rise;
    const root = way * Math.sqrt(Math.max(0, half * half - square * constant));
    const share = half * way > 0 ? -constant / (half + root) : (root - half) / square;
    return Math.min(1, Math.max(0, share || 0));
  }

  private begin(most: number): Float64Array {
    if (this.spare.length < CORNER * most) this.spare = new Float64Array(2 * CORNER * most);
    this.filled = 0;
    return this.corners;
  }

  private putBetween(a: number, b: number, share: number, alongParallel: number): void {
    const p = this.corners;
    const x = p[a] + share * (p[b] - p[a]);
    const y = p[a + 1] + share * (p[b + 1] - p[a + 1]);
    const z = p[a + 2] + share * (p[b + 2] - p[a + 2]);
    const length = this.onSphere ? Math.sqrt(x * x + y * y + z * z) : 1;
    this.put(x / length, y / length, z / length, alongParallel);
  }

  private put(x: number, y: number, z: number, alongParallel: number): void {
    const { spare } = this;
    spare[this.filled++] = x;
    spare[this.filled++] = y;
    spare[this.filled++] = z;
    spare[this.filled++] = alongParallel;
  }

  private end(): this {
    const { corners } = this;
    this.corners = this.spare;
    this.spare = corners;
    this.count = this.filled / CORNER;
    return this;
  }
}
