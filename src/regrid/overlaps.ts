import { DEGREE } from "../base/units.js";
import { BoxTree, boxesOf } from "../mesh/box-tree.js";
import { Clipper } from "../mesh/clip.js";
import { lastAtMost } from "../mesh/raster.js";
import type { Cells, LatticeCells, PolygonCells } from "./cells.js";
import { bandHeight, type Edging, type Lattice, LatticeCutter } from "./lattice-cutter.js";

/** Receives two cells and an area that they share. One pair may come several times, with a part each time. */
export type Overlap = (first: number, second: number, area: number) => void;

/** Sides that should coincide miss each other by this share of their coordinates. A sliver so thin is left out. */
const SLIVER = 2e-15;

/** Finds the exact area of every overlap between two sets of cells, in time proportional to their number. */
export function findOverlaps(first: Cells, second: Cells, found: Overlap): void {
  if ("pieces" in first) {
    if ("pieces" in second) polygonsWithPolygons(first, second, found);
    else polygonsWithLattices(first, second, found);
  } else if ("pieces" in second) polygonsWithLattices(second, first, (a, b, area) => found(b, a, area));
  else for (const a of first.lattices) for (const b of second.lattices) latticeWithLattice(a, b, found);
}

function polygonsWithPolygons(first: PolygonCells, second: PolygonCells, found: Overlap): void {
  const { surface } = first.pieces;
  const tree = new BoxTree(surface, boxesOf(second.pieces));
  const boxes = boxesOf(first.pieces);
  const clipper = new Clipper(second.pieces, first.pieces);
  for (let a = 0; a < first.pieceAreas.length; a++) {
    const width = SLIVER * (surface === "sphere" ? 1 : Math.abs(boxes[6 * a]) + Math.abs(boxes[6 * a + 1]));
    clipper.use(a);
    for (const b of tree.meeting(boxes, a)) {
      const area = clipper.overlap(b);
      const smaller = Math.min(Math.abs(first.pieceAreas[a]), Math.abs(second.pieceAreas[b]));
      if (area * area > width * width * smaller) found(first.owners?.[a] ?? a, second.owners?.[b] ?? b, area);
    }
  }
}

function polygonsWithLattices(
  { pieces, pieceAreas, owners }: PolygonCells,
  { lattices }: LatticeCells,
  found: Overlap,
): void {
  const cutters = lattices.map((lattice) => new LatticeCutter(lattice));
  const floors = lattices.map(({ latitudes }) => Math.sin(latitudes.edges[0] * DEGREE));
  const boxes = lattices.length > 1 ? boxesOf(pieces) : undefined;
  let piece = 0;
  const keep = (cell: number, area: number): void => {
    if (area * area > SLIVER * SLIVER * Math.abs(pieceAreas[piece])) found(owners?.[piece] ?? piece, cell, area);
  };
  for (; piece < pieceAreas.length; piece++) {
    const first = boxes ? Math.max(0, lastAtMost(floors, boxes[6 * piece + 2])) : 0;
    const last = boxes ? lastAtMost(floors, boxes[6 * piece + 5]) : 0;
    for (let k = first; k <= last; k++) cutters[k].cut(pieces, piece, keep);
  }
}

function latticeWithLattice(first: Lattice, second: Lattice, found: Overlap): void {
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
