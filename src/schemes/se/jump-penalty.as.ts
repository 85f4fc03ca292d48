/** The kernels of jump-penalty.ts. */
import { VECTOR } from "../../runtime/layout.js";
import { add, both, dot, get, madd, mul, put, sub } from "../../runtime/simd.as";
import { RECORD } from "../../spaces/elements/layout.js";
import { multiplyRows } from "../../spaces/elements/matrix.as";
import { PenaltyArgs } from "./arguments.js";
import { putEntries, readEntries, scratch } from "./entries.as";
import { deliver, readPair } from "./integrals.as";
import { ENTRY, RimGeometry } from "./layout.js";

const RIM_BYTES: usize = RimGeometry.Size * VECTOR;

/** Writes each element's pieces of the mean of one component of the gradient of the state at `input`. */
export function shareGradient(args: PenaltyArgs, thread: usize, begin: usize, end: usize): void {
  const block = args.block;
  const rim = block.rimNodes;
  for (let pair = begin; pair < end; pair++) {
    differentiateAtRim(args, thread, pair);
    const diagonal = block.rimDiagonal + pair * block.rimNodes * VECTOR;
    const pieces = block.pieces + pair * block.rimNodes * 2 * ENTRY;
    for (let k: usize = 0; k < rim; k++) {
      const node = args.geometry + (pair * rim + k) * RIM_BYTES + args.component * VECTOR;
      const r = mul(get(diagonal + k * VECTOR, 0), get(node, RimGeometry.Rx));
      const s = mul(get(diagonal + k * VECTOR, 0), get(node, RimGeometry.Sx));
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
export function integrateJumps(args: PenaltyArgs, thread: usize, begin: usize, end: usize): void {
  const block = args.block;
  const rim = block.rimNodes;
  const integrals = scratch(block, thread, 0);
  const byR = scratch(block, thread, 1);
  const byS = scratch(block, thread, 2);
  const spare = scratch(block, thread, 3);
  for (let pair = begin; pair < end; pair++) {
    differentiateAtRim(args, thread, pair);
    const sources = block.rimSources + pair * block.rimNodes * 8;
    readEntries(args.means(0), sources, rim, integrals);
    readEntries(args.means(1), sources, rim, spare);
    readEntries(args.means(2), sources, rim, scratch(block, thread, 4));
    weighExcess(args.geometry + pair * rim * RIM_BYTES, rim, byR, byS, integrals, spare, scratch(block, thread, 4));
    multiplyRows(args.testR, byR, integrals, 1);
    multiplyRows(args.testS, byS, spare, 1);
    for (let at: usize = 0; at < block.nodes * RECORD; at += VECTOR) {
      const isFixed = block.advection && at % RECORD > 0;
      put(integrals + at, 0, isFixed ? both(0) : add(get(integrals + at, 0), get(spare + at, 0)));
    }
    deliver(block, pair, integrals, spare);
  }
}

/** Leaves the derivatives by r and by s at a pair's rim in lists 1 and 2. */
function differentiateAtRim(args: PenaltyArgs, thread: usize, pair: usize): void {
  const block = args.block;
  const nodal = scratch(block, thread, 0);
  readPair(block, pair, nodal);
  multiplyRows(args.derivativeR, nodal, scratch(block, thread, 1), 1);
  multiplyRows(args.derivativeS, nodal, scratch(block, thread, 2), 1);
}

/** @inline */
function blend(r: v128, byR: usize, s: v128, byS: usize, index: i32): v128 {
  return madd(r, get(byR, index), mul(s, get(byS, index)));
}

/** Replaces the derivatives by the weighted excess of their gradient over the mean one, times ∇r and times ∇s. */
function weighExcess(geometry: usize, rim: usize, byR: usize, byS: usize, x: usize, y: usize, z: usize): void {
  for (let at: usize = 0; at < rim * RECORD; at += VECTOR) {
    const node = geometry + (at / RECORD) * RIM_BYTES;
    const dx = sub(blend(get(node, RimGeometry.Rx), byR + at, get(node, RimGeometry.Sx), byS + at, 0), get(x + at, 0));
    const dy = sub(blend(get(node, RimGeometry.Ry), byR + at, get(node, RimGeometry.Sy), byS + at, 0), get(y + at, 0));
    const dz = sub(blend(get(node, RimGeometry.Rz), byR + at, get(node, RimGeometry.Sz), byS + at, 0), get(z + at, 0));
    const weight = get(node, RimGeometry.Weight);
    put(
      byR + at,
      0,
      mul(weight, dot(dx, dy, dz, get(node, RimGeometry.Rx), get(node, RimGeometry.Ry), get(node, RimGeometry.Rz))),
    );
    put(
      byS + at,
      0,
      mul(weight, dot(dx, dy, dz, get(node, RimGeometry.Sx), get(node, RimGeometry.Sy), get(node, RimGeometry.Sz))),
    );
  }
}
