/** Slices that go through the matrix together, so that each weight is read once for all. */
export const LANES = 8;

/** Rows, or source values, in an item. */
export const BLOCK = 256;
