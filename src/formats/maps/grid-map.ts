/** A map between two files' arrays. */
import type { RemapMethod } from "../../regrid/choices.js";
import type { Cover, SiteMap } from "../../regrid/site-map.js";
import type { SparseMatrix } from "../../regrid/sparse.js";
import { type DataGrid, toCells, toEntries } from "../data/data.js";
import { type MapPlaces, placesOf } from "./places.js";

export interface MapEnd extends Cover {
  readonly places: MapPlaces;
  /** 0 at an entry that takes no part. */
  readonly mask?: Uint8Array;
}

/** Its rows and columns are entries. */
export interface GridMap extends SiteMap {
  readonly method: RemapMethod;
  readonly source: MapEnd;
  readonly target: MapEnd;
}

/** 0 for each cell that the grid's file masks, or has no entry for. */
export function cellMask({ mask, entryOf }: DataGrid): Uint8Array | undefined {
  return entryOf ? Uint8Array.from(entryOf, (entry) => Number(entry >= 0 && mask?.[entry] !== 0)) : mask;
}

/**
 * A map between cells, renumbered as two files have them. A source's halo is masked. A target's gets the weights of
 * the cells that it repeats, and no area.
 */
export function betweenEntries(map: SiteMap, method: RemapMethod, source: DataGrid, target: DataGrid): GridMap {
  const { withGaps } = map;
  const { entryOf } = source;
  const rows = target.cellOf || target.mask ? pickRows(map.matrix, target) : map.matrix;
  return {
    method,
    matrix: {
      ...rows,
      columnCount: source.size,
      columns: entryOf ? rows.columns.map((cell) => entryOf[cell]) : rows.columns,
    },
    source: endOf(map.source, source, false),
    target: endOf(map.target, target, true),
    withGaps:
      withGaps &&
      ((values) => {
        const { means, fractions } = withGaps(toCells(source, values));
        return { means: toEntries(target, means), fractions: toEntries(target, fractions) };
      }),
  };
}

function pickRows(matrix: SparseMatrix, { size, cellOf, mask }: DataGrid): SparseMatrix {
  const rowOf = (entry: number): number => (mask?.[entry] === 0 ? -1 : cellOf ? cellOf[entry] : entry);
  const offsets = new Int32Array(size + 1);
  for (let entry = 0; entry < size; entry++) {
    const row = rowOf(entry);
    offsets[entry + 1] = offsets[entry] + (row < 0 ? 0 : matrix.offsets[row + 1] - matrix.offsets[row]);
  }
  const [columns, values] = [new Int32Array(offsets[size]), new Float64Array(offsets[size])];
  for (let entry = 0; entry < size; entry++) {
    for (let to = offsets[entry], from = matrix.offsets[rowOf(entry)]; to < offsets[entry + 1]; to++, from++) {
      columns[to] = matrix.columns[from];
      values[to] = matrix.values[from];
    }
  }
  return { columnCount: matrix.columnCount, offsets, columns, values };
}

function endOf(cover: Cover, grid: DataGrid, withHalo: boolean): MapEnd {
  const { cellOf, entryOf, size } = grid;
  const places = placesOf(grid);
  if (!cellOf && !grid.mask) return { areas: cover.areas, fractions: cover.fractions, places };
  const [areas, fractions, mask] = [new Float64Array(size), new Float64Array(size), new Uint8Array(size)];
  for (let entry = 0; entry < size; entry++) {
    const cell = cellOf ? cellOf[entry] : entry;
    if (cell < 0) continue;
    const counts = !entryOf || entryOf[cell] === entry;
    mask[entry] = Number((counts || withHalo) && grid.mask?.[entry] !== 0);
    areas[entry] = counts ? cover.areas[cell] : 0;
    fractions[entry] = mask[entry] * cover.fractions[cell];
  }
  return { areas, fractions, places, mask };
}
