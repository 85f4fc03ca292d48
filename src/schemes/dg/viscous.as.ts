/**
 * Viscosity as the Laplacian of the free surface η, the divergence δ and the vorticity ζ:
 *
 *   ∂h/∂t = ν div ∇η,   ∂u/∂t = ν (∇δ + k × ∇ζ)
 *
 * It takes two sweeps, each with the mean of the two values at a side (Bassi and Rebay 1997). The first stores ζ and
 * G = ∇η + δ k, which fill one record. At a wall the normal parts of u and of ∇η vanish, and so does ζ: free slip.
 */
import { VECTOR } from "../../runtime/layout.js";
import { add, both, dot, get, madd, msub, mul, put, sub } from "../../runtime/simd.as";
import { differentiate } from "../../spaces/elements/derivative.as";
import { RECORD } from "../../spaces/elements/layout.js";
import { multiplyRows } from "../../spaces/elements/matrix.as";
import { addRecords, along, putRecord } from "../../spaces/elements/records.as";
import { DgArgs } from "./arguments.js";
import { DgNode } from "./layout.js";
import {
  addToDepth,
  facing,
  geometryOf,
  list,
  momentumFactor,
  NODE_BYTES,
  orographyOf,
  putSideNormal,
  putTangent,
  sideNode,
  stateOf,
  wallsOf,
} from "./parts.as";
import { addFlowTendencies } from "./sources.as";

/** The first sweep, from the state at the input to `gradients`. */
export function viscousGradients(args: DgArgs, thread: usize, begin: usize, end: usize): void {
  for (let pair = begin; pair < end; pair++) putGradients(args, thread, pair);
}

function putGradients(args: DgArgs, thread: usize, pair: usize): void {
  const flow = list(args, thread, 1);
  const byR = list(args, thread, 2);
  const byS = list(args, thread, 3);
  const jumps = list(args, thread, 4);
  const nodes = args.nodes;
  const state = stateOf(args, args.stage.input, pair);
  for (let k: usize = 0; k < nodes; k++) {
    const q = state + k * RECORD;
    const orography = orographyOf(args, pair, k);
    const inverse = f64x2.div(both(1), momentumFactor(args, get(q, 0), orography));
    const surface = add(get(q, 0), orography);
    putRecord(flow + k * RECORD, surface, mul(inverse, get(q, 1)), mul(inverse, get(q, 2)), mul(inverse, get(q, 3)));
  }
  differentiate(args.derivative, flow, byR, flow, byS);
  flowJumps(args, pair, flow, jumps);

  // From here a record of `flow` holds J ζ, J δ, and the derivatives of η by r and by s.
  for (let at: usize = 0, node = geometryOf(args, pair); at < nodes * RECORD; at += RECORD, node += NODE_BYTES) {
    const up = upwardOf(args, pair, at);
    const curl = add(
      alongRotated(up, node + DgNode.Ax * VECTOR, byR + at),
      alongRotated(up, node + DgNode.Bx * VECTOR, byS + at),
    );
    const divergence = add(along(byR + at, node, DgNode.Ax), along(byS + at, node, DgNode.Bx));
    putRecord(flow + at, curl, divergence, get(byR + at, 0), get(byS + at, 0));
  }
  addLifted(args, jumps, flow, byR);

  const out = stateOf(args, args.gradients, pair);
  for (let at: usize = 0, node = geometryOf(args, pair); at < nodes * RECORD; at += RECORD, node += NODE_BYTES) {
    const scale = get(node, DgNode.InverseJacobian);
    put(out + at, 0, mul(scale, get(flow + at, 0)));
    for (let k = 0; k < 3; k++) {
      const derivative = madd(
        get(flow + at, 2),
        get(node, DgNode.Ax + k),
        mul(get(flow + at, 3), get(node, DgNode.Bx + k)),
      );
      put(out + at, 1 + k, mul(scale, madd(get(flow + at, 1), get(upwardOf(args, pair, at), 1 + k), derivative)));
    }
  }
}

/** What half the jumps of η and u at each node of each side add to J ζ, J δ and the two derivatives of η. */
function flowJumps(args: DgArgs, pair: usize, flow: usize, jumps: usize): void {
  const count = args.sideNodes;
  const half = both(0.5);
  const state = stateOf(args, args.stage.input, pair);
  const normal = jumps + args.listRecords * RECORD;
  for (let side: usize = 0, k: usize = 0; side < args.sides; side++) {
    const walls = wallsOf(args, pair, side);
    const direction = args.sideDirections + side * 16;
    for (const end = k + count; k < end; k++, jumps += RECORD) {
      const index = sideNode(args, k);
      const own = flow + index * RECORD;
      putSideNormal(normal, direction, geometryOf(args, pair) + index * NODE_BYTES);
      const h = facing(args, args.stage.input, pair, k, 0);
      const inverse = f64x2.div(half, momentumFactor(args, h, orographyOf(args, pair, index)));
      for (let i = 1; i < 4; i++) {
        put(jumps, i, sub(mul(inverse, facing(args, args.stage.input, pair, k, i)), mul(half, get(own, i))));
      }
      const rise = mul(half, sub(h, get(state + index * RECORD, 0)));
      const curl = alongRotated(upwardOf(args, pair, index * RECORD), normal, jumps);
      const divergence = msub(walls, along(own, normal, 0), along(jumps, normal, 0));
      putRecord(
        jumps,
        curl,
        divergence,
        mul(rise, v128.load64_splat(direction)),
        mul(rise, v128.load64_splat(direction, 8)),
      );
    }
  }
}

/** The second sweep, which adds the viscous term of a pair to `tendency`. */
export function addViscosity(args: DgArgs, thread: usize, pair: usize, tendency: usize): void {
  const fromR = list(args, thread, 1);
  const fromS = list(args, thread, 2);
  const byR = list(args, thread, 3);
  const byS = list(args, thread, 4);
  const bytes = args.nodes * RECORD;
  const own = stateOf(args, args.gradients, pair);
  for (let at: usize = 0, node = geometryOf(args, pair); at < bytes; at += RECORD, node += NODE_BYTES) {
    const divergence = along(own + at, upwardOf(args, pair, at), 1);
    putRecord(fromR + at, along(own + at, node, DgNode.Ax), divergence, get(own + at, 0), both(0));
    putRecord(fromS + at, along(own + at, node, DgNode.Bx), divergence, get(own + at, 0), both(0));
  }
  differentiate(args.derivative, fromR, byR, fromS, byS);

  const total = fromR;
  for (let at: usize = 0, node = geometryOf(args, pair); at < bytes; at += RECORD, node += NODE_BYTES) {
    const up = upwardOf(args, pair, at);
    putRecord(total + at, add(get(byR + at, 0), get(byS + at, 0)), both(0), both(0), both(0));
    addViscousForce(total + at, up, node + DgNode.Ax * VECTOR, get(byR + at, 1), get(byR + at, 2));
    addViscousForce(total + at, up, node + DgNode.Bx * VECTOR, get(byS + at, 1), get(byS + at, 2));
  }
  gradientJumps(args, pair, byR);
  addLifted(args, byR, total, byS);
  toTendencies(args, pair, total);
  addFlowTendencies(args, pair, tendency, total);
}

/** What half the jumps of ∇η, δ and ζ at each node of each side add to J times the tendencies of h and u, over ν. */
function gradientJumps(args: DgArgs, pair: usize, jumps: usize): void {
  const count = args.sideNodes;
  const half = both(0.5);
  const normal = jumps + args.listRecords * RECORD;
  for (let side: usize = 0, k: usize = 0; side < args.sides; side++) {
    const walls = wallsOf(args, pair, side);
    const direction = args.sideDirections + side * 16;
    for (const end = k + count; k < end; k++, jumps += RECORD) {
      const index = sideNode(args, k);
      const own = stateOf(args, args.gradients, pair) + index * RECORD;
      const up = upwardOf(args, pair, index * RECORD);
      putSideNormal(normal, direction, geometryOf(args, pair) + index * NODE_BYTES);
      for (let i = 0; i < 4; i++) put(jumps, i, mul(half, sub(facing(args, args.gradients, pair, k, i), get(own, i))));
      const curl = msub(walls, get(own, 0), get(jumps, 0));
      const divergence = along(jumps, up, 1);
      putRecord(jumps, msub(walls, along(own, normal, 0), along(jumps, normal, 0)), both(0), both(0), both(0));
      addViscousForce(jumps, up, normal, divergence, curl);
    }
  }
}

/** Multiplies by ν / J. The mass that a cubature measures is not quite the one that this term keeps, so that is made up. */
function toTendencies(args: DgArgs, pair: usize, total: usize): void {
  const nodes = args.nodes;
  const viscosity = both(args.viscosity);
  const areas = args.areas + pair * nodes * VECTOR;
  let missed = both(0);
  for (let k: usize = 0, node = geometryOf(args, pair); k < nodes; k++, node += NODE_BYTES) {
    const at = total + k * RECORD;
    const scale = mul(viscosity, get(node, DgNode.InverseJacobian));
    const weight = mul(viscosity, v128.load64_splat(args.weights + k * 8));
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
  addToDepth(args, pair, total, missed);
}

/** Adds to the records of the nodes what the records of the sides' nodes give them. */
function addLifted(args: DgArgs, jumps: usize, to: usize, spare: usize): void {
  if (args.sides === 3) {
    multiplyRows(args.lift, jumps, spare, 1);
    addRecords(to, spare, args.nodes);
    return;
  }
  const lift = both(args.liftFactor);
  for (let k: usize = 0; k < 4 * args.sideNodes; k++, jumps += RECORD) {
    const at = to + sideNode(args, k) * RECORD;
    for (let i = 0; i < 4; i++) put(at, i, madd(lift, get(jumps, i), get(at, i)));
  }
}

/** The record whose motion is k, for the node `at` bytes into a pair's records. @inline */
function upwardOf(args: DgArgs, pair: usize, at: usize): usize {
  return stateOf(args, args.upward, pair) + at;
}

/** Component `i` of k × a, where `a` is the address of three vectors. @inline */
function rotated(up: usize, a: usize, i: i32): v128 {
  const j = (i + 1) % 3;
  const k = (i + 2) % 3;
  return msub(get(up, 1 + k), get(a, j), mul(get(up, 1 + j), get(a, k)));
}

/** The product of k × a with the motion in `record`. @inline */
function alongRotated(up: usize, a: usize, record: usize): v128 {
  return dot(rotated(up, a, 0), rotated(up, a, 1), rotated(up, a, 2), get(record, 1), get(record, 2), get(record, 3));
}

/** Adds `divergence` times a and `curl` times k × a to the motion in `to`. @inline */
function addViscousForce(to: usize, up: usize, a: usize, divergence: v128, curl: v128): void {
  put(to, 1, madd(divergence, get(a, 0), madd(curl, rotated(up, a, 0), get(to, 1))));
  put(to, 2, madd(divergence, get(a, 1), madd(curl, rotated(up, a, 1), get(to, 2))));
  put(to, 3, madd(divergence, get(a, 2), madd(curl, rotated(up, a, 2), get(to, 3))));
}
