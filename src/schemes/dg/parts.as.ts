/** What both kinds of integration share: scratch space, the numerical flux, and the projection of momentum. */
import { VECTOR } from "../../runtime/layout.js";
import { add, both, dot, get, madd, msub, mul, put, sub } from "../../runtime/simd.as";
import { RECORD } from "../../spaces/elements/layout.js";
import { gather, putRecord } from "../../spaces/elements/records.as";
import { DgArgs } from "./arguments.js";
import { DgNode, SCRATCH_LISTS } from "./layout.js";

export const NODE_BYTES: usize = DgNode.Size * VECTOR;

/** List `index` of a thread's scratch space. @inline */
export function list(args: DgArgs, thread: usize, index: i32): usize {
  return args.scratch + (thread * SCRATCH_LISTS + index) * args.listRecords * RECORD;
}

/** A pair's place in an array that is laid out as the state. @inline */
export function stateOf(args: DgArgs, copy: usize, pair: usize): usize {
  return copy + (args.firstNode + pair * args.nodes) * RECORD;
}

/** @inline */
export function geometryOf(args: DgArgs, pair: usize): usize {
  return args.geometry + pair * args.nodes * NODE_BYTES;
}

/** Stores the flux of the state `q` in a direction along which its motion is `flow`, without pressure. @inline */
export function putFlux(to: usize, q: usize, flow: v128, advection: bool, linear: bool): void {
  const speed = advection || linear ? both(0) : f64x2.div(flow, get(q, 0));
  const mass = advection ? mul(flow, get(q, 0)) : flow;
  putRecord(to, mass, mul(speed, get(q, 1)), mul(speed, get(q, 2)), mul(speed, get(q, 3)));
}

/** Stores a state whose momentum is made tangent to the surface, which is the work of the Lagrange multiplier. @inline */
export function putTangent(to: usize, node: usize, h: v128, x: v128, y: v128, z: v128): void {
  const ax = get(node, DgNode.Ax);
  const ay = get(node, DgNode.Ay);
  const az = get(node, DgNode.Az);
  const bx = get(node, DgNode.Bx);
  const by = get(node, DgNode.By);
  const bz = get(node, DgNode.Bz);
  const ux = msub(az, by, mul(ay, bz));
  const uy = msub(ax, bz, mul(az, bx));
  const uz = msub(ay, bx, mul(ax, by));
  const inverse = get(node, DgNode.InverseJacobian);
  const upward = mul(dot(x, y, z, ux, uy, uz), mul(inverse, inverse));
  put(to, 0, h);
  put(to, 1, msub(upward, ux, x));
  put(to, 2, msub(upward, uy, y));
  put(to, 3, msub(upward, uz, z));
}

/** The vector that marks the walls among the lanes of a pair's side. @inline */
export function wallsOf(args: DgArgs, pair: usize, side: usize): v128 {
  return get(args.walls + (pair * args.sides + side) * VECTOR, 0);
}

/**
 * Adds to `to`, times `scale`, the Lax-Friedrichs flux out through a point of a side with the normal n: from the state
 * at `own` to the one whose lanes are at `first` and `second`, which a wall mirrors. Returns the own flux of mass.
 *
 * `ownShare` is ½ for the flux itself, and -½ for its excess over the element's own flux, as the strong form needs.
 * Pressure always enters as that excess. Orography is continuous, so the jump in h is that of the free surface.
 * @inline
 */
export function addNumericalFlux(
  to: usize,
  scale: v128,
  own: usize,
  first: usize,
  second: usize,
  nx: v128,
  ny: v128,
  nz: v128,
  walls: v128,
  gravity: v128,
  ownShare: v128,
): v128 {
  const half = both(0.5);
  const squared = dot(nx, ny, nz, nx, ny, nz);
  const hOut = gather(first, second, 0);
  let xOut = gather(first, second, 1);
  let yOut = gather(first, second, 2);
  let zOut = gather(first, second, 3);
  if (v128.any_true(walls)) {
    const mirror = f64x2.div(mul(add(walls, walls), dot(xOut, yOut, zOut, nx, ny, nz)), squared);
    xOut = msub(mirror, nx, xOut);
    yOut = msub(mirror, ny, yOut);
    zOut = msub(mirror, nz, zOut);
  }
  const h = get(own, 0);
  const flowOut = dot(xOut, yOut, zOut, nx, ny, nz);
  const flow = dot(get(own, 1), get(own, 2), get(own, 3), nx, ny, nz);
  const speed = f64x2.div(flow, h);
  const speedOut = f64x2.div(flowOut, hOut);
  const wave = f64x2.sqrt(mul(mul(gravity, squared), f64x2.pmax(h, hOut)));
  const damping = mul(half, add(f64x2.pmax(f64x2.abs(speed), f64x2.abs(speedOut)), wave));
  const jump = sub(hOut, h);
  put(to, 0, madd(scale, msub(damping, jump, madd(half, flowOut, mul(ownShare, flow))), get(to, 0)));

  const inner = madd(ownShare, speed, damping);
  const outer = sub(mul(half, speedOut), damping);
  const pressure = mul(mul(mul(gravity, half), half), mul(add(h, hOut), jump));
  put(to, 1, madd(scale, madd(inner, get(own, 1), madd(outer, xOut, mul(pressure, nx))), get(to, 1)));
  put(to, 2, madd(scale, madd(inner, get(own, 2), madd(outer, yOut, mul(pressure, ny))), get(to, 2)));
  put(to, 3, madd(scale, madd(inner, get(own, 3), madd(outer, zOut, mul(pressure, nz))), get(to, 3)));
  return flow;
}

/** The same for the linearised equations, where `weight` is g times the depth at rest. @inline */
export function addLinearFlux(
  to: usize,
  scale: v128,
  own: usize,
  first: usize,
  second: usize,
  nx: v128,
  ny: v128,
  nz: v128,
  walls: v128,
  weight: v128,
  ownShare: v128,
): v128 {
  const half = both(0.5);
  const squared = dot(nx, ny, nz, nx, ny, nz);
  const damping = mul(half, f64x2.sqrt(mul(weight, squared)));
  const x = sub(gather(first, second, 1), get(own, 1));
  const y = sub(gather(first, second, 2), get(own, 2));
  const z = sub(gather(first, second, 3), get(own, 3));
  const jump = sub(gather(first, second, 0), get(own, 0));
  const flow = dot(get(own, 1), get(own, 2), get(own, 3), nx, ny, nz);
  const blocked = mul(walls, flow);
  const mass = madd(half, dot(x, y, z, nx, ny, nz), sub(mul(add(half, ownShare), flow), blocked));
  let pressure = mul(mul(half, weight), jump);
  if (v128.any_true(walls)) pressure = madd(add(damping, damping), f64x2.div(blocked, squared), pressure);
  put(to, 0, madd(scale, msub(damping, jump, mass), get(to, 0)));
  put(to, 1, madd(scale, msub(damping, x, mul(pressure, nx)), get(to, 1)));
  put(to, 2, madd(scale, msub(damping, y, mul(pressure, ny)), get(to, 2)));
  put(to, 3, madd(scale, msub(damping, z, mul(pressure, nz)), get(to, 3)));
  return flow;
}

/** The same for advection, where the flux is the upwind one. Nothing passes a wall. @inline */
export function addUpwindFlux(
  to: usize,
  scale: v128,
  own: usize,
  hOut: v128,
  nx: v128,
  ny: v128,
  nz: v128,
  walls: v128,
  ownShare: v128,
): v128 {
  const half = both(0.5);
  const h = get(own, 0);
  const speed = dot(get(own, 1), get(own, 2), get(own, 3), nx, ny, nz);
  const upwind = mul(half, msub(f64x2.abs(speed), sub(hOut, h), mul(speed, add(h, hOut))));
  const flow = mul(speed, h);
  put(to, 0, madd(scale, madd(sub(both(1), walls), upwind, mul(sub(ownShare, half), flow)), get(to, 0)));
  return flow;
}

/** Adds `factor` times the motion in the record `from` to that in `to`. @inline */
export function addMotion(to: usize, factor: v128, from: usize): void {
  put(to, 1, madd(factor, get(from, 1), get(to, 1)));
  put(to, 2, madd(factor, get(from, 2), get(to, 2)));
  put(to, 3, madd(factor, get(from, 3), get(to, 3)));
}

/** Spreads a volume evenly over the h of a pair's records. @inline */
export function addToDepth(args: DgArgs, pair: usize, to: usize, volume: v128): void {
  const rise = mul(volume, get(args.inverseAreas + pair * VECTOR, 0));
  for (const end = to + args.nodes * RECORD; to < end; to += RECORD) put(to, 0, add(get(to, 0), rise));
}

/** The orography at a node of a pair. @inline */
export function orographyOf(args: DgArgs, pair: usize, node: usize): v128 {
  return get(args.orography + (pair * args.nodes + node) * VECTOR, 0);
}

/** What the velocity is multiplied by in the state. @inline */
export function momentumFactor(args: DgArgs, h: v128, orography: v128): v128 {
  if (args.advection) return both(1);
  return args.linear ? f64x2.neg(orography) : h;
}

/** The index in its element of node `k` of the sides. @inline */
export function sideNode(args: DgArgs, k: usize): usize {
  return load<u32>(args.sideIndices + k * 4);
}

/** Vector `index` of what faces node `k` of a pair's sides, in `copy`. A wall faces itself. @inline */
export function facing(args: DgArgs, copy: usize, pair: usize, k: usize, index: i32): v128 {
  const across = args.across + (pair * args.sides * args.sideNodes + k) * 8;
  return gather(copy + load<u32>(across), copy + load<u32>(across, 4), index);
}

/** Stores, as three vectors, the normal at a node of the side whose entry of SideDirections is at `direction`. @inline */
export function putSideNormal(to: usize, direction: usize, node: usize): void {
  const a = v128.load64_splat(direction);
  const b = v128.load64_splat(direction, 8);
  put(to, 0, madd(a, get(node, DgNode.Ax), mul(b, get(node, DgNode.Bx))));
  put(to, 1, madd(a, get(node, DgNode.Ay), mul(b, get(node, DgNode.By))));
  put(to, 2, madd(a, get(node, DgNode.Az), mul(b, get(node, DgNode.Bz))));
}

/** Stores the means of a pair's state in the record `mean`, and returns that of its free surface. */
export function putMeans(args: DgArgs, pair: usize, state: usize, mean: usize): v128 {
  const nodes = args.nodes;
  const areas = args.areas + pair * nodes * VECTOR;
  let h = both(0);
  let x = h;
  let y = h;
  let z = h;
  let orography = h;
  for (let k: usize = 0; k < nodes; k++, state += RECORD) {
    const area = get(areas + k * VECTOR, 0);
    h = madd(area, get(state, 0), h);
    x = madd(area, get(state, 1), x);
    y = madd(area, get(state, 2), y);
    z = madd(area, get(state, 3), z);
    orography = madd(area, orographyOf(args, pair, k), orography);
  }
  const scale = get(args.inverseAreas + pair * VECTOR, 0);
  putRecord(mean, mul(scale, h), mul(scale, x), mul(scale, y), mul(scale, z));
  return mul(scale, add(h, orography));
}

/** Gives the chosen lanes of a node's state the record `from`, made tangent. */
export function replace(q: usize, node: usize, from: usize, lanes: v128): void {
  putTangent(from, node, get(from, 0), get(from, 1), get(from, 2), get(from, 3));
  for (let i = 0; i < 4; i++) put(q, i, v128.bitselect(get(from, i), get(q, i), lanes));
}
