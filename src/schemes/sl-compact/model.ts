import { InputError } from "../../base/errors.js";
import { gridPointModel } from "../../model/grid-point-model.js";
import { LatticeFlow } from "../../model/lattice-flow.js";
import type { Model, Setup } from "../../model/scheme.js";
import type { BandedOperator } from "../../solvers/banded/banded.js";
import { VectorArithmetic } from "../../solvers/vectors/vectors.js";
import { ringGrid } from "../../spaces/rings/grid.js";
import { Calculus } from "./calculus.js";
import { implicitDiffusion } from "./diffusion.js";
import { filterDigitally } from "./digital-filter.js";
import { EllipticSolver } from "./elliptic.js";
import { initialLevel } from "./level.js";
import type { SlCompactSettings } from "./scheme.js";
import { Upstream } from "./upstream.js";

/** The extrapolated Coriolis term feeds gravity waves, which the default off-centring holds only to this step. */
const LONGEST_STEP = 1800;

/** The diffusion of a step: that of every field, and that of the divergence, which has the paper's too. */
interface Damping {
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
  const level = initialLevel(calculus, flow, problem);
  const upstream = new Upstream(setup, settings, grid, calculus, flow, level);
  const pointwise = new VectorArithmetic(pool);
  const [given, surface, divergence, spare] = [0, 1, 2, 3].map(() => fourier.allocate());
  const [h, curl] = [lattice.field(), lattice.field()];
  const isAdvection = problem.equations === "advection";
  const solvers = new Map<number, EllipticSolver>();
  let damping: Damping | undefined;

  function step(index: number, dt: number, { all, divergence: damper }: Damping): void {
    const [east, north, vorticity, height] = upstream.known;
    const span = ((1 + settings.epsilon) * dt) / (2 * radius);
    const squeeze = span * level.reference[0];
    const muSquared = 1 / (span * gravity * squeeze);
    const helmholtz = solvers.get(muSquared) ?? new EllipticSolver(pool, fourier, meridian, muSquared);
    solvers.set(muSquared, helmholtz);
    upstream.form(index, dt);

    knownDivergence(east, north);
    calculus.analyse(height, given);
    pointwise.combine(surface, muSquared * squeeze, divergence, -muSquared, given);
    helmholtz.solve(surface, surface, spare);
    pointwise.combine(divergence, 1 / squeeze, given, -1 / squeeze, surface);
    damper?.apply(divergence);
    all?.apply(surface);
    fourier.synthesise(divergence, level.divergence);
    fourier.synthesise(surface, level.surface);
    calculus.gradient(surface, ...level.slope);

    pointwise.addProduct(vorticity, -dt / (2 * radius), upstream.coriolis, level.divergence, 1);
    calculus.analyse(vorticity, given);
    all?.apply(given);
    for (const spectrum of [given, divergence]) calculus.removeMean(spectrum);
    fourier.synthesise(given, level.vorticity);
    calculus.wind(given, divergence, level.u, level.v);
  }

  /** Uses up the vector A. A recovered wind has not quite its level's divergence, and `whole` takes that error in. */
  function knownDivergence(east: Float64Array, north: Float64Array): void {
    const isChange = settings.divergence === "change";
    if (isChange) {
      pointwise.combine(east, 1, east, -1, level.u);
      pointwise.combine(north, 1, north, -1, level.v);
    }
    calculus.divergence(east, north, divergence);
    if (!isChange) return;
    calculus.analyse(level.divergence, spare);
    pointwise.combine(divergence, 1, divergence, 1, spare);
  }

  function advect(dt: number, { all }: Damping): void {
    upstream.advect(dt);
    if (!all) return;
    calculus.analyse(level.surface, surface);
    all.apply(surface);
    fourier.synthesise(surface, level.surface);
  }

  function diffusion(dt: number, fourth: number): BandedOperator | undefined {
    if (viscosity === 0 && fourth === 0) return undefined;
    return implicitDiffusion(calculus, (dt * viscosity) / radius ** 2, (dt * fourth) / radius ** 4);
  }

  function depth(): Float64Array {
    pointwise.combine(h, 1, level.surface, -1, level.ground[0]);
    return h;
  }

  const model = gridPointModel(setup, grid, {
    lattice,
    ground: level.ground[0],
    interpolation: "quintic",
    courant: 1,
    longestStep: isAdvection ? 3600 : LONGEST_STEP,
    state: () => [level.reference, ...level.fields, ...upstream.past],
    step(index, dt) {
      damping ??= {
        all: diffusion(dt, hyperviscosity),
        divergence: isAdvection ? undefined : diffusion(dt, hyperviscosity + settings.damping),
      };
      if (isAdvection) advect(dt, damping);
      else step(index, dt, damping);
      return undefined;
    },
    depth,
    flow() {
      pointwise.combine(curl, 1 / radius, level.vorticity);
      return { h: depth(), u: level.u, v: level.v, vorticity: curl };
    },
  });
  if (settings.initialise > 0) {
    if (isAdvection) throw new InputError("advection has no gravity waves to filter. Leave initialise out");
    filterDigitally(level.fields, settings.initialise, model.defaultStep, (index, dt) => step(index, dt, {}));
  }
  return model;
}
