/** The right-hand side of collocated.as.ts with every integral taken by a cubature, and the full mass matrix. */
import { VECTOR } from "../../runtime/layout.js";
import { add, both, get, madd, msub, mul, real, word } from "../../runtime/simd.as";
import { RECORD } from "../../spaces/elements/layout.js";
import { multiplyRows, putRecord, transform } from "../../spaces/elements/matrix.as";
import { NORMAL, Plan, Point } from "./layout.js";
import {
  addAdvectedFlux,
  addLinearFlux,
  addRecords,
  addSideFlux,
  addState,
  addToDepth,
  along,
  clearRecords,
  gather,
  geometryOf,
  list,
  NODE_BYTES,
  putFlux,
  putTangent,
  stateOf,
  wallsOf,
} from "./parts.as";
import { divideByDepths, weighFluxes } from "./weighted.as";

const POINT_BYTES: usize = Point.Size * VECTOR;

/** Writes the rate of change of a pair's state to `rate`. */
export function exactRate(plan: usize, thread: i32, pair: usize, rate: usize): void {
  const value = list(plan, thread, 1);
  const byR = list(plan, thread, 2);
  const byS = list(plan, thread, 3);
  const spare = list(plan, thread, 4);
  const integrals = list(plan, thread, 5);
  const nodes = word(plan, Plan.Nodes);
  const state = stateOf(plan, Plan.Input, pair);
  transform(word(plan, Plan.Value), state, value, spare);
  transform(word(plan, Plan.ValueR), state, byR, spare);
  transform(word(plan, Plan.ValueS), state, byS, spare);
  const inside = integrands(plan, pair, value, byR, byS);
  if (word(plan, Plan.Weighted)) {
    const points = word(plan, Plan.Points);
    divideByDepths(value, word(plan, Plan.PointDepths) + pair * points * VECTOR, points);
  }
  transform(word(plan, Plan.Test), value, integrals, spare);
  if (word(plan, Plan.Weak)) {
    transform(word(plan, Plan.TestR), byR, value, spare);
    addRecords(integrals, value, nodes);
    transform(word(plan, Plan.TestS), byS, value, spare);
    addRecords(integrals, value, nodes);
  }
  const outflow = sideIntegrals(plan, pair, value, byR, byS, spare);
  for (let k: usize = 0; k < word(plan, Plan.Sides) * word(plan, Plan.SideNodes); k++) {
    addState(integrals + load<u32>(word(plan, Plan.SideIndices) + k * 4) * RECORD, value + k * RECORD);
  }
  solveMass(plan, pair, integrals, rate);
  // On a curved element, a cubature of degree 2N misses the integral of div m.
  if (word(plan, Plan.Rebalanced)) addToDepth(plan, pair, rate, f64x2.neg(add(inside, outflow)));
}

/**
 * Replaces the state and its slopes at each point by what multiplies a test function and, if weak, its slopes. Returns
 * the integral of the first for h.
 */
function integrands(plan: usize, pair: usize, q: usize, byR: usize, byS: usize): v128 {
  const count = word(plan, Plan.Points);
  const weak = word(plan, Plan.Weak);
  const advection = word(plan, Plan.Advection);
  const gravity = both(real(plan, Plan.Gravity));
  const linear = word(plan, Plan.Linear);
  const zero = both(0);
  let total = zero;
  let rest = word(plan, Plan.PointDepths) + pair * count * VECTOR;
  let point = word(plan, Plan.PointGeometry) + pair * count * POINT_BYTES;
  for (const end = q + count * RECORD; q < end; q += RECORD, byR += RECORD, byS += RECORD, point += POINT_BYTES) {
    const h = get(q, 0);
    const flowR = along(q, point, Point.Ax);
    const flowS = along(q, point, Point.Bx);
    const spread = add(add(along(byR, point, Point.Ax), along(byS, point, Point.Bx)), along(q, point, Point.Cx));
    const carried = madd(flowR, get(byR, 0), mul(flowS, get(byS, 0)));
    let rise = f64x2.neg(advection ? madd(h, spread, carried) : spread);
    let x = zero;
    let y = zero;
    let z = zero;
    if (!advection) {
      const f = get(point, Point.Coriolis);
      const weight = mul(gravity, linear ? get(rest, 0) : h);
      const pushR = msub(f, flowS, mul(weight, add(get(byR, 0), get(point, Point.GroundR))));
      const pushS = madd(f, flowR, mul(weight, add(get(byS, 0), get(point, Point.GroundS))));
      x = msub(pushS, get(point, Point.Bx), msub(pushR, get(point, Point.Ax), zero));
      y = msub(pushS, get(point, Point.By), msub(pushR, get(point, Point.Ay), zero));
      z = msub(pushS, get(point, Point.Bz), msub(pushR, get(point, Point.Az), zero));
    }
    if (weak) {
      rise = zero;
      putFlux(byR, q, flowR, advection, linear);
      putFlux(byS, q, flowS, advection, linear);
    } else if (!(advection | linear)) {
      const inverse = f64x2.div(both(1), h);
      const speedR = mul(flowR, inverse);
      const speedS = mul(flowS, inverse);
      const dilation = mul(inverse, msub(inverse, carried, spread));
      x = msub(dilation, get(q, 1), msub(speedR, get(byR, 1), msub(speedS, get(byS, 1), x)));
      y = msub(dilation, get(q, 2), msub(speedR, get(byR, 2), msub(speedS, get(byS, 2), y)));
      z = msub(dilation, get(q, 3), msub(speedR, get(byR, 3), msub(speedS, get(byS, 3), z)));
    }
    putRecord(q, rise, x, y, z);
    total = add(total, rise);
    rest += VECTOR;
  }
  return total;
}

/** Writes to `to` the integral of the flux inward against each node of each side. Returns that of the own mass flux outward. */
function sideIntegrals(plan: usize, pair: usize, to: usize, inside: usize, outside: usize, flux: usize): v128 {
  const sides = word(plan, Plan.Sides);
  const nodes = sides * word(plan, Plan.SideNodes);
  const points = sides * word(plan, Plan.SidePoints);
  const input = word(plan, Plan.Input);
  const state = stateOf(plan, Plan.Input, pair);
  const across = word(plan, Plan.Across) + pair * nodes * 8;
  for (let k: usize = 0; k < nodes; k++) {
    const own = state + load<u32>(word(plan, Plan.SideIndices) + k * 4) * RECORD;
    putRecord(to + k * RECORD, get(own, 0), get(own, 1), get(own, 2), get(own, 3));
  }
  multiplyRows(word(plan, Plan.SideValue), to, inside, sides);
  for (let k: usize = 0; k < nodes; k++) {
    const a = input + load<u32>(across + k * 8);
    const b = input + load<u32>(across + k * 8, 4);
    putRecord(to + k * RECORD, gather(a, b, 0), gather(a, b, 1), gather(a, b, 2), gather(a, b, 3));
  }
  multiplyRows(word(plan, Plan.SideValue), to, outside, sides);

  const advection = word(plan, Plan.Advection);
  const gravity = both(real(plan, Plan.Gravity));
  const ownShare = both(word(plan, Plan.Weak) ? 0.5 : -0.5);
  const normals = word(plan, Plan.SideNormals) + pair * points * NORMAL;
  const depths = word(plan, Plan.SideDepths) + pair * points * VECTOR;
  let outflow = both(0);
  clearRecords(flux, points);
  for (let side: usize = 0, k: usize = 0; side < sides; side++) {
    const walls = wallsOf(plan, pair, side);
    for (const end = k + word(plan, Plan.SidePoints); k < end; k++) {
      const nx = get(normals + k * NORMAL, 0);
      const ny = get(normals + k * NORMAL, 1);
      const nz = get(normals + k * NORMAL, 2);
      const own = inside + k * RECORD;
      const out = outside + k * RECORD;
      const at = flux + k * RECORD;
      let flow: v128;
      if (advection) {
        flow = addAdvectedFlux(at, both(1), own, get(out, 0), nx, ny, nz, walls, ownShare);
      } else if (word(plan, Plan.Linear)) {
        const weight = mul(gravity, get(depths + k * VECTOR, 0));
        flow = addLinearFlux(at, both(1), own, out, out + 8, nx, ny, nz, walls, weight, ownShare);
      } else {
        flow = addSideFlux(at, both(1), own, out, out + 8, nx, ny, nz, walls, gravity, ownShare);
      }
      outflow = madd(v128.load64_splat(word(plan, Plan.SidePointWeights) + k * 8), flow, outflow);
    }
  }
  if (word(plan, Plan.Weighted)) weighFluxes(plan, pair, flux, inside, outside);
  multiplyRows(word(plan, Plan.SideTest), flux, to, sides);
  return outflow;
}

function solveMass(plan: usize, pair: usize, integrals: usize, rate: usize): void {
  const nodes = word(plan, Plan.Nodes);
  const last = integrals + nodes * RECORD;
  const toMomentum = word(plan, Plan.MomentumMass) - word(plan, Plan.InverseMass);
  let entry = word(plan, Plan.InverseMass) + pair * nodes * nodes * VECTOR;
  let node = geometryOf(plan, pair);
  for (const end = rate + nodes * RECORD; rate < end; rate += RECORD, node += NODE_BYTES) {
    let h = both(0);
    let x = h;
    let y = h;
    let z = h;
    for (let at = integrals; at < last; at += RECORD, entry += VECTOR) {
      const factor = get(entry + toMomentum, 0);
      h = madd(get(entry, 0), get(at, 0), h);
      x = madd(factor, get(at, 1), x);
      y = madd(factor, get(at, 2), y);
      z = madd(factor, get(at, 3), z);
    }
    putTangent(rate, node, h, x, y, z);
  }
}
