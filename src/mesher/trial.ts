import { type Triangulation, WATER } from "./triangulation.js";

/** A record of the edits of a triangulation from now on, which can take them back. */
export class Trial {
  /** For each change: the triangle, its region, its three corners and their three twins. */
  private readonly changes: number[] = [];
  /** For each move: the vertex and its xyz. */
  private readonly moves: number[] = [];
  private readonly vertexSlots: number;
  private readonly triangleSlots: number;

  constructor(private readonly net: Triangulation) {
    this.vertexSlots = net.vertexSlots;
    this.triangleSlots = net.triangleSlots;
    net.onChange = (triangle) => {
      const { corners: c, twins: t } = net;
      const e = 3 * triangle;
      this.changes.push(triangle, net.regions[triangle], c[e], c[e + 1], c[e + 2], t[e], t[e + 1], t[e + 2]);
    };
    net.onMove = (vertex) => {
      const { points } = net;
      this.moves.push(vertex, points[3 * vertex], points[3 * vertex + 1], points[3 * vertex + 2]);
    };
  }

  /** The corners of the triangles of water that have changed so far. */
  touchedVertices(): number[] {
    const { net, changes } = this;
    const vertices: number[] = [];
    for (let k = 0; k < changes.length; k += 8) {
      if (net.regions[changes[k]] !== WATER) continue;
      for (let edge = 3 * changes[k]; edge < 3 * changes[k] + 3; edge++) {
        if (!vertices.includes(net.corners[edge])) vertices.push(net.corners[edge]);
      }
    }
    return vertices;
  }

  keep(): void {
    this.net.onChange = undefined;
    this.net.onMove = undefined;
  }

  undo(): void {
    const { net, changes, moves } = this;
    for (let k = changes.length - 8; k >= 0; k -= 8) {
      net.setTriangle(changes[k], changes[k + 2], changes[k + 3], changes[k + 4], changes[k + 1]);
      for (let side = 0; side < 3; side++) net.link(3 * changes[k] + side, changes[k + 5 + side]);
    }
    for (let k = moves.length - 4; k >= 0; k -= 4) {
      for (let axis = 0; axis < 3; axis++) net.points[3 * moves[k] + axis] = moves[k + 1 + axis];
    }
    net.vertexSlots = this.vertexSlots;
    net.triangleSlots = this.triangleSlots;
    this.keep();
  }
}
