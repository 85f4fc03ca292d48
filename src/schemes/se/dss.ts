import { faceCount, nodeCount } from "../../mesh/mesh.js";
import type { Element } from "../../mesh/nodes.js";
import { type BoundTo, type Loop, later } from "../../runtime/kernels.js";
import type { ThreadPool } from "../../runtime/thread-pool.js";
import { type ElementBlock, type ElementMesh, forEachLane } from "../../spaces/elements/element-mesh.js";
import type { FlowLayout } from "../../spaces/elements/flow-layout.js";
import { type WritingSweep, writingSweep } from "../../spaces/elements/sweeps.js";
import { DssArgs, kernels } from "./arguments.js";
import { ENTRY } from "./layout.js";

/** The nodes on an element's sides, in rising order. On a triangle they are the first ones. */
export function rimOf({ sides }: Element): Int32Array {
  return Int32Array.from(sides.flatMap((side) => [...side.subarray(1)])).sort();
}

/** Direct stiffness summation: the order of the nodes in a field, and the sum over the elements that share a node. */
export class Dss {
  /** The entries of a field, and how many of them, the first, are on rims. */
  readonly count: number;
  readonly rimCount: number;
  /** The entries from this one on are of nodes that only the halo has. No step reads or writes them. */
  readonly ownCount: number;
  /** The entry of each node of the mesh, or -1 if no face has it. */
  readonly entryOf: Int32Array;
  /** For each block, an entry for each pair, node of the rim and lane. */
  readonly pieces: readonly Float64Array[];
  /** The field in which elements leave the integrals at their inner nodes. */
  readonly field: Float64Array;
  /** The factor of each rim node's sum. It starts at 1. */
  readonly scales: Float64Array;
  /** Runs a kernel that leaves pieces, and brings those of the halo. */
  readonly sweep: WritingSweep;
  private readonly rims: Int32Array[];
  /** Where elements write: the pieces of all blocks, and then `field`. */
  private readonly integrals: Float64Array;
  /** The first piece of each block, and the number of all. */
  private readonly firstPieces = [0];
  private readonly args: BoundTo<typeof DssArgs>;
  private readonly sumPieces: Loop<typeof DssArgs>;

  constructor(
    private readonly pool: ThreadPool,
    readonly elements: ElementMesh,
  ) {
    const { arena } = pool;
    const { faceNodes, faceOffsets } = elements.nodes;
    const owns = (face: number): boolean => elements.part?.owns(face) ?? true;
    this.rims = elements.blocks.map(({ element }) => rimOf(element));
    const first = this.firstPieces;
    for (const [b, { pairs }] of elements.blocks.entries()) first.push(first[b] + 2 * this.rims[b].length * pairs);
    // Numbering the nodes as the faces meet them keeps an element's entries close together.
    const entryOf = new Int32Array(nodeCount(elements.mesh)).fill(-1);
    let count = 0;
    const number = (node: number): void => {
      if (entryOf[node] < 0) entryOf[node] = count++;
    };
    this.forEachPiece((node, _, face) => owns(face) && number(node));
    this.rimCount = count;
    for (let face = 0; face < faceCount(elements.mesh); face++) {
      if (owns(face)) faceNodes.subarray(faceOffsets[face], faceOffsets[face + 1]).forEach(number);
    }
    this.ownCount = count;
    faceNodes.forEach(number);
    this.count = count;
    this.entryOf = entryOf;
    this.scales = arena.doubles(this.rimCount).fill(1);
    const pieceCount = first[first.length - 1];
    const pieces = arena.doubles(4 * (pieceCount + count));
    [this.integrals, this.field] = [pieces, pieces.subarray(4 * pieceCount)];
    this.pieces = elements.blocks.map((_, b) => pieces.subarray(4 * first[b], 4 * first[b + 1]));
    const { scales, rimCount: entries } = this;
    this.args = DssArgs.bind(pool, { ...this.pieceTables(), entries, pieceCount, pieces, scales, output: later });
    this.sumPieces = kernels.loop(pool, "sumPieces");
    const at = (face: number, node: number): number =>
      4 * this.pieceAt(face, this.rims[this.blockOf(face)].indexOf(node));
    this.sweep = writingSweep(elements, pieces, { width: 4, stride: 1, at });
  }

  /** How a field holds a flow, with a row for each node of the mesh. */
  layout(): FlowLayout {
    const { faceNodes, faceOffsets, positions } = this.elements.nodes;
    return {
      ...{
        length: 4 * this.count,
        places: this.entryOf.map((entry) => Math.max(4 * entry, -1)),
        stride: 1,
        components: 3,
      },
      rowAt: (face, node) => faceNodes[faceOffsets[face] + node],
      geometry: () => ({ points: positions }),
    };
  }

  /**
   * Sets the rims of `field` to the scaled sums of the pieces, which each node adds in the order of the mesh's faces.
   * Elements learn of one another nowhere else.
   */
  sum(field: Float64Array): void {
    this.sumPieces(this.args.set({ output: field }));
  }

  /** The entry of a face's node. */
  entryAt(face: number, node: number): number {
    const { faceNodes, faceOffsets } = this.elements.nodes;
    return this.entryOf[faceNodes[faceOffsets[face] + node]];
  }

  /** The arguments by which a block reads fields and writes integrals: to its pieces, and inside to `field`. */
  blockTables(block: ElementBlock) {
    const { arena } = this.pool;
    const { size } = block.element;
    const rim = rimOf(block.element);
    const [b, { pieceCount }] = [this.elements.blocks.indexOf(block), this.args.values];
    const [sources, targets, rimSources] = [size, size, rim.length].map((n) => arena.integers(2 * n * block.pairs));
    forEachLane(block, (face, pair, lane) => {
      const at = (node: number): number => 2 * (pair * size + node) + lane;
      for (let i = 0; i < size; i++) {
        sources[at(i)] = ENTRY * this.entryAt(face, i);
        targets[at(i)] = ENTRY * (pieceCount + this.entryAt(face, i));
      }
      rim.forEach((node, k) => {
        const piece = 2 * (pair * rim.length + k) + lane;
        rimSources[piece] = sources[at(node)];
        targets[at(node)] = ENTRY * (this.firstPieces[b] + piece);
      });
    });
    const arrays = { sources, targets, rimSources, integrals: this.integrals, pieces: this.pieces[b] };
    return { ...arrays, rimNodes: rim.length, entries: this.count, pieceCount };
  }

  private pieceTables(): { starts: Int32Array; offsets: Int32Array; terms: number } {
    const { entryOf, rimCount } = this;
    const starts = this.pool.arena.integers(rimCount + 1);
    this.forEachPiece((node) => entryOf[node] < rimCount && starts[entryOf[node] + 1]++);
    for (let k = 0; k < rimCount; k++) starts[k + 1] += starts[k];
    const offsets = this.pool.arena.integers(starts[rimCount]);
    const next = starts.slice();
    this.forEachPiece((node, piece) => {
      if (entryOf[node] < rimCount) offsets[next[entryOf[node]]++] = ENTRY * piece;
    });
    return { starts, offsets, terms: offsets.length };
  }

  /** Visits the rim of each face in turn, with each node's number in the mesh and the index of its piece. */
  private forEachPiece(visit: (node: number, piece: number, face: number) => void): void {
    const { mesh, nodes } = this.elements;
    for (let face = 0; face < faceCount(mesh); face++) {
      this.rims[this.blockOf(face)].forEach((node, k) => {
        visit(nodes.faceNodes[nodes.faceOffsets[face] + node], this.pieceAt(face, k), face);
      });
    }
  }

  /** The index of the piece at node `k` of a face's rim. */
  private pieceAt(face: number, k: number): number {
    const b = this.blockOf(face);
    const { firstNode, element } = this.elements.blocks[b];
    const place = this.elements.places[face];
    const pair = ((place >> 1) - firstNode) / element.size;
    return this.firstPieces[b] + 2 * (pair * this.rims[b].length + k) + (place & 1);
  }

  private blockOf(face: number): number {
    const { blocks, elementOf } = this.elements;
    return blocks[0].element === elementOf(face) ? 0 : 1;
  }
}
