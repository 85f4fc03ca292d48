import { VECTOR } from "../../runtime/layout.js";
import { add, both, get, madd, msub, mul, put, real, sub, word } from "../../runtime/simd.as";
import { RECORD } from "../../spaces/elements/layout.js";
import { putRecord, transform } from "../../spaces/elements/matrix.as";
import { collocatedRate } from "./collocated.as";
import { exactRate } from "./exact.as";
import { Fused, Plan } from "./layout.js";
import { keepPositive, putLevels } from "./limiter.as";
import { checkBounds, geometryOf, list, NODE_BYTES, putTangent, stateOf } from "./parts.as";
import { addSources } from "./sources.as";
import { addViscosity } from "./viscous.as";

export { limit, positive } from "./limiter.as";
export { slopes } from "./viscous.as";

/** One Runge-Kutta stage for pairs `begin` up to `end`. Neighbours read only Input, so Output may be Base. */
export function stage(plan: usize, thread: i32, begin: usize, end: usize): void {
  const rate = list(plan, thread, 0);
  for (let pair = begin; pair < end; pair++) {
    if (word(plan, Plan.Exact)) exactRate(plan, thread, pair, rate);
    else collocatedRate(plan, thread, pair, rate);
    addSources(plan, pair, rate);
    if (word(plan, Plan.Slopes)) addViscosity(plan, thread, pair, rate);
    if (real(plan, Plan.InputShare) !== 0) advanceAndBlend(plan, pair, rate);
    else if (real(plan, Plan.NewWeight) === 0) advance(plan, pair, rate);
    else advanceAndGather(plan, pair, rate);
    if (word(plan, Plan.Limited)) {
      if (word(plan, Plan.Levels)) putLevels(plan, thread, pair);
      else keepPositive(plan, thread, pair, stateOf(plan, Plan.Output, pair));
    }
    if (word(plan, Plan.Output) === word(plan, Plan.Base)) checkBounds(plan, pair);
  }
}

/** Lists `begin` up to `end` of a phase of a wavefront. */
export function fused(phase: usize, thread: i32, begin: usize, end: usize): void {
  const stages = word(phase, Fused.Stages);
  const offsets = word(phase, Fused.Offsets);
  for (let k: usize = load<u32>(offsets + begin * 4); k < load<u32>(offsets + end * 4); k++) {
    const task: usize = load<u32>(word(phase, Fused.Tasks) + k * 4);
    stage(load<u32>(word(phase, Fused.Plans) + (task % stages) * 4), thread, task / stages, task / stages + 1);
  }
}

function advance(plan: usize, pair: usize, rate: usize): void {
  const step = both(real(plan, Plan.Step));
  let base = stateOf(plan, Plan.Base, pair);
  let out = stateOf(plan, Plan.Output, pair);
  for (const end = rate + word(plan, Plan.Nodes) * RECORD; rate < end; rate += RECORD, base += RECORD, out += RECORD) {
    put(out, 0, madd(step, get(rate, 0), get(base, 0)));
    put(out, 1, madd(step, get(rate, 1), get(base, 1)));
    put(out, 2, madd(step, get(rate, 2), get(base, 2)));
    put(out, 3, madd(step, get(rate, 3), get(base, 3)));
  }
}

/** Weights that multiplied the state itself would not sum to 1 when rounded, and the mass would drift. */
function advanceAndBlend(plan: usize, pair: usize, rate: usize): void {
  const step = both(real(plan, Plan.Step));
  const share = both(real(plan, Plan.InputShare));
  const input = stateOf(plan, Plan.Input, pair);
  const base = stateOf(plan, Plan.Base, pair);
  const out = stateOf(plan, Plan.Output, pair);
  for (let at: usize = 0, end = word(plan, Plan.Nodes) * RECORD; at < end; at += VECTOR) {
    const q = get(base + at, 0);
    put(out + at, 0, add(q, madd(share, sub(get(input + at, 0), q), mul(step, get(rate + at, 0)))));
  }
}

function advanceAndGather(plan: usize, pair: usize, rate: usize): void {
  const step = both(real(plan, Plan.Step));
  const inputWeight = both(real(plan, Plan.InputWeight));
  const oldWeight = both(real(plan, Plan.OldWeight));
  const newWeight = both(real(plan, Plan.NewWeight));
  const input = stateOf(plan, Plan.Input, pair);
  const base = stateOf(plan, Plan.Base, pair);
  const out = stateOf(plan, Plan.Output, pair);
  const bytes = word(plan, Plan.Nodes) * RECORD;
  for (let at: usize = 0; at < bytes; at += VECTOR) {
    const q = get(base + at, 0);
    const change = mul(step, get(rate + at, 0));
    const earlier = madd(inputWeight, sub(get(input + at, 0), q), mul(oldWeight, sub(get(out + at, 0), q)));
    put(out + at, 0, add(q, change));
    put(base + at, 0, add(q, madd(newWeight, change, earlier)));
  }
}

/**
 * Filters the state at Input in place. It filters the free surface rather than h, so that a lake stays at rest, and
 * restores each element's mass, which a filter on a curved element does not keep.
 */
export function filter(plan: usize, thread: i32, begin: usize, end: usize): void {
  const before = list(plan, thread, 0);
  const after = list(plan, thread, 1);
  const weight = both(real(plan, Plan.FilterWeight));
  const nodes = word(plan, Plan.Nodes);
  for (let pair = begin; pair < end; pair++) {
    const state = stateOf(plan, Plan.Input, pair);
    const orography = word(plan, Plan.Orography) + pair * nodes * VECTOR;
    for (let k: usize = 0; k < nodes; k++) {
      const q = state + k * RECORD;
      putRecord(before + k * RECORD, add(get(q, 0), get(orography + k * VECTOR, 0)), get(q, 1), get(q, 2), get(q, 3));
    }
    transform(word(plan, Plan.Filter), before, after, list(plan, thread, 2));
    const areas = word(plan, Plan.Areas) + pair * nodes * VECTOR;
    let gain = both(0);
    let area = both(0);
    for (let k: usize = 0; k < nodes; k++) {
      const change = sub(get(after + k * RECORD, 0), get(before + k * RECORD, 0));
      gain = madd(get(areas + k * VECTOR, 0), change, gain);
      area = add(area, get(areas + k * VECTOR, 0));
    }
    const meanChange = f64x2.div(gain, area);
    for (let k: usize = 0; k < nodes; k++) {
      const old = before + k * RECORD;
      const smooth = after + k * RECORD;
      const q = state + k * RECORD;
      const h = madd(weight, sub(sub(get(smooth, 0), get(old, 0)), meanChange), get(q, 0));
      if (word(plan, Plan.Advection)) {
        put(q, 0, h);
        continue;
      }
      const x = msub(weight, sub(get(old, 1), get(smooth, 1)), get(old, 1));
      const y = msub(weight, sub(get(old, 2), get(smooth, 2)), get(old, 2));
      const z = msub(weight, sub(get(old, 3), get(smooth, 3)), get(old, 3));
      putTangent(q, geometryOf(plan, pair) + k * NODE_BYTES, h, x, y, z);
    }
    if (word(plan, Plan.Limited)) keepPositive(plan, thread, pair, state);
  }
}
