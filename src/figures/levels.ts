import { InputError, type Note } from "../base/errors.js";
import { formatTime } from "../base/units.js";
import { atLevel } from "../mesh/layers.js";
import { isRun, type PlotSource } from "./quantities.js";

/** `source` on the σ level or the layer `level`, if one is given. */
export function onLevel(source: PlotSource, level?: number): PlotSource {
  if (level === undefined) return source;
  if (isRun(source)) return atLevel(source, level);
  throw new InputError("--level needs a run with layers, and this is a mesh");
}

/** The index of a run's time level nearest to `time`, in seconds, or of its last. A mesh has none. */
export function levelAt(source: PlotSource, time?: number, note?: Note): number | undefined {
  if (!isRun(source)) {
    if (time === undefined) return undefined;
    throw new InputError("--time needs a run, such as orbmesh solve writes, and this is a mesh");
  }
  const { times } = source;
  const last = times.length - 1;
  if (last < 0) throw new InputError("the run has no time levels, so there is nothing to draw");
  if (time === undefined) return last;
  const slack = 1e-6 * Math.abs(times[last]);
  if (time < times[0] - slack || time > times[last] + slack) {
    throw new InputError(
      `the run has no output at ${formatTime(time)}: give --time from ${formatTime(times[0])} to ${formatTime(times[last])}`,
    );
  }
  const level = times.reduce((best, t, k) => (Math.abs(t - time) < Math.abs(times[best] - time) ? k : best), 0);
  if (Math.abs(times[level] - time) > slack)
    note?.(`the run has no output at ${formatTime(time)}, so the nearest is drawn, at ${formatTime(times[level])}`);
  return level;
}
