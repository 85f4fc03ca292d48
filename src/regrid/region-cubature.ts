/** Points and weights that integrate over a cell, or over what two cells share. Some weights may be negative. */
import { DEGREE } from "../base/units.js";
import { type Cubature, triangleCubature } from "../element/cubature.js";
import type { PointLists } from "../mesh/box-tree.js";
import { leftNormal, turning } from "../mesh/corners.js";
import { gauss, type Rule } from "../numerics/jacobi.js";
import { type Cells, cellBounds } from "./cells.js";
import { CORNER, OutlineClipper } from "./outline-clipper.js";

/** A point is its xyz and its weight. */
export const POINT = 4;
/** Wider boxes are cut into wedges of at most this many degrees. */
const WIDEST = 15;

/** The pieces of cells as polygons, or their bounds: see `cellBounds`. */
export type Regions = PointLists | Float64Array;

export function regionsOf(cells: Cells): Regions {
  return "pieces" in cells ? cells.pieces : cellBounds(cells);
}

export class RegionCubature {
  points: Float64Array = new Float64Array(256 * POINT);
  /** The length of `points` that is in use. */
  filled = 0;
  private readonly triangle: Cubature;
  private readonly line: Rule;
  private readonly outline: OutlineClipper;
  private readonly normal = new Float64Array(3);
  private readonly parallels: Float64Array;

  /** On small regions it is exact for polynomials of this degree. */
  constructor(
    private readonly onSphere: boolean,
    degree: number,
  ) {
    this.triangle = triangleCubature(degree);
    this.line = gauss((degree >> 1) + 1);
    this.outline = new OutlineClipper(onSphere);
    this.parallels = new Float64Array(2 * this.line.points.length);
  }

  over(regions: Regions, a: number): this {
    this.filled = 0;
    if ("vertices" in regions) this.addOutline(this.outline.load(regions, a), 1);
    else this.addBox(regions[4 * a], regions[4 * a + 1], regions[4 * a + 2], regions[4 * a + 3]);
    return this;
  }

  overOverlap(first: Regions, a: number, second: Regions, b: number): this {
    this.filled = 0;
    if ("vertices" in first) {
      if ("vertices" in second) this.polygonInPolygon(first, a, second, b);
      else this.polygonInBox(first, a, second, 4 * b);
    } else if ("vertices" in second) this.polygonInBox(second, b, first, 4 * a);
    else this.boxInBox(first, 4 * a, second, 4 * b);
    return this;
  }

  /** A window that is not convex is a fan of triangles, some of which count negatively. */
  private polygonInPolygon(subjects: PointLists, a: number, windows: PointLists, b: number): void {
    const { vertices: p, faceOffsets, faceVertices: corners } = windows;
    const { onSphere, outline } = this;
    const start = faceOffsets[b];
    const count = faceOffsets[b + 1] - start;
    const corner = (k: number): number => corners[start + (k % count)];
    let convex = true;
    for (let k = 0; k < count; k++) convex &&= turning(p, onSphere, corner(k), corner(k + 1), corner(k + 2)) > 0;
    if (convex) {
      outline.load(subjects, a);
      for (let k = 0; k < count; k++) this.keepLeftOf(windows, corner(k), corner(k + 1), 1);
      this.addOutline(outline, 1);
    }
    for (let k = 1; !convex && k + 1 < count; k++) {
      const sign = Math.sign(turning(p, onSphere, corner(0), corner(k), corner(k + 1)));
      if (sign === 0) continue;
      outline.load(subjects, a);
      this.keepLeftOf(windows, corner(0), corner(k), sign);
      this.keepLeftOf(windows, corner(k), corner(k + 1), sign);
      this.keepLeftOf(windows, corner(k + 1), corner(0), sign);
      this.addOutline(outline, sign);
    }
  }

  private keepLeftOf(windows: PointLists, from: number, to: number, sign: number): void {
    const { normal: n } = this;
    const p = windows.vertices;
    leftNormal(windows, p, from, to, n);
    this.outline.byPlane(p[3 * from], p[3 * from + 1], p[3 * from + 2], sign * n[0], sign * n[1], sign * n[2]);
  }

  private polygonInBox(polygons: PointLists, face: number, bounds: Float64Array, at: number): void {
    const wedges = Math.ceil((bounds[at + 1] - bounds[at]) / WIDEST);
    const step = ((bounds[at + 1] - bounds[at]) * DEGREE) / wedges;
    for (let k = 0; k < wedges; k++) {
      const west = bounds[at] * DEGREE + k * step;
      const outline = this.outline
        .load(polygons, face)
        .byPlane(0, 0, 0, -Math.sin(west), Math.cos(west), 0)
        .byPlane(0, 0, 0, Math.sin(west + step), -Math.cos(west + step), 0)
        .splitAtCrests();
      if (bounds[at + 2] > -90) outline.byParallel(Math.sin(bounds[at + 2] * DEGREE), 1);
      if (bounds[at + 3] < 90) outline.byParallel(Math.sin(bounds[at + 3] * DEGREE), -1);
      this.addOutline(outline, 1);
    }
  }

  private boxInBox(p: Float64Array, a: number, q: Float64Array, b: number): void {
    const south = Math.max(p[a + 2], q[b + 2]);
    const north = Math.min(p[a + 3], q[b + 3]);
    for (let shift = 360 * Math.floor((p[a] - q[b]) / 360); q[b] + shift < p[a + 1]; shift += 360)
      this.addBox(Math.max(p[a], q[b] + shift), Math.min(p[a + 1], q[b + 1] + shift), south, north);
  }

  private addBox(west: number, east: number, south: number, north: number): void {
    const { points, weights } = this.line;
    const { parallels } = this;
    const wedges = Math.ceil((east - west) / WIDEST);
    const width = ((east - west) * DEGREE) / wedges / 2;
    const height = ((north - south) * DEGREE) / 2;
    for (let j = 0; j < points.length; j++) {
      parallels[2 * j] = Math.cos(south * DEGREE + height * (1 + points[j]));
      parallels[2 * j + 1] = Math.sin(south * DEGREE + height * (1 + points[j]));
    }
    for (let k = 0; k < wedges; k++) {
      for (let i = 0; i < points.length; i++) {
        const lon = west * DEGREE + width * (2 * k + 1 + points[i]);
        const cos = Math.cos(lon);
        const sin = Math.sin(lon);
        for (let j = 0; j < points.length; j++) {
          const r = parallels[2 * j];
          this.add(r * cos, r * sin, parallels[2 * j + 1], weights[i] * weights[j] * width * height * r);
        }
      }
    }
  }

  /** A fan of triangles, and the lens between each parallel and the great circle that stands for it. */
  private addOutline({ corners: p, count }: OutlineClipper, sign: number): void {
    for (let k = 1; k + 1 < count; k++) this.addTriangle(p, CORNER * k, CORNER * (k + 1), sign);
    for (let a = CORNER * (count - 1), b = 0; b < CORNER * count; a = b, b += CORNER) {
      if (p[b + 3]) this.addLens(p, a, b);
    }
  }

  private addTriangle(p: Float64Array, b: number, c: number, sign: number): void {
    const { points, weights } = this.triangle;
    const ux = p[b] - p[0];
    const uy = p[b + 1] - p[1];
    const uz = p[b + 2] - p[2];
    const vx = p[c] - p[0];
    const vy = p[c + 1] - p[1];
    const vz = p[c + 2] - p[2];
    const flat = ux * vy - uy * vx;
    const volume = this.onSphere ? p[0] * (uy * vz - uz * vy) + p[1] * (uz * vx - ux * vz) + p[2] * flat : flat;
    for (let k = 0; volume !== 0 && k < weights.length; k++) {
      const r = points[2 * k];
      const s = points[2 * k + 1];
      const x = p[0] + r * ux + s * vx;
      const y = p[1] + r * uy + s * vy;
      const z = p[2] + r * uz + s * vz;
      const scale = this.onSphere ? 1 / Math.sqrt(x * x + y * y + z * z) : 1;
      this.add(x * scale, y * scale, z * scale, sign * weights[k] * volume * scale * scale * scale);
    }
  }

  /** The lens is thin, so one point serves across it: midway between the parallel and the great circle. */
  private addLens(p: Float64Array, a: number, b: number): void {
    const { points, weights } = this.line;
    const z = p[a + 2];
    const r = Math.sqrt(p[a] * p[a] + p[a + 1] * p[a + 1]);
    const across = p[a] * p[b + 1] - p[a + 1] * p[b];
    for (let k = 0; across !== 0 && k < points.length; k++) {
      const x = p[a] + ((1 + points[k]) / 2) * (p[b] - p[a]);
      const y = p[a + 1] + ((1 + points[k]) / 2) * (p[b + 1] - p[a + 1]);
      const inner = Math.sqrt(x * x + y * y);
      const length = Math.sqrt(inner * inner + z * z);
      const midR = (r + inner / length) / 2;
      const midZ = (z + z / length) / 2;
      const scale = 1 / Math.sqrt(midR * midR + midZ * midZ);
      const rise = (z * (r - inner) * (r + inner)) / (length * (1 + length));
      const step = ((weights[k] / 2) * across) / (inner * inner);
      this.add((x * midR * scale) / inner, (y * midR * scale) / inner, midZ * scale, step * rise);
    }
  }

  private add(x: number, y: number, z: number, weight: number): void {
    if (this.filled === this.points.length) {
      const longer = new Float64Array(2 * this.filled);
      longer.set(this.points);
      this.points = longer;
    }
    const { points } = this;
    points[this.filled++] = x;
    points[this.filled++] = y;
    points[this.filled++] = z;
    points[this.filled++] = weight;
  }
}
