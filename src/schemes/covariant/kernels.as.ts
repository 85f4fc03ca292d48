import { VECTOR } from "../../runtime/layout.js";
import { both, get, madd, put, real, sub, word } from "../../runtime/simd.as";
import { RECORD } from "../../spaces/elements/layout.js";
import { multiplyRows } from "../../spaces/elements/matrix.as";
import { addPairProduct } from "../../spaces/elements/pair-matrix.as";
import { addState, clearRecords } from "../dg/parts.as";
import { advectedIntegrands, advectedSideFluxes, integrands, sideFluxes } from "./fluxes.as";
import { Plan } from "./layout.js";

/** One Runge-Kutta stage for pairs `begin` up to `end`. Neighbours read only Input, so Output may be Base. */
export function stage(plan: usize, thread: i32, begin: usize, end: usize): void {
  const nodes = word(plan, Plan.Nodes);
  const integrals = word(plan, Plan.Scratch) + usize(thread) * word(plan, Plan.ScratchBytes);
  const rate = integrals + nodes * RECORD;
  const points = rate + nodes * RECORD;
  const advection = word(plan, Plan.Advection);
  for (let pair = begin; pair < end; pair++) {
    const state = word(plan, Plan.Input) + pair * nodes * RECORD;
    multiplyRows(word(plan, Plan.Value), state, points, 1);
    if (advection) advectedIntegrands(plan, pair, points);
    else integrands(plan, pair, points);
    multiplyRows(word(plan, Plan.Test), points, integrals, 1);
    if (advection) advectedSideFluxes(plan, pair, state, points);
    else sideFluxes(plan, pair, state, points);
    addSides(plan, points, integrals);
    clearRecords(rate, nodes);
    const inverseMass = word(plan, Plan.InverseMass) + pair * nodes * nodes * VECTOR;
    addPairProduct(inverseMass, nodes, nodes, nodes * VECTOR, VECTOR, integrals, rate);
    advance(plan, pair * nodes * RECORD, rate);
  }
}

/** Integrates the list of fluxes along each side, into the records that follow it, and adds those at their nodes. */
function addSides(plan: usize, fluxes: usize, integrals: usize): void {
  const count = word(plan, Plan.SideNodes);
  const indices = word(plan, Plan.SideIndices);
  const inflows = fluxes + count * RECORD;
  multiplyRows(word(plan, Plan.SideTest), fluxes, inflows, 3);
  for (let k: usize = 0; k < count; k++) {
    addState(integrals + load<u32>(indices + k * 4) * RECORD, inflows + k * RECORD);
  }
}

/** Adding a change to Base, rather than blending two states, keeps the rounding of 1/3 and 2/3 out of the mass. */
function advance(plan: usize, offset: usize, rate: usize): void {
  const step = both(real(plan, Plan.Step));
  const share = both(real(plan, Plan.Share));
  const lowest = both(real(plan, Plan.Lowest));
  const highest = both(real(plan, Plan.Highest));
  const input = word(plan, Plan.Input) + offset;
  const base = word(plan, Plan.Base) + offset;
  const out = word(plan, Plan.Output) + offset;
  const bytes = word(plan, Plan.Nodes) * RECORD;
  let sound = i64x2.splat(-1);
  for (let at: usize = 0; at < bytes; at += RECORD) {
    const h = advanced(base + at, input + at, rate + at, 0, step, share);
    put(out + at, 0, h);
    put(out + at, 1, advanced(base + at, input + at, rate + at, 1, step, share));
    put(out + at, 2, advanced(base + at, input + at, rate + at, 2, step, share));
    sound = v128.and(sound, v128.and(f64x2.gt(h, lowest), f64x2.lt(h, highest)));
  }
  if (out === base && !i64x2.all_true(sound)) store<i32>(word(plan, Plan.Alarm), 1);
}

/** @inline */
function advanced(base: usize, input: usize, rate: usize, index: i32, step: v128, share: v128): v128 {
  const start = get(base, index);
  return madd(share, madd(step, get(rate, index), sub(get(input, index), start)), start);
}
