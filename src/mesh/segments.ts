/** Strings of boundary nodes as ADCIRC and SCHISM list them: their types (IBTYPE), and the boundaries that they make. */
import { type Boundary, faceCount, type Mesh, type Segment, vertexCount } from "./mesh.js";
import { nextSide } from "./topology.js";

export const OPEN = "open";
/** Closed loops, whose first node need not be repeated. */
export const ISLAND_TYPES = [1, 11, 21];
/** Weirs with pipes through them. */
export const PIPE_TYPES = [5, 25];
/** Weirs whose rows pair each node with one on the other side. */
export const PAIRED_TYPES = [4, 24, 64, ...PIPE_TYPES];
/** Types whose rows also have heights and coefficients. */
export const BARRIER_TYPES = [3, 13, 23, ...PAIRED_TYPES];

export function nameOfType(type: number): string {
  const kind = ISLAND_TYPES.includes(type) ? "island" : BARRIER_TYPES.includes(type) ? "barrier" : "land";
  return type > 1 ? `${kind} type ${type}` : kind;
}

/** The type that a name states, if it is one that a list of nodes is enough for. */
export function typeOfName(name: string): number | undefined {
  if (name === "land") return 0;
  const type = Number(/ type (\d+)$/.exec(name)?.[1]);
  return name === nameOfType(type) && !BARRIER_TYPES.includes(type) ? type : undefined;
}

export function isOpenName(name: string): boolean {
  return /(^|[^a-z])open/i.test(name);
}

/** Whether a flux is given for each node, as at a river. */
export function hasFlux(type: number): boolean {
  return type % 10 === 2;
}

/** How many heights and coefficients follow the nodes in each row. */
export function valueCount(type: number): number {
  return PIPE_TYPES.includes(type) ? 6 : PAIRED_TYPES.includes(type) ? 3 : BARRIER_TYPES.includes(type) ? 2 : 0;
}

/** Whether the model joins the last node to the first. */
export function closesItself({ open, type, vertices }: Segment): boolean {
  return !open && ISLAND_TYPES.includes(type) && vertices.length > 2 && vertices[0] !== vertices.at(-1);
}

/** The lines of vertices that a segment runs along: two for a weir. */
export function chainsOf(segment: Segment): (readonly number[])[] {
  const { vertices, paired } = segment;
  return paired ? [vertices, paired] : [closesItself(segment) ? [...vertices, vertices[0]] : vertices];
}

/** The segments of each type make one boundary, whose edges are in their order and direction. */
export function boundariesOf(segments: readonly Segment[]): Boundary[] {
  const edgesByName = new Map<string, number[]>();
  for (const segment of segments) {
    const name = segment.open ? OPEN : nameOfType(segment.type);
    const edges = edgesByName.get(name) ?? [];
    edgesByName.set(name, edges);
    for (const chain of chainsOf(segment)) for (let k = 1; k < chain.length; k++) edges.push(chain[k - 1], chain[k]);
  }
  return [...edgesByName].map(([name, edges]) => ({ name, edges: Int32Array.from(edges) }));
}

export function renumberedSegment(segment: Segment, numbers: ArrayLike<number>): Segment {
  const renumber = (list: readonly number[]): number[] => list.map((vertex) => numbers[vertex] ?? -1);
  return {
    ...segment,
    vertices: renumber(segment.vertices),
    ...(segment.paired && { paired: renumber(segment.paired) }),
  };
}

/** The segments of the mesh's listing, unless its boundaries have changed since. */
export function listedSegments(mesh: Mesh): readonly Segment[] | undefined {
  const segments = mesh.listing?.segments;
  const count = vertexCount(mesh);
  const isListed = new Set(segments?.flatMap((segment) => chainsOf(segment).flat()));
  if (!segments || [...isListed].some((vertex) => !(vertex >= 0 && vertex < count))) return undefined;
  const key = (a: number, b: number): number => Math.min(a, b) * count + Math.max(a, b);
  const sides = new Set<number>();
  for (let face = 0; face < faceCount(mesh); face++) {
    for (let side = mesh.faceOffsets[face]; side < mesh.faceOffsets[face + 1]; side++) {
      const from = mesh.faceVertices[side];
      if (isListed.has(from)) sides.add(key(from, mesh.faceVertices[nextSide(mesh, face, side)]));
    }
  }
  // A file may list two nodes in a row that no side joins, and the mesh's boundaries leave such a pair out.
  const namedEdges = (boundaries: readonly Boundary[], onlySides: boolean): Set<string> => {
    const found = new Set<string>();
    for (const { name, edges } of boundaries) {
      for (let i = 0; i < edges.length; i += 2) {
        const edge = key(edges[i], edges[i + 1]);
        if (!onlySides || sides.has(edge)) found.add(`${edge} ${name}`);
      }
    }
    return found;
  };
  const [listed, present] = [namedEdges(boundariesOf(segments), true), namedEdges(mesh.boundaries, false)];
  return listed.size === present.size && [...listed].every((edge) => present.has(edge)) ? segments : undefined;
}
