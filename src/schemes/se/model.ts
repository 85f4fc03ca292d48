import { highestDepth } from "../../model/depth.js";
import { elementFlow } from "../../model/element-flow.js";
import { elementProbe } from "../../model/element-probe.js";
import type { Model, Setup } from "../../model/scheme.js";
import { savedState } from "../../model/state.js";
import { kernelModule } from "../../runtime/kernel-module.js";
import type { StepFailure } from "../../runtime/step-failure.js";
import type { Loop } from "../../runtime/thread-pool.js";
import { elementMesh } from "../../spaces/elements/element-mesh.js";
import { type PlannedBlock, planBlock } from "./block-plan.js";
import { kinkPenalty } from "./kinks.js";
import { Advance, Plan } from "./layout.js";
import { MassSolver } from "./mass-solver.js";
import { spectralRadius } from "./power-method.js";
import type { SeSettings } from "./scheme.js";
import { SharedNodes } from "./shared-nodes.js";
import { leapfrogStep } from "./stable-step.js";
import { SeState } from "./state.js";

/** Smooths a level in place. */
type Damping = (level: Float64Array) => StepFailure | undefined;

export function seModel(setup: Setup, settings: SeSettings): Model {
  const { mesh, problem, pool } = setup;
  const { arena } = pool;
  const elements = elementMesh(mesh, "se", setup.part);
  const shared = new SharedNodes(pool, elements);
  const rate = arena.doubles(4 * shared.count);
  const blocks = elements.blocks.map((block) =>
    planBlock(setup, elements, block, shared.blockTables(block, rate), settings.mass === "diagonal"),
  );
  const solver = new MassSolver(pool, shared, blocks, rate, settings);
  const state = new SeState(arena, elements.nodes.positions, shared, problem);
  const { height, speeds } = state.start();
  const highest = highestDepth(elements.ranks.max(height));
  const lowest = problem.equations === "advection" ? -highest : 0;
  const alarm = arena.integers(1);
  const plan = arena.plan(Advance.Slots, {
    [Advance.Rate]: rate.byteOffset,
    [Advance.Scales]: solver.scales.byteOffset,
    [Advance.Surface]: state.surface.byteOffset,
    [Advance.Lowest]: lowest,
    [Advance.Highest]: highest,
    [Advance.Alarm]: alarm.byteOffset,
  });
  const penaltyWeight = settings.penalty ?? Number(elements.nodes.order > 1);
  const filterWeight = settings.filter ?? defaultFilter(blocks, problem.cascades);
  const [integrateRate, integrateFilter, advanceNodes] = ["integrateRate", "integrateFilter", "advance"].map((name) =>
    pool.loop(kernelModule(import.meta.url), name),
  );
  let evaluations = 0;

  /** Sets `rate` to the continuous field that has the integrals which `integrate` takes of a level. */
  function project(integrate: Loop, level: Float64Array): StepFailure | undefined {
    for (const block of blocks) block.plan.set(Plan.Input, level.byteOffset);
    shared.sweep(integrate, blocks);
    return solver.solve();
  }

  function evaluate(level: Float64Array, time: number): StepFailure | undefined {
    evaluations++;
    const failure = project(integrateRate, level);
    state.addForcing(rate, solver.scales, time);
    return failure;
  }

  function move(base: Float64Array, step: number, output: Float64Array, asselin: number): void {
    plan.set(Advance.Base, base.byteOffset);
    plan.set(Advance.Step, step);
    plan.set(Advance.Shift, solver.shift);
    plan.set(Advance.Output, output.byteOffset);
    plan.set(Advance.Middle, state.now.byteOffset);
    plan.set(Advance.Asselin, asselin);
    advanceNodes(plan, shared.ownCount);
  }

  function advance(base: Float64Array, step: number, output: Float64Array, asselin = 0): StepFailure | undefined {
    move(base, step, output, asselin);
    return alarm[0] ? state.worst(output, lowest, highest) : undefined;
  }

  /** Writes the next level over the one before. The first step has none before, and takes the midpoint rule. */
  function leap(index: number, dt: number): StepFailure | undefined {
    const { now, before } = state;
    if (index > 0) return evaluate(now, index * dt) ?? advance(before, 2 * dt, before, settings.asselin);
    return evaluate(now, 0) ?? advance(now, dt / 2, before) ?? evaluate(before, dt / 2) ?? advance(now, dt, before);
  }

  /** It measures gravity waves as fast as the fastest signal, so advection is switched on only afterwards. */
  function measureStep(): number {
    const step = leapfrogStep(state, problem, speeds, settings.asselin, elements.ranks, (level) => {
      project(integrateRate, level);
      move(level.fill(0), 1, level, 0);
    });
    for (const block of blocks) block.plan.set(Plan.Advection, Number(problem.equations === "advection"));
    state.before.set(state.now);
    alarm[0] = 0;
    return step;
  }

  /** The penalty's weight is the share that it takes of the most kinked mode. */
  function penalise(weight: number): Damping {
    const integrateKinks = kinkPenalty(pool, elements, shared, blocks);
    const radius = spectralRadius(state, elements.ranks, (level) => {
      integrateKinks(level);
      solver.solve();
      move(level.fill(0), 1, level, 0);
    });
    // Where faces share no node there are no kinks, and the radius is only round-off.
    const step = -weight / Math.max(radius, 1);
    return (level) => {
      integrateKinks(level);
      return solver.solve() ?? advance(level, step, level);
    };
  }

  const dampings: Damping[] = [];
  if (penaltyWeight > 0) dampings.push(penalise(penaltyWeight));
  if (filterWeight > 0)
    dampings.push((level) => project(integrateFilter, level) ?? advance(level, filterWeight, level));

  return {
    ...elementFlow(elements, state),
    defaultStep: measureStep(),
    get evaluations() {
      return evaluations;
    },
    step(index, dt) {
      let failure = leap(index, dt);
      state.swapLevels();
      if ((index + 1) % settings["filter-every"] !== 0) return failure;
      // To damp one level alone would feed the leapfrog's computational mode.
      for (const damp of dampings) failure ??= damp(state.now) ?? damp(state.before);
      return failure;
    },
    probe: (points, places) => elementProbe(elements, state, points, places),
    mass: () => state.mass(blocks),
    ...savedState({ arrays: () => ({ nodes: state.save() }), restored: ({ nodes }) => state.restore(nodes) }),
  };
}

/**
 * Integration at the nodes aliases, and needs the paper's filter: on triangles above order 1, even in a steady flow.
 * The cubature hardly aliases, so the penalty is enough, and the filter would be the largest error of the scheme.
 */
function defaultFilter(blocks: readonly PlannedBlock[], cascades: boolean): number {
  const atNodes = blocks.filter(({ diagonal }) => diagonal);
  if (atNodes.some(({ element }) => element.shape === "triangle" && element.order > 1)) return 0.2;
  return cascades && atNodes.length > 0 ? 0.2 : 0;
}
