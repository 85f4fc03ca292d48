/** Carries out a template. */

import { basename, join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { checkChoice, RunError } from "../../base/errors.js";
import { holdOutput } from "../../formats/output/hold.js";
import { type FileJob, fileJob } from "../../formats/output/job.js";
import { writeCsv } from "../../formats/text/csv.js";
import { checkPlan, checkTemplate } from "../template/check.js";
import { type Finding, findingsOf } from "../template/expectations.js";
import type { Choices } from "../template/parameters.js";
import { type Plan, planOf, RESULTS } from "../template/plan.js";
import { placed, type Template } from "../template/read.js";
import type { Commands } from "../template/request.js";
import { type Job, type JobOutcome, nameOf, Unavailable } from "../template/scope.js";
import { labelOf, type SweepPoint } from "../template/sweep.js";
import { outcomeOf, type Running } from "./job.js";
import { JobCache } from "./job-cache.js";

/** What a template came to. As JSON it is what `orbmesh run --json` prints. */
export interface Study {
  readonly title: string;
  readonly source?: string;
  readonly full: boolean;
  readonly folder: string;
  /** Whether no expectation failed, and no step that may not. */
  readonly passed: boolean;
  readonly expectations: readonly Finding[];
  readonly jobs: readonly ({ step: string; point: SweepPoint; file?: string } & Partial<JobOutcome>)[];
}

/** Checks a template, and returns its plan with the jobs to do: all, or those of the steps `only` and what they use. */
export function prepareStudy(
  template: Template,
  folder: string,
  commands: Commands,
  { only = [], ...choices }: Choices & { only?: readonly string[] },
): { plan: Plan; jobs: Job[] } {
  checkTemplate(template, folder, commands);
  const plan = planOf(template, folder, choices);
  checkPlan(plan, commands);
  const steps = Object.keys(template.steps);
  const wanted = new Set(only.length > 0 ? only.map((name) => checkChoice("--only", name, steps)) : steps);
  for (const name of wanted) for (const needed of plan.needs.get(name) ?? []) wanted.add(needed);
  return { plan, jobs: [...plan.scope.steps.values()].flat().filter(({ step }) => wanted.has(step)) };
}

/** A run that blows up does not stop the others. Bad input, a full disk and the signal do. */
export function runStudy(plan: Plan, jobs: readonly Job[], running: Running): Promise<Study> {
  return fileJob(running, (files) => runJobs(plan, jobs, running, files));
}

async function runJobs(plan: Plan, jobs: readonly Job[], running: Running, files: FileJob): Promise<Study> {
  const { template, folder, scope } = plan;
  const cache = new JobCache(folder);
  // This keeps a second study out of the folder.
  await holdOutput(files, join(folder, RESULTS));
  let passed = true;
  for (const [k, job] of jobs.entries()) {
    const announce = (action: string): void =>
      running.progress?.(`[${k + 1}/${jobs.length}] ${nameOf(job)}: ${action}`);
    try {
      // A signal arrives only between turns of the event loop.
      await setImmediate();
      running.signal?.throwIfAborted();
      job.outcome = await outcomeOf(plan, job, cache, running, announce);
      if (job.outcome.failure === undefined) continue;
      running.note?.(`${nameOf(job)}: ${job.outcome.failure}`);
      passed &&= template.steps[job.step]["may-fail"] === true;
    } catch (error) {
      const again = "Give the same command to go on";
      if (running.signal?.aborted) throw new RunError(`stopped with ${k} of ${jobs.length} jobs done. ${again}`);
      if (error instanceof RunError) throw new RunError(`${nameOf(job)}: ${error.message}`);
      if (!(error instanceof Unavailable)) throw placed(template, ["steps", job.step], error);
      if (error.failed) job.outcome = { results: {}, failure: error.message };
      announce(`left out, as ${error.message || "it uses a value that is not there"}`);
    }
  }
  await writeResults(join(folder, RESULTS), jobs);
  const expectations = findingsOf(plan);
  return {
    title: template.title,
    source: template.source,
    full: scope.parameters.get("full") === true,
    folder,
    passed: passed && expectations.every(({ verdict }) => verdict !== "fail"),
    expectations,
    jobs: jobs.map(({ step, point, file, outcome }) => ({ step, point, file: file && basename(file), ...outcome })),
  };
}

function writeResults(path: string, jobs: readonly Job[]): Promise<void> {
  const rows = jobs.flatMap((job) => Object.entries(job.outcome?.results ?? {}).map((entry) => ({ job, entry })));
  return writeCsv(path, [
    { name: "step", values: rows.map(({ job }) => job.step) },
    { name: "point", values: rows.map(({ job }) => labelOf(job.point)) },
    { name: "result", values: rows.map(({ entry }) => entry[0]) },
    { name: "value", values: Float64Array.from(rows, ({ entry }) => entry[1]) },
  ]);
}
