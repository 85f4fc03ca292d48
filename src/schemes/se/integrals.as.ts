/** The integrals of each element against its nodes' polynomials: of the equations, and of the filter's change. */
import { VECTOR } from "../../runtime/layout.js";
import { add, both, dot, get, madd, msub, mul, put, sub } from "../../runtime/simd.as";
import { differentiate } from "../../spaces/elements/derivative.as";
import { RECORD } from "../../spaces/elements/layout.js";
import { multiplyRows, transform } from "../../spaces/elements/matrix.as";
import { along, putRecord } from "../../spaces/elements/records.as";
import { SeArgs } from "./arguments.js";
import { readEntries, scratch, writeEntries } from "./entries.as";
import { SePoint } from "./layout.js";
import { eliminateInterior } from "./mass.as";

const POINT_BYTES: usize = SePoint.Size * VECTOR;

/** Integrates the tendency of the state at `input`. */
export function integrateTendency(args: SeArgs, thread: usize, begin: usize, end: usize): void {
  const nodal = scratch(args, thread, 0);
  const value = args.diagonal ? nodal : scratch(args, thread, 1);
  const byR = scratch(args, thread, 2);
  const byS = scratch(args, thread, 3);
  const spare = scratch(args, thread, 4);
  for (let pair = begin; pair < end; pair++) {
    readPair(args, pair, nodal);
    if (value !== nodal) multiplyRows(args.value, nodal, value, 1);
    differentiate(args.derivative, nodal, byR, nodal, byS);
    integrands(args, pair, value, byR, byS, spare);
    if (value !== nodal) multiplyRows(args.test, value, nodal, 1);
    if (args.square) testSquareFluxes(args, spare, nodal);
    else testTriangleFluxes(args, spare, nodal);
    deliver(args, pair, nodal, spare);
  }
}

/** Integrates what the filter would add to the state at `input`, less the mass that this would add to the element. */
export function integrateFilter(args: SeArgs, thread: usize, begin: usize, end: usize): void {
  const nodal = scratch(args, thread, 0);
  const change = args.diagonal ? nodal : scratch(args, thread, 1);
  const smooth = scratch(args, thread, 2);
  const spare = scratch(args, thread, 3);
  for (let pair = begin; pair < end; pair++) {
    readPair(args, pair, nodal);
    transform(args.filter, nodal, smooth, spare);
    for (let at: usize = 0; at < args.nodes * RECORD; at += VECTOR) {
      const isFixed = args.advection && at % RECORD > 0;
      put(nodal + at, 0, isFixed ? both(0) : sub(get(smooth + at, 0), get(nodal + at, 0)));
    }
    if (change !== nodal) multiplyRows(args.value, nodal, change, 1);
    weighChange(change, args.areas + pair * args.points * VECTOR, args.points);
    if (change !== nodal) multiplyRows(args.test, change, nodal, 1);
    deliver(args, pair, nodal, spare);
  }
}

export function readPair(args: SeArgs, pair: usize, to: usize): void {
  readEntries(args.input, args.sources + pair * args.nodes * 8, args.nodes, to);
}

export function deliver(args: SeArgs, pair: usize, integrals: usize, spare: usize): void {
  if (!args.diagonal) eliminateInterior(args, pair, integrals, spare);
  writeEntries(integrals, args.nodes, args.integrals, args.targets + pair * args.nodes * 8);
}

/** Replaces the state at each point by its weighted acceleration, and writes the two fluxes of mass to `fluxes`. */
function integrands(args: SeArgs, pair: usize, q: usize, byR: usize, byS: usize, fluxes: usize): void {
  const advection = args.advection;
  const coupled = args.coupled;
  const gravity = both(args.gravity);
  const zero = both(0);
  let point = args.geometry + pair * args.points * POINT_BYTES;
  const end = q + args.points * RECORD;
  for (; q < end; q += RECORD, byR += RECORD, byS += RECORD, point += POINT_BYTES, fluxes += 2 * VECTOR) {
    const h = sub(get(q, 0), get(point, SePoint.Orography));
    const flowR = along(q, point, SePoint.Ax);
    const flowS = along(q, point, SePoint.Bx);
    put(fluxes, 0, mul(h, flowR));
    put(fluxes, 1, mul(h, flowS));
    if (advection) {
      putRecord(q, zero, zero, zero, zero);
      continue;
    }
    const f = get(point, SePoint.Coriolis);
    const forceR = msub(gravity, get(byR, 0), mul(f, flowS));
    const forceS = msub(gravity, get(byS, 0), msub(f, flowR, zero));
    const x = madd(forceS, get(point, SePoint.Bx), mul(forceR, get(point, SePoint.Ax)));
    put(q, 1, msub(flowR, get(byR, 1), msub(flowS, get(byS, 1), x)));
    const y = madd(forceS, get(point, SePoint.By), mul(forceR, get(point, SePoint.Ay)));
    put(q, 2, msub(flowR, get(byR, 2), msub(flowS, get(byS, 2), y)));
    const z = madd(forceS, get(point, SePoint.Bz), mul(forceR, get(point, SePoint.Az)));
    put(q, 3, msub(flowR, get(byR, 3), msub(flowS, get(byS, 3), z)));
    if (coupled) dropUpward(q, point);
  }
}

/**
 * In a balanced flow the centripetal part dwarfs the rest, and would use up the solver's tolerance. All elements must
 * drop it if any does, for a full mass matrix would turn a jump in it into an error along the surface.
 * @inline
 */
function dropUpward(q: usize, point: usize): void {
  const x = msub(get(point, SePoint.Az), get(point, SePoint.By), mul(get(point, SePoint.Ay), get(point, SePoint.Bz)));
  const y = msub(get(point, SePoint.Ax), get(point, SePoint.Bz), mul(get(point, SePoint.Az), get(point, SePoint.Bx)));
  const z = msub(get(point, SePoint.Ay), get(point, SePoint.Bx), mul(get(point, SePoint.Ax), get(point, SePoint.By)));
  const upward = f64x2.div(dot(get(q, 1), get(q, 2), get(q, 3), x, y, z), dot(x, y, z, x, y, z));
  put(q, 1, msub(upward, x, get(q, 1)));
  put(q, 2, msub(upward, y, get(q, 2)));
  put(q, 3, msub(upward, z, get(q, 3)));
}

/**
 * Sets the height's integrals from the fluxes. Only one of a record's four vectors has a flux, so the kernels for
 * records would waste three quarters of their work. `fluxTest` has four nodes at a time: each point's r, then its s.
 */
function testTriangleFluxes(args: SeArgs, fluxes: usize, to: usize): void {
  const last = fluxes + args.points * 2 * VECTOR;
  let entry = args.fluxTest;
  for (const end = to + args.nodes * RECORD; to < end; to += 4 * RECORD) {
    let a = both(0);
    let b = a;
    let c = a;
    let d = a;
    for (let at = fluxes; at < last; at += 2 * VECTOR, entry += 64) {
      const r = get(at, 0);
      const s = get(at, 1);
      a = add(a, madd(v128.load64_splat(entry, 0), r, mul(v128.load64_splat(entry, 32), s)));
      b = add(b, madd(v128.load64_splat(entry, 8), r, mul(v128.load64_splat(entry, 40), s)));
      c = add(c, madd(v128.load64_splat(entry, 16), r, mul(v128.load64_splat(entry, 48), s)));
      d = add(d, madd(v128.load64_splat(entry, 24), r, mul(v128.load64_splat(entry, 56), s)));
    }
    put(to, 0, a);
    put(to + RECORD, 0, b);
    put(to + 2 * RECORD, 0, c);
    put(to + 3 * RECORD, 0, d);
  }
}

/** The same along the lines of a square, where `fluxTest` is the transposed derivative of a line. */
function testSquareFluxes(args: SeArgs, fluxes: usize, to: usize): void {
  const n = args.rimNodes / 4 + 1;
  const derivatives = args.fluxTest;
  const line = n * 2 * VECTOR;
  for (let j: usize = 0; j < n; j++) {
    for (let i: usize = 0; i < n; i++, to += RECORD) {
      let sumR = both(0);
      let sumS = sumR;
      let r = fluxes + j * line;
      let s = fluxes + i * 2 * VECTOR;
      let derivativeS = derivatives + j * n * 8;
      let derivativeR = derivatives + i * n * 8;
      for (const end = r + line; r < end; r += 2 * VECTOR, s += line, derivativeR += 8, derivativeS += 8) {
        sumR = madd(v128.load64_splat(derivativeR), get(r, 0), sumR);
        sumS = madd(v128.load64_splat(derivativeS), get(s, 1), sumS);
      }
      put(to, 0, add(sumR, sumS));
    }
  }
}

/** Takes the mean out of the height's change, and multiplies each record by its point's area. */
function weighChange(change: usize, areas: usize, points: usize): void {
  let gain = both(0);
  let whole = gain;
  for (let k: usize = 0; k < points; k++) {
    gain = madd(get(areas + k * VECTOR, 0), get(change + k * RECORD, 0), gain);
    whole = add(whole, get(areas + k * VECTOR, 0));
  }
  const mean = f64x2.div(gain, whole);
  for (let k: usize = 0; k < points; k++) {
    const at = change + k * RECORD;
    const area = get(areas + k * VECTOR, 0);
    putRecord(
      at,
      mul(area, sub(get(at, 0), mean)),
      mul(area, get(at, 1)),
      mul(area, get(at, 2)),
      mul(area, get(at, 3)),
    );
  }
}
