/** A padded field has this many more rows at each end, and columns on each side. */
export const HALO = 3;

/** The vectors that a thread keeps for each two points of the row in hand. */
export enum Scratch {
  /** A point in the direction xyz, at a level that counts layers from the middle of the lowest. */
  X,
  Y,
  Z,
  Level,
  /** Its longitude over 2π, and its colatitude. */
  Turns,
  Colatitude,
  /** The byte offset of its stencil, and its fractions of the cell in the middle. */
  Corner,
  Along,
  Down,
  Up,
  /** The weights of the layers below and above those of the cell. */
  Below,
  Above,
  /** What was interpolated there: a scalar, or the two components of a vector. */
  Found,
  Size = Found + 2,
}

/** The points in an item of a product of a matrix and columns. */
export const BLOCK = 256;
