import { copyFileSync, readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cubedSphere, readMesh, readRun, resume, solve, withNodes } from "../../src/index.ts";
import { withField } from "../../src/mesh/mesh.ts";
import { samplerOf } from "../../src/simulation/solve.ts";
import { ROOT, scratch } from "../support/cli.js";
import { maxDifference } from "../support/valid.js";

const path = scratch();
const mesh = withNodes(cubedSphere(2), { order: 4 });
const fieldOf = ({ fields }, wanted) => fields.find(({ name }) => name === wanted).values;

test("a run file has a level for each output, with the fields and series of the run", async () => {
  const output = path("levels.nc");
  const result = await solve(mesh, { case: "williamson2", until: 9000, every: 3600, output });
  const run = await readRun(output);
  expect([...run.times]).toEqual([0, 3600, 7200, 9000]);
  expect(run).toMatchObject({ case: "williamson2", scheme: "dg", fieldNames: ["h", "u", "v", "vorticity"] });
  expect(run.series.find(({ name }) => name === "error_h_l2").values.at(-1)).toBe(result.errors.h.l2);
  expect(run.field("u", 3).values).toEqual(fieldOf(result.toMesh(), "u"));
  expect(fieldOf(await readMesh(output), "h")).toEqual(fieldOf(result.toMesh(), "h"));
  expect((await samplerOf(output)).sample([12], [34])).toEqual(result.sample([12], [34]));
});

test("a run that is stopped and resumed, or made longer, has the bytes of an unbroken one", async () => {
  const options = { case: "williamson5", every: 43200, set: { "filter-every": 9 } };
  await solve(mesh, { ...options, days: 2, output: path("whole.nc") });
  const whole = await readRun(path("whole.nc"));

  await solve(mesh, { ...options, days: 1, output: path("longer.nc") });
  await resume(path("longer.nc"), { days: 2, threads: 2 });
  expect(readFileSync(path("longer.nc")).equals(readFileSync(path("whole.nc")))).toBe(true);

  const controller = new AbortController();
  const stopped = solve(mesh, {
    ...options,
    days: 2,
    output: path("stopped.nc"),
    signal: controller.signal,
    progress: () => controller.abort(),
  });
  await expect(stopped).rejects.toThrow(/stopped at .* resume\(".*stopped.nc"\)/);
  await resume(path("stopped.nc"));
  const resumed = await readRun(path("stopped.nc"));
  expect(resumed.times).toEqual(whole.times);
  expect(resumed.series).toEqual(whole.series);
  expect(resumed.field("vorticity", 4)).toEqual(whole.field("vorticity", 4));
  await expect(resume(path("stopped.nc"), { days: 1 })).rejects.toThrow(/already reached 2 days/);
});

test("a run that blows up says when and where, suggests a step that works, and keeps its output", async () => {
  const options = { case: "williamson6", days: 1, every: 2400, output: path("blown.nc") };
  const { name, message } = await solve(mesh, { ...options, dt: 1200 }).catch((error) => error);
  expect(name).toBe("RunError");
  expect(message).toMatch(/blew up in step \d+, at [\d.]+ h: h reached .* at lon [\d.]+, lat .*holds the output up to/);
  const kept = await readRun(options.output);
  expect(kept.times.length).toBeGreaterThan(1);
  expect(kept.field("h", kept.times.length - 1).values.every((h) => h > 0)).toBe(true);
  const { drift } = await solve(mesh, { ...options, dt: Number(/dt: (\d+)/.exec(message)[1]) });
  expect(Math.abs(drift.energy)).toBeLessThan(1e-2);
});

test("orography comes from a field, under the case's own free surface", async () => {
  const values = Float64Array.from({ length: mesh.nodes.positions.length / 3 }, (_, i) => mesh.nodes.positions[3 * i]);
  const hilly = withField(mesh, { name: "hs", location: "node", values, units: "km" });
  const notes = [];
  const output = path("hilly.nc");
  const result = await solve(hilly, {
    case: "lake-at-rest",
    orography: "hs",
    days: 0.2,
    output,
    note: (text) => notes.push(text),
  });
  const [h, hs, u] = ["h", "hs", "u"].map((name) => fieldOf(result.toMesh(), name));
  expect(
    maxDifference(
      hs,
      values.map((x) => Math.max(0, 1000 * x)),
    ),
  ).toBeLessThan(1e-9);
  expect(
    maxDifference(
      h,
      hs.map((height) => 5960 - height),
    ),
  ).toBeLessThan(1e-9);
  expect(Math.max(...u.map(Math.abs))).toBeLessThan(1e-10);
  expect(notes).toEqual([expect.stringContaining("raised to sea level")]);
  expect((await samplerOf(output)).sample([5], [5])).toEqual(result.sample([5], [5]));

  const tall = withField(mesh, { name: "z", location: "face", values: new Float64Array(24).fill(7000) });
  await expect(solve(tall, { case: "lake-at-rest", orography: "z" })).rejects.toThrow(/depth starts at -1040 m at lon/);
  expect((await solve(tall, { case: "lake-at-rest", depth: "z", days: 0 })).sample([0], [0]).hs[0]).toBeCloseTo(
    -7000,
    8,
  );
});

test("a truncated run is refused", async () => {
  await solve(mesh, { case: "williamson2", until: 3600, output: path("cut.nc") });
  truncateSync(path("cut.nc"), readFileSync(path("cut.nc")).length - 100);
  await expect(resume(path("cut.nc"))).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringContaining("cut.nc"),
  });
});

// Made by: orbmesh solve ne1np3 --case williamson2 --alpha 0.5 --until 2h --every 1h -o run-v1.nc
test("a run of format 1 opens, samples and resumes", async () => {
  copyFileSync(join(ROOT, "test/fixtures/run-v1.nc"), path("v1.nc"));
  const run = await readRun(path("v1.nc"));
  expect([...run.times]).toEqual([0, 3600, 7200]);
  const centre = run.mesh.nodes.faceNodes[4];
  expect((await samplerOf(path("v1.nc"))).sample([0], [0]).h[0]).toBeCloseTo(run.field("h", 2).values[centre], 9);
  const resumed = await resume(path("v1.nc"), { until: 10800 });
  const fresh = await solve(withNodes(cubedSphere(1), { order: 2 }), {
    case: "williamson2",
    alpha: 0.5,
    until: 10800,
    dt: resumed.dt,
  });
  expect(resumed.errors.h.l2).toBeCloseTo(fresh.errors.h.l2, 10);
});
