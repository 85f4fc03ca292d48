import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { inLibraryWords } from "../../src/base/library-words.ts";
import { cubedSphere, readMesh, relax } from "../../src/index.ts";
import { ROOT } from "../support/cli.js";

const kinds = [{ keys: { method: { choices: ["linear"] } }, aliases: { to: "format" } }];

test.each([
  ["Use --method linear", 'Use method: "linear"'],
  ["--fill gives them a value. Choose with --to from: a", "`fill` gives them a value. Choose with `format` from: a"],
  ["try --dt 300, or leave --dt out", "try dt: 300, or leave `dt` out"],
  ["--gauge-every needs --gauges CSV: add -o RUN", "`gaugeEvery` needs `gauges`: add `output`"],
  ["Try --set layers=20. Or raise --set iterations", "Try set: { layers: 20 }. Or raise set.iterations"],
  ["add --triangulate, or --order 3", "add triangulate(mesh), or withNodes(mesh, { order: 3 })"],
  [
    "Make: orbmesh grid box -n 4 --extent -1,1,0,1 -o a.nc. Or",
    'Make: makeGrid("box", { n: 4, extent: "-1,1,0,1" }). Or',
  ],
  ["orbmesh convert MESH out.nc --triangulate --order 2", "withNodes(triangulate(mesh), { order: 2 })"],
  ["with: orbmesh solve --resume 'my run (2).nc'", 'with: resume("my run (2).nc")'],
  ['the field "a --b" of x--y.nc, at -3', 'the field "a --b" of x--y.nc, at -3'],
])("%s", (command, library) => {
  expect(inLibraryWords(command, kinds)).toBe(library);
});

test("no message that a program can reach keeps a flag", () => {
  const messages = readdirSync(join(ROOT, "src"), { recursive: true })
    .filter((file) => file.endsWith(".ts") && !/^(cli|studies|viewer|base|runtime)\b/.test(file))
    .flatMap((file) => readFileSync(join(ROOT, "src", file), "utf8").split("\n"))
    .filter((line) => !/^\s*(\/\/|\/?\*)/.test(line))
    .flatMap((line) => [...line.replace(/\$\{[^{}]*\}/g, "x").matchAll(/"([^"]*)"|`([^`]*)`/g)])
    .map(([, quoted, template]) => quoted ?? template)
    .filter((text) => /--[a-z]/.test(text));
  expect(messages.length).toBeGreaterThan(50);
  expect(messages.map((text) => inLibraryWords(text, [])).filter((text) => text.includes("--"))).toEqual([]);
});

test("notes are in the library's words, and a caller's own text stays as it is", async () => {
  const notes = [];
  relax(cubedSphere(3), { steps: 1, note: (text) => notes.push(text) });
  expect(notes.join()).toMatch(/method: "spring" keeps them.*`steps` allows more/);
  await expect(readMesh("no --such file.nc")).rejects.toThrow("no --such file.nc");
});
