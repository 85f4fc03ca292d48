/**
 * For each zonal wavenumber, the coefficients of the three fields are interleaved in one complex *line*, from north to
 * south. Its matrix is complex and symmetric, and is kept as L D Lᵀ. A row of the table has the `bandwidth` entries of L
 * that stand before the diagonal, and then D. As many rows of zeros follow the last.
 */

export const FIELDS = 3;
