import { checkInitialDepth } from "../../model/depth.js";
import type { Model, Setup } from "../../model/scheme.js";
import { type Leap, leapfrogModel } from "../../model/spline-model.js";
import { kernelModule } from "../../runtime/kernel-module.js";
import type { RingGrid } from "../../spaces/rings/grid.js";
import { emptySamples, type Samples } from "../../spaces/samples.js";
import { ringStep, skippedGrid, tabulateFlow, VALUES } from "../../spaces/splines/grid.js";
import { sumSplines } from "../../spaces/splines/splines.js";
import { add, cross, dot, norm, pointAt, scale, subtract, type Vec3 } from "../../sphere/vector.js";
import { type Interactions, interactionsOf } from "./interactions.js";
import { Site, Step } from "./layout.js";
import type { LinearSettings } from "./settings.js";

/** The most that viscosity takes from the shortest wave in a leap of the default step. The filter may take it all. */
const DIFFUSION = 0.25;

export function linearModel(setup: Setup, settings: LinearSettings): Model {
  const { problem, pool } = setup;
  const { arena } = pool;
  const { radius, gravity } = problem;
  const grid = skippedGrid(setup.mesh, "spline-linear");
  const size = grid.areas.length;
  const links = interactionsOf(grid);
  const ground = grid.tabulate(problem.orography);
  const level = (): Float64Array => arena.doubles(VALUES * size);
  const initial = level();
  const isDynamic = problem.equations !== "advection";
  tabulateFlow(grid, problem.initial, initial);
  for (let i = 0; i < size; i++) {
    if (isDynamic) checkInitialDepth(initial[VALUES * i + 3], "sphere", pointAt(setup.mesh.vertices, i));
    initial[VALUES * i + 3] += ground[i];
  }
  // Gershgorin's bound on the Laplacian at each point.
  const stiffness = ground.map(
    (_, i) => 2 * links.laplacians.subarray(links.starts[i], links.starts[i + 1]).reduce((a, b) => a + b),
  );
  const filters = stiffness.map((bound, i) => {
    const cosine = Math.hypot(grid.own[3 * i], grid.own[3 * i + 1]);
    return Math.min(settings.filter * ringStep(grid) ** 4 * (2 - cosine), bound ** -2);
  });
  const [viscosity, hyperviscosity] = [setup.viscosity / radius ** 2, setup.hyperviscosity / radius ** 4];
  const alarm = arena.integers(1);
  const plan = arena.plan(Step.Slots, {
    [Step.Starts]: arena.store(links.starts),
    [Step.Neighbours]: arena.store(links.neighbours),
    [Step.Gradients]: arena.store(links.gradients),
    [Step.Laplacians]: arena.store(links.laplacians),
    [Step.Sites]: arena.store(sitesOf(grid, links, grid.tabulate(problem.coriolis), ground)),
    [Step.Filters]: arena.store(filters),
    [Step.Next]: level().byteOffset,
    [Step.Curvature]: level().byteOffset,
    [Step.Radius]: radius,
    [Step.Gravity]: gravity,
    [Step.Dynamic]: Number(isDynamic),
    [Step.Alarm]: alarm.byteOffset,
  });
  const [advance, curve, finish] = ["advance", "curve", "finish"].map((name) =>
    pool.loop(kernelModule(import.meta.url), name),
  );

  function leap({ before, now, span, asselin, lowest, highest, forcing }: Leap): boolean {
    plan.set(Step.Before, before.byteOffset);
    plan.set(Step.Now, now.byteOffset);
    plan.set(Step.Forcing, forcing?.byteOffset ?? 0);
    plan.set(Step.Time, 2 * span);
    plan.set(Step.Viscosity, 2 * span * viscosity);
    plan.set(Step.Hyperviscosity, 2 * span * hyperviscosity);
    plan.set(Step.Asselin, asselin);
    plan.set(Step.Lowest, lowest);
    plan.set(Step.Highest, highest);
    advance(plan, size);
    if (alarm[0]) return false;
    curve(plan, size);
    finish(plan, size);
    return true;
  }

  function longestStep(depth: number, speed: number): number {
    const { counts, latitudes } = grid.rings;
    const gaps = latitudes.map((latitude, j) => (counts[j] > 1 ? (2 * Math.PI * Math.cos(latitude)) / counts[j] : 1));
    const shortest = radius * Math.min(ringStep(grid), ...gaps);
    const waves = (2 * (speed + (isDynamic ? Math.sqrt(gravity * depth) : 0))) / shortest;
    const stiffest = stiffness.reduce((most, bound) => Math.max(most, bound));
    const decay = (2 * stiffest * (viscosity + hyperviscosity * stiffest)) / DIFFUSION;
    return 1 / Math.max(waves, decay, 4 * norm(problem.spin));
  }

  /** The orography and the vorticity, as the values of each vertex. */
  function extrasOf(now: Float64Array): Float64Array {
    const extras = new Float64Array(now.length);
    for (let i = 0; i < size; i++) {
      const curl = sumLinks(links, i, (gradient, k) => cross(gradient, subtract(windAt(now, k), windAt(now, i))));
      extras.set([ground[i], dot(curl, pointAt(grid.own, i)) / radius], VALUES * i);
    }
    return extras;
  }

  return leapfrogModel(setup, grid, settings.asselin, {
    levels: [initial, level()],
    longestStep,
    leap,
    fields: (now) => samplesOf(grid.own, now, extrasOf(now)),
    sample(now, points) {
      const [flow, extras] = [now, extrasOf(now)].map((values) => sumSplines(1, grid.rings.counts, values, points));
      return samplesOf(points, flow, extras);
    },
  });
}

function sitesOf({ own }: RingGrid, links: Interactions, coriolis: Float64Array, ground: Float64Array): Float64Array {
  const sites = new Float64Array(Site.Size * ground.length);
  for (let i = 0; i < ground.length; i++) {
    const slope = sumLinks(links, i, (gradient, k) => scale(gradient, ground[k] - ground[i]));
    sites.set([...pointAt(own, i), coriolis[i], ...slope, ground[i]], Site.Size * i);
  }
  return sites;
}

function sumLinks(links: Interactions, i: number, term: (gradient: Vec3, neighbour: number) => Vec3): Vec3 {
  let sum: Vec3 = [0, 0, 0];
  for (let link = links.starts[i]; link < links.starts[i + 1]; link++) {
    sum = add(sum, term(pointAt(links.gradients, link), links.neighbours[link]));
  }
  return sum;
}

function windAt(level: Float64Array, i: number): Vec3 {
  return [level[VALUES * i], level[VALUES * i + 1], level[VALUES * i + 2]];
}

function samplesOf(points: Float64Array, flow: Float64Array, extras: Float64Array): Samples {
  const samples = emptySamples(points.length / 3);
  for (let i = 0; i < samples.h.length; i++) {
    const [point, wind] = [pointAt(points, i), windAt(flow, i)];
    samples.velocity.set(subtract(wind, scale(point, dot(wind, point))), 3 * i);
    samples.hs[i] = extras[VALUES * i];
    samples.vorticity[i] = extras[VALUES * i + 1];
    samples.h[i] = flow[VALUES * i + 3] - samples.hs[i];
  }
  return samples;
}
