/** The part of the surface that each value of a field stands for. */
import { DEGREE } from "../base/units.js";
import { countAt } from "../mesh/evaluate.js";
import { faceAreas } from "../mesh/geometry.js";
import { faceCount, type Location, type Mesh, type Rings } from "../mesh/mesh.js";
import { betweenNodes } from "../mesh/node-cells.js";
import type { Raster } from "../mesh/raster.js";
import { ringCells } from "../mesh/ring-cells.js";
import { cornerQuads } from "../mesh/split.js";
import { nextSide } from "../mesh/topology.js";
import { splitPolygons } from "../mesh/triangulate.js";
import { bandHeight, type LonLatLattice } from "./lattice-cutter.js";

/** Cells with great circles or lines for sides. Each is one face of `pieces`, or all those that it owns. */
export interface PolygonCells {
  readonly areas: Float64Array;
  readonly pieces: Mesh;
  readonly pieceAreas: Float64Array;
  readonly owners?: Int32Array;
}

/** Cells between meridians and parallels, in lattices that follow each other from south to north. */
export interface LatticeCells {
  readonly areas: Float64Array;
  readonly lattices: readonly LonLatLattice[];
}

export type Cells = PolygonCells | LatticeCells;

/**
 * A face is its own cell, and a point of a ring grid has its box. Any other vertex or node has its median-dual cell,
 * bounded by the middles of the sides and faces between it and its neighbours.
 */
export function cellsOf(mesh: Mesh, location: Location): Cells {
  const count = countAt(mesh, location);
  if (location === "face") return polygonCells(mesh, count);
  const nodes = location === "node" ? mesh.nodes : undefined;
  if (nodes || !mesh.rings) {
    const linear = nodes ? betweenNodes(mesh, nodes) : mesh;
    const cells = medianCells(linear, count);
    // The middle of a concave face may lie outside it, which a triangle's cannot.
    return cells.pieceAreas.every((area) => area > 0) ? cells : medianCells(splitPolygons(linear, 3), count);
  }
  if (mesh.warps.length > 0) return polygonCells(ringCells(mesh, { conforming: true }), count);
  return latticeCells(ringLattices(mesh.rings), count);
}

export function rasterCells(raster: Raster): Cells {
  return latticeCells([raster], raster.values.length);
}

/** The cell of each piece, unless every cell is one piece. */
export function ownersOf(cells: Cells): Int32Array | undefined {
  return "pieces" in cells ? cells.owners : undefined;
}

/** Each row of a lattice as a lattice of its own, from south to north. */
export function bandsOf({ longitudes, latitudes: { edges, offsets } }: LonLatLattice): LonLatLattice[] {
  return Array.from(offsets, (_, j) => ({
    longitudes,
    latitudes: { edges: edges.subarray(j, j + 2), offsets: offsets.subarray(j, j + 1) },
  }));
}

/** The west, east, south and north of each cell, in degrees. */
export function cellBounds({ areas, lattices }: LatticeCells): Float64Array {
  const bounds = new Float64Array(4 * areas.length);
  for (const { longitudes: x, latitudes: y } of lattices) {
    for (let j = 0; j < y.offsets.length; j++) {
      for (let i = 0; i < x.offsets.length; i++) {
        const at = 4 * (x.offsets[i] + y.offsets[j]);
        bounds[at] = x.edges[i];
        bounds[at + 1] = x.edges[i + 1];
        bounds[at + 2] = y.edges[j];
        bounds[at + 3] = y.edges[j + 1];
      }
    }
  }
  return bounds;
}

function polygonCells(pieces: Mesh, count: number, owners?: Int32Array): PolygonCells {
  const pieceAreas = faceAreas(pieces);
  if (!owners) return { areas: pieceAreas, pieces, pieceAreas };
  const areas = new Float64Array(count);
  for (let piece = 0; piece < owners.length; piece++) areas[owners[piece]] += pieceAreas[piece];
  return { areas, pieces, pieceAreas, owners };
}

function medianCells(mesh: Mesh, count: number): PolygonCells {
  return polygonCells(cornerPieces(mesh), count, mesh.faceVertices);
}

export function latticeCells(lattices: LonLatLattice[], count: number): LatticeCells {
  const areas = new Float64Array(count);
  for (const { longitudes: x, latitudes: y } of lattices) {
    for (let j = 0; j < y.offsets.length; j++) {
      const height = bandHeight(y.edges[j], y.edges[j + 1]) * DEGREE;
      for (let i = 0; i < x.offsets.length; i++)
        areas[x.offsets[i] + y.offsets[j]] = (x.edges[i + 1] - x.edges[i]) * height;
    }
  }
  return { areas, lattices };
}

/** One lattice for each run of rings that have the same longitudes. Edges lie midway between points. */
function ringLattices({ latitudes, counts, firstLongitudes }: Rings): LonLatLattice[] {
  const starts = [0];
  for (const count of counts) starts.push(starts[starts.length - 1] + count);
  const above = (j: number): number =>
    j === 0 ? 90 : j === counts.length ? -90 : (latitudes[j - 1] + latitudes[j]) / 2 / DEGREE;
  const lattices: LonLatLattice[] = [];
  for (let end = counts.length, first = end - 1; first >= 0; first--) {
    const [count, start] = [counts[first], firstLongitudes[first]];
    if (counts[first - 1] === count && firstLongitudes[first - 1] === start) continue;
    lattices.push({
      longitudes: {
        edges: Float64Array.from({ length: count + 1 }, (_, i) => start / DEGREE + (360 * (i - 0.5)) / count),
        offsets: Int32Array.from({ length: count }, (_, i) => i),
      },
      latitudes: {
        edges: Float64Array.from({ length: end - first + 1 }, (_, k) => above(end - k)),
        offsets: Int32Array.from(starts.slice(first, end).reverse()),
      },
    });
    end = first;
  }
  return lattices;
}

/** One quadrilateral for each corner of each face. */
function cornerPieces(mesh: Mesh): Mesh {
  const pieces = cornerQuads(mesh);
  if (mesh.surface === "sphere") return pieces;
  // The middles of the sides were put on the sphere.
  const { vertices, faceVertices } = pieces;
  for (let face = 0; face < faceCount(mesh); face++) {
    for (let side = mesh.faceOffsets[face]; side < mesh.faceOffsets[face + 1]; side++) {
      const [from, middle, to] = [4 * side, 4 * side + 1, 4 * nextSide(mesh, face, side)].map(
        (at) => 3 * faceVertices[at],
      );
      for (let k = 0; k < 3; k++) vertices[middle + k] = (vertices[from + k] + vertices[to + k]) / 2;
    }
  }
  return { ...pieces, surface: "plane" };
}
