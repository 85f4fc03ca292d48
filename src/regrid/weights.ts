import { checkCapacity } from "../base/capacity.js";

/** A sparse matrix, row by row: target `rows[k]` takes `values[k]` times source `columns[k]`. Indices count from 0. */
export interface Weights {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

/** Gathers the entries of a matrix in any order. Entries at the same place add up. */
export class WeightList {
  private entries: Float64Array = new Float64Array(3 * 1024);
  private filled = 0;

  add(row: number, column: number, value: number): void {
    if (this.filled === this.entries.length) {
      checkCapacity("the table of weights", 32 * this.filled, 2 * this.filled);
      const longer = new Float64Array(2 * this.filled);
      longer.set(this.entries);
      this.entries = longer;
    }
    this.entries[this.filled++] = row;
    this.entries[this.filled++] = column;
    this.entries[this.filled++] = value;
  }

  /** The matrix, with each row divided by its entry in `divisors`. */
  finish(divisors: Float64Array, columnCount: number): Weights {
    const { entries } = this;
    const order = this.byRow(divisors.length);
    const [rows, columns, values] = [
      new Int32Array(order.length),
      new Int32Array(order.length),
      new Float64Array(order.length),
    ];
    const latest = new Int32Array(columnCount).fill(-1);
    let count = 0;
    for (const entry of order) {
      const row = entries[3 * entry];
      const column = entries[3 * entry + 1];
      if (latest[column] < 0 || rows[latest[column]] !== row) {
        rows[count] = row;
        columns[count] = column;
        latest[column] = count++;
      }
      values[latest[column]] += entries[3 * entry + 2] / divisors[row];
    }
    return { rows: rows.subarray(0, count), columns: columns.subarray(0, count), values: values.subarray(0, count) };
  }

  private byRow(rowCount: number): Int32Array {
    const starts = new Int32Array(rowCount + 1);
    for (let at = 0; at < this.filled; at += 3) starts[this.entries[at] + 1]++;
    for (let row = 0; row < rowCount; row++) starts[row + 1] += starts[row];
    const order = new Int32Array(this.filled / 3);
    for (let entry = 0; entry < order.length; entry++) order[starts[this.entries[3 * entry]]++] = entry;
    return order;
  }
}
