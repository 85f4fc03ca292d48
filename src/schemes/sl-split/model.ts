import { InputError } from "../../base/errors.js";
import type { Problem } from "../../cases/case.js";
import type { Mesh } from "../../mesh/mesh.js";
import { checkInitialDepth, highestDepth, worstDepth } from "../../model/depth.js";
import { savedArrays } from "../../model/saved-arrays.js";
import type { Model, Setup } from "../../model/scheme.js";
import type { StepFailure } from "../../runtime/step-failure.js";
import { pointAt } from "../../sphere/vector.js";
import { Boundary } from "./boundary.js";
import { Carriage } from "./carriage.js";
import { Chart, putFlow, type Site } from "./chart.js";
import { HEIGHT, WIND } from "./lattice.js";
import { MARGIN } from "./layout.js";
import type { SplitSettings } from "./scheme.js";
import { splitAdjustment } from "./split.js";
import { FIELD_NAMES, type Fields, newFields } from "./state.js";
import { unsplitAdjustment } from "./unsplit.js";

const LONGEST_STEP = 3600;
/** The default step keeps trajectories within the frame at this many times the initial speed, and at this many m/s. */
const GUST = 1.25;
const LEAST_WIND = 30;

export async function splitModel(setup: Setup, settings: SplitSettings): Promise<Model> {
  const { mesh, problem, pool, note } = setup;
  checkStart(problem, settings);
  const chart = new Chart(pool, mesh, problem, settings.frame);
  const { state } = chart;
  const { lattice, now, ground } = state;
  const passive = problem.equations === "advection";
  chart.forEachSite(Number.POSITIVE_INFINITY, (site) =>
    putFlow(now, site, problem.initial(site.point), ground[site.index]),
  );
  const boundary = new Boundary(chart, setup, settings);
  if (settings.boundary !== undefined) await boundary.open(settings.boundary);
  const scales = takeReference(chart, mesh, passive, settings);
  for (const name of FIELD_NAMES) boundary.given[name].set(now[name]);
  const carriage = new Carriage(state, settings.iterations);
  const forcingAt = problem.forcing && forcingOf(chart, problem.forcing);
  const earlier = settings.levels - 1;
  let adjust: (() => StepFailure | undefined) | undefined;
  let evaluations = 0;
  let warned = false;

  function begin(index: number, dt: number): () => StepFailure | undefined {
    boundary.begin(index, dt);
    if (passive) return () => undefined;
    if (settings.splitting === "unsplit") return unsplitAdjustment(state, dt);
    return splitAdjustment(state, dt, settings.splitting === "modified");
  }

  function step(index: number, dt: number): StepFailure | undefined {
    adjust ??= begin(index, dt);
    evaluations++;
    carriage.carry(dt, Math.min(index, earlier), passive, forcingAt?.(index * dt));
    const forcing = forcingAt?.((index + 1) * dt);
    if (forcing)
      for (const name of FIELD_NAMES)
        for (let i = 0; i < lattice.size; i++) now[name][i] += (dt / 2) * forcing[name][i];
    const failure = boundary.impose((index + 1) * dt) ?? adjust();
    boundary.relax();
    if (carriage.hasOverrun && !warned) {
      warned = true;
      note?.("trajectories start beyond the frame, and are cut short. Give a shorter --dt or a wider --set frame=");
    }
    return checkDepth() ?? failure;
  }

  function checkDepth(): StepFailure | undefined {
    const { surface } = now;
    const { depth } = state;
    const highest = highestDepth(scales[1]);
    const lowest = passive ? -highest : 0;
    for (let i = 0; i < surface.length; i++) {
      const h = surface[i] + depth - ground[i];
      if (h > lowest && h < highest) continue;
      const forEach = (visit: (h: number, vertex: number) => void): void =>
        lattice.forEach(HEIGHT, (vertex) => visit(surface[vertex] + depth - ground[vertex], vertex));
      return worstDepth(lowest, highest, forEach, (vertex) => pointAt(mesh.vertices, vertex));
    }
    return undefined;
  }

  const saved = [scales, boundary.identity, state.error, ...state.past.slice(0, 2 * earlier)];
  for (const name of FIELD_NAMES) saved.push(now[name], boundary.given[name]);
  const { save, restore, stateLayout } = savedArrays(() => saved);
  const areas = chart.areas();
  return {
    location: "vertex",
    get defaultStep() {
      const room = (settings.frame - MARGIN / 2) * state.planet.spacing;
      return Math.min(LONGEST_STEP, room / Math.max(GUST * scales[2], LEAST_WIND));
    },
    get evaluations() {
      return evaluations;
    },
    step,
    patches: () => [{ ...chart.fields(), points: mesh.vertices, weights: areas }],
    fields: () => chart.fields(),
    sample: (points) => chart.sample(points),
    stateLayout,
    save,
    restore(values) {
      restore(values);
      state.depth = scales[0];
    },
  };
}

function checkStart({ exact, forcing }: Problem, { start, boundary }: SplitSettings): void {
  if (start === undefined) return;
  if (boundary === undefined) throw new InputError("start= is a time in another run. Name it with --set boundary=RUN");
  if (start < 0) throw new InputError(`start must be 0 or more, not ${start}`);
  if (start > 0 && (exact || forcing)) {
    throw new InputError("this case has an exact solution or a forcing, whose time counts from 0. Give start=0");
  }
}

/** Takes the reference depth off the initial surface. Returns it, the greatest depth, and the greatest speed on the map. */
function takeReference({ state }: Chart, mesh: Mesh, passive: boolean, settings: SplitSettings): Float64Array {
  const { now, ground, maps } = state;
  let [greatest, total, speed] = [0, 0, 0];
  for (let i = 0; i < ground.length; i++) {
    const h = now.surface[i] - ground[i];
    if (!passive) checkInitialDepth(h, "sphere", pointAt(mesh.vertices, i));
    greatest = Math.max(greatest, Math.abs(h));
    total += h;
    speed = Math.max(speed, maps[WIND][i] * Math.hypot(now.u[i], now.v[i]));
  }
  const reference = settings.reference === "mean" ? total / ground.length : greatest;
  state.depth = passive ? 0 : reference;
  for (let i = 0; i < ground.length; i++) now.surface[i] -= state.depth;
  return Float64Array.of(state.depth, greatest, speed);
}

/** The forcing at a time. A step's last is the next one's first, and is kept. */
function forcingOf(chart: Chart, forcing: NonNullable<Problem["forcing"]>): (time: number) => Fields {
  const fields = newFields(chart.state.lattice);
  const sites: Site[] = [];
  chart.forEachSite(Number.POSITIVE_INFINITY, (site) => sites.push(site));
  let known = Number.NaN;
  return (time) => {
    if (time !== known) for (const site of sites) putFlow(fields, site, forcing(site.point, time), 0);
    known = time;
    return fields;
  };
}
