/** Bottom friction, wind stress and a case's own forcing, all taken at the nodes. */
import { add, both, dot, get, mul, put } from "../../runtime/simd.as";
import { RECORD } from "../../spaces/elements/layout.js";
import { addRecords } from "../../spaces/elements/records.as";
import { DgArgs } from "./arguments.js";
import { addMotion, momentumFactor, orographyOf, stateOf } from "./parts.as";

export function addSources(args: DgArgs, pair: usize, tendency: usize): void {
  if (args.friction !== 0) addFriction(args, pair, tendency);
  if (args.drag !== 0 || args.manning !== 0) addQuadraticFriction(args, pair, tendency);
  if (args.hasStress) addRecords(tendency, stateOf(args, args.stress, pair), args.nodes);
  if (args.hasForcing) addFlowTendencies(args, pair, tendency, stateOf(args, args.forcing, pair));
}

function addFriction(args: DgArgs, pair: usize, tendency: usize): void {
  const loss = both(-args.friction);
  let q = stateOf(args, args.stage.input, pair);
  for (const end = q + args.nodes * RECORD; q < end; q += RECORD, tendency += RECORD) addMotion(tendency, loss, q);
}

/** In very thin water this would be stiff, so it stops the flow in one step at the most. */
function addQuadraticFriction(args: DgArgs, pair: usize, tendency: usize): void {
  const roughness = args.gravity * args.manning * args.manning;
  let q = stateOf(args, args.stage.input, pair);
  for (let k: usize = 0; k < args.nodes; k++, q += RECORD, tendency += RECORD) {
    const h = momentumFactor(args, get(q, 0), orographyOf(args, pair, k));
    let drag = both(args.drag);
    if (roughness !== 0) {
      const root = f64x2(Math.cbrt(f64x2.extract_lane(h, 0)), Math.cbrt(f64x2.extract_lane(h, 1)));
      drag = add(drag, f64x2.div(both(roughness), root));
    }
    const flow = f64x2.sqrt(dot(get(q, 1), get(q, 2), get(q, 3), get(q, 1), get(q, 2), get(q, 3)));
    const rate = f64x2.pmin(both(args.inverseStep), f64x2.div(mul(drag, flow), mul(h, h)));
    addMotion(tendency, f64x2.neg(rate), q);
  }
}

/** Adds records of the tendencies of h and of the velocity, as those of h and of the momentum. */
export function addFlowTendencies(args: DgArgs, pair: usize, tendency: usize, from: usize): void {
  const state = stateOf(args, args.stage.input, pair);
  for (let k: usize = 0; k < args.nodes; k++, tendency += RECORD, from += RECORD) {
    const q = state + k * RECORD;
    put(tendency, 0, add(get(tendency, 0), get(from, 0)));
    if (args.advection) continue;
    addMotion(tendency, momentumFactor(args, get(q, 0), orographyOf(args, pair, k)), from);
    if (!args.linear) addMotion(tendency, f64x2.div(get(from, 0), get(q, 0)), q);
  }
}
