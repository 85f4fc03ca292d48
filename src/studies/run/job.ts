/** Carries out one job, or takes its outcome from an earlier run. */

import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { InputError, RunError } from "../../base/errors.js";
import { shellCommand } from "../../base/shell.js";
import { fileJob, outsideJob } from "../../formats/output/job.js";
import { removeOutput } from "../../formats/output/replace.js";
import { readRun } from "../../formats/run-file.js";
import type { Plan } from "../template/plan.js";
import { type Commands, measureOf, type Request, requestOf } from "../template/request.js";
import { type Job, type JobOutcome, nameOf } from "../template/scope.js";
import { type Launching, launch, wordsOf } from "./command.js";
import type { JobCache } from "./job-cache.js";
import { writeChart, writePoints } from "./products.js";

export interface Running extends Launching {
  readonly commands: Commands;
  /** For each run. Results do not depend on it. */
  readonly threads?: number;
}

/** A failure of the method, which would happen again, unlike a full disk. */
const BLOW_UP = /^the run (blew up|failed) in step/;

/** `announce` is told what is about to be done. */
export async function outcomeOf(
  plan: Plan,
  job: Job,
  cache: JobCache,
  running: Running,
  announce: (action: string) => void,
): Promise<JobOutcome> {
  const request = requestOf(plan, running.commands, job, (value) => plan.scope.expand(value, job.point));
  const { kind, subject, given, inputs, outputs } = request;
  if (kind === "chart" || kind === "points") {
    announce(kind);
    await (kind === "chart" ? writeChart(plan, job, request) : writePoints(job, request));
    return { results: {} };
  }
  const name = nameOf(job);
  const words = wordsOf(request, plan.folder);
  const key = await cache.keyOf(words, inputs);
  const earlier = await cache.recall(name, key);
  if (earlier instanceof Object) {
    announce("kept from an earlier run");
    return earlier;
  }

  const measure = measureOf(kind, subject);
  const resumes = kind === "solve" && earlier === "begun" && existsSync(String(job.file));
  announce(resumes ? "going on where it stopped" : shellCommand(measure ? words : ["orbmesh", ...words]));
  const recording = cache.record(name, key, outputs, resumes);
  const launching = { ...running, onInput: recording.input };
  let outcome: JobOutcome | undefined;
  try {
    if (kind === "solve") {
      // Only once the old run is gone may the job cache say that the file belongs to this one.
      if (!resumes) await removeOutput(String(job.file), { note: running.note, discard: cache.hasEnded(name) });
      await recording.begin();
      outcome = await solved(request, plan.folder, launching, resumes);
    } else if (measure) {
      const onInput = (path: string): void => recording.input(resolve(path));
      const report = await outsideJob(() =>
        fileJob({ onInput }, async () => measure.take(subject, given, running.note)),
      );
      outcome = { results: numbersIn(report) };
    } else {
      const json = Object.hasOwn(request.options, "json") ? ["--json"] : [];
      outcome = { results: numbersIn(await launch([...words, ...json], plan.folder, launching)) };
    }
    return outcome;
  } finally {
    await recording.end(outcome);
  }
}

async function solved(request: Request, folder: string, running: Running, resumes: boolean): Promise<JobOutcome> {
  const file = String(request.given.output);
  const threads = running.threads ?? request.given.threads;
  const more = ["--json", ...(threads === undefined ? [] : ["--threads", String(threads)])];
  try {
    const words = resumes ? ["solve", "--resume", file] : wordsOf(request, folder);
    const solution = await launch([...words, ...more], folder, running);
    const { series } = await readRun(file);
    const largest = series.map(({ name, values }) => [name, values.reduce((a, b) => Math.max(a, Math.abs(b) || 0), 0)]);
    return { results: numbersIn({ completed: 1, ...solution, largest: Object.fromEntries(largest) }) };
  } catch (error) {
    if (error instanceof RunError && BLOW_UP.test(error.message))
      return { results: { completed: 0 }, failure: error.message };
    if (resumes && error instanceof InputError) return solved(request, folder, running, false);
    throw error;
  }
}

/** The numbers of a nested report, by paths such as `errors.h.l2`. */
function numbersIn(report: object, prefix = ""): Record<string, number> {
  const entries = Object.entries(report).flatMap(([key, value]): [string, number][] => {
    if (typeof value === "number") return [[prefix + key, value]];
    if (!(value instanceof Object)) return [];
    const count: [string, number][] = Array.isArray(value) ? [[`${prefix}${key}.count`, value.length]] : [];
    return [...count, ...Object.entries(numbersIn(value, `${prefix}${key}.`))];
  });
  return Object.fromEntries(entries);
}
