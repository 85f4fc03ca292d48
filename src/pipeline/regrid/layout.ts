/** Slices that go through the matrix together, so that each weight is read once for all. */
export const LANES = 8;

/** Rows, or source values, in an item. */
export const BLOCK = 256;

/** What a row does when it meets a missing value: gives none, scales up the rest of its weights, or leaves them. */
export const GAPS_SPREAD = 0;
export const GAPS_RENORMALISED = 1;
export const GAPS_AS_ZERO = 2;
