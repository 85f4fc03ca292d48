/** The right-hand side of collocated.as.ts with every integral taken by a cubature, and the full mass matrix. */
import { VECTOR } from "../../runtime/layout.js";
import { add, both, get, madd, msub, mul } from "../../runtime/simd.as";
import { RECORD } from "../../spaces/elements/layout.js";
import { multiplyRows, transform } from "../../spaces/elements/matrix.as";
import { addRecords, addState, along, clearRecords, gather, putRecord } from "../../spaces/elements/records.as";
import { DgArgs } from "./arguments.js";
import { DgPoint, NORMAL } from "./layout.js";
import {
  addLinearFlux,
  addNumericalFlux,
  addToDepth,
  addUpwindFlux,
  geometryOf,
  list,
  NODE_BYTES,
  putFlux,
  putTangent,
  stateOf,
  wallsOf,
} from "./parts.as";
import { divideByDepths, weighFluxes } from "./weighted.as";

const POINT_BYTES: usize = DgPoint.Size * VECTOR;

/** Writes the tendency of a pair's state to `tendency`. */
export function exactTendency(args: DgArgs, thread: usize, pair: usize, tendency: usize): void {
  const value = list(args, thread, 1);
  const byR = list(args, thread, 2);
  const byS = list(args, thread, 3);
  const spare = list(args, thread, 4);
  const integrals = list(args, thread, 5);
  const nodes = args.nodes;
  const state = stateOf(args, args.stage.input, pair);
  transform(args.cubature.value, state, value, spare);
  transform(args.cubature.valueR, state, byR, spare);
  transform(args.cubature.valueS, state, byS, spare);
  const inside = integrands(args, pair, value, byR, byS);
  if (args.cubature.weighted) {
    const points = args.cubature.points;
    divideByDepths(value, args.cubature.pointDepths + pair * points * VECTOR, points);
  }
  transform(args.cubature.test, value, integrals, spare);
  if (args.weak) {
    transform(args.cubature.testR, byR, value, spare);
    addRecords(integrals, value, nodes);
    transform(args.cubature.testS, byS, value, spare);
    addRecords(integrals, value, nodes);
  }
  const outflow = sideIntegrals(args, pair, value, byR, byS, spare);
  for (let k: usize = 0; k < args.sides * args.sideNodes; k++) {
    addState(integrals + load<u32>(args.sideIndices + k * 4) * RECORD, value + k * RECORD);
  }
  solveMass(args, pair, integrals, tendency);
  // On a curved element, a cubature of degree 2N misses the integral of div m.
  if (args.cubature.rebalanced) addToDepth(args, pair, tendency, f64x2.neg(add(inside, outflow)));
}

/**
 * Replaces the state and its derivatives at each point by what multiplies a test function and, if weak, its derivatives. Returns
 * the integral of the first for h.
 */
function integrands(args: DgArgs, pair: usize, q: usize, byR: usize, byS: usize): v128 {
  const count = args.cubature.points;
  const weak = args.weak;
  const advection = args.advection;
  const gravity = both(args.gravity);
  const linear = args.linear;
  const zero = both(0);
  let total = zero;
  let rest = args.cubature.pointDepths + pair * count * VECTOR;
  let point = args.cubature.geometry + pair * count * POINT_BYTES;
  for (const end = q + count * RECORD; q < end; q += RECORD, byR += RECORD, byS += RECORD, point += POINT_BYTES) {
    const h = get(q, 0);
    const flowR = along(q, point, DgPoint.Ax);
    const flowS = along(q, point, DgPoint.Bx);
    const divergence = add(
      add(along(byR, point, DgPoint.Ax), along(byS, point, DgPoint.Bx)),
      along(q, point, DgPoint.Cx),
    );
    const advected = madd(flowR, get(byR, 0), mul(flowS, get(byS, 0)));
    let rise = f64x2.neg(advection ? madd(h, divergence, advected) : divergence);
    let x = zero;
    let y = zero;
    let z = zero;
    if (!advection) {
      const f = get(point, DgPoint.Coriolis);
      const weight = mul(gravity, linear ? get(rest, 0) : h);
      const forceR = msub(f, flowS, mul(weight, add(get(byR, 0), get(point, DgPoint.OrographyR))));
      const forceS = madd(f, flowR, mul(weight, add(get(byS, 0), get(point, DgPoint.OrographyS))));
      x = msub(forceS, get(point, DgPoint.Bx), msub(forceR, get(point, DgPoint.Ax), zero));
      y = msub(forceS, get(point, DgPoint.By), msub(forceR, get(point, DgPoint.Ay), zero));
      z = msub(forceS, get(point, DgPoint.Bz), msub(forceR, get(point, DgPoint.Az), zero));
    }
    if (weak) {
      rise = zero;
      putFlux(byR, q, flowR, advection, linear);
      putFlux(byS, q, flowS, advection, linear);
    } else if (!(advection || linear)) {
      const inverse = f64x2.div(both(1), h);
      const speedR = mul(flowR, inverse);
      const speedS = mul(flowS, inverse);
      const dilation = mul(inverse, msub(inverse, advected, divergence));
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
function sideIntegrals(args: DgArgs, pair: usize, to: usize, inside: usize, outside: usize, flux: usize): v128 {
  const sides = args.sides;
  const nodes = sides * args.sideNodes;
  const points = sides * args.cubature.sidePoints;
  const input = args.stage.input;
  const state = stateOf(args, args.stage.input, pair);
  const across = args.exterior + pair * nodes * 8;
  for (let k: usize = 0; k < nodes; k++) {
    const own = state + load<u32>(args.sideIndices + k * 4) * RECORD;
    putRecord(to + k * RECORD, get(own, 0), get(own, 1), get(own, 2), get(own, 3));
  }
  multiplyRows(args.cubature.sideValue, to, inside, sides);
  for (let k: usize = 0; k < nodes; k++) {
    const a = input + load<u32>(across + k * 8);
    const b = input + load<u32>(across + k * 8, 4);
    putRecord(to + k * RECORD, gather(a, b, 0), gather(a, b, 1), gather(a, b, 2), gather(a, b, 3));
  }
  multiplyRows(args.cubature.sideValue, to, outside, sides);

  const advection = args.advection;
  const gravity = both(args.gravity);
  const ownShare = both(args.weak ? 0.5 : -0.5);
  const normals = args.cubature.sideNormals + pair * points * NORMAL;
  const depths = args.cubature.sideDepths + pair * points * VECTOR;
  let outflow = both(0);
  clearRecords(flux, points);
  for (let side: usize = 0, k: usize = 0; side < sides; side++) {
    const walls = wallsOf(args, pair, side);
    for (const end = k + args.cubature.sidePoints; k < end; k++) {
      const nx = get(normals + k * NORMAL, 0);
      const ny = get(normals + k * NORMAL, 1);
      const nz = get(normals + k * NORMAL, 2);
      const own = inside + k * RECORD;
      const out = outside + k * RECORD;
      const at = flux + k * RECORD;
      let flow: v128;
      if (advection) {
        flow = addUpwindFlux(at, both(1), own, get(out, 0), nx, ny, nz, walls, ownShare);
      } else if (args.linear) {
        const weight = mul(gravity, get(depths + k * VECTOR, 0));
        flow = addLinearFlux(at, both(1), own, out, out + 8, nx, ny, nz, walls, weight, ownShare);
      } else {
        flow = addNumericalFlux(at, both(1), own, out, out + 8, nx, ny, nz, walls, gravity, ownShare);
      }
      outflow = madd(v128.load64_splat(args.cubature.sidePointWeights + k * 8), flow, outflow);
    }
  }
  if (args.cubature.weighted) weighFluxes(args, pair, flux, inside, outside);
  multiplyRows(args.cubature.sideTest, flux, to, sides);
  return outflow;
}

function solveMass(args: DgArgs, pair: usize, integrals: usize, tendency: usize): void {
  const nodes = args.nodes;
  const last = integrals + nodes * RECORD;
  let entry = args.cubature.inverseMass + pair * nodes * nodes * VECTOR;
  let momentumEntry = args.cubature.momentumMass + pair * nodes * nodes * VECTOR;
  let node = geometryOf(args, pair);
  for (const end = tendency + nodes * RECORD; tendency < end; tendency += RECORD, node += NODE_BYTES) {
    let h = both(0);
    let x = h;
    let y = h;
    let z = h;
    for (let at = integrals; at < last; at += RECORD, entry += VECTOR, momentumEntry += VECTOR) {
      const factor = get(momentumEntry, 0);
      h = madd(get(entry, 0), get(at, 0), h);
      x = madd(factor, get(at, 1), x);
      y = madd(factor, get(at, 2), y);
      z = madd(factor, get(at, 3), z);
    }
    putTangent(tendency, node, h, x, y, z);
  }
}
