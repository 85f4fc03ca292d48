import { count, doubles, integers, kernelArguments, nested, optional, real } from "../../runtime/kernels.js";
import { RECORD } from "./layout.js";

/** An array with this many vectors for each pair of a block. */
export function pairVectors<S extends { readonly pairs: number }>(each: (sizes: S) => number) {
  return doubles((sizes: S) => 2 * sizes.pairs * each(sizes));
}

/** An array with this many whole numbers for each lane of each pair. */
export function pairIntegers<S extends { readonly pairs: number }>(each: (sizes: S) => number) {
  return integers((sizes: S) => 2 * sizes.pairs * each(sizes));
}

/** An array with a record at each node of the pairs of all blocks, as the state of a discontinuous scheme has. */
export const nodalRecords = doubles(({ pairNodes }: { pairNodes: number }) => (pairNodes * RECORD) / 8);

/** A matrix that acts on records. */
export const MatrixArgs = kernelArguments(
  { rows: count, columns: count },
  {
    /** Two rows at a time, column by column. An odd last row is packed with the row before it. */
    entries: doubles(({ rows, columns }) => 2 * Math.ceil(rows / 2) * columns),
    /** For a derivative along a line, the first half of its rows: each one's even part, then its odd part, as vectors. */
    folded: optional(doubles(({ rows }) => 2 * Math.ceil(rows / 2) * rows)),
  },
);

/** See `ElementOperator` in quadrature.ts. */
export const OperatorArgs = kernelArguments({}, { alongR: nested(MatrixArgs), alongS: optional(nested(MatrixArgs)) });

/** The derivatives by r and by s. A square has only the first, which is that of a line and serves both. */
export const DerivativeArgs = kernelArguments({}, { r: nested(MatrixArgs), s: optional(nested(MatrixArgs)) });

/**
 * See `Stage` in time/runge-kutta.ts. `step` is in seconds. A stage whose output is `base` raises `blowUp` if h leaves
 * its bounds.
 */
export const ElementStageArgs = kernelArguments(
  {
    pairNodes: count,
    step: real,
    share: real,
    inputWeight: real,
    oldWeight: real,
    newWeight: real,
    lowest: real,
    highest: real,
  },
  { base: nodalRecords, input: nodalRecords, output: nodalRecords, blowUp: integers(() => 1) },
);
