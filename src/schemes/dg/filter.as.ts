import { VECTOR } from "../../runtime/layout.js";
import { add, both, get, madd, msub, put, sub } from "../../runtime/simd.as";
import { RECORD } from "../../spaces/elements/layout.js";
import { transform } from "../../spaces/elements/matrix.as";
import { putRecord } from "../../spaces/elements/records.as";
import { DgArgs } from "./arguments.js";
import { keepPositive } from "./limiter.as";
import { geometryOf, list, NODE_BYTES, putTangent, stateOf } from "./parts.as";

/**
 * Filters the state at the input in place. It filters the free surface rather than h, so that a lake stays at rest, and
 * restores each element's mass, which a filter on a curved element does not keep.
 */
export function filter(args: DgArgs, thread: usize, begin: usize, end: usize): void {
  const before = list(args, thread, 0);
  const after = list(args, thread, 1);
  const weight = both(args.filterWeight);
  const nodes = args.nodes;
  for (let pair = begin; pair < end; pair++) {
    const state = stateOf(args, args.stage.input, pair);
    const orography = args.orography + pair * nodes * VECTOR;
    for (let k: usize = 0; k < nodes; k++) {
      const q = state + k * RECORD;
      putRecord(before + k * RECORD, add(get(q, 0), get(orography + k * VECTOR, 0)), get(q, 1), get(q, 2), get(q, 3));
    }
    transform(args.filter, before, after, list(args, thread, 2));
    const areas = args.areas + pair * nodes * VECTOR;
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
      if (args.advection) {
        put(q, 0, h);
        continue;
      }
      const x = msub(weight, sub(get(old, 1), get(smooth, 1)), get(old, 1));
      const y = msub(weight, sub(get(old, 2), get(smooth, 2)), get(old, 2));
      const z = msub(weight, sub(get(old, 3), get(smooth, 3)), get(old, 3));
      putTangent(q, geometryOf(args, pair) + k * NODE_BYTES, h, x, y, z);
    }
    if (args.limited) keepPositive(args, thread, pair, state);
  }
}
