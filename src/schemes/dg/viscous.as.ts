/**
 * Viscosity as the Laplacian of the free surface η, the divergence δ and the vorticity ζ:
 *
 *   ∂h/∂t = ν div ∇η,   ∂u/∂t = ν (∇δ + k × ∇ζ)
 *
 * It takes two sweeps, each with the mean of the two values at a side (Bassi and Rebay 1997). The first stores ζ and
 * G = ∇η + δ k, which fill one record. At a wall the normal parts of u and of ∇η vanish, and so does ζ: free slip.
 */
import { VECTOR } from "../../runtime/layout.js";
import { add, both, dot, get, madd, msub, mul, put, real, sub, word } from "../../runtime/simd.as";
import { RECORD } from "../../spaces/elements/layout.js";
import { multiplyRows, putRecord } from "../../spaces/elements/matrix.as";
import { differentiate } from "./collocated.as";
import { Node, Plan } from "./layout.js";
import {
  addRecords,
  addToDepth,
  along,
  carrier,
  facing,
  geometryOf,
  groundOf,
  list,
  NODE_BYTES,
  putSideNormal,
  putTangent,
  sideNode,
  stateOf,
  wallsOf,
} from "./parts.as";
import { addFlowRates } from "./sources.as";

/** The first sweep, from the state at Input to Slopes. */
export function slopes(plan: usize, thread: i32, begin: usize, end: usize): void {
  for (let pair = begin; pair < end; pair++) putSlopes(plan, thread, pair);
}

function putSlopes(plan: usize, thread: i32, pair: usize): void {
  const flow = list(plan, thread, 1);
  const byR = list(plan, thread, 2);
  const byS = list(plan, thread, 3);
  const jumps = list(plan, thread, 4);
  const nodes = word(plan, Plan.Nodes);
  const state = stateOf(plan, Plan.Input, pair);
  for (let k: usize = 0; k < nodes; k++) {
    const q = state + k * RECORD;
    const ground = groundOf(plan, pair, k);
    const inverse = f64x2.div(both(1), carrier(plan, get(q, 0), ground));
    const surface = add(get(q, 0), ground);
    putRecord(flow + k * RECORD, surface, mul(inverse, get(q, 1)), mul(inverse, get(q, 2)), mul(inverse, get(q, 3)));
  }
  differentiate(plan, Plan.SlopeR, flow, byR, flow, byS);
  flowJumps(plan, pair, flow, jumps);

  // From here a record of `flow` holds J ζ, J δ, and the slopes of η by r and by s.
  for (let at: usize = 0, node = geometryOf(plan, pair); at < nodes * RECORD; at += RECORD, node += NODE_BYTES) {
    const up = upwardOf(plan, pair, at);
    const curl = add(turning(up, node + Node.Ax * VECTOR, byR + at), turning(up, node + Node.Bx * VECTOR, byS + at));
    const spread = add(along(byR + at, node, Node.Ax), along(byS + at, node, Node.Bx));
    putRecord(flow + at, curl, spread, get(byR + at, 0), get(byS + at, 0));
  }
  addLifted(plan, jumps, flow, byR);

  const out = stateOf(plan, Plan.Slopes, pair);
  for (let at: usize = 0, node = geometryOf(plan, pair); at < nodes * RECORD; at += RECORD, node += NODE_BYTES) {
    const scale = get(node, Node.InverseJacobian);
    put(out + at, 0, mul(scale, get(flow + at, 0)));
    for (let k = 0; k < 3; k++) {
      const slope = madd(get(flow + at, 2), get(node, Node.Ax + k), mul(get(flow + at, 3), get(node, Node.Bx + k)));
      put(out + at, 1 + k, mul(scale, madd(get(flow + at, 1), get(upwardOf(plan, pair, at), 1 + k), slope)));
    }
  }
}

/** What half the jumps of η and u at each node of each side add to J ζ, J δ and the two slopes of η. */
function flowJumps(plan: usize, pair: usize, flow: usize, jumps: usize): void {
  const count = word(plan, Plan.SideNodes);
  const half = both(0.5);
  const state = stateOf(plan, Plan.Input, pair);
  const normal = jumps + word(plan, Plan.ListBytes);
  for (let side: usize = 0, k: usize = 0; side < word(plan, Plan.Sides); side++) {
    const walls = wallsOf(plan, pair, side);
    const direction = word(plan, Plan.SideDirections) + side * 16;
    for (const end = k + count; k < end; k++, jumps += RECORD) {
      const index = sideNode(plan, k);
      const own = flow + index * RECORD;
      putSideNormal(normal, direction, geometryOf(plan, pair) + index * NODE_BYTES);
      const h = facing(plan, Plan.Input, pair, k, 0);
      const inverse = f64x2.div(half, carrier(plan, h, groundOf(plan, pair, index)));
      for (let i = 1; i < 4; i++) {
        put(jumps, i, sub(mul(inverse, facing(plan, Plan.Input, pair, k, i)), mul(half, get(own, i))));
      }
      const rise = mul(half, sub(h, get(state + index * RECORD, 0)));
      const curl = turning(upwardOf(plan, pair, index * RECORD), normal, jumps);
      const spread = msub(walls, along(own, normal, 0), along(jumps, normal, 0));
      putRecord(
        jumps,
        curl,
        spread,
        mul(rise, v128.load64_splat(direction)),
        mul(rise, v128.load64_splat(direction, 8)),
      );
    }
  }
}

/** The second sweep, which adds the viscous term of a pair to `rate`. */
export function addViscosity(plan: usize, thread: i32, pair: usize, rate: usize): void {
  const fromR = list(plan, thread, 1);
  const fromS = list(plan, thread, 2);
  const byR = list(plan, thread, 3);
  const byS = list(plan, thread, 4);
  const bytes = word(plan, Plan.Nodes) * RECORD;
  const own = stateOf(plan, Plan.Slopes, pair);
  for (let at: usize = 0, node = geometryOf(plan, pair); at < bytes; at += RECORD, node += NODE_BYTES) {
    const spread = along(own + at, upwardOf(plan, pair, at), 1);
    putRecord(fromR + at, along(own + at, node, Node.Ax), spread, get(own + at, 0), both(0));
    putRecord(fromS + at, along(own + at, node, Node.Bx), spread, get(own + at, 0), both(0));
  }
  differentiate(plan, Plan.SlopeR, fromR, byR, fromS, byS);

  const total = fromR;
  for (let at: usize = 0, node = geometryOf(plan, pair); at < bytes; at += RECORD, node += NODE_BYTES) {
    const up = upwardOf(plan, pair, at);
    putRecord(total + at, add(get(byR + at, 0), get(byS + at, 0)), both(0), both(0), both(0));
    addPush(total + at, up, node + Node.Ax * VECTOR, get(byR + at, 1), get(byR + at, 2));
    addPush(total + at, up, node + Node.Bx * VECTOR, get(byS + at, 1), get(byS + at, 2));
  }
  slopeJumps(plan, pair, byR);
  addLifted(plan, byR, total, byS);
  toRates(plan, pair, total);
  addFlowRates(plan, pair, rate, total);
}

/** What half the jumps of ∇η, δ and ζ at each node of each side add to J times the rates of h and u, over ν. */
function slopeJumps(plan: usize, pair: usize, jumps: usize): void {
  const count = word(plan, Plan.SideNodes);
  const half = both(0.5);
  const normal = jumps + word(plan, Plan.ListBytes);
  for (let side: usize = 0, k: usize = 0; side < word(plan, Plan.Sides); side++) {
    const walls = wallsOf(plan, pair, side);
    const direction = word(plan, Plan.SideDirections) + side * 16;
    for (const end = k + count; k < end; k++, jumps += RECORD) {
      const index = sideNode(plan, k);
      const own = stateOf(plan, Plan.Slopes, pair) + index * RECORD;
      const up = upwardOf(plan, pair, index * RECORD);
      putSideNormal(normal, direction, geometryOf(plan, pair) + index * NODE_BYTES);
      for (let i = 0; i < 4; i++) put(jumps, i, mul(half, sub(facing(plan, Plan.Slopes, pair, k, i), get(own, i))));
      const curl = msub(walls, get(own, 0), get(jumps, 0));
      const spread = along(jumps, up, 1);
      putRecord(jumps, msub(walls, along(own, normal, 0), along(jumps, normal, 0)), both(0), both(0), both(0));
      addPush(jumps, up, normal, spread, curl);
    }
  }
}

/** Multiplies by ν / J. The mass that a cubature measures is not quite the one that this term keeps, so that is made up. */
function toRates(plan: usize, pair: usize, total: usize): void {
  const nodes = word(plan, Plan.Nodes);
  const viscosity = both(real(plan, Plan.Viscosity));
  const areas = word(plan, Plan.Areas) + pair * nodes * VECTOR;
  let missed = both(0);
  for (let k: usize = 0, node = geometryOf(plan, pair); k < nodes; k++, node += NODE_BYTES) {
    const at = total + k * RECORD;
    const scale = mul(viscosity, get(node, Node.InverseJacobian));
    const weight = mul(viscosity, v128.load64_splat(word(plan, Plan.Weights) + k * 8));
    missed = madd(get(at, 0), msub(scale, get(areas + k * VECTOR, 0), weight), missed);
    putTangent(
      at,
      node,
      mul(scale, get(at, 0)),
      mul(scale, get(at, 1)),
      mul(scale, get(at, 2)),
      mul(scale, get(at, 3)),
    );
  }
  addToDepth(plan, pair, total, missed);
}

/** Adds to the records of the nodes what the records of the sides' nodes give them. */
function addLifted(plan: usize, jumps: usize, to: usize, spare: usize): void {
  if (word(plan, Plan.Sides) === 3) {
    multiplyRows(word(plan, Plan.Lift), jumps, spare, 1);
    addRecords(to, spare, word(plan, Plan.Nodes));
    return;
  }
  const lift = both(real(plan, Plan.Lift));
  for (let k: usize = 0; k < 4 * word(plan, Plan.SideNodes); k++, jumps += RECORD) {
    const at = to + sideNode(plan, k) * RECORD;
    for (let i = 0; i < 4; i++) put(at, i, madd(lift, get(jumps, i), get(at, i)));
  }
}

/** The record whose motion is k, for the node `at` bytes into a pair's records. @inline */
function upwardOf(plan: usize, pair: usize, at: usize): usize {
  return stateOf(plan, Plan.Upward, pair) + at;
}

/** Component `i` of k × a, where `a` is the address of three vectors. @inline */
function turned(up: usize, a: usize, i: i32): v128 {
  const j = (i + 1) % 3;
  const k = (i + 2) % 3;
  return msub(get(up, 1 + k), get(a, j), mul(get(up, 1 + j), get(a, k)));
}

/** The product of k × a with the motion in `record`. @inline */
function turning(up: usize, a: usize, record: usize): v128 {
  return dot(turned(up, a, 0), turned(up, a, 1), turned(up, a, 2), get(record, 1), get(record, 2), get(record, 3));
}

/** Adds `spread` times a and `curl` times k × a to the motion in `to`. @inline */
function addPush(to: usize, up: usize, a: usize, spread: v128, curl: v128): void {
  put(to, 1, madd(spread, get(a, 0), madd(curl, turned(up, a, 0), get(to, 1))));
  put(to, 2, madd(spread, get(a, 1), madd(curl, turned(up, a, 1), get(to, 2))));
  put(to, 3, madd(spread, get(a, 2), madd(curl, turned(up, a, 2), get(to, 3))));
}
