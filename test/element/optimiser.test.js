import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { triangleCubature } from "../../src/element/cubature.ts";
import { lebesgueFunction } from "../../src/element/lebesgue.ts";
import { toAngles } from "../../src/element/optimiser/angles.ts";
import { RECIPES } from "../../src/element/optimiser/recipes.ts";
import { NodeSampler } from "../../src/element/optimiser/samples.ts";
import { Vandermonde } from "../../src/element/optimiser/vandermonde.ts";
import { warpBlend } from "../../src/element/optimiser/warp-blend.ts";
import { triangleReference } from "../../src/element/reference.ts";
import { nodesFromOrbits } from "../../src/element/triangle-nodes.ts";
import { ROOT, tool } from "../support/cli.js";

const ORBITS = warpBlend(9, 1);
const ANGLES = Float64Array.from(ORBITS.sort((a, b) => a.length - b.length).flatMap(toAngles));
const PLACES = [
  [0.1, 0.05],
  [0.5, 0.2],
  [0.7, 0.65],
];

test.each([
  ["cubature", 9, 13],
  ["fekete", 6, 7],
  ["lebesgue", 6, 3],
  ["electrostatic", 5, 4],
  ["warp-blend", 5, 4],
])("the optimiser remakes %s %i", async (name, level, digits) => {
  const [table] = Object.values(await import(`../../src/element/tables/${name}.ts`));
  const { seed, orbits } = table[level];
  const remade = RECIPES[name].at(level).make(seed).orbits;
  expect(remade).toEqual(orbits.map((orbit) => orbit.map((x) => expect.closeTo(x, digits))));
});

test("the script leaves a table that it remakes as it was", () => {
  expect(tool(process.execPath, join(ROOT, "scripts/tables.js"), "cubature", 1)).toMatch(/^cubature 1 unchanged/);
});

test("the blocks give the Lebesgue function of the whole matrix", () => {
  const sampler = new NodeSampler(new Vandermonde(9));
  sampler.system.place(ANGLES);
  const whole = lebesgueFunction(triangleReference(9, nodesFromOrbits(9, ORBITS), triangleCubature(0)));
  const expected = PLACES.map((place) => {
    const [r, s] = place.map((angle) => Math.tan(angle) ** 2);
    return expect.closeTo(whole(r / (1 + r + s), s / (1 + r + s)), 11);
  });
  expect([...sampler.heights(sampler.tabulate(PLACES))]).toEqual(expected);
});

test("the objectives' gradients match differences", () => {
  const system = new Vandermonde(9);
  const sampler = new NodeSampler(system);
  for (const objective of [system.logDeterminant, system.meanSquare, sampler.norm(sampler.tabulate(PLACES), 4)]) {
    const moved = (k, by) => objective(ANGLES.with(k, ANGLES[k] + by), ANGLES.slice());
    const differences = Array.from(ANGLES, (_, k) => expect.closeTo((moved(k, 1e-6) - moved(k, -1e-6)) / 2e-6, 6));
    const gradient = ANGLES.slice();
    objective(ANGLES, gradient);
    expect([...gradient]).toEqual(differences);
  }
});

test("the package never loads the optimiser", () => {
  const sources = readdirSync(join(ROOT, "src"), { recursive: true }).filter((file) => file.endsWith(".ts"));
  expect(
    sources.filter((file) => /optimiser\/[\w-]+\.js"/.test(readFileSync(join(ROOT, "src", file), "utf8"))),
  ).toEqual([]);
});
