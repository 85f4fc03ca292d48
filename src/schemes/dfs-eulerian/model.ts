import { InputError } from "../../base/errors.js";
import { describePlace } from "../../mesh/geometry.js";
import { LEAST_WIND } from "../../model/least-wind.js";
import { savedArrays } from "../../model/saved-arrays.js";
import type { Model, Setup } from "../../model/scheme.js";
import { Basis } from "../../spaces/double-fourier/layout.js";
import { ringGrid } from "../../spaces/rings/grid.js";
import { norm, pointAt } from "../../sphere/vector.js";
import { Leapfrog } from "./leapfrog.js";
import { methodOf } from "./method.js";
import { outputOf } from "./output.js";
import { projector } from "./projection.js";
import { shallowWaterRates, transportRates } from "./rates.js";
import type { EulerianSettings } from "./settings.js";
import { SeriesState } from "./state.js";

/**
 * The default step times the frequency of the highest degree. Only a harmonic filter slows the shorter waves near the
 * poles. In advection, the limit is the leapfrog's error in phase.
 */
const COURANT = { filtered: 0.8, unfiltered: 0.3, advection: 0.12 };

export function eulerianModel(setup: Setup, settings: EulerianSettings): Model {
  const { problem } = setup;
  const grid = ringGrid(setup.mesh, "dfs-eulerian", { latitudes: ["offset"], even: true, fewestRings: 6 });
  const method = methodOf(setup, grid, settings);
  const { truncation, projection } = method;
  const state = new SeriesState(setup, grid, truncation, settings.polar);
  const { now, scales } = state;
  const rates =
    problem.equations === "shallow-water" ? shallowWaterRates(state) : transportRates(state, method.inFluxForm);
  const leapfrog = new Leapfrog(state, rates, method.filters, method.asselin);
  const levels = rates.names.flatMap((name) => [now[name], leapfrog.before[name]]);
  const project = projection > 0 ? projector(state.operators) : undefined;
  const output = outputOf(state);
  if (problem.equations === "shallow-water") checkWet(state);
  return {
    location: "vertex",
    get defaultStep() {
      const wavenumber = Math.sqrt(truncation * (truncation + 1)) / problem.radius;
      if (problem.equations === "advection") return COURANT.advection / (wavenumber * scales[1]);
      const frequency = wavenumber * Math.max(scales[1], LEAST_WIND) + 2 * norm(problem.spin);
      return (method.isFiltered ? COURANT.filtered : COURANT.unfiltered) / frequency;
    },
    get evaluations() {
      return leapfrog.evaluations;
    },
    step(index, dt) {
      const failure = leapfrog.step(index, dt);
      if (project && (index + 1) % projection === 0) levels.forEach(project);
      return failure;
    },
    patches: () => [grid.patch(output.fields())],
    ...output,
    ...savedArrays(() => [scales, ...levels]),
  };
}

function checkWet({ dfs, grid, now, ground }: SeriesState): void {
  const depths = dfs.synthesise(
    Basis.Cheong,
    now.surface.map((surface, k) => surface - ground[k]),
  );
  const dry = depths.findIndex((h) => !(h > 0));
  if (dry < 0) return;
  throw new InputError(
    `as a series, the initial depth is ${depths[dry].toPrecision(3)} m at ` +
      `${describePlace("sphere", pointAt(grid.mesh.vertices, dry))}. A series overshoots at steep slopes: raise the ` +
      "free surface, or smooth the ground with orbmesh remap --smooth",
  );
}
