/** A template's expected values, beside those that its steps gave. */
import { InputError } from "../../base/errors.js";
import { parseNumber } from "../../base/units.js";
import { parseExpression, parsePicks } from "./expression.js";
import type { Plan } from "./plan.js";
import { atLine, type Path } from "./read.js";
import type { Expectation } from "./schema.js";
import { Unavailable } from "./scope.js";
import { isSame, labelOf, matches, type SweepPoint, variablesOf } from "./sweep.js";

/** A `miss` is a failure that the template knows of and explains. A value with no tolerance is only `reported`. */
export type Verdict = "pass" | "fail" | "miss" | "reported" | "not run";

export interface Finding {
  readonly what: string;
  /** The point of the sweep, such as `n=4, alpha=0`. */
  readonly at?: string;
  readonly expected?: number;
  readonly value?: number;
  /** In words, such as `at most 2x`. */
  readonly tolerance?: string;
  readonly source?: string;
  readonly verdict: Verdict;
  /** The reason for a miss, or for a failure that has no value. */
  readonly explanation?: string;
}

const TOLERANCES = ["within", "at-least", "at-most", "equals"] as const;
type Tolerance = (typeof TOLERANCES)[number];

export function findingsOf(plan: Plan): Finding[] {
  return (plan.template.expect ?? []).flatMap((expectation, k) => findingsFor(plan, expectation, ["expect", k]));
}

function findingsFor(plan: Plan, expectation: Expectation, path: Path): Finding[] {
  const { template, scope } = plan;
  const at = <T>(key: string, work: () => T): T => atLine(template, [...path, key], work);
  const { what, expected, miss } = expectation;
  const source = expectation.source?.toString();
  if (expected !== undefined && source === undefined)
    throw template.error(path, "an expected value needs its source, such as source: Table 2");
  const tolerances = TOLERANCES.filter((key) => expectation[key] !== undefined);
  const tolerance = tolerances.map((key) => `${key.replace("-", " ")} ${expectation[key]}`).join(", ") || undefined;
  const rangesAbout = (target?: number): [number, number][] =>
    tolerances.map((key) => at(key, () => rangeOf(key, String(expectation[key]), target)));
  rangesAbout(expected === undefined ? undefined : 1);

  const expression = at("value", () => parseExpression(expectation.value));
  const open = at("value", () => scope.pointsOf([expression]));
  const points = plan.isOn(expectation, path) ? open : [];
  if (points.length > 0) at("value", () => scope.check(expression, points[0]));
  else plan.doubts.set(expectation.value, [...path, "value"]);
  const lookUp = <T>(key: string, table: T | Record<string, T>, point: SweepPoint): T | undefined =>
    table instanceof Object ? Object.entries(table).find(([text]) => at(key, () => isAt(text, point)))?.[1] : table;

  const findings = points.flatMap((point): Finding[] => {
    const target = lookUp("expected", expected, point);
    if (expected !== undefined && target === undefined) return [];
    const row = { what, at: labelOf(point) || undefined, expected: target, tolerance, source };
    const excuse = lookUp("miss", miss, point);
    const failed = (explanation?: string): Pick<Finding, "verdict" | "explanation"> =>
      excuse === undefined ? { verdict: "fail", explanation } : { verdict: "miss", explanation: excuse.trim() };
    try {
      const value = at("value", () => scope.number(expression, point));
      if (!Number.isFinite(value)) return [{ ...row, ...failed(`the value is ${value}`) }];
      if (tolerances.length === 0) return [{ ...row, value, verdict: "reported" }];
      const isMet = rangesAbout(target).every(([low, high]) => value >= low && value <= high);
      return [{ ...row, value, ...(isMet ? { verdict: "pass" } : failed()) }];
    } catch (error) {
      if (!(error instanceof Unavailable)) throw error;
      return [{ ...row, ...(error.failed ? failed(error.message) : { verdict: "not run" }) }];
    }
  });

  const absent = { what, tolerance, source, verdict: "not run" } as const;
  if (!(expected instanceof Object)) return points.length > 0 ? findings : [{ ...absent, expected }];
  const unmet = Object.keys(expected).filter((text) => !points.some((point) => isAt(text, point)));
  const [first] = variablesOf(points);
  for (const text of unmet) plan.doubts.set(`the key ${text} of "${what}"`, [...path, "expected", text]);
  const labelled = (text: string): string => (first === undefined || text.includes("=") ? text : `${first}=${text}`);
  return [...findings, ...unmet.map((text) => ({ ...absent, at: labelled(text), expected: expected[text] }))];
}

/** Whether a key such as `n=4, alpha=0`, or a bare value of the first variable, names `point`. */
function isAt(key: string, point: SweepPoint): boolean {
  return key.includes("=") ? matches(point, parsePicks(key)) : isSame(key, Object.values(point)[0]);
}

/** The least and the greatest value that meet a tolerance. */
function rangeOf(kind: Tolerance, text: string, expected?: number): [number, number] {
  const [, digits, unit] = /^(.*?)\s*([x×%]?)\s*$/s.exec(text) as string[];
  const size = parseNumber(digits);
  if (kind === "equals") return [size, size];
  if (expected === undefined && (unit || kind === "within"))
    throw new InputError(`${kind}: ${text} is measured from an expected value. Add expected`);
  const target = expected ?? 0;
  const amount = unit === "%" ? (size / 100) * target : unit ? size * target : size;
  if (kind === "at-most") return [Number.NEGATIVE_INFINITY, amount];
  if (kind === "at-least") return [amount, Number.POSITIVE_INFINITY];
  const isFactor = unit !== "" && unit !== "%";
  if (size < (isFactor ? 1 : 0)) throw new InputError(`nothing is within ${text}. Give ${isFactor ? "1x" : 0} or more`);
  const ends = isFactor ? [target / size, amount] : [target - amount, target + amount];
  return [Math.min(...ends), Math.max(...ends)];
}
