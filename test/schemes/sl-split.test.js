import { expect, test } from "vitest";
import { makeGrid, resume, solve } from "../../src/index.ts";
import { stabilityOf } from "../../src/schemes/sl-split/stability.ts";
import { scratch } from "../support/cli.js";
import { onUsualGrid, orderOf } from "../support/schemes.js";

const path = scratch();
const run = onUsualGrid("sl-split");
const outer = async (name, options) =>
  solve(await makeGrid("T21"), { case: "williamson5", every: 3600, threads: 1, output: path(name), ...options });

test.each([
  ["modified", 160, 175],
  ["plain", 230, 245],
])("the %s split is stable at %i minutes and not at %i", (splitting, stable, unstable) => {
  const growthIn = (minutes) =>
    stabilityOf({ splitting, dt: 60 * minutes, coriolis: 1.4e-4, depth: 5500, spacing: 2e5 }).amplification - 1;
  expect(growthIn(stable)).toBeLessThan(1e-6);
  expect(growthIn(unstable)).toBeGreaterThan(0.01);
});

test.each(["modified", "unsplit"])(
  "with %s steps, an unsteady rotation converges at second order",
  async (splitting) => {
    const errorOn = async (size) => {
      const set = { splitting, frame: size / 4, relaxation: size / 4 };
      return (await run(size, { case: "unsteady-rotation", days: 0.5, dt: 28800 / size, set })).errors.h.l2;
    };
    expect(await orderOf(16, errorOn)).toBeGreaterThan(1.7);
  },
);

test("within a global run, the modified split is close to the unsplit step, and the plain split is not", async () => {
  await outer("global.nc", { days: 4, set: { asselin: 0.3 } });
  const mesh = await makeGrid("stereographic", { centre: "290,45", spacing: "100km", nx: 50 });
  const depthsOf = async (splitting, dt) => {
    const set = { splitting, boundary: path("global.nc"), start: "3d" };
    const result = await solve(mesh, { scheme: "sl-split", case: "williamson5", days: 1, dt, set, threads: 1 });
    return result.toMesh().fields.find(({ name }) => name === "h").values;
  };
  const control = await depthsOf("modified", 300);
  const errorOf = async (splitting) => Math.hypot(...(await depthsOf(splitting, 3600)).map((h, k) => h - control[k]));
  const modified = await errorOf("modified");
  expect(modified).toBeLessThan(1.5 * (await errorOf("unsplit")));
  expect(await errorOf("plain")).toBeGreaterThan(2 * modified);
});

test("a run stops where its boundary values end, and does not resume within another run", async () => {
  await outer("short.nc", { until: 7200 });
  const options = { case: "williamson5", dt: 1800, set: { boundary: path("short.nc") } };
  await expect(run(16, { ...options, days: 1 })).rejects.toThrow(/boundary values end at 2/);
  await run(16, { ...options, until: 3600, output: path("nested.nc") });
  await outer("short.nc", { until: 7200, viscosity: 1e6 });
  await expect(resume(path("nested.nc"), { until: 7200 })).rejects.toThrow(/is not the run that gave/);
});
