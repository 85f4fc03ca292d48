import { pickRows } from "../../mesh/carry.js";
import { distinct } from "./decomposition.js";
import { Halo } from "./halo.js";
import type { Part } from "./part.js";

/** A table has a row for each node of the mesh, or for each node of each face, as `faceNodes` lists them. */
export type RowKind = "nodes" | "face nodes";

/** Moves tables, with rows of any one width, between the ranks' pieces and the whole. Every rank makes each call. */
export class RowExchange {
  /** The number in the whole of each of this rank's rows. */
  private readonly ids: Int32Array;
  /** The rows of its own faces. */
  private readonly own: Int32Array;
  private readonly rowAt: (face: number, node: number) => number;
  /** The rows of the whole. */
  readonly total: number;

  constructor(
    private readonly part: Part,
    kind: RowKind,
  ) {
    const { mesh, firstEntries, whole } = part.piece;
    const { faceOffsets, faceNodes } = mesh.nodes;
    const shared = kind === "nodes";
    this.rowAt = (face, node) => (shared ? faceNodes[faceOffsets[face] + node] : faceOffsets[face] + node);
    this.ids = shared ? mesh.nodeIds : new Int32Array(faceNodes.length);
    this.total = shared ? whole.nodes : whole.entries;
    const own = new Int32Array(faceNodes.length);
    let count = 0;
    for (const [face, first] of firstEntries.entries()) {
      for (let node = 0; node < faceOffsets[face + 1] - faceOffsets[face]; node++) {
        if (!shared) this.ids[this.rowAt(face, node)] = first + node;
        if (part.owns(face)) own[count++] = this.rowAt(face, node);
      }
    }
    this.own = distinct(own.subarray(0, count));
  }

  /** Gives the rows of the halo their owners' values, in place. */
  fillHalo(table: Float64Array): Float64Array {
    const { ranks, layers } = this.part;
    const width = this.widthOf(table);
    const halo = new Halo(ranks, layers, { width, stride: 1, at: (face, node) => width * this.rowAt(face, node) });
    halo.start(table);
    halo.finish(table);
    halo.flush();
    return table;
  }

  /** The rows from `begin` up to `end` of the whole table on rank 0, and none on the others. */
  gather(table: Float64Array, begin = 0, end = this.total): Float64Array {
    const { ranks } = this.part;
    const width = this.widthOf(table);
    const whole = new Float64Array(ranks.rank === 0 ? width * (end - begin) : 0);
    const own = this.own.filter((row) => this.ids[row] >= begin && this.ids[row] < end);
    const share = { ids: own.map((row) => this.ids[row] - begin), values: pickRows(table, own, width) };
    ranks.gather(share, ({ ids, values }) => {
      for (let row = 0; row < ids.length; row++) {
        for (let k = 0; k < width; k++) whole[width * ids[row] + k] = values[width * row + k];
      }
    });
    return whole;
  }

  widthOf(table: { readonly length: number }): number {
    return table.length / this.ids.length;
  }

  /** This rank's rows, its halo's among them, of the table that rank 0 gives. */
  scatter(whole: Float64Array = new Float64Array(0)): Float64Array {
    const { ranks } = this.part;
    const pick = (ids: Int32Array): Float64Array => pickRows(whole, ids, whole.length / this.total);
    ranks.gather(this.ids, (ids, rank) => rank > 0 && ranks.send(pick(ids), rank));
    return ranks.rank === 0 ? pick(this.ids) : ranks.receive(0);
  }
}
