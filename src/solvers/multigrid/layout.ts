/**
 * The memory layout of the multigrid kernels. A level is *folded* at the equator: each vector holds a northern point
 * and its mirror image, so that the recurrences of two line solves share their instructions. Folded rows count from
 * the poles.
 */

/** The plan of a level. */
export enum Level {
  Columns,
  /** The rows of the whole sphere, and the folded rows in one item of a loop. */
  Rows,
  Band,
  /** Folded fields. */
  Solution,
  Source,
  Residual,
  /** For each folded row, the sums of the squares of the residual and of the diagonal term. */
  Squares,
  /** A row and `TAPS` more vectors for each thread, and the bytes from one thread's to the next. */
  Scratch,
  ScratchPitch,
  /** The operator: a `Line` for each folded row, and the bytes from one `Weight` record to the next, or 0. */
  Lines,
  Stride,
  /** Whether the even or the odd rows are relaxed. */
  Colour,
  /** The caller's arrays, which are not folded. */
  Guess,
  Given,
  Slots,
}

/** The equations of a folded row, in vectors. */
export enum Line {
  /** Two integers: the address of its `Weight` records, and the points over which a recurrence forgets its start. */
  Words,
  /** 1 / (1 - the product of the weights round the circle), which closes each recurrence. */
  WestLoop,
  EastLoop,
  Size,
}

/** The five-point equation at a point, over the pivot of the cyclic factorisation of its row. */
export enum Weight {
  Source,
  Poleward,
  Inward,
  West,
  East,
  Centre,
  Pivot,
  Size,
}

/** The plan of a restriction or an interpolation. Each is a product of `TAPS` weights in each direction. */
export enum Transfer {
  /** The plans of two levels, and a field of each. */
  From,
  To,
  Input,
  Output,
  /** 1 if the result is added to the output. */
  Keep,
  /** For each row, and for each column, of the output: the first one of the input, and the weights. */
  FirstRows,
  RowWeights,
  FirstColumns,
  ColumnWeights,
  Slots,
}

export const TAPS = 4;
