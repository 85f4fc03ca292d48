import { readFileSync, writeFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { baroclinicJet } from "../../src/cases/baroclinic-jet.ts";
import { makeGrid, plot, readMesh, readRun, solve } from "../../src/index.ts";
import { atLevel, findLevel } from "../../src/mesh/layers.ts";
import { pointAt } from "../../src/sphere/vector.ts";
import { refused, scratch, succeeds } from "../support/cli.js";
import { maxDifference } from "../support/valid.js";

const path = scratch();
const jet = async (layers, more) =>
  solve(await makeGrid("latlon", { nlat: 9, nlon: 16, latitudes: "poles" }), {
    case: "baroclinic-jet",
    scheme: "sl-multigrid",
    set: { layers },
    until: 3600,
    threads: 1,
    ...more,
  });
let solution;
let run;

beforeAll(async () => {
  solution = await jet(4, { output: path("jet.nc") });
  run = await readRun(path("jet.nc"));
});

test("a level is a layer from the ground, or a σ between two", () => {
  const sigmas = Float64Array.of(0.875, 0.625, 0.375, 0.125);
  expect([1, 4, 0.875, 0.125, 0.5625].map((level) => Object.values(findLevel(sigmas, level)))).toEqual([
    [0, 0],
    [3, 0],
    [0, 0],
    [3, 0],
    [1, 0.25],
  ]);
  for (const level of [0, 0.1, 0.9, 1.5, 5, -1]) expect(() => findLevel(sigmas, level)).toThrow(/0.125 to 0.875.*to 4/);
});

test("a run file holds each layer, and a mesh that is read from it has the lowest", async () => {
  expect([...run.sigmas]).toEqual([0.875, 0.625, 0.375, 0.125]);
  const { initial } = baroclinicJet.pose({}).atmosphere;
  for (const [layer, sigma] of run.sigmas.entries()) {
    const { values } = run.field("temperature", 0, layer);
    const given = values.map((_, i) => initial(pointAt(run.mesh.vertices, i), sigma).temperature);
    expect(maxDifference(values, given)).toBeLessThan(1e-9);
    expect(run.field("ps", 1, layer).values).toEqual(run.field("ps", 1).values);
  }
  const [below, above] = [1, 2].map((layer) => run.field("u", 1, layer).values);
  const mean = below.map((u, i) => (u + above[i]) / 2);
  expect(maxDifference(atLevel(run, 0.5).field("u", 1).values, mean)).toBeLessThan(1e-12);
  const { fields } = await readMesh(path("jet.nc"));
  expect(fields.find(({ name }) => name === "temperature").values).toEqual(run.field("temperature", 1).values);
});

test("a new run on the mesh of a layered one keeps none of its flow", async () => {
  const options = { case: "williamson2", scheme: "sl-multigrid", days: 0 };
  const { fields } = (await solve(await readMesh(path("jet.nc")), options)).toMesh();
  expect(fields.map(({ name }) => name)).toEqual(["h", "hs", "u", "v", "vorticity"]);
});

test("sample takes a level, and agrees with the stored fields at a vertex", () => {
  writeFileSync(path("point.csv"), "lon,lat\n0,45\n");
  succeeds("sample", path("jet.nc"), "--points", path("point.csv"), "--level", 0.5, "-o", path("values.csv"));
  const [names, values] = readFileSync(path("values.csv"), "utf8").split("\n");
  expect(names).toBe("lon,lat,h,hs,u,v,vorticity,temperature,ps");
  const row = Object.fromEntries(names.split(",").map((name, k) => [name, Number(values.split(",")[k])]));
  for (const name of ["h", "u", "v", "vorticity", "temperature", "ps"]) {
    expect(row[name] / atLevel(run, 0.5).field(name, 1).values[17]).toBeCloseTo(1, 8);
    expect(row[name] / solution.sample([0], [45], 0.5)[name][0]).toBeCloseTo(1, 12);
  }
});

test("plot shows a level, and takes another run's from it at the same σ", async () => {
  const svg = async (options) => {
    await plot(path("level.svg"), run, { field: "temperature", width: 200, ...options });
    return readFileSync(path("level.svg"), "utf8");
  };
  expect(await svg({})).toContain("σ = 0.875");
  expect(await svg({ level: 3 })).toBe(await svg({ level: 0.375 }));
  await jet(12, { output: path("finer.nc") });
  const difference = await svg({ level: 3, time: 0, minus: await readRun(path("finer.nc")) });
  expect(difference).toMatch(/σ = 0.375.*everywhere 0 K/s);
  await expect(svg({ level: 7 })).rejects.toThrow(/no level 7/);
  await expect(plot(path("level.svg"), run.mesh, { level: 1 })).rejects.toThrow(/this is a mesh/);
});

test("view takes a level, and a run of one layer has none", async () => {
  succeeds("view", path("jet.nc"), "--level", 2, "-o", path("jet.html"));
  const [, contents] = /data-part="contents">([^<]*)/.exec(readFileSync(path("jet.html"), "utf8"));
  expect(Buffer.from(contents, "base64").toString()).toContain("jet.nc at σ = 0.625");
  await jet(1, { case: "williamson2", output: path("water.nc") });
  expect(refused("view", path("water.nc"), "--level", 1, "-o", path("no.html"))).toMatch(/needs a run with layers/);
});
