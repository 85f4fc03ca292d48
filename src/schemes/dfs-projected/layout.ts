/** Terms in the series of the logarithm. */
export const TERMS = 11;
