import { writeFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { stepCommands } from "../../src/cli/commands/run.ts";
import { requestOf } from "../../src/studies/template/request.ts";
import { joined } from "../../src/studies/template/sweep.ts";
import { scratch } from "../support/cli.js";
import { prepared, written } from "../support/templates.js";

const path = scratch();
const checked = (content) => prepared(written(path("t.yaml"), content));
const run = { solve: "T10", with: { case: "williamson2" } };
const weights = (name) => ({ remap: "$run", with: { onto: "C2", weights: name } });

test.each([
  [{ run, results: { sample: "$run", with: { gauges: true } } }, /results.csv, which holds the table/],
  [{ a: { partition: "C2", with: { parts: 2, graph: "b.nc" } }, b: { grid: "C2" } }, /b would overwrite .* a writes/],
  [{ run, a: weights("w.nc"), b: weights("W.nc") }, /which a writes/],
  [{ a: { info: "b.nc" }, b: { grid: "C2" } }, /which a reads/],
  [{ a: { grid: "C2", with: { to: "fv3" } }, b: { grid: "C3", with: { output: "a_grid.tile6.nc" } } }, /a writes/],
  [{ a: { grid: "C2", with: { to: "fv3" } }, a_mosaic: { grid: "C3", with: { to: "fv3" } } }, /tile1.nc, which a/],
  [
    { a: { grid: "R2B0", with: { output: "nod2d.out" } }, b: { grid: "C2", with: { output: "elem2d.out" } } },
    /a writes/,
  ],
  [{ a: { grid: "C2", with: { output: "a\0b" } } }, /not a plain file name/],
])("no step overwrites a file that is in use (%#)", (steps, message) => {
  expect(() => checked({ steps })).toThrow(message);
});

test("steps that exclude each other may share a second output", () => {
  const steps = { run, a: { ...weights("w.nc"), when: "full" }, b: { ...weights("w.nc"), unless: "full" } };
  expect(checked({ steps }).jobs.map(({ step }) => step)).toEqual(["run", "b"]);
});

test.each([
  [{ grid: "C2", with: { cut: "near.txt" } }, "cut", ""],
  [{ grid: "C8", with: { refine: ["near.txt,500km", "0,0,900km,500km"] } }, "refine", ",500km"],
  [{ grid: "C8", with: { nest: "near.txt,3" } }, "nest", ",3"],
  [{ convert: "R2B1", with: { refine: "near.txt,500km" } }, "refine", ",500km"],
  [{ remap: "data.nc", with: { onto: "C2", grid: "near.txt" } }, "grid", ""],
])("a file in a flag is taken from the template's folder (%#)", async (step, key, rest) => {
  writeFileSync(path("near.txt"), "");
  const { plan, jobs } = checked({ steps: { step } });
  const { given, inputs } = requestOf(plan, await stepCommands(), jobs[0], (value) => value);
  expect([given[key]].flat()).toEqual([path("near.txt") + rest, ...[step.with[key]].flat().slice(1)]);
  expect(inputs).toContain(path("near.txt"));
});

test("a circular alias is a message", () => {
  writeFileSync(path("loop.yaml"), "format: 1\ntitle: t\nsteps: &s\n  a: {grid: C2, with: {n: *s}}\n");
  expect(() => prepared(path("loop.yaml"))).toThrow(/line 4: \*s stands inside/);
});

function chain(first, next) {
  const parameters = { p0: first };
  for (let k = 1; k <= 50; k++) parameters[`p${k}`] = next(`p${k - 1}`);
  return parameters;
}

// These end only if the time does not double with each parameter.
test("fifty parameters may each use the last twice", () => {
  const parameters = chain(1, (last) => `\${${last} + max(${last})}`);
  const { plan } = checked({ parameters, steps: { a: { grid: "icosahedral", with: { n: `\${p50 / 2^49}` } } } });
  expect(plan.scope.expand("$p50", {})).toBe(2 ** 50);
});

test.each([(last) => `$${last}$${last}`, (last) => [`$${last}`, `$${last}`]])(
  "a value that doubles is refused (%#)",
  (next) => {
    expect(() => checked({ parameters: chain("x", next), steps: { a: { grid: "$p50" } } })).toThrow(/grows past/);
  },
);

test("sweeps are joined in linear time, to what comparing all pairs gives", () => {
  let reads = 0;
  const counted = Array.from({ length: 1000 }, (_, n) => ({
    get n() {
      reads++;
      return n;
    },
  }));
  expect(joined([counted, counted]).length).toBe(1000);
  expect(reads).toBeLessThan(10_000);

  const value = fc.constantFrom(1, "1.0", 0.001, "1e-3", "pi", true, "true", 0);
  const rows = (...names) => fc.array(fc.record(Object.fromEntries(names.map((name) => [name, value]))));
  const same = (a, b) => `${a}` === `${b}` || Number(`${a}`) === Number(`${b}`);
  const property = fc.property(rows("a", "b"), rows("b", "c"), (left, right) => {
    const pairs = left.flatMap((p) => right.filter((q) => same(p.b, q.b)).map((q) => ({ ...p, ...q })));
    expect(joined([left, right])).toEqual(pairs);
  });
  fc.assert(property);
});
