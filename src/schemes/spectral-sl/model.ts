import { gridPointModel } from "../../model/grid-point-model.js";
import { LatticeFlow } from "../../model/lattice-flow.js";
import type { Model, Setup } from "../../model/scheme.js";
import type { BandedOperator } from "../../solvers/banded/banded.js";
import { VectorArithmetic } from "../../solvers/vectors/vectors.js";
import { truncationOf } from "../../spaces/harmonics/truncation.js";
import { ringGrid } from "../../spaces/rings/grid.js";
import { Leap, type Level, newLevel } from "./leap.js";
import type { SpectralSlSettings } from "./settings.js";
import { StretchedSphere } from "./sphere.js";

/** The explicit part of a gravity wave is stable only where the depth is less than twice the reference. */
const LEAST_REFERENCE = 0.6;

export function spectralSlModel(setup: Setup, settings: SpectralSlSettings): Model {
  const { mesh, problem, pool, note, viscosity, hyperviscosity } = setup;
  const grid = ringGrid(mesh, "spectral-sl", { latitudes: ["gaussian"], reduced: true, stretched: true });
  const sphere = new StretchedSphere(pool, grid, truncationOf(grid.rings, settings.truncation, note));
  const flow = new LatticeFlow(grid, sphere.physical, problem);
  const leap = new Leap(setup, settings, sphere, flow);
  const pointwise = new VectorArithmetic(pool);
  const isAdvection = problem.equations === "advection";
  const { u, v, ground } = leap;
  const [vorticity, , h] = leap.values;
  const groundValues = sphere.physical.field();
  let [before, now, next] = [newLevel(sphere), newLevel(sphere), newLevel(sphere)];
  let diffusion: BandedOperator | undefined;

  flow.initial(h, u, v);
  sphere.analyseWind(u, v, now.all);
  sphere.analyse([h], now.depth);
  sphere.synthesise(ground, [groundValues]);
  leap.reference[0] = h.reduce(
    (most, depth) => Math.max(most, LEAST_REFERENCE * depth),
    sphere.operators.mean(now.depth),
  );

  function advance(from: Level, middle: Level, to: Level, time: number, dt: number): void {
    if (isAdvection) leap.advect(from, middle, to, dt);
    else leap.take(from, middle, to, time, dt);
  }

  function diffuse(level: Level, operator: BandedOperator): void {
    if (!isAdvection) for (const field of [level.vorticity, level.divergence]) operator.apply(field);
    pointwise.combine(level.depth, 1, level.depth, 1, ground);
    operator.apply(level.depth);
    pointwise.combine(level.depth, 1, level.depth, -1, ground);
  }

  const diffusionOver = (time: number): BandedOperator =>
    sphere.operators.implicit((time * viscosity) / problem.radius ** 2, (time * hyperviscosity) / problem.radius ** 4);
  const isDiffusive = viscosity > 0 || hyperviscosity > 0;

  function step(index: number, dt: number): undefined {
    if (index === 0) {
      // A forward half step gives the first step its middle level.
      advance(now, now, before, 0, dt / 4);
      advance(now, before, next, dt / 2, dt / 2);
      if (isDiffusive) diffuse(next, diffusionOver(dt));
    } else {
      advance(before, now, next, index * dt, dt);
      if (isDiffusive) {
        diffusion ??= diffusionOver(2 * dt);
        diffuse(next, diffusion);
      }
      // In advection the odd and even levels never meet, so there is no mode for the filter to damp.
      const filter = isAdvection ? 0 : settings.asselin;
      pointwise.combine(now.all, 1 - 2 * filter, now.all, filter, before.all, filter, next.all);
    }
    [before, now, next] = [now, next, before];
  }

  return gridPointModel(setup, grid, {
    lattice: sphere.physical,
    ground: groundValues,
    courant: 0.4,
    longestStep: 2400,
    state: () => [leap.reference, before.all, now.all],
    step,
    depth: () => h,
    flow() {
      sphere.synthesise(now.all, leap.values);
      sphere.synthesiseWind(now.all, u, v);
      pointwise.combine(vorticity, 1 / problem.radius, vorticity);
      return { h, u, v, vorticity };
    },
    sample(points) {
      const { scalars, vectors } = sphere.sample([now.depth, ground, now.vorticity], now.all, points);
      const [depth, hs, curl] = scalars;
      return { h: depth, hs, velocity: vectors, vorticity: curl.map((value) => value / problem.radius) };
    },
  });
}
