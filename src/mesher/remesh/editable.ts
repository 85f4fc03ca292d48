/** A given mesh that is edited in place, and whose edits can be tried and taken back. */
import { faceCorners, faceCount, type Mesh, vertexCount } from "../../mesh/mesh.js";
import { normalise, pointAt, type Vec3 } from "../../sphere/vector.js";

/** The same for both directions of an edge. */
export function edgeKey(a: number, b: number): number {
  return a < b ? a * 2 ** 26 + b : b * 2 ** 26 + a;
}

/** What an edit has touched, so far. */
export interface Trial {
  /** The shape that each face had before, if it was there. */
  readonly faces: Map<number, TriangleQuality | undefined>;
  readonly undo: (() => void)[];
}

export interface TriangleQuality {
  /** The sine of the least angle. It is negative if the triangle is turned over. */
  readonly sine: number;
  /** The square of the shortest side. */
  readonly shortest: number;
  /** Whether two of its sides are on a boundary. */
  readonly isEar: boolean;
}

export class EditableMesh {
  readonly points: Vec3[];
  /** A face that is deleted has no corners. */
  readonly faces: (readonly number[])[];
  /** The faces at each vertex. */
  readonly around: number[][];
  /** For each face, the given one whose place it took. */
  readonly parents: number[];
  /** For each new vertex, the ends of the edge that it split. */
  readonly splitEnds: [number, number][] = [];
  /** The vertices that are neither moved nor removed, and the edges that are neither flipped nor collapsed. */
  readonly fixedVertices = new Set<number>();
  readonly fixedEdges = new Set<number>();
  readonly givenVertices: number;
  private trial?: Trial;

  constructor(readonly given: Mesh) {
    this.givenVertices = vertexCount(given);
    this.points = Array.from({ length: this.givenVertices }, (_, v) => pointAt(given.vertices, v));
    this.faces = Array.from({ length: faceCount(given) }, (_, face) => Array.from(faceCorners(given, face)));
    this.parents = [...this.faces.keys()];
    this.around = this.points.map(() => []);
    for (const [face, corners] of this.faces.entries()) for (const vertex of corners) this.around[vertex].push(face);
  }

  fix(a: number, b: number): void {
    this.fixedEdges.add(edgeKey(a, b));
    this.fixedVertices.add(a).add(b);
  }

  isFixed(a: number, b: number): boolean {
    return this.fixedEdges.has(edgeKey(a, b));
  }

  /** The face on the left of the edge from a to b, or -1. */
  leftOf(a: number, b: number): number {
    for (const face of this.around[a]) {
      const corners = this.faces[face];
      if (corners[(corners.indexOf(a) + 1) % corners.length] === b) return face;
    }
    return -1;
  }

  /** The corners of a face, starting from one of them. */
  cornersFrom(face: number, vertex: number): number[] {
    const corners = this.faces[face];
    const first = corners.indexOf(vertex);
    return corners.map((_, k) => corners[(first + k) % corners.length]);
  }

  neighbours(vertex: number): number[] {
    return [...new Set(this.around[vertex].flatMap((face) => this.faces[face]))].filter((other) => other !== vertex);
  }

  /** The place of the surface that is nearest to `point`. */
  onSurface(point: Vec3): Vec3 {
    return this.given.surface === "sphere" ? normalise(point) : point;
  }

  /** The square of the chord between two vertices. */
  squared(a: number, b: number): number {
    const p = this.points[a];
    const q = this.points[b];
    return (p[0] - q[0]) ** 2 + (p[1] - q[1]) ** 2 + (p[2] - q[2]) ** 2;
  }

  /** The sine of the least angle of the flat triangle through three points, negative if they run clockwise. */
  leastSine(p: Vec3, q: Vec3, r: Vec3): number {
    const ux = q[0] - p[0];
    const uy = q[1] - p[1];
    const uz = q[2] - p[2];
    const vx = r[0] - p[0];
    const vy = r[1] - p[1];
    const vz = r[2] - p[2];
    const x = uy * vz - uz * vy;
    const y = uz * vx - ux * vz;
    const z = ux * vy - uy * vx;
    const uu = ux * ux + uy * uy + uz * uz;
    const vv = vx * vx + vy * vy + vz * vz;
    const ww = (ux - vx) ** 2 + (uy - vy) ** 2 + (uz - vz) ** 2;
    const up = this.given.surface === "sphere" ? x * p[0] + y * p[1] + z * p[2] : z;
    return Math.sign(up) * Math.sqrt((x * x + y * y + z * z) / Math.max(uu * vv, vv * ww, ww * uu)) || 0;
  }

  sineOf(corners: readonly number[]): number {
    return this.leastSine(this.points[corners[0]], this.points[corners[1]], this.points[corners[2]]);
  }

  isEar([a, b, c]: readonly number[]): boolean {
    if (!(this.fixedVertices.has(a) && this.fixedVertices.has(b) && this.fixedVertices.has(c))) return false;
    const isRim = (from: number, to: number): number => Number(this.isFixed(from, to) && this.leftOf(to, from) < 0);
    return isRim(a, b) + isRim(b, c) + isRim(c, a) > 1;
  }

  /** Only a triangle has one. */
  shapeOf(face: number): TriangleQuality | undefined {
    const corners = this.faces[face];
    if (corners?.length !== 3) return undefined;
    const [a, b, c] = corners;
    const shortest = Math.min(this.squared(a, b), this.squared(b, c), this.squared(c, a));
    return { sine: this.sineOf(corners), shortest, isEar: this.isEar(corners) };
  }

  setFace(face: number, corners: readonly number[]): void {
    const old = this.faces[face];
    this.touch(face);
    this.trial?.undo.push(() => this.setFace(face, old));
    for (const vertex of old) this.around[vertex].splice(this.around[vertex].indexOf(face), 1);
    for (const vertex of corners) this.around[vertex].push(face);
    this.faces[face] = corners;
  }

  addFace(corners: readonly number[], beside: number): void {
    this.faces.push([]);
    this.parents.push(this.parents[beside]);
    this.trial?.undo.push(() => [this.faces.pop(), this.parents.pop()]);
    this.setFace(this.faces.length - 1, corners);
  }

  addVertex(point: Vec3, ends: [number, number]): number {
    this.around.push([]);
    this.splitEnds.push(ends);
    this.trial?.undo.push(() => [this.points.pop(), this.around.pop(), this.splitEnds.pop()]);
    return this.points.push(point) - 1;
  }

  move(vertex: number, to: Vec3): void {
    const from = this.points[vertex];
    for (const face of this.around[vertex]) this.touch(face);
    this.trial?.undo.push(() => this.move(vertex, from));
    this.points[vertex] = to;
  }

  /** Makes an edit, and takes it back unless it succeeds. */
  attempt(edit: (trial: Trial) => boolean): boolean {
    const trial: Trial = { faces: new Map(), undo: [] };
    this.trial = trial;
    const isKept = edit(trial);
    this.trial = undefined;
    if (!isKept) for (const undo of trial.undo.reverse()) undo();
    return isKept;
  }

  private touch(face: number): void {
    if (this.trial && !this.trial.faces.has(face)) this.trial.faces.set(face, this.shapeOf(face));
  }
}
