/**
 * Wetting and drying on elements of order 1, with a thin film on dry land (Bunya et al. 2009). All of it is local to an
 * element, and no bit of a lane depends on the other.
 */
import { VECTOR } from "../../runtime/layout.js";
import { add, both, dot, get, madd, msub, mul, put, sub } from "../../runtime/simd.as";
import { RECORD } from "../../spaces/elements/layout.js";
import { transform } from "../../spaces/elements/matrix.as";
import { putRecord } from "../../spaces/elements/records.as";
import { DgArgs } from "./arguments.js";
import { DgPoint } from "./layout.js";
import { geometryOf, list, NODE_BYTES, orographyOf, putMeans, replace, stateOf } from "./parts.as";

/** A node's velocity may differ from its element's mean by this share of the speed of waves there. */
const SHEAR: f64 = 0.5;

/**
 * Dry land above the water does not press on it. So the pressure-gradient term sees no dry node higher than the
 * element's highest wet one, which keeps a lake at rest. This stores the gradient of that effective bathymetry.
 */
export function putEffectiveBathymetry(args: DgArgs, thread: usize, pair: usize): void {
  const state = stateOf(args, args.stage.input, pair);
  const dryDepth = both(args.dryDepth);
  let highestWet = both(-Infinity);
  let lowest = both(Infinity);
  for (let k: usize = 0; k < args.nodes; k++) {
    const h = get(state + k * RECORD, 0);
    const surface = add(h, orographyOf(args, pair, k));
    highestWet = f64x2.pmax(highestWet, v128.bitselect(surface, both(-Infinity), f64x2.gt(h, dryDepth)));
    lowest = f64x2.pmin(lowest, surface);
  }
  const level = f64x2.pmax(highestWet, lowest);
  const bed = list(args, thread, 1);
  const zero = both(0);
  for (let k: usize = 0; k < args.nodes; k++) {
    const effective = f64x2.pmin(orographyOf(args, pair, k), sub(level, get(state + k * RECORD, 0)));
    putRecord(bed + k * RECORD, effective, zero, zero, zero);
  }
  const byR = list(args, thread, 2);
  const byS = list(args, thread, 3);
  transform(args.cubature.valueR, bed, byR, list(args, thread, 4));
  transform(args.cubature.valueS, bed, byS, list(args, thread, 4));
  const points = args.cubature.points;
  for (let k: usize = 0; k < points; k++) {
    const point = args.cubature.geometry + (pair * points + k) * DgPoint.Size * VECTOR;
    put(point, DgPoint.OrographyR, get(byR + k * RECORD, 0));
    put(point, DgPoint.OrographyS, get(byS + k * RECORD, 0));
  }
}

/**
 * Fills each node to the film with water from the element's others, and draws the velocities towards their mean, wholly
 * if a node is dry. That keeps mass and momentum. Then water that is dry in the mean stops, and none outruns the step.
 */
export function limitAtShore(args: DgArgs, thread: usize, pair: usize, state: usize): void {
  const nodes = args.nodes;
  const zero = both(0);
  const one = both(1);
  const mean = list(args, thread, 0);
  putMeans(args, pair, state, mean);
  const depth = get(mean, 0);
  const inverse = f64x2.div(one, depth);
  const floor = f64x2.pmin(both(args.film), depth);
  const dryDepth = both(args.dryDepth);
  const shear = both(SHEAR * SHEAR * args.gravity);
  let spare = zero;
  let least = depth;
  let kept = one;
  for (let k: usize = 0; k < nodes; k++) {
    const q = state + k * RECORD;
    const h = get(q, 0);
    const share = mul(h, inverse);
    const x = msub(share, get(mean, 1), get(q, 1));
    const y = msub(share, get(mean, 2), get(q, 2));
    const z = msub(share, get(mean, 3), get(q, 3));
    // pmin passes over the NaN of 0 / 0.
    kept = f64x2.pmin(kept, f64x2.div(mul(mul(shear, h), mul(h, h)), dot(x, y, z, x, y, z)));
    spare = madd(get(args.areas + (pair * nodes + k) * VECTOR, 0), f64x2.pmax(zero, sub(h, floor)), spare);
    least = f64x2.pmin(least, h);
  }
  kept = v128.and(f64x2.sqrt(kept), f64x2.gt(least, dryDepth));
  const speed = mul(
    f64x2.sqrt(dot(get(mean, 1), get(mean, 2), get(mean, 3), get(mean, 1), get(mean, 2), get(mean, 3))),
    inverse,
  );
  const isShallow = f64x2.lt(mul(both(args.gravity), depth), both(args.frontSpeed * args.frontSpeed));
  const slowed = v128.bitselect(f64x2.pmin(one, f64x2.div(both(args.frontSpeed), speed)), one, isShallow);
  const troubled = v128.and(f64x2.lt(f64x2.pmin(kept, slowed), one), f64x2.gt(depth, zero));
  if (!v128.any_true(troubled)) return;

  spare = mul(spare, get(args.inverseAreas + pair * VECTOR, 0));
  const left = f64x2.pmin(one, f64x2.div(sub(depth, floor), spare));
  const moving = v128.and(mul(slowed, inverse), f64x2.gt(depth, dryDepth));
  const limited = mean + RECORD;
  for (let k: usize = 0; k < nodes; k++) {
    const q = state + k * RECORD;
    const filled = madd(left, f64x2.pmax(zero, sub(get(q, 0), floor)), floor);
    const h = v128.bitselect(filled, get(q, 0), f64x2.lt(least, floor));
    put(limited, 0, h);
    for (let i = 1; i < 4; i++) {
      const deviation = msub(mul(h, inverse), get(mean, i), get(q, i));
      put(limited, i, madd(kept, deviation, mul(mul(h, moving), get(mean, i))));
    }
    replace(q, geometryOf(args, pair) + k * NODE_BYTES, limited, troubled);
  }
}
