/** Choosing the wet cells of a sphere, so that they join the seas that a mesh of triangles joins, and no others. */
import type { Note } from "../../base/errors.js";
import { cornerMeans, describePlace } from "../../mesh/geometry.js";
import type { Locator } from "../../mesh/locate.js";
import { faceCount, type Mesh, vertexCount } from "../../mesh/mesh.js";
import { type Graph, graphOf } from "../../mesh/partition.js";
import { pointAt, type Vec3 } from "../../sphere/vector.js";
import { between, distance } from "../shapes.js";

/** In spacings: two places are joined if a way between them strays no farther than this from their middle. */
const DETOUR = 2;
const MAX_ROUNDS = 12;
const DRY = -1;

/** Points, and which are neighbours. */
class Network {
  private readonly visits: Int32Array;
  private visit = 0;

  constructor(
    private readonly points: Float64Array,
    private readonly graph: Graph,
  ) {
    this.visits = new Int32Array(points.length / 3);
  }

  point(member: number): Vec3 {
    return pointAt(this.points, member);
  }

  neighbours(member: number): Int32Array {
    return this.graph.neighbours.subarray(this.graph.offsets[member], this.graph.offsets[member + 1]);
  }

  spacingAt(member: number): number {
    return distance(this.point(member), this.point(this.neighbours(member)[0]));
  }

  /** The members from one to that nearest to `target`, each nearer than the last. */
  approach(from: number, target: Vec3): number[] {
    const gap = (member: number): number => distance(this.point(member), target);
    const next = this.neighbours(from).reduce((best, one) => (gap(one) < gap(best) ? one : best), from);
    return next === from ? [from] : [from, ...this.approach(next, target)];
  }

  /** Whether there is a way from one member to another that makes no more than `detour`. */
  joins(from: number, to: number, detour: number, isOpen: (member: number) => boolean = () => true): boolean {
    const middle = between(this.point(from), this.point(to), 0.5);
    const radius = Math.max(detour, distance(middle, this.point(to)) + detour / 2);
    const queue = [from];
    this.visits[from] = ++this.visit;
    for (const member of queue) {
      if (member === to) return true;
      for (const other of this.neighbours(member)) {
        if (this.visits[other] === this.visit) continue;
        this.visits[other] = this.visit;
        if (isOpen(other) && distance(middle, this.point(other)) <= radius) queue.push(other);
      }
    }
    return false;
  }
}

interface Culling {
  readonly cells: Network;
  readonly faces: Network;
  /** The face of the sea that each cell stands for, or `DRY`. */
  readonly anchors: Int32Array;
  /** The cells that a strait needs. */
  readonly isNeeded: Uint8Array;
}

/** For each vertex of `sphere`, the face of `sea` that its cell stands for, or -1 if it is dry. */
export function wetCells(sea: Mesh, sphere: Mesh, locate: Locator, note?: Note): Int32Array {
  const cells = new Network(sphere.vertices, graphOf(sphere, "vertex"));
  const faces = new Network(cornerMeans(sea), graphOf(sea, "face"));
  const anchors = new Int32Array(vertexCount(sphere)).map((_, cell) => locate(cells.point(cell))?.face ?? DRY);
  const culling = { cells, faces, anchors, isNeeded: new Uint8Array(anchors.length) };
  reachBays(culling, faceCount(sea));
  let leaks = shutIsthmuses(culling);
  for (let round = 1; openStraits(culling, faceCount(sea)) && round < MAX_ROUNDS; round++)
    leaks = shutIsthmuses(culling);
  if (leaks.length > 0) {
    const place = describePlace("sphere", cells.point(leaks[0]));
    note?.(`the cells of a strait also join waters across thin land, as at ${place}. A finer spacing there parts them`);
  }
  return anchors.map((anchor, cell) => (cells.neighbours(cell).some((other) => anchors[other] !== DRY) ? anchor : DRY));
}

/** Dries one of each two neighbours that land parts. Returns those that it could not dry. */
function shutIsthmuses({ cells, faces, anchors, isNeeded }: Culling): number[] {
  const leaks: number[] = [];
  const isJoined = (a: number, b: number): boolean =>
    faces.joins(anchors[a], anchors[b], DETOUR * distance(cells.point(a), cells.point(b)));
  // A cell at the head of a bay goes before one on an open coast, and one that leaks much before one that leaks little.
  const worthOf = (cell: number): number =>
    cells
      .neighbours(cell)
      .reduce((total, other) => total + (anchors[other] === DRY ? 0 : isJoined(cell, other) ? 1 : -1), 0);
  for (let cell = 0; cell < anchors.length; cell++) {
    for (const other of cells.neighbours(cell)) {
      if (other < cell || anchors[cell] === DRY || anchors[other] === DRY || isJoined(cell, other)) continue;
      const [spare] = [cell, other].filter((one) => !isNeeded[one]).sort((a, b) => worthOf(a) - worthOf(b));
      if (spare === undefined) leaks.push(cell);
      else anchors[spare] = DRY;
    }
  }
  return leaks;
}

/** Each face of the sea, given to the wet cell that is nearest by water. */
interface Catchments {
  readonly owners: Int32Array;
  /** The faces that have an owner, the nearest first. */
  readonly order: number[];
  /** The faces from that of its owner to a face. */
  wayTo(face: number): number[];
}

function catchmentsOf({ faces, anchors }: Culling, count: number): Catchments {
  const [owners, parents] = [0, 1].map(() => new Int32Array(count).fill(-1));
  const order: number[] = [];
  anchors.forEach((face, cell) => {
    if (face === DRY || owners[face] >= 0) return;
    order.push(face);
    owners[face] = cell;
  });
  for (const face of order) {
    for (const other of faces.neighbours(face)) {
      if (owners[other] >= 0) continue;
      [owners[other], parents[other]] = [owners[face], face];
      order.push(other);
    }
  }
  const wayTo = (end: number): number[] => {
    const way = [end];
    for (let face = parents[end]; face >= 0; face = parents[face]) way.push(face);
    return way.reverse();
  };
  return { owners, order, wayTo };
}

/** Wets a row of cells in each long, narrow sea that lies between the centres. */
function reachBays(culling: Culling, count: number): void {
  const { cells, faces, anchors } = culling;
  const { owners, order, wayTo } = catchmentsOf(culling, count);
  for (const face of order) {
    const nearest = cells.approach(owners[face], faces.point(face)).at(-1) as number;
    const serves = (cell: number): boolean =>
      anchors[cell] !== DRY && faces.joins(anchors[cell], face, DETOUR * cells.spacingAt(cell));
    if (anchors[nearest] === DRY && !cells.neighbours(nearest).some(serves))
      wetWay(culling, owners[face], nearest, wayTo(face));
  }
}

/** Joins the cells whose catchments meet. Says whether that wetted any. */
function openStraits(culling: Culling, count: number): boolean {
  const { cells, faces, anchors, isNeeded } = culling;
  const { owners, order, wayTo } = catchmentsOf(culling, count);
  const isWet = (cell: number): boolean => anchors[cell] !== DRY;
  let wereApart = false;
  const join = (cell: number, other: number, face: number, beyond: number): void => {
    if (cell === other || cells.joins(cell, other, DETOUR * cells.spacingAt(cell), isWet)) return;
    const { chain, wasDry } = wetWay(culling, cell, other, [...wayTo(face), ...wayTo(beyond).reverse()]);
    for (const one of chain) isNeeded[one] = 1;
    wereApart ||= wasDry;
  };
  anchors.slice().forEach((face, cell) => {
    if (face !== DRY) join(owners[face], cell, face, face);
  });
  for (const face of order) {
    for (const other of faces.neighbours(face)) if (other < face) join(owners[face], owners[other], face, other);
  }
  return wereApart;
}

/** Wets a chain of cells along a way through the faces. */
function wetWay(
  { cells, faces, anchors }: Culling,
  from: number,
  to: number,
  way: number[],
): { chain: number[]; wasDry: boolean } {
  const [chain, beside] = [[from], [way[0]]];
  [...way.map((face) => faces.point(face)), cells.point(to)].forEach((target, k) => {
    for (const cell of cells.approach(chain[chain.length - 1], target)) {
      // A cell that can be reached from an earlier one cuts out those between.
      const first = chain.findIndex((one) => one === cell || cells.neighbours(one).includes(cell));
      chain.length = beside.length = first + 1;
      if (chain[first] === cell) continue;
      chain.push(cell);
      beside.push(way[Math.min(k, way.length - 1)]);
    }
  });
  const wasDry = chain.some((cell) => anchors[cell] === DRY);
  chain.forEach((cell, k) => {
    if (anchors[cell] === DRY) anchors[cell] = beside[k];
  });
  return { chain, wasDry };
}
