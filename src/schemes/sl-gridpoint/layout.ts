/** What a kernel advects. */
export enum AdvectedField {
  Scalar,
  East,
  North,
}

/** The doubles that describe a row. */
export enum Parallel {
  Sine,
  Cosine,
  /** 0 on a pole. */
  Tangent,
  /** 1 if its points have rotated frames. */
  Polar,
  Size,
}
