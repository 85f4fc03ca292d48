/** From a template and its parameters to the jobs that it asks for. */
import { isAbsolute, resolve } from "node:path";
import { checkChoice, InputError } from "../../base/errors.js";
import { formats } from "../../formats/formats.js";
import { type Expression, expressionsIn, namesIn, parseExpression } from "./expression.js";
import { type Choices, parameterValues } from "./parameters.js";
import { atLine, type Path, type Template } from "./read.js";
import { type Condition, KINDS, type Step, type StepKind } from "./schema.js";
import { type Job, nameOf, Scope, Unavailable } from "./scope.js";
import { distinct, joined, type SweepPoint, variablesOf } from "./sweep.js";

export interface Plan {
  readonly template: Template;
  readonly scope: Scope;
  /** The absolute path of the folder that takes all output. */
  readonly folder: string;
  /** The steps that each step uses. */
  readonly needs: Map<string, string[]>;
  /** What fits no point of a sweep, and where it stands. It is a mistake unless other parameters would make one. */
  readonly doubts: Map<string, Path>;
  /** Whether a step's or an expectation's `when` and `unless` let it run. */
  isOn(condition: Condition, path: Path): boolean;
}

/** The table of all results, in the output folder. */
export const RESULTS = "results.csv";

const ENDINGS: Partial<Record<StepKind, string>> = {
  grid: ".nc",
  convert: ".nc",
  remap: ".nc",
  partition: ".nc",
  solve: ".nc",
  sample: ".csv",
  points: ".csv",
  plot: ".png",
  chart: ".png",
};

/** With `everything`, no condition leaves a step out, so that all of them can be checked. */
export function planOf(template: Template, folder: string, choices: Choices & { everything?: boolean }): Plan {
  const scope = new Scope(parameterValues(template, choices));
  const holds = (name: string, path: Path): boolean => {
    atLine(template, path, () => checkChoice("the condition", name, [...scope.parameters.keys()]));
    return (scope.parameters.get(name) ?? false) !== false;
  };
  const isOn = ({ when, unless }: Condition, path: Path): boolean => {
    const wanted = when === undefined || holds(when, [...path, "when"]);
    const barred = unless !== undefined && holds(unless, [...path, "unless"]);
    return Boolean(choices.everything) || (wanted && !barred);
  };
  const plan: Plan = { template, scope, folder: resolve(folder), needs: new Map(), doubts: new Map(), isOn };
  const writers = new Map<string, Job>();
  for (const [name, step] of Object.entries(template.steps)) {
    atLine(template, ["steps", name], () => {
      const jobs = jobsOf(plan, name, step);
      for (const job of jobs) {
        // Some file systems do not tell capitals apart.
        const file = job.file?.toLowerCase() ?? "";
        const other = file && writers.get(file);
        if (other) {
          const cause = `${nameOf(other)} and ${nameOf(job)} write the same file`;
          throw new InputError(`${cause}. Give each its own output, with $VARIABLE in the name for a sweep`);
        }
        writers.set(file, job);
      }
      scope.addStep(name, jobs);
    });
  }
  return plan;
}

export function kindOf(step: Step): StepKind {
  const kinds = KINDS.filter((kind) => step[kind] !== undefined);
  if (kinds.length === 1) return kinds[0];
  if (kinds.length > 1) throw new InputError(`a step does one thing, and this has ${kinds.join(" and ")}. Split it`);
  throw new InputError(`a step needs one of: ${KINDS.join(", ")}`);
}

/** The path in `folder` of an output. A template from elsewhere can then write nowhere else. */
export function outputPath(folder: string, name: unknown): string {
  const text = String(name);
  if (!isAbsolute(text) && !/^$|^\.|[/\\\0]/.test(text)) return resolve(folder, text);
  throw new InputError(
    `${JSON.stringify(text)} is not a plain file name. All output goes in one folder, which -o chooses`,
  );
}

/** What a chart draws, and what against. */
export function chartExpressions(step: Step): [Expression, Expression] {
  if (step.with?.x === undefined) throw new InputError("a chart needs x under with, such as x: n");
  return [parseExpression(String(step.chart)), parseExpression(String(step.with.x))];
}

function jobsOf(plan: Plan, name: string, step: Step): Job[] {
  const { template, scope } = plan;
  const kind = kindOf(step);
  const at = <T>(path: Path, work: () => T): T => atLine(template, ["steps", name, ...path], work);
  const parts: [Path, unknown][] = [
    [[kind], step[kind]],
    ...Object.entries(step.with ?? {}).map(([key, value]): [Path, unknown] => [["with", key], value]),
  ];
  const uses = parts.map(([path, value]) => ({ path, expressions: at(path, () => expressionsIn(value)) }));
  // A chart gathers a whole sweep, as max does.
  if (kind === "chart")
    uses[0].expressions = [{ apply: "max", operands: [{ apply: "+", operands: chartExpressions(step) }] }];

  const names = namesUsed(
    scope,
    uses.flatMap(({ expressions }) => expressions),
  );
  plan.needs.set(
    name,
    names.filter((used) => scope.steps.has(used)),
  );
  const inherited = uses.map(({ path, expressions }) => at(path, () => scope.pointsOf(expressions)));
  const own = at(["sweep"], () => sweepOf(scope, step.sweep));
  for (const variable of variablesOf(own)) {
    const isUsed = names.includes(variable) || inherited.some((points) => variablesOf(points).includes(variable));
    if (Object.hasOwn(template.steps, variable))
      throw template.error(["steps", name, "sweep"], `"${variable}" is a step. Give the variable another name`);
    if (
      !isUsed &&
      step.sweep instanceof Object &&
      !Array.isArray(step.sweep) &&
      inherited.every(({ length }) => length > 0)
    )
      throw template.error(
        ["steps", name, "sweep"],
        `nothing uses "${variable}". Give an option the value $${variable}`,
      );
  }
  if (!plan.isOn(step, ["steps", name])) return [];

  const points = joined([...inherited, own]);
  if (points.length === 0) plan.doubts.set(`all that ${name} picks and combines`, ["steps", name]);
  for (const { path, expressions } of points.length > 0 ? uses : [])
    for (const expression of expressions) at(path, () => scope.check(expression, points[0]));
  return points.map((point) => ({
    step: name,
    point,
    file: at(["with", "output"], () => fileOf(plan, name, step, point)),
  }));
}

/** The names in `expressions`, and in the parameters that they use. */
function namesUsed(scope: Scope, expressions: Expression[]): string[] {
  const names = new Set(expressions.flatMap(namesIn));
  for (const name of names)
    for (const used of expressionsIn(scope.parameters.get(name)).flatMap(namesIn)) names.add(used);
  return [...names];
}

function sweepOf(scope: Scope, sweep: Step["sweep"] = {}): SweepPoint[] {
  const expanded = known(() => scope.expand(sweep, {}), "a sweep");
  if (!(expanded instanceof Object)) throw new InputError("a sweep is a mapping of lists, or a list of rows");
  const lists: unknown[][] = Array.isArray(expanded)
    ? [expanded]
    : Object.entries(expanded).map(([variable, values]) => [values].flat().map((value) => ({ [variable]: value })));
  for (const rows of lists as SweepPoint[][]) {
    const variables = (row: SweepPoint): string => Object.keys(row).sort().join();
    if (rows.length === 0) throw new InputError("a sweep has an empty list. Give it a value");
    if (!rows.every((row) => row instanceof Object && variables(row) === variables(rows[0])))
      throw new InputError("every row of a sweep must give the same variables, as in [{n: 4, dt: 60}, {n: 8, dt: 30}]");
    if (
      rows.some((row) =>
        Object.values(row).some((value) => value === undefined || (value as unknown) instanceof Object),
      )
    )
      throw new InputError("each value in a sweep must be a number, text, true or false");
  }
  return distinct(joined(lists as SweepPoint[][]));
}

function fileOf({ scope, folder }: Plan, name: string, step: Step, point: SweepPoint): string | undefined {
  const ending = ENDINGS[kindOf(step)];
  if (ending === undefined) return undefined;
  const [output, to] = known(() => scope.expand([step.with?.output, step.with?.to], point), "an output") as unknown[];
  const format = formats.find((one) => one.name === to);
  return outputPath(folder, output ?? stemOf({ step: name, point }) + (format?.extensions[0] ?? ending));
}

/** A job's name as part of a file's name. */
function stemOf({ step, point }: Pick<Job, "step" | "point">): string {
  const safe = (value: unknown): string => String(value).replace(/[^\w.+-]+/g, "_");
  return [step, ...Object.entries(point).map(([variable, value]) => `${variable}=${safe(value)}`)].join("-");
}

function known<T>(work: () => T, what: string): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Unavailable)) throw error;
    throw new InputError(`${what} must be known before the first step runs, so it cannot use a step's results`);
  }
}
