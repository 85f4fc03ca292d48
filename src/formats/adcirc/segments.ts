/** A mesh's boundary as the strings of nodes that fort.14 lists. */
import { type Mesh, type Segment, vertexCount } from "../../mesh/mesh.js";
import { ISLAND_TYPES, isOpenName, typeOfName } from "../../mesh/segments.js";
import { boundaryEdges, edgesOf } from "../../mesh/topology.js";
import { planarTriangleArea, triangleArea } from "../../sphere/area.js";

/** An edge with one face, which is on its left. */
interface RimEdge {
  readonly from: number;
  readonly to: number;
  /** Which of the mesh's boundaries has it, or -1. */
  boundary: number;
  /** Its place among the edges of all boundaries, of which the open ones come first. */
  place: number;
}

/**
 * The open segments, then the rest, with the land on their right. They follow each other round the domain from an open
 * boundary, and islands come last: ADCIRC knows a shared end node only between consecutive segments.
 */
export function segmentsOf(mesh: Mesh): Segment[] {
  const loops = loopsOf(rimOf(mesh)).map((loop) => ({ loop, isIsland: isIsland(mesh, loop) }));
  loops.sort((a, b) => Number(a.isIsland) - Number(b.isIsland));
  const runs = loops.flatMap(({ loop, isIsland }) => runsOf(loop).map((run) => ({ run, isIsland })));
  const nameOf = (run: RimEdge[]): string => mesh.boundaries[run[0].boundary]?.name ?? "";
  const open = runs.map(({ run }) => run).filter((run) => isOpenName(nameOf(run)));
  // Boundaries with the names of ADCIRC's types came from a fort.14, whose fort.15 gives tides node by node.
  const asListed = mesh.boundaries.some(({ name }) => typeOfName(name) !== undefined);
  if (asListed) open.sort((a, b) => a[0].place - b[0].place);
  const openSegments = open.map((run): Segment => {
    const isBackwards = asListed && run.length > 1 && run.every(({ place }, k) => place === run[0].place - k);
    return { open: true, type: 0, vertices: isBackwards ? verticesOf(run).reverse() : verticesOf(run) };
  });
  const land = runs.flatMap(({ run, isIsland }): Segment[] => {
    const [name, vertices] = [nameOf(run), verticesOf(run)];
    if (isOpenName(name)) return [];
    const type = typeOfName(name) ?? Number(name === "island" || isIsland);
    if (!ISLAND_TYPES.includes(type)) return [{ open: false, type, vertices }];
    const isClosed = vertices[0] === vertices.at(-1);
    return [{ open: false, type: isClosed ? type : type - 1, vertices: isClosed ? vertices.slice(0, -1) : vertices }];
  });
  return [...openSegments.flatMap(unlooped), ...land];
}

/** SCHISM refuses an open segment that ends where it starts, so that becomes two, which share their ends. */
export function unlooped(segment: Segment): Segment[] {
  const { open, vertices } = segment;
  if (!open || vertices.length < 3 || vertices[0] !== vertices.at(-1)) return [segment];
  const half = vertices.length >> 1;
  return [vertices.slice(0, half + 1), vertices.slice(half)].map((part) => ({ ...segment, vertices: part }));
}

/** In the order of their places. An edge of several boundaries goes to an open one, or else to the first. */
function rimOf(mesh: Mesh): RimEdge[] {
  const edges = edgesOf(mesh);
  const key = (from: number, to: number): number => from * vertexCount(mesh) + to;
  const rim = new Map<number, RimEdge>();
  for (const edge of boundaryEdges(edges)) {
    const [from, to] = edges.vertices.subarray(2 * edge, 2 * edge + 2);
    rim.set(key(from, to), { from, to, boundary: -1, place: Number.MAX_SAFE_INTEGER });
  }
  let place = 0;
  for (const open of [true, false]) {
    for (const [boundary, { name, edges: pairs }] of mesh.boundaries.entries()) {
      for (let i = 0; isOpenName(name) === open && i < pairs.length; i += 2) {
        const edge = rim.get(key(pairs[i], pairs[i + 1]));
        if (edge?.boundary === -1) Object.assign(edge, { boundary, place: place++ });
      }
    }
  }
  return [...rim.values()].sort((a, b) => a.place - b.place);
}

/** Joins edges end to end. Each loop starts with the earliest that it has. */
function loopsOf(rim: RimEdge[]): RimEdge[][] {
  const leaving = new Map<number, RimEdge[]>();
  for (const edge of rim) if (!leaving.get(edge.from)?.push(edge)) leaving.set(edge.from, [edge]);
  const loops: RimEdge[][] = [];
  for (const { from } of rim) {
    const loop: RimEdge[] = [];
    for (let edge = leaving.get(from)?.shift(); edge; edge = leaving.get(edge.to)?.shift()) {
      loop.push(edge);
      if (edge.to === from) break;
    }
    if (loop.length > 0) loops.push(loop);
  }
  return loops;
}

/** Cuts a loop where one boundary gives way to another. */
function runsOf(loop: RimEdge[]): RimEdge[][] {
  const runs: RimEdge[][] = [];
  loop.forEach((edge, k) => {
    if (k === 0 || edge.boundary !== loop[k - 1].boundary) runs.push([]);
    runs[runs.length - 1].push(edge);
  });
  const last = loop[loop.length - 1];
  if (runs.length > 1 && last.boundary === loop[0].boundary && last.to === loop[0].from)
    runs[0] = [...(runs.pop() ?? []), ...runs[0]];
  return runs;
}

function verticesOf(run: RimEdge[]): number[] {
  return [run[0].from, ...run.map(({ to }) => to)];
}

/** A loop with the water on its left runs clockwise round an island. */
function isIsland({ surface, vertices }: Mesh, loop: RimEdge[]): boolean {
  const area = surface === "sphere" ? triangleArea : planarTriangleArea;
  return loop.slice(1, -1).reduce((total, { from, to }) => total + area(vertices, loop[0].from, from, to), 0) < 0;
}
