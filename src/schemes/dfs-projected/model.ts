/**
 * The method of Layton and Spotz (2003). A step sums the right-hand sides Q₁, Q₂ and Q₃ along trajectories over two
 * steps, solves a Helmholtz equation for the free surface in the basis of Yee (1981), and projects the surface, the
 * divergence and the vorticity on spherical harmonics. The equations have the paper's numbers. With θ the colatitude,
 * the wind images U = u sin θ and V = v sin θ, the divergence D, and the geopotential φ* + φ′, the new level obeys
 *
 *     U + (Δt/a) ∂φ′/∂λ = Q₁   (15)      V + (Δt/a) sin θ ∂φ′/∂θ = Q₂   (16)      φ′ + Δt φ* D = Q₃   (19)
 *
 * Here the free surface stands for the geopotential over g, and `reference` for φ* over g.
 */

import { keepLast } from "../../base/keep-last.js";
import { checkTruncation, evenGrid, SeriesFlow } from "../../model/double-fourier-flow.js";
import { noteIdleSettings } from "../../model/idle-settings.js";
import type { Model, Setup } from "../../model/scheme.js";
import type { StepFailure } from "../../runtime/step-failure.js";
import type { Assignment } from "../../spaces/double-fourier/algebra.js";
import { Basis } from "../../spaces/double-fourier/layout.js";
import type { SeriesField } from "../../spaces/double-fourier/transform.js";
import { leapfrog } from "../../time/leapfrog.js";
import { copyLevel, levelLike, type TimeLevel } from "../../time/stepper.js";
import { Logarithm } from "./logarithm.js";
import { HarmonicProjection, type Response } from "./projection.js";
import { options, type ProjectedSettings } from "./settings.js";
import { TrajectorySums } from "./trajectory-sums.js";
import { Yee } from "./yee.js";

/** The prognostic fields on the unit sphere, and the parts that work on them. */
interface ProjectedParts {
  readonly flow: SeriesFlow;
  readonly yee: Yee;
  readonly projection: HarmonicProjection;
  readonly sums: TrajectorySums;
  readonly surface: Float64Array;
  readonly divergence: SeriesField;
  readonly curl: Float64Array;
  /** Q₁, Q₂ and Q₃. */
  readonly sides: readonly [SeriesField, SeriesField, SeriesField];
  /** Sets the flow, and the values of the divergence, from the prognostic fields. */
  refresh(): void;
  /** Projects the wind of a problem in which it changes. */
  setWind(time: number): void;
}

/** A step over `span` seconds from the level before, with the present level at its middle. It works in place. */
interface ProjectedStep {
  /** The coefficients that it steps, and the same one level before. */
  readonly present: TimeLevel;
  readonly before: TimeLevel;
  readonly constants: TimeLevel;
  take(time: number, span: number): StepFailure | undefined;
}

export function projectedModel(setup: Setup, settings: ProjectedSettings): Model {
  const parts = partsOf(setup, settings);
  const { flow, surface, divergence, curl } = parts;
  const isAdvection = setup.problem.equations === "advection";
  noteIdleSettings(setup.note, options, settings, { continuity: isAdvection && "in advection" });
  const { present, before, constants, take } = (isAdvection ? advection : shallowWater)(parts, settings);
  const now = levelLike(setup.pool, present);
  copyLevel(present, now);
  const stepper = leapfrog(setup.pool, {
    before,
    now,
    next: present,
    start: "forward",
    asselin: settings.asselin,
    advance: ({ time, span }) => take(time, span),
  });
  return flow.model({
    state: { surface, divergence: divergence.coefficients, curl, before: Object.values(before), ...constants },
    courant: 0.25,
    longestStep: 1800,
    refresh() {
      parts.refresh();
      copyLevel(present, now);
    },
    curl: () => curl,
    step(index, dt) {
      const failure = stepper.step(index, dt);
      if (setup.problem.wind) parts.setWind((index + 1) * dt);
      return failure || undefined;
    },
  });
}

/** Projects the initial flow. */
function partsOf(setup: Setup, settings: ProjectedSettings): ProjectedParts {
  const shape = evenGrid(setup.mesh, "dfs-projected");
  const quadratic = Math.floor((Math.min(shape.nlon, 2 * shape.steps) - 1) / 3);
  const asked = checkTruncation(shape, settings.truncation ?? quadratic, shape.kind === "interior" ? 3 : 2);
  const truncation = Math.min(asked, shape.order);
  if (truncation < asked) setup.note?.(`rings of ${shape.nlon} points hold only truncation ${truncation}`);
  // A product with sin²θ is two degrees higher.
  const flow = new SeriesFlow(setup, shape, { orders: truncation + 1, degrees: truncation + 3, fields: 4 });
  const { dfs, algebra, depth, u, v, orography } = flow;
  const yee = new Yee(algebra);
  const projection = new HarmonicProjection(setup.pool, dfs, 3);
  const sums = new TrajectorySums(flow, settings.interpolation);
  const [divergence, ...sides] = [0, 1, 2, 3].map(() => flow.field(Basis.Scalar)) as [
    SeriesField,
    SeriesField,
    SeriesField,
    SeriesField,
  ];
  const [surface, curl] = [dfs.allocate(), dfs.allocate()];
  const images = [sides[0].coefficients, sides[1].coefficients] as const;
  const refresh = inTurn(
    // The wind from ζ and D, by (22) and (23).
    ...yee.vectorOf(curl, divergence.coefficients, [u.coefficients, v.coefficients]),
    algebra.assigner(depthOf(flow, surface)),
    dfs.synthesiser([depth, u, v, divergence]),
  );
  const analyseWind = inTurn(
    () => sums.toImages(sides[0].values, sides[1].values),
    dfs.analyser([sides[0], sides[1]]),
    ...yee.curlOf(images, curl),
    ...yee.dividing(divergence.coefficients, yee.divergence(images)),
    projection.projector([divergence.coefficients, curl], (degree) => Number(degree > 0)),
    refresh,
  );
  for (const [k, { values }] of [u, v].entries()) sides[k].values.set(values);
  flow.arithmetic.combine(depth.values, 1, depth.values, 1, orography.values);
  inTurn(
    dfs.analyser([{ ...depth, coefficients: surface }, orography]),
    projection.projector([surface, orography.coefficients]),
    dfs.synthesiser([orography]),
    analyseWind,
  )();
  function setWind(time: number): void {
    flow.given.wind(time, sides[0].values, sides[1].values);
    analyseWind();
  }
  return { flow, yee, projection, sums, surface, divergence, curl, sides, refresh, setWind };
}

function shallowWater(parts: ProjectedParts, { continuity }: ProjectedSettings): ProjectedStep {
  const { flow, yee, sums, surface, divergence, curl, sides } = parts;
  const { dfs, algebra, arithmetic, setup, depth, u, v, orography } = flow;
  const { identity } = algebra;
  const { radius, gravity } = setup.problem;
  const logarithm = continuity === "log" ? new Logarithm(flow) : undefined;
  const reference = Float64Array.of(referenceDepth(depth.values, continuity));
  const [oldSurface, oldDivergence, oldU, oldV, known] = [0, 1, 2, 3, 4].map(() => dfs.allocate());
  // The sides are free until they are formed, so they first hold what is interpolated.
  const [east, north, scalar] = sides;
  const departing = [{ ...east, basis: Basis.Vector }, { ...north, basis: Basis.Vector }, scalar];
  const values = [east.values, north.values, scalar.values] as const;
  const images = [east.coefficients, north.coefficients] as const;
  const source = flow.lattice.field();

  const stagesFor = keepLast((span) => {
    const [gDt, hDt] = [gravity, reference[0]].map((scale) => (scale * span) / (2 * radius));
    // sin²θ (1 - Δt² φ* ∇²) φ′ = sin²θ Q₃ - Δt φ* M   (24)
    const helmholtz = algebra.solver({
      solve: (m, row, column) => yee.square.at(m, row, column) - gDt * hDt * yee.stiffness(m, row, column),
      bandwidth: 2,
    });
    const solve = inTurn(
      dfs.analyser([scalar]),
      algebra.assigner([surface, [1, yee.square, scalar.coefficients], [1, identity, known]]),
      () => helmholtz.apply(surface),
    );
    return {
      hDt,
      // pλ and pθ of (9), and the terms of (19) or (29) at the level before.
      formOldLevel: inTurn(
        ...yee.gradientOf(oldSurface, images),
        algebra.assigner(
          [east.coefficients, [-gDt, identity, east.coefficients], [1, identity, oldU]],
          [north.coefficients, [-gDt, identity, north.coefficients], [1, identity, oldV]],
          [...depthOf(flow, oldSurface, scalar.coefficients), [logarithm ? 0 : -hDt, identity, oldDivergence]],
        ),
        dfs.synthesiser(
          logarithm ? [...departing, { basis: Basis.Scalar, values: source, coefficients: oldDivergence }] : departing,
        ),
      ),
      // ζ from L (20), and -Δt φ* M (21).
      differentiate: inTurn(
        dfs.analyser([east, north]),
        ...yee.curlOf(images, curl),
        algebra.assigner([known, ...yee.divergence(images, -hDt)]),
      ),
      solve,
      pass: inTurn(solve, algebra.assigner(depthOf(flow, surface)), dfs.synthesiser([depth])),
      // D by (19), where the paper takes (21). Then its steps 6 and 7: the projection, and the wind.
      finish: inTurn(
        algebra.assigner([
          divergence.coefficients,
          [1 / hDt, identity, scalar.coefficients],
          [-1 / hDt, identity, surface],
        ]),
        parts.projection.projector([surface, divergence.coefficients, curl], diffusion(setup, span)),
        parts.refresh,
      ),
    };
  });

  return {
    present: { surface, divergence: divergence.coefficients, u: u.coefficients, v: v.coefficients },
    before: { surface: oldSurface, divergence: oldDivergence, u: oldU, v: oldV },
    constants: { reference },
    take(time, span) {
      const { formOldLevel, hDt, differentiate, solve, pass, finish } = stagesFor(span);
      const force = flow.forcing(time);
      formOldLevel();
      if (logarithm) {
        logarithm.take(scalar.values, reference[0], scalar.values);
        arithmetic.combine(scalar.values, 1, scalar.values, -hDt, source);
        if (force) for (let i = 0; i < source.length; i++) source[i] = (reference[0] * force[2][i]) / depth.values[i];
        else source.fill(0);
      } else {
        arithmetic.combine(source, reference[0] / radius, divergence.values, force ? 1 : 0, force?.[2]);
        arithmetic.addProduct(source, -1 / radius, depth.values, divergence.values, 1, source);
      }
      sums.form(values, source, force, span, values); // (15) to (19)
      arithmetic.combine(scalar.values, 1, scalar.values, 1, orography.values);

      differentiate();
      const failure = logarithm?.iterate(scalar.values, reference[0], pass); // (30)
      if (!logarithm) solve(); // (24)
      finish();
      return failure;
    },
  };
}

/** In a changing wind h is a density, which falls at the rate δ along its trajectory. */
function advection(
  { flow, projection, sums, surface, divergence, sides }: ProjectedParts,
  { interpolation }: ProjectedSettings,
): ProjectedStep {
  const { dfs, algebra, depth, setup } = flow;
  const { wind, radius } = setup.problem;
  const [old, arrived] = [flow.field(Basis.Scalar), { ...sides[1], coefficients: surface }];
  const synthesise = dfs.synthesiser([old]);
  const steadyStencils = keepLast((span) => sums.departures(span));
  const finishFor = keepLast((span) =>
    inTurn(
      dfs.analyser([arrived]),
      projection.projector([surface], diffusion(setup, span)),
      algebra.assigner(depthOf(flow, surface)),
      dfs.synthesiser([depth]),
    ),
  );
  function compress(h: Float64Array, seconds: number): void {
    if (wind) for (let i = 0; i < h.length; i++) h[i] *= Math.exp((-seconds / radius) * divergence.values[i]);
  }
  return {
    present: { surface },
    before: { surface: old.coefficients },
    constants: {},
    take(_, span) {
      synthesise();
      compress(old.values, span / 2);
      (wind ? sums.departures(span) : steadyStencils(span)).interpolate(interpolation, [old.values], [arrived.values]);
      compress(arrived.values, span / 2);
      finishFor(span)();
      return undefined;
    },
  };
}

/**
 * The explicit product with the divergence is stable if the reference is the greatest depth. The iteration for the
 * logarithm gains a factor of |1 - H / h| a pass, which is best at the harmonic mean of the least and the greatest.
 */
function referenceDepth(depths: Float64Array, continuity: ProjectedSettings["continuity"]): number {
  const [least, most] = [Math.min, Math.max].map((pick) => depths.reduce((best, depth) => pick(best, depth)));
  return continuity === "log" ? (2 * least * most) / (least + most) : most;
}

/** What diffusion leaves of the surface, then of the divergence and the curl, whose means are 0. */
function diffusion({ viscosity, hyperviscosity, problem }: Setup, time: number): Response {
  return (degree, field) => {
    const squared = (degree * (degree + 1)) / problem.radius ** 2;
    return degree === 0 && field > 0 ? 0 : Math.exp(-time * squared * (viscosity + hyperviscosity * squared));
  };
}

function depthOf(
  { algebra, depth, orography }: SeriesFlow,
  surface: Float64Array,
  output = depth.coefficients,
): Assignment {
  return [output, [1, algebra.identity, surface], [-1, algebra.identity, orography.coefficients]];
}

function inTurn(...stages: (() => void)[]): () => void {
  return () => {
    for (const stage of stages) stage();
  };
}
