import { expect, test } from "vitest";
import { openField, readMesh, remap, resume, smooth } from "../../src/index.ts";
import { scratch, shared, succeeds } from "../support/cli.js";
import { distance } from "../support/references.js";
import { evenGrid, runner } from "../support/schemes.js";
import { maxDifference } from "../support/valid.js";

const path = scratch();
const run = runner("dfs-eulerian");

test("case 5 on 128 by 64 points is within 1e-3 of the reference at day 15", async () => {
  const result = await run(evenGrid(64), { case: "williamson5" });
  expect(distance(result, "williamson5-day15.nc", "surface", ({ h, hs }, k) => h[k] + hs[k])).toBeLessThan(1e-3);
});

test("a forecast from an analysis keeps its mass and energy, and resumes without it", async () => {
  const options = { initial: shared("data/fields/eraint_uvz.nc"), select: { level: "500", month: "1" }, dt: 1800 };
  const whole = await run(evenGrid(32), { ...options, days: 4 });
  expect(Math.abs(whole.drift.mass)).toBeLessThan(1e-13);
  expect(Math.abs(whole.drift.energy)).toBeLessThan(1e-4);
  await run(evenGrid(32), { ...options, days: 1, output: path("run.nc") });
  expect((await resume(path("run.nc"), { days: 4, threads: 1 })).drift).toEqual(whole.drift);
});

test("the Earth's relief, smoothed by remap, agrees with a filter on spherical harmonics", async () => {
  const relief = shared("data/fields/etopo60.cdf");
  succeeds("remap", relief, "--onto", "F96", "--smooth", "2000km", "-o", path("smooth.nc"));
  const mesh = await readMesh(path("smooth.nc"));
  const [rough] = remap(await openField(relief), mesh).fields;
  expect(maxDifference(smooth(mesh, rough, { wavelength: 2e6 }).values, mesh.fields[0].values)).toBeLessThan(40);
});
