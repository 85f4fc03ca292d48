/** The scheme of Layton, Christara and Jackson. Its state is the values of its splines on the C grid's lattices. */

import type { Model, Setup } from "../../model/scheme.js";
import { type Pair, StaggeredFlow } from "../../model/staggered-flow.js";
import type { StepFailure } from "../../runtime/step-failure.js";
import { ringGrid } from "../../spaces/rings/grid.js";
import { emptySamples, type Samples } from "../../spaces/samples.js";
import { add, eastNorth, pointAt, scale } from "../../sphere/vector.js";
import { Basis } from "./basis.js";
import { SplineField } from "./field.js";
import { type Halves, halvesOf, type Load } from "./halves.js";
import type { SplineGalerkinSettings } from "./scheme.js";
import { Upstream } from "./upstream.js";
import type { Fields } from "./waves.js";

export function splineGalerkinModel(setup: Setup, { degree, tolerance }: SplineGalerkinSettings): Model {
  const grid = ringGrid(setup.mesh, "spline-galerkin", { latitudes: ["offset", "poles"], even: true, fewestRings: 6 });
  const flow = new StaggeredFlow(setup, grid);
  const { c } = flow;
  const [u, v, scalar] = [c.u, c.v, c.scalar].map(
    (on) => new SplineField(setup.pool, new Basis(on, degree, on !== c.scalar)),
  );
  const fields: Fields = [u, v, scalar];
  const model = setup.problem.equations === "advection" ? advection(flow) : shallowWater(flow, fields, tolerance);
  const { sample: between, fields: atVertices } = model;
  const output = (): Samples => ({ ...atVertices(), velocity: splinesAt(flow, fields, grid.own).velocity });
  return Object.assign(model, {
    fields: output,
    patches: () => [grid.patch(output())],
    sample: (points: Float64Array) => ({
      ...splinesAt(flow, fields, grid.toOwn(points)),
      vorticity: between(points).vorticity,
    }),
  });
}

function shallowWater(flow: StaggeredFlow, fields: Fields, tolerance: number): Model {
  const { c, h, wind, pointwise } = flow;
  const scalar = (): Float64Array => c.allocate(c.scalar);
  const reference = Float64Array.of((h.reduce((a, b) => Math.min(a, b)) + h.reduce((a, b) => Math.max(a, b))) / 2);
  const [before, later, centred] = [flow.winds(), flow.winds(), [scalar(), scalar()] as Pair];
  /** What the last step's dynamics added to the depth, and the depth that they start from. */
  const [gain, start] = [scalar(), scalar()];
  const [leaving, arriving] = [0, 1].map((): Load => ({ wind: flow.winds(), level: scalar() }));
  const [ahead, pushed] = [flow.completed(later), flow.completed(leaving.wind)];
  const [toU, toV, toCentres] = [...flow.faces, flow.centres].map(({ lattice }) => new Upstream(lattice));
  let halves: Halves | undefined;

  function travel(span: number): void {
    ahead.update();
    pushed.update();
    for (const [k, upstream] of [toU, toV].entries()) {
      upstream.trace(ahead.at[k], span);
      upstream.carryComponent(pushed.at[k], k, arriving.wind[k]);
    }
    flow.centre(later, centred);
    toCentres.trace(centred, span);
    toCentres.carry(leaving.level, arriving.level);
  }

  function step(index: number, dt: number): StepFailure | undefined {
    halves ??= halvesOf(flow, fields, reference[0], dt, tolerance);
    for (const k of [0, 1]) {
      pointwise.combine(later[k], 1.5, wind[k], -0.5, index === 0 ? wind[k] : before[k]);
      pointwise.combine(before[k], 1, wind[k]);
    }
    flow.force(index * dt, dt / 2);
    halves.depart(leaving);
    travel(dt / c.radius);
    pointwise.combine(start, 1, h);
    pointwise.combine(h, 1, h, 1, gain);
    for (const k of [0, 1]) pointwise.combine(wind[k], 2, later[k], -1, before[k]);
    const failure = halves.arrive(arriving);
    pointwise.combine(gain, 1, h, -1, start);
    flow.force((index + 1) * dt, dt / 2);
    return failure;
  }
  return flow.model(step, [...before, gain, reference]);
}

function advection(flow: StaggeredFlow): Model {
  const { c, h } = flow;
  const [u, v, carried] = [0, 1, 2].map(() => c.allocate(c.scalar));
  const upstream = new Upstream(flow.centres.lattice);
  const copyWithPolarMeans = c.average(c.scalar, c.scalar, 2, "scalar");
  let isTraced = false;
  const step = (_: number, dt: number): undefined => {
    if (!isTraced) {
      flow.centre(flow.wind, [u, v]);
      upstream.trace([u, v], dt / c.radius);
      isTraced = true;
    }
    upstream.carry(h, carried);
    copyWithPolarMeans(carried, h);
  };
  return flow.model(step, []);
}

/** All but the vorticity, at points in the grid's own frame. */
function splinesAt(flow: StaggeredFlow, fields: Fields, own: Float64Array): Samples {
  const [u, v] = flow.wind.map((values, k) => fields[k].interpolant(values));
  const [h, hs] = [flow.h, flow.ground].map((values) => fields[2].interpolant(values));
  const samples = emptySamples(own.length / 3);
  for (let i = 0; i < samples.h.length; i++) {
    const point = pointAt(own, i);
    const [east, north] = eastNorth(point);
    const [lon, colatitude] = [Math.atan2(-east[0], east[1]), Math.atan2(Math.hypot(point[0], point[1]), point[2])];
    samples.h[i] = h(lon, colatitude);
    samples.hs[i] = hs(lon, colatitude);
    samples.velocity.set(add(scale(east, u(lon, colatitude)), scale(north, v(lon, colatitude))), 3 * i);
  }
  return { ...samples, velocity: flow.c.grid.turnToWorld(samples.velocity) };
}
