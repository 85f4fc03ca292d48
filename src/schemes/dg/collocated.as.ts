/**
 * The right-hand side with integrals taken at the nodes. With m = h u and η = h + hs,
 *
 *   J ∂h/∂t = -J div m - sides
 *   J ∂m/∂t = -J div(m u) - g h (A ∂η/∂r + B ∂η/∂s) - f (A × B) × m - sides
 *
 * Differentiating η, rather than h²/2 and hs apart, keeps a lake at rest. The linearised equations have
 * no div(m u), and the depth at rest, -hs, in place of the factor h.
 */
import { add, both, get, madd, msub, mul, real, sub, word } from "../../runtime/simd.as";
import { differentiateSquare } from "../../spaces/elements/derivative.as";
import { RECORD } from "../../spaces/elements/layout.js";
import { multiplyRows, putRecord } from "../../spaces/elements/matrix.as";
import { Node, Plan } from "./layout.js";
import {
  addAdvectedFlux,
  addLinearFlux,
  addSideFlux,
  addToDepth,
  along,
  carrier,
  clearRecords,
  gather,
  geometryOf,
  groundOf,
  list,
  NODE_BYTES,
  putFlux,
  putTangent,
  stateOf,
  wallsOf,
} from "./parts.as";

/** Writes the rate of change of a pair's state to `rate`. */
export function collocatedRate(plan: usize, thread: i32, pair: usize, rate: usize): void {
  if (word(plan, Plan.Weak)) {
    weakVolume(plan, thread, pair, rate);
    addSides(plan, thread, pair, rate);
    return;
  }
  const spread = word(plan, Plan.Linear)
    ? linearVolume(plan, thread, pair, rate)
    : strongVolume(plan, thread, pair, rate);
  const outflow = addSides(plan, thread, pair, rate);
  // On a curved element the sum of div m misses the flow through the sides by a truncation error. Spreading that
  // evenly conserves mass. Differentiating A·m instead would too, but loses an order where faces are kites.
  addToDepth(plan, pair, rate, sub(spread, outflow));
}

/** Applies the matrix in `slot`. A triangle has a second, for s, in the next slot. */
export function differentiate(plan: usize, slot: i32, fromR: usize, byR: usize, fromS: usize, byS: usize): void {
  if (word(plan, Plan.Sides) === 4) {
    differentiateSquare(word(plan, slot), fromR, byR, fromS, byS);
  } else {
    multiplyRows(word(plan, slot), fromR, byR, 1);
    multiplyRows(word(plan, slot + 1), fromS, byS, 1);
  }
}

/**
 * Stores a node's rate, from J times its loss of mass and of momentum to the flow. (A × B) × m is B (A·m) - A (B·m),
 * so rotation pushes along A and B as pressure does.
 * @inline
 */
function putRate(
  rate: usize,
  node: usize,
  weight: v128,
  hByR: v128,
  hByS: v128,
  flowR: v128,
  flowS: v128,
  spread: v128,
  x: v128,
  y: v128,
  z: v128,
): void {
  const f = get(node, Node.Coriolis);
  const pushR = msub(f, flowS, mul(weight, add(hByR, get(node, Node.GroundR))));
  const pushS = madd(f, flowR, mul(weight, add(hByS, get(node, Node.GroundS))));
  const scale = f64x2.neg(get(node, Node.InverseJacobian));
  putTangent(
    rate,
    node,
    mul(scale, spread),
    mul(scale, madd(pushS, get(node, Node.Bx), madd(pushR, get(node, Node.Ax), x))),
    mul(scale, madd(pushS, get(node, Node.By), madd(pushR, get(node, Node.Ay), y))),
    mul(scale, madd(pushS, get(node, Node.Bz), madd(pushR, get(node, Node.Az), z))),
  );
}

/** The rate without the sides' terms, from the slopes of the state. Returns the integral of div m. */
function strongVolume(plan: usize, thread: i32, pair: usize, rate: usize): v128 {
  const advection = word(plan, Plan.Advection);
  const gravity = both(real(plan, Plan.Gravity));
  const bytes = word(plan, Plan.Nodes) * RECORD;
  let q = stateOf(plan, Plan.Input, pair);
  let byR = list(plan, thread, 1);
  let byS = list(plan, thread, 2);
  if (advection) {
    for (let at: usize = 0; at < bytes; at += RECORD) {
      const h = get(q + at, 0);
      putRecord(rate + at, h, mul(h, get(q + at, 1)), mul(h, get(q + at, 2)), mul(h, get(q + at, 3)));
    }
    q = rate;
  }
  differentiate(plan, Plan.SlopeR, q, byR, q, byS);

  let total = both(0);
  let node = geometryOf(plan, pair);
  let weight = word(plan, Plan.Weights);
  for (const end = q + bytes; q < end; q += RECORD, byR += RECORD, byS += RECORD, rate += RECORD) {
    const spread = add(along(byR, node, Node.Ax), along(byS, node, Node.Bx));
    total = madd(v128.load64_splat(weight), spread, total);
    if (advection) {
      putRecord(rate, f64x2.neg(mul(spread, get(node, Node.InverseJacobian))), both(0), both(0), both(0));
    } else {
      // div(m u) is m div u + u·∇m.
      const inverse = f64x2.div(both(1), get(q, 0));
      const flowR = along(q, node, Node.Ax);
      const flowS = along(q, node, Node.Bx);
      const speedR = mul(flowR, inverse);
      const speedS = mul(flowS, inverse);
      const dilation = mul(inverse, msub(speedR, get(byR, 0), msub(speedS, get(byS, 0), spread)));
      const x = madd(dilation, get(q, 1), madd(speedR, get(byR, 1), mul(speedS, get(byS, 1))));
      const y = madd(dilation, get(q, 2), madd(speedR, get(byR, 2), mul(speedS, get(byS, 2))));
      const z = madd(dilation, get(q, 3), madd(speedR, get(byR, 3), mul(speedS, get(byS, 3))));
      putRate(rate, node, mul(gravity, get(q, 0)), get(byR, 0), get(byS, 0), flowR, flowS, spread, x, y, z);
    }
    node += NODE_BYTES;
    weight += 8;
  }
  return total;
}

/** The same for the linearised equations. */
function linearVolume(plan: usize, thread: i32, pair: usize, rate: usize): v128 {
  const gravity = both(-real(plan, Plan.Gravity));
  const zero = both(0);
  let q = stateOf(plan, Plan.Input, pair);
  let byR = list(plan, thread, 1);
  let byS = list(plan, thread, 2);
  differentiate(plan, Plan.SlopeR, q, byR, q, byS);
  let total = zero;
  let node = geometryOf(plan, pair);
  for (let k: usize = 0; k < word(plan, Plan.Nodes); k++, q += RECORD, byR += RECORD, byS += RECORD, rate += RECORD) {
    const spread = add(along(byR, node, Node.Ax), along(byS, node, Node.Bx));
    total = madd(v128.load64_splat(word(plan, Plan.Weights) + k * 8), spread, total);
    const weight = mul(gravity, groundOf(plan, pair, k));
    const flowR = along(q, node, Node.Ax);
    const flowS = along(q, node, Node.Bx);
    putRate(rate, node, weight, get(byR, 0), get(byS, 0), flowR, flowS, spread, zero, zero, zero);
    node += NODE_BYTES;
  }
  return total;
}

/** The rate without the sides' terms, from the fluxes against the slopes of the test functions. */
function weakVolume(plan: usize, thread: i32, pair: usize, rate: usize): void {
  const advection = word(plan, Plan.Advection);
  const gravity = both(real(plan, Plan.Gravity));
  const bytes = word(plan, Plan.Nodes) * RECORD;
  const state = stateOf(plan, Plan.Input, pair);
  const byR = list(plan, thread, 1);
  const byS = list(plan, thread, 2);
  const lossR = list(plan, thread, 3);
  const lossS = list(plan, thread, 4);
  for (let at: usize = 0, node = geometryOf(plan, pair); at < bytes; at += RECORD, node += NODE_BYTES) {
    putFlux(byR + at, state + at, along(state + at, node, Node.Ax), advection, word(plan, Plan.Linear));
    putFlux(byS + at, state + at, along(state + at, node, Node.Bx), advection, word(plan, Plan.Linear));
  }
  differentiate(plan, Plan.WeakR, byR, lossR, byS, lossS);
  differentiate(plan, Plan.SlopeR, state, byR, state, byS);

  for (let at: usize = 0, node = geometryOf(plan, pair); at < bytes; at += RECORD, node += NODE_BYTES) {
    const q = state + at;
    const spread = add(get(lossR + at, 0), get(lossS + at, 0));
    if (advection) {
      putRecord(rate + at, f64x2.neg(mul(spread, get(node, Node.InverseJacobian))), both(0), both(0), both(0));
      continue;
    }
    const x = add(get(lossR + at, 1), get(lossS + at, 1));
    const y = add(get(lossR + at, 2), get(lossS + at, 2));
    const z = add(get(lossR + at, 3), get(lossS + at, 3));
    const flowR = along(q, node, Node.Ax);
    const flowS = along(q, node, Node.Bx);
    putRate(
      rate + at,
      node,
      mul(gravity, carrier(plan, get(q, 0), groundOf(plan, pair, at / RECORD))),
      get(byR + at, 0),
      get(byS + at, 0),
      flowR,
      flowS,
      spread,
      x,
      y,
      z,
    );
  }
}

/** Adds the sides' terms to `rate`. Returns the integral of the element's own flow of mass out through them. */
function addSides(plan: usize, thread: i32, pair: usize, rate: usize): v128 {
  const linear = word(plan, Plan.Linear);
  if (word(plan, Plan.Sides) === 4) {
    return linear ? addLinearFluxes(plan, pair, rate) : addSideFluxes(plan, pair, rate, true, false);
  }
  const fluxes = list(plan, thread, 1);
  let lifted = list(plan, thread, 2);
  clearRecords(fluxes, word(plan, Plan.SideNodes) * 3);
  const outflow = linear ? addLinearFluxes(plan, pair, fluxes) : addSideFluxes(plan, pair, fluxes, false, false);
  multiplyRows(word(plan, Plan.Lift), fluxes, lifted, 1);
  let node = geometryOf(plan, pair);
  for (const end = rate + word(plan, Plan.Nodes) * RECORD; rate < end; rate += RECORD, lifted += RECORD) {
    const scale = get(node, Node.InverseJacobian);
    const h = msub(scale, get(lifted, 0), get(rate, 0));
    const x = msub(scale, get(lifted, 1), get(rate, 1));
    const y = msub(scale, get(lifted, 2), get(rate, 2));
    const z = msub(scale, get(lifted, 3), get(rate, 3));
    putTangent(rate, node, h, x, y, z);
    node += NODE_BYTES;
  }
  return outflow;
}

function addLinearFluxes(plan: usize, pair: usize, to: usize): v128 {
  return addSideFluxes(plan, pair, to, word(plan, Plan.Sides) === 4, true);
}

/** A square's side fluxes go straight to the rates of their own nodes, and a triangle's to a list. @inline */
function addSideFluxes(plan: usize, pair: usize, to: usize, isSquare: bool, isLinear: bool): v128 {
  const sides: usize = isSquare ? 4 : 3;
  const count = word(plan, Plan.SideNodes);
  const advection = word(plan, Plan.Advection);
  const gravity = both(real(plan, Plan.Gravity));
  const lift = both(-real(plan, Plan.Lift));
  const ownShare = both(word(plan, Plan.Weak) ? 0.5 : -0.5);
  const input = word(plan, Plan.Input);
  const state = stateOf(plan, Plan.Input, pair);
  const geometry = geometryOf(plan, pair);
  const indices = word(plan, Plan.SideIndices);
  const weights = word(plan, Plan.SideWeights);
  const across = word(plan, Plan.Across) + pair * sides * count * 8;
  let outflow = both(0);
  for (let side: usize = 0; side < sides; side++) {
    const a = v128.load64_splat(word(plan, Plan.SideDirections) + side * 16);
    const b = v128.load64_splat(word(plan, Plan.SideDirections) + side * 16, 8);
    const walls = wallsOf(plan, pair, side);
    for (let k = side * count; k < (side + 1) * count; k++) {
      const index = load<u32>(indices + k * 4);
      const node = geometry + index * NODE_BYTES;
      const nx = madd(a, get(node, Node.Ax), mul(b, get(node, Node.Bx)));
      const ny = madd(a, get(node, Node.Ay), mul(b, get(node, Node.By)));
      const nz = madd(a, get(node, Node.Az), mul(b, get(node, Node.Bz)));
      const own = state + index * RECORD;
      const first = input + load<u32>(across + k * 8);
      const second = input + load<u32>(across + k * 8, 4);
      const out = to + (isSquare ? index : k) * RECORD;
      const scale = isSquare ? mul(lift, get(node, Node.InverseJacobian)) : both(1);
      const flow = isLinear
        ? addLinearFlux(
            out,
            scale,
            own,
            first,
            second,
            nx,
            ny,
            nz,
            walls,
            mul(gravity, f64x2.neg(groundOf(plan, pair, index))),
            ownShare,
          )
        : advection
          ? addAdvectedFlux(out, scale, own, gather(first, second, 0), nx, ny, nz, walls, ownShare)
          : addSideFlux(out, scale, own, first, second, nx, ny, nz, walls, gravity, ownShare);
      outflow = madd(v128.load64_splat(weights + k * 8), flow, outflow);
    }
  }
  return outflow;
}
