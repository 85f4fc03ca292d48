import { InputError } from "../../base/errors.js";
import { highestDepth } from "../../model/depth.js";
import { elementFlow } from "../../model/element-flow.js";
import { elementProbe } from "../../model/element-probe.js";
import type { Model, Setup } from "../../model/scheme.js";
import { savedState } from "../../model/state.js";
import { kernelModule } from "../../runtime/kernel-module.js";
import { elementMesh } from "../../spaces/elements/element-mesh.js";
import { RECORD } from "../../spaces/elements/layout.js";
import { readingSweep } from "../../spaces/elements/sweeps.js";
import { planBlock } from "./block-plan.js";
import { fusedStep } from "./fused.js";
import { Node, Plan } from "./layout.js";
import type { DgSettings } from "./scheme.js";
import { defaultStep } from "./stable-step.js";
import { DgState } from "./state.js";
import { COPIES, STEPPERS, type Stage } from "./steppers.js";
import { emptyCopy, forcingTable, termTables } from "./terms.js";

/** As in Giraldo, Hesthaven and Warburton (2002), and Giraldo and Warburton (2005): triangles alias more. */
const FILTER_EVERY = { quad: 100, triangle: 10 };

export function dgModel(setup: Setup, settings: DgSettings): Model {
  const { mesh, problem, pool, viscosity } = setup;
  const { arena } = pool;
  const { limiter } = settings;
  if (limiter !== "none" && problem.equations !== "shallow-water") {
    throw new InputError(`limiter=${limiter} needs the nonlinear equations, not ${problem.equations}. Leave it out`);
  }
  const elements = elementMesh(mesh, "dg", setup.part);
  arena.checkRoom(elements.pairNodes * (COPIES * RECORD + 16 * Node.Size));
  const blocks = elements.blocks.map((block) => planBlock(setup, elements, block, settings));
  const copies = Array.from({ length: COPIES }, () => emptyCopy(arena, elements));
  const addresses = copies.map((copy) => copy.byteOffset);
  const state = new DgState(elements, blocks, problem, copies[0]);
  const { height, speeds } = state.start();
  const highest = highestDepth(elements.ranks.max(height));
  const lowest = problem.equations === "shallow-water" ? 0 : -highest;
  const alarm = arena.integers(1);
  const forcing = problem.forcing && forcingTable(arena, elements, problem.forcing);
  // The detector reads the neighbours, so a stage leaves its output here and the limiter takes it to its place.
  const unlimited = limiter === "shocks" ? emptyCopy(arena, elements).byteOffset : 0;

  const set = (slot: number, value: number): void => {
    for (const { plan } of blocks) plan.set(slot, value);
  };
  for (const [slot, value] of Object.entries(termTables(setup, elements))) set(Number(slot), value);
  set(Plan.Forcing, forcing?.address ?? 0);
  set(Plan.Levels, unlimited && emptyCopy(arena, elements).byteOffset);
  set(Plan.Base, addresses[0]);
  set(Plan.Lowest, lowest);
  set(Plan.Highest, highest);
  set(Plan.Alarm, alarm.byteOffset);

  const module = kernelModule(import.meta.url);
  const sweep = (name: string, ...reads: Plan[]): (() => void) =>
    readingSweep(pool, elements, blocks, pool.loop(module, name), reads);
  const slopes = sweep("slopes", Plan.Input);
  // With viscosity, `slopes` has just brought the halo of the input.
  const stage = sweep("stage", viscosity > 0 ? Plan.Slopes : Plan.Input);
  const limit = sweep("limit", Plan.Input, Plan.Levels);
  const positive = sweep("positive");
  const filter = pool.loop(module, "filter");
  let evaluations = 0;

  function setStage({ input, output, step, share, weights, limited }: Stage, dt: number): void {
    set(Plan.Input, addresses[input]);
    set(Plan.Output, (limited && unlimited) || addresses[output]);
    set(Plan.Step, step * dt);
    set(Plan.InputShare, share ?? 0);
    for (let k = 0; k < 3; k++) set(Plan.InputWeight + k, weights?.[k] ?? 0);
    set(Plan.Limited, Number(limited === true && limiter !== "none"));
  }

  function takeStage(one: Stage, index: number, dt: number): void {
    const { output, time, limited } = one;
    forcing?.update((index + time) * dt);
    setStage(one, dt);
    if (viscosity > 0) slopes();
    stage();
    if (!(limited && unlimited)) return;
    set(Plan.Input, unlimited);
    set(Plan.Output, addresses[output]);
    limit();
  }

  const { stages } = STEPPERS[settings.stepper];
  const canFuse = blocks.length === 1 && !(setup.part || forcing || viscosity || unlimited);
  const fused =
    canFuse && fusedStep(pool, module, elements, blocks[0].plan, stages.length, (k, dt) => setStage(stages[k], dt));

  set(Plan.Input, addresses[0]);
  if (limiter !== "none") positive();

  return {
    ...elementFlow(elements, state),
    probe: (points, places) => elementProbe(elements, state, points, places),
    defaultStep: defaultStep(setup, elements, settings, speeds),
    get evaluations() {
      return evaluations;
    },
    step(index, dt) {
      if (fused) fused(index, dt);
      else for (const one of stages) takeStage(one, index, dt);
      evaluations += stages.length;
      if (alarm[0]) return state.worst(lowest, highest);
      for (const { plan, own, pairs, element } of blocks) {
        const every = settings["filter-every"] ?? FILTER_EVERY[element.shape];
        plan.set(Plan.Input, addresses[0]);
        if (plan.get(Plan.FilterWeight) > 0 && (index + 1) % every === 0) filter(plan, pairs, own);
      }
      return undefined;
    },
    mass: () => state.mass(),
    ...savedState({ arrays: () => ({ nodes: state.save() }), restored: ({ nodes }) => state.restore(nodes) }),
  };
}
