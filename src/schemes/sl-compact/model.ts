/** The scheme of Tolstykh (2002), whose numbers the equations have. */

import { InputError } from "../../base/errors.js";
import { advectionStep } from "../../model/advection.js";
import { gridPointModel } from "../../model/grid-point-model.js";
import { noteIdleSettings } from "../../model/idle-settings.js";
import { LatticeFlow } from "../../model/lattice-flow.js";
import type { Model, Setup } from "../../model/scheme.js";
import type { BandedOperator } from "../../solvers/banded/banded.js";
import { VectorArithmetic } from "../../solvers/vectors/vectors.js";
import { ringGrid } from "../../spaces/rings/grid.js";
import { Calculus } from "./calculus.js";
import { implicitDiffusion } from "./diffusion.js";
import { filterDigitally } from "./digital-filter.js";
import { EllipticSolver } from "./elliptic.js";
import { initialFlow } from "./fields.js";
import { knownTerms } from "./known-terms.js";
import { options, type SlCompactSettings } from "./settings.js";

/** The extrapolated Coriolis term feeds gravity waves, which the default off-centring holds only to this step. */
const LONGEST_STEP = 1800;

/** The diffusion of a step: that of every field, and that of the divergence, which has the paper's too. */
interface StepDiffusion {
  readonly all?: BandedOperator;
  readonly divergence?: BandedOperator;
}

export function slCompactModel(setup: Setup, settings: SlCompactSettings): Model {
  const { mesh, problem, pool, viscosity, hyperviscosity } = setup;
  const { radius, gravity } = problem;
  const grid = ringGrid(mesh, "sl-compact", { latitudes: ["poles"], even: true, fewestRings: 5 });
  const calculus = new Calculus(pool, grid.rings.counts.length, grid.nlon);
  const { lattice, fourier, meridian } = calculus;
  const flow = new LatticeFlow(grid, lattice, problem);
  const initial = initialFlow(calculus, flow, problem);
  const { fields, orography, reference } = initial;
  const terms = knownTerms(setup, settings, grid, calculus, flow, initial);
  const vectors = new VectorArithmetic(pool);
  const [given, surface, divergence, spare] = [0, 1, 2, 3].map(() => fourier.allocate());
  const [h, curl] = [lattice.field(), lattice.field()];
  const isAdvection = problem.equations === "advection";
  const idle = isAdvection && "in advection";
  noteIdleSettings(setup.note, options, settings, { epsilon: idle, damping: idle, divergence: idle });
  const solvers = new Map<number, EllipticSolver>();
  let damping: StepDiffusion | undefined;

  function step(index: number, dt: number, { all, divergence: damper }: StepDiffusion): void {
    const [east, north, vorticity, height] = terms.known;
    const span = ((1 + settings.epsilon) * dt) / (2 * radius);
    const depthSpan = span * reference[0];
    const muSquared = 1 / (span * gravity * depthSpan);
    const helmholtz = solvers.get(muSquared) ?? new EllipticSolver(pool, fourier, meridian, muSquared);
    solvers.set(muSquared, helmholtz);
    terms.form(index, dt);

    // (16) in (17) is the Helmholtz problem (5) for the surface, and (17) then gives D.
    knownDivergence(east, north);
    calculus.analyse(height, given);
    vectors.combine(surface, muSquared * depthSpan, divergence, -muSquared, given);
    helmholtz.solve(surface, surface, spare);
    vectors.combine(divergence, 1 / depthSpan, given, -1 / depthSpan, surface);
    damper?.apply(divergence);
    all?.apply(surface);
    fourier.synthesise(divergence, fields.divergence);
    fourier.synthesise(surface, fields.surface);
    calculus.gradient(surface, ...fields.gradient);

    // (15), with the new D.
    vectors.addProduct(vorticity, -dt / (2 * radius), terms.coriolis, fields.divergence, 1);
    calculus.analyse(vorticity, given);
    all?.apply(given);
    for (const spectrum of [given, divergence]) calculus.removeMean(spectrum);
    fourier.synthesise(given, fields.vorticity);
    calculus.wind(given, divergence, fields.u, fields.v); // (6) to (9)
  }

  /** Uses up the vector A. A recovered wind has not quite its level's divergence, and `whole` takes that error in. */
  function knownDivergence(east: Float64Array, north: Float64Array): void {
    const isChange = settings.divergence === "change";
    if (isChange) {
      vectors.combine(east, 1, east, -1, fields.u);
      vectors.combine(north, 1, north, -1, fields.v);
    }
    calculus.divergence(east, north, divergence);
    if (!isChange) return;
    calculus.analyse(fields.divergence, spare);
    vectors.combine(divergence, 1, divergence, 1, spare);
  }

  const advect = advectionStep(setup, {
    ...{ ...terms.advection, given: flow, h: fields.surface },
    wind: [fields.u, fields.v],
    finish() {
      if (problem.wind) {
        calculus.curl(fields.u, fields.v, spare);
        fourier.synthesise(spare, fields.vorticity);
      }
      if (!damping?.all) return;
      calculus.analyse(fields.surface, surface);
      damping.all.apply(surface);
      fourier.synthesise(surface, fields.surface);
    },
  });

  function diffusion(dt: number, fourth: number): BandedOperator | undefined {
    if (viscosity === 0 && fourth === 0) return undefined;
    return implicitDiffusion(calculus, (dt * viscosity) / radius ** 2, (dt * fourth) / radius ** 4);
  }

  function depth(): Float64Array {
    vectors.combine(h, 1, fields.surface, -1, orography);
    return h;
  }

  const model = gridPointModel(setup, grid, {
    lattice,
    orography,
    interpolation: "quintic",
    courant: 1,
    longestStep: isAdvection ? 3600 : LONGEST_STEP,
    state: () => ({ reference, ...fields, past: terms.past }),
    step(index, dt) {
      damping ??= {
        all: diffusion(dt, hyperviscosity),
        divergence: isAdvection ? undefined : diffusion(dt, hyperviscosity + settings.damping),
      };
      if (isAdvection) advect(index, dt);
      else step(index, dt, damping);
      return undefined;
    },
    depth,
    flow() {
      vectors.combine(curl, 1 / radius, fields.vorticity);
      return { h: depth(), u: fields.u, v: fields.v, vorticity: curl };
    },
  });
  if (settings.initialise > 0) {
    if (isAdvection) throw new InputError("advection has no gravity waves to filter. Leave initialise out");
    filterDigitally(Object.values(fields).flat(), settings.initialise, model.defaultStep, (index, dt) =>
      step(index, dt, {}),
    );
  }
  return model;
}
