import { VECTOR } from "../../runtime/layout.js";
import { RECORD } from "../../spaces/elements/layout.js";
import { multiplyRows } from "../../spaces/elements/matrix.as";
import { addPairProduct } from "../../spaces/elements/pair-matrix.as";
import { addState, clearRecords } from "../../spaces/elements/records.as";
import { checkBounds, finishStage } from "../../spaces/elements/stage.as";
import { CovariantArgs } from "./arguments.js";
import { advectedIntegrands, integrands, numericalFluxes, upwindFluxes } from "./fluxes.as";

/** One Runge-Kutta stage. Neighbours read only its input, so its output may be the state itself. */
export function stage(args: CovariantArgs, thread: usize, begin: usize, end: usize): void {
  const nodes = args.nodes;
  const integrals = args.scratch + thread * args.scratchRecords * RECORD;
  const tendency = integrals + nodes * RECORD;
  const points = tendency + nodes * RECORD;
  const advection = args.advection;
  for (let pair = begin; pair < end; pair++) {
    const state = args.stage.input + pair * nodes * RECORD;
    multiplyRows(args.value, state, points, 1);
    if (advection) advectedIntegrands(args, pair, points);
    else integrands(args, pair, points);
    multiplyRows(args.test, points, integrals, 1);
    if (advection) upwindFluxes(args, pair, state, points);
    else numericalFluxes(args, pair, state, points);
    addSides(args, points, integrals);
    clearRecords(tendency, nodes);
    const inverseMass = args.inverseMass + pair * nodes * nodes * VECTOR;
    addPairProduct(inverseMass, nodes, nodes, nodes * VECTOR, VECTOR, integrals, tendency);
    finishStage(args.stage, pair * nodes * RECORD, nodes * RECORD, tendency);
    checkBounds(args.stage, pair * nodes * RECORD, nodes * RECORD);
  }
}

/** Integrates the list of fluxes along each side, into the records that follow it, and adds those at their nodes. */
function addSides(args: CovariantArgs, fluxes: usize, integrals: usize): void {
  const count = args.sideNodes;
  const indices = args.sideIndices;
  const inflows = fluxes + count * RECORD;
  multiplyRows(args.sideTest, fluxes, inflows, 3);
  for (let k: usize = 0; k < count; k++) {
    addState(integrals + load<u32>(indices + k * 4) * RECORD, inflows + k * RECORD);
  }
}
