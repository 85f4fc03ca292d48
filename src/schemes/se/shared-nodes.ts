import { faceCount, nodeCount } from "../../mesh/mesh.js";
import type { Element } from "../../mesh/nodes.js";
import type { KernelPlan } from "../../runtime/arena.js";
import { kernelModule } from "../../runtime/kernel-module.js";
import type { Loop, ThreadPool } from "../../runtime/thread-pool.js";
import { type Block, type ElementMesh, forEachLane } from "../../spaces/elements/element-mesh.js";
import { writingSweeps } from "../../spaces/elements/sweeps.js";
import { ENTRY, Plan, Sharing } from "./layout.js";

/** The nodes on an element's sides, in rising order. On a triangle they are the first ones. */
export function rimOf({ sides }: Element): Int32Array {
  return Int32Array.from(sides.flatMap((side) => [...side.subarray(1)])).sort();
}

/** The order of the nodes in a field, and the sum over the elements that share a node. */
export class SharedNodes {
  /** The entries of a field, and how many of them, the first, are on rims. */
  readonly count: number;
  readonly rimCount: number;
  /** The entries from this one on are of nodes that only the halo has. No step reads or writes them. */
  readonly ownCount: number;
  /** The entry of each node of the mesh, or -1 if no face has it. */
  readonly entryOf: Int32Array;
  /** For each block, an entry for each pair, node of the rim and lane. */
  readonly pieces: readonly Float64Array[];
  /** The factor of each rim node's sum. It starts at 1. */
  readonly scales: Float64Array;
  /** Runs a kernel that leaves pieces, and brings those of the halo. */
  readonly sweep: ReturnType<typeof writingSweeps>;
  private readonly rims: Int32Array[];
  private readonly plan: KernelPlan;
  private readonly sumPieces: Loop;

  constructor(
    private readonly pool: ThreadPool,
    readonly elements: ElementMesh,
  ) {
    const { arena } = pool;
    const { faceNodes, faceOffsets } = elements.nodes;
    const owns = (face: number): boolean => elements.part?.owns(face) ?? true;
    this.rims = elements.blocks.map(({ element }) => rimOf(element));
    this.pieces = elements.blocks.map(({ element, pairs }) => arena.doubles(8 * rimOf(element).length * pairs));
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
    this.plan = arena.plan(Sharing.Slots, { ...this.pieceTables(), [Sharing.Scales]: this.scales.byteOffset });
    this.sumPieces = pool.loop(kernelModule(import.meta.url), "sumPieces");
    const at = (face: number, node: number): number =>
      this.pieceAt(face, this.rims[this.blockOf(face)].indexOf(node)) / 8;
    this.sweep = writingSweeps(pool, elements, { width: ENTRY / 8, stride: 1, at });
  }

  /**
   * Sets the rims of `field` to the scaled sums of the pieces, which each node adds in the order of the mesh's faces.
   * Elements learn of one another nowhere else.
   */
  sum(field: Float64Array): void {
    this.plan.set(Sharing.Output, field.byteOffset);
    this.sumPieces(this.plan, this.rimCount);
  }

  /** The entry of a face's node. */
  entryAt(face: number, node: number): number {
    const { faceNodes, faceOffsets } = this.elements.nodes;
    return this.entryOf[faceNodes[faceOffsets[face] + node]];
  }

  /** The plan's entries by which a block reads fields and writes integrals: to its pieces, and inside to `field`. */
  blockTables(block: Block, field: Float64Array): Record<number, number> {
    const { arena } = this.pool;
    const { size } = block.element;
    const rim = rimOf(block.element);
    const pieces = this.pieces[this.elements.blocks.indexOf(block)].byteOffset;
    const [sources, targets, rimSources] = [size, size, rim.length].map((n) => arena.integers(2 * n * block.pairs));
    forEachLane(block, (face, pair, lane) => {
      const at = (node: number): number => 2 * (pair * size + node) + lane;
      for (let i = 0; i < size; i++) {
        sources[at(i)] = ENTRY * this.entryAt(face, i);
        targets[at(i)] = field.byteOffset + ENTRY * this.entryAt(face, i);
      }
      rim.forEach((node, k) => {
        const piece = 2 * (pair * rim.length + k) + lane;
        rimSources[piece] = sources[at(node)];
        targets[at(node)] = pieces + ENTRY * piece;
      });
    });
    return {
      [Plan.RimNodes]: rim.length,
      [Plan.Sources]: sources.byteOffset,
      [Plan.Targets]: targets.byteOffset,
      [Plan.RimSources]: rimSources.byteOffset,
      [Plan.Pieces]: pieces,
    };
  }

  private pieceTables(): Record<number, number> {
    const { entryOf, rimCount } = this;
    const starts = this.pool.arena.integers(rimCount + 1);
    this.forEachPiece((node) => entryOf[node] < rimCount && starts[entryOf[node] + 1]++);
    for (let k = 0; k < rimCount; k++) starts[k + 1] += starts[k];
    const addresses = this.pool.arena.integers(starts[rimCount]);
    const next = starts.slice();
    this.forEachPiece((node, address) => {
      if (entryOf[node] < rimCount) addresses[next[entryOf[node]]++] = address;
    });
    return { [Sharing.Starts]: starts.byteOffset, [Sharing.Addresses]: addresses.byteOffset };
  }

  /** Visits the rim of each face in turn, with each node's number in the mesh and the address of its piece. */
  private forEachPiece(visit: (node: number, address: number, face: number) => void): void {
    const { mesh, nodes } = this.elements;
    for (let face = 0; face < faceCount(mesh); face++) {
      this.rims[this.blockOf(face)].forEach((node, k) => {
        visit(nodes.faceNodes[nodes.faceOffsets[face] + node], this.pieceAt(face, k), face);
      });
    }
  }

  /** The address of the piece at node `k` of a face's rim. */
  private pieceAt(face: number, k: number): number {
    const b = this.blockOf(face);
    const { firstNode, element } = this.elements.blocks[b];
    const place = this.elements.places[face];
    const pair = ((place >> 1) - firstNode) / element.size;
    return this.pieces[b].byteOffset + ENTRY * (2 * (pair * this.rims[b].length + k) + (place & 1));
  }

  private blockOf(face: number): number {
    const { blocks, elementOf } = this.elements;
    return blocks[0].element === elementOf(face) ? 0 : 1;
  }
}
