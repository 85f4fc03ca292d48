/**
 * Cosine and sine transforms take eight real sequences at once. A *quad* holds one value or one coefficient of each, in
 * four vectors: two sequences of a cosine series, two of a sine series, then two more of each.
 */

export const QUAD = 64;

/** Where the points lie between 0 and π: at every step, at the middle of every step, or at every step but the ends. */
export enum TrigGrid {
  Poles,
  Offset,
  Interior,
}
