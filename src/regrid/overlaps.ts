import { DEGREE } from "../base/units.js";
import { BoxTree, boxesOf } from "../mesh/box-tree.js";
import { Clipper } from "../mesh/clip.js";
import { lastAtMost } from "../mesh/raster.js";
import { bandsOf, type Cells, type LatticeCells, ownersOf, type PolygonCells } from "./cells.js";
import { bandHeight, type Edging, LatticeCutter, type LonLatLattice } from "./lattice-cutter.js";

/** Receives two cells and an area that they share. One pair may come several times, with a part each time. */
export type Overlap = (first: number, second: number, area: number) => void;

/** Sides that should coincide miss each other by this share of their coordinates. A sliver so thin is left out. */
const SLIVER = 2e-15;

/** The search for overlaps, as items that may be taken in any order or by several threads. */
export interface OverlapSearch {
  readonly items: number;
  /** Where cells are polygons, `found` receives their pieces. */
  find(begin: number, end: number, found: Overlap): void;
}

/** Finds the exact area of every overlap between two sets of cells, in time proportional to their number. */
export function findOverlaps(first: Cells, second: Cells, found: Overlap): void {
  const { items, find } = overlapSearch(first, second);
  const [a, b] = [ownersOf(first), ownersOf(second)];
  find(0, items, a || b ? (i, j, area) => found(a ? a[i] : i, b ? b[j] : j, area) : found);
}

export function overlapSearch(first: Cells, second: Cells): OverlapSearch {
  if ("pieces" in first)
    return "pieces" in second ? polygonsWithPolygons(first, second) : polygonsWithLattices(first, second, false);
  if ("pieces" in second) return polygonsWithLattices(second, first, true);
  const bands = first.lattices.flatMap(bandsOf);
  return {
    items: bands.length,
    find(begin, end, found) {
      for (const band of bands.slice(begin, end)) for (const b of second.lattices) latticeWithLattice(band, b, found);
    },
  };
}

function polygonsWithPolygons(first: PolygonCells, second: PolygonCells): OverlapSearch {
  const { surface } = first.pieces;
  const tree = new BoxTree(surface, boxesOf(second.pieces));
  const boxes = boxesOf(first.pieces);
  const clipper = new Clipper(second.pieces, first.pieces);
  const find: OverlapSearch["find"] = (begin, end, found) => {
    for (let a = begin; a < end; a++) {
      const width = SLIVER * (surface === "sphere" ? 1 : Math.abs(boxes[6 * a]) + Math.abs(boxes[6 * a + 1]));
      clipper.use(a);
      for (const b of tree.meeting(boxes, a)) {
        const area = clipper.overlap(b);
        const smaller = Math.min(Math.abs(first.pieceAreas[a]), Math.abs(second.pieceAreas[b]));
        if (area * area > width * width * smaller) found(a, b, area);
      }
    }
  };
  return { items: first.pieceAreas.length, find };
}

function polygonsWithLattices(
  { pieces, pieceAreas }: PolygonCells,
  { lattices }: LatticeCells,
  latticeFirst: boolean,
): OverlapSearch {
  const cutters = lattices.map((lattice) => new LatticeCutter(lattice));
  const floors = lattices.map(({ latitudes }) => Math.sin(latitudes.edges[0] * DEGREE));
  const boxes = lattices.length > 1 ? boxesOf(pieces) : undefined;
  let piece = 0;
  let receive: Overlap;
  const keep = (cell: number, area: number): void => {
    if (area * area > SLIVER * SLIVER * Math.abs(pieceAreas[piece]))
      receive(latticeFirst ? cell : piece, latticeFirst ? piece : cell, area);
  };
  const find: OverlapSearch["find"] = (begin, end, found) => {
    receive = found;
    for (piece = begin; piece < end; piece++) {
      const first = boxes ? Math.max(0, lastAtMost(floors, boxes[6 * piece + 2])) : 0;
      const last = boxes ? lastAtMost(floors, boxes[6 * piece + 5]) : 0;
      for (let k = first; k <= last; k++) cutters[k].cut(pieces, piece, keep);
    }
  };
  return { items: pieceAreas.length, find };
}

function latticeWithLattice(first: LonLatLattice, second: LonLatLattice, found: Overlap): void {
  const rows = intersections(first.latitudes, second.latitudes, 0);
  if (rows.length === 0) return;
  const laps = Math.floor((first.longitudes.edges[0] - second.longitudes.edges[0]) / 360);
  const columns = [laps, laps + 1].flatMap((lap) => intersections(first.longitudes, second.longitudes, 360 * lap));
  for (const row of rows) {
    const height = bandHeight(row.from, row.to) * DEGREE;
    for (const { a, b, from, to } of columns) found(row.a + a, row.b + b, (to - from) * height);
  }
}

/** The stretches that an interval of `first` shares with one of `second`, moved by `shift`, with their offsets. */
function intersections(
  first: Edging,
  second: Edging,
  shift: number,
): { a: number; b: number; from: number; to: number }[] {
  const found = [];
  for (let i = 0, j = 0; i < first.offsets.length && j < second.offsets.length; ) {
    const from = Math.max(first.edges[i], second.edges[j] + shift);
    const to = Math.min(first.edges[i + 1], second.edges[j + 1] + shift);
    if (to - from > SLIVER / DEGREE) found.push({ a: first.offsets[i], b: second.offsets[j], from, to });
    if (to === first.edges[i + 1]) i++;
    else j++;
  }
  return found;
}
