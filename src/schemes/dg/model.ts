/**
 * Giraldo, Hesthaven and Warburton (2002). The unknowns q = (h, h u) obey ∂q/∂t + ∇·F(q) = S(x, q) (1). In each element
 * that holds against every nodal polynomial L, with the Lax-Friedrichs flux F* at the sides, in one of two forms:
 *
 *   strong   ∫ (∂q/∂t + ∇·F - S) L =  ∮ L n·(F - F*)   (6)
 *   weak     ∫ (∂q/∂t - F·∇ - S) L = -∮ L n·F*         (7)
 *
 * With the mass matrix these are (9) and (10), or ∂q/∂t = B(q). collocated.as.ts takes their integrals at the nodes,
 * and exact.as.ts by a cubature. Both keep the momentum tangent, which is the work of the multiplier μ (4).
 */
import { InputError } from "../../base/errors.js";
import { elementFlow } from "../../model/element-flow.js";
import { elementProbe } from "../../model/element-probe.js";
import { ElementState } from "../../model/element-state.js";
import { noteIdleSettings } from "../../model/idle-settings.js";
import type { Model, Setup } from "../../model/scheme.js";
import { createModel } from "../../model/shell.js";
import { elementMesh } from "../../spaces/elements/element-mesh.js";
import { changingFlow, faceNodeLayout } from "../../spaces/elements/flow-layout.js";
import { RECORD } from "../../spaces/elements/layout.js";
import { readingSweep } from "../../spaces/elements/sweeps.js";
import { COPIES, RUNGE_KUTTA, type RungeKuttaMethod, type Stage, stageByStage } from "../../time/runge-kutta.js";
import { DgArgs, kernels } from "./arguments.js";
import { checkCoast } from "./coast.js";
import { envelopeAtNodes } from "./envelope.js";
import { fusedStep } from "./fused.js";
import { DgNode } from "./layout.js";
import { OpenBoundary } from "./open-boundary.js";
import { type DgSettings, options } from "./settings.js";
import { defaultStep } from "./stable-step.js";
import { blockTables } from "./tables.js";

/** As in the paper, and in Giraldo and Warburton (2005): triangles alias more. */
const FILTER_EVERY = { quad: 100, triangle: 10 };

export function dgModel(setup: Setup, settings: DgSettings): Model {
  const { mesh, problem, pool } = setup;
  const { arena } = pool;
  const { limiter } = settings;
  if (limiter !== "none" && problem.equations !== "shallow-water") {
    throw new InputError(`limiter=${limiter} needs the nonlinear equations, not ${problem.equations}. Leave it out`);
  }
  const elements = elementMesh(mesh, "dg", setup.part);
  arena.checkRoom(elements.pairNodes * (COPIES * RECORD + 16 * DgNode.Size));
  checkCoast(setup, settings);
  const open = problem.openBoundaries?.length ? new OpenBoundary(pool, elements, problem) : undefined;
  const layout = faceNodeLayout(elements, open?.ghosts);
  const tables = blockTables(setup, elements, layout, settings, open);
  const [{ gradients, meanSurface, filterWeight, envelope }] = tables;
  noteIdleSettings(setup.note, options, settings, {
    threshold: limiter !== "shocks" && "without limiter=shocks",
    "filter-every": filterWeight === 0 && "while the filter's weight is 0",
  });
  const state = new ElementState(setup, elements, layout, "conserved");
  const forcingAt = problem.forcing && changingFlow(arena, layout, problem.forcing);
  const q = [state.now, arena.doubles(layout.length), arena.doubles(layout.length)];
  // The detector of shocks reads the neighbours, so a stage leaves its output here and the limiter takes it to its place.
  const unlimited = meanSurface && arena.doubles(layout.length);

  function bind(one: Partial<Stage>, input: Float64Array, output: Float64Array) {
    const [stage, limited] = [state.bindStage(one, input, output), one.limited === true && limiter !== "none"];
    const boundary = open?.bindStage();
    const blocks = tables.map((block, b) =>
      DgArgs.bind(pool, { ...block, stage, limited, open: boundary?.blocks[b] ?? null }),
    );
    return { stage, boundary, blocks };
  }
  const { stages }: RungeKuttaMethod = RUNGE_KUTTA[settings.stepper];
  const bound = stages.map((one) => bind(one, q[one.input], (one.limited && unlimited) || q[one.output]));
  const limiting = stages.map(({ limited, output }) => limited && unlimited && bind({}, unlimited, q[output]).blocks);
  const inPlace = bind({ limited: true }, state.now, state.now).blocks;
  const takeGradients = readingSweep(elements, kernels.loop(pool, "viscousGradients"));
  const takeStage = readingSweep(elements, kernels.loop(pool, "stage"));
  const limit = readingSweep(elements, kernels.loop(pool, "limit"), 2);
  const [filter, makePositive] = [kernels.loop(pool, "filter"), kernels.loop(pool, "positive")];

  // Section 3.2. One kernel finds B(q) in an element, and adds it to the stage.
  const rungeKutta = stageByStage(settings.stepper, (one, time) => {
    const k = stages.indexOf(one);
    const [{ blocks }, input, limits] = [bound[k], q[one.input], limiting[k]];
    state.setWind(time, input);
    if (forcingAt) for (const args of blocks) args.set({ forcing: forcingAt(time) });
    if (gradients) takeGradients(blocks, input);
    takeStage(blocks, gradients ?? input);
    if (limits && unlimited) limit(limits, unlimited, meanSurface);
  });
  const canFuse = tables.length === 1 && !(setup.part || forcingAt || problem.wind || gradients || unlimited);
  const fused =
    canFuse &&
    fusedStep(
      pool,
      elements,
      bound.map(({ blocks }) => blocks[0]),
    );

  if (limiter !== "none")
    for (const [b, { pairs, own }] of elements.blocks.entries()) makePositive(inPlace[b], pairs, own);
  const takeEnvelope = kernels.loop(pool, "envelope");
  const updateEnvelope = (time: number): void => {
    for (const [b, { own, pairs }] of elements.blocks.entries()) takeEnvelope(inPlace[b].set({ time }), pairs, own);
  };
  if (envelope) updateEnvelope(0);
  const stableStep = defaultStep(setup, elements, settings, state.speeds);
  let evaluations = 0;

  return createModel(setup, {
    step(index, dt) {
      for (const [k, { stage, boundary, blocks }] of bound.entries()) {
        stage.set({ step: stages[k].step * dt });
        boundary?.setTime((index + stages[k].time) * dt);
        if (problem.drag || problem.manning) for (const args of blocks) args.set({ inverseStep: 1 / dt });
      }
      if (fused) fused(index);
      else rungeKutta.step(index, dt);
      state.setWind((index + 1) * dt);
      evaluations += stages.length;
      if (envelope) updateEnvelope((index + 1) * dt);
      if (filterWeight === 0 || state.blowUp[0]) return;
      // The Boyd-Vandeven filter, (11) and (12), with the weight ν.
      for (const [b, { own, pairs, element }] of elements.blocks.entries()) {
        if ((index + 1) % (settings["filter-every"] ?? FILTER_EVERY[element.shape]) === 0)
          filter(inPlace[b], pairs, own);
      }
    },
    evaluations: () => evaluations,
    defaultStep: () => stableStep,
    state: state.saved(envelope ? [state.now, envelope] : undefined),
    ...(envelope && { envelope: () => envelopeAtNodes(elements, state, envelope, problem) }),
    watch: state.watch(),
    ...elementFlow(elements, state),
    probe: (points, places) => elementProbe(elements, state, points, places),
    mass: () => state.mass(tables.map(({ areas }) => areas)),
  });
}
