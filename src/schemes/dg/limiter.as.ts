/**
 * The limiters. Each keeps an element's mass, leaves a lake at rest, and changes no bit of a lane that does not need
 * it, so that results do not depend on which elements share a pair.
 */
import { VECTOR } from "../../runtime/layout.js";
import { add, both, dot, get, madd, msub, mul, put, sub } from "../../runtime/simd.as";
import { RECORD } from "../../spaces/elements/layout.js";
import { multiplyRows, transform } from "../../spaces/elements/matrix.as";
import { along, copyRecords, putRecord } from "../../spaces/elements/records.as";
import { checkBounds } from "../../spaces/elements/stage.as";
import { DgArgs } from "./arguments.js";
import {
  facing,
  geometryOf,
  list,
  NODE_BYTES,
  orographyOf,
  putMeans,
  putSideNormal,
  replace,
  sideNode,
  stateOf,
} from "./parts.as";
import { limitAtShore } from "./wetting.as";

/** The depth is kept above this share of the least that a level surface would leave, and above DRY of the mean. */
const THIN: f64 = 0.05;
const DRY: f64 = 1e-6;

/** Stores the mean free surface of a pair at the output, at each of its nodes, for the neighbours to see. */
export function putMeanSurface(args: DgArgs, thread: usize, pair: usize): void {
  const mean = list(args, thread, 0);
  const level = putMeans(args, pair, stateOf(args, args.stage.output, pair), mean);
  const levels = stateOf(args, args.meanSurface, pair);
  for (let k: usize = 0; k < args.nodes; k++) put(levels + k * RECORD, 0, level);
}

/**
 * Makes the initial depth, at the input, positive. A triangle's node may have a weight below zero, so that a step through
 * it leaves no water in the mean. Such an element starts level, at its least depth.
 */
export function positive(args: DgArgs, thread: usize, begin: usize, end: usize): void {
  const mean = list(args, thread, 0);
  const bytes = args.nodes * RECORD;
  for (let pair = begin; pair < end; pair++) {
    const state = stateOf(args, args.stage.input, pair);
    putMeans(args, pair, state, mean);
    const empty = f64x2.le(get(mean, 0), both(0));
    let least = both(Infinity);
    for (let q = state; q < state + bytes; q += RECORD) least = f64x2.pmin(least, get(q, 0));
    for (let q = state; q < state + bytes; q += RECORD) put(q, 0, v128.bitselect(least, get(q, 0), empty));
    keepPositive(args, thread, pair, state);
  }
}

/** Copies the input to the output, and limits the elements at a discontinuity. */
export function limit(args: DgArgs, thread: usize, begin: usize, end: usize): void {
  const mean = list(args, thread, 0);
  for (let pair = begin; pair < end; pair++) {
    const state = stateOf(args, args.stage.output, pair);
    copyRecords(state, stateOf(args, args.stage.input, pair), args.nodes);
    const troubled = detect(args, pair, mean);
    if (v128.any_true(troubled)) flatten(args, pair, state, mean, troubled);
    keepPositive(args, thread, pair, state);
    checkBounds(args.stage, stateOf(args, 0, pair), args.nodes * RECORD);
  }
}

/** The detector of Krivodonova et al. (2004): the mean jump of h where the flow enters, against the largest h. */
function detect(args: DgArgs, pair: usize, normal: usize): v128 {
  const state = stateOf(args, args.stage.input, pair);
  let jump = both(0);
  let length = both(0);
  let deepest = both(0);
  for (let side: usize = 0, k: usize = 0; side < args.sides; side++) {
    for (const end = k + args.sideNodes; k < end; k++) {
      const own = state + sideNode(args, k) * RECORD;
      const node = geometryOf(args, pair) + sideNode(args, k) * NODE_BYTES;
      putSideNormal(normal, args.sideDirections + side * 16, node);
      const size = f64x2.sqrt(along(normal - VECTOR, normal, 0));
      const enters = f64x2.le(along(own, normal, 0), both(0));
      const weight = v128.and(enters, mul(size, v128.load64_splat(args.sideWeights + k * 8)));
      jump = madd(weight, f64x2.abs(sub(facing(args, args.stage.input, pair, k, 0), get(own, 0))), jump);
      length = add(length, weight);
      deepest = f64x2.pmax(deepest, get(own, 0));
    }
  }
  return f64x2.gt(jump, mul(mul(length, deepest), get(args.thresholds + pair * VECTOR, 0)));
}

/**
 * Moves the `troubled` lanes towards a level surface with one velocity, just so far that the surface lies between the
 * mean levels of the element and its neighbours (Barth and Jespersen 1989).
 */
function flatten(args: DgArgs, pair: usize, state: usize, mean: usize, troubled: v128): void {
  const nodes = args.nodes;
  const level = putMeans(args, pair, state, mean);
  let above = both(0);
  let below = both(0);
  for (let side: usize = 0; side < args.sides; side++) {
    const rise = sub(facing(args, args.meanSurface, pair, side * args.sideNodes, 0), level);
    above = f64x2.pmax(above, rise);
    below = f64x2.pmin(below, rise);
  }
  let kept = both(1);
  for (let k: usize = 0; k < nodes; k++) {
    const rise = sub(add(get(state + k * RECORD, 0), orographyOf(args, pair, k)), level);
    const room = v128.bitselect(above, below, f64x2.gt(rise, both(0)));
    // pmin passes over the NaN of 0 / 0.
    kept = f64x2.pmin(kept, f64x2.abs(f64x2.div(room, rise)));
  }
  const inverse = f64x2.div(both(1), get(mean, 0));
  const limited = mean + RECORD;
  for (let k: usize = 0; k < nodes; k++) {
    const q = state + k * RECORD;
    const h = sub(level, orographyOf(args, pair, k));
    for (let i = 0; i < 4; i++) {
      const flat = mul(mul(h, inverse), get(mean, i));
      put(limited, i, madd(kept, sub(get(q, i), flat), flat));
    }
    replace(q, geometryOf(args, pair) + k * NODE_BYTES, limited, troubled);
  }
}

/**
 * Draws h towards its mean until it is safely above 0 wherever the scheme takes it (Zhang and Shu 2010). An element
 * that needs that, or where the velocity differs from its mean by more than the speed of waves, is given one velocity.
 */
export function keepPositive(args: DgArgs, thread: usize, pair: usize, state: usize): void {
  if (args.dryDepth > 0) {
    limitAtShore(args, thread, pair, state);
    return;
  }
  const nodes = args.nodes;
  const mean = list(args, thread, 0);
  const level = putMeans(args, pair, state, mean);
  const depth = get(mean, 0);
  const inverse = f64x2.div(both(1), depth);
  let shallowest = depth;
  for (let k: usize = 0; k < nodes; k++) shallowest = f64x2.pmin(shallowest, sub(level, orographyOf(args, pair, k)));
  const floor = f64x2.pmax(mul(both(THIN), shallowest), mul(both(DRY), depth));

  const gravity = both(args.gravity);
  let least = both(Infinity);
  let tooFast = both(0);
  const count = nodes + putPoints(args, thread, state);
  for (let k: usize = 0; k < count; k++) {
    const q = k < nodes ? state + k * RECORD : list(args, thread, 1) + (k - nodes) * RECORD;
    const h = get(q, 0);
    const share = mul(h, inverse);
    const x = msub(share, get(mean, 1), get(q, 1));
    const y = msub(share, get(mean, 2), get(q, 2));
    const z = msub(share, get(mean, 3), get(q, 3));
    tooFast = v128.or(tooFast, f64x2.gt(dot(x, y, z, x, y, z), mul(mul(gravity, h), mul(h, h))));
    least = f64x2.pmin(least, h);
  }
  const thin = f64x2.lt(least, floor);
  const troubled = v128.and(v128.or(thin, tooFast), f64x2.gt(depth, both(0)));
  if (!v128.any_true(troubled)) return;

  const kept = v128.bitselect(f64x2.div(sub(depth, floor), sub(depth, least)), both(1), thin);
  const limited = mean + RECORD;
  for (let k: usize = 0; k < nodes; k++) {
    const q = state + k * RECORD;
    const h = madd(kept, sub(get(q, 0), depth), depth);
    const share = mul(h, inverse);
    putRecord(limited, h, mul(share, get(mean, 1)), mul(share, get(mean, 2)), mul(share, get(mean, 3)));
    replace(q, geometryOf(args, pair) + k * NODE_BYTES, limited, troubled);
  }
}

/** Writes the state at the points of the cubature and of the sides to lists 1 and 2, as one. Returns their number. */
function putPoints(args: DgArgs, thread: usize, state: usize): usize {
  // A linear function is least at a corner.
  if (!args.hasWatched || args.sideNodes === 2) return 0;
  const sides = args.sides;
  const points = list(args, thread, 1);
  const spare = list(args, thread, 3);
  transform(args.watched, state, points, spare);
  if (!args.hasCubature) return args.watchedPoints;
  for (let k: usize = 0; k < sides * args.sideNodes; k++) {
    copyRecords(spare + k * RECORD, state + sideNode(args, k) * RECORD, 1);
  }
  multiplyRows(args.cubature.sideValue, spare, points + args.watchedPoints * RECORD, sides);
  return args.watchedPoints + sides * args.cubature.sidePoints;
}
