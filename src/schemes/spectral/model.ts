/**
 * The spectral transform method, in the vorticity ζ, the divergence δ and the free surface s = h + hs:
 *
 *     ∂ζ/∂t = -∇·(ζ + f)v      ∂δ/∂t = k·∇×(ζ + f)v - ∇²(gs + v²/2)      ∂s/∂t = -∇·hv
 *
 * Derivatives are taken on the coefficients, and products at the points of a Gaussian grid. Diffusion is an integrating
 * factor. The semi-implicit leapfrog averages gs and Hδ over its outer levels, where H is the greatest initial depth.
 */

import { keepLast } from "../../base/keep-last.js";
import type { Problem } from "../../cases/case.js";
import { depthBounds, worstDepth } from "../../model/depth.js";
import { noteIdleSettings } from "../../model/idle-settings.js";
import type { Model, Setup } from "../../model/scheme.js";
import { createModel } from "../../model/shell.js";
import { leastWind } from "../../model/similarity.js";
import { type BoundTo, later } from "../../runtime/kernels.js";
import { VectorArithmetic } from "../../solvers/vectors/vectors.js";
import { Harmonics } from "../../spaces/harmonics/harmonics.js";
import { truncationOf } from "../../spaces/harmonics/truncation.js";
import { gaussianGrid } from "../../spaces/rings/grid.js";
import { norm, pointAt } from "../../sphere/vector.js";
import { leapfrog } from "../../time/leapfrog.js";
import { rungeKutta } from "../../time/runge-kutta.js";
import { copyLevel, type Outcome } from "../../time/stepper.js";
import { kernels, SemiImplicitArgs, SpectralLevelArgs } from "./arguments.js";
import { type SpectralLevel, spectralLevel, tendencyByBelts } from "./belts.js";
import { SpectralFlow } from "./flow.js";
import { GridProduct } from "./layout.js";
import { options, type SpectralSettings } from "./settings.js";

/** The default step times the highest frequency. The limits are 2.83 for RK4, and a little under 1 for the leapfrog. */
const RK4_COURANT = 2.4;
const LEAPFROG_COURANT = 0.98;
const NAMES = ["vorticity", "divergence", "surface"] as const;

export function spectralModel(setup: Setup, settings: SpectralSettings): Model {
  const { mesh, problem, pool, note } = setup;
  const { radius, gravity, forcing, wind } = problem;
  const grid = gaussianGrid(mesh, "spectral");
  const truncation = truncationOf(grid.rings, settings.truncation, note);
  const harmonics = new Harmonics(pool, grid, truncation, GridProduct.Size);
  const flow = new SpectralFlow(harmonics, problem);
  const vectors = new VectorArithmetic(pool);
  const [now, before, tendencies, tendencyOfForcing, given] = [0, 1, 2, 3, 4].map(() => spectralLevel(harmonics));
  const scales = flow.start(now);
  const limits = (): StepLimits => stepLimits(problem, truncation, scales[0], scales[1]);
  const windScale = problem.equations === "advection" ? 0 : 1 / radius;
  const { coriolis, orography } = flow;
  const formTendency = tendencyByBelts(pool, harmonics, {
    coriolis,
    orography,
    gravity,
    massScale: 1 / radius,
    windScale,
  });
  const decayOver = diffusion(setup, harmonics);
  const windAt =
    wind &&
    keepLast((time) => {
      harmonics.analyseVectors(
        grid.tabulateVectors((point) => wind(point, time)),
        given.vorticity,
        given.divergence,
      );
      return given;
    });

  function tendency(level: SpectralLevel, out: SpectralLevel, time: number): Outcome {
    const bounds = depthBounds(problem, scales[0]);
    if (!formTendency(windAt ? { ...windAt(time), surface: level.surface } : level, out, bounds)) {
      const { h } = flow.fields(level);
      return worstDepth(bounds.lowest, bounds.highest, h.forEach.bind(h), (vertex) => pointAt(mesh.vertices, vertex));
    }
    if (!forcing) return;
    flow.analyse(tendencyOfForcing, (point) => forcing(point, time));
    for (const name of NAMES) vectors.combine(out[name], 1, out[name], 1, tendencyOfForcing[name]);
  }

  function diffuse(level: SpectralLevel, seconds: number): void {
    for (const name of NAMES) vectors.multiply(level[name], level[name], decayOver(seconds)[name]);
  }

  const isDiffusive = setup.viscosity + setup.hyperviscosity > 0;
  const explicit = rungeKutta(pool, { state: now, tendency, propagate: isDiffusive ? diffuse : undefined });

  const { count } = harmonics.functions;
  const bound = (level: SpectralLevel): BoundTo<typeof SpectralLevelArgs> =>
    SpectralLevelArgs.bind(pool, { count, ...level });
  const levels = { before: bound(before), now: bound(now), tendency: bound(tendencies), decay: bound(decayOver(0)) };
  const args = SemiImplicitArgs.bind(pool, {
    count,
    factors: harmonics.factors,
    ...levels,
    dt: 0,
    gravity: 0,
    depth: 0,
    filter: later,
  });
  const stepSemiImplicitly = kernels.loop(pool, "stepSemiImplicitly");
  const semiImplicit = leapfrog(pool, {
    before,
    now,
    asselin: settings.asselin,
    williams: settings.williams,
    // The first step is taken in as many explicit ones as are stable.
    start(_, dt) {
      const parts = Math.max(1, Math.ceil(dt / limits().rk4));
      for (let part = 0; part < parts; part++) {
        const failure = explicit.step(part, dt / parts);
        if (failure) return failure;
      }
    },
    advance({ time, dt, filter }) {
      const failure = tendency(now, tendencies, time);
      if (failure || !filter) return failure;
      decayOver(dt);
      stepSemiImplicitly(
        args.set({ dt, filter, gravity: dt * windScale * gravity, depth: dt * windScale * scales[0] }),
      );
    },
  });

  const isExplicit = settings.stepper === "rk4";
  noteIdleSettings(setup.note, options, settings, {
    asselin: isExplicit && "with stepper=rk4",
    williams: isExplicit ? "with stepper=rk4" : settings.asselin === 0 && "with asselin=0",
  });
  return createModel(setup, {
    location: "vertex",
    defaultStep: () => (isExplicit ? limits().rk4 : limits().leapfrog),
    evaluations: () => explicit.evaluations() + semiImplicit.evaluations(),
    step(index, dt) {
      const failure = (isExplicit ? explicit : semiImplicit).step(index, dt);
      if (windAt) copyLevel({ ...windAt((index + 1) * dt), surface: now.surface }, now);
      return failure;
    },
    state: { arrays: () => ({ scales, ...now, ...(isExplicit ? {} : { before: Object.values(before) }) }) },
    patches: () => [grid.patch(flow.fields(now))],
    fields: () => flow.fields(now),
    sample: (points) => flow.sample(now, points),
  });
}

interface StepLimits {
  readonly rk4: number;
  readonly leapfrog: number;
}

/** The default steps, from the frequencies of the shortest wave. */
function stepLimits(problem: Problem, truncation: number, depth: number, speed: number): StepLimits {
  const wavenumber = Math.sqrt(truncation * (truncation + 1)) / problem.radius;
  // Advection has no faster wave to keep the step short, and at the limit its phase error would be the largest.
  if (problem.equations === "advection") return { rk4: 1 / (wavenumber * speed), leapfrog: 0.2 / (wavenumber * speed) };
  const advective = wavenumber * Math.max(speed, leastWind(problem));
  const inertial = 2 * norm(problem.omega);
  const gravity = wavenumber * Math.sqrt(problem.gravity * depth);
  return {
    rk4: RK4_COURANT / (advective + Math.hypot(gravity, inertial)),
    leapfrog: LEAPFROG_COURANT / (advective + inertial),
  };
}

/** A function from a time to what diffusion leaves of each entry of a level in it. Its result holds until the next. */
function diffusion(setup: Setup, harmonics: Harmonics): (time: number) => SpectralLevel {
  const { problem, viscosity, hyperviscosity } = setup;
  const decay = spectralLevel(harmonics);
  return keepLast((time) => {
    for (let at = 0; at < harmonics.size; at++) {
      const squared = harmonics.eigenvalue(at) / problem.radius ** 2;
      decay.surface[at] = Math.exp(-time * (squared * (viscosity + hyperviscosity * squared)));
      decay.vorticity[at] = decay.divergence[at] = problem.equations === "advection" ? 1 : decay.surface[at];
    }
    return decay;
  });
}
