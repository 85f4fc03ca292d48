/** The plans of the semi-Lagrangian kernels. A slot for vectors is followed by two more, for their y and z. */

/** An item of a loop is this many points, whose intermediate values stay in the first cache. */
export const BLOCK = 64;

/** Rings are continued this far over each pole, which is as far as the widest stencil reaches. */
export const BEYOND = 3;

/** Added to x, it gives longitude 0 to a point whose distance from a pole would underflow when squared. */
export const TINY = 1e-150;

export const MOST_FIELDS = 12;

/** The plan of a lattice. */
export enum Shape {
  /** The address of the record of ring 0. Those of the rings beyond the poles stand before it and after the last. */
  Rows,
  Last,
  /** A colatitude times `Slope`, plus `Intercept`, is near to its ring's index. */
  Slope,
  Intercept,
  /** The address of the `Constant` vectors. */
  Constants,
  /** The size of the largest ring, and the longitude of each ring's first point in cells. */
  Widest,
  Shift,
  Slots,
}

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
}

/** The record of a ring, and of the interval from it to the next. */
export enum Row {
  Colatitude,
  InverseGap,
  Count,
  /** A longitude in turns, times `Count`, plus this, is the index along the ring. */
  Offset,
  /** The byte offset of the ring's first point in a field. */
  Start,
  /** 1 for a ring that is seen over a pole. */
  Crossed,
  /** How many rings on each side of the interval are of the largest size, and on this side of the poles. */
  Reach,
  Index,
  Slots,
}

/** Byte offsets in the record of a point that has been located. `Centre` and `Along` hold only if `Reach` is above 0. */
export enum Cell {
  /** Its fractions of the cell, eastward and southward, as doubles. */
  Along = 0,
  Down = 16,
  /** The byte offset in a field of the cell's north-western corner, and the index of that ring. */
  Centre = 8,
  Ring = 12,
  /** How many points a plain rectangle of a field has on each side of it. */
  Reach = 24,
  Size = 32,
}

/**
 * The plan of a set of stencils. `Weights` has an entry of `EntryBytes` for equal spacing, then one for each interval
 * from -1 on. An entry has the weights' coefficients for each power of the fraction of the interval, and again
 * `HalfBytes` later for the interval's second half.
 */
export enum Stencil {
  Lattice,
  Size,
  Turns,
  Rows,
  Cells,
  X,
  Y,
  Z,
  /** 2, 4 or 6 points, or 0 for the shape-preserving cubic. */
  Width,
  Weights,
  EntryBytes,
  HalfBytes,
  Fields,
  /** A `Target` for each field. */
  Targets,
}

export enum Target {
  Input,
  Output,
  Sign,
  Slots,
}

/** The plan of a set of trajectories. */
export enum Path {
  Size,
  /** The address of a list with the address of the plan of each thread's stencils. */
  Stencils,
  Iterations,
  HalfSpan,
  Cosines,
  Sines,
  Arrival,
  ArrivalY,
  ArrivalZ,
  Midpoint,
  MidpointY,
  MidpointZ,
  Departure,
  DepartureY,
  DepartureZ,
  Wind,
  WindY,
  WindZ,
  /** A wind for each arrival point. It is 0 if the first must be interpolated. */
  Given,
  GivenY,
  GivenZ,
  /** Where vectors are carried from. */
  From,
  FromY,
  FromZ,
  Input,
  InputY,
  InputZ,
  Output,
  OutputY,
  OutputZ,
  Slots,
}

/** The plan that changes between components and Cartesian vectors. */
export enum Frame {
  Size,
  Cosines,
  Sines,
  Point,
  PointY,
  PointZ,
  Vector,
  VectorY,
  VectorZ,
  East,
  North,
  Slots,
}

/** A spline is fitted along this many closed lines at once, whose recurrences overlap in the processor. */
export const LINES = 8;

/** The plan of the fitting of splines. */
export enum Fit {
  Rings,
  Columns,
  Input,
  Output,
  Sign,
  /** Each thread has a sheet of `SheetBytes`, with a row of `LINES` doubles for each point of a line. */
  Sheets,
  SheetBytes,
  Slots,
}
