/** Moving fields between levels, and between the finest level and the caller. */
import { VECTOR } from "../../runtime/layout.js";
import { add, both, get, madd, mul, put } from "../../runtime/simd.as";
import { FoldArgs, GridLevelArgs, TransferArgs } from "./arguments.js";
import { TAPS } from "./layout.js";
import { bandStart, fillRow, lanesOf, meanOfRow, pitchOf, rowOf, scratchOf } from "./rows.as";

/** Its items are the bands of the level that it writes. */
export function transfer(args: TransferArgs, thread: usize, begin: usize, end: usize): void {
  const from = args.from;
  const to = args.to;
  const blend = scratchOf(from, thread);
  const keep = args.keep;
  for (let row = bandStart(to, begin); row < bandStart(to, end); row++) {
    blendRows(args, row, blend);
    const out = args.output + row * pitchOf(to);
    const stop = out + pitchOf(to);
    let firsts = args.firstColumns;
    let weights = args.columnWeights;
    for (let at = out; at < stop; at += VECTOR, firsts += 4, weights += 8 * TAPS) {
      const taps = blend + load<u32>(firsts) * VECTOR;
      const sum = weighted(weights, get(taps, 0), get(taps, 1), get(taps, 2), get(taps, 3));
      put(at, 0, keep ? add(get(at, 0), sum) : sum);
    }
    if (row === 0) fillRow(to, out, meanOfRow(to, out));
  }
}

/** @inline */
function weighted(weights: usize, a: v128, b: v128, c: v128, d: v128): v128 {
  const half = madd(v128.load64_splat(weights, 8), b, mul(v128.load64_splat(weights), a));
  return madd(v128.load64_splat(weights, 24), d, madd(v128.load64_splat(weights, 16), c, half));
}

/** The input at the latitude of an output row, with its first points again after its last. */
function blendRows(args: TransferArgs, row: usize, blend: usize): void {
  const from = args.from;
  const pitch = pitchOf(from);
  const first: usize = load<u32>(args.firstRows + 4 * row);
  let started = false;
  for (let tap: usize = 0; tap < usize(TAPS); tap++) {
    const weight = load<f64>(args.rowWeights + 8 * (row * TAPS + tap));
    if (weight === 0) continue;
    const input = rowOf(from, args.input, first + tap);
    const lanes = lanesOf(from, first + tap);
    const share = both(weight);
    for (let at: usize = 0; at < pitch; at += VECTOR) {
      const value = v128.swizzle(get(input + at, 0), lanes);
      put(blend + at, 0, started ? madd(share, value, get(blend + at, 0)) : mul(share, value));
    }
    started = true;
  }
  for (let at = blend; at < blend + TAPS * VECTOR; at += VECTOR) put(at + pitch, 0, get(at, 0));
}

export function fold(args: FoldArgs, _thread: usize, begin: usize, end: usize): void {
  const level = args.level;
  for (let row = bandStart(level, begin); row < bandStart(level, end); row++) {
    foldRow(level, row, args.guess, level.solution);
    foldRow(level, row, args.given, level.source);
  }
}

/** @inline */
function foldRow(level: GridLevelArgs, row: usize, plain: usize, folded: usize): void {
  const bytes = pitchOf(level) >> 1;
  const north = plain + row * bytes;
  const south = plain + (level.rows - 1 - row) * bytes;
  const out = folded + 2 * row * bytes;
  for (let at: usize = 0; at < bytes; at += 8)
    put(out + 2 * at, 0, v128.load64_lane(south + at, v128.load64_zero(north + at), 1));
}

export function unfold(args: FoldArgs, _thread: usize, begin: usize, end: usize): void {
  const level = args.level;
  const bytes = pitchOf(level) >> 1;
  for (let row = bandStart(level, begin); row < bandStart(level, end); row++) {
    const north = args.guess + row * bytes;
    const south = args.guess + (level.rows - 1 - row) * bytes;
    const folded = level.solution + 2 * row * bytes;
    for (let at: usize = 0; at < bytes; at += 8) {
      store<f64>(south + at, load<f64>(folded + 2 * at, 8));
      store<f64>(north + at, load<f64>(folded + 2 * at));
    }
  }
}
