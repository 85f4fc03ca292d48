import { expect, test } from "vitest";
import { makeGrid, solve } from "../../src/index.ts";
import { json, shared } from "../support/cli.js";
import { distance } from "../support/references.js";

test("case 5 at T42 with RK4 is within 2e-4 of the reference at day 15", async () => {
  const result = await solve(await makeGrid("T42"), { case: "williamson5", set: { stepper: "rk4" } });
  expect(distance(result, "williamson5-day15.nc", "surface", ({ h, hs }, k) => h[k] + hs[k])).toBeLessThan(2e-4);
});

test("the viscous jet at T85 is within 0.055 of the reference at day 6", async () => {
  const result = await solve(await makeGrid("T85"), { case: "galewsky", viscosity: 1e5 });
  const error = distance(result, "galewsky-viscous-day6.nc", "vorticity", ({ vorticity }, k) => vorticity[k]);
  expect(error).toBeLessThan(0.055);
});

test("a forecast from an analysis keeps its mass and energy", () => {
  const analysis = ["--initial", shared("data/fields/eraint_uvz.nc"), "--select", "level=500,month=1"];
  const { drift } = json("solve", "T42", ...analysis);
  expect(Math.abs(drift.mass)).toBeLessThan(1e-14);
  expect(Math.abs(drift.energy)).toBeLessThan(1e-4);
});
