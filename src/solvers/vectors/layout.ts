/** Doubles in an item of a pointwise kernel. */
export const BLOCK = 256;

/** Doubles in an item of the inner product. Its blocks fix the order of the sum, whatever the threads. */
export const SUM_BLOCK = 1024;
