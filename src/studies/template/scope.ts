/** What the names in a template stand for, and so the values of its expressions. */

import { checkChoice, InputError, suggestion } from "../../base/errors.js";
import { parseAngle, parseLength, parseTime } from "../../base/units.js";
import { cached } from "./cached.js";
import {
  type Call,
  type Expression,
  expressionsIn,
  isReference,
  type NameReference,
  namesIn,
  parseText,
} from "./expression.js";
import type { Scalar, Value } from "./schema.js";
import {
  agreeing,
  countOf,
  distinct,
  joined,
  labelOf,
  matches,
  type SweepPoint,
  variablesOf,
  withFollowers,
  without,
} from "./sweep.js";

/** A step at one point of its sweep. */
export interface Job {
  readonly step: string;
  readonly point: SweepPoint;
  /** The absolute path of the file that it writes. */
  readonly file?: string;
  /** Present once it has been carried out. */
  outcome?: JobOutcome;
}

export interface JobOutcome {
  readonly results: Readonly<Record<string, number>>;
  /** Why it did not finish. */
  readonly failure?: string;
}

/** Thrown for a value that no job has given: the job is yet to run or is left out, or else it failed. */
export class Unavailable extends Error {
  constructor(readonly failed?: Job) {
    super(failed && `${nameOf(failed)} failed`);
  }
}

export function nameOf({ step, point }: Pick<Job, "step" | "point">): string {
  return Object.keys(point).length > 0 ? `${step}[${labelOf(point)}]` : step;
}

const FUNCTIONS: Record<string, (...operands: number[]) => number> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "^": (a, b) => a ** b,
  abs: (a) => Math.abs(a),
  sqrt: (a) => Math.sqrt(a),
  log: (a) => Math.log(a),
  round: (a) => Math.round(a),
  max: Math.max,
  min: Math.min,
};
const CALLABLE = ["abs", "sqrt", "log", "round", "max", "min", "order", "either"];

/** The points that a call such as `max` gathers, and the variables that are gone from its result. */
interface Gathering {
  readonly points: readonly SweepPoint[];
  readonly gone: readonly string[];
}

/** What follows from the steps so far, whatever their results. Without it, time would double with each parameter. */
class ScopeCache {
  readonly stepPoints = new Map<string, SweepPoint[]>();
  readonly open = new Map<Expression | string, SweepPoint[]>();
  readonly held = new Map<NameReference, string[]>();
  readonly gatherings = new Map<Call, Gathering | undefined>();
}

/** The most characters and items in one value, which parameters that repeat each other could make of any size. */
const LARGEST = 1_000_000;

export class Scope {
  /** The jobs of each step so far. One that is left out has none. */
  readonly steps = new Map<string, Job[]>();

  private derived = new ScopeCache();
  private readonly parsed = new Map<string, (string | Expression)[]>();
  private readonly sizes = new WeakMap<object, number>();
  /** The parameters' values at each point, for as long as one value is being worked out. */
  private values?: Map<string, unknown>;

  constructor(readonly parameters: ReadonlyMap<string, Value | undefined>) {}

  addStep(name: string, jobs: Job[]): void {
    this.steps.set(name, jobs);
    this.derived = new ScopeCache();
  }

  /** The points at which expressions have values: the combinations of the sweeps that they leave open. */
  pointsOf(expressions: readonly Expression[]): SweepPoint[] {
    return joined(expressions.map((expression) => this.openPoints(expression)));
  }

  /** A part of a template with its expressions replaced. Text that needs a parameter with no value is undefined. */
  expand(value: unknown, point: SweepPoint): unknown {
    if (Array.isArray(value)) return value.map((item) => this.expand(item, point));
    if (value instanceof Object)
      return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, this.expand(item, point)]));
    if (typeof value !== "string") return value;
    const parts = cached(this.parsed, value, () => parseText(value)).map((part) =>
      typeof part === "string" ? part : this.valueOf(part, point),
    );
    this.checkSize(parts);
    return parts.length === 1 ? parts[0] : parts.includes(undefined) ? undefined : parts.join("");
  }

  number(expression: Expression, point: SweepPoint): number {
    const value = this.valueOf(expression, point);
    if (typeof value === "number" || typeof value === "boolean") return Number(value);
    if (value === undefined) throw new Unavailable();
    const { name } = expression as NameReference;
    if (this.steps.has(name))
      throw new InputError(`"${name}" is a step. Name one of its results, as in ${name}.RESULT`);
    for (const parse of typeof value === "string" ? [parseTime, parseLength, parseAngle] : []) {
      try {
        return parse(String(value));
      } catch {}
    }
    throw new InputError(`"${name}" is ${JSON.stringify(value)}, where a number is needed`);
  }

  /** The points of `expression` against `abscissa`, and the variables that tell the points of one curve apart. */
  curves(expression: Expression, abscissa: Expression, more: readonly string[] = []): Gathering {
    const points = this.pointsOf([expression, abscissa]);
    const named = [...namesIn(abscissa), ...(more.length > 0 ? more : variablesOf(this.pointsOf([abscissa])))];
    const along = variablesOf(points).filter((variable) => named.includes(variable));
    // A variable that changes with every point, as the step may with the size, does not start a new curve.
    const isPaired = (other: string): boolean => countOf(points, [other]) === countOf(points, along);
    return { points, gone: withFollowers(points, along).filter((other) => along.includes(other) || isPaired(other)) };
  }

  /** Refuses any name in `expression` that means nothing at `point`. */
  check(expression: Expression, point: SweepPoint): void {
    if (typeof expression === "number") return;
    if (!isReference(expression)) {
      const inner = { ...point, ...this.gathering(expression)?.points[0] };
      for (const operand of expression.operands) this.check(operand, inner);
      return;
    }
    for (const name of namesIn(expression)) {
      if (Object.hasOwn(point, name) || this.parameters.has(name) || this.steps.has(name) || name === "pi") continue;
      const known = [...Object.keys(point), ...this.parameters.keys(), ...this.steps.keys(), "pi"];
      const hint = name.includes("-") ? ". For a subtraction, put spaces round the minus" : "";
      throw new InputError(
        `"${name}" is not a parameter, a variable of the sweep or an earlier step${suggestion(name, known)}${hint}`,
      );
    }
    if (!this.steps.has(expression.name) && (expression.result !== undefined || expression.picks.size > 0))
      throw new InputError(`"${expression.name}" is not a step, so it has no results and no sweep to pick from`);
  }

  private valueOf(expression: Expression, point: SweepPoint): unknown {
    if (typeof expression === "number") return expression;
    if (!isReference(expression))
      return expression.apply === "either"
        ? this.valueOf(this.chosen(expression), point)
        : this.called(expression, point);
    const { name } = expression;
    if (this.steps.has(name)) return this.productOf(expression, point);
    this.check(expression, point);
    if (Object.hasOwn(point, name)) return point[name];
    return this.parameters.has(name) ? this.parameterAt(name, point) : Math.PI;
  }

  private parameterAt(name: string, point: SweepPoint): unknown {
    const outer = this.values;
    this.values ??= new Map();
    try {
      return cached(this.values, JSON.stringify([name, point]), () => this.expand(this.parameters.get(name), point));
    } finally {
      this.values = outer;
    }
  }

  /** Returns the size of `value`. */
  private checkSize(value: unknown): number {
    if (!(value instanceof Object)) return String(value).length + 1;
    const size = cached(this.sizes, value, () =>
      Object.values(value).reduce((sum: number, item) => sum + this.checkSize(item), 1),
    );
    if (size > LARGEST)
      throw new InputError(`a value grows past ${LARGEST} characters. Check the parameters that it uses`);
    return size;
  }

  private stepPoints(name: string): SweepPoint[] {
    return cached(this.derived.stepPoints, name, () => this.steps.get(name)?.map(({ point }) => point) ?? []);
  }

  private openPoints(expression: Expression): SweepPoint[] {
    return cached(this.derived.open, expression, () => this.findOpenPoints(expression));
  }

  private findOpenPoints(expression: Expression): SweepPoint[] {
    if (typeof expression === "number") return [{}];
    if (!isReference(expression)) {
      if (expression.apply === "either") return this.openPoints(this.chosen(expression));
      const gathering = this.gathering(expression);
      if (!gathering) return this.pointsOf(expression.operands);
      return distinct(gathering.points.map((point) => without(point, gathering.gone)));
    }
    const { name, picks } = expression;
    if (!this.steps.has(name))
      return cached(this.derived.open, name, () => this.pointsOf(expressionsIn(this.parameters.get(name))));
    const points = this.stepPoints(name);
    if (points.length === 0) return [];
    for (const variable of picks.keys()) {
      if (variablesOf(points).length === 0) throw new InputError(`${name} has no sweep to pick "${variable}" from`);
      checkChoice(`a variable of ${name}`, variable, variablesOf(points));
    }
    const fixed = new Map([...picks].filter(([, values]) => expressionsIn(values).length === 0));
    const picked = points.filter((point) => matches(point, fixed));
    const held = this.heldBy(expression);
    return distinct(picked.map((point) => without(point, held)));
  }

  /** The first operand that uses neither a step that is left out nor a parameter with no value, or else the last. */
  private chosen({ operands }: Call): Expression {
    const isUnset = (name: string): boolean => this.parameters.has(name) && this.parameters.get(name) === undefined;
    const isThere = (operand: Expression): boolean =>
      this.openPoints(operand).length > 0 && !namesIn(operand).some(isUnset);
    return operands.find(isThere) ?? operands[operands.length - 1];
  }

  /** The variables that a reference's picks settle. */
  private heldBy(reference: NameReference): string[] {
    return cached(this.derived.held, reference, () => {
      const held = [...reference.picks].filter(([, values]) => values.length === 1).map(([variable]) => variable);
      return held.length === 0 ? [] : withFollowers(this.stepPoints(reference.name), held);
    });
  }

  private productOf(reference: NameReference, point: SweepPoint): Scalar {
    const { name, result } = reference;
    const picks = new Map([...reference.picks].map(([key, values]) => [key, this.expand(values, point) as string[]]));
    const open = without(point, this.heldBy(reference));
    const fixed = [...picks]
      .filter(([, values]) => values.length === 1)
      .map(([variable, [value]]) => [variable, value]);
    const points = this.stepPoints(name);
    const index = agreeing(points, { ...open, ...Object.fromEntries(fixed) }).find((k) => matches(points[k], picks));
    const job = this.steps.get(name)?.[index ?? -1];
    if (!job) throw new Unavailable();
    const { outcome, file } = job;
    if (result !== undefined && outcome && Object.hasOwn(outcome.results, result)) return outcome.results[result];
    if (outcome?.failure !== undefined) throw new Unavailable(job);
    if (result === undefined) {
      if (file === undefined) throw new InputError(`${name} writes no file. Name a result, as in \${${name}.RESULT}`);
      return file;
    }
    if (!outcome) throw new Unavailable();
    const known = Object.keys(outcome.results);
    const others = known.length > 0 ? `It has: ${known.join(", ")}` : "It only writes a file";
    throw new InputError(`${name} has no result "${result}"${suggestion(result, known)}. ${others}`);
  }

  private gathering(call: Call): Gathering | undefined {
    return cached(this.derived.gatherings, call, () => this.findGathering(call));
  }

  private findGathering({ apply, operands }: Call): Gathering | undefined {
    if (/^\w/.test(apply)) checkChoice("a function", apply, CALLABLE);
    if (apply === "either") return undefined;
    const [first, ...rest] = operands;
    if (apply === "order") {
      if (rest.length === 0) throw new InputError("order takes an error and a resolution, as in order(run.l2, n)");
      return this.curves(first, rest[0], rest.slice(1).flatMap(namesIn));
    }
    if (apply !== "max" && apply !== "min") {
      if (operands.length !== FUNCTIONS[apply].length) throw new InputError(`${apply} takes one number`);
      return undefined;
    }
    const points = this.pointsOf([first]);
    if (rest.length === 0) return { points, gone: variablesOf(points) };
    const isVariable = (operand: Expression): boolean =>
      isReference(operand) && variablesOf(points).includes(operand.name);
    if (!rest.every(isVariable)) return undefined;
    return this.curves(first, { apply, operands: [0] }, rest.flatMap(namesIn));
  }

  private called(call: Call, point: SweepPoint): number {
    const { apply, operands } = call;
    const gathering = this.gathering(call);
    if (!gathering) return FUNCTIONS[apply](...operands.map((operand) => this.number(operand, point)));
    const kept = without(point, gathering.gone);
    const gathered = agreeing(gathering.points, kept);
    if (gathered.length === 0) throw new Unavailable();
    const column = (k: number): number[] =>
      gathered.map((index) => this.number(operands[k], { ...point, ...gathering.points[index] }));
    return apply === "order" ? orderOf(column(0), column(1)) : FUNCTIONS[apply](...column(0));
  }
}

/** The gradient of -log error on log resolution, by least squares. One resolution gives none. */
function orderOf(errors: number[], resolutions: number[]): number {
  if (new Set(resolutions).size < 2) throw new Unavailable();
  const x = resolutions.map(Math.log);
  const mean = x.reduce((a, b) => a + b) / x.length;
  const moment = (y: number[]): number => y.reduce((sum, value, k) => sum + (x[k] - mean) * value, 0);
  return -moment(errors.map((error) => Math.log(Math.abs(error)))) / moment(x);
}
