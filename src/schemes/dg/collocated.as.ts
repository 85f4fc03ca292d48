/**
 * The right-hand side with integrals taken at the nodes. With m = h u and η = h + hs,
 *
 *   J ∂h/∂t = -J div m - sides
 *   J ∂m/∂t = -J div(m u) - g h (A ∂η/∂r + B ∂η/∂s) - f (A × B) × m - sides
 *
 * Differentiating η, rather than h²/2 and hs apart, keeps a lake at rest. The linearised equations have
 * no div(m u), and the depth at rest, -hs, in place of the factor h.
 */
import { add, both, get, madd, msub, mul, sub } from "../../runtime/simd.as";
import { differentiate } from "../../spaces/elements/derivative.as";
import { RECORD } from "../../spaces/elements/layout.js";
import { multiplyRows } from "../../spaces/elements/matrix.as";
import { along, clearRecords, gather, putRecord } from "../../spaces/elements/records.as";
import { DgArgs } from "./arguments.js";
import { DgNode } from "./layout.js";
import {
  addLinearFlux,
  addNumericalFlux,
  addToDepth,
  addUpwindFlux,
  geometryOf,
  list,
  momentumFactor,
  NODE_BYTES,
  orographyOf,
  putFlux,
  putTangent,
  stateOf,
  wallsOf,
} from "./parts.as";

/** Writes the tendency of a pair's state to `tendency`. */
export function collocatedTendency(args: DgArgs, thread: usize, pair: usize, tendency: usize): void {
  if (args.weak) {
    weakVolume(args, thread, pair, tendency);
    addSides(args, thread, pair, tendency);
    return;
  }
  const divergence = args.linear
    ? linearVolume(args, thread, pair, tendency)
    : strongVolume(args, thread, pair, tendency);
  const outflow = addSides(args, thread, pair, tendency);
  // On a curved element the sum of div m misses the flow through the sides by a truncation error. Spreading that
  // evenly conserves mass. Differentiating A·m instead would too, but loses an order where faces are kites.
  addToDepth(args, pair, tendency, sub(divergence, outflow));
}

/**
 * Stores a node's tendency, from J times its loss of mass and of momentum to the flow. (A × B) × m is B (A·m) - A (B·m),
 * so rotation acts along A and B as pressure does.
 * @inline
 */
function putTendency(
  tendency: usize,
  node: usize,
  weight: v128,
  hByR: v128,
  hByS: v128,
  flowR: v128,
  flowS: v128,
  divergence: v128,
  x: v128,
  y: v128,
  z: v128,
): void {
  const f = get(node, DgNode.Coriolis);
  const forceR = msub(f, flowS, mul(weight, add(hByR, get(node, DgNode.OrographyR))));
  const forceS = madd(f, flowR, mul(weight, add(hByS, get(node, DgNode.OrographyS))));
  const scale = f64x2.neg(get(node, DgNode.InverseJacobian));
  putTangent(
    tendency,
    node,
    mul(scale, divergence),
    mul(scale, madd(forceS, get(node, DgNode.Bx), madd(forceR, get(node, DgNode.Ax), x))),
    mul(scale, madd(forceS, get(node, DgNode.By), madd(forceR, get(node, DgNode.Ay), y))),
    mul(scale, madd(forceS, get(node, DgNode.Bz), madd(forceR, get(node, DgNode.Az), z))),
  );
}

/** The tendency without the sides' terms, from the derivatives of the state. Returns the integral of div m. */
function strongVolume(args: DgArgs, thread: usize, pair: usize, tendency: usize): v128 {
  const advection = args.advection;
  const gravity = both(args.gravity);
  const bytes = args.nodes * RECORD;
  let q = stateOf(args, args.stage.input, pair);
  let byR = list(args, thread, 1);
  let byS = list(args, thread, 2);
  if (advection) {
    for (let at: usize = 0; at < bytes; at += RECORD) {
      const h = get(q + at, 0);
      putRecord(tendency + at, h, mul(h, get(q + at, 1)), mul(h, get(q + at, 2)), mul(h, get(q + at, 3)));
    }
    q = tendency;
  }
  differentiate(args.derivative, q, byR, q, byS);

  let total = both(0);
  let node = geometryOf(args, pair);
  let weight = args.weights;
  for (const end = q + bytes; q < end; q += RECORD, byR += RECORD, byS += RECORD, tendency += RECORD) {
    const divergence = add(along(byR, node, DgNode.Ax), along(byS, node, DgNode.Bx));
    total = madd(v128.load64_splat(weight), divergence, total);
    if (advection) {
      putRecord(tendency, f64x2.neg(mul(divergence, get(node, DgNode.InverseJacobian))), both(0), both(0), both(0));
    } else {
      // div(m u) is m div u + u·∇m.
      const inverse = f64x2.div(both(1), get(q, 0));
      const flowR = along(q, node, DgNode.Ax);
      const flowS = along(q, node, DgNode.Bx);
      const speedR = mul(flowR, inverse);
      const speedS = mul(flowS, inverse);
      const dilation = mul(inverse, msub(speedR, get(byR, 0), msub(speedS, get(byS, 0), divergence)));
      const x = madd(dilation, get(q, 1), madd(speedR, get(byR, 1), mul(speedS, get(byS, 1))));
      const y = madd(dilation, get(q, 2), madd(speedR, get(byR, 2), mul(speedS, get(byS, 2))));
      const z = madd(dilation, get(q, 3), madd(speedR, get(byR, 3), mul(speedS, get(byS, 3))));
      putTendency(tendency, node, mul(gravity, get(q, 0)), get(byR, 0), get(byS, 0), flowR, flowS, divergence, x, y, z);
    }
    node += NODE_BYTES;
    weight += 8;
  }
  return total;
}

/** The same for the linearised equations. */
function linearVolume(args: DgArgs, thread: usize, pair: usize, tendency: usize): v128 {
  const gravity = both(-args.gravity);
  const zero = both(0);
  let q = stateOf(args, args.stage.input, pair);
  let byR = list(args, thread, 1);
  let byS = list(args, thread, 2);
  differentiate(args.derivative, q, byR, q, byS);
  let total = zero;
  let node = geometryOf(args, pair);
  for (let k: usize = 0; k < args.nodes; k++, q += RECORD, byR += RECORD, byS += RECORD, tendency += RECORD) {
    const divergence = add(along(byR, node, DgNode.Ax), along(byS, node, DgNode.Bx));
    total = madd(v128.load64_splat(args.weights + k * 8), divergence, total);
    const weight = mul(gravity, orographyOf(args, pair, k));
    const flowR = along(q, node, DgNode.Ax);
    const flowS = along(q, node, DgNode.Bx);
    putTendency(tendency, node, weight, get(byR, 0), get(byS, 0), flowR, flowS, divergence, zero, zero, zero);
    node += NODE_BYTES;
  }
  return total;
}

/** The tendency without the sides' terms, from the fluxes against the derivatives of the test functions. */
function weakVolume(args: DgArgs, thread: usize, pair: usize, tendency: usize): void {
  const advection = args.advection;
  const gravity = both(args.gravity);
  const bytes = args.nodes * RECORD;
  const state = stateOf(args, args.stage.input, pair);
  const byR = list(args, thread, 1);
  const byS = list(args, thread, 2);
  const lossR = list(args, thread, 3);
  const lossS = list(args, thread, 4);
  for (let at: usize = 0, node = geometryOf(args, pair); at < bytes; at += RECORD, node += NODE_BYTES) {
    putFlux(byR + at, state + at, along(state + at, node, DgNode.Ax), advection, args.linear);
    putFlux(byS + at, state + at, along(state + at, node, DgNode.Bx), advection, args.linear);
  }
  differentiate(args.weakDerivative, byR, lossR, byS, lossS);
  differentiate(args.derivative, state, byR, state, byS);

  for (let at: usize = 0, node = geometryOf(args, pair); at < bytes; at += RECORD, node += NODE_BYTES) {
    const q = state + at;
    const divergence = add(get(lossR + at, 0), get(lossS + at, 0));
    if (advection) {
      putRecord(
        tendency + at,
        f64x2.neg(mul(divergence, get(node, DgNode.InverseJacobian))),
        both(0),
        both(0),
        both(0),
      );
      continue;
    }
    const x = add(get(lossR + at, 1), get(lossS + at, 1));
    const y = add(get(lossR + at, 2), get(lossS + at, 2));
    const z = add(get(lossR + at, 3), get(lossS + at, 3));
    const flowR = along(q, node, DgNode.Ax);
    const flowS = along(q, node, DgNode.Bx);
    putTendency(
      tendency + at,
      node,
      mul(gravity, momentumFactor(args, get(q, 0), orographyOf(args, pair, at / RECORD))),
      get(byR + at, 0),
      get(byS + at, 0),
      flowR,
      flowS,
      divergence,
      x,
      y,
      z,
    );
  }
}

/** Adds the sides' terms to `tendency`. Returns the integral of the element's own flow of mass out through them. */
function addSides(args: DgArgs, thread: usize, pair: usize, tendency: usize): v128 {
  const linear = args.linear;
  if (args.sides === 4) {
    return linear ? addLinearFluxes(args, pair, tendency) : addNumericalFluxes(args, pair, tendency, true, false);
  }
  const fluxes = list(args, thread, 1);
  let lifted = list(args, thread, 2);
  clearRecords(fluxes, args.sideNodes * 3);
  const outflow = linear ? addLinearFluxes(args, pair, fluxes) : addNumericalFluxes(args, pair, fluxes, false, false);
  multiplyRows(args.lift, fluxes, lifted, 1);
  let node = geometryOf(args, pair);
  for (const end = tendency + args.nodes * RECORD; tendency < end; tendency += RECORD, lifted += RECORD) {
    const scale = get(node, DgNode.InverseJacobian);
    const h = msub(scale, get(lifted, 0), get(tendency, 0));
    const x = msub(scale, get(lifted, 1), get(tendency, 1));
    const y = msub(scale, get(lifted, 2), get(tendency, 2));
    const z = msub(scale, get(lifted, 3), get(tendency, 3));
    putTangent(tendency, node, h, x, y, z);
    node += NODE_BYTES;
  }
  return outflow;
}

function addLinearFluxes(args: DgArgs, pair: usize, to: usize): v128 {
  return addNumericalFluxes(args, pair, to, args.sides === 4, true);
}

/** A square's numerical fluxes go straight to the tendencies of their own nodes, and a triangle's to a list. @inline */
function addNumericalFluxes(args: DgArgs, pair: usize, to: usize, isSquare: bool, isLinear: bool): v128 {
  const sides: usize = isSquare ? 4 : 3;
  const count = args.sideNodes;
  const advection = args.advection;
  const gravity = both(args.gravity);
  const lift = both(-args.liftFactor);
  const ownShare = both(args.weak ? 0.5 : -0.5);
  const input = args.stage.input;
  const state = stateOf(args, args.stage.input, pair);
  const geometry = geometryOf(args, pair);
  const indices = args.sideIndices;
  const weights = args.sideWeights;
  const across = args.exterior + pair * sides * count * 8;
  let outflow = both(0);
  for (let side: usize = 0; side < sides; side++) {
    const a = v128.load64_splat(args.sideDirections + side * 16);
    const b = v128.load64_splat(args.sideDirections + side * 16, 8);
    const walls = wallsOf(args, pair, side);
    for (let k = side * count; k < (side + 1) * count; k++) {
      const index = load<u32>(indices + k * 4);
      const node = geometry + index * NODE_BYTES;
      const nx = madd(a, get(node, DgNode.Ax), mul(b, get(node, DgNode.Bx)));
      const ny = madd(a, get(node, DgNode.Ay), mul(b, get(node, DgNode.By)));
      const nz = madd(a, get(node, DgNode.Az), mul(b, get(node, DgNode.Bz)));
      const own = state + index * RECORD;
      const first = input + load<u32>(across + k * 8);
      const second = input + load<u32>(across + k * 8, 4);
      const out = to + (isSquare ? index : k) * RECORD;
      const scale = isSquare ? mul(lift, get(node, DgNode.InverseJacobian)) : both(1);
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
            mul(gravity, f64x2.neg(orographyOf(args, pair, index))),
            ownShare,
          )
        : advection
          ? addUpwindFlux(out, scale, own, gather(first, second, 0), nx, ny, nz, walls, ownShare)
          : addNumericalFlux(out, scale, own, first, second, nx, ny, nz, walls, gravity, ownShare);
      outflow = madd(v128.load64_splat(weights + k * 8), flow, outflow);
    }
  }
  return outflow;
}
