/**
 * The scheme of Layton, Christara and Jackson, whose numbers the equations have. Its state is the values of its splines
 * on the C grid's lattices.
 */

import { noteIdleSettings } from "../../model/idle-settings.js";
import type { Model, Setup } from "../../model/scheme.js";
import { StaggeredFlow, type StaggeredVector } from "../../model/staggered-flow.js";
import type { StepFailure } from "../../runtime/step-failure.js";
import { ringGrid } from "../../spaces/rings/grid.js";
import { emptySamples, type Samples } from "../../spaces/samples.js";
import { add, eastNorth, pointAt, scale } from "../../sphere/vector.js";
import { Departures } from "../../transport/departures.js";
import { SplineBasis } from "./basis.js";
import { SplineField } from "./field.js";
import { type Advected, type Halves, halvesOf } from "./halves.js";
import { options, type SplineGalerkinSettings } from "./settings.js";
import type { SplineFields } from "./waves.js";

export function splineGalerkinModel(setup: Setup, settings: SplineGalerkinSettings): Model {
  const { degree, tolerance } = settings;
  const grid = ringGrid(setup.mesh, "spline-galerkin", { latitudes: ["offset", "poles"], even: true, fewestRings: 6 });
  const flow = new StaggeredFlow(setup, grid);
  const { c } = flow;
  const [u, v, scalar] = [c.u, c.v, c.scalar].map(
    (on) => new SplineField(setup.pool, new SplineBasis(on, degree, on !== c.scalar)),
  );
  const fields: SplineFields = [u, v, scalar];
  const idle = setup.problem.equations === "advection" && "in advection";
  noteIdleSettings(setup.note, options, settings, { tolerance: idle, degree: idle && "on the steps of advection" });
  const model = idle ? advection(flow) : shallowWater(flow, fields, tolerance);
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

function shallowWater(flow: StaggeredFlow, fields: SplineFields, tolerance: number): Model {
  const { c, h, wind, vectors } = flow;
  const scalar = (): Float64Array => c.allocate(c.scalar);
  const reference = Float64Array.of((h.reduce((a, b) => Math.min(a, b)) + h.reduce((a, b) => Math.max(a, b))) / 2);
  const { before, later, update: extrapolate } = flow.extrapolatedWind();
  const centred: StaggeredVector = [scalar(), scalar()];
  /** What the last step's dynamics added to the depth, and the depth that they start from. */
  const [gain, start] = [scalar(), scalar()];
  const [leaving, arriving] = [0, 1].map((): Advected => ({ wind: flow.winds(), logDepth: scalar() }));
  const [ahead, departing] = [flow.completed(later), flow.completed(leaving.wind)];
  const [toU, toV, toCentres] = [...flow.faces, flow.centres].map(({ lattice }) => new Departures(lattice, 2, "cubic"));
  let halves: Halves | undefined;

  /** (8). The parallel transport of the wind stands for the curvature term δ of (6). */
  function advect(span: number): void {
    ahead.update();
    departing.update();
    for (const [k, departures] of [toU, toV].entries()) {
      const [u, v, unused] = departures.scratch;
      departures.trace(ahead.at[k], span);
      departures.stencils.interpolate("cubic", departing.at[k], [u, v], [-1, -1]);
      departures.transport([u, v], k ? [unused, arriving.wind[1]] : [arriving.wind[0], unused]);
    }
    flow.centre(later, centred);
    toCentres.trace(centred, span);
    toCentres.stencils.interpolate("cubic", [leaving.logDepth], [arriving.logDepth]);
  }

  function step(index: number, dt: number): StepFailure | undefined {
    halves ??= halvesOf(flow, fields, reference[0], dt, tolerance);
    extrapolate(index === 0);
    flow.force(index * dt, dt / 2);
    halves.depart(leaving); // The right-hand sides of (14) and (16)
    advect(dt / c.radius);
    // The first guess repeats the changes of the last step.
    vectors.combine(start, 1, h);
    vectors.combine(h, 1, h, 1, gain);
    for (const k of [0, 1]) vectors.combine(wind[k], 2, later[k], -1, before[k]);
    const failure = halves.arrive(arriving); // (21) to (23)
    vectors.combine(gain, 1, h, -1, start);
    flow.force((index + 1) * dt, dt / 2);
    return failure;
  }
  return flow.model(step, { previousWind: before, gain, reference });
}

function advection(flow: StaggeredFlow): Model {
  const departures = new Departures(flow.centres.lattice, 2, "cubic");
  return flow.advectionModel((wind, output) => ({
    trace: (dt) => departures.trace(wind, dt / flow.c.radius),
    advect: () => departures.stencils.interpolate("cubic", [flow.h], [output]),
  }));
}

/** All but the vorticity, at points in the grid's own frame. */
function splinesAt(flow: StaggeredFlow, fields: SplineFields, own: Float64Array): Samples {
  const [u, v] = flow.wind.map((values, k) => fields[k].interpolant(values));
  const [h, hs] = [flow.h, flow.orography].map((values) => fields[2].interpolant(values));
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
