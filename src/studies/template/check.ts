/** All the mistakes in a template that can be found without running it. */
import { join } from "node:path";
import { realPathOf } from "../../formats/output/target.js";
import { findingsOf } from "./expectations.js";
import { kindOf, type Plan, planOf, RESULTS } from "./plan.js";
import { atLine, type Template } from "./read.js";
import { type Commands, type Request, requestOf } from "./request.js";
import { type Job, nameOf, Unavailable } from "./scope.js";

/** Checks every step and expectation, with and without `--full`, whatever its conditions. */
export function checkTemplate(template: Template, folder: string, commands: Commands): void {
  const [usual, full] = [false, true].map((full) => {
    const plan = planOf(template, folder, { full, everything: true });
    checkPlan(plan, commands, true);
    return plan.doubts;
  });
  const [unmatched] = [...usual].filter(([text]) => full.has(text));
  if (!unmatched) return;
  const [text, path] = unmatched;
  throw template.error(path, `no point of the sweep fits ${text}, with or without --full. Check its values`);
}

/** With `lenient`, a step whose subject is a parameter with no value is passed over. */
export function checkPlan(plan: Plan, commands: Commands, lenient = false): void {
  const { scope, template } = plan;
  const checkFiles = fileChecker(plan);
  for (const job of [...scope.steps.values()].flat()) {
    const expand = (value: unknown): unknown => {
      try {
        return scope.expand(value, job.point);
      } catch (error) {
        if (error instanceof Unavailable) return undefined;
        throw error;
      }
    };
    const step = template.steps[job.step];
    const kind = kindOf(step);
    if (lenient && atLine(template, ["steps", job.step, kind], () => expand(step[kind])) === undefined) continue;
    const request = requestOf(plan, commands, job, expand);
    // Steps whose conditions exclude each other may share a file.
    if (!lenient) checkFiles(job, request);
  }
  findingsOf(plan);
}

/** Given the jobs in order, it refuses one that writes a file that is already in use. */
function fileChecker({ template, folder }: Plan): (job: Job, request: Request) => void {
  // Some file systems do not tell capitals apart.
  const keyOf = (path: string): string => realPathOf(path).toLowerCase();
  const uses = new Map([
    [keyOf(template.file), "is the template itself"],
    [keyOf(join(folder, RESULTS)), "holds the table of results"],
  ]);
  /** By its file, what each graph is of. Partitions of one mesh into different numbers of parts write the same one. */
  const graphs = new Map<string, string>();
  return (job, { subject, given, inputs, outputs }) => {
    for (const key of inputs.map(keyOf)) if (!uses.has(key)) uses.set(key, `${nameOf(job)} reads`);
    for (const path of outputs) {
      const key = keyOf(path);
      const graph = path === given.graph ? JSON.stringify([subject, given.at, given.to]) : undefined;
      if (graph && graphs.get(key) === graph) continue;
      if (graph) graphs.set(key, graph);
      if (uses.has(key)) {
        const cause = `${nameOf(job)} would overwrite ${path}, which ${uses.get(key)}`;
        throw template.error(["steps", job.step], `${cause}. Give the step or its output another name`);
      }
      uses.set(key, `${nameOf(job)} writes`);
    }
  };
}
