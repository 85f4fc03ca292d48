/** The meridional half of the transform: between the spectrum of rings/fourier.ts and the coefficients. */

import { VECTOR } from "../../runtime/layout.js";
import { add, both, get, mul, put, sub } from "../../runtime/simd.as";
import { TrigArgs } from "../../solvers/fft/arguments.js";
import { MODE } from "../../solvers/fft/fft-layout.js";
import { fromSeries, toSeries } from "../../solvers/fft/trig.as";
import { QUAD, TrigGrid } from "../../solvers/fft/trig-layout.js";
import { MeridianArgs } from "./arguments.js";
import { Basis } from "./layout.js";

export function analyseMeridians(args: MeridianArgs, thread: usize, begin: usize, end: usize): void {
  const quads = quadsOf(args, thread);
  for (let group = begin; group < end; group++) {
    for (let field: usize = 0; field < args.fields; field++) {
      analyseGroup(args, group, field, quads);
      copyCoefficients(args, group, field, quads, true);
    }
  }
}

export function synthesiseMeridians(args: MeridianArgs, thread: usize, begin: usize, end: usize): void {
  const quads = quadsOf(args, thread);
  for (let group = begin; group < end; group++) {
    for (let field: usize = 0; field < args.fields; field++) {
      copyCoefficients(args, group, field, quads, false);
      synthesiseGroup(args, group, field, quads);
    }
  }
}

/** @inline */
function quadsOf(args: MeridianArgs, thread: usize): usize {
  return args.scratch + thread * args.scratchBytes;
}

function analyseGroup(args: MeridianArgs, group: usize, field: usize, quads: usize): void {
  const trig = args.trig;
  const degrees = args.degrees;
  copyModes(args, group, field, quads, false);
  // The first cosine series of all is the only one that need not vanish at the poles.
  toSeries(trig, quads, degrees, group === 0, quads + args.quadBytes);
  if (args.bases(field) !== Basis.Cheong) return;
  if (group > 0) divideBySine(trig, quads, degrees);
  divideBySine(trig, quads + 2 * VECTOR, degrees);
}

function synthesiseGroup(args: MeridianArgs, group: usize, field: usize, quads: usize): void {
  const trig = args.trig;
  let degrees = args.degrees;
  if (args.bases(field) === Basis.Cheong) {
    memory.fill(quads + degrees * QUAD, 0, 2 * QUAD);
    if (group > 0) multiplyBySine(trig, quads, degrees);
    multiplyBySine(trig, quads + 2 * VECTOR, degrees);
    degrees = min(degrees, trig.steps) + 1;
  }
  fromSeries(trig, quads, degrees, quads + args.quadBytes);
  copyModes(args, group, field, quads, true);
}

/** From c(n) cos nθ to u(n) sin θ sin nθ, as 2 c(n) = u(n + 1) - u(n - 1). */
function divideBySine(trig: TrigArgs, column: usize, degrees: usize): void {
  let before = both(0);
  let here = both(0);
  for (let n: usize = 0; n < degrees; n++, column += QUAD) {
    const after = add(before, add(get(column, 0), get(column, 0)));
    put(column, 0, n === trig.steps ? mul(both(0.25 * lastWeight(trig)), here) : here);
    before = here;
    here = after;
  }
}

function multiplyBySine(trig: TrigArgs, column: usize, degrees: usize): void {
  const last = column + trig.steps * QUAD;
  put(last, 0, mul(both(lastWeight(trig)), get(last, 0)));
  let before = both(0);
  let here = both(0);
  for (let n: usize = 0; n <= degrees; n++, column += QUAD) {
    const after = get(column + QUAD, 0);
    put(column, 0, mul(both(0.5), sub(after, before)));
    before = here;
    here = after;
  }
}

/** At the args, the cosine one degree past the highest is minus the one before the highest, or else equal to it. @inline */
function lastWeight(trig: TrigArgs): f64 {
  return trig.spacing === TrigGrid.Offset ? 2 : 0;
}

/** Where an order of the group stands in its quads. @inline */
function columnOf(args: MeridianArgs, field: usize, quads: usize, member: usize): usize {
  return quads + (member ^ usize(args.bases(field) === Basis.Vector)) * VECTOR;
}

/** Between the quads and the coefficients. @inline */
function copyCoefficients(args: MeridianArgs, group: usize, field: usize, quads: usize, outward: bool): void {
  const degrees = args.degrees;
  for (let member: usize = 0; member < 4; member++) {
    const m = group * 4 + member;
    let column = columnOf(args, field, quads, member);
    if (m >= args.orders) {
      if (!outward) clearColumn(column, degrees);
      continue;
    }
    let at = args.coefficients(field) + m * args.columnBytes;
    for (const end = at + degrees * VECTOR; at < end; at += VECTOR, column += QUAD) {
      if (outward) put(at, 0, get(column, 0));
      else put(column, 0, get(at, 0));
    }
  }
}

/** Between the quads and the spectrum, whose lanes are two rings where a quad's are a real and an imaginary part. @inline */
function copyModes(args: MeridianArgs, group: usize, field: usize, quads: usize, outward: bool): void {
  const count = args.rings;
  for (let member: usize = 0; member < 4; member++) {
    const m = group * 4 + member;
    const column = columnOf(args, field, quads, member);
    if (m >= args.orders) {
      if (!outward) clearColumn(column, count);
      continue;
    }
    if (outward) cutOff(args, m, column);
    let mode = args.spectrum + m * args.orderBytes + field * args.fieldBytes;
    let north = column;
    let south = column + (count - 1) * QUAD;
    for (; north <= south; north += 2 * QUAD, south -= 2 * QUAD, mode += MODE) {
      // The last row may have no neighbour before the equator.
      const next: usize = north + 2 * QUAD <= south ? QUAD : 0;
      transpose(mode + 2 * VECTOR, south, south - next, outward);
      transpose(mode, north, north + next, outward);
    }
    if (!outward) cutOff(args, m, column);
  }
}

/** @inline */
function transpose(parts: usize, first: usize, second: usize, outward: bool): void {
  const a = outward ? get(first, 0) : get(parts, 0);
  const b = outward ? get(second, 0) : get(parts, 1);
  put(outward ? parts + VECTOR : second, 0, v128.shuffle<f64>(a, b, 1, 3));
  put(outward ? parts : first, 0, v128.shuffle<f64>(a, b, 0, 2));
}

/** Clears the rings that do not keep order m, which are the nearest to each pole. */
function cutOff(args: MeridianArgs, m: usize, column: usize): void {
  const count = args.rings;
  const cutoffs = args.cutoffs;
  for (let j: usize = 0; j + j < count && i32(m) > load<i32>(cutoffs + 4 * j); j++) {
    put(column + j * QUAD, 0, both(0));
    put(column + (count - 1 - j) * QUAD, 0, both(0));
  }
}

function clearColumn(column: usize, count: usize): void {
  for (let k: usize = 0; k < count; k++) put(column + k * QUAD, 0, both(0));
}
