/** The scheme of Bourchtein and Bourchtein (2007), whose numbers the equations have. */

import { InputError } from "../../base/errors.js";
import type { Problem } from "../../cases/case.js";
import type { Mesh } from "../../mesh/mesh.js";
import { checkInitialDepth, depthBounds } from "../../model/depth.js";
import { noteIdleSettings } from "../../model/idle-settings.js";
import type { Model, Setup } from "../../model/scheme.js";
import { createModel } from "../../model/shell.js";
import { similarSpeed, similarTime } from "../../model/similarity.js";
import { VectorArithmetic } from "../../solvers/vectors/vectors.js";
import { pointAt } from "../../sphere/vector.js";
import type { Outcome } from "../../time/stepper.js";
import { LateralBoundary } from "./boundary.js";
import { changingWind } from "./changing-wind.js";
import { type EGridPoint, putFlow, RegionalMap } from "./chart.js";
import { WIND } from "./e-grid.js";
import { explicitSubstep } from "./explicit.js";
import { MARGIN } from "./layout.js";
import { options, type SplitSettings } from "./settings.js";
import { splitAdjustment } from "./split.js";
import { type EGridFields, FIELD_NAMES, newFields } from "./state.js";
import { unsplitAdjustment } from "./unsplit.js";

const LONGEST_STEP = 3600;
/** The default step keeps trajectories within the frame at this many times the initial speed, and at this many m/s. */
const GUST = 1.25;
const LEAST_WIND = 30;

export async function splitModel(setup: Setup, settings: SplitSettings): Promise<Model> {
  const { mesh, problem, pool, note } = setup;
  checkStart(problem, settings);
  const chart = new RegionalMap(pool, mesh, problem, settings.frame);
  const { state } = chart;
  const { grid, now, orography } = state;
  const [vectors, h, ones] = [new VectorArithmetic(pool), grid.field(), grid.field().fill(1)];
  const passive = problem.equations === "advection";
  chart.forEachSite(Number.POSITIVE_INFINITY, (site) =>
    putFlow(now, site, problem.initial(site.point), orography[site.index]),
  );
  const idle = passive && "in advection";
  noteIdleSettings(setup.note, options, settings, { splitting: idle, reference: idle, relaxation: idle, levels: idle });
  const boundary = new LateralBoundary(chart, setup, settings);
  if (settings.boundary !== undefined) await boundary.open(settings.boundary);
  const scales = takeReference(chart, mesh, passive, settings);
  for (const name of FIELD_NAMES) boundary.given[name].set(now[name]);
  const explicit = explicitSubstep(state, settings.iterations, passive);
  const forcingAt = problem.forcing && forcingOf(chart, problem.forcing);
  const wind = changingWind(chart, problem, settings);
  const earlier = settings.levels - 1;
  let adjust: (() => Outcome) | undefined;
  let warned = false;

  /** The implicit substeps: (9) along x and (10) along y, or the trapezoidal rule that they approximate. */
  function begin(index: number, dt: number): () => Outcome {
    boundary.begin(index, dt);
    if (passive) return () => undefined;
    if (settings.splitting === "unsplit") return unsplitAdjustment(state, dt);
    return splitAdjustment(state, dt, settings.splitting === "modified");
  }

  function step(index: number, dt: number): Outcome {
    adjust ??= begin(index, dt);
    // The trajectories (3), in the wind of (4) or (5), and the explicit substep (8) along them.
    const advect = (): boolean => explicit(dt, wind ? 0 : Math.min(index, earlier), forcingAt?.(index * dt));
    const hasOverrun = wind ? wind.around(index * dt, dt, advect) : advect();
    const forcing = forcingAt?.((index + 1) * dt);
    if (forcing) for (const name of FIELD_NAMES) vectors.combine(now[name], 1, now[name], dt / 2, forcing[name]);
    // By (12), every substep has the boundary values of the new level.
    const failure = boundary.impose((index + 1) * dt) ?? adjust();
    boundary.relax();
    wind?.moveTo((index + 1) * dt);
    if (hasOverrun && !warned) {
      warned = true;
      note?.("trajectories start beyond the frame, and are cut short. Give a shorter --dt or a wider --set frame=");
    }
    // A depth that is out of bounds says more than the solver's failure that follows from it.
    const { lowest, highest } = depthBounds(problem, scales[1]);
    return failure && vectors.within(depths(), lowest, highest) ? failure : undefined;
  }

  function depths(): Float64Array {
    vectors.combine(h, 1, now.surface, -1, orography, state.depth, ones);
    return h;
  }

  const areas = chart.areas();
  const room = (settings.frame - MARGIN / 2) * state.planet.spacing;
  const [u, v, surface] = FIELD_NAMES.map((name) => [now[name], boundary.given[name]]);
  const pastWinds = state.past.slice(0, 2 * earlier);
  return createModel(setup, {
    location: "vertex",
    defaultStep: () =>
      Math.min(
        similarTime(problem, LONGEST_STEP),
        room / Math.max(GUST * scales[2], similarSpeed(problem, LEAST_WIND)),
      ),
    step,
    watch: { bounds: () => depthBounds(problem, scales[1]), depths, positionOf: (at) => pointAt(mesh.vertices, at) },
    state: {
      // Each of the last three has the field, and then its boundary values.
      arrays: () => ({ scales, outerRun: boundary.identity, splittingError: state.error, pastWinds, u, v, surface }),
      restored() {
        state.depth = scales[0];
      },
    },
    patches: () => [{ ...chart.fields(), points: mesh.vertices, weights: areas }],
    fields: () => chart.fields(),
    sample: (points) => chart.sample(points),
  });
}

function checkStart({ exact, forcing, wind }: Problem, { start, boundary }: SplitSettings): void {
  if (start === undefined) return;
  if (boundary === undefined) throw new InputError("start= is a time in another run. Name it with --set boundary=RUN");
  if (start < 0) throw new InputError(`start must be 0 or more, not ${start}`);
  if (start > 0 && (exact || forcing || wind)) {
    throw new InputError(
      "this case has an exact solution, a forcing or a changing wind, whose time counts from 0. Give start=0",
    );
  }
}

/** Takes the reference depth off the initial surface. Returns it, the greatest depth, and the greatest speed on the map. */
function takeReference({ state }: RegionalMap, mesh: Mesh, passive: boolean, settings: SplitSettings): Float64Array {
  const { now, orography, maps } = state;
  let [greatest, total, speed] = [0, 0, 0];
  for (let i = 0; i < orography.length; i++) {
    const h = now.surface[i] - orography[i];
    if (!passive) checkInitialDepth(h, "sphere", pointAt(mesh.vertices, i));
    greatest = Math.max(greatest, Math.abs(h));
    total += h;
    speed = Math.max(speed, maps[WIND][i] * Math.hypot(now.u[i], now.v[i]));
  }
  const reference = settings.reference === "mean" ? total / orography.length : greatest;
  state.depth = passive ? 0 : reference;
  for (let i = 0; i < orography.length; i++) now.surface[i] -= state.depth;
  return Float64Array.of(state.depth, greatest, speed);
}

/** The forcing at a time. A step's last is the next one's first, and is kept. */
function forcingOf(chart: RegionalMap, forcing: NonNullable<Problem["forcing"]>): (time: number) => EGridFields {
  const fields = newFields(chart.state.grid);
  const sites: EGridPoint[] = [];
  chart.forEachSite(Number.POSITIVE_INFINITY, (site) => sites.push(site));
  let known = Number.NaN;
  return (time) => {
    if (time !== known) for (const site of sites) putFlow(fields, site, forcing(site.point, time), 0);
    known = time;
    return fields;
  };
}
