/**
 * Giraldo and Warburton (2005). With φ = g h, and the multiplier μ that keeps u tangent,
 *
 *   ∂φ/∂t + ∇·(φ u) = 0                               (1)
 *   ∂u/∂t + u·∇u = -f (x × u) - ∇(φ + φˢ) - μ x       (2)
 *
 * Each element integrates these against its nodes' polynomials (13), in integrals.as.ts. Direct stiffness summation
 * gives the global system, (14) and (15), whose mass matrix M is solved for the tendency.
 */
import { elementFlow } from "../../model/element-flow.js";
import { elementProbe } from "../../model/element-probe.js";
import { ElementState } from "../../model/element-state.js";
import { noteIdleSettings } from "../../model/idle-settings.js";
import type { Model, Setup } from "../../model/scheme.js";
import { createModel } from "../../model/shell.js";
import type { Loop } from "../../runtime/kernels.js";
import { elementMesh } from "../../spaces/elements/element-mesh.js";
import { changingFlow, flowWriter } from "../../spaces/elements/flow-layout.js";
import { type LeapfrogStep, leapfrog } from "../../time/leapfrog.js";
import type { Outcome } from "../../time/stepper.js";
import { AdvanceArgs, kernels, type SeArgs } from "./arguments.js";
import { Dss } from "./dss.js";
import { jumpPenalty } from "./jump-penalty.js";
import { weakLaplacian } from "./laplacian.js";
import { MassSolver } from "./mass-solver.js";
import { spectralRadius } from "./power-method.js";
import { options, type SeSettings } from "./settings.js";
import { leapfrogStep } from "./stable-step.js";
import { type SeBlock, seBlock } from "./tables.js";

/** The share of the limit that diffusion sets, which a default step takes. The power method errs low, and ∇⁴ squares that. */
const DIFFUSION_SHARE = 0.7;

/** Smooths a level in place. */
type Damping = (level: Float64Array) => Outcome;

export function seModel(setup: Setup, settings: SeSettings): Model {
  const { mesh, problem, pool, viscosity, hyperviscosity } = setup;
  const { arena } = pool;
  const advection = problem.equations === "advection";
  const elements = elementMesh(mesh, "se", setup.part);
  const dss = new Dss(pool, elements);
  const blocks = elements.blocks.map((block) => seBlock(setup, dss, block, settings.mass === "diagonal"));
  const solver = new MassSolver(pool, dss, blocks, settings);
  const layout = dss.layout();
  const state = new ElementState(setup, elements, layout, "primitive");
  const [now, before, tendency] = [state.now, arena.doubles(layout.length), dss.field];
  const forcingAt = problem.forcing && changingFlow(arena, layout, problem.forcing);
  const surface = flowWriter(layout)(arena.doubles(layout.length), (point, node) => ({
    h: state.orography[node],
    velocity: problem.surface === "sphere" ? point : [0, 0, 1],
  }));
  const advanceArgs = AdvanceArgs.bind(pool, {
    ...{
      entries: dss.ownCount,
      tendency,
      scales: solver.scales,
      surface,
      before,
      blowUp: state.blowUp,
      ...state.bounds,
    },
    ...{ base: before, step: 0, shift: 0, output: now, filter: null, watched: true },
  });
  const [integrateTendency, integrateFilter] = [
    kernels.loop(pool, "integrateTendency"),
    kernels.loop(pool, "integrateFilter"),
  ];
  const advanceNodes = kernels.loop(pool, "advance");

  /** Makes the tendency M⁻¹ times the integrals that `integrate` takes of a level. */
  function project(integrate: Loop<typeof SeArgs>, input: Float64Array): Outcome {
    dss.sweep(
      integrate,
      blocks.map(({ args }) => args.set({ input })),
    );
    return solver.solve();
  }

  /** output = base + step P tendency, where P (21) keeps the velocity tangent. */
  function advance(
    base: Float64Array,
    step: number,
    output: Float64Array,
    filter: LeapfrogStep["filter"] = null,
  ): void {
    advanceNodes(advanceArgs.set({ base, step, shift: solver.shift, output, filter, watched: true }));
  }

  /** output = P tendency. */
  function takeTendency(output: Float64Array): void {
    const base = output.fill(0);
    advanceNodes(advanceArgs.set({ base, step: 1, shift: solver.shift, output, filter: null, watched: false }));
  }

  /** The tendency is held over the solver's scales. */
  function addForcing(forcing: Float64Array): void {
    for (let at = 0; at < forcing.length; at += advection ? 4 : 1) tendency[at] += forcing[at] / solver.scales[at >> 2];
  }

  const integrateLaplacian = (viscosity > 0 || hyperviscosity > 0) && weakLaplacian(pool, dss, blocks);
  const [diffused, laplacian] = [0, 1].map(() => arena.doubles(integrateLaplacian ? layout.length : 0));

  function takeLaplacian(level: Float64Array): Outcome {
    if (integrateLaplacian) integrateLaplacian(level);
    return solver.solve();
  }

  /** diffused = q + span (ν ∇²q - ν₄ ∇²∇²q), as in CAM-SE. q is the level before, or the leapfrog would be unstable. */
  function diffuse(span: number): Outcome {
    const failure = takeLaplacian(before);
    if (failure) return failure;
    advance(before, span * viscosity, diffused);
    if (!(hyperviscosity > 0)) return;
    takeTendency(laplacian);
    return takeLaplacian(laplacian) || advance(diffused, -span * hyperviscosity, diffused);
  }

  /** The rate at which diffusion damps the finest mode. */
  function fastestDecay(): number {
    const map = (level: Float64Array): Outcome => takeLaplacian(level) || takeTendency(level);
    const radius = spectralRadius(layout, before, elements.ranks, map, !advection);
    return viscosity * radius + hyperviscosity * radius ** 2;
  }

  /** The leapfrog step (22), with Asselin's filter (24). */
  function leapfrogStage({ time, span, filter }: LeapfrogStep): Outcome {
    state.setWind(time);
    const failure = (integrateLaplacian && diffuse(span)) || project(integrateTendency, now);
    if (failure) return failure;
    if (forcingAt) addForcing(forcingAt(time));
    advance(integrateLaplacian ? diffused : before, span, now, filter);
  }

  /** The penalty's weight is the share that it takes of the mode with the greatest jumps. */
  function penalise(weight: number): Damping {
    const integrateJumps = jumpPenalty(pool, dss, blocks);
    const radius = spectralRadius(layout, before, elements.ranks, (level) => {
      integrateJumps(level);
      solver.solve();
      takeTendency(level);
    });
    // Where faces share no node there are no jumps, and the radius is only round-off.
    const step = -weight / Math.max(radius, 1);
    return (level) => {
      integrateJumps(level);
      return solver.solve() ?? advance(level, step, level);
    };
  }

  const penaltyWeight = settings.penalty ?? Number(elements.nodes.order > 1);
  const filterWeight = settings.filter ?? defaultFilter(blocks, problem.cascades);
  const dampings: Damping[] = penaltyWeight > 0 ? [penalise(penaltyWeight)] : [];
  // The Boyd-Vandeven filter (11).
  if (filterWeight > 0)
    dampings.push((level) => project(integrateFilter, level) || advance(level, filterWeight, level));

  const onlyQuads = !elements.nodes.triangle && "on quadrilaterals, whose mass matrix is diagonal";
  const noSolver = onlyQuads || (settings.mass === "diagonal" && "with mass=diagonal, which needs no solver");
  noteIdleSettings(setup.note, options, settings, {
    ...{ mass: onlyQuads, tolerance: noSolver, iterations: noSolver },
    "filter-every": dampings.length === 0 && "while the weights of the filter and the penalty are 0",
  });

  // This measures gravity waves as fast as the fastest signal, so advection is switched on only afterwards.
  const waveStep = leapfrogStep(state, problem, before, settings.asselin, elements.ranks, (level) => {
    project(integrateTendency, level);
    takeTendency(level);
  });
  for (const { args } of blocks) args.set({ advection });
  // A mode of frequency ω that decays at the rate λ is stable while (ω + λ) dt is below 1.
  const stableStep = integrateLaplacian ? 1 / (1 / waveStep + fastestDecay() / DIFFUSION_SHARE) : waveStep;
  const stepper = leapfrog(pool, {
    before: { q: before },
    now: { q: now },
    advance: leapfrogStage,
    asselin: settings.asselin,
  });

  return createModel(setup, {
    step(index, dt) {
      let failure = stepper.step(index, dt);
      state.setWind((index + 1) * dt);
      if (state.blowUp[0]) return;
      // To damp one level alone would feed the leapfrog's computational mode.
      if ((index + 1) % settings["filter-every"] === 0)
        for (const damp of dampings) failure ||= damp(now) || damp(before);
      return failure;
    },
    evaluations: stepper.evaluations,
    defaultStep: () => stableStep,
    state: state.saved([now, before]),
    watch: state.watch(),
    ...elementFlow(elements, state),
    probe: (points, places) => elementProbe(elements, state, points, places),
    mass: () => state.mass(blocks.map(({ nodeAreas }) => nodeAreas)),
  });
}

/**
 * SeIntegration at the nodes aliases, and needs the paper's filter: on triangles above order 1, even in a steady flow.
 * The cubature hardly aliases, so the penalty is enough, and the filter would be the largest error of the scheme.
 */
function defaultFilter(blocks: readonly SeBlock[], cascades: boolean): number {
  const atNodes = blocks.filter(({ args }) => args.values.diagonal);
  if (atNodes.some(({ element }) => element.shape === "triangle" && element.order > 1)) return 0.2;
  return cascades && atNodes.length > 0 ? 0.2 : 0;
}
