import { VECTOR } from "../../runtime/layout.js";
import { both, get, madd, mul, put } from "../../runtime/simd.as";
import { RowStencilArgs } from "./arguments.js";
import { Finish, GAP, GROUP, OutputRow, SCRATCH, Tap } from "./layout.js";

/** Its items are the rows of the output, layer after layer. */
export function applyStencil(args: RowStencilArgs, thread: usize, begin: usize, end: usize): void {
  const width = args.columns * 8;
  const rows = args.rows;
  const scratch = args.scratch + thread * (width + GAP);
  for (let item = begin; item < end; item++) {
    const line = args.lines + 4 * OutputRow.Size * (item % rows);
    const output = args.output + item * width;
    const layer = item / rows;
    const first = entry(line, OutputRow.First);
    const middle = entry(line, OutputRow.Middle);
    for (let term = first; term < middle; term += GROUP) {
      addGroup(args, term, layer, scratch, scratch, 1, term === first ? 0 : 1);
    }
    for (let term = middle; term < entry(line, OutputRow.End); term += GROUP) {
      const keep = term === middle ? args.keep : 1;
      addGroup(args, term, layer, scratch, output, args.scale, keep);
    }
    if (entry(line, OutputRow.Finish) === <usize>Finish.Mean) keepMean(output, width);
    if (entry(line, OutputRow.Finish) === <usize>Finish.Wave) keepWave(output, width, args.circle);
  }
}

/** @inline */
function entry(record: usize, index: i32): usize {
  return load<u32>(record + 4 * index);
}

/** @inline */
function tapOf(args: RowStencilArgs, term: usize): usize {
  return args.taps + 4 * Tap.Size * term;
}

/** The address of the row that a term reads. @inline */
function rowOf(args: RowStencilArgs, term: usize, layer: usize, scratch: usize): usize {
  const input = <i32>entry(tapOf(args, term), Tap.Input);
  if (input === SCRATCH) return scratch;
  const row = layer * (input ? args.secondRows : args.firstRows) + entry(tapOf(args, term), Tap.Row);
  return (input ? args.second : args.first) + 8 * args.columns * row;
}

/** The byte of its row that a term reads for byte `at` of the output. @inline */
function placeOf(args: RowStencilArgs, term: usize, at: usize, width: usize): usize {
  const place = at + 8 * entry(tapOf(args, term), Tap.Shift);
  return place >= width ? place - width : place;
}

/** @inline */
function weightOf(args: RowStencilArgs, term: usize, scale: f64): v128 {
  return both(scale * load<f64>(args.weights + 8 * term));
}

/** Adds four terms to `keep` times a row, in runs over which none of them wraps round. */
function addGroup(
  args: RowStencilArgs,
  term: usize,
  layer: usize,
  scratch: usize,
  output: usize,
  scale: f64,
  keep: f64,
): void {
  const width = args.columns * 8;
  const p = weightOf(args, term, scale);
  const q = weightOf(args, term + 1, scale);
  const r = weightOf(args, term + 2, scale);
  const s = weightOf(args, term + 3, scale);
  for (let at: usize = 0; at < width; ) {
    let a = placeOf(args, term, at, width);
    let b = placeOf(args, term + 1, at, width);
    let c = placeOf(args, term + 2, at, width);
    let d = placeOf(args, term + 3, at, width);
    const run = width - max(max(max(a, b), max(c, d)), at);
    a += rowOf(args, term, layer, scratch);
    b += rowOf(args, term + 1, layer, scratch);
    c += rowOf(args, term + 2, layer, scratch);
    d += rowOf(args, term + 3, layer, scratch);
    // With nothing to keep the output is not read, as it may hold a NaN.
    if (keep === 0) addRun(output + at, run, a, b, c, d, p, q, r, s, p, false);
    else addRun(output + at, run, a, b, c, d, p, q, r, s, both(keep), true);
    at += run;
  }
}

/** @inline */
function addRun(
  out: usize,
  run: usize,
  a: usize,
  b: usize,
  c: usize,
  d: usize,
  p: v128,
  q: v128,
  r: v128,
  s: v128,
  keep: v128,
  keeps: bool,
): void {
  const end = out + run;
  for (; out + 2 * VECTOR <= end; out += 2 * VECTOR) {
    const low = madd(s, get(d, 0), madd(r, get(c, 0), madd(q, get(b, 0), mul(p, get(a, 0)))));
    put(out, 0, keeps ? madd(keep, get(out, 0), low) : low);
    const high = madd(s, get(d, 1), madd(r, get(c, 1), madd(q, get(b, 1), mul(p, get(a, 1)))));
    put(out, 1, keeps ? madd(keep, get(out, 1), high) : high);
    a += 2 * VECTOR;
    b += 2 * VECTOR;
    c += 2 * VECTOR;
    d += 2 * VECTOR;
  }
  for (let k: usize = 0; out + k < end; k += 8) {
    const sum = madd(s, one(d + k), madd(r, one(c + k), madd(q, one(b + k), mul(p, one(a + k)))));
    v128.store64_lane(out + k, keeps ? madd(keep, one(out + k), sum) : sum, 0);
  }
}

/** @inline */
function one(address: usize): v128 {
  return v128.load64_zero(address);
}

function keepMean(row: usize, width: usize): void {
  let sum: f64 = 0;
  for (let at: usize = 0; at < width; at += 8) sum += load<f64>(row + at);
  for (let at: usize = 0; at < width; at += 8) store<f64>(row + at, sum / <f64>(width / 8));
}

/** Leaves only zonal wavenumber 1. */
function keepWave(row: usize, width: usize, circle: usize): void {
  let sums = both(0);
  for (let at: usize = 0; at < width; at += 8) sums = madd(both(load<f64>(row + at)), get(circle + 2 * at, 0), sums);
  const amplitudes = mul(sums, both(16 / <f64>width));
  for (let at: usize = 0; at < width; at += 8) {
    const parts = mul(amplitudes, get(circle + 2 * at, 0));
    store<f64>(row + at, f64x2.extract_lane(parts, 0) + f64x2.extract_lane(parts, 1));
  }
}
