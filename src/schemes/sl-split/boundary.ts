import { InputError } from "../../base/errors.js";
import { resumeCommand } from "../../base/shell.js";
import { formatTime } from "../../base/units.js";
import type { Setup } from "../../model/scheme.js";
import type { StepFailure } from "../../runtime/step-failure.js";
import { type EGridPoint, putFlow, type RegionalMap } from "./chart.js";
import { HEIGHT, type PointKind, WIND } from "./e-grid.js";
import type { OuterRun } from "./outer-run.js";
import type { SplitSettings } from "./settings.js";
import { type EGridFields, FIELD_NAMES, newFields } from "./state.js";

/** Beside the frame, the flow relaxes at this many times the rate at which gravity waves cross the zone. */
const ABSORPTION = 2;
/** A run whose surface starts farther than this share of the depth from the case's is that of another flow. */
const MISMATCH = 0.02;

/**
 * The values beyond the model's reach: those of a stored run, or else the exact solution, or else the initial flow. The
 * frame takes them, and a zone within it relaxes towards them (Davies 1976).
 */
export class LateralBoundary {
  /** The model starts them as the initial flow, which a resumed run may no longer have. */
  readonly given: EGridFields;
  /** The number of the stored run's levels, and their fingerprint. */
  readonly identity: Float64Array = new Float64Array(2);
  private readonly sites: EGridPoint[] = [];
  private readonly frame: Float64Array[];
  private zone?: Float64Array[];
  /** A fault waits for the first step, so that a finished run can be sampled without the other. */
  private outer?: OuterRun | InputError;

  constructor(
    private readonly chart: RegionalMap,
    private readonly setup: Setup,
    private readonly settings: SplitSettings,
  ) {
    this.given = newFields(chart.state.grid);
    if (settings.boundary !== undefined || setup.problem.exact) {
      chart.forEachSite(settings.relaxation, (site) => this.sites.push(site));
    }
    this.frame = this.weights((inset) => Number(inset < 0));
  }

  /** Opens the stored run. With `start`, the flow everywhere becomes that run's. */
  async open(path: string): Promise<void> {
    const { openOuterRun } = await import("./outer-run.js");
    try {
      const flowsAt = await openOuterRun(path, this.setup.note);
      this.outer = flowsAt(this.sites);
      if (this.settings.start !== undefined) this.startFrom(flowsAt, this.settings.start);
      this.identity.set([this.outer.times.length, this.outer.fingerprint(this.outer.times.length)]);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.outer = error;
    }
  }

  /** Readies the steps of `dt` from step `index` on, once any stored state is in place. */
  begin(index: number, dt: number): void {
    const { outer, identity, settings } = this;
    if (outer instanceof InputError) throw outer;
    if (outer && outer.fingerprint(identity[0]) !== identity[1]) {
      throw new InputError(
        `${settings.boundary} is not the run that gave this one its boundary values. Put that one back, or start again`,
      );
    }
    if (outer) identity.set([outer.times.length, outer.fingerprint(outer.times.length)]);
    if (outer && index === 0 && settings.start === undefined) this.compareStarts();
    const { depth, planet } = this.chart.state;
    const width = settings.relaxation;
    const rate = (ABSORPTION * Math.sqrt(planet.gravity * depth)) / (width * planet.spacing);
    this.zone = this.weights((inset) =>
      inset >= 0 && inset < width ? -Math.expm1(-dt * rate * (1 - inset / width) ** 2) : 0,
    );
  }

  /** Moves on to `time`, and gives the frame its values. */
  impose(time: number): StepFailure | undefined {
    const failure = this.moveTo(time);
    this.blend(this.frame);
    return failure;
  }

  relax(): void {
    if (this.zone) this.blend(this.zone);
  }

  private moveTo(time: number): StepFailure | undefined {
    const { outer, sites, given } = this;
    const { depth, orography } = this.chart.state;
    const { exact } = this.setup.problem;
    if (outer && !(outer instanceof InputError)) {
      const flowAt = outer.at(time + (this.settings.start ?? 0));
      if (!flowAt) {
        return {
          cause: `the boundary values end at ${formatTime(outer.end)}`,
          remedy: `Take their run further with ${resumeCommand(String(this.settings.boundary))} --days D, or end this one sooner with --until`,
        };
      }
      for (let k = 0; k < sites.length; k++) putFlow(given, sites[k], flowAt(k), -depth);
    } else if (exact) {
      for (const site of sites) putFlow(given, site, exact(site.point, time), orography[site.index] - depth);
    }
    return undefined;
  }

  private startFrom(flowsAt: (sites: readonly EGridPoint[]) => OuterRun, time: number): void {
    const sites: EGridPoint[] = [];
    this.chart.forEachSite(Number.POSITIVE_INFINITY, (site) => sites.push(site));
    const whole = flowsAt(sites);
    const flowAt = whole.at(time);
    if (!flowAt) {
      throw new InputError(`${this.settings.boundary} ends at ${formatTime(whole.end)}. Give an earlier start=`);
    }
    for (const [k, site] of sites.entries()) putFlow(this.chart.state.now, site, flowAt(k), 0);
  }

  private compareStarts(): void {
    const { now, depth } = this.chart.state;
    this.moveTo(0);
    const gap = now.surface.reduce((most, value, i) => Math.max(most, Math.abs(value - this.given.surface[i])), 0);
    // Advection has no reference depth.
    const scale = depth || now.surface.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    if (gap <= MISMATCH * scale) return;
    this.setup.note?.(
      `${this.settings.boundary} starts up to ${gap.toPrecision(3)} m from this flow. Is it a run of the same one?`,
    );
  }

  private weights(weight: (inset: number) => number): Float64Array[] {
    const { grid } = this.chart.state;
    const table = (kind: PointKind): Float64Array =>
      grid.tabulate(kind, (column, row) => weight(grid.inset(column, row)));
    return [table(HEIGHT), table(WIND)];
  }

  private blend(weights: Float64Array[]): void {
    const { grid, now } = this.chart.state;
    for (const name of FIELD_NAMES) {
      grid.addWeighted(now[name], 1, weights[name === "surface" ? HEIGHT : WIND], this.given[name], now[name]);
    }
  }
}
