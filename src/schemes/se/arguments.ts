import {
  count,
  doubles,
  flag,
  integers,
  Kernels,
  kernelArguments,
  list,
  nested,
  optional,
  real,
} from "../../runtime/kernels.js";
import {
  DerivativeArgs,
  MatrixArgs,
  OperatorArgs,
  pairIntegers,
  pairVectors,
} from "../../spaces/elements/arguments.js";
import { RECORD } from "../../spaces/elements/layout.js";
import { TimeFilterArgs } from "../../time/arguments.js";
import { DescentTotal, RimGeometry, SCRATCH_LISTS, SePoint } from "./layout.js";

const matrix = nested(MatrixArgs);
/** A field with this many entries. */
const field = doubles(({ entries }: { entries: number }) => 4 * entries);

/**
 * One block of elements. Each has `nodes`, of which `rimNodes` are on its rim, and `points` of integration. A diagonal
 * mass matrix goes with integration at the nodes. `coupled` says that some block's are full.
 */
export const SeArgs = kernelArguments(
  {
    ...{ pairs: count, nodes: count, rimNodes: count, points: count, entries: count, pieceCount: count },
    ...{ listRecords: count, square: flag, diagonal: flag, advection: flag, coupled: flag, gravity: real },
  },
  {
    input: field,
    scratch: doubles((s) => (s.threads * SCRATCH_LISTS * s.listRecords * RECORD) / 8),
    /** Offsets in bytes: of each node within a field, of those on the rim, and of its integrals within `integrals`. */
    sources: pairIntegers((s) => s.nodes),
    rimSources: pairIntegers((s) => s.rimNodes),
    targets: pairIntegers((s) => s.nodes),
    /** See `Dss`. `pieces` are this block's. */
    integrals: doubles((s) => 4 * (s.pieceCount + s.entries)),
    pieces: pairVectors((s) => 4 * s.rimNodes),
    /** From nodes to points, and from points to integrals against each node's polynomial and its derivatives. */
    value: optional(matrix),
    derivative: nested(DerivativeArgs),
    test: optional(matrix),
    fluxTest: doubles((s) => (s.square ? s.nodes : 8 * s.points * Math.ceil(s.nodes / 4))),
    filter: nested(OperatorArgs),
    geometry: pairVectors((s) => s.points * SePoint.Size),
    areas: pairVectors((s) => s.points),
    /** With b for rim and i for interior: -M_bi M_ii⁻¹ above M_ii⁻¹, then S = M_bb - M_bi M_ii⁻¹ M_ib, and its diagonal. */
    elimination: pairVectors((s) => (s.diagonal ? 0 : s.nodes * (s.nodes - s.rimNodes))),
    condensed: pairVectors((s) => (s.diagonal ? 0 : s.rimNodes ** 2)),
    rimDiagonal: pairVectors((s) => s.rimNodes),
    totals: pairVectors(() => DescentTotal.Size),
  },
);

/** Entry k of the rims is `scales[k]` times the sum of the pieces at `offsets[starts[k]]` up to `offsets[starts[k + 1]]`. */
export const DssArgs = kernelArguments(
  { entries: count, pieceCount: count, terms: count },
  {
    pieces: doubles((s) => 4 * s.pieceCount),
    starts: integers((s) => s.entries + 1),
    offsets: integers((s) => s.terms),
    scales: doubles((s) => s.entries),
    output: field,
  },
);

/** A step of conjugate gradients on the rims. */
export const DescentArgs = kernelArguments(
  { entries: count },
  {
    solution: field,
    residual: field,
    /** S times the residual, the direction, and S times that. Like the residual, both products are over S's diagonal. */
    product: field,
    direction: field,
    directionProduct: field,
    /** An entry each: how much of the direction to keep, and how far to go along the new one. */
    beta: doubles(() => 4),
    alpha: doubles(() => 4),
  },
);

/**
 * Finds base + step (scales tendency + shift), with `shift` in the height alone. That becomes `output`, or with a
 * `filter` the level after `before` and `output`. If it is `watched`, `blowUp` is raised when h leaves its bounds.
 */
export const AdvanceArgs = kernelArguments(
  { entries: count, step: real, shift: real, lowest: real, highest: real, watched: flag },
  {
    ...{ tendency: field, base: field, before: field, output: field },
    scales: doubles((s) => s.entries),
    filter: optional(nested(TimeFilterArgs)),
    /** The orography and the surface's normal. */
    surface: field,
    blowUp: integers(() => 1),
  },
);

/** The gradient-jump penalty on one block. `shareGradient` takes one `component` of the gradient. */
export const PenaltyArgs = kernelArguments(
  { pairs: count, rimNodes: count, entries: count, component: count },
  {
    block: nested(SeArgs),
    /** Derivatives at the rim's nodes from all nodes, and their transposes. */
    ...{ derivativeR: matrix, derivativeS: matrix, testR: matrix, testS: matrix },
    geometry: pairVectors((s) => s.rimNodes * RimGeometry.Size),
    /** The mean over the elements of each component of the gradient. */
    means: list(field, 3),
  },
);

/** The weak Laplacian on one block. `test` has the transposes of the block's derivatives. */
export const LaplacianArgs = kernelArguments({ pairs: count }, { block: nested(SeArgs), test: nested(DerivativeArgs) });

const overPairs = SeArgs.over(({ pairs }) => pairs);

export const kernels = new Kernels(import.meta.url, {
  integrateTendency: overPairs,
  integrateFilter: overPairs,
  integrateLaplacian: LaplacianArgs.over(({ pairs }) => pairs),
  applyCondensed: overPairs,
  solveInterior: overPairs,
  shareGradient: PenaltyArgs.over(({ pairs }) => pairs),
  integrateJumps: PenaltyArgs.over(({ pairs }) => pairs),
  sumPieces: DssArgs.over(({ entries }) => entries),
  descend: DescentArgs.over(({ entries }) => entries),
  advance: AdvanceArgs.over(({ entries }) => entries),
});
