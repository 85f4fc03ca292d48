/**
 * The method of Göttelmann (1999): the advective form of the equations, for the Cartesian wind and the free surface,
 * collocated with bilinear splines on a skipped grid. An explicit leapfrog step is followed by a ∇⁴ filter.
 * The equations have the paper's numbers. With h the free surface and hs the orography:
 *
 *     ∂v/∂t + v·∇v = f v × k - g∇h      ∂h/∂t + v·∇(h - hs) = -(h - hs) ∇·v   (4)
 *
 * The grid is (1), and the splines are (2). The paper takes the wind's components in polar and stereographic charts.
 */

import { checkInitialDepth } from "../../model/depth.js";
import type { Model, Setup } from "../../model/scheme.js";
import { type SplineStep, splineModel } from "../../model/spline-model.js";
import { later } from "../../runtime/kernels.js";
import type { RingGrid } from "../../spaces/rings/grid.js";
import { emptySamples, type Samples } from "../../spaces/samples.js";
import { ringStep, skippedGrid, tabulateFlow, VALUES } from "../../spaces/splines/grid.js";
import { sumSplines } from "../../spaces/splines/splines.js";
import { add, cross, dot, norm, pointAt, scale, subtract, type Vec3 } from "../../sphere/vector.js";
import { kernels, LinearStepArgs } from "./arguments.js";
import { type Interactions, interactionsOf } from "./interactions.js";
import { SiteEntry } from "./layout.js";
import type { LinearSettings } from "./settings.js";

/** The most that viscosity takes from the shortest wave in a leapfrog step of the default step. The filter may take it all. */
const DIFFUSION = 0.25;

export function linearModel(setup: Setup, settings: LinearSettings): Model {
  const { problem, pool } = setup;
  const { arena } = pool;
  const { radius, gravity } = problem;
  const grid = skippedGrid(setup.mesh, "spline-linear");
  const size = grid.areas.length;
  const links = interactionsOf(grid); // Γ of (10) and (11)
  const orography = grid.tabulate(problem.orography);
  const level = (): Float64Array => arena.doubles(VALUES * size);
  const [now, before] = [level(), level()];
  const isDynamic = problem.equations !== "advection";
  tabulateFlow(grid, problem.initial, now);
  for (let i = 0; i < size; i++) {
    if (isDynamic) checkInitialDepth(now[VALUES * i + 3], "sphere", pointAt(setup.mesh.vertices, i));
    now[VALUES * i + 3] += orography[i];
  }
  // Gershgorin's bound on the Laplacian at each point.
  const stiffness = orography.map(
    (_, i) => 2 * links.laplacians.subarray(links.starts[i], links.starts[i + 1]).reduce((a, b) => a + b),
  );
  // κ (2 - cos ϑ), but no more than removes the shortest wave. Section 2 gives it once with sin ϑ.
  const filters = stiffness.map((bound, i) => {
    const cosine = Math.hypot(grid.own[3 * i], grid.own[3 * i + 1]);
    return Math.min(settings.filter * ringStep(grid) ** 4 * (2 - cosine), bound ** -2);
  });
  const [viscosity, hyperviscosity] = [setup.viscosity / radius ** 2, setup.hyperviscosity / radius ** 4];
  const blowUp = arena.integers(1);
  const args = LinearStepArgs.bind(pool, {
    size,
    links: links.neighbours.length,
    radius,
    gravity,
    dynamic: Number(isDynamic),
    compressible: Number(isDynamic || Boolean(problem.wind)),
    starts: arena.copyOf(links.starts),
    neighbours: arena.copyOf(links.neighbours),
    gradients: arena.copyOf(links.gradients),
    laplacians: arena.copyOf(links.laplacians),
    sites: arena.copyOf(sitesOf(grid, links, grid.tabulate(problem.coriolis), orography)),
    filters: arena.copyOf(filters),
    before,
    now,
    next: level(),
    curvature: level(),
    blowUp,
    span: later,
    viscosity: later,
    hyperviscosity: later,
    lowest: later,
    highest: later,
    filter: later,
    forcing: later,
  });
  const [advance, formLaplacian, finish] = (["advance", "formLaplacian", "finish"] as const).map((name) =>
    kernels.loop(pool, name),
  );

  function step({ depth: _, span, ...given }: SplineStep): boolean {
    // The leapfrog step, as (9) writes it for h.
    advance(args.set({ ...given, span, viscosity: span * viscosity, hyperviscosity: span * hyperviscosity }));
    if (blowUp[0]) return false;
    // z - κ (2 - cos ϑ) Δ²z, for every field z.
    formLaplacian(args);
    finish(args);
    return true;
  }

  /** (12), from the initial flow, and shorter if diffusion or the rotation needs it. */
  function longestStep(depth: number, speed: number): number {
    const { counts, latitudes } = grid.rings;
    const gaps = latitudes.map((latitude, j) => (counts[j] > 1 ? (2 * Math.PI * Math.cos(latitude)) / counts[j] : 1));
    const shortest = radius * Math.min(ringStep(grid), ...gaps);
    const waves = (2 * (speed + (isDynamic ? Math.sqrt(gravity * depth) : 0))) / shortest;
    const stiffest = stiffness.reduce((most, bound) => Math.max(most, bound));
    const decay = (2 * stiffest * (viscosity + hyperviscosity * stiffest)) / DIFFUSION;
    return 1 / Math.max(waves, decay, 4 * norm(problem.omega));
  }

  /** The orography and the vorticity, as the values of each vertex. */
  function extrasOf(now: Float64Array): Float64Array {
    const extras = new Float64Array(now.length);
    for (let i = 0; i < size; i++) {
      const curl = sumLinks(links, i, (gradient, k) => cross(gradient, subtract(windAt(now, k), windAt(now, i))));
      extras.set([orography[i], dot(curl, pointAt(grid.own, i)) / radius], VALUES * i);
    }
    return extras;
  }

  return splineModel(setup, grid, settings.asselin, {
    now,
    before,
    longestStep,
    step,
    setWind(flow) {
      for (let at = 0; at < flow.length; at++) if (at % VALUES < 3) now[at] = flow[at];
    },
    fields: (now) => samplesOf(grid.own, now, extrasOf(now)),
    sample(now, points) {
      const [flow, extras] = [now, extrasOf(now)].map((values) => sumSplines(1, grid.rings.counts, values, points));
      return samplesOf(points, flow, extras);
    },
  });
}

function sitesOf(
  { own }: RingGrid,
  links: Interactions,
  coriolis: Float64Array,
  orography: Float64Array,
): Float64Array {
  const sites = new Float64Array(SiteEntry.Size * orography.length);
  for (let i = 0; i < orography.length; i++) {
    const orographyGradient = sumLinks(links, i, (gradient, k) => scale(gradient, orography[k] - orography[i]));
    sites.set([...pointAt(own, i), coriolis[i], ...orographyGradient, orography[i]], SiteEntry.Size * i);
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
