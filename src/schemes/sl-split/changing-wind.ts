import { InputError } from "../../base/errors.js";
import type { Problem } from "../../cases/case.js";
import { compression } from "../../model/advection.js";
import { type EGridPoint, putFlow, type RegionalMap } from "./chart.js";
import { HEIGHT, WIND } from "./e-grid.js";
import type { SplitSettings } from "./settings.js";

interface ChangingWind {
  /** Surrounds the advection of the step from `time` with what model/advection.ts does on the whole sphere. */
  around<T>(time: number, dt: number, advect: () => T): T;
  /** Sets the wind everywhere. */
  moveTo(time: number): void;
}

export function changingWind(
  chart: RegionalMap,
  problem: Problem,
  { boundary }: SplitSettings,
): ChangingWind | undefined {
  const { wind } = problem;
  if (!wind) return undefined;
  if (problem.exactEvery && boundary === undefined) {
    throw new InputError(
      "this case has no exact solution at most times, so the region needs boundary values. Make a global run of it with --every 1h, and give --set boundary=RUN",
    );
  }
  const { now, orography } = chart.state;
  const sites: EGridPoint[][] = [[], []];
  chart.forEachSite(Number.POSITIVE_INFINITY, (site) => sites[site.kind].push(site));
  const moveTo = (time: number): void => {
    for (const site of sites[WIND]) putFlow(now, site, { h: 0, velocity: wind(site.point, time) }, 0);
  };
  const compress = (factors: number[]): void => {
    for (const [i, factor] of factors.entries())
      now.surface[i] = orography[i] + factor * (now.surface[i] - orography[i]);
  };
  return {
    moveTo,
    around(time, dt, advect) {
      const factors = sites[HEIGHT].map(({ point }) => compression(problem, point, time + dt / 2, dt / 2));
      moveTo(time + dt / 2);
      compress(factors);
      const result = advect();
      compress(factors);
      return result;
    },
  };
}
