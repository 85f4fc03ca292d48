/** The step that finds the greatest and the least value of a run's field, and where they lie. */
import { InputError } from "../../base/errors.js";
import { optional, parsed, text } from "../../base/options.js";
import { parseTime } from "../../base/units.js";
import { levelAt } from "../../figures/levels.js";
import { quantityOf } from "../../figures/quantities.js";
import { readRun } from "../../formats/run-file.js";
import { faceAreas } from "../../mesh/geometry.js";
import type { Surface } from "../../mesh/mesh.js";
import { sum } from "../../numerics/sum.js";
import { samplerOf } from "../../simulation/solve.js";
import { add, eastNorth, fromLonLat, scale } from "../../sphere/vector.js";
import { componentsOf, FLOW_FIELDS } from "../difference.js";
import { type LonLatArrays, positionsOf } from "../quadrature.js";
import { defineMeasure, type Measure } from "./measure.js";
import { discOption, discTest, positionsAt } from "./region.js";

const options = {
  field: text("NAME", "a field of the run, or speed or surface", "surface"),
  time: optional(parsed("T", "a stored time, such as 5d (default the last)", parseTime)),
  disc: discOption,
};

/** The search looks at a square of points this many to each side, and then at one this many times smaller. */
const REACH = 3;
const ROUNDS = 8;

interface Peak {
  readonly value: number;
  readonly lon: number;
  readonly lat: number;
}

export const peak: Measure = defineMeasure("peak", options, async (path, { field, time, disc }, note) => {
  const run = await readRun(path);
  const { mesh } = run;
  const level = levelAt(run, time, note);
  const { location, values } = quantityOf(run, field, level);
  const stored = positionsAt(mesh, location);
  const inside = discTest(mesh.surface, disc);
  const interpolate = level === run.times.length - 1 ? await interpolantOf(path, field) : undefined;

  const [max, min] = [1, -1].map((sign) => {
    const better = (best: Peak, { lon, lat }: LonLatArrays, found: Float64Array): Peak =>
      found.reduce(
        (most, value, i) =>
          sign * value > sign * most.value && inside(lon[i], lat[i]) ? { value, lon: lon[i], lat: lat[i] } : most,
        best,
      );
    let best = better({ value: -sign * Number.POSITIVE_INFINITY, lon: 0, lat: 0 }, stored, values);
    if (!Number.isFinite(best.value)) throw new InputError(`${path} has no value of ${field} in the disc. Widen it`);
    const spacing = Math.sqrt(sum(faceAreas(mesh)) / values.length);
    for (let round = 1; interpolate && round <= ROUNDS; round++) {
      const near = squareAbout(mesh.surface, best, spacing / REACH ** round);
      best = better(best, near, interpolate(near));
    }
    return mesh.surface === "sphere" ? best : { value: best.value, x: best.lon, y: best.lat };
  });
  return { max, min, largest: Math.max(max.value, -min.value) };
});

/** There is none for a field that a scheme does not sample. */
async function interpolantOf(path: string, name: string): Promise<((at: LonLatArrays) => Float64Array) | undefined> {
  const field = name === "speed" ? "wind" : FLOW_FIELDS.find((one) => one === name);
  if (!field) return undefined;
  const { sample } = await samplerOf(path);
  return ({ lon, lat }) => {
    const [first, second] = componentsOf(sample(lon, lat), field);
    return second ? first.map((u, i) => Math.hypot(u, second[i])) : first;
  };
}

function squareAbout(surface: Surface, { lon, lat }: Peak, step: number): LonLatArrays {
  const steps = Array.from({ length: 2 * REACH + 1 }, (_, k) => (k - REACH) * step);
  const centre = fromLonLat(lon, lat);
  const [east, north] = eastNorth(centre);
  const pointOf = (x: number, y: number): number[] =>
    surface === "sphere" ? add(centre, add(scale(east, x), scale(north, y))) : [lon + x, lat + y, 0];
  return positionsOf(
    surface,
    steps.flatMap((x) => steps.flatMap((y) => pointOf(x, y))),
  );
}
