/** The product of a small matrix and each column of a layered field. */

import { VECTOR } from "../../runtime/layout.js";
import { both, get, madd, mul, put } from "../../runtime/simd.as";
import { ColumnProductArgs } from "./arguments.js";
import { BLOCK } from "./layout.js";

const LINE: usize = 4 * VECTOR;

export function multiply(args: ColumnProductArgs, thread: usize, begin: usize, end: usize): void {
  const scratch = args.scratch + thread * args.columns * LINE;
  const stop = 8 * min<usize>(end * BLOCK, args.size);
  let at = 8 * BLOCK * begin;
  for (; at + LINE <= stop; at += LINE) multiplySome(args, at, scratch, true);
  for (; at < stop; at += VECTOR) multiplySome(args, at, scratch, false);
}

/** Eight columns if it is `wide`, or else two. They are copied, as their layers would evict each other from the cache. @inline */
function multiplySome(args: ColumnProductArgs, at: usize, scratch: usize, wide: bool): void {
  const sheet = 8 * args.size;
  const stop = scratch + args.columns * LINE;
  const scale = both(args.scale);
  for (let from = args.input + at, to = scratch; to < stop; from += sheet, to += LINE) {
    put(to, 0, mul(scale, get(from, 0)));
    if (!wide) continue;
    put(to, 1, mul(scale, get(from, 1)));
    put(to, 2, mul(scale, get(from, 2)));
    put(to, 3, mul(scale, get(from, 3)));
  }
  const keep = both(args.keep);
  const keeps = args.keep !== 0;
  let entry = args.matrix;
  let out = args.output + at;
  for (let rows = args.rows; rows > 0; rows--, out += sheet) {
    let a = keeps ? mul(keep, get(out, 0)) : both(0);
    let b = keeps && wide ? mul(keep, get(out, 1)) : both(0);
    let c = keeps && wide ? mul(keep, get(out, 2)) : both(0);
    let d = keeps && wide ? mul(keep, get(out, 3)) : both(0);
    for (let from = scratch; from < stop; from += LINE, entry += 8) {
      const weight = v128.load64_splat(entry);
      a = madd(weight, get(from, 0), a);
      b = madd(weight, get(from, 1), b);
      c = madd(weight, get(from, 2), c);
      d = madd(weight, get(from, 3), d);
    }
    put(out, 0, a);
    if (!wide) continue;
    put(out, 1, b);
    put(out, 2, c);
    put(out, 3, d);
  }
}
