/** What becomes of the wind that a surface drives, beside its flux. */
export enum Pass {
  /** It is added to the advected wind, which replaces the old, and the flux is that of the whole step. */
  Predict,
  /** It is dropped. */
  Try,
  /** It is added to the wind. */
  Correct,
}
