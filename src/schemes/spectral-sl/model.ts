/**
 * The method of Guo and Drake (2005), whose numbers the equations have. On a sphere that Schmidt's mapping (12) has
 * stretched, the absolute vorticity η = ζ + f, the divergence δ and the depth h, whose gh is the paper's φ*, obey
 *
 *     dη/dt = -ηδ   (3)      dδ/dt + g∇²h = Ψ   (4)      dh/dt = -hδ   (2)
 *
 * A step sums N along trajectories over three levels (29), and solves (26) to (28) on the coefficients: see step.ts.
 */

import { keepLast } from "../../base/keep-last.js";
import { gridPointModel } from "../../model/grid-point-model.js";
import { noteIdleSettings } from "../../model/idle-settings.js";
import { LatticeFlow } from "../../model/lattice-flow.js";
import type { Model, Setup } from "../../model/scheme.js";
import type { BandedOperator } from "../../solvers/banded/banded.js";
import { VectorArithmetic } from "../../solvers/vectors/vectors.js";
import { truncationOf } from "../../spaces/harmonics/truncation.js";
import { ringGrid } from "../../spaces/rings/grid.js";
import { leapfrog } from "../../time/leapfrog.js";
import { options, type SpectralSlSettings } from "./settings.js";
import { StretchedSphere } from "./sphere.js";
import { newLevel, type StretchedLevel, StretchedStep } from "./step.js";

/** The explicit part of a gravity wave is stable only where the depth is less than twice the reference. */
const LEAST_REFERENCE = 0.6;

export function spectralSlModel(setup: Setup, settings: SpectralSlSettings): Model {
  const { mesh, problem, pool, note, viscosity, hyperviscosity } = setup;
  const grid = ringGrid(mesh, "spectral-sl", { latitudes: ["gaussian"], reduced: true, stretched: true });
  const sphere = new StretchedSphere(pool, grid, truncationOf(grid.rings, settings.truncation, note));
  const flow = new LatticeFlow(grid, sphere.physical, problem);
  const scheme = new StretchedStep(setup, settings, sphere, flow);
  const arithmetic = new VectorArithmetic(pool);
  const isAdvection = problem.equations === "advection";
  noteIdleSettings(setup.note, options, settings, { asselin: isAdvection && "in advection" });
  const { u, v, orography } = scheme;
  const [vorticity, , h] = scheme.values;
  const orographyValues = sphere.physical.field();
  // The levels τ - 1, τ and τ + 1.
  const [before, now, next] = [newLevel(sphere), newLevel(sphere), newLevel(sphere)];

  flow.initial(h, u, v);
  sphere.analyseWind(u, v, now.all);
  sphere.analyse([h], now.depth);
  sphere.synthesise(orography, [orographyValues]);
  // φ̄ / g of (28). The paper takes the mean.
  scheme.reference[0] = h.reduce(
    (most, depth) => Math.max(most, LEAST_REFERENCE * depth),
    sphere.operators.mean(now.depth),
  );

  /** The paper has no diffusion. This is implicit, and acts on the free surface. */
  function diffuse(level: StretchedLevel, operator: BandedOperator): void {
    if (!isAdvection) for (const field of [level.vorticity, level.divergence]) operator.apply(field);
    arithmetic.combine(level.depth, 1, level.depth, 1, orography);
    operator.apply(level.depth);
    arithmetic.combine(level.depth, 1, level.depth, -1, orography);
  }

  const diffusionOver = keepLast((time) =>
    sphere.operators.implicit((time * viscosity) / problem.radius ** 2, (time * hyperviscosity) / problem.radius ** 4),
  );

  function setWind(time: number): void {
    if (!problem.wind) return;
    flow.wind(time, u, v);
    sphere.analyseWind(u, v, now.all);
  }

  const stepper = leapfrog(pool, {
    before: { all: before.all },
    now: { all: now.all },
    next: { all: next.all },
    // In advection the odd and even levels never meet, so there is no mode for the filter to damp.
    asselin: isAdvection ? 0 : settings.asselin,
    advance({ time, span, dt, filter }) {
      if (!filter) setWind(time);
      if (isAdvection) scheme.advect(before, now, next, span / 2);
      else scheme.take(before, now, next, time, span / 2); // (26) to (37)
      if (viscosity + hyperviscosity > 0 && span >= dt) diffuse(next, diffusionOver(span));
    },
  });

  return gridPointModel(setup, grid, {
    lattice: sphere.physical,
    orography: orographyValues,
    courant: 0.4,
    longestStep: 2400,
    state: () => ({ reference: scheme.reference, before: before.all, now: now.all }),
    step(index, dt) {
      stepper.step(index, dt);
      setWind((index + 1) * dt);
    },
    depth: () => h,
    flow() {
      sphere.synthesise(now.all, scheme.values);
      sphere.synthesiseWind(now.all, u, v); // ψ and χ by (38) and (39), and v by (7)
      arithmetic.combine(vorticity, 1 / problem.radius, vorticity);
      return { h, u, v, vorticity };
    },
    sample(points) {
      const { scalars, vectors } = sphere.sample([now.depth, orography, now.vorticity], now.all, points);
      const [depth, hs, curl] = scalars;
      return { h: depth, hs, velocity: vectors, vorticity: curl.map((value) => value / problem.radius) };
    },
  });
}
