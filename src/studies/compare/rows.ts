/** The results of a comparison, and what follows from them: orders, the frontier and the best choice. */
import { ROUNDING } from "../../figures/ticks.js";
import type { Invariants } from "../../simulation/diagnostics.js";
import type { Difference } from "../difference.js";

export interface ComparedRun {
  readonly scheme: string;
  readonly mesh: string;
  /** The kind of mesh. The rows of one scheme on one kind are a series. */
  readonly kind: string;
}

export interface Measured extends ComparedRun {
  /** The values of h on the scheme's grid. A discontinuous scheme has its own in each element. */
  readonly unknowns: number;
  readonly dt: number;
  readonly steps: number;
  readonly threads: number;
  /** The wall time of the steps. */
  readonly seconds: number;
  readonly errors: Difference;
  readonly drift: Invariants;
}

export interface Ranked extends Measured {
  /** The observed order of the l2 error in the spacing, from the next coarser run of its series. */
  readonly order?: number;
  /** Whether no run is both faster and more accurate. */
  readonly frontier: boolean;
}

export interface Failed extends ComparedRun {
  /** `refused` before it began, or `failed` on the way. */
  readonly status: "refused" | "failed";
  readonly reason: string;
}

export type Row = (Ranked & { readonly status: "ok" }) | Failed;

/** An l2 error, and seconds. */
export interface Targets {
  readonly accuracy?: number;
  readonly budget?: number;
}

function seriesOf({ scheme, kind }: ComparedRun): string {
  return `${scheme} on ${kind}`;
}

export function finished(rows: readonly Row[]): Ranked[] {
  return rows.filter((row) => row.status === "ok");
}

/** The runs of each series, from coarse to fine. */
export function bySeries<T extends Measured>(runs: readonly T[]): Map<string, T[]> {
  const series = new Map<string, T[]>(runs.map((run) => [seriesOf(run), []]));
  for (const run of [...runs].sort((a, b) => a.unknowns - b.unknowns)) series.get(seriesOf(run))?.push(run);
  return series;
}

export function ranked(results: readonly (Measured | Failed)[]): Row[] {
  const runs = results.filter((result): result is Measured => "errors" in result);
  const series = bySeries(runs);
  return results.map((result) => {
    if (!("errors" in result)) return result;
    const { unknowns, seconds, errors } = result;
    const coarser = series.get(seriesOf(result))?.findLast((run) => run.unknowns < unknowns);
    const order =
      coarser && Math.min(errors.l2, coarser.errors.l2) > ROUNDING
        ? (2 * Math.log(coarser.errors.l2 / errors.l2)) / Math.log(unknowns / coarser.unknowns)
        : undefined;
    const frontier = !runs.some((run) => run.seconds < seconds && run.errors.l2 <= errors.l2);
    return { status: "ok", ...result, order, frontier };
  });
}

/** The fastest run that has the accuracy or, if none is asked for, the most accurate. It is within the budget. */
export function bestOf(rows: readonly Row[], { accuracy, budget }: Targets): Ranked | undefined {
  const fit = finished(rows).filter(
    ({ errors, seconds }) => errors.l2 <= (accuracy ?? errors.l2) && seconds <= (budget ?? seconds),
  );
  fit.sort((a, b) => a.seconds - b.seconds);
  return (accuracy === undefined ? fit.sort((a, b) => a.errors.l2 - b.errors.l2) : fit)[0];
}
