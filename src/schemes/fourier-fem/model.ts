/**
 * The method of Dubos (2009): Galerkin's projection of ∂q/∂t = -J(ψ, q) on Fourier series in longitude and B-splines in
 * latitude. q is the absolute vorticity ζ + f, with ∇²ψ = ζ, or else a tracer in a steady ψ. The equations have the
 * paper's numbers. For every g in the space S″ of its section 3.2, with ⟨ ⟩ the mean over the sphere:
 *
 *     tracer      ⟨g* ∂q/∂t⟩ + ⟨g* J(ψ, q)⟩ + κ ⟨∇g*·∇q⟩ = 0                (12) to (15)
 *     stream      ⟨∇g*·∇ψ⟩ + ⟨g* ζ⟩ = 0                                     (31)
 *     vorticity   ⟨g* ∂ζ/∂t⟩ + ⟨g* J(ψ, ζ + f)⟩ + ν ⟨∇g*·∇ζ - 2 g* ζ⟩ = 0   (32)
 */

import { InputError } from "../../base/errors.js";
import { noteIdleSettings } from "../../model/idle-settings.js";
import type { Model, Setup } from "../../model/scheme.js";
import { createModel } from "../../model/shell.js";
import type { StepFailure } from "../../runtime/step-failure.js";
import { VectorArithmetic } from "../../solvers/vectors/vectors.js";
import { type RingGrid, ringGrid } from "../../spaces/rings/grid.js";
import type { Samples } from "../../spaces/samples.js";
import { add, dot, eastNorth, norm, pointAt, scale, type Vec3 } from "../../sphere/vector.js";
import { leapfrog } from "../../time/leapfrog.js";
import { type Read, readAt, SplineQuadrature } from "./fields.js";
import { GalerkinOperators } from "./operators.js";
import { type FourierFemSettings, options } from "./settings.js";
import { spaceOf } from "./space.js";

/**
 * The default step, as a share of the longest that is sure to be stable. At a half, the leapfrog's lead in phase is
 * twice the error of the splines.
 */
const COURANT = 0.25;
/** A run has blown up when the squares of the advected field's coefficients have grown this many times. */
const GROWTH = 1e4;

export function fourierFemModel(setup: Setup, settings: FourierFemSettings): Model {
  const { problem, pool } = setup;
  const { radius } = problem;
  const grid = ringGrid(setup.mesh, "fourier-fem", {
    latitudes: ["gaussian", "offset", "poles", "interior"],
    reduced: true,
    fewestRings: 6,
  });
  const operators = new GalerkinOperators(pool, spaceOf(truncationOf(grid), settings.degree));
  const quadrature = new SplineQuadrature(pool, operators);
  const points = grid.toWorld(quadrature.points);
  const spectrum = (): Float64Array => operators.fourier.allocate();
  const [h, vorticity, before, next, coriolis, stream, tendency, work, laplacian] = Array.from({ length: 9 }, spectrum);
  const vectors = new VectorArithmetic(pool);
  const isPassive = problem.equations === "advection";
  const now = isPassive ? h : vorticity;
  noteIdleSettings(setup.note, options, settings, {
    stress: isPassive ? "in advection" : setup.viscosity === 0 && "without viscosity",
  });
  const eulerEvery = settings["euler-every"] ?? (isPassive ? 0 : 512);
  const [viscosity, hyperviscosity] = [setup.viscosity / radius ** 2, setup.hyperviscosity / radius ** 4];

  const tabulate = (f: (point: Vec3) => number): Float64Array =>
    quadrature.weights.map((_, i) => f(pointAt(points, i)));
  const speed = projectFlow(setup, grid, quadrature, h, vorticity);
  if (!isPassive) quadrature.project(coriolis, [tabulate(problem.coriolis), "value"]);
  operators.setWind(vorticity, stream);
  /** The greatest initial speed, and the bound on the advected field. */
  const scales = Float64Array.of(speed, GROWTH * (vectors.dot(now, now) + vectors.dot(coriolis, coriolis)));

  /** Sets `next` to `from` after `span`, with the transport of `middle`. A centred diffusion would be unstable. */
  function advance(from: Float64Array, middle: Float64Array, span: number): void {
    if (!isPassive) {
      operators.setWind(middle, stream); // (31)
      vectors.combine(work, 1, middle, 1, coriolis);
    }
    operators.transport(isPassive ? middle : work, tendency); // T of (14)
    // The term 2νζ of (29), which leaves a solid rotation undamped.
    const spared = settings.stress === "navier-stokes" && !isPassive ? 2 * viscosity : 0;
    vectors.combine(next, 1 + span * spared, from, span, tendency);
    if (!viscosity && !hyperviscosity) return;
    operators.negativeLaplacian.apply(from, laplacian); // S of (15)
    vectors.combine(work, viscosity, from, hyperviscosity, laplacian);
    operators.negativeLaplacian.apply(work, laplacian);
    vectors.combine(next, 1, next, -span, laplacian);
  }

  // A forward step of full length would feed the shortest waves at every fresh start, so each is by the midpoint rule.
  const stepper = leapfrog(pool, {
    before: { advected: before },
    now: { advected: now },
    next: { advected: next },
    restartEvery: eulerEvery,
    advance: ({ span }) => advance(before, now, span),
  });

  function step(index: number, dt: number): StepFailure | undefined {
    stepper.step(index, dt);
    if (vectors.dot(now, now) <= scales[1]) return undefined;
    return { cause: `${isPassive ? "h" : "the vorticity"} has grown a hundredfold` };
  }

  function flowAt(own: Float64Array, read: (reads: Read[]) => Float64Array[]): Samples {
    operators.setWind(vorticity, stream);
    const [depth, curl, u, v] = read([
      [h, "value"],
      [vorticity, "value"],
      [stream, "east"],
      [stream, "north"],
    ]);
    const velocity = new Float64Array(own.length);
    for (let i = 0; i < u.length; i++) {
      const [east, north] = eastNorth(pointAt(own, i));
      velocity.set(add(scale(east, radius * u[i]), scale(north, radius * v[i])), 3 * i);
    }
    return { h: depth, hs: new Float64Array(u.length), velocity: grid.turnToWorld(velocity), vorticity: curl };
  }
  const sample = (own: Float64Array): Samples => flowAt(own, (reads) => readAt(operators, own, reads));

  const { orders, orderStride, rows } = operators.fourier;
  const lines = (level: Float64Array): Float64Array[] =>
    Array.from({ length: orders }, (_, m) => level.subarray(m * orderStride, m * orderStride + 2 * rows));
  return createModel(setup, {
    location: "vertex",
    defaultStep() {
      // τU ≤ cδ (23), where δ is the effective grid scale of (24).
      const { spacing } = operators.space;
      const damping = viscosity / spacing ** 2 + hyperviscosity / spacing ** 4;
      return COURANT / (scales[0] / (radius * spacing) + (isPassive ? 0 : norm(problem.omega)) + damping);
    },
    evaluations: stepper.evaluations,
    step,
    patches() {
      const flow = flowAt(quadrature.points, (reads) => reads.map((read) => quadrature.read(read)));
      return [{ ...flow, points, weights: quadrature.weights }];
    },
    fields: () => sample(grid.own),
    sample: (world) => sample(grid.toOwn(world)),
    state: {
      arrays: () => ({ scales, h: lines(h), vorticity: lines(vorticity), before: lines(before) }),
      restored: () => operators.setWind(vorticity, stream),
    },
  });
}

/** The most that the grid holds without aliasing, as in a spectral model. */
function truncationOf({ nlon, rings }: RingGrid): number {
  const truncation = Math.floor((Math.min(nlon, 2 * rings.counts.length) - 1) / 3);
  if (truncation >= 3) return truncation;
  throw new InputError(
    `fourier-fem needs rings of 10 points or more, and this mesh has ${nlon}. Make one with: orbmesh grid T42 -o grid.nc`,
  );
}

/**
 * Projects the initial flow, and returns its greatest speed. The vorticity is the weak curl of the wind, so that its
 * mean is 0 to rounding, as a stream function needs.
 */
function projectFlow(
  { problem }: Setup,
  grid: RingGrid,
  quadrature: SplineQuadrature,
  h: Float64Array,
  vorticity: Float64Array,
): number {
  const points = grid.toWorld(quadrature.points);
  const winds = new Float64Array(points.length);
  let speed = 0;
  const depths = quadrature.weights.map((_, i) => {
    const flow = problem.initial(pointAt(points, i));
    winds.set(flow.velocity, 3 * i);
    speed = Math.max(speed, norm(flow.velocity));
    return flow.h;
  });
  const own = grid.turnToOwn(winds);
  const [east, north] = [0, 1].map((axis) =>
    depths.map((_, i) => -dot(pointAt(own, i), eastNorth(pointAt(quadrature.points, i))[axis]) / problem.radius),
  );
  quadrature.project(h, [depths, "value"]);
  quadrature.project(vorticity, [east, "east"], [north, "north"]);
  return speed;
}
