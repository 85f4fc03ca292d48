import { checkCapacity } from "../base/capacity.js";

/** Compressed sparse rows: row i has the entries from `offsets[i]` up to `offsets[i + 1]`. Indices count from 0. */
export interface SparseMatrix {
  readonly columnCount: number;
  readonly offsets: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

/** Entries of a matrix, in any order: target `rows[k]` takes `values[k]` times source `columns[k]`. */
export interface Weights {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

const LONGEST_PIECE = 2 ** 16;

/** Gathers entries in pieces, so that none is copied as the list grows. */
export class WeightList {
  private readonly full: Weights[] = [];
  private piece = emptyWeights(1024);
  private filled = 0;

  add(row: number, column: number, value: number): void {
    if (this.filled === this.piece.rows.length) {
      const entries = this.full.push(this.piece) * LONGEST_PIECE;
      if (this.full.length % 256 === 0) checkCapacity("the table of weights", 28 * entries, entries);
      this.piece = emptyWeights(Math.min(LONGEST_PIECE, 2 * this.filled));
      this.filled = 0;
    }
    const { rows, columns, values } = this.piece;
    rows[this.filled] = row;
    columns[this.filled] = column;
    values[this.filled++] = value;
  }

  get pieces(): Weights[] {
    const { rows, columns, values } = this.piece;
    const end = this.filled;
    return [
      ...this.full,
      { rows: rows.subarray(0, end), columns: columns.subarray(0, end), values: values.subarray(0, end) },
    ];
  }
}

function emptyWeights(count: number): Weights {
  return { rows: new Int32Array(count), columns: new Int32Array(count), values: new Float64Array(count) };
}

/** Where each row would start, if the entries were sorted by row. */
export function rowOffsets(pieces: readonly Weights[], rowCount: number): Int32Array {
  const entries = pieces.reduce((total, { rows }) => total + rows.length, 0);
  checkCapacity("the table of weights", 28 * entries, entries);
  const offsets = new Int32Array(rowCount + 1);
  for (const { rows } of pieces) countRows(rows, offsets);
  for (let row = 0; row < rowCount; row++) offsets[row + 1] += offsets[row];
  return offsets;
}

function countRows(rows: Int32Array, counts: Int32Array): void {
  for (let k = 0; k < rows.length; k++) counts[rows[k] + 1]++;
}

/** The matrix with these entries. Those at the same place add up. */
export function assemble(pieces: readonly Weights[], rowCount: number, columnCount: number): SparseMatrix {
  const offsets = rowOffsets(pieces, rowCount);
  const [columns, values] = [new Int32Array(offsets[rowCount]), new Float64Array(offsets[rowCount])];
  const matrix = { columnCount, offsets, columns, values };
  for (const piece of pieces) scatter(piece, matrix);
  const count = mergeRepeats(matrix);
  return { columnCount, offsets, columns: columns.subarray(0, count), values: values.subarray(0, count) };
}

/** Each row's offset moves on to its end. */
function scatter(piece: Weights, { offsets, columns, values }: SparseMatrix): void {
  for (let k = 0; k < piece.rows.length; k++) {
    const at = offsets[piece.rows[k]]++;
    columns[at] = piece.columns[k];
    values[at] = piece.values[k];
  }
}

/** Takes the offsets as `scatter` leaves them, and returns the number of entries that remain. */
function mergeRepeats({ columnCount, offsets, columns, values }: SparseMatrix): number {
  const latest = new Int32Array(columnCount).fill(-1);
  let count = 0;
  for (let row = 0, k = 0; row + 1 < offsets.length; row++) {
    const end = offsets[row];
    const start = count;
    offsets[row] = start;
    for (; k < end; k++) {
      const column = columns[k];
      if (latest[column] >= start) values[latest[column]] += values[k];
      else {
        latest[column] = count;
        columns[count] = column;
        values[count++] = values[k];
      }
    }
  }
  offsets[offsets.length - 1] = count;
  return count;
}

export function rowSums({ offsets, values }: SparseMatrix): Float64Array {
  const sums = new Float64Array(offsets.length - 1);
  for (let row = 0; row < sums.length; row++) {
    let sum = 0;
    for (let k = offsets[row]; k < offsets[row + 1]; k++) sum += values[k];
    sums[row] = sum;
  }
  return sums;
}

/** The sum of each column, with each row taken `shares[row]` times, or once. */
export function columnSums(
  { columnCount, offsets, columns, values }: SparseMatrix,
  shares?: Float64Array,
): Float64Array {
  const sums = new Float64Array(columnCount);
  for (let row = 0; row + 1 < offsets.length; row++) {
    const share = shares ? shares[row] : 1;
    for (let k = offsets[row]; k < offsets[row + 1]; k++) sums[columns[k]] += share * values[k];
  }
  return sums;
}

/** Divides each row by its divisor, in place. */
export function divideRows({ offsets, values }: SparseMatrix, divisors: Float64Array): void {
  for (let row = 0; row < divisors.length; row++) {
    for (let k = offsets[row]; k < offsets[row + 1]; k++) values[k] /= divisors[row];
  }
}

/** The matrix times `x`. A row with no entries gives NaN. */
export function applyMatrix({ offsets, columns, values }: SparseMatrix, x: Float64Array): Float64Array {
  const y = new Float64Array(offsets.length - 1);
  for (let row = 0; row < y.length; row++) {
    let sum = offsets[row] === offsets[row + 1] ? Number.NaN : 0;
    for (let k = offsets[row]; k < offsets[row + 1]; k++) sum += values[k] * x[columns[k]];
    y[row] = sum;
  }
  return y;
}

/** The entries, row by row. They share the matrix's columns and values. */
export function entriesOf({ offsets, columns, values }: SparseMatrix): Weights {
  const rows = new Int32Array(columns.length);
  for (let row = 0; row + 1 < offsets.length; row++) {
    for (let k = offsets[row]; k < offsets[row + 1]; k++) rows[k] = row;
  }
  return { rows, columns, values };
}
