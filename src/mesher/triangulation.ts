import { orient3d } from "robust-predicates";
import type { Surface } from "../mesh/mesh.js";
import { pointAt, type Vec3 } from "../sphere/vector.js";

/** The regions of triangles. Water is what gets meshed. An edge between two regions is a border, and is never flipped. */
export const [LAND, WATER, BEYOND, DELETED] = [0, 1, 2, 3];
/**
 * The marks of vertices. An anchor belongs to the first triangulation, and a background vertex fills the water until the front
 * arrives. On the shore, a breakpoint is a corner or one of the even steps between corners, and a tip is a sharp corner.
 * A rough vertex stands for a stretch of coast with finer detail, and need not lie on it. An open vertex is on the
 * outline of the region.
 */
export const [ANCHOR, BACKGROUND, BREAKPOINT, TIP, ROUGH, OPEN] = [1, 2, 4, 8, 16, 32];

/** The outline of a region, as the edits of a triangulation need it. */
export interface RegionBoundary {
  spacingAt(point: Vec3): number;
  /** Negative inside the region. */
  distanceOutside(point: Vec3): number;
  nearest(point: Vec3, spacing: number): Vec3;
  /** Whether a point would be in the water if there were no region. */
  isSea(point: Vec3): boolean;
}

export const next = (edge: number): number => (edge % 3 === 2 ? edge - 2 : edge + 1);
export const previous = (edge: number): number => (edge % 3 === 0 ? edge + 2 : edge - 1);
export const triangleOf = (edge: number): number => (edge / 3) | 0;

/**
 * A closed triangulation that is edited in place. Triangle t has the half-edges 3t to 3t + 2, each leaving its corner.
 * A point of the plane is (x, y, 1), so that the sphere's tests of orientation and of circles serve for both.
 */
export class ConstrainedDelaunay {
  points = new Float64Array(0);
  /** The spacing wanted at each vertex. */
  spacings = new Float64Array(0);
  /** A half-edge that leaves each vertex, or -1 if the vertex is not in use. */
  leaving = new Int32Array(0);
  marks = new Uint8Array(0);
  corners = new Int32Array(0);
  twins = new Int32Array(0);
  regions = new Uint8Array(0);
  /** Slots are never used twice, so these count deleted vertices and triangles too. */
  vertexSlots = 0;
  triangleSlots = 0;
  /** While it is set, it receives each triangle that is about to change. */
  onChange?: (triangle: number) => void;
  /** While it is set, it receives each vertex that is about to move. */
  onMove?: (vertex: number) => void;
  open?: RegionBoundary;
  readonly isSphere: boolean;

  constructor(
    readonly surface: Surface,
    public spacingAt: (point: Vec3) => number,
  ) {
    this.isSphere = surface === "sphere";
  }

  /** Makes room for this many vertices, and the two triangles that each brings. */
  reserve(count: number): void {
    if (count <= this.leaving.length) return;
    const grown = <T extends Float64Array | Int32Array | Uint8Array>(old: T, array: T): T => {
      array.set(old);
      return array;
    };
    this.points = grown(this.points, new Float64Array(3 * count));
    this.spacings = grown(this.spacings, new Float64Array(count));
    this.leaving = grown(this.leaving, new Int32Array(count));
    this.marks = grown(this.marks, new Uint8Array(count));
    this.corners = grown(this.corners, new Int32Array(6 * count));
    this.twins = grown(this.twins, new Int32Array(6 * count));
    this.regions = grown(this.regions, new Uint8Array(2 * count));
  }

  /** A vertex, not yet in any triangle, at the place of the surface nearest to `point`. */
  addVertex(point: Vec3, spacing?: number): number {
    if (this.vertexSlots === this.leaving.length) this.reserve(Math.ceil(1.4 * this.vertexSlots) + 64);
    const vertex = this.vertexSlots++;
    this.place(vertex, point[0], point[1], point[2]);
    this.spacings[vertex] = spacing ?? this.spacingAt(this.point(vertex));
    this.leaving[vertex] = -1;
    this.marks[vertex] = 0;
    return vertex;
  }

  place(vertex: number, x: number, y: number, z: number): void {
    const length = this.isSphere ? Math.sqrt(x * x + y * y + z * z) : 1;
    this.points[3 * vertex] = x / length;
    this.points[3 * vertex + 1] = y / length;
    this.points[3 * vertex + 2] = this.isSphere ? z / length : 1;
  }

  point(vertex: number): Vec3 {
    return pointAt(this.points, vertex);
  }

  setTriangle(triangle: number, a: number, b: number, c: number, region: number): void {
    const { corners, leaving } = this;
    const edge = 3 * triangle;
    corners[edge] = a;
    corners[edge + 1] = b;
    corners[edge + 2] = c;
    leaving[a] = edge;
    leaving[b] = edge + 1;
    leaving[c] = edge + 2;
    this.regions[triangle] = region;
  }

  link(edge: number, twin: number): void {
    this.twins[edge] = twin;
    this.twins[twin] = edge;
  }

  end(edge: number): number {
    return this.corners[next(edge)];
  }

  apex(edge: number): number {
    return this.corners[previous(edge)];
  }

  /** The next half-edge counter-clockwise that leaves the same vertex. */
  turn(edge: number): number {
    return this.twins[previous(edge)];
  }

  /** The half-edges that leave a vertex, counter-clockwise. */
  fan(vertex: number, first: number = this.leaving[vertex]): number[] {
    const edges = [first];
    for (let edge = this.turn(first); edge !== first; edge = this.turn(edge)) edges.push(edge);
    return edges;
  }

  regionOf(edge: number): number {
    return this.regions[triangleOf(edge)];
  }

  isBorder(edge: number): boolean {
    return this.regionOf(edge) !== this.regionOf(this.twins[edge]);
  }

  /** Whether a half-edge has water on its left and land on its right. */
  isShore(edge: number): boolean {
    return this.regionOf(edge) === WATER && this.regionOf(this.twins[edge]) !== WATER;
  }

  /** The half-edge of the shore that leaves a vertex, or -1. */
  shoreFrom(vertex: number): number {
    const first = this.leaving[vertex];
    if (first < 0) return -1;
    let edge = first;
    do {
      if (this.isShore(edge)) return edge;
      edge = this.turn(edge);
    } while (edge !== first);
    return -1;
  }

  /** The vertex from which the shore comes to one that is on it. */
  shoreBefore(vertex: number): number {
    let edge = this.leaving[vertex];
    while (!this.isShore(previous(edge))) edge = this.turn(edge);
    return this.apex(edge);
  }

  /** The length of the chord between two vertices. */
  distance(a: number, b: number): number {
    return Math.sqrt(this.squaredDistance(a, b));
  }

  squaredDistance(a: number, b: number): number {
    const { points } = this;
    const x = points[3 * a] - points[3 * b];
    const y = points[3 * a + 1] - points[3 * b + 1];
    const z = points[3 * a + 2] - points[3 * b + 2];
    return x * x + y * y + z * z;
  }

  /** The distance between two vertices, in spacings. */
  span(a: number, b: number): number {
    return (2 * this.distance(a, b)) / (this.spacings[a] + this.spacings[b]);
  }

  /** Positive if three vertices run counter-clockwise. The sign is exact (Shewchuk 1997). */
  orientation(a: number, b: number, c: number): number {
    const p = this.points;
    const i = 3 * a;
    const j = 3 * b;
    const k = 3 * c;
    return orient3d(0, 0, 0, p[k], p[k + 1], p[k + 2], p[j], p[j + 1], p[j + 2], p[i], p[i + 1], p[i + 2]);
  }

  /**
   * Whether d is clearly outside the circle through a, b and c. Formed from differences in the tangent plane of d, it
   * keeps its digits on the smallest triangles, if no two of the others are much nearer to each other than to d.
   * A tie counts as inside, so that flipping ends.
   */
  isOutsideCircle(a: number, b: number, c: number, d: number): boolean {
    const p = this.points;
    const x = p[3 * d];
    const y = p[3 * d + 1];
    const z = p[3 * d + 2];
    const ax = p[3 * a] - x;
    const ay = p[3 * a + 1] - y;
    const az = p[3 * a + 2] - z;
    const bx = p[3 * b] - x;
    const by = p[3 * b + 1] - y;
    const bz = p[3 * b + 2] - z;
    const cx = p[3 * c] - x;
    const cy = p[3 * c + 1] - y;
    const cz = p[3 * c + 2] - z;
    const aa = ax * ax + ay * ay + az * az;
    const bb = bx * bx + by * by + bz * bz;
    const cc = cx * cx + cy * cy + cz * cz;
    const volume =
      aa * (x * (by * cz - bz * cy) + y * (bz * cx - bx * cz) + z * (bx * cy - by * cx)) +
      bb * (x * (cy * az - cz * ay) + y * (cz * ax - cx * az) + z * (cx * ay - cy * ax)) +
      cc * (x * (ay * bz - az * by) + y * (az * bx - ax * bz) + z * (ax * by - ay * bx));
    return volume < 0 && volume * volume > 1e-24 * aa * bb * cc * (aa + bb + cc);
  }
}
