/** Keeps the part of a field that lies along some eigenvectors. */

import { VECTOR } from "../../runtime/layout.js";
import { add, both, get, madd, put } from "../../runtime/simd.as";
import { EigenProjectionArgs } from "./arguments.js";

export function projectOrders(args: EigenProjectionArgs, thread: usize, begin: usize, end: usize): void {
  const degrees = args.degrees;
  const given = args.scratch + thread * degrees * VECTOR;
  for (let line = 2 * begin; line < 2 * end; line++) {
    const size = (degrees - first(line) + 1) >> 1;
    const field = args.field + (line >> 1) * args.columnBytes + first(line) * VECTOR;
    for (let k: usize = 0; k < size; k++) {
      put(given + k * VECTOR, 0, get(field + 2 * k * VECTOR, 0));
      put(field + 2 * k * VECTOR, 0, both(0));
    }
    const count: usize = load<u32>(args.lines + 8 * line);
    let left = args.modes + 8 * usize(load<u32>(args.lines + 8 * line, 4));
    for (let mode: usize = 0; mode < count; mode++, left += 16 * size) {
      const amplitude = inner(left, given, size);
      let right = left + 8 * size;
      // Each mode stops one place before the next does, and the last fills the line.
      for (
        let at = field, stop = at + 2 * (size - count + mode + 1) * VECTOR;
        at < stop;
        at += 2 * VECTOR, right += 8
      ) {
        put(at, 0, madd(amplitude, v128.load64_splat(right), get(at, 0)));
      }
    }
  }
}

/** The lowest degree of a line. @inline */
function first(line: usize): usize {
  return (line & 1) + 1;
}

/** @inline */
function inner(weights: usize, values: usize, size: usize): v128 {
  let even = both(0);
  let odd = both(0);
  for (; size > 1; size -= 2, weights += 16, values += 2 * VECTOR) {
    even = madd(v128.load64_splat(weights), get(values, 0), even);
    odd = madd(v128.load64_splat(weights, 8), get(values, 1), odd);
  }
  if (size) even = madd(v128.load64_splat(weights), get(values, 0), even);
  return add(even, odd);
}
