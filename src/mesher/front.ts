/** Filling the water with triangles of the wanted size, by the frontal Delaunay method (Rebay 1993). */
import { add, cross, eastNorth, norm, normalise, scale, subtract, type Vec3 } from "../sphere/vector.js";
import { insert, legaliseAbout, locate, remove } from "./edits.js";
import { between, circumcentre, circumradius, distance, leastSpacing, nearestOn, upAt } from "./shapes.js";
import { next, SCAFFOLD, type Triangulation, triangleOf, WATER } from "./triangulation.js";

/** The circumradii, in spacings, of the scaffold's triangles, and of one that is finished. The ideal one has 0.58. */
const [SCAFFOLD_RADIUS, FINISHED_RADIUS] = [6, 0.77];
/** In spacings: how near the front comes before a scaffold vertex goes, and how near a vertex may be to the shore. */
const [CLEARANCE, SHORE_GAP] = [2.5, 0.4];
/** The front ranks its edges by how far they are off the spacing, in steps of this share of it. */
const [RANKS, RANK_STEP] = [24, 0.02];
/** Radians: at a greater spacing, the sphere has no room for a front, and the scaffold is the mesh. */
const VERY_COARSE = 0.5;

export function fillWater(net: Triangulation): void {
  raiseScaffold(net);
  const front = new Front(net);
  for (let edge = 0; edge < 3 * net.triangleSlots; edge++) if (net.isShore(edge)) front.review(triangleOf(edge));
  if (front.isEmpty) seed(net, front);
  front.advance();
}

/**
 * Spreads vertices thinly over the water. Without them, each new vertex would flip long edges to much of the front,
 * and time would grow faster than the mesh.
 */
function raiseScaffold(net: Triangulation): void {
  for (let vertex = 0; vertex < net.vertexSlots; vertex++) {
    const isLoose = net.leaving[vertex] >= 0 && net.shoreFrom(vertex) < 0;
    if (isLoose && !isVeryCoarse(net, net.spacings[vertex])) net.marks[vertex] = SCAFFOLD;
  }
  for (let before = 0; before < net.triangleSlots; ) {
    before = net.triangleSlots;
    for (let edge = 0; edge < 3 * before; edge += 3) if (net.regionOf(edge) === WATER) propUp(net, edge);
  }
}

function propUp(net: Triangulation, edge: number): void {
  const [radius, spacing] = [circumradius(net, edge), leastSpacing(net, edge)];
  const isFinal = isVeryCoarse(net, spacing);
  if (radius < (isFinal ? FINISHED_RADIUS : SCAFFOLD_RADIUS) * spacing) return;
  const vertex = net.addVertex(circumcentre(net, edge));
  // Where the spacing grows quickly, a circle that is large for a corner may be small for its centre.
  const hasRoom = isFinal || radius > 2 * net.spacings[vertex];
  if (hasRoom && insertClear(net, vertex, edge)) net.marks[vertex] = isFinal ? 0 : SCAFFOLD;
  else net.vertexSlots--;
}

function isVeryCoarse(net: Triangulation, spacing: number): boolean {
  return net.isSphere && spacing > VERY_COARSE;
}

/** Inserts a vertex near the triangle of `start`, unless it is across the shore or close to it. */
function insertClear(net: Triangulation, vertex: number, start: number): boolean {
  let edge = locate(net, vertex, start);
  if (edge < 0) return false;
  for (let k = 0; k < 3; k++, edge = next(edge)) {
    const twin = net.twins[edge];
    const isNear = net.isBorder(edge)
      ? crowds(net, vertex, edge)
      : crowds(net, vertex, next(twin)) || crowds(net, vertex, next(next(twin)));
    if (isNear) return false;
  }
  if (!insert(net, vertex, edge)) return false;
  legaliseAbout(net, vertex);
  return true;
}

function crowds(net: Triangulation, vertex: number, edge: number): boolean {
  if (!net.isBorder(edge)) return false;
  const point = net.point(vertex);
  const nearest = nearestOn(net.point(net.corners[edge]), net.point(net.end(edge)), point);
  return distance(point, nearest) < SHORE_GAP * net.spacings[vertex];
}

/** With no shore to start from, the front starts from one edge where the spacing is least. */
function seed(net: Triangulation, front: Front): void {
  let first = -1;
  for (let vertex = 0; vertex < net.vertexSlots; vertex++) {
    if (net.leaving[vertex] >= 0 && (first < 0 || net.spacings[vertex] < net.spacings[first])) first = vertex;
  }
  if (isVeryCoarse(net, net.spacings[first])) return;
  const point = net.point(first);
  const [east, north] = eastNorth(point).map((axis) => scale(axis, net.spacings[first]));
  net.marks[first] = 0;
  for (const offset of [east, add(scale(east, 0.5), scale(north, Math.sqrt(0.75)))]) {
    insertClear(net, net.addVertex(add(point, offset)), net.leaving[first]);
  }
  for (const edge of net.fan(first)) front.review(triangleOf(edge));
  if (front.isEmpty) front.finish(triangleOf(net.leaving[first]));
}

/**
 * The triangles that are too large and have a finished neighbour. Those on edges nearest to the spacing go first, so
 * that an even lattice grows as far as it can before a flaw is built on.
 */
class Front {
  private readonly stacks: number[][] = Array.from({ length: RANKS }, () => []);
  private finished = new Uint8Array(0);

  constructor(private readonly net: Triangulation) {}

  get isEmpty(): boolean {
    return this.stacks.every((stack) => stack.length === 0);
  }

  advance(): void {
    const changed: number[] = [];
    this.net.onChange = (triangle) => changed.push(triangle);
    for (let triangle = this.pop(); triangle >= 0; triangle = this.pop()) {
      const base = this.baseOf(triangle);
      if (base < 0) continue;
      const slots = this.net.triangleSlots;
      if (!this.buildOn(base)) this.finish(triangle);
      for (let added = slots; added < this.net.triangleSlots; added++) changed.push(added);
      const distinct = changed.filter((one, k) => changed.indexOf(one) === k);
      for (const one of distinct) this.finished[one] = 0;
      for (const one of distinct) this.review(one);
      changed.length = 0;
    }
    this.net.onChange = undefined;
  }

  /** Finishes a triangle if it is small enough, and otherwise queues it if it is on the front. */
  review(triangle: number): void {
    const { net } = this;
    if (this.finished.length < net.regions.length) {
      const grown = new Uint8Array(net.regions.length);
      grown.set(this.finished);
      this.finished = grown;
    }
    if (net.regions[triangle] !== WATER) return;
    const { corners, marks, spacings } = net;
    const [a, b, c] = [corners[3 * triangle], corners[3 * triangle + 1], corners[3 * triangle + 2]];
    const isSmall =
      !((marks[a] | marks[b] | marks[c]) & SCAFFOLD) &&
      circumradius(net, 3 * triangle) < (FINISHED_RADIUS * (spacings[a] + spacings[b] + spacings[c])) / 3;
    if (isSmall) this.finish(triangle);
    else this.push(triangle);
  }

  finish(triangle: number): void {
    this.finished[triangle] = 1;
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) this.push(triangleOf(this.net.twins[edge]));
  }

  private push(triangle: number): void {
    const base = this.baseOf(triangle);
    if (base >= 0) this.stacks[Math.min(RANKS - 1, Math.floor(this.misfit(base) / RANK_STEP))].push(triangle);
  }

  private pop(): number {
    for (const stack of this.stacks) if (stack.length > 0) return stack.pop() as number;
    return -1;
  }

  private misfit(edge: number): number {
    return Math.abs(this.net.span(this.net.corners[edge], this.net.end(edge)) - 1);
  }

  /** The side of an unfinished triangle that lies on the front and is nearest to the spacing, or -1. */
  private baseOf(triangle: number): number {
    const { net, finished } = this;
    if (finished[triangle] || net.regions[triangle] !== WATER) return -1;
    let base = -1;
    let least = Number.POSITIVE_INFINITY;
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      if (!(finished[triangleOf(net.twins[edge])] || net.isBorder(edge))) continue;
      const misfit = this.misfit(edge);
      if (misfit >= least) continue;
      base = edge;
      least = misfit;
    }
    return base;
  }

  /** Clears the scaffold before an edge of the front, or else adds the vertex that makes a good triangle on it. */
  private buildOn(base: number): boolean {
    const { net } = this;
    const [a, b, c] = [net.corners[base], net.end(base), net.apex(base)];
    const spacing = (net.spacings[a] + net.spacings[b]) / 2;
    if (net.marks[c] & SCAFFOLD && Math.min(net.distance(a, c), net.distance(b, c)) < CLEARANCE * spacing) {
      net.marks[c] = 0;
      if (!remove(net, c)) for (const edge of net.fan(c)) net.onChange?.(triangleOf(edge));
      return true;
    }
    const isAcute = net.squaredDistance(a, b) < net.squaredDistance(a, c) + net.squaredDistance(b, c);
    if (isAcute) {
      if (insertClear(net, net.addVertex(apexFor(net, base, spacing)), base)) return true;
      net.vertexSlots--;
    }
    if (!(net.marks[c] & SCAFFOLD)) return false;
    net.marks[c] = 0;
    return remove(net, c);
  }
}

/** The point one spacing from both ends of `base`, but no farther than the centre of its triangle's empty circle. */
function apexFor(net: Triangulation, base: number, spacing: number): Vec3 {
  const [a, b] = [net.point(net.corners[base]), net.point(net.end(base))];
  const middle = between(a, b, 0.5);
  const along = subtract(b, a);
  const half = norm(along) / 2;
  const inward = normalise(cross(upAt(net, middle), along));
  const radius = circumradius(net, base);
  const limit = Math.sqrt(Math.max(0, radius * radius - half * half));
  const height = Math.sqrt(Math.max(half * half, spacing * spacing - half * half));
  return add(middle, scale(inward, Math.min(limit, height)));
}
