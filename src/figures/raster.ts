/**
 * Filling triangles into the pixels of a map. Each pixel knows the point in space that it shows, and a triangle takes
 * the pixels whose points lie inside its great circles. No triangle is ever projected, so the poles, the cut of a map
 * and the limb of a globe are not special cases, and neighbours leave no seam.
 */
import { meets, PixelTree, type Search } from "./pixel-tree.js";
import type { View } from "./view.js";

/** Beyond this the picture is enlarged, which bounds its memory at about 350 MB. */
const MOST_PIXELS = 8e6;
/** A pixel this far outside a triangle, in pixels, takes its value if no other has it. Curved sides need that. */
const SLACK = 0.25;

export class PixelRaster implements Search {
  readonly columns: number;
  readonly rows: number;
  /** Pixels for each radian or metre, near the centre. */
  readonly resolution: number;
  /** The value of each pixel: NaN where it is missing or not covered. */
  readonly values: Float64Array;
  readonly covered: Uint8Array;
  /** The current triangle: its bounds, its corners' values, and for each corner the plane of the opposite side. */
  readonly bounds = new Float64Array(6);
  private readonly corners = new Float64Array(3);
  private readonly planes = new Float64Array(12);
  private readonly slack = new Float64Array(3);
  private readonly isPlane: boolean;
  private readonly tree: PixelTree;

  constructor(view: View, density: number) {
    const { width, height } = view.box;
    const used = Math.min(density, Math.sqrt(MOST_PIXELS / (width * height)));
    this.columns = Math.ceil(used * width);
    this.rows = Math.ceil(used * height);
    this.resolution = used * view.scale;
    this.isPlane = view.surface === "plane";
    this.values = new Float64Array(this.columns * this.rows);
    this.covered = new Uint8Array(this.values.length);
    this.tree = new PixelTree(view, this.columns, this.rows, this.resolution);
  }

  clear(): void {
    this.values.fill(Number.NaN);
    this.covered.fill(0);
  }

  /** Whether anything within `radius` of point `index` of `points` may be in view. */
  mayShow(points: Float64Array, index: number, radius: number): boolean {
    for (let k = 0; k < 3; k++) {
      this.bounds[k] = points[3 * index + k] - radius;
      this.bounds[3 + k] = points[3 * index + k] + radius;
    }
    return meets(this.tree.bounds, 0, this.bounds);
  }

  /** Fills the triangle on points a, b and c, between the values there. */
  fill(points: Float64Array, values: Float64Array, a: number, b: number, c: number): void {
    const { planes, bounds, corners } = this;
    const longest = Math.max(
      this.setSide(points, 0, b, c),
      this.setSide(points, 1, c, a),
      this.setSide(points, 2, a, b),
    );
    const height =
      planes[0] * points[3 * a] + planes[1] * points[3 * a + 1] + planes[2] * points[3 * a + 2] + planes[3];
    if (!(Math.abs(height) > 1e-12 * longest)) return;
    if (height < 0) for (let k = 0; k < 12; k++) planes[k] = -planes[k];
    // A spherical triangle bulges from the flat one by at most a third of its longest chord squared.
    const margin = SLACK / this.resolution + (this.isPlane ? 0 : longest / 3);
    for (let k = 0; k < 3; k++) {
      bounds[k] = Math.min(points[3 * a + k], points[3 * b + k], points[3 * c + k]) - margin;
      bounds[3 + k] = Math.max(points[3 * a + k], points[3 * b + k], points[3 * c + k]) + margin;
    }
    corners[0] = values[a];
    corners[1] = values[b];
    corners[2] = values[c];
    this.tree.search(this);
  }

  /** Stores the plane through the side from point a to point b, and returns the square of its length. */
  private setSide(points: Float64Array, side: number, a: number, b: number): number {
    const { planes, isPlane } = this;
    const x = points[3 * a];
    const y = points[3 * a + 1];
    const z = points[3 * a + 2];
    const dx = points[3 * b] - x;
    const dy = points[3 * b + 1] - y;
    const dz = points[3 * b + 2] - z;
    planes[4 * side] = isPlane ? -dy : y * dz - z * dy;
    planes[4 * side + 1] = isPlane ? dx : z * dx - x * dz;
    planes[4 * side + 2] = isPlane ? 0 : x * dy - y * dx;
    planes[4 * side + 3] = isPlane ? x * dy - y * dx : 0;
    const squared = dx * dx + dy * dy + dz * dz;
    this.slack[side] = (-SLACK * Math.sqrt(isPlane ? squared : squared * (1 - squared / 4))) / this.resolution;
    return squared;
  }

  mayReach(boxes: Float64Array, at: number): boolean {
    const { planes, slack } = this;
    for (let side = 0; side < 3; side++) {
      let highest = planes[4 * side + 3];
      for (let k = 0; k < 3; k++) highest += planes[4 * side + k] * boxes[at + k + (planes[4 * side + k] > 0 ? 3 : 0)];
      if (highest < slack[side]) return false;
    }
    return true;
  }

  visit(firstColumn: number, firstRow: number, endColumn: number, endRow: number): void {
    const { planes: p, corners, slack, columns, values, covered, bounds } = this;
    const { points } = this.tree;
    for (let row = firstRow; row < endRow; row++) {
      for (let pixel = row * columns + firstColumn; pixel < row * columns + endColumn; pixel++) {
        const x = points[3 * pixel];
        const y = points[3 * pixel + 1];
        const z = points[3 * pixel + 2];
        const a = p[0] * x + p[1] * y + p[2] * z + p[3];
        if (!(a >= slack[0])) continue;
        const b = p[4] * x + p[5] * y + p[6] * z + p[7];
        if (b < slack[1]) continue;
        const c = p[8] * x + p[9] * y + p[10] * z + p[11];
        if (c < slack[2]) continue;
        if (a < 0 || b < 0 || c < 0) {
          // Beyond the tip of a sliver, the slack of its two long sides reaches far.
          if (covered[pixel] || x < bounds[0] || y < bounds[1] || z < bounds[2]) continue;
          if (x > bounds[3] || y > bounds[4] || z > bounds[5]) continue;
        }
        const toB = Math.max(0, b);
        const toC = Math.max(0, c);
        const total = Math.max(0, a) + toB + toC;
        if (total === 0) continue;
        values[pixel] = corners[0] + (toB * (corners[1] - corners[0]) + toC * (corners[2] - corners[0])) / total;
        covered[pixel] = 1;
      }
    }
  }
}
