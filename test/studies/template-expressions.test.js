// biome-ignore-all lint/suspicious/noTemplateCurlyInString: templates write their expressions so
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError } from "../../src/base/errors.ts";
import { findingsOf } from "../../src/studies/template/expectations.ts";
import { parseExpression } from "../../src/studies/template/expression.ts";
import { nameOf, Scope } from "../../src/studies/template/scope.ts";
import { scratch } from "../support/cli.js";
import { prepared, written } from "../support/templates.js";

const path = scratch();
const scope = new Scope(
  new Map(Object.entries({ n: 4, "half-day": "12h", width: "240km", tilt: "pi/2", unset: undefined })),
);
const number = (text) => scope.number(parseExpression(text), {});

test.each([
  ["1 + 2 * 3", 7],
  ["8 - 3 - 2", 3],
  ["8 / 4 / 2", 1],
  ["-2^2", -4],
  ["2^3^2", 512],
  ["2^-1", 0.5],
  ["1.5e-3 * .5E3", 0.75],
  ["sqrt(n) * abs(-3) + round(log(100))", 11],
  ["max(1, n, 2) - min(1, n)", 3],
  ["half-day / 3600", 12],
  ["width", 240e3],
  ["tilt / pi", 0.5],
  ["either(unset * 2, n)", 4],
])("%s is %d", (text, value) => expect(number(text)).toBe(value));

test("arithmetic agrees with JavaScript's, with no more brackets than it needs", () => {
  const OPERATIONS = { "+": (a, b) => a + b, "-": (a, b) => a - b, "*": (a, b) => a * b, "/": (a, b) => a / b };
  const bracketed = ({ text, rank }, least) => (rank < least ? `(${text})` : text);
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth: 4 },
      fc.integer({ min: 1, max: 99 }).map((value) => ({ text: String(value), rank: 2, value })),
      fc.tuple(tie("tree"), fc.constantFrom(..."+-*/"), tie("tree")).map(([a, sign, b]) => {
        const rank = "*/".includes(sign) ? 1 : 0;
        const text = `${bracketed(a, rank)} ${sign} ${bracketed(b, rank + 1)}`;
        return { text, rank, value: OPERATIONS[sign](a.value, b.value) };
      }),
    ),
  }));
  fc.assert(
    fc.property(tree, ({ text, value }) => void expect(number(text)).toBe(value)),
    { numRuns: 300 },
  );
});

test("any text is a number or bad input", () => {
  const words = fc.constantFrom(..."()+-*^,[]=.$1", " ", "n", "max", "order", "either", "constructor", "toString");
  const property = fc.property(fc.array(words, { maxLength: 8 }), (parts) => {
    try {
      expect(number(parts.join(""))).toBeTypeOf("number");
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
    }
  });
  fc.assert(property, { numRuns: 2000 });
});

test("text takes the values of its expressions", () => {
  expect(scope.expand({ a: "$n", b: ["n=${n * 2}, $$n"], c: "$unset.nc" }, {})).toEqual({ a: 4, b: ["n=8, $n"] });
});

describe("over a sweep", () => {
  const steps = {
    mesh: { grid: "icosahedral", sweep: { N: [2, 4], n: [2, 4, 8] }, with: { n: "$n", order: "$N" } },
    size: { info: "$mesh" },
    run: { solve: "$mesh", with: { case: "williamson2" } },
    timed: {
      solve: "${mesh[N=2]}",
      sweep: [
        { n: 2, dt: "10min" },
        { n: 4, dt: "5min" },
      ],
      with: { case: "williamson2", dt: "$dt" },
    },
    large: { solve: "ne30np4", when: "full", with: { case: "williamson2" } },
  };

  /** The findings when each job has an error of order N + 1, but for the one named `failed`. */
  function findings(expectation, failed) {
    const { plan, jobs } = prepared(written(path("sweep.yaml"), { steps, expect: [{ what: "It", ...expectation }] }));
    for (const job of jobs) {
      const { N = 2, n } = job.point;
      const results = { l2: n ** -(N + 1), nodes: (n * N) ** 2 };
      job.outcome = nameOf(job) === failed ? { results: { completed: 0 }, failure: "it blew up" } : { results };
    }
    return findingsOf(plan);
  }

  test.each([
    ["run[N=2, n=4].l2", { "": 1 / 64 }],
    ["run[n=2].l2", { "N=2": 1 / 8, "N=4": 1 / 32 }],
    ["run[N=2, n=2|8].l2", { "n=2": 1 / 8, "n=8": 1 / 512 }],
    ["run[n=2].l2 / run[n=4].l2", { "N=2": 8, "N=4": 32 }],
    ["max(run.l2)", { "": 1 / 8 }],
    ["max(run.l2, n)", { "N=2": 1 / 8, "N=4": 1 / 32 }],
    ["order(run.l2, n)", { "N=2": 3, "N=4": 5 }],
    ["order(run.l2, sqrt(size.nodes), n)", { "N=2": 3, "N=4": 5 }],
    ["order(timed.l2, 1 / dt)", { "": 3 }],
    ["either(large.l2, timed[n=2].l2)", { "": 1 / 8 }],
  ])("%s", (value, expected) => {
    const found = findings({ value }).map(({ at = "", value }) => [at, Number(value.toPrecision(12))]);
    expect(Object.fromEntries(found)).toEqual(expected);
  });

  test.each([
    [{ expected: 0.1, within: 0.03 }, "pass"],
    [{ expected: 0.1, within: 0.02 }, "fail"],
    [{ expected: 0.1, within: "30%" }, "pass"],
    [{ expected: 0.1, within: "20%" }, "fail"],
    [{ expected: 0.24, within: "2x" }, "pass"],
    [{ expected: 0.26, within: "2x" }, "fail"],
    [{ expected: 0.06, "at-most": "2x" }, "fail"],
    [{ "at-least": 0.1, "at-most": 0.2 }, "pass"],
    [{ "at-least": 0.13, "at-most": 0.2 }, "fail"],
    [{ equals: 0.125, miss: "It is known." }, "pass"],
    [{ equals: 1, miss: "It is known." }, "miss"],
    [{ expected: 1 }, "reported"],
    [{ equals: 1, when: "full" }, "not run"],
  ])("0.125 against %j is: %s", (bounds, verdict) => {
    expect(findings({ value: "run[N=2, n=2].l2", source: "A table", ...bounds })).toMatchObject([{ verdict }]);
  });

  test("expected values and misses go to their own points", () => {
    const keyed = { expected: { "N=2, n=2": 0.125, "n=4": 1 }, miss: { "N=4": "It is known." } };
    const found = findings({ value: "run.l2", within: "1%", source: "A table", ...keyed });
    expect(found.map(({ at, verdict }) => `${at}: ${verdict}`)).toEqual([
      "N=2, n=2: pass",
      "N=2, n=4: fail",
      "N=4, n=4: miss",
    ]);
  });

  test("what is not a number, or uses a run that blew up, fails", () => {
    expect(findings({ value: "log(0 - max(run.l2))", "at-most": 1 })).toMatchObject([{ verdict: "fail" }]);
    expect(findings({ value: "max(run.l2, n)", "at-most": 1 }, "run[N=4, n=8]")).toMatchObject([
      { verdict: "pass" },
      { verdict: "fail", explanation: "run[N=4, n=8] failed" },
    ]);
  });

  test("a mistyped result gets a suggestion", () => {
    expect(() => findings({ value: "run.node" })).toThrow(/line \d+: run has no result "node".*did you mean "?nodes/i);
  });

  test("--only takes a step with those that it uses, and --full adds its own", () => {
    const stepsOf = (choices) => [
      ...new Set(prepared(written(path("only.yaml"), { steps }), choices).jobs.map(({ step }) => step)),
    ];
    expect(stepsOf({ only: ["timed"] })).toEqual(["mesh", "timed"]);
    expect(stepsOf({})).not.toContain("large");
    expect(stepsOf({ full: true })).toContain("large");
  });
});
