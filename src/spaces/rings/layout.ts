/** The rows of a spectrum (see fourier.ts) are padded to whole blocks of this many. */
export const BLOCK = 8;
