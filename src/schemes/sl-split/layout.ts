/**
 * The places of an E grid are numbered in rows of an odd length, so heights have the even numbers and winds the odd
 * ones. Each is stored at half its number, rounded down, and every neighbour then lies at a fixed distance in memory.
 * Winds are divided by the map factor, heights are measured from the reference depth, and moves are in half cells.
 */

/** Half cells from the edge within which a bicubic stencil would need a difference that the grid does not have. */
export const MARGIN = 5;
