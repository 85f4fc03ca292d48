import { count, doubles, integers, Kernels, kernelArguments, list, real } from "../../runtime/kernels.js";
import { GAP, OutputRow, Tap } from "./layout.js";

/** For kernels whose items are the rows of one lattice: a layer, a vector's two, a row, and a row for each thread. */
export const layer = doubles(({ rows, columns }: { rows: number; columns: number }) => rows * columns);
export const components = list(layer, 2);
export const oneRow = doubles(({ columns }: { columns: number }) => columns);
export const threadRows = doubles(({ columns, threads }: { columns: number; threads: number }) => threads * columns);
export const allRows = ({ rows }: { rows: number }): number => rows;

/** The rows are those of a layer of the output, and of each input. `circle` has each column's cosine and sine. */
export const RowStencilArgs = kernelArguments(
  {
    columns: count,
    layers: count,
    rows: count,
    firstRows: count,
    secondRows: count,
    terms: count,
    scale: real,
    keep: real,
  },
  {
    first: doubles(({ layers, firstRows, columns }) => layers * firstRows * columns),
    second: doubles(({ layers, secondRows, columns }) => layers * secondRows * columns),
    output: doubles(({ layers, rows, columns }) => layers * rows * columns),
    lines: integers(({ rows }) => rows * OutputRow.Size),
    taps: integers(({ terms }) => terms * Tap.Size),
    weights: doubles(({ terms }) => terms),
    circle: doubles(({ columns }) => 2 * columns),
    scratch: doubles(({ threads, columns }) => threads * (columns + GAP / 8)),
  },
);

export const kernels = new Kernels(import.meta.url, {
  applyStencil: RowStencilArgs.over(({ layers, rows }) => layers * rows),
});
