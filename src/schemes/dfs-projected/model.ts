import { byStep, checkTruncation, evenGrid, SeriesFlow } from "../../model/double-fourier-flow.js";
import type { Model, Setup } from "../../model/scheme.js";
import type { StepFailure } from "../../runtime/step-failure.js";
import type { Assignment } from "../../spaces/double-fourier/algebra.js";
import { Basis } from "../../spaces/double-fourier/layout.js";
import type { Field } from "../../spaces/double-fourier/transform.js";
import { Logarithm } from "./logarithm.js";
import { Projection, type Response } from "./projection.js";
import type { ProjectedSettings } from "./settings.js";
import { Upstream } from "./upstream.js";
import { Yee } from "./yee.js";

/** The prognostic fields on the unit sphere, and the parts that work on them. */
interface Parts {
  readonly flow: SeriesFlow;
  readonly yee: Yee;
  readonly projection: Projection;
  readonly upstream: Upstream;
  readonly surface: Float64Array;
  readonly divergence: Field;
  readonly curl: Float64Array;
  /** Q₁, Q₂ and Q₃. */
  readonly sides: readonly [Field, Field, Field];
  /** Sets the flow, and the values of the divergence, from the prognostic fields. */
  refresh(): void;
}

/** A step over `length` seconds from the level before, with the present level at its middle. */
interface Leap {
  /** Pairs of coefficients: the present ones, and the same one level before. */
  readonly levels: readonly (readonly [Float64Array, Float64Array])[];
  readonly constants: readonly Float64Array[];
  /** Reads both levels. */
  depart(time: number, length: number): void;
  /** Makes the next level the present one. */
  arrive(length: number): StepFailure | undefined;
}

export function projectedModel(setup: Setup, settings: ProjectedSettings): Model {
  const parts = partsOf(setup, settings);
  const { flow, surface, divergence, curl, refresh } = parts;
  const leap = setup.problem.equations === "advection" ? advection(parts, settings) : shallowWater(parts, settings);
  for (const [now, before] of leap.levels) before.set(now);
  return flow.model({
    state: [surface, divergence.coefficients, curl, ...leap.levels.map(([, before]) => before), ...leap.constants],
    courant: 0.25,
    longestStep: 1800,
    refresh,
    curl: () => curl,
    step(index, dt) {
      // At first both levels are the initial flow, so the leap is half as long, and there is nothing to filter.
      const [length, filter] = index === 0 ? [dt, 0] : [2 * dt, settings.asselin];
      leap.depart(index * dt, length);
      for (const [now, before] of leap.levels) flow.pointwise.combine(before, filter, before, 1 - 2 * filter, now);
      const failure = leap.arrive(length);
      for (const [now, before] of leap.levels) flow.pointwise.combine(before, 1, before, filter, now);
      return failure;
    },
  });
}

/** Projects the initial flow. */
function partsOf(setup: Setup, settings: ProjectedSettings): Parts {
  const shape = evenGrid(setup.mesh, "dfs-projected");
  const quadratic = Math.floor((Math.min(shape.nlon, 2 * shape.steps) - 1) / 3);
  const asked = checkTruncation(shape, settings.truncation ?? quadratic, shape.kind === "interior" ? 3 : 2);
  const truncation = Math.min(asked, shape.order);
  if (truncation < asked) setup.note?.(`rings of ${shape.nlon} points hold only truncation ${truncation}`);
  // A product with sin²θ is two degrees higher.
  const flow = new SeriesFlow(setup, shape, { orders: truncation + 1, degrees: truncation + 3, fields: 4 });
  const { dfs, algebra, depth, u, v, ground } = flow;
  const yee = new Yee(algebra);
  const projection = new Projection(setup.pool, dfs, 3);
  const upstream = new Upstream(flow, settings.interpolation);
  const [divergence, ...sides] = [0, 1, 2, 3].map(() => flow.field(Basis.Scalar)) as [Field, Field, Field, Field];
  const [surface, curl] = [dfs.allocate(), dfs.allocate()];
  const images = [sides[0].coefficients, sides[1].coefficients] as const;
  const refresh = inTurn(
    ...yee.vectorOf(curl, divergence.coefficients, [u.coefficients, v.coefficients]),
    algebra.assigner(depthOf(flow, surface)),
    dfs.synthesiser([depth, u, v, divergence]),
  );
  for (const [k, { values }] of [u, v].entries()) sides[k].values.set(values);
  upstream.toImages(sides[0].values, sides[1].values);
  flow.pointwise.combine(depth.values, 1, depth.values, 1, ground.values);
  inTurn(
    dfs.analyser([sides[0], sides[1], { ...depth, coefficients: surface }, ground]),
    projection.projector([ground.coefficients]),
    dfs.synthesiser([ground]),
    ...yee.curlOf(images, curl),
    ...yee.dividing(divergence.coefficients, yee.divergence(images)),
    projection.projector([surface, divergence.coefficients, curl], diffusion(setup, 0)),
    refresh,
  )();
  return { flow, yee, projection, upstream, surface, divergence, curl, sides, refresh };
}

function shallowWater(parts: Parts, { continuity }: ProjectedSettings): Leap {
  const { flow, yee, upstream, surface, divergence, curl, sides } = parts;
  const { dfs, algebra, pointwise, setup, depth, u, v, ground } = flow;
  const { identity } = algebra;
  const { radius, gravity } = setup.problem;
  const logarithm = continuity === "log" ? new Logarithm(flow) : undefined;
  const reference = Float64Array.of(referenceDepth(depth.values, continuity));
  const [oldSurface, oldDivergence, oldU, oldV, known] = [0, 1, 2, 3, 4].map(() => dfs.allocate());
  // The sides are free until they are formed, so they first hold what is carried.
  const [east, north, scalar] = sides;
  const carried = [{ ...east, basis: Basis.Vector }, { ...north, basis: Basis.Vector }, scalar];
  const values = [east.values, north.values, scalar.values] as const;
  const images = [east.coefficients, north.coefficients] as const;
  const source = flow.lattice.field();

  const stagesFor = byStep((length) => {
    const [push, swell] = [gravity, reference[0]].map((scale) => (scale * length) / (2 * radius));
    const helmholtz = algebra.solver({
      solve: (m, row, column) => yee.square.at(m, row, column) - push * swell * yee.stiffness(m, row, column),
      reach: 2,
    });
    const solve = inTurn(
      dfs.analyser([scalar]),
      algebra.assigner([surface, [1, yee.square, scalar.coefficients], [1, identity, known]]),
      () => helmholtz.apply(surface),
    );
    return {
      swell,
      carry: inTurn(
        ...yee.gradientOf(oldSurface, images),
        algebra.assigner(
          [east.coefficients, [-push, identity, east.coefficients], [1, identity, oldU]],
          [north.coefficients, [-push, identity, north.coefficients], [1, identity, oldV]],
          [...depthOf(flow, oldSurface, scalar.coefficients), [logarithm ? 0 : -swell, identity, oldDivergence]],
        ),
        dfs.synthesiser(
          logarithm ? [...carried, { basis: Basis.Scalar, values: source, coefficients: oldDivergence }] : carried,
        ),
      ),
      differentiate: inTurn(
        dfs.analyser([east, north]),
        ...yee.curlOf(images, curl),
        algebra.assigner([known, ...yee.divergence(images, -swell)]),
      ),
      solve,
      pass: inTurn(solve, algebra.assigner(depthOf(flow, surface)), dfs.synthesiser([depth])),
      finish: inTurn(
        algebra.assigner([
          divergence.coefficients,
          [1 / swell, identity, scalar.coefficients],
          [-1 / swell, identity, surface],
        ]),
        parts.projection.projector([surface, divergence.coefficients, curl], diffusion(setup, length)),
        parts.refresh,
      ),
    };
  });

  return {
    levels: [
      [surface, oldSurface],
      [divergence.coefficients, oldDivergence],
      [u.coefficients, oldU],
      [v.coefficients, oldV],
    ],
    constants: [reference],
    depart(time, length) {
      const { carry, swell } = stagesFor(length);
      const force = flow.forcing(time);
      carry();
      if (logarithm) {
        logarithm.take(scalar.values, reference[0], scalar.values);
        pointwise.combine(scalar.values, 1, scalar.values, -swell, source);
        if (force) for (let i = 0; i < source.length; i++) source[i] = (reference[0] * force[2][i]) / depth.values[i];
        else source.fill(0);
      } else {
        pointwise.combine(source, reference[0] / radius, divergence.values, force ? 1 : 0, force?.[2]);
        pointwise.addProduct(source, -1 / radius, depth.values, divergence.values, 1, source);
      }
      upstream.form(values, source, force, length, values);
      pointwise.combine(scalar.values, 1, scalar.values, 1, ground.values);
    },
    arrive(length) {
      const { differentiate, solve, pass, finish } = stagesFor(length);
      differentiate();
      const failure = logarithm?.iterate(scalar.values, reference[0], pass);
      if (!logarithm) solve();
      finish();
      return failure;
    },
  };
}

function advection({ flow, projection, surface, sides }: Parts, { interpolation }: ProjectedSettings): Leap {
  const { dfs, algebra, depth } = flow;
  const [old, arrived] = [sides[0], { ...sides[1], coefficients: surface }];
  const synthesise = dfs.synthesiser([old]);
  const stagesFor = byStep((length) => ({
    stencils: flow.steadyStencils(length),
    finish: inTurn(
      dfs.analyser([arrived]),
      projection.projector([surface], diffusion(flow.setup, length)),
      algebra.assigner(depthOf(flow, surface)),
      dfs.synthesiser([depth]),
    ),
  }));
  return {
    levels: [[surface, old.coefficients]],
    constants: [],
    depart(_, length) {
      synthesise();
      stagesFor(length).stencils.interpolate(interpolation, [old.values], [arrived.values]);
    },
    arrive(length) {
      stagesFor(length).finish();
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
  { algebra, depth, ground }: SeriesFlow,
  surface: Float64Array,
  output = depth.coefficients,
): Assignment {
  return [output, [1, algebra.identity, surface], [-1, algebra.identity, ground.coefficients]];
}

function inTurn(...stages: (() => void)[]): () => void {
  return () => {
    for (const stage of stages) stage();
  };
}
