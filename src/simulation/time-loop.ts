/** The one time loop, which every scheme runs in. */

import { setImmediate } from "node:timers/promises";
import { InputError, RunError } from "../base/errors.js";
import { resumeCommand } from "../base/shell.js";
import { formatTime } from "../base/units.js";
import { outsideJob } from "../formats/output/job.js";
import type { RunLevel, RunWriter } from "../formats/run-file.js";
import { describePlace } from "../mesh/geometry.js";
import type { StepFailure } from "../runtime/step-failure.js";
import { type Diagnostics, type Invariants, withEveryNorm } from "./diagnostics.js";
import type { Gauges } from "./gauges.js";
import type { Derivable } from "./options.js";
import { quantitiesOf, timedFields } from "./output.js";
import { nextOutput, timeAt } from "./schedule.js";
import type { Simulation } from "./set-up.js";
import type { Snapshot, Snapshots } from "./snapshot.js";

/** A run between two steps. Its functions must be called before the observer returns, and their results may be kept. */
export interface Observed extends Snapshot, Diagnostics {
  readonly time: number;
  readonly step: number;
}

export interface Watching {
  /** Called at the first step, then as `every` says, and at the end. A promise that it returns is awaited. */
  observe?: (state: Observed) => unknown;
  /** Called several times a second with the steps taken and the steps in all. */
  progress?: (step: number, steps: number) => void;
  /** Stops the run after the present step, which is written to the run file, and throws a `RunError`. */
  signal?: AbortSignal;
}

export interface Course extends Watching {
  readonly dt: number;
  readonly every: number;
  readonly firstStep: number;
  readonly lastStep: number;
  /** The invariants at step 0. */
  readonly start: Invariants;
  readonly file?: { readonly path: string; readonly writer: RunWriter };
  readonly gauges?: Gauges;
  readonly snapshots: Snapshots;
  readonly derive?: readonly Derivable[];
  /** The flags that a command needs to go on with the run. */
  readonly flags: readonly string[];
}

/** Milliseconds of stepping between turns of the event loop, which is when a signal can arrive. */
const SLICE = 50;

/** The model's present flow and state, as a level of a run file holds them. */
export function contentOf(
  simulation: Simulation,
  { snapshots, derive = [], gauges }: Pick<Course, "snapshots" | "derive" | "gauges">,
  time: number,
): Pick<RunLevel, "fields" | "tables" | "state"> {
  const { fields, tables } = snapshots.stored(time, derive);
  return {
    fields: [...timedFields(simulation), ...fields],
    tables: [...(gauges?.batch() ?? []), ...tables],
    state: simulation.model.save(),
  };
}

/** The rest of a level. */
export function levelOf(
  { model, problem }: Simulation,
  step: number,
  dt: number,
  now: Diagnostics,
  start: Invariants,
): Omit<RunLevel, "fields" | "state"> {
  const quantities = quantitiesOf(withEveryNorm(now, problem), start, model.layers !== undefined);
  return { time: timeAt(step, dt), step, interrupted: false, quantities };
}

/** Steps to the end. Returns the last diagnostics, and the seconds spent in steps. */
export async function integrate(simulation: Simulation, course: Course): Promise<Diagnostics & { seconds: number }> {
  const { model } = simulation;
  const { dt, lastStep, file, signal, progress, observe, gauges } = course;
  let step = course.firstStep;
  let written = step;
  let seconds = 0;
  let now: Diagnostics;
  const blowUp = (failure: StepFailure): RunError => blowUpError(simulation, course, failure, step, written);
  const resumable = <T>(work: () => T): T => {
    try {
      return work();
    } catch (error) {
      // A full disk or a dead thread, unlike a blow-up, need not happen again.
      if (!(file && error instanceof RunError)) throw error;
      throw new RunError(
        `${error.message}. The output up to ${formatTime(written * dt)} is kept. ${goOn(file.path, course)}`,
      );
    }
  };
  const show = async (diagnostics: Diagnostics): Promise<void> => {
    const [shown, time] = [step, timeAt(step, dt)];
    const snapshot = course.snapshots.at(time, () => {
      if (step !== shown)
        throw new InputError(`the run has gone on from step ${shown}. Read a state while it is observed`);
    });
    await outsideJob(() => observe?.({ ...snapshot, ...diagnostics, time, step }));
  };
  if (observe && step < lastStep) await show(simulation.diagnose(timeAt(step, dt)));
  do {
    const stop = Math.min(lastStep, file || observe ? nextOutput(step, dt, course.every) : lastStep);
    while (step < stop && !signal?.aborted) {
      const began = performance.now();
      do {
        const failure = resumable(() => model.step(step++, dt));
        if (failure) throw blowUp(failure);
        gauges?.read(step);
      } while (step < stop && performance.now() - began < SLICE);
      seconds += (performance.now() - began) / 1000;
      if (progress) outsideJob(() => progress(step, lastStep));
      await setImmediate();
    }
    now = simulation.diagnose(timeAt(step, dt));
    if (!Object.values(now.invariants).every(Number.isFinite)) throw blowUp({ cause: "the flow is no longer finite" });
    if (file && step > written) {
      const streamed = simulation.distributed?.streamed();
      const content = streamed
        ? { ...streamed, tables: gauges?.batch() }
        : contentOf(simulation, course, timeAt(step, dt));
      const level = { ...levelOf(simulation, step, dt, now, course.start), ...content };
      resumable(() => file.writer.append({ ...level, interrupted: step < stop }));
      gauges?.clear();
      written = step;
    }
    if (observe && step === stop) await show(now);
  } while (step < lastStep && !signal?.aborted);

  if (step === lastStep) return { ...now, seconds };
  const kept = file ? goOn(file.path, course) : "Nothing was kept, as there is no output file";
  throw new RunError(`the run was stopped at ${formatTime(step * dt)}, after step ${step} of ${lastStep}. ${kept}`);
}

function goOn(path: string, { flags }: Course): string {
  return `Go on with: ${resumeCommand(path, flags)}`;
}

function blowUpError(
  { mesh, model }: Simulation,
  { dt, file }: Course,
  failure: StepFailure,
  step: number,
  written: number,
): RunError {
  const short = (seconds: number): number => {
    const unit = 10 ** (Math.floor(Math.log10(seconds)) - 1);
    return Number((Math.floor(seconds / unit) * unit).toPrecision(2));
  };
  const where = failure.place ? ` at ${describePlace(mesh.surface, failure.place)}` : "";
  const remedy =
    dt > 1.1 * model.defaultStep
      ? `The step of ${Number(dt.toPrecision(5))} s is too long: try --dt ${short(model.defaultStep)}, or leave --dt out`
      : `Try --dt ${short(dt / 2)}; if that fails at the same time, the mesh is too coarse for this flow without more damping`;
  const kept = file ? `. ${file.path} holds the output up to ${formatTime(written * dt)}` : "";
  const when = `${failure.remedy ? "failed" : "blew up"} in step ${step}, at ${formatTime(step * dt)}`;
  return new RunError(`the run ${when}: ${failure.cause}${where}. ${failure.remedy ?? remedy}${kept}`);
}
