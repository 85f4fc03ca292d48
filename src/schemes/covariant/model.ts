import { highestDepth } from "../../model/depth.js";
import type { Model, Setup } from "../../model/scheme.js";
import { savedState } from "../../model/state.js";
import { gauss, lobatto } from "../../numerics/jacobi.js";
import { kernelModule } from "../../runtime/kernel-module.js";
import { RECORD } from "../../spaces/elements/layout.js";
import { readingSweep } from "../../spaces/elements/sweeps.js";
import { norm } from "../../sphere/vector.js";
import { CovariantFlow } from "./flow.js";
import { forcingTables } from "./forcing.js";
import { Plan } from "./layout.js";
import type { CovariantSettings } from "./scheme.js";
import { stepRate } from "./stable-step.js";
import { CovariantState } from "./state.js";
import { sideEntries, volumeEntries } from "./tables.js";
import { trianglesOf } from "./triangles.js";

/** SSP-RK3 (Shu and Osher 1988) in three copies of the state, of which copy 0 is the state itself. `time` is in steps. */
const STAGES = [
  { input: 0, output: 1, share: 1, time: 0 },
  { input: 1, output: 2, share: 1 / 4, time: 1 },
  { input: 2, output: 0, share: 2 / 3, time: 1 / 2 },
];

export function covariantModel(setup: Setup, settings: CovariantSettings): Model {
  const { problem, pool } = setup;
  const { arena } = pool;
  const triangles = trianglesOf(setup);
  const { elements, block, element } = triangles;
  arena.checkRoom(elements.pairNodes * (STAGES.length * RECORD + 16 * element.size));
  const copies = STAGES.map(() => arena.doubles((elements.pairNodes * RECORD) / 8));
  const state = new CovariantState(triangles, problem, copies[0]);
  const { height, speeds } = state.start();
  const highest = highestDepth(elements.ranks.max(height));
  const lowest = state.momentum ? 0 : -highest;
  const isLobatto = settings.sides === "lobatto";
  const alarm = arena.integers(1);
  const scratchBytes =
    (2 * element.size + 3 * Math.max(element.cubature.weights.length, 2 * (element.order + 1))) * RECORD;
  const plan = arena.plan(Plan.Slots, {
    ...volumeEntries(arena, triangles, problem, (face) => state.groundOf(face)),
    ...sideEntries(arena, triangles, isLobatto ? lobatto(element.order) : gauss(element.order + 1)),
    [Plan.Nodes]: element.size,
    [Plan.Advection]: Number(!state.momentum),
    [Plan.Gravity]: problem.gravity,
    [Plan.Scratch]: arena.doubles((pool.threads * scratchBytes) / 8).byteOffset,
    [Plan.ScratchBytes]: scratchBytes,
    [Plan.Base]: copies[0].byteOffset,
    [Plan.Lowest]: lowest,
    [Plan.Highest]: highest,
    [Plan.Alarm]: alarm.byteOffset,
  });
  const forcingAt = problem.forcing && forcingTables(arena, triangles, problem.forcing);
  const loop = pool.loop(kernelModule(import.meta.url), "stage");
  const stage = readingSweep(pool, elements, [{ ...block, plan }], loop, [Plan.Input]);
  const flow = new CovariantFlow(triangles, state, problem.radius);
  let evaluations = 0;

  return {
    location: "node",
    defaultStep: 1 / Math.hypot(stepRate(triangles, speeds, isLobatto), state.momentum ? 2 * norm(problem.spin) : 0),
    get evaluations() {
      return evaluations;
    },
    step(index, dt) {
      plan.set(Plan.Step, dt);
      for (const { input, output, share, time } of STAGES) {
        plan.set(Plan.Input, copies[input].byteOffset);
        plan.set(Plan.Output, copies[output].byteOffset);
        plan.set(Plan.Share, share);
        if (forcingAt) plan.set(Plan.Forcing, forcingAt((index + time) * dt));
        stage();
        evaluations++;
      }
      return alarm[0] ? state.worst(lowest, highest) : undefined;
    },
    patches: () => flow.patches(),
    mass: () => flow.mass(),
    fields: () => flow.fields(),
    sample: (points, places) => flow.sample(points, places),
    ...savedState({ arrays: () => ({ nodes: state.save() }), restored: ({ nodes }) => state.restore(nodes) }),
  };
}
