/** The C-grid geometry of an MPAS mesh: edge points, lengths, angles, kites and the weights of Thuburn et al. (2009). */
import { checkCapacity } from "../../base/capacity.js";
import { planarTriangleArea, triangleArea } from "../../sphere/area.js";
import {
  add,
  arc,
  cross,
  dot,
  eastNorth,
  norm,
  normalise,
  pointAt,
  scale,
  subtract,
  type Vec3,
} from "../../sphere/vector.js";
import { faceCount, faceSize, type Mesh, vertexCount } from "../mesh.js";
import { type Edges, fansOf, nextSide } from "../topology.js";

export interface EdgeGeometry {
  /** The xyz at which the line between an edge's cells crosses it. */
  readonly points: Float64Array;
  /** The distance between its cells, and between its vertices. */
  readonly dc: Float64Array;
  readonly dv: Float64Array;
  /** From east to its normal, which points from its first cell to its second. */
  readonly angles: Float64Array;
  /** The largest departure of any crossing from a right angle, in radians. */
  readonly skew: number;
}

/** Beyond a coast stands the mirror image of the cell, which is where the generator of a culled Voronoi cell was. */
export function edgeGeometry(mesh: Mesh, centres: Float64Array, edges: Edges): EdgeGeometry {
  const onSphere = mesh.surface === "sphere";
  const distance = onSphere ? arc : (a: Vec3, b: Vec3): number => norm(subtract(b, a));
  const points = new Float64Array(3 * edges.count);
  const [dc, dv, angles] = [0, 1, 2].map(() => new Float64Array(edges.count));
  let skew = 0;
  for (let edge = 0; edge < edges.count; edge++) {
    const a = pointAt(mesh.vertices, edges.vertices[2 * edge]);
    const b = pointAt(mesh.vertices, edges.vertices[2 * edge + 1]);
    const first = pointAt(centres, edges.faces[2 * edge]);
    const outward = normalise(cross(subtract(b, a), onSphere ? a : [0, 0, 1]));
    const depth = dot(subtract(a, first), outward);
    const other = edges.faces[2 * edge + 1];
    const second = other < 0 ? add(first, scale(outward, 2 * depth)) : pointAt(centres, other);
    const across = subtract(second, first);
    // The midpoint is where a Voronoi edge is crossed, and keeps its digits however short the edge is.
    const share = depth / dot(across, outward);
    const crossing = add(first, scale(across, Math.abs(share - 0.5) > 1e-7 ? share : 0.5));
    const point = onSphere ? normalise(crossing) : crossing;
    const [east, north] = onSphere ? eastNorth(point) : PLANE_AXES;
    points.set(point, 3 * edge);
    dc[edge] = distance(first, second);
    dv[edge] = distance(a, b);
    angles[edge] = Math.atan2(dot(across, north), dot(across, east));
    const turn = Math.abs(angles[edge] - Math.atan2(dot(outward, north), dot(outward, east)));
    skew = Math.max(skew, Math.min(turn, 2 * Math.PI - turn));
  }
  return { points, dc, dv, angles, skew };
}

const PLANE_AXES: [Vec3, Vec3] = [
  [1, 0, 0],
  [0, 1, 0],
];

/** For each side, the area of the kite between its cell's centre, its first vertex and the two edge points by it. */
export function kiteAreas(mesh: Mesh, centres: Float64Array, edges: Edges, edgePoints: Float64Array): Float64Array {
  const { vertices, faceOffsets, faceVertices } = mesh;
  const area = mesh.surface === "sphere" ? triangleArea : planarTriangleArea;
  const kites = new Float64Array(faceVertices.length);
  const kite = new Float64Array(12);
  for (let face = 0; face < faceCount(mesh); face++) {
    for (
      let side = faceOffsets[face], before = faceOffsets[face + 1] - 1;
      side < faceOffsets[face + 1];
      before = side++
    ) {
      for (let k = 0; k < 3; k++) {
        kite[k] = centres[3 * face + k];
        kite[3 + k] = edgePoints[3 * edges.ofSide[before] + k];
        kite[6 + k] = vertices[3 * faceVertices[side] + k];
        kite[9 + k] = edgePoints[3 * edges.ofSide[side] + k];
      }
      kites[side] = area(kite, 0, 1, 2) + area(kite, 0, 2, 3);
    }
  }
  return kites;
}

/** What stands round each vertex, counter-clockwise, in rows of `degree`: indices from 1, and 0 for none. */
export interface VertexTables {
  readonly degree: number;
  readonly cells: Int32Array;
  /** Edge k lies between cells k - 1 and k. */
  readonly edges: Int32Array;
  readonly kites: Float64Array;
}

export function vertexTables(mesh: Mesh, edges: Edges, kites: Float64Array): VertexTables {
  const valence = new Int32Array(vertexCount(mesh));
  for (const vertex of edges.vertices) valence[vertex]++;
  const degree = valence.reduce((a, b) => Math.max(a, b), 3);
  const size = degree * valence.length;
  checkCapacity(`an MPAS mesh with ${degree} edges at a vertex`, 16 * size, size);
  const tables = { degree, cells: new Int32Array(size), edges: new Int32Array(size), kites: new Float64Array(size) };
  const { offsets, sides, faces } = fansOf(mesh, edges);
  const filled = valence.fill(0);
  for (let fan = 0; fan + 1 < offsets.length; fan++) {
    const vertex = mesh.faceVertices[sides[offsets[fan]]];
    for (let k = offsets[fan]; k < offsets[fan + 1]; k++) {
      const slot = degree * vertex + filled[vertex]++;
      tables.cells[slot] = faces[sides[k]] + 1;
      tables.edges[slot] = edges.ofSide[sides[k]] + 1;
      tables.kites[slot] = kites[sides[k]];
    }
    const last = sides[offsets[fan + 1] - 1];
    const closing = edges.ofSide[previousSide(mesh, faces[last], last)];
    if (edges.faces[2 * closing + 1] < 0) tables.edges[degree * vertex + filled[vertex]++] = closing + 1;
  }
  return tables;
}

export function previousSide({ faceOffsets }: Mesh, face: number, side: number): number {
  return side === faceOffsets[face] ? faceOffsets[face + 1] - 1 : side - 1;
}

export interface EdgeStencil {
  readonly mesh: Mesh;
  readonly edges: Edges;
  readonly geometry: EdgeGeometry;
  readonly kites: Float64Array;
  readonly areas: Float64Array;
}

/**
 * Visits the other edges of an edge's first cell and then its second, counter-clockwise from it, each with the weight
 * of its normal velocity in the edge's tangential one.
 */
export function forEachNeighbour(
  { mesh, edges, geometry, kites, areas }: EdgeStencil,
  edge: number,
  visit: (place: number, other: number, weight: number) => void,
): void {
  for (let k = 0, place = 0; k < 2; k++) {
    const cell = edges.faces[2 * edge + k];
    if (cell < 0) continue;
    let side = edges.ofSide.indexOf(edge, mesh.faceOffsets[cell]);
    let share = 0;
    for (let step = 1; step < faceSize(mesh, cell); step++) {
      side = nextSide(mesh, cell, side);
      share += kites[side] / areas[cell];
      const other = edges.ofSide[side];
      const sign = (edges.faces[2 * other] === cell) === (k === 0) ? 1 : -1;
      visit(place++, other, (sign * (0.5 - share) * geometry.dv[other]) / geometry.dc[edge]);
    }
  }
}
