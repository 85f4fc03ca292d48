/**
 * The memory layout of the multigrid kernels. A level is *folded* at the equator: each vector holds a northern point
 * and its mirror image, so that the recurrences of two line solves share their instructions. Folded rows count from
 * the poles.
 */

/** The equations of a folded row, in vectors. */
export enum LineRecord {
  /** In its first lane, the points over which a recurrence forgets its start. */
  Memory,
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

/** The weights of a transfer in each direction. */
export const TAPS = 4;
