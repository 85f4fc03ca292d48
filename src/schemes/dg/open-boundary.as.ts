/**
 * The state beyond an open side. The numerical flux is upwind across the side, so it takes only the incoming
 * characteristic from there. A sea at rest therefore lets waves leave, as the condition of Flather (1976) does, and the
 * surface mirrored about the tide's holds the side at that elevation.
 */
import { VECTOR } from "../../runtime/layout.js";
import { add, both, dot, get, madd, msub, mul, put, sub } from "../../runtime/simd.as";
import { RECORD } from "../../spaces/elements/layout.js";
import { along } from "../../spaces/elements/records.as";
import { DgArgs } from "./arguments.js";
import { geometryOf, NODE_BYTES, orographyOf, putSideNormal, sideNode, stateOf } from "./parts.as";

/** Writes a pair's ghost nodes in the input. Only that pair reads them. `normal` is scratch space. */
export function putGhosts(args: DgArgs, pair: usize, normal: usize): void {
  for (let side: usize = 0; side < args.sides; side++) {
    const first = load<i32>(args.open.firstGhosts + (pair * args.sides + side) * 4);
    if (first < 0) continue;
    for (let i: usize = 0; i < args.sideNodes; i++) {
      const node = sideNode(args, side * args.sideNodes + i);
      putSideNormal(normal, args.sideDirections + side * 16, geometryOf(args, pair) + node * NODE_BYTES);
      putGhost(args, <usize>first + i, stateOf(args, args.stage.input, pair) + node * RECORD, normal, pair, node);
    }
  }
}

function putGhost(args: DgArgs, index: usize, own: usize, normal: usize, pair: usize, node: usize): void {
  const ghost = args.stage.input + (args.pairNodes + index) * RECORD;
  const tidal = args.open.hasElevations;
  const h = get(own, 0);
  const squared = dot(get(normal, 0), get(normal, 1), get(normal, 2), get(normal, 0), get(normal, 1), get(normal, 2));
  const flow = along(own, normal, 0);
  let depth = sub(tidal ? get(args.open.elevations + index * VECTOR, 0) : both(0), orographyOf(args, pair, node));
  if (!args.linear) depth = f64x2.pmax(depth, both(args.film));
  let outside = tidal ? sub(add(depth, depth), h) : depth;
  let normalShare = both(tidal ? 1 : 0);
  let tangentShare = both(1);
  if (!args.linear) {
    outside = f64x2.pmax(outside, mul(both(0.5), depth));
    const ratio = f64x2.div(outside, h);
    // Water that enters brings no momentum along the side. This share makes the numerical flux say so.
    const wave = f64x2.sqrt(mul(mul(both(args.gravity), squared), f64x2.pmax(h, outside)));
    const inflow = f64x2.pmax(both(0), f64x2.neg(f64x2.div(flow, h)));
    tangentShare = mul(ratio, f64x2.div(wave, madd(both(2), inflow, wave)));
    normalShare = mul(normalShare, ratio);
  }
  const excess = mul(sub(tangentShare, normalShare), f64x2.div(flow, squared));
  put(ghost, 0, outside);
  for (let k = 0; k < 3; k++) put(ghost, k + 1, msub(excess, get(normal, k), mul(tangentShare, get(own, k + 1))));
}
