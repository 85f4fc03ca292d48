import { count, doubles, flag, integers, Kernels, kernelArguments, optional, real } from "../../runtime/kernels.js";

type Size<Name extends string> = Record<Name, number>;

const forRows = doubles(({ rows }: Size<"rows">) => rows);
const forColumns = doubles(({ columns }: Size<"columns">) => columns);
const forEntries = doubles(({ entries }: Size<"entries">) => entries);
const offsets = integers(({ rows }: Size<"rows">) => rows + 1);
const indices = integers(({ entries }: Size<"entries">) => entries);
const forEdges = doubles(({ edges }: Size<"edges">) => edges);
const rowsOf = ({ rows }: Size<"rows">): number => rows;

/** A sparse matrix by rows: output = scale factor Σ weight input, or the same of the input's squares. */
export const RowArgs = kernelArguments(
  { rows: count, columns: count, entries: count, scale: real },
  { offsets, indices, weights: forEntries, factors: forRows, input: forColumns, output: forRows },
);

/**
 * For each row, a pair of inputs: scale (first + second), times its factor if there are any. With factors it may be of
 * second - first instead, and that may be added to the output.
 */
export const PairArgs = kernelArguments(
  { rows: count, columns: count, scale: real, differs: flag, adds: flag },
  {
    pairs: integers(({ rows }: Size<"rows">) => 2 * rows),
    factors: optional(forRows),
    input: forColumns,
    output: forRows,
  },
);

/** A row is a vertex. An entry has two indices and two weights: of one of its edges in the curl, and of one of its cells. */
export const VorticityArgs = kernelArguments(
  { rows: count, entries: count, cells: count, edges: count },
  {
    offsets,
    indices: integers(({ entries }: Size<"entries">) => 2 * entries),
    weights: doubles(({ entries }: Size<"entries">) => 2 * entries),
    coriolis: forRows,
    h: doubles(({ cells }: Size<"cells">) => cells),
    u: forEdges,
    output: forRows,
  },
);

/**
 * A row is a cell, and an entry is one of its sides: its edge, its first corner, its length with the sign of outflow,
 * and the share of that corner's kite. A q `onVertices` counts twice. `factors` are one over the areas.
 */
export const SideArgs = kernelArguments(
  { rows: count, entries: count, edges: count, vertices: count, onVertices: flag },
  {
    offsets,
    indices,
    corners: indices,
    lengths: forEntries,
    shares: forEntries,
    factors: forRows,
    potential: forRows,
    convergence: forRows,
    q: doubles(({ onVertices, vertices, edges }: Size<"vertices" | "edges"> & { onVertices: boolean }) =>
      onVertices ? vertices : edges,
    ),
    flux: forEdges,
    output: forEntries,
  },
);

export const kernels = new Kernels(import.meta.url, {
  sumRows: RowArgs.over(rowsOf),
  sumSquares: RowArgs.over(rowsOf),
  combinePairs: PairArgs.over(rowsOf),
  potentialVorticity: VorticityArgs.over(rowsOf),
  tangentialFluxes: SideArgs.over(rowsOf),
});
