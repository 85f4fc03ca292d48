import { type ConstrainedDelaunay, WATER } from "./triangulation.js";

/** A record of the edits of a triangulation from now on, which can take them back. */
export class Transaction {
  /** For each change: the triangle, its region, its three corners and their three twins. */
  private readonly changes: number[] = [];
  /** For each move: the vertex and its xyz. */
  private readonly moves: number[] = [];
  private readonly vertexSlots: number;
  private readonly triangleSlots: number;

  constructor(private readonly cdt: ConstrainedDelaunay) {
    this.vertexSlots = cdt.vertexSlots;
    this.triangleSlots = cdt.triangleSlots;
    cdt.onChange = (triangle) => {
      const { corners: c, twins: t } = cdt;
      const e = 3 * triangle;
      this.changes.push(triangle, cdt.regions[triangle], c[e], c[e + 1], c[e + 2], t[e], t[e + 1], t[e + 2]);
    };
    cdt.onMove = (vertex) => {
      const { points } = cdt;
      this.moves.push(vertex, points[3 * vertex], points[3 * vertex + 1], points[3 * vertex + 2]);
    };
  }

  /** The corners of the triangles of water that have changed so far. */
  touchedVertices(): number[] {
    const { cdt, changes } = this;
    const vertices: number[] = [];
    for (let k = 0; k < changes.length; k += 8) {
      if (cdt.regions[changes[k]] !== WATER) continue;
      for (let edge = 3 * changes[k]; edge < 3 * changes[k] + 3; edge++) {
        if (!vertices.includes(cdt.corners[edge])) vertices.push(cdt.corners[edge]);
      }
    }
    return vertices;
  }

  keep(): void {
    this.cdt.onChange = undefined;
    this.cdt.onMove = undefined;
  }

  undo(): void {
    const { cdt, changes, moves } = this;
    for (let k = changes.length - 8; k >= 0; k -= 8) {
      cdt.setTriangle(changes[k], changes[k + 2], changes[k + 3], changes[k + 4], changes[k + 1]);
      for (let side = 0; side < 3; side++) cdt.link(3 * changes[k] + side, changes[k + 5 + side]);
    }
    for (let k = moves.length - 4; k >= 0; k -= 4) {
      for (let axis = 0; axis < 3; axis++) cdt.points[3 * moves[k] + axis] = moves[k + 1 + axis];
    }
    cdt.vertexSlots = this.vertexSlots;
    cdt.triangleSlots = this.triangleSlots;
    this.keep();
  }
}
