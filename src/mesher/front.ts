/** Filling the water with triangles of the wanted size, by the frontal Delaunay method (Rebay 1993). */
import { add, cross, eastNorth, norm, normalise, scale, subtract, type Vec3 } from "../sphere/vector.js";
import { insert, legaliseAbout, locate, remove } from "./edits.js";
import { between, circumcentre, circumradius, distance, leastSpacing, nearestOn, upAt } from "./shapes.js";
import { BACKGROUND, type ConstrainedDelaunay, next, triangleOf, WATER } from "./triangulation.js";

/** The circumradii, in spacings, of the background's triangles, and of one that is finished. The ideal one has 0.58. */
const [BACKGROUND_RADIUS, FINISHED_RADIUS] = [6, 0.77];
/** In spacings: how near the front comes before a background vertex goes, and how near a vertex may be to the shore. */
const [CLEARANCE, SHORE_GAP] = [2.5, 0.4];
/** The front ranks its edges by how far they are off the spacing, in steps of this share of it. */
const [RANKS, RANK_STEP] = [24, 0.02];
/** Radians: at a greater spacing, the sphere has no room for a front, and the background mesh is the mesh. */
const VERY_COARSE = 0.5;

export function fillWater(cdt: ConstrainedDelaunay): void {
  makeBackground(cdt);
  const front = new Front(cdt);
  for (let edge = 0; edge < 3 * cdt.triangleSlots; edge++) if (cdt.isShore(edge)) front.review(triangleOf(edge));
  if (front.isEmpty) seed(cdt, front);
  front.advance();
}

/**
 * Spreads vertices thinly over the water. Without them, each new vertex would flip long edges to much of the front,
 * and time would grow faster than the mesh.
 */
function makeBackground(cdt: ConstrainedDelaunay): void {
  for (let vertex = 0; vertex < cdt.vertexSlots; vertex++) {
    const isLoose = cdt.leaving[vertex] >= 0 && cdt.shoreFrom(vertex) < 0;
    if (isLoose && !isVeryCoarse(cdt, cdt.spacings[vertex])) cdt.marks[vertex] = BACKGROUND;
  }
  for (let before = 0; before < cdt.triangleSlots; ) {
    before = cdt.triangleSlots;
    for (let edge = 0; edge < 3 * before; edge += 3) if (cdt.regionOf(edge) === WATER) refineBackground(cdt, edge);
  }
}

function refineBackground(cdt: ConstrainedDelaunay, edge: number): void {
  const [radius, spacing] = [circumradius(cdt, edge), leastSpacing(cdt, edge)];
  const isFinal = isVeryCoarse(cdt, spacing);
  if (radius < (isFinal ? FINISHED_RADIUS : BACKGROUND_RADIUS) * spacing) return;
  const vertex = cdt.addVertex(circumcentre(cdt, edge));
  // Where the spacing grows quickly, a circle that is large for a corner may be small for its centre.
  const hasRoom = isFinal || radius > 2 * cdt.spacings[vertex];
  if (hasRoom && insertClear(cdt, vertex, edge)) cdt.marks[vertex] = isFinal ? 0 : BACKGROUND;
  else cdt.vertexSlots--;
}

function isVeryCoarse(cdt: ConstrainedDelaunay, spacing: number): boolean {
  return cdt.isSphere && spacing > VERY_COARSE;
}

/** Inserts a vertex near the triangle of `start`, unless it is across the shore or close to it. */
function insertClear(cdt: ConstrainedDelaunay, vertex: number, start: number): boolean {
  let edge = locate(cdt, vertex, start);
  if (edge < 0) return false;
  for (let k = 0; k < 3; k++, edge = next(edge)) {
    const twin = cdt.twins[edge];
    const isNear = cdt.isBorder(edge)
      ? crowds(cdt, vertex, edge)
      : crowds(cdt, vertex, next(twin)) || crowds(cdt, vertex, next(next(twin)));
    if (isNear) return false;
  }
  if (!insert(cdt, vertex, edge)) return false;
  legaliseAbout(cdt, vertex);
  return true;
}

function crowds(cdt: ConstrainedDelaunay, vertex: number, edge: number): boolean {
  if (!cdt.isBorder(edge)) return false;
  const point = cdt.point(vertex);
  const nearest = nearestOn(cdt.point(cdt.corners[edge]), cdt.point(cdt.end(edge)), point);
  return distance(point, nearest) < SHORE_GAP * cdt.spacings[vertex];
}

/** With no shore to start from, the front starts from one edge where the spacing is least. */
function seed(cdt: ConstrainedDelaunay, front: Front): void {
  let first = -1;
  for (let vertex = 0; vertex < cdt.vertexSlots; vertex++) {
    if (cdt.leaving[vertex] >= 0 && (first < 0 || cdt.spacings[vertex] < cdt.spacings[first])) first = vertex;
  }
  if (isVeryCoarse(cdt, cdt.spacings[first])) return;
  const point = cdt.point(first);
  const [east, north] = eastNorth(point).map((axis) => scale(axis, cdt.spacings[first]));
  cdt.marks[first] = 0;
  for (const offset of [east, add(scale(east, 0.5), scale(north, Math.sqrt(0.75)))]) {
    insertClear(cdt, cdt.addVertex(add(point, offset)), cdt.leaving[first]);
  }
  for (const edge of cdt.fan(first)) front.review(triangleOf(edge));
  if (front.isEmpty) front.finish(triangleOf(cdt.leaving[first]));
}

/**
 * The triangles that are too large and have a finished neighbour. Those on edges nearest to the spacing go first, so
 * that an even lattice grows as far as it can before a penalty is built on.
 */
class Front {
  private readonly stacks: number[][] = Array.from({ length: RANKS }, () => []);
  private finished = new Uint8Array(0);

  constructor(private readonly cdt: ConstrainedDelaunay) {}

  get isEmpty(): boolean {
    return this.stacks.every((stack) => stack.length === 0);
  }

  advance(): void {
    const changed: number[] = [];
    this.cdt.onChange = (triangle) => changed.push(triangle);
    for (let triangle = this.pop(); triangle >= 0; triangle = this.pop()) {
      const base = this.baseOf(triangle);
      if (base < 0) continue;
      const slots = this.cdt.triangleSlots;
      if (!this.buildOn(base)) this.finish(triangle);
      for (let added = slots; added < this.cdt.triangleSlots; added++) changed.push(added);
      const distinct = changed.filter((one, k) => changed.indexOf(one) === k);
      for (const one of distinct) this.finished[one] = 0;
      for (const one of distinct) this.review(one);
      changed.length = 0;
    }
    this.cdt.onChange = undefined;
  }

  /** Finishes a triangle if it is small enough, and otherwise queues it if it is on the front. */
  review(triangle: number): void {
    const { cdt } = this;
    if (this.finished.length < cdt.regions.length) {
      const grown = new Uint8Array(cdt.regions.length);
      grown.set(this.finished);
      this.finished = grown;
    }
    if (cdt.regions[triangle] !== WATER) return;
    const { corners, marks, spacings } = cdt;
    const [a, b, c] = [corners[3 * triangle], corners[3 * triangle + 1], corners[3 * triangle + 2]];
    const isSmall =
      !((marks[a] | marks[b] | marks[c]) & BACKGROUND) &&
      circumradius(cdt, 3 * triangle) < (FINISHED_RADIUS * (spacings[a] + spacings[b] + spacings[c])) / 3;
    if (isSmall) this.finish(triangle);
    else this.push(triangle);
  }

  finish(triangle: number): void {
    this.finished[triangle] = 1;
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) this.push(triangleOf(this.cdt.twins[edge]));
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
    return Math.abs(this.cdt.span(this.cdt.corners[edge], this.cdt.end(edge)) - 1);
  }

  /** The side of an unfinished triangle that lies on the front and is nearest to the spacing, or -1. */
  private baseOf(triangle: number): number {
    const { cdt, finished } = this;
    if (finished[triangle] || cdt.regions[triangle] !== WATER) return -1;
    let base = -1;
    let least = Number.POSITIVE_INFINITY;
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      if (!(finished[triangleOf(cdt.twins[edge])] || cdt.isBorder(edge))) continue;
      const misfit = this.misfit(edge);
      if (misfit >= least) continue;
      base = edge;
      least = misfit;
    }
    return base;
  }

  /** Clears the background before an edge of the front, or else adds the vertex that makes a good triangle on it. */
  private buildOn(base: number): boolean {
    const { cdt } = this;
    const [a, b, c] = [cdt.corners[base], cdt.end(base), cdt.apex(base)];
    const spacing = (cdt.spacings[a] + cdt.spacings[b]) / 2;
    if (cdt.marks[c] & BACKGROUND && Math.min(cdt.distance(a, c), cdt.distance(b, c)) < CLEARANCE * spacing) {
      cdt.marks[c] = 0;
      if (!remove(cdt, c)) for (const edge of cdt.fan(c)) cdt.onChange?.(triangleOf(edge));
      return true;
    }
    const isAcute = cdt.squaredDistance(a, b) < cdt.squaredDistance(a, c) + cdt.squaredDistance(b, c);
    if (isAcute) {
      if (insertClear(cdt, cdt.addVertex(apexFor(cdt, base, spacing)), base)) return true;
      cdt.vertexSlots--;
    }
    if (!(cdt.marks[c] & BACKGROUND)) return false;
    cdt.marks[c] = 0;
    return remove(cdt, c);
  }
}

/** The point one spacing from both ends of `base`, but no farther than the centre of its triangle's empty circle. */
function apexFor(cdt: ConstrainedDelaunay, base: number, spacing: number): Vec3 {
  const [a, b] = [cdt.point(cdt.corners[base]), cdt.point(cdt.end(base))];
  const middle = between(a, b, 0.5);
  const along = subtract(b, a);
  const half = norm(along) / 2;
  const inward = normalise(cross(upAt(cdt, middle), along));
  const radius = circumradius(cdt, base);
  const limit = Math.sqrt(Math.max(0, radius * radius - half * half));
  const height = Math.sqrt(Math.max(half * half, spacing * spacing - half * half));
  return add(middle, scale(inward, Math.min(limit, height)));
}
