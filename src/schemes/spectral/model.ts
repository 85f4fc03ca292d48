import type { Problem } from "../../cases/case.js";
import { LEAST_WIND } from "../../model/least-wind.js";
import type { Model, Setup } from "../../model/scheme.js";
import { kernelModule } from "../../runtime/kernel-module.js";
import type { StepFailure } from "../../runtime/step-failure.js";
import { gaussianGrid } from "../../spaces/rings/grid.js";
import { Harmonics } from "../../spaces/rings/harmonics.js";
import { Factor } from "../../spaces/rings/layout.js";
import { norm } from "../../sphere/vector.js";
import { Equations } from "./equations.js";
import { Leap, Level, Product } from "./layout.js";
import { type Evaluate, rungeKutta } from "./runge-kutta.js";
import type { SpectralSettings } from "./scheme.js";
import { truncationOf } from "./truncation.js";

/** A run has blown up when |h| has grown this many times. */
const GROWTH = 100;
/** The default step times the highest frequency. The limits are 2.83 for RK4, and a little under 1 for the leapfrog. */
const RK4_COURANT = 2.4;
const LEAPFROG_COURANT = 0.98;

export function spectralModel(setup: Setup, settings: SpectralSettings): Model {
  const { mesh, problem, pool, note } = setup;
  const grid = gaussianGrid(mesh, "spectral");
  const truncation = truncationOf(grid.rings, settings.truncation, note);
  const harmonics = new Harmonics(pool, grid, truncation, Product.Size);
  const equations = new Equations(pool, harmonics, problem);
  const level = (): Float64Array => harmonics.allocate(Level.Size);
  const rate = level();
  let [now, before] = [level(), level()];
  let { depth, speed } = equations.start(now);
  const limits = (): Limits => stepLimits(problem, truncation, depth, speed);
  const evaluate: Evaluate = (input, time, output) =>
    equations.evaluate(input, time, output, GROWTH * depth || Number.POSITIVE_INFINITY);
  const explicitStep = rungeKutta(pool, harmonics, evaluate);
  const decayOver = diffusion(setup, harmonics);
  const leap = pool.loop(kernelModule(import.meta.url), "leap");
  const plan = pool.arena.plan(Leap.Slots, {
    [Leap.Factors]: harmonics.factors.byteOffset,
    [Leap.Count]: harmonics.functions.count,
    [Leap.Rate]: rate.byteOffset,
    [Leap.MiddleFilter]: settings.asselin * settings.williams,
    [Leap.NextFilter]: settings.asselin * (1 - settings.williams),
  });

  /** The leapfrog has no level before its first step, which is taken in as many explicit ones as are stable. */
  function firstStep(dt: number): StepFailure | undefined {
    const parts = Math.ceil(dt / limits().rk4);
    let failure: StepFailure | undefined;
    before.set(now);
    for (let part = 0; part < parts && !failure; part++) {
      failure = explicitStep(now, (part * dt) / parts, dt / parts, decayOver(dt / parts / 2));
    }
    return failure;
  }

  function leapfrogStep(index: number, dt: number): StepFailure | undefined {
    const failure = evaluate(now, index * dt, rate);
    if (failure) return failure;
    const implicit = problem.equations === "advection" ? 0 : dt / problem.radius;
    plan.set(Leap.Before, before.byteOffset);
    plan.set(Leap.Now, now.byteOffset);
    plan.set(Leap.Decay, decayOver(dt).byteOffset);
    plan.set(Leap.Step, dt);
    plan.set(Leap.Gravity, implicit * problem.gravity);
    plan.set(Leap.Depth, implicit * depth);
    leap(plan, harmonics.functions.count);
    [now, before] = [before, now];
    return undefined;
  }

  const isExplicit = settings.stepper === "rk4";
  const levels = (): Float64Array[] => (isExplicit ? [now] : [now, before]);
  return {
    location: "vertex",
    get defaultStep() {
      return isExplicit ? limits().rk4 : limits().leapfrog;
    },
    get evaluations() {
      return equations.evaluations;
    },
    step(index, dt) {
      if (isExplicit) return explicitStep(now, index * dt, dt, decayOver(dt / 2));
      return index === 0 ? firstStep(dt) : leapfrogStep(index, dt);
    },
    patches: () => [grid.patch(equations.fields(now))],
    fields: () => equations.fields(now),
    sample: (points) => equations.sample(now, points),
    stateLayout: () => ({ version: 1, parts: [["state", 2 + levels().length * now.length]] }),
    save() {
      const saved = new Float64Array(2 + levels().length * now.length);
      saved.set([depth, speed]);
      for (const [k, values] of levels().entries()) saved.set(values, 2 + k * now.length);
      return saved;
    },
    restore(saved) {
      [depth, speed] = saved;
      for (const [k, values] of levels().entries())
        values.set(harmonics.part(saved.subarray(2), k * Level.Size, Level.Size));
    },
  };
}

interface Limits {
  readonly rk4: number;
  readonly leapfrog: number;
}

/** The default steps, from the frequencies of the shortest wave. */
function stepLimits(problem: Problem, truncation: number, depth: number, speed: number): Limits {
  const wavenumber = Math.sqrt(truncation * (truncation + 1)) / problem.radius;
  // Advection has no faster wave to keep the step short, and at the limit its phase error would be the largest.
  if (problem.equations === "advection") return { rk4: 1 / (wavenumber * speed), leapfrog: 0.2 / (wavenumber * speed) };
  const carried = wavenumber * Math.max(speed, LEAST_WIND);
  const inertial = 2 * norm(problem.spin);
  const gravity = wavenumber * Math.sqrt(problem.gravity * depth);
  return {
    rk4: RK4_COURANT / (carried + Math.hypot(gravity, inertial)),
    leapfrog: LEAPFROG_COURANT / (carried + inertial),
  };
}

/** A function from a time to what diffusion leaves of each entry of a level in it. Its result holds until the next. */
function diffusion(setup: Setup, harmonics: Harmonics): (time: number) => Float64Array {
  const { problem, viscosity, hyperviscosity } = setup;
  const decay = harmonics.allocate(Level.Size).fill(1);
  const first = problem.equations === "advection" ? Level.Surface * harmonics.size : 0;
  let known = 0;
  return (time) => {
    for (let at = first; time !== known && at < decay.length; at++) {
      const coefficient = (at % harmonics.size) >> 1;
      const squared = harmonics.factors[coefficient * Factor.Size + Factor.Eigenvalue] / problem.radius ** 2;
      decay[at] = Math.exp(-time * (squared * (viscosity + hyperviscosity * squared)));
    }
    known = time;
    return decay;
  };
}
