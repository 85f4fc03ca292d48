/** The arithmetic of templates. It is parsed to a tree, and never run as code. */
import { InputError } from "../../base/errors.js";
import { NAME } from "./schema.js";

/** A parameter, a variable of a sweep, or a step. */
export interface NameReference {
  readonly name: string;
  /** The values to which variables of the step's sweep are held. */
  readonly picks: Picks;
  /** One of the step's results, such as `errors.h.l2`. Without it, the step stands for its file. */
  readonly result?: string;
}

export type Picks = ReadonlyMap<string, readonly string[]>;

/** A function or an operator. */
export interface Call {
  readonly apply: string;
  readonly operands: readonly Expression[];
}

export type Expression = number | NameReference | Call;

const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/iy;
const CALL = new RegExp(String.raw`(${NAME})\s*\(`, "y");
const REFERENCE = new RegExp(String.raw`\$?(${NAME})(?:\[([^\]]*)\])?(?:\.(\w+(?:[.-]\w+)*))?`, "y");
const SUBSTITUTION = new RegExp(String.raw`\$(?:(\$)|(${NAME})|\{([^}]*)(\}?))`, "g");
const LONGEST = 1000;

export function parseExpression(text: string): Expression {
  if (text.length > LONGEST) throw new InputError(`an expression may have ${LONGEST} characters. Shorten it`);
  let at = 0;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    while (/\s/.test(text[at] ?? "")) at++;
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (match) at = pattern.lastIndex;
    return match;
  };
  const fail = (wanted: string): never => {
    const place = at < text.length ? `before "${text.slice(at)}"` : "at its end";
    throw new InputError(`"${text}" needs ${wanted} ${place}`);
  };
  const chain = (operator: RegExp, operand: () => Expression): Expression => {
    let left = operand();
    for (let sign = take(operator); sign; sign = take(operator)) left = { apply: sign[0], operands: [left, operand()] };
    return left;
  };
  const sum = (): Expression => chain(/[+-]/y, () => chain(/[*/]/y, power));
  const power = (): Expression => {
    if (take(/-/y)) return { apply: "-", operands: [0, power()] };
    const base = atom();
    return take(/\^/y) ? { apply: "^", operands: [base, power()] } : base;
  };
  const closed = (inner: Expression): Expression => (take(/\)/y) ? inner : fail('")"'));
  const atom = (): Expression => {
    if (take(/\(/y)) return closed(sum());
    const number = take(NUMBER);
    if (number) return Number(number[0]);
    const call = take(CALL);
    if (call) {
      const operands = [sum()];
      while (take(/,/y)) operands.push(sum());
      return closed({ apply: call[1], operands });
    }
    const [, name, picks, result] = take(REFERENCE) ?? fail("a number or a name");
    return { name, picks: picks === undefined ? new Map() : parsePicks(picks), result };
  };
  const expression = sum();
  return take(/$/y) ? expression : fail("an operator");
}

/** From `n=17|33, alpha=0`. */
export function parsePicks(text: string): Picks {
  return new Map(
    text.split(",").map((pick) => {
      const [, variable, values] = /^\s*([\w-]+)\s*=(.+)$/.exec(pick) ?? [];
      if (!variable) throw new InputError(`"${pick.trim()}" is not of the form VARIABLE=VALUE`);
      return [variable, values.split("|").map((value) => value.trim())];
    }),
  );
}

/** Text as its plain pieces and the expressions of each `$name` and `${...}`. `$$` is a dollar sign. */
export function parseText(text: string): (string | Expression)[] {
  const parts: (string | Expression)[] = [];
  let at = 0;
  for (const match of text.matchAll(SUBSTITUTION)) {
    const [whole, dollar, name, inner, brace] = match;
    if (brace === "") throw new InputError(`"${text}" needs a closing }`);
    parts.push(text.slice(at, match.index), dollar ?? parseExpression(name ?? inner));
    at = match.index + whole.length;
  }
  return [...parts, text.slice(at)].filter((part) => part !== "");
}

export function isReference(expression: Expression): expression is NameReference {
  return typeof expression === "object" && "name" in expression;
}

/** Every name in an expression, with those that its picks take their values from. */
export function namesIn(expression: Expression): string[] {
  if (typeof expression === "number") return [];
  if (!isReference(expression)) return expression.operands.flatMap(namesIn);
  return [expression.name, ...expressionsIn([...expression.picks.values()]).flatMap(namesIn)];
}

/** The expressions in all the text of a part of a template. */
export function expressionsIn(value: unknown): Expression[] {
  if (typeof value === "string") return parseText(value).filter((part) => typeof part !== "string");
  return value instanceof Object ? Object.values(value).flatMap(expressionsIn) : [];
}
