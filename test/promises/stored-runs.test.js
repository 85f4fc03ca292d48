/** A stored run is compared only with itself, so that a better scheme does not look like a broken format. */
import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readCheckpoint } from "../../src/formats/run-file.ts";
import { readRun, resume } from "../../src/index.ts";
import { samplerOf } from "../../src/simulation/solve.ts";
import { scratch } from "../support/cli.js";
import { digestOf, FIXTURES, storedRuns } from "./surface.js";

const path = scratch();
const { runs } = JSON.parse(readFileSync(join(FIXTURES, "surface-0.1.0.json"), "utf8"));

/**
 * How far the samples of h and of the wind may be from the stored values, where that is more than round-off. A DG file
 * holds the mean of the faces at a shared node, and a sample is of one face.
 */
const SAMPLED = { "run-v1.nc": [7e-3, 0.11], "run-covariant-v1.nc": [7e-3, 0.06] };

function lonLatOf(mesh, location) {
  const xyz = { vertex: mesh.vertices, face: mesh.centres, node: mesh.nodes?.positions }[location];
  const points = Array.from({ length: xyz.length / 3 }, (_, k) => xyz.subarray(3 * k, 3 * k + 3));
  const lon = points.map(([x, y]) => (Math.atan2(y, x) * 180) / Math.PI);
  return [lon, points.map(([x, y, z]) => (Math.atan2(z, Math.hypot(x, y)) * 180) / Math.PI)];
}

const norm = (values) => Math.hypot(...values);
const distance = (a, b) => norm(a.map((value, k) => value - b[k]));

test("no stored run of the release has gone", () => {
  expect(storedRuns).toEqual(expect.arrayContaining(Object.keys(runs)));
});

test.each(storedRuns)("%s opens, samples and resumes", async (name) => {
  copyFileSync(join(FIXTURES, name), path(name));
  const stored = await readRun(path(name));
  const levels = stored.times.length;
  const digest = digestOf(stored);
  if (name in runs) expect(digest).toBe(runs[name]);

  const last = Object.fromEntries(["h", "u", "v"].map((key) => [key, stored.field(key, levels - 1).values]));
  const points = lonLatOf(stored.mesh, stored.field("h", 0).location);
  const apart = (flow) => [
    distance(last.h, flow.h) / norm(last.h),
    Math.hypot(distance(last.u, flow.u), distance(last.v, flow.v)) / Math.hypot(norm(last.u), norm(last.v)),
  ];
  const { sample } = await samplerOf(path(name));
  const [h, wind] = apart(sample(...points));
  expect(h).toBeLessThan(SAMPLED[name]?.[0] ?? 1e-12);
  expect(wind).toBeLessThan(SAMPLED[name]?.[1] ?? 1e-12);

  const end = stored.times[levels - 1];
  const flowOf = ({ toMesh }) => Object.fromEntries(toMesh().fields.map((field) => [field.name, field.values]));
  expect(Math.max(...apart(flowOf(await resume(path(name), { until: end, threads: 1 }))))).toBeLessThan(1e-12);

  const until = end + 2 * (await readCheckpoint(path(name))).recipe.dt;
  const solution = await resume(path(name), { until, threads: 1 });
  const resumed = await readRun(path(name));
  expect(resumed.times.at(-1)).toBeCloseTo(until, 6);
  expect(digestOf(resumed, levels)).toBe(digest);
  // Two steps move the flow a little. A state that was misread would move it far.
  const moved = apart(flowOf(solution));
  expect(moved[0]).toBeLessThan(name in SAMPLED ? 2e-2 : 3e-3);
  expect(moved[1]).toBeGreaterThan(1e-6);
  expect(moved[1]).toBeLessThan(name in SAMPLED || stored.sigmas ? 0.2 : 0.04);
});
