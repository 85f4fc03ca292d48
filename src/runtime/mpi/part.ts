import { faceCount, type Nodes } from "../../mesh/mesh.js";
import type { Piece } from "./decomposition.js";
import type { Ranks } from "./ranks.js";

/** Nodes of faces, as pairs: a face, then which of its nodes. */
export type FaceNodes = Int32Array;

/** What passes between this rank and another. One's `sent` is the other's `received`, in the same order. */
export interface Link {
  readonly rank: number;
  readonly sent: FaceNodes;
  readonly received: FaceNodes;
}

/** A face is in the halo, or is the rank's own and touches the halo, or is its own and does not. */
export enum Zone {
  Halo,
  Border,
  Inner,
}

/** A rank's piece of a mesh, with what it shares with the other ranks. */
export class Part {
  readonly zones: Uint8Array;
  /** The nodes where faces of the two ranks touch, which is all that a step needs. */
  readonly seams: Link[] = [];
  /** All the nodes of the faces that touch. */
  readonly layers: Link[] = [];

  constructor(
    readonly piece: Piece,
    readonly ranks: Ranks,
  ) {
    const { mesh, owners } = piece;
    const facesOf = new Map<number, number[]>();
    for (let face = 0; face < faceCount(mesh); face++) {
      if (!facesOf.get(owners[face])?.push(face)) facesOf.set(owners[face], [face]);
    }
    const own = facesOf.get(ranks.rank) ?? [];
    const isOwn = marksOf(mesh.nodes, own);
    this.zones = Uint8Array.from(owners, (owner) => (owner === ranks.rank ? Zone.Inner : Zone.Halo));
    for (const [rank, theirs] of facesOf) {
      if (rank === ranks.rank) continue;
      const isTheirs = marksOf(mesh.nodes, theirs);
      const touching = own.filter((face) => nodesOf(mesh.nodes, face).some((node) => isTheirs[node]));
      for (const face of touching) this.zones[face] = Zone.Border;
      const list = (faces: number[], marks?: Uint8Array): FaceNodes => listNodes(mesh.nodes, faces, marks);
      this.seams.push({ rank, sent: list(touching, isTheirs), received: list(theirs, isOwn) });
      this.layers.push({ rank, sent: list(touching), received: list(theirs) });
    }
  }

  owns(face: number): boolean {
    return this.zones[face] > Zone.Halo;
  }
}

function nodesOf({ faceNodes, faceOffsets }: Nodes, face: number): Int32Array {
  return faceNodes.subarray(faceOffsets[face], faceOffsets[face + 1]);
}

/** 1 at each node of these faces. */
function marksOf(nodes: Nodes, faces: number[]): Uint8Array {
  const marks = new Uint8Array(nodes.positions.length / 3);
  for (const face of faces) for (const node of nodesOf(nodes, face)) marks[node] = 1;
  return marks;
}

function listNodes(nodes: Nodes, faces: number[], marks?: Uint8Array): FaceNodes {
  const pairs: number[] = [];
  for (const face of faces) {
    for (const [k, node] of nodesOf(nodes, face).entries()) if (!marks || marks[node]) pairs.push(face, k);
  }
  return Int32Array.from(pairs);
}
