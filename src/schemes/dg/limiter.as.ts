/**
 * The limiters. Each keeps an element's mass, leaves a lake at rest, and changes no bit of a lane that does not need
 * it, so that results do not depend on which elements share a pair.
 */
import { VECTOR } from "../../runtime/layout.js";
import { add, both, dot, get, madd, msub, mul, put, real, sub, word } from "../../runtime/simd.as";
import { RECORD } from "../../spaces/elements/layout.js";
import { multiplyRows, putRecord, transform } from "../../spaces/elements/matrix.as";
import { Plan } from "./layout.js";
import {
  along,
  checkBounds,
  copyRecords,
  facing,
  geometryOf,
  groundOf,
  list,
  NODE_BYTES,
  putSideNormal,
  putTangent,
  sideNode,
  stateOf,
} from "./parts.as";

/** The depth is kept above this share of the least that a level surface would leave, and above DRY of the mean. */
const THIN: f64 = 0.05;
const DRY: f64 = 1e-6;

/** Stores the mean free surface of a pair at Output, at each of its nodes, for the neighbours to see. */
export function putLevels(plan: usize, thread: i32, pair: usize): void {
  const mean = list(plan, thread, 0);
  const level = putMeans(plan, pair, stateOf(plan, Plan.Output, pair), mean);
  const levels = stateOf(plan, Plan.Levels, pair);
  for (let k: usize = 0; k < word(plan, Plan.Nodes); k++) put(levels + k * RECORD, 0, level);
}

/**
 * Makes the initial depth, at Input, positive. A triangle's node may have a weight below zero, so that a step through
 * it leaves no water in the mean. Such an element starts level, at its least depth.
 */
export function positive(plan: usize, thread: i32, begin: usize, end: usize): void {
  const mean = list(plan, thread, 0);
  const bytes = word(plan, Plan.Nodes) * RECORD;
  for (let pair = begin; pair < end; pair++) {
    const state = stateOf(plan, Plan.Input, pair);
    putMeans(plan, pair, state, mean);
    const empty = f64x2.le(get(mean, 0), both(0));
    let least = both(Infinity);
    for (let q = state; q < state + bytes; q += RECORD) least = f64x2.pmin(least, get(q, 0));
    for (let q = state; q < state + bytes; q += RECORD) put(q, 0, v128.bitselect(least, get(q, 0), empty));
    keepPositive(plan, thread, pair, state);
  }
}

/** Copies Input to Output, and limits the elements at a discontinuity. */
export function limit(plan: usize, thread: i32, begin: usize, end: usize): void {
  const mean = list(plan, thread, 0);
  for (let pair = begin; pair < end; pair++) {
    const state = stateOf(plan, Plan.Output, pair);
    copyRecords(state, stateOf(plan, Plan.Input, pair), word(plan, Plan.Nodes));
    const troubled = detect(plan, pair, mean);
    if (v128.any_true(troubled)) flatten(plan, pair, state, mean, troubled);
    keepPositive(plan, thread, pair, state);
    if (word(plan, Plan.Output) === word(plan, Plan.Base)) checkBounds(plan, pair);
  }
}

/** The detector of Krivodonova et al. (2004): the mean jump of h where the flow enters, against the largest h. */
function detect(plan: usize, pair: usize, normal: usize): v128 {
  const state = stateOf(plan, Plan.Input, pair);
  let jump = both(0);
  let length = both(0);
  let deepest = both(0);
  for (let side: usize = 0, k: usize = 0; side < word(plan, Plan.Sides); side++) {
    for (const end = k + word(plan, Plan.SideNodes); k < end; k++) {
      const own = state + sideNode(plan, k) * RECORD;
      const node = geometryOf(plan, pair) + sideNode(plan, k) * NODE_BYTES;
      putSideNormal(normal, word(plan, Plan.SideDirections) + side * 16, node);
      const size = f64x2.sqrt(along(normal - VECTOR, normal, 0));
      const enters = f64x2.le(along(own, normal, 0), both(0));
      const weight = v128.and(enters, mul(size, v128.load64_splat(word(plan, Plan.SideWeights) + k * 8)));
      jump = madd(weight, f64x2.abs(sub(facing(plan, Plan.Input, pair, k, 0), get(own, 0))), jump);
      length = add(length, weight);
      deepest = f64x2.pmax(deepest, get(own, 0));
    }
  }
  return f64x2.gt(jump, mul(mul(length, deepest), get(word(plan, Plan.Thresholds) + pair * VECTOR, 0)));
}

/**
 * Moves the `troubled` lanes towards a level surface with one velocity, just so far that the surface lies between the
 * mean levels of the element and its neighbours (Barth and Jespersen 1989).
 */
function flatten(plan: usize, pair: usize, state: usize, mean: usize, troubled: v128): void {
  const nodes = word(plan, Plan.Nodes);
  const level = putMeans(plan, pair, state, mean);
  let above = both(0);
  let below = both(0);
  for (let side: usize = 0; side < word(plan, Plan.Sides); side++) {
    const rise = sub(facing(plan, Plan.Levels, pair, side * word(plan, Plan.SideNodes), 0), level);
    above = f64x2.pmax(above, rise);
    below = f64x2.pmin(below, rise);
  }
  let kept = both(1);
  for (let k: usize = 0; k < nodes; k++) {
    const rise = sub(add(get(state + k * RECORD, 0), groundOf(plan, pair, k)), level);
    const room = v128.bitselect(above, below, f64x2.gt(rise, both(0)));
    // pmin passes over the NaN of 0 / 0.
    kept = f64x2.pmin(kept, f64x2.abs(f64x2.div(room, rise)));
  }
  const inverse = f64x2.div(both(1), get(mean, 0));
  const limited = mean + RECORD;
  for (let k: usize = 0; k < nodes; k++) {
    const q = state + k * RECORD;
    const h = sub(level, groundOf(plan, pair, k));
    for (let i = 0; i < 4; i++) {
      const flat = mul(mul(h, inverse), get(mean, i));
      put(limited, i, madd(kept, sub(get(q, i), flat), flat));
    }
    replace(q, geometryOf(plan, pair) + k * NODE_BYTES, limited, troubled);
  }
}

/**
 * Draws h towards its mean until it is safely above 0 wherever the scheme takes it (Zhang and Shu 2010). An element
 * that needs that, or where the velocity differs from its mean by more than the speed of waves, is given one velocity.
 */
export function keepPositive(plan: usize, thread: i32, pair: usize, state: usize): void {
  const nodes = word(plan, Plan.Nodes);
  const mean = list(plan, thread, 0);
  const level = putMeans(plan, pair, state, mean);
  const depth = get(mean, 0);
  const inverse = f64x2.div(both(1), depth);
  let shallowest = depth;
  for (let k: usize = 0; k < nodes; k++) shallowest = f64x2.pmin(shallowest, sub(level, groundOf(plan, pair, k)));
  const floor = f64x2.pmax(mul(both(THIN), shallowest), mul(both(DRY), depth));

  const gravity = both(real(plan, Plan.Gravity));
  let least = both(Infinity);
  let racing = both(0);
  const count = nodes + putPoints(plan, thread, state);
  for (let k: usize = 0; k < count; k++) {
    const q = k < nodes ? state + k * RECORD : list(plan, thread, 1) + (k - nodes) * RECORD;
    const h = get(q, 0);
    const share = mul(h, inverse);
    const x = msub(share, get(mean, 1), get(q, 1));
    const y = msub(share, get(mean, 2), get(q, 2));
    const z = msub(share, get(mean, 3), get(q, 3));
    racing = v128.or(racing, f64x2.gt(dot(x, y, z, x, y, z), mul(mul(gravity, h), mul(h, h))));
    least = f64x2.pmin(least, h);
  }
  const thin = f64x2.lt(least, floor);
  const troubled = v128.and(v128.or(thin, racing), f64x2.gt(depth, both(0)));
  if (!v128.any_true(troubled)) return;

  const kept = v128.bitselect(f64x2.div(sub(depth, floor), sub(depth, least)), both(1), thin);
  const limited = mean + RECORD;
  for (let k: usize = 0; k < nodes; k++) {
    const q = state + k * RECORD;
    const h = madd(kept, sub(get(q, 0), depth), depth);
    const share = mul(h, inverse);
    putRecord(limited, h, mul(share, get(mean, 1)), mul(share, get(mean, 2)), mul(share, get(mean, 3)));
    replace(q, geometryOf(plan, pair) + k * NODE_BYTES, limited, troubled);
  }
}

/** Writes the state at the points of the cubature and of the sides to lists 1 and 2, as one. Returns their number. */
function putPoints(plan: usize, thread: i32, state: usize): usize {
  // A linear function is least at a corner.
  if (!word(plan, Plan.Points) || word(plan, Plan.SideNodes) === 2) return 0;
  const sides = word(plan, Plan.Sides);
  const points = list(plan, thread, 1);
  const spare = list(plan, thread, 3);
  transform(word(plan, Plan.Value), state, points, spare);
  if (!word(plan, Plan.Exact)) return word(plan, Plan.Points);
  for (let k: usize = 0; k < sides * word(plan, Plan.SideNodes); k++) {
    copyRecords(spare + k * RECORD, state + sideNode(plan, k) * RECORD, 1);
  }
  multiplyRows(word(plan, Plan.SideValue), spare, points + word(plan, Plan.Points) * RECORD, sides);
  return word(plan, Plan.Points) + sides * word(plan, Plan.SidePoints);
}

/** Stores the means of a pair's state in the record `mean`, and returns that of its free surface. */
function putMeans(plan: usize, pair: usize, state: usize, mean: usize): v128 {
  const nodes = word(plan, Plan.Nodes);
  const areas = word(plan, Plan.Areas) + pair * nodes * VECTOR;
  let h = both(0);
  let x = h;
  let y = h;
  let z = h;
  let ground = h;
  for (let k: usize = 0; k < nodes; k++, state += RECORD) {
    const area = get(areas + k * VECTOR, 0);
    h = madd(area, get(state, 0), h);
    x = madd(area, get(state, 1), x);
    y = madd(area, get(state, 2), y);
    z = madd(area, get(state, 3), z);
    ground = madd(area, groundOf(plan, pair, k), ground);
  }
  const scale = get(word(plan, Plan.InverseAreas) + pair * VECTOR, 0);
  putRecord(mean, mul(scale, h), mul(scale, x), mul(scale, y), mul(scale, z));
  return mul(scale, add(h, ground));
}

/** Gives the chosen lanes of a node's state the record `from`, made tangent. */
function replace(q: usize, node: usize, from: usize, lanes: v128): void {
  putTangent(from, node, get(from, 0), get(from, 1), get(from, 2), get(from, 3));
  for (let i = 0; i < 4; i++) put(q, i, v128.bitselect(get(from, i), get(q, i), lanes));
}
