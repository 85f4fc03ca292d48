/** The plan of the Fourier transforms along the rows of a full lattice. An item is four neighbouring rows. */
export enum Zonal {
  Fft,
  Rows,
  Orders,
  Values,
  /** Bytes from one row of values to the next. */
  Pitch,
  Spectrum,
  /** Bytes in the spectrum from one order to the next, and from one row to the next. */
  OrderBytes,
  RowBytes,
  /** Each thread has two lists of points and one of modes, each of `ListBytes`. */
  Scratch,
  ListBytes,
  Slots,
}
