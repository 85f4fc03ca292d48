/** Sizes that both TypeScript and the kernels need. Every layout.ts is compiled by both, so it holds only constants. */

/** The start of memory, which is left to a module's own constants. */
export const RESERVED_BYTES = 65536;

/** Bytes in a vector of two doubles. */
export const VECTOR = 16;
