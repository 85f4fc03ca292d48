/** Products with a matrix that differs from element to element, so that each of its entries is a vector. */
import { get, madd } from "../../runtime/simd.as";
import { RECORD } from "./layout.js";
import { putRecord } from "./records.as";

/** Adds to `rows` records at `to` a matrix times `columns` records at `from`. The strides are in bytes. */
export function addPairProduct(
  entries: usize,
  rows: usize,
  columns: usize,
  rowStride: usize,
  columnStride: usize,
  from: usize,
  to: usize,
): void {
  const end = from + columns * RECORD;
  for (let row: usize = 0; row < rows; row += 2) {
    // An odd last row is taken twice.
    const next: usize = row + 1 < rows ? 1 : 0;
    const first = to + row * RECORD;
    const second = first + next * RECORD;
    const below = next * rowStride;
    let a0 = get(first, 0);
    let a1 = get(first, 1);
    let a2 = get(first, 2);
    let a3 = get(first, 3);
    let b0 = get(second, 0);
    let b1 = get(second, 1);
    let b2 = get(second, 2);
    let b3 = get(second, 3);
    for (let at = from, entry = entries + row * rowStride; at < end; at += RECORD, entry += columnStride) {
      const a = get(entry, 0);
      const b = get(entry + below, 0);
      let x = get(at, 0);
      a0 = madd(a, x, a0);
      b0 = madd(b, x, b0);
      x = get(at, 1);
      a1 = madd(a, x, a1);
      b1 = madd(b, x, b1);
      x = get(at, 2);
      a2 = madd(a, x, a2);
      b2 = madd(b, x, b2);
      x = get(at, 3);
      a3 = madd(a, x, a3);
      b3 = madd(b, x, b3);
    }
    putRecord(first, a0, a1, a2, a3);
    putRecord(second, b0, b1, b2, b3);
  }
}
