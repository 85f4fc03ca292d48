import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { InputError } from "../../src/base/errors.ts";
import { readTemplate } from "../../src/studies/template/read.ts";
import { ROOT, refused, scratch } from "../support/cli.js";
import { prepared, written } from "../support/templates.js";

const path = scratch();
const GOOD = `format: 1
title: A study
parameters:
  sizes: {default: [2, 4], full: [2, 4, 8]}
steps:
  mesh:
    grid: cubed-sphere
    sweep: {n: $sizes}
    with: {n: $n, order: 3}
  run:
    solve: $mesh
    with:
      case: williamson2
      scheme: dg
      set:
        filter: 0
expect:
  - what: Error
    value: run.errors.h.l2
    expected: {2: 1e-3, 8: 1e-5}
    within: 2x
    source: Table 1
`;

function complaint(text, choices) {
  try {
    prepared(written(path("study.yaml"), text), choices);
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return error.message;
  }
  throw new Error("the template was taken");
}

test("the template that the others change has no mistake", () => {
  expect(prepared(written(path("good.yaml"), GOOD)).jobs).toHaveLength(4);
});

test.each([
  ["title:", "titel:", 2, /no key "titel".*did you mean "?title/i],
  ["default:", "defualt:", 4, /did you mean "?default/i],
  ["sweep:", "swep:", 8, /did you mean "?sweep/i],
  ["    with:\n      case", "    case: x\n    with:\n      case", 12, /options go under with/],
  ["within:", "whithin:", 21, /did you mean "?within/i],
  ["cubed-sphere", "cubed-spere", 7, /did you mean "?cubed-sphere/i],
  ["order: 3", "ordre: 3", 9, /did you mean "?order/i],
  ["order: 3", "order: three", 9, /three/],
  ["$sizes}", "$size}", 8, /did you mean "?sizes/i],
  ["$mesh", "$mseh", 11, /did you mean "?mesh/i],
  ["williamson2", "wiliamson2", 13, /did you mean "?williamson2/i],
  ["filter: 0", "fitler: 0", 16, /did you mean "?filter/i],
  ["n: $n, ", "", 8, /nothing uses "n"/],
  ["value: run.", "value: run[m=2].", 19, /a variable of run/],
  ["value: run.errors.h.l2", "value: 2 * (run.steps", 19, /needs "\)" at its end/],
  ["value: run.errors.h.l2", "value: sqr(run.steps)", 19, /did you mean "?sqrt/i],
  ["value: run.errors.h.l2", "value: run.steps * n-1", 19, /spaces round the minus/],
  ["8: 1e-5", "16: 1e-5", 20, /no point of the sweep fits the key 16/],
  ["within: 2x", "within: 0.5x", 21, /nothing is within 0.5x/],
  ["    source: Table 1\n", "", 18, /needs its source/],
  ["    solve: $mesh\n", "", 10, /a step needs one of/],
  ["    solve: $mesh\n", "    solve: $mesh\n    plot: $mesh\n", 10, /does one thing/],
  ["    solve: $mesh\n", "    solve: $mesh\n    when: ful\n", 12, /did you mean "?full/i],
  ["order: 3", "order: 3, output: one.nc", 6, /write the same file/],
  ["order: 3", "order: 3, output: ../$n.nc", 9, /not a plain file name/],
  ["order: 3", "order: 3, focus: 270,30", 9, /30/],
  ["      scheme", "\tscheme", 14, /Indent with spaces/],
  ["  run:", "  mesh:", 10, /Rename or remove one/],
  ["format: 1", "```yaml\nformat: 1", 1, /Remove those lines/],
  ["format: 1", 'format: "1"', 1, /with no quotes/],
  ["format: 1", "format: 2", 1, /reads up to 1/],
])("%j written as %j is refused at line %i", (right, wrong, line, cause) => {
  const message = complaint(GOOD.replace(right, () => wrong));
  expect(message).toContain(`study.yaml, line ${line}: `);
  expect(message).toMatch(cause);
});

test("a mistake in a step that only --full runs is found without it", () => {
  const text = GOOD.replace("scheme: dg", "scheme: gd").replace("  run:\n", "  run:\n    when: full\n");
  expect(complaint(text)).toMatch(/line 15: .*"gd"/);
});

test.each(["", "lon,lat\n0,0\n", "- 1\n"])("%j is not a template", (text) => {
  expect(complaint(text)).toMatch(/orbmesh list templates/);
});

test("a wrong --set or --only names the right ones", () => {
  expect(complaint(GOOD, { set: { size: "2" } })).toMatch(/did you mean "?sizes/i);
  expect(complaint(GOOD, { only: ["rum"] })).toMatch(/did you mean "?run/i);
});

test("the command gives a mistake exit code 2, and writes nothing", () => {
  const file = written(path("bad.yaml"), GOOD.replace("sweep:", "swep:"));
  expect(refused("run", file, "-o", path("bad"))).toContain("bad.yaml, line 8: ");
  expect(existsSync(path("bad"))).toBe(false);
  expect(refused("run", "tsunamy")).toMatch(/did you mean "?tsunami/i);
});

test.each([
  ["a byte-order mark and CRLF", (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["no-break spaces", (text) => text.replaceAll("  ", "\u00a0\u00a0")],
  ["a last ^Z", (text) => `${text}\x1a`],
])("a template with %s reads the same", (_, saved) => {
  const fixture = join(ROOT, "test/fixtures/template-v1.yaml");
  writeFileSync(path("saved.yaml"), saved(readFileSync(fixture, "utf8")));
  const content = ({ file, error, ...rest }) => rest;
  expect(content(readTemplate(path("saved.yaml")))).toEqual(content(readTemplate(fixture)));
});
