/** The inverse of a row's pivot times its right-hand side, its block below and its block above, each row by row. */
export enum PivotBlock {
  Given = 0,
  Below = 2,
  Above = 6,
  Size = 10,
}
