/** The kernels of kinks.ts. */
import { VECTOR } from "../../runtime/layout.js";
import { add, both, dot, get, madd, mul, put, sub, word } from "../../runtime/simd.as";
import { RECORD } from "../../spaces/elements/layout.js";
import { multiplyRows } from "../../spaces/elements/matrix.as";
import { deliver, readPair } from "./integrals.as";
import { ENTRY, Kinks, Plan, Rim } from "./layout.js";
import { putEntries, readEntries, scratch, tableOf } from "./records.as";

const RIM_BYTES: usize = Rim.Size * VECTOR;

/** Writes each element's pieces of the mean of one component of the gradient of the state at Input. */
export function shareGradient(plan: usize, thread: i32, begin: usize, end: usize): void {
  const block = word(plan, Kinks.Block);
  const rim = word(block, Plan.RimNodes);
  for (let pair = begin; pair < end; pair++) {
    takeSlopes(plan, thread, pair);
    const diagonal = tableOf(block, Plan.RimDiagonal, pair, Plan.RimNodes, VECTOR);
    const pieces = tableOf(block, Plan.Pieces, pair, Plan.RimNodes, 2 * ENTRY);
    for (let k: usize = 0; k < rim; k++) {
      const node = word(plan, Kinks.Geometry) + (pair * rim + k) * RIM_BYTES + word(plan, Kinks.Component) * VECTOR;
      const r = mul(get(diagonal + k * VECTOR, 0), get(node, Rim.Rx));
      const s = mul(get(diagonal + k * VECTOR, 0), get(node, Rim.Sx));
      const byR = scratch(block, thread, 1) + k * RECORD;
      const byS = scratch(block, thread, 2) + k * RECORD;
      const piece = pieces + 2 * k * ENTRY;
      putEntries(
        piece,
        piece + ENTRY,
        blend(r, byR, s, byS, 0),
        blend(r, byR, s, byS, 1),
        blend(r, byR, s, byS, 2),
        blend(r, byR, s, byS, 3),
      );
    }
  }
}

/** Integrates each element's excess over the mean gradient against the gradients of its nodes' polynomials. */
export function integrateKinks(plan: usize, thread: i32, begin: usize, end: usize): void {
  const block = word(plan, Kinks.Block);
  const rim = word(block, Plan.RimNodes);
  const integrals = scratch(block, thread, 0);
  const byR = scratch(block, thread, 1);
  const byS = scratch(block, thread, 2);
  const spare = scratch(block, thread, 3);
  for (let pair = begin; pair < end; pair++) {
    takeSlopes(plan, thread, pair);
    const sources = tableOf(block, Plan.RimSources, pair, Plan.RimNodes, 8);
    readEntries(word(plan, Kinks.MeanX), sources, rim, integrals);
    readEntries(word(plan, Kinks.MeanY), sources, rim, spare);
    readEntries(word(plan, Kinks.MeanZ), sources, rim, scratch(block, thread, 4));
    weighExcess(
      word(plan, Kinks.Geometry) + pair * rim * RIM_BYTES,
      rim,
      byR,
      byS,
      integrals,
      spare,
      scratch(block, thread, 4),
    );
    multiplyRows(word(plan, Kinks.TestR), byR, integrals, 1);
    multiplyRows(word(plan, Kinks.TestS), byS, spare, 1);
    for (let at: usize = 0; at < word(block, Plan.Nodes) * RECORD; at += VECTOR) {
      const isFixed = word(block, Plan.Advection) && at % RECORD > 0;
      put(integrals + at, 0, isFixed ? both(0) : add(get(integrals + at, 0), get(spare + at, 0)));
    }
    deliver(block, pair, integrals, spare);
  }
}

/** Leaves the slopes by r and by s at a pair's rim in lists 1 and 2. */
function takeSlopes(plan: usize, thread: i32, pair: usize): void {
  const block = word(plan, Kinks.Block);
  const nodal = scratch(block, thread, 0);
  readPair(block, pair, nodal);
  multiplyRows(word(plan, Kinks.SlopeR), nodal, scratch(block, thread, 1), 1);
  multiplyRows(word(plan, Kinks.SlopeS), nodal, scratch(block, thread, 2), 1);
}

/** @inline */
function blend(r: v128, byR: usize, s: v128, byS: usize, index: i32): v128 {
  return madd(r, get(byR, index), mul(s, get(byS, index)));
}

/** Replaces the slopes by the weighted excess of their gradient over the mean one, times ∇r and times ∇s. */
function weighExcess(geometry: usize, rim: usize, byR: usize, byS: usize, x: usize, y: usize, z: usize): void {
  for (let at: usize = 0; at < rim * RECORD; at += VECTOR) {
    const node = geometry + (at / RECORD) * RIM_BYTES;
    const dx = sub(blend(get(node, Rim.Rx), byR + at, get(node, Rim.Sx), byS + at, 0), get(x + at, 0));
    const dy = sub(blend(get(node, Rim.Ry), byR + at, get(node, Rim.Sy), byS + at, 0), get(y + at, 0));
    const dz = sub(blend(get(node, Rim.Rz), byR + at, get(node, Rim.Sz), byS + at, 0), get(z + at, 0));
    const weight = get(node, Rim.Weight);
    put(byR + at, 0, mul(weight, dot(dx, dy, dz, get(node, Rim.Rx), get(node, Rim.Ry), get(node, Rim.Rz))));
    put(byS + at, 0, mul(weight, dot(dx, dy, dz, get(node, Rim.Sx), get(node, Rim.Sy), get(node, Rim.Sz))));
  }
}
