/** One of the four lattices of a C grid: rows of equal length, from north to south. A pole is a whole row. */
export interface Stagger {
  readonly rows: number;
  readonly size: number;
  /** Whether its first and last rows are the poles, and not half a step from them. */
  readonly onPoles: boolean;
  /** The longitude of its first column, in columns. */
  readonly shift: 0 | 0.5;
  readonly latitudes: Float64Array;
  /** Of one cell in each row, on the unit sphere. The points of a pole share its cap. */
  readonly areas: Float64Array;
}

/** The lattice with `intervals` equal steps from pole to pole. */
export function stagger(nlon: number, intervals: number, onPoles: boolean, shift: 0 | 0.5): Stagger {
  const rows = intervals + Number(onPoles);
  const step = Math.PI / intervals;
  const latitudes = Float64Array.from({ length: rows }, (_, j) => (step * (rows - 1 - 2 * j)) / 2);
  const areas = latitudes.map((latitude, j) => {
    const isCap = isPole({ onPoles, rows }, j);
    const band = isCap ? 2 * Math.sin(step / 4) ** 2 : 2 * Math.sin(step / 2) * Math.cos(latitude);
    return (2 * Math.PI * band) / nlon;
  });
  return { rows, size: rows * nlon, onPoles, shift, latitudes, areas };
}

export function isPole({ onPoles, rows }: Pick<Stagger, "onPoles" | "rows">, row: number): boolean {
  return onPoles && (row === 0 || row === rows - 1);
}

/** The radius of a row on the unit sphere, which is exactly 0 on a pole. */
export function cosine(lattice: Stagger, row: number): number {
  return isPole(lattice, row) ? 0 : Math.cos(lattice.latitudes[row]);
}
