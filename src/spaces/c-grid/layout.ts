/** The memory layout of a stencil. */

/** Terms are summed this many at a time, and a row's list is padded to a multiple of it. */
export const GROUP = 4;

/** The integers of a term. Its weight is in a table of its own. */
export enum Tap {
  Input,
  Row,
  /** Columns to the east, from 0 up to the length of a row. */
  Shift,
  Size,
}

/** The input that is the thread's own row of scratch. */
export const SCRATCH = 2;
/** Bytes between the scratch of two threads, which keep them off each other's cache lines. */
export const GAP = 128;

/** The integers of a row of the output: its terms, of which those before `Middle` are summed into the scratch. */
export enum OutputRow {
  First,
  Middle,
  End,
  Finish,
  Size,
}

/** What is kept of a row once it is summed. */
export enum Finish {
  All,
  Mean,
  Wave,
}
