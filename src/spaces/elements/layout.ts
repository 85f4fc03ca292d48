/**
 * The memory layout of the element kernels. A vector holds the same quantity in two elements of one shape, a *pair*,
 * so that every order and shape fills both lanes.
 */

/** Bytes in a record, the four vectors that an operator maps at once, such as a node's state. */
export const RECORD = 64;
