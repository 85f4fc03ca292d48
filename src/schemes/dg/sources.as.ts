/** Bottom friction, wind stress and a case's own forcing, all taken at the nodes. */
import { add, both, get, put, real, word } from "../../runtime/simd.as";
import { RECORD } from "../../spaces/elements/layout.js";
import { Plan } from "./layout.js";
import { addMotion, addRecords, carrier, groundOf, stateOf } from "./parts.as";

export function addSources(plan: usize, pair: usize, rate: usize): void {
  if (real(plan, Plan.Friction) !== 0) addFriction(plan, pair, rate);
  if (word(plan, Plan.Stress)) addRecords(rate, stateOf(plan, Plan.Stress, pair), word(plan, Plan.Nodes));
  if (word(plan, Plan.Forcing)) addFlowRates(plan, pair, rate, stateOf(plan, Plan.Forcing, pair));
}

function addFriction(plan: usize, pair: usize, rate: usize): void {
  const loss = both(-real(plan, Plan.Friction));
  let q = stateOf(plan, Plan.Input, pair);
  for (const end = q + word(plan, Plan.Nodes) * RECORD; q < end; q += RECORD, rate += RECORD) addMotion(rate, loss, q);
}

/** Adds records of the rates of change of h and of the velocity, as those of h and of the momentum. */
export function addFlowRates(plan: usize, pair: usize, rate: usize, from: usize): void {
  const state = stateOf(plan, Plan.Input, pair);
  for (let k: usize = 0; k < word(plan, Plan.Nodes); k++, rate += RECORD, from += RECORD) {
    const q = state + k * RECORD;
    put(rate, 0, add(get(rate, 0), get(from, 0)));
    if (word(plan, Plan.Advection)) continue;
    addMotion(rate, carrier(plan, get(q, 0), groundOf(plan, pair, k)), from);
    if (!word(plan, Plan.Linear)) addMotion(rate, f64x2.div(get(from, 0), get(q, 0)), q);
  }
}
