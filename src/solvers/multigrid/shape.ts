/** The lattices of the levels. */

/** Equal rows from the north pole to the south pole. A pole is a whole row of equal values. */
export interface GridShape {
  readonly nlon: number;
  readonly rows: number;
}

/** The spacings from pole to pole. */
export function intervalsOf({ rows }: GridShape): number {
  return rows - 1;
}

/** The rows of one hemisphere, with the equator. */
export function foldedRows({ rows }: Pick<GridShape, "rows">): number {
  return Math.ceil(rows / 2);
}

/** The colatitude, over π, of a row or of a place between rows. It stops at the poles. */
export function heightOf(shape: GridShape, row: number): number {
  return Math.min(1, Math.max(0, row / intervalsOf(shape)));
}

/** The area of one cell of a row, on the unit sphere. */
export function areaOf(shape: GridShape, row: number): number {
  const [north, south] = [row - 0.5, row + 0.5].map((edge) => Math.PI * heightOf(shape, edge));
  return ((4 * Math.PI) / shape.nlon) * Math.sin((south + north) / 2) * Math.sin((south - north) / 2);
}

/**
 * `finest` and all that are coarser. An odd count is rounded up, so a level need not share its points with the next.
 * Zonal lines do not smooth what is coupled mainly along meridians, so wide cells are coarsened in latitude alone.
 */
export function hierarchyOf(finest: GridShape): GridShape[] {
  const [intervals, { nlon }] = [intervalsOf(finest), finest];
  if (intervals <= 2) return [finest];
  const columns = nlon > 4 && nlon >= Math.SQRT2 * intervals ? Math.ceil(nlon / 2) : nlon;
  return [finest, ...hierarchyOf({ nlon: columns, rows: Math.ceil(intervals / 2) + 1 })];
}
