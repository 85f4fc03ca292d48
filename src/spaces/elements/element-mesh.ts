import { InputError } from "../../base/errors.js";
import { describePlace, faceCentres } from "../../mesh/geometry.js";
import { faceCount, faceSize, type Mesh, type Nodes } from "../../mesh/mesh.js";
import { type FaceMetric, metricsOf } from "../../mesh/metric.js";
import type { Element } from "../../mesh/nodes.js";
import { edgesOf } from "../../mesh/topology.js";
import { type PieceSizes, type Subdomain, sizesOf } from "../../runtime/mpi/decomposition.js";
import { type Part, Zone } from "../../runtime/mpi/part.js";
import { ALONE, type Reductions } from "../../runtime/mpi/ranks.js";
import { pointAt } from "../../sphere/vector.js";
import { RECORD } from "./layout.js";

/**
 * The faces of one shape. Kernels take them two at a time, and an odd last face fills both lanes of its pair. On a rank
 * the pairs of the halo come first. They have tables and a state like any other, but no kernel steps them.
 */
export interface ElementBlock {
  readonly element: Element;
  readonly faces: Int32Array;
  readonly pairs: number;
  /** The first pair that this rank owns, and the first from which none touches the halo. Both are 0 if it runs alone. */
  readonly own: number;
  readonly inner: number;
  /** The nodes in the pairs of earlier blocks. */
  readonly firstNode: number;
}

/** A mesh as the element schemes need it. */
export interface ElementMesh {
  readonly mesh: Mesh;
  readonly nodes: Nodes;
  readonly blocks: readonly ElementBlock[];
  /** The nodes in all pairs. */
  readonly pairNodes: number;
  /** For each face, twice the index of its pair's first node among all pairs' nodes, plus its lane. */
  readonly places: Int32Array;
  /** For each side, 4 times the face across it plus which of that face's sides it is, or -1 on a boundary. */
  readonly across: Int32Array;
  readonly metricOf: (face: number) => FaceMetric;
  readonly elementOf: (face: number) => Element;
  /** Present if the mesh is one rank's piece of a larger one. */
  readonly part?: Part;
  readonly ranks: Reductions;
  /** The sizes of the mesh that all ranks hold together. */
  readonly whole: () => PieceSizes;
}

/** The refusal of a mesh for something at one of its faces. */
export function faultAt(mesh: Mesh | Subdomain, face: number, fault: string, remedy: string): InputError {
  const place = describePlace(mesh.surface, pointAt(faceCentres(mesh), face));
  return new InputError(`face ${"faceIds" in mesh ? mesh.faceIds[face] : face} (${place}) ${fault}. ${remedy}`);
}

const SEE_INFO = "`orbmesh info` lists the mesh's faults";

/** Arranges a mesh for the kernels, or refuses it in the name of `scheme`. */
export function elementMesh(mesh: Mesh, scheme: string, part?: Part): ElementMesh {
  const { nodes } = mesh;
  if (!nodes) {
    throw new InputError(
      `the scheme ${scheme} needs high-order nodes, and the mesh has none. Add them: orbmesh convert MESH out.nc --order 4`,
    );
  }
  const metricOf = metricsOf(mesh, nodes);
  const blocks: ElementBlock[] = [];
  const elements: Element[] = [];
  const places = new Int32Array(faceCount(mesh));
  let pairNodes = 0;
  for (const corners of [4, 3]) {
    const all = places.map((_, face) => face).filter((face) => faceSize(mesh, face) === corners);
    if (all.length === 0) continue;
    const { faces, own, inner } = part ? byZone(all, part) : { faces: all, own: 0, inner: 0 };
    const { element } = metricOf(faces[0]);
    const pairs = Math.ceil(faces.length / 2);
    faces.forEach((face, k) => {
      places[face] = 2 * (pairNodes + (k >> 1) * element.size) + (k & 1);
    });
    blocks.push({ element, faces, pairs, own, inner, firstNode: pairNodes });
    elements[corners] = element;
    pairNodes += pairs * element.size;
  }
  const elementOf = (face: number): Element => elements[faceSize(mesh, face)];
  return {
    mesh,
    nodes,
    blocks,
    pairNodes,
    places,
    across: sidesAcross(mesh),
    metricOf,
    elementOf,
    part,
    ranks: part?.ranks ?? ALONE,
    whole: () => part?.piece.whole ?? sizesOf(mesh, nodes),
  };
}

function byZone(all: Int32Array, { zones }: Part): Pick<ElementBlock, "faces" | "own" | "inner"> {
  const [halo, border, inner] = [Zone.Halo, Zone.Border, Zone.Inner].map((zone) =>
    all.filter((face) => zones[face] === zone),
  );
  // No pair may be half in the halo, so an odd face there is listed twice.
  const spare = halo.subarray(0, halo.length % 2);
  const own = Math.ceil(halo.length / 2);
  const faces = Int32Array.from([...spare, ...halo, ...border, ...inner]);
  return { faces, own, inner: own + Math.ceil(border.length / 2) };
}

/** The faces of a block that count in this rank's share of an integral. */
export function ownFaces({ faces, own }: ElementBlock): Int32Array {
  return faces.subarray(2 * own);
}

function sidesAcross(mesh: Mesh): Int32Array {
  const { faces, ofSide, irregular } = edgesOf(mesh);
  if (irregular.length > 0) throw faultAt(mesh, faces[2 * irregular[0]], "overlaps a neighbour", SEE_INFO);
  const across = new Int32Array(ofSide.length).fill(-1);
  for (let face = 0; face < faceCount(mesh); face++) {
    for (let side = mesh.faceOffsets[face]; side < mesh.faceOffsets[face + 1]; side++) {
      const edge = ofSide[side];
      const other = faces[2 * edge + (faces[2 * edge] === face ? 1 : 0)];
      if (other >= 0)
        across[side] = 4 * other + ofSide.indexOf(edge, mesh.faceOffsets[other]) - mesh.faceOffsets[other];
    }
  }
  return across;
}

/** Where, in doubles from the start of a copy of the state, h lies at a node of a face. */
export function stateIndex({ places }: ElementMesh, face: number, node: number): number {
  return ((places[face] >> 1) + node) * (RECORD / 8) + (places[face] & 1);
}

/** Calls `visit` for both lanes of each pair of a block. */
export function forEachLane(block: ElementBlock, visit: (face: number, pair: number, lane: number) => void): void {
  for (let k = 0; k < 2 * block.pairs; k++) visit(block.faces[Math.min(k, block.faces.length - 1)], k >> 1, k & 1);
}

/** Visits each node of each of a block's own faces, whose index is `k`, with the node's entry in a table of vectors. */
export function forEachArea(
  block: ElementBlock,
  areas: Float64Array,
  visit: (area: number, k: number, node: number) => void,
): void {
  const { size } = block.element;
  for (let k = 2 * block.own; k < block.faces.length; k++) {
    for (let i = 0; i < size; i++) visit(areas[2 * ((k >> 1) * size + i) + (k & 1)], k, i);
  }
}

/** Refuses a face whose Jacobian is not clearly positive at every point of `jacobian`. */
export function checkJacobian(mesh: Mesh, face: number, jacobian: Float64Array): void {
  const largest = jacobian.reduce((a, b) => Math.max(a, b), 0);
  if (jacobian.every((value) => value > 1e-8 * largest)) return;
  const remedy = faceSize(mesh, face) === 4 ? "Cut it up with `orbmesh convert --triangulate`" : SEE_INFO;
  throw faultAt(mesh, face, "is folded, flat or not convex", remedy);
}
