/** The sizes and records of the semi-Lagrangian kernels. */

/** An item of a loop is this many points, whose intermediate values stay in the first cache. */
export const BLOCK = 64;

/** Rings are continued this far over each pole, which is as far as the widest stencil extends. */
export const BEYOND = 3;

/** Added to x, it gives longitude 0 to a point whose distance from a pole would underflow when squared. */
export const TINY = 1e-150;

export const MOST_FIELDS = 12;

/** A whole number plus this has that number in its low 32 bits. The engine's own conversion is far slower. */
export const INTEGER = 6755399441055744.0;

/** Vectors that kernels load, as the engine would otherwise build each in three instructions. */
export enum Constant {
  Tiny,
  TanEighth,
  Eighth,
  Quarter,
  Half,
  One,
  Turn,
  /** The series of the arctangent in turns, from its first term. */
  Series,
  Size = Series + 12,
}

/** Byte offsets in the record of a ring, and of the interval from it to the next: five doubles, then integers. */
export enum RingRecord {
  Colatitude = 0,
  InverseGap = 8,
  Count = 16,
  /** A longitude in turns, times `Count`, plus this, is the index along the ring. */
  Offset = 24,
  Index = 32,
  WholeCount = 40,
  WholeIndex = 44,
  /** The byte offset of the ring's first point in a field. */
  Start = 48,
  /** 1 for a ring that is seen over a pole. */
  Crossed = 52,
  /** How many rings on each side of the interval are of the largest size, and on this side of the poles. */
  Margin = 56,
  Size = 64,
}

/** Byte offsets in the record of a point that has been located. `Centre` and `Along` hold only if `Margin` is above 0. */
export enum Cell {
  /** Its fractions of the cell, eastward and southward, as doubles. */
  Along = 0,
  Down = 16,
  /** The byte offset in a field of the cell's north-western corner, and the index of that ring. */
  Centre = 8,
  Ring = 12,
  /** How many points a plain rectangle of a field has on each side of it. */
  Margin = 24,
  Size = 32,
}

/** A spline is fitted along this many closed lines at once, whose recurrences overlap in the processor. */
export const LINES = 8;
