/**
 * One level of conforming refinement of a closed mesh of quadrilaterals, by the two templates of 2-refinement
 * (Schneiders 1996). The vertices take two colours, so that every edge has one of each. Each edge at an *active* vertex
 * of the first colour is halved: a face with two active corners becomes four, and a face with one becomes three.
 */
import { createMesh, evenOffsets, faceCount, type Mesh, vertexCount } from "../../mesh/mesh.js";
import { edgesOf, type Fans, fansOf } from "../../mesh/topology.js";

/** A mesh whose vertices lie on the cube, in its even coordinates. */
export interface RefinedQuads {
  readonly mesh: Mesh;
  /** How often each face has been halved, or `TRANSITION`. */
  readonly levels: Int8Array;
}

export const TRANSITION = -1;

/** The side that is `turns` after `side` round its face. */
export const sideAfter = (side: number, turns: number): number => (side & ~3) | ((side + turns) & 3);

/**
 * Cuts the `wanted` faces of `level` in four, with a row of transition faces round them. It gives nothing if that row
 * would reach a face of another level.
 */
export function refineOnce(
  { mesh, levels }: RefinedQuads,
  level: number,
  isWanted: (face: number) => boolean,
): RefinedQuads | undefined {
  const edges = edgesOf(mesh);
  const fans = fansOf(mesh, edges);
  const { faceVertices } = mesh;
  const colours = twoColours(mesh, fans);
  const active = new Uint8Array(vertexCount(mesh));
  for (let face = 0; face < levels.length; face++) {
    if (levels[face] !== level || !isWanted(face)) continue;
    for (let side = 4 * face; side < 4 * face + 4; side++)
      active[faceVertices[side]] |= colours[faceVertices[side]] & 1;
  }
  fillNotches(mesh, fans, active);
  if (faceVertices.some((vertex, side) => active[vertex] && levels[side >> 2] !== level)) return undefined;

  const points = Array.from(mesh.vertices);
  const meanOf = (ids: Int32Array): number => {
    for (let k = 0; k < 3; k++) points.push(ids.reduce((sum, id) => sum + points[3 * id + k], 0) / ids.length);
    return points.length / 3 - 1;
  };
  const midpoints = new Int32Array(edges.count);
  const midpointOf = (side: number): number => {
    const edge = edges.ofSide[side];
    midpoints[edge] ||= meanOf(edges.vertices.subarray(2 * edge, 2 * edge + 2));
    return midpoints[edge];
  };
  const [corners, newLevels]: number[][] = [[], []];
  const add = (newLevel: number, ...ids: number[]): void => {
    corners.push(...ids);
    newLevels.push(newLevel);
  };
  for (let face = 0; face < faceCount(mesh); face++) {
    const own = faceVertices.subarray(4 * face, 4 * face + 4);
    const count = own.reduce((sum, vertex) => sum + active[vertex], 0);
    if (count === 0) {
      add(levels[face], ...own);
      continue;
    }
    const centre = meanOf(own);
    if (count === 2) {
      const [south, east, north, west] = [0, 1, 2, 3].map((k) => midpointOf(4 * face + k));
      add(level + 1, own[0], south, centre, west);
      add(level + 1, south, own[1], east, centre);
      add(level + 1, west, centre, north, own[3]);
      add(level + 1, centre, east, own[2], north);
    } else {
      const first = 4 * face + own.findIndex((vertex) => active[vertex] === 1);
      const [a, b, c, d] = [0, 1, 2, 3].map((k) => faceVertices[sideAfter(first, k)]);
      const [ahead, behind] = [midpointOf(first), midpointOf(sideAfter(first, 3))];
      add(TRANSITION, a, ahead, centre, behind);
      add(TRANSITION, ahead, b, c, centre);
      add(TRANSITION, behind, centre, c, d);
    }
  }
  return {
    mesh: createMesh({
      vertices: Float64Array.from(points),
      faceOffsets: evenOffsets(newLevels.length, 4),
      faceVertices: Int32Array.from(corners),
    }),
    levels: Int8Array.from(newLevels),
  };
}

/** 1 or 2 for each vertex, so that no edge joins two alike. Every mesh of quadrilaterals on the sphere allows it. */
function twoColours({ faceVertices, vertices }: Mesh, { offsets, sides }: Fans): Uint8Array {
  const colours = new Uint8Array(vertices.length / 3);
  const reached = [0];
  colours[0] = 1;
  for (const vertex of reached) {
    for (let at = offsets[vertex]; at < offsets[vertex + 1]; at++) {
      const other = faceVertices[sideAfter(sides[at], 1)];
      if (colours[other]) continue;
      colours[other] = 3 - colours[vertex];
      reached.push(other);
    }
  }
  return colours;
}

/**
 * A vertex gains a face for each active one across a face from it. One that would have more than six, or would lie in a
 * channel between two refined parts, is made active too.
 */
function fillNotches({ faceVertices }: Mesh, { offsets, sides }: Fans, active: Uint8Array): void {
  const across = (vertex: number): number[] =>
    Array.from(sides.subarray(offsets[vertex], offsets[vertex + 1]), (side) => faceVertices[sideAfter(side, 2)]);
  const waiting = Array.from(active.keys()).filter((vertex) => active[vertex]);
  for (const source of waiting) {
    for (const vertex of across(source).filter((other) => !active[other])) {
      const flags = across(vertex).map((other) => active[other]);
      const count = flags.reduce((sum, flag) => sum + flag);
      if (count < 2 || (count === 2 && flags.length === 4 && flags[0] !== flags[2])) continue;
      active[vertex] = 1;
      waiting.push(vertex);
    }
  }
}
