/** The meridional half of the transform: between the spectrum of rings/layout.ts and the coefficients. */

import { VECTOR } from "../../runtime/layout.js";
import { add, both, get, mul, put, sub, word } from "../../runtime/simd.as";
import { MODE } from "../../solvers/fft/fft-layout.js";
import { fromSeries, toSeries } from "../../solvers/fft/trig.as";
import { QUAD, Spacing, Trig } from "../../solvers/fft/trig-layout.js";
import { Ring } from "../rings/layout.js";
import { Basis, Entry, Series } from "./layout.js";
import { fieldEntry } from "./parallels.as";

export function analyseMeridians(plan: usize, thread: usize, begin: usize, end: usize): void {
  const quads = quadsOf(plan, thread);
  for (let group = begin; group < end; group++) {
    for (let field: usize = 0; field < word(plan, Series.Fields); field++) {
      analyseGroup(plan, group, field, quads);
      copyCoefficients(plan, group, field, quads, true);
    }
  }
}

export function synthesiseMeridians(plan: usize, thread: usize, begin: usize, end: usize): void {
  const quads = quadsOf(plan, thread);
  for (let group = begin; group < end; group++) {
    for (let field: usize = 0; field < word(plan, Series.Fields); field++) {
      copyCoefficients(plan, group, field, quads, false);
      synthesiseGroup(plan, group, field, quads);
    }
  }
}

/** @inline */
function quadsOf(plan: usize, thread: usize): usize {
  return word(plan, Series.Scratch) + thread * word(plan, Series.ScratchBytes);
}

function analyseGroup(plan: usize, group: usize, field: usize, quads: usize): void {
  const trig = word(plan, Series.Trig);
  const degrees = word(plan, Series.Degrees);
  copyModes(plan, group, field, quads, false);
  // The first cosine series of all is the only one that need not vanish at the poles.
  toSeries(trig, quads, degrees, group === 0, quads + word(plan, Series.QuadBytes));
  if (fieldEntry(plan, field, Entry.Basis) !== Basis.Cheong) return;
  if (group > 0) divideBySine(trig, quads, degrees);
  divideBySine(trig, quads + 2 * VECTOR, degrees);
}

function synthesiseGroup(plan: usize, group: usize, field: usize, quads: usize): void {
  const trig = word(plan, Series.Trig);
  let degrees = word(plan, Series.Degrees);
  if (fieldEntry(plan, field, Entry.Basis) === Basis.Cheong) {
    memory.fill(quads + degrees * QUAD, 0, 2 * QUAD);
    if (group > 0) multiplyBySine(trig, quads, degrees);
    multiplyBySine(trig, quads + 2 * VECTOR, degrees);
    degrees = min(degrees, word(trig, Trig.Steps)) + 1;
  }
  fromSeries(trig, quads, degrees, quads + word(plan, Series.QuadBytes));
  copyModes(plan, group, field, quads, true);
}

/** From c(n) cos nθ to u(n) sin θ sin nθ, as 2 c(n) = u(n + 1) - u(n - 1). */
function divideBySine(trig: usize, column: usize, degrees: usize): void {
  let before = both(0);
  let here = both(0);
  for (let n: usize = 0; n < degrees; n++, column += QUAD) {
    const after = add(before, add(get(column, 0), get(column, 0)));
    put(column, 0, n === word(trig, Trig.Steps) ? mul(both(0.25 * lastWeight(trig)), here) : here);
    before = here;
    here = after;
  }
}

function multiplyBySine(trig: usize, column: usize, degrees: usize): void {
  const last = column + word(trig, Trig.Steps) * QUAD;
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

/** At the rings, the cosine one degree past the highest is minus the one before the highest, or else equal to it. @inline */
function lastWeight(trig: usize): f64 {
  return word(trig, Trig.Spacing) === Spacing.Offset ? 2 : 0;
}

/** Where an order of the group stands in its quads. @inline */
function columnOf(plan: usize, field: usize, quads: usize, member: usize): usize {
  return quads + (member ^ usize(fieldEntry(plan, field, Entry.Basis) === Basis.Vector)) * VECTOR;
}

/** Between the quads and the coefficients. @inline */
function copyCoefficients(plan: usize, group: usize, field: usize, quads: usize, outward: bool): void {
  const degrees = word(plan, Series.Degrees);
  for (let member: usize = 0; member < 4; member++) {
    const m = group * 4 + member;
    let column = columnOf(plan, field, quads, member);
    if (m >= word(word(plan, Series.Rings), Ring.Orders)) {
      if (!outward) clearColumn(column, degrees);
      continue;
    }
    let at = fieldEntry(plan, field, Entry.Coefficients) + m * word(plan, Series.OrderBytes);
    for (const end = at + degrees * VECTOR; at < end; at += VECTOR, column += QUAD) {
      if (outward) put(at, 0, get(column, 0));
      else put(column, 0, get(at, 0));
    }
  }
}

/** Between the quads and the spectrum, whose lanes are two rings where a quad's are a real and an imaginary part. @inline */
function copyModes(plan: usize, group: usize, field: usize, quads: usize, outward: bool): void {
  const rings = word(plan, Series.Rings);
  const count = word(word(plan, Series.Trig), Trig.Points);
  for (let member: usize = 0; member < 4; member++) {
    const m = group * 4 + member;
    const column = columnOf(plan, field, quads, member);
    if (m >= word(rings, Ring.Orders)) {
      if (!outward) clearColumn(column, count);
      continue;
    }
    if (outward) cutOff(plan, m, column);
    let mode = word(rings, Ring.Spectrum) + m * word(rings, Ring.OrderBytes) + field * word(rings, Ring.FieldBytes);
    let north = column;
    let south = column + (count - 1) * QUAD;
    for (; north <= south; north += 2 * QUAD, south -= 2 * QUAD, mode += MODE) {
      // The last row may have no neighbour before the equator.
      const next: usize = north + 2 * QUAD <= south ? QUAD : 0;
      transpose(mode + 2 * VECTOR, south, south - next, outward);
      transpose(mode, north, north + next, outward);
    }
    if (!outward) cutOff(plan, m, column);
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
function cutOff(plan: usize, m: usize, column: usize): void {
  const count = word(word(plan, Series.Trig), Trig.Points);
  const cutoffs = word(plan, Series.Cutoffs);
  for (let j: usize = 0; j + j < count && i32(m) > load<i32>(cutoffs + 4 * j); j++) {
    put(column + j * QUAD, 0, both(0));
    put(column + (count - 1 - j) * QUAD, 0, both(0));
  }
}

function clearColumn(column: usize, count: usize): void {
  for (let k: usize = 0; k < count; k++) put(column + k * QUAD, 0, both(0));
}
