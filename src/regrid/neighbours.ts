/** The cells that touch a cell, along a side or at a corner. */
import { once } from "../base/once.js";
import { BoxTree, boxesOf } from "../mesh/box-tree.js";
import { isPeriodic, lastAtMost } from "../mesh/raster.js";
import { bandsOf, type Cells, type LatticeCells, type PolygonCells } from "./cells.js";
import type { LonLatLattice } from "./lattice-cutter.js";

/** Adds the neighbours of a cell to `found`, perhaps with the cell itself. */
export type Neighbours = (cell: number, found: Set<number>) => void;

/** A cell that shares corners with fewer may lie among cells whose corners are not its own. */
const FEW = 5;

export function neighboursIn(cells: Cells): Neighbours {
  return "pieces" in cells ? polygonNeighbours(cells) : latticeNeighbours(cells);
}

function polygonNeighbours({ areas, pieces, owners }: PolygonCells): Neighbours {
  const { vertices, faceOffsets, faceVertices } = pieces;
  const ownerOfSide = new Int32Array(faceVertices.length);
  for (let piece = 0; piece + 1 < faceOffsets.length; piece++)
    ownerOfSide.fill(owners ? owners[piece] : piece, faceOffsets[piece], faceOffsets[piece + 1]);
  const atVertex = linkedLists(faceVertices, vertices.length / 3);
  const ofCell = linkedLists(ownerOfSide, areas.length);
  const boxes = once(() => boxesOf(pieces, 0.01));
  const tree = once(() => new BoxTree(pieces.surface, boxes()));
  return (cell, found) => {
    for (let own = ofCell.heads[cell]; own >= 0; own = ofCell.next[own]) {
      for (let side = atVertex.heads[faceVertices[own]]; side >= 0; side = atVertex.next[side])
        found.add(ownerOfSide[side]);
    }
    if (!owners && found.size <= FEW) for (const other of tree().meeting(boxes(), cell)) found.add(other);
  };
}

/** For each key, the indices that have it. */
function linkedLists(keys: Int32Array, count: number): { heads: Int32Array; next: Int32Array } {
  const [heads, next] = [new Int32Array(count).fill(-1), new Int32Array(keys.length)];
  for (let k = keys.length - 1; k >= 0; k--) {
    next[k] = heads[keys[k]];
    heads[keys[k]] = k;
  }
  return { heads, next };
}

/** Beyond a pole lies the far side of the same row. */
function latticeNeighbours({ areas, lattices }: LatticeCells): Neighbours {
  const bands = lattices.flatMap(bandsOf);
  const [bandOf, columnOf] = [new Int32Array(areas.length), new Int32Array(areas.length)];
  for (const [j, { longitudes, latitudes }] of bands.entries()) {
    longitudes.offsets.forEach((offset, i) => {
      bandOf[offset + latitudes.offsets[0]] = j;
      columnOf[offset + latitudes.offsets[0]] = i;
    });
  }
  return (cell, found) => {
    const j = bandOf[cell];
    const { longitudes, latitudes } = bands[j];
    const middle = (longitudes.edges[columnOf[cell]] + longitudes.edges[columnOf[cell] + 1]) / 2;
    const isCap = longitudes.offsets.length === 1 && isPeriodic(longitudes);
    for (let k = Math.max(0, j - 1); k <= j + 1 && k < bands.length; k++) {
      if (!isCap) addAround(bands[k], middle, found);
      else for (const offset of bands[k].longitudes.offsets) found.add(offset + bands[k].latitudes.offsets[0]);
    }
    if (latitudes.edges[0] <= -90 || latitudes.edges[1] >= 90) addAround(bands[j], middle + 180, found);
  };
}

function addAround({ longitudes, latitudes }: LonLatLattice, lon: number, found: Set<number>): void {
  const { edges, offsets } = longitudes;
  const count = offsets.length;
  const middle = lastAtMost(edges, lon - 360 * Math.floor((lon - edges[0]) / 360));
  const periodic = isPeriodic(longitudes);
  for (let i = middle - 1; i <= middle + 1 && (periodic || middle < count); i++) {
    if (periodic || (i >= 0 && i < count)) found.add(offsets[(i + count) % count] + latitudes.offsets[0]);
  }
}
