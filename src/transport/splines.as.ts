/** The periodic matrix (1, 4, 1) / 6 is inverted by one recurrence forward and one back. */
import { both, get, madd, mul, put } from "../runtime/simd.as";
import { SplineFitArgs } from "./arguments.js";
import { LINES } from "./layout.js";

const ROW: usize = 8 * LINES;
/** √3 - 2, by which a value's effect falls from each point to the next, and the points over which it is lost. */
const DECAY: f64 = -0.2679491924311227;
const MEMORY = 28;
/** What the recurrences of both directions leave out. */
const GAIN: f64 = 36 * DECAY * DECAY;

/** An item is `LINES` meridians and those opposite. The last pair of columns stands in for any beyond it. */
export function fitMeridians(args: SplineFitArgs, thread: usize, begin: usize, end: usize): void {
  const sheet = sheetOf(args, thread);
  const pitch: usize = 8 * args.columns;
  const half = pitch / 2;
  const steps = args.rings - 1;
  const opposite = sheet + steps * ROW;
  const sign = args.sign;
  for (let item = begin; item < end; item++) {
    const first = min(item * ROW, half - 16);
    const room = half - 16 - first;
    const input = args.input + first;
    const output = args.output + first;
    copyColumns(input, pitch, room, sheet, steps, GAIN, false);
    copyColumns(input + half + steps * pitch, -pitch, room, opposite, steps, sign * GAIN, false);
    invert(sheet, 2 * steps);
    copyColumns(output, pitch, room, sheet, steps + 1, 1, true);
    copyColumns(output + half + steps * pitch, -pitch, room, opposite, steps, sign, true);
    copyColumns(output + half, pitch, room, sheet, 1, sign, true);
  }
}

/** An item is `LINES` rings of the output. The last ring stands in for any beyond it. */
export function fitRings(args: SplineFitArgs, thread: usize, begin: usize, end: usize): void {
  const sheet = sheetOf(args, thread);
  for (let item = begin; item < end; item++) {
    copyRings(args, item * LINES, sheet, false);
    invert(sheet, args.columns);
    copyRings(args, item * LINES, sheet, true);
  }
}

/** @inline */
function sheetOf(args: SplineFitArgs, thread: usize): usize {
  return args.sheets + thread * ROW * max(2 * args.rings, args.columns);
}

/** @inline */
function copyColumns(at: usize, pitch: usize, room: usize, row: usize, rows: usize, scale: f64, outward: bool): void {
  const factor = both(scale);
  const second = min<usize>(16, room);
  const third = min<usize>(32, room);
  const fourth = min<usize>(48, room);
  for (const stop = row + rows * ROW; row < stop; row += ROW, at += pitch) {
    move(at, row, factor, outward);
    move(at + second, row + 16, factor, outward);
    move(at + third, row + 32, factor, outward);
    move(at + fourth, row + 48, factor, outward);
  }
}

/** @inline */
function move(field: usize, sheet: usize, factor: v128, outward: bool): void {
  v128.store(outward ? field : sheet, mul(factor, v128.load(outward ? sheet : field)));
}

/** Two points of two rings at a time. @inline */
function copyRings(args: SplineFitArgs, first: usize, sheet: usize, outward: bool): void {
  const pitch: usize = 8 * args.columns;
  const last = args.rings - 1;
  for (let line: usize = 0; line < <usize>LINES; line += 2) {
    const a = args.output + min(first + line, last) * pitch;
    const b = args.output + min(first + line + 1, last) * pitch;
    for (let at: usize = 0, row = sheet + 8 * line; at < pitch; at += 16, row += 2 * ROW) {
      const x = v128.load(outward ? row : a + at);
      const y = v128.load(outward ? row + ROW : b + at);
      v128.store(outward ? a + at : row, v128.shuffle<f64>(x, y, 0, 2));
      v128.store(outward ? b + at : row + ROW, v128.shuffle<f64>(x, y, 1, 3));
    }
  }
}

function invert(sheet: usize, length: usize): void {
  recur(sheet, ROW, length);
  recur(sheet + (length - 1) * ROW, -ROW, length);
}

/** Adds to each row `DECAY` times the new row before it. The first starts from those at the end of the line. @inline */
function recur(first: usize, step: usize, length: usize): void {
  const decay = both(DECAY);
  const stop = first + length * step;
  let a = both(0);
  let b = a;
  let c = a;
  let d = a;
  for (let k = 0, row = stop - (1 + ((MEMORY - 1) % length)) * step; k < MEMORY; k++) {
    a = madd(decay, a, get(row, 0));
    b = madd(decay, b, get(row, 1));
    c = madd(decay, c, get(row, 2));
    d = madd(decay, d, get(row, 3));
    row = row + step === stop ? first : row + step;
  }
  for (let row = first; row !== stop; row += step) {
    a = madd(decay, a, get(row, 0));
    b = madd(decay, b, get(row, 1));
    c = madd(decay, c, get(row, 2));
    d = madd(decay, d, get(row, 3));
    put(row, 0, a);
    put(row, 1, b);
    put(row, 2, c);
    put(row, 3, d);
  }
}
