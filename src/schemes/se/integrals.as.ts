/** The integrals of each element against its nodes' polynomials: of the equations, and of the filter's change. */
import { VECTOR } from "../../runtime/layout.js";
import { add, both, dot, get, madd, msub, mul, put, real, sub, word } from "../../runtime/simd.as";
import { differentiateSquare } from "../../spaces/elements/derivative.as";
import { RECORD } from "../../spaces/elements/layout.js";
import { multiplyRows, putRecord, transform } from "../../spaces/elements/matrix.as";
import { along } from "../dg/parts.as";
import { Plan, Point } from "./layout.js";
import { eliminateInterior } from "./mass.as";
import { readEntries, scratch, tableOf, writeEntries } from "./records.as";

const POINT_BYTES: usize = Point.Size * VECTOR;

/** Integrates the rate of change of the state at Input. */
export function integrateRate(plan: usize, thread: i32, begin: usize, end: usize): void {
  const nodal = scratch(plan, thread, 0);
  const value = word(plan, Plan.Diagonal) ? nodal : scratch(plan, thread, 1);
  const byR = scratch(plan, thread, 2);
  const byS = scratch(plan, thread, 3);
  const spare = scratch(plan, thread, 4);
  for (let pair = begin; pair < end; pair++) {
    readPair(plan, pair, nodal);
    if (value !== nodal) multiplyRows(word(plan, Plan.Value), nodal, value, 1);
    if (word(plan, Plan.Square)) {
      differentiateSquare(word(plan, Plan.ValueR), nodal, byR, nodal, byS);
    } else {
      multiplyRows(word(plan, Plan.ValueR), nodal, byR, 1);
      multiplyRows(word(plan, Plan.ValueS), nodal, byS, 1);
    }
    integrands(plan, pair, value, byR, byS, spare);
    if (value !== nodal) multiplyRows(word(plan, Plan.Test), value, nodal, 1);
    if (word(plan, Plan.Square)) testSquareFluxes(plan, spare, nodal);
    else testTriangleFluxes(plan, spare, nodal);
    deliver(plan, pair, nodal, spare);
  }
}

/** Integrates what the filter would add to the state at Input, less the mass that this would add to the element. */
export function integrateFilter(plan: usize, thread: i32, begin: usize, end: usize): void {
  const nodal = scratch(plan, thread, 0);
  const change = word(plan, Plan.Diagonal) ? nodal : scratch(plan, thread, 1);
  const smooth = scratch(plan, thread, 2);
  const spare = scratch(plan, thread, 3);
  for (let pair = begin; pair < end; pair++) {
    readPair(plan, pair, nodal);
    transform(word(plan, Plan.Filter), nodal, smooth, spare);
    for (let at: usize = 0; at < word(plan, Plan.Nodes) * RECORD; at += VECTOR) {
      const isFixed = word(plan, Plan.Advection) && at % RECORD > 0;
      put(nodal + at, 0, isFixed ? both(0) : sub(get(smooth + at, 0), get(nodal + at, 0)));
    }
    if (change !== nodal) multiplyRows(word(plan, Plan.Value), nodal, change, 1);
    weighChange(change, tableOf(plan, Plan.Areas, pair, Plan.Points, VECTOR), word(plan, Plan.Points));
    if (change !== nodal) multiplyRows(word(plan, Plan.Test), change, nodal, 1);
    deliver(plan, pair, nodal, spare);
  }
}

export function readPair(plan: usize, pair: usize, to: usize): void {
  readEntries(word(plan, Plan.Input), tableOf(plan, Plan.Sources, pair, Plan.Nodes, 8), word(plan, Plan.Nodes), to);
}

export function deliver(plan: usize, pair: usize, integrals: usize, spare: usize): void {
  if (!word(plan, Plan.Diagonal)) eliminateInterior(plan, pair, integrals, spare);
  writeEntries(integrals, word(plan, Plan.Nodes), tableOf(plan, Plan.Targets, pair, Plan.Nodes, 8));
}

/** Replaces the state at each point by its weighted acceleration, and writes the two fluxes of mass to `fluxes`. */
function integrands(plan: usize, pair: usize, q: usize, byR: usize, byS: usize, fluxes: usize): void {
  const advection = word(plan, Plan.Advection);
  const coupled = word(plan, Plan.Coupled);
  const gravity = both(real(plan, Plan.Gravity));
  const zero = both(0);
  let point = tableOf(plan, Plan.Geometry, pair, Plan.Points, POINT_BYTES);
  const end = q + word(plan, Plan.Points) * RECORD;
  for (; q < end; q += RECORD, byR += RECORD, byS += RECORD, point += POINT_BYTES, fluxes += 2 * VECTOR) {
    const h = sub(get(q, 0), get(point, Point.Ground));
    const flowR = along(q, point, Point.Ax);
    const flowS = along(q, point, Point.Bx);
    put(fluxes, 0, mul(h, flowR));
    put(fluxes, 1, mul(h, flowS));
    if (advection) {
      putRecord(q, zero, zero, zero, zero);
      continue;
    }
    const f = get(point, Point.Coriolis);
    const pullR = msub(gravity, get(byR, 0), mul(f, flowS));
    const pullS = msub(gravity, get(byS, 0), msub(f, flowR, zero));
    const x = madd(pullS, get(point, Point.Bx), mul(pullR, get(point, Point.Ax)));
    put(q, 1, msub(flowR, get(byR, 1), msub(flowS, get(byS, 1), x)));
    const y = madd(pullS, get(point, Point.By), mul(pullR, get(point, Point.Ay)));
    put(q, 2, msub(flowR, get(byR, 2), msub(flowS, get(byS, 2), y)));
    const z = madd(pullS, get(point, Point.Bz), mul(pullR, get(point, Point.Az)));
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
  const x = msub(get(point, Point.Az), get(point, Point.By), mul(get(point, Point.Ay), get(point, Point.Bz)));
  const y = msub(get(point, Point.Ax), get(point, Point.Bz), mul(get(point, Point.Az), get(point, Point.Bx)));
  const z = msub(get(point, Point.Ay), get(point, Point.Bx), mul(get(point, Point.Ax), get(point, Point.By)));
  const upward = f64x2.div(dot(get(q, 1), get(q, 2), get(q, 3), x, y, z), dot(x, y, z, x, y, z));
  put(q, 1, msub(upward, x, get(q, 1)));
  put(q, 2, msub(upward, y, get(q, 2)));
  put(q, 3, msub(upward, z, get(q, 3)));
}

/**
 * Sets the height's integrals from the fluxes. Only one of a record's four vectors has a flux, so the kernels for
 * records would waste three quarters of their work. `Slopes` has four nodes at a time: each point's r, then its s.
 */
function testTriangleFluxes(plan: usize, fluxes: usize, to: usize): void {
  const last = fluxes + word(plan, Plan.Points) * 2 * VECTOR;
  let entry = word(plan, Plan.Slopes);
  for (const end = to + word(plan, Plan.Nodes) * RECORD; to < end; to += 4 * RECORD) {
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

/** The same along the lines of a square, where `Slopes` is the transposed derivative of a line. */
function testSquareFluxes(plan: usize, fluxes: usize, to: usize): void {
  const n = word(plan, Plan.RimNodes) / 4 + 1;
  const slopes = word(plan, Plan.Slopes);
  const line = n * 2 * VECTOR;
  for (let j: usize = 0; j < n; j++) {
    for (let i: usize = 0; i < n; i++, to += RECORD) {
      let sumR = both(0);
      let sumS = sumR;
      let r = fluxes + j * line;
      let s = fluxes + i * 2 * VECTOR;
      let slopeS = slopes + j * n * 8;
      let slopeR = slopes + i * n * 8;
      for (const end = r + line; r < end; r += 2 * VECTOR, s += line, slopeR += 8, slopeS += 8) {
        sumR = madd(v128.load64_splat(slopeR), get(r, 0), sumR);
        sumS = madd(v128.load64_splat(slopeS), get(s, 1), sumS);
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
