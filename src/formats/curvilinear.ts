/** Cells for a curvilinear grid that gives only their centres, as WRF, ROMS, POP and NEMO do. */
import { add, chord, dot, normalise, pointAt, scale, subtract, toLonLat, type Vec3 } from "../sphere/vector.js";
import { innermost, turning } from "./repair-cells.js";

export interface CurvilinearCells {
  /** Triples of longitude and latitude in degrees, one more each way than the centres. */
  readonly corners: Float64Array;
  /** For each cell, itself, the cell that it repeats, or -1 if it is left out. */
  readonly twins: Int32Array;
  readonly notes: string[];
}

/** Centres are the same within this share of the step between them. */
const SAME = 0.02;
/** The widest halo that is looked for, on both sides together. */
const MOST_OVERLAP = 8;

/** The centres with a ring of ghosts round them, so that i and j run from -1. A missing one is NaN. */
class Padded {
  readonly points: Float64Array;

  constructor(
    readonly rows: number,
    readonly columns: number,
  ) {
    this.points = new Float64Array(3 * (rows + 2) * (columns + 2)).fill(Number.NaN);
  }

  index(i: number, j: number): number {
    return (j + 1) * (this.columns + 2) + i + 1;
  }

  has(i: number, j: number): boolean {
    return (
      i >= -1 && j >= -1 && i <= this.columns && j <= this.rows && !Number.isNaN(this.points[3 * this.index(i, j)])
    );
  }

  get(i: number, j: number): Vec3 {
    return pointAt(this.points, this.index(i, j));
  }

  set(i: number, j: number, point: Vec3): void {
    this.points.set(point, 3 * this.index(i, j));
  }

  gap(i: number, j: number, k: number, l: number): number {
    return chord(this.points, this.index(i, j), this.index(k, l));
  }

  /** One step on from (i, j), along the great circle from the point before it. */
  beyond(i: number, j: number, di: number, dj: number): Vec3 {
    const [last, before] = [this.get(i, j), this.get(i - di, j - dj)];
    return subtract(scale(last, 2 * dot(last, before)), before);
  }
}

/**
 * Each corner is the mean of the four centres round it. Beyond an edge or a gap they are extrapolated, unless the grid
 * closes on itself there. It gives nothing if the points do not form a grid.
 */
export function cellsRoundCentres(
  centres: Float64Array,
  absent: Uint8Array,
  rows: number,
  columns: number,
): CurvilinearCells | undefined {
  const grid = new Padded(rows, columns);
  const firsts = new Int32Array(rows * columns).map((_, cell) => (absent[cell] ? -1 : cell));
  const blank = markBlank(centres, firsts, columns);
  for (let cell = 0; cell < firsts.length; cell++) {
    if (firsts[cell] >= 0) grid.set(cell % columns, Math.floor(cell / columns), pointAt(centres, cell));
  }
  const period = periodOf(grid);
  for (let j = 0; period && j < rows; j++) {
    grid.set(-1, j, grid.get(period - 1, j));
    grid.set(columns, j, grid.get(columns - period, j));
    for (let i = period; i < columns; i++) join(grid, firsts, [i, j], [i - period, j]);
  }
  if (period) closeFold(grid, firsts, period);
  if (period)
    for (const [j, step] of [
      [0, -1],
      [rows - 1, 1],
    ])
      closePole(grid, j, step, period);
  for (const along of [0, 1, 0]) extrapolate(grid, 1 - along, along);

  const corners = new Float64Array(3 * (rows + 1) * (columns + 1));
  for (let j = 0; j <= rows; j++) {
    for (let i = 0; i <= columns; i++) {
      const sum = add(add(grid.get(i - 1, j - 1), grid.get(i, j - 1)), add(grid.get(i - 1, j), grid.get(i, j)));
      corners.set(normalise(sum), 3 * (j * (columns + 1) + i));
    }
  }
  for (let cell = 0; cell < firsts.length; cell++) if (firsts[cell] >= 0) firsts[cell] = rootOf(firsts, cell);
  const twins = innermost(firsts, [rows, columns]);
  const repeated = twins.reduce((count, twin, cell) => count + Number(twin >= 0 && twin !== cell), 0);
  const [folded, kept] = dropFolded(corners, twins, columns);
  if (folded > kept / 10 || kept === 0) return undefined;
  for (let i = 0; i < corners.length / 3; i++) {
    corners.set(Number.isNaN(corners[3 * i]) ? [0, 0, 0] : [...toLonLat(pointAt(corners, i)), 0], 3 * i);
  }
  const notes = [
    blank > 0 && `${blank} cells are in blank blocks, which have one position for all, and were left out`,
    repeated > 0 && `${repeated} cells repeat others, as in a halo or a fold, and were left out`,
    folded > 0 && `${folded} cells have no neighbours, or lie where the grid doubles back, and were left out`,
  ];
  return { corners, twins, notes: notes.filter((text) => text !== false) };
}

/** Marks with -1, and counts, the points that are the same as a neighbour both along their row and their column. */
function markBlank(centres: Float64Array, firsts: Int32Array, columns: number): number {
  const same = (a: number, b: number): boolean => firsts[b] >= 0 && chord(centres, a, b) === 0;
  const blank = firsts.filter(
    (cell) =>
      cell >= 0 &&
      ((cell % columns > 0 && same(cell, cell - 1)) || ((cell + 1) % columns > 0 && same(cell, cell + 1))) &&
      (same(cell, cell - columns) || same(cell, cell + columns)),
  );
  for (const cell of blank) firsts[cell] = -1;
  return blank.length;
}

function rootOf(firsts: Int32Array, cell: number): number {
  return firsts[cell] === cell ? cell : rootOf(firsts, firsts[cell]);
}

/** Makes one point a copy of another, to the last bit, so that the corners round them meet. */
function join(grid: Padded, firsts: Int32Array, copy: [number, number], original: [number, number]): void {
  const [a, b] = [copy, original].map(([i, j]) => j * grid.columns + i);
  if (firsts[a] < 0 || firsts[b] < 0) return;
  grid.set(...copy, grid.get(...original));
  const roots = [rootOf(firsts, a), rootOf(firsts, b)];
  firsts[Math.max(...roots)] = Math.min(...roots);
}

/** The median of those that are numbers, or NaN. */
function median(count: number, value: (k: number) => number): number {
  const values = Float64Array.from({ length: count }, (_, k) => value(k)).filter((one) => !Number.isNaN(one));
  return values.sort()[values.length >> 1] ?? Number.NaN;
}

/** How far `point` is from a centre, as a share of `step`. */
function misfit(point: Vec3, centre: Vec3, step: number): number {
  return Math.hypot(...subtract(point, centre)) / step;
}

/** The number of columns after which the rows come round, or 0. */
function periodOf(grid: Padded): number {
  const { rows, columns } = grid;
  for (let period = columns - 1; period >= Math.max(3, columns - MOST_OVERLAP); period--) {
    const share = (j: number): number => grid.gap(columns - 1, j, columns - 1 - period, j) / grid.gap(0, j, 1, j);
    if (median(rows, share) < SAME) return period;
  }
  const last = columns - 1;
  const share = (j: number): number =>
    misfit(grid.beyond(last, j, 1, 0), grid.get(0, j), grid.gap(last, j, last - 1, j));
  return columns > 3 && median(rows, share) < 0.5 ? columns : 0;
}

/** A tripolar grid's last row lies against itself, reversed, or repeats one of the rows before it in that way. */
function closeFold(grid: Padded, firsts: Int32Array, period: number): void {
  const { rows, columns } = grid;
  const top = rows - 1;
  const samples = Math.min(period, 15);
  const mirror = (i: number, sum: number): number => (((sum - i) % period) + period) % period;
  // The row beyond the last would be row `row`, with column i at `sum - i`.
  let best = { share: 0.3, row: -1, sum: 0 };
  for (let row = top; row >= Math.max(0, top - 5); row--) {
    for (let sum = 0; sum < period; sum++) {
      const share = median(samples, (k) => {
        const i = Math.floor(((k + 0.5) * period) / samples);
        return misfit(grid.beyond(i, top, 0, 1), grid.get(mirror(i, sum), row), grid.gap(i, top, i, top - 1));
      });
      if (share < best.share) best = { share, row, sum };
    }
  }
  const { row, sum } = best;
  for (let i = -1; row >= 0 && i <= columns; i++) {
    grid.set(i, rows, grid.get(mirror(i, sum), row));
    for (let j = top, other = row + 1; other <= j && i >= 0 && i < columns; j--, other++) {
      join(grid, firsts, [i, j], [mirror(i, sum), other]);
    }
  }
}

/** The cells of an outer row reach the pole that it circles, if that is within one step. */
function closePole(grid: Padded, j: number, step: number, period: number): void {
  const row = Array.from({ length: period }, (_, i) => grid.get(i, j));
  const pole = normalise(row.reduce(add));
  if (!row.every((point, i) => misfit(point, pole, grid.gap(i, j, i, j - step)) < 1 + SAME)) return;
  for (let i = -1; i <= grid.columns; i++) {
    grid.set(i, j + step, subtract(scale(pole, 2 * dot(pole, grid.get(i, j))), grid.get(i, j)));
  }
}

/** Gives a place to each missing point that has two in line beside it, in the direction (di, dj). */
function extrapolate(grid: Padded, di: number, dj: number): void {
  const found: [number, number, Vec3][] = [];
  for (let j = -1; j <= grid.rows; j++) {
    for (let i = -1; i <= grid.columns; i++) {
      if (grid.has(i, j)) continue;
      const guesses = [1, -1]
        .filter((s) => grid.has(i - s * di, j - s * dj) && grid.has(i - 2 * s * di, j - 2 * s * dj))
        .map((s) => grid.beyond(i - s * di, j - s * dj, s * di, s * dj));
      if (guesses.length > 0) found.push([i, j, normalise(guesses.reduce(add))]);
    }
  }
  for (const [i, j, point] of found) grid.set(i, j, point);
}

/** Marks with -1 the cells that lack a corner or do not turn as most do. It counts those, and the others. */
function dropFolded(corners: Float64Array, twins: Int32Array, columns: number): [number, number] {
  const turns = new Int8Array(twins.length);
  let total = 0;
  for (let cell = 0; cell < twins.length; cell++) {
    const a = cell + Math.floor(cell / columns);
    const round = [a, a + 1, a + columns + 2, a + columns + 1];
    // Two corners at one pole count as one.
    const [p, q, r, s] = round.map((v, k) => (chord(corners, v, round[(k + 3) % 4]) < 1e-9 ? round[(k + 3) % 4] : v));
    turns[cell] = twins[cell] === cell ? turning(corners, p, q, r, s) : 0;
    total += turns[cell];
  }
  const isFolded = (cell: number): boolean => turns[cell] * Math.sign(total) <= 0;
  const own = twins.filter((twin, cell) => twin === cell);
  const folded = own.filter(isFolded).length;
  for (let cell = 0; cell < twins.length; cell++) if (twins[cell] >= 0 && isFolded(twins[cell])) twins[cell] = -1;
  return [folded, own.length - folded];
}
