import { expect, test } from "vitest";
import { recovery } from "../../src/schemes/sl-compact/analyses.ts";
import { filterDigitally } from "../../src/schemes/sl-compact/digital-filter.ts";
import { onUsualGrid } from "../support/schemes.js";

const run = onUsualGrid("sl-compact");

test.each(["wave", "cross-polar"])("the %s wind is recovered at third order or better", (wind) => {
  const [coarse, fine] = [recovery(37, wind), recovery(73, wind)];
  for (const key of ["u", "v", "linf"]) expect(Math.log2(coarse[key] / fine[key])).toBeGreaterThan(2.9);
});

test.each([
  ["williamson2", Math.PI / 4, 4.3e-4],
  ["williamson3", Math.PI / 3, 5.1e-4],
])("%s at 2.5° is within 1.5 times the error in Tolstykh's Table II", async (name, alpha, published) => {
  const { errors } = await run(72, { case: name, alpha, dt: 3600, set: { initialise: "6h" } });
  expect(errors.h.l2).toBeLessThan(1.5 * published);
});

test("the digital filter keeps a slow wave and takes out a fast one", () => {
  const amplitudeLeft = (hours) => {
    const wave = Float64Array.of(1, 0);
    filterDigitally([wave], 6 * 3600, 600, (_, dt) => {
      const [cos, sin] = [Math.cos, Math.sin].map((part) => part((2 * Math.PI * dt) / (3600 * hours)));
      wave.set([cos * wave[0] - sin * wave[1], sin * wave[0] + cos * wave[1]]);
    });
    return Math.hypot(...wave);
  };
  expect(amplitudeLeft(120)).toBeCloseTo(1, 2);
  expect(amplitudeLeft(2)).toBeLessThan(0.05);
});

test("the bell crosses the pole", async () => {
  const { errors } = await run(64, { case: "williamson1", alpha: Math.PI / 2, days: 4, dt: 14400 });
  expect(errors.h.l2).toBeLessThan(0.05);
});

test("a layer with almost no gravity waves keeps its energy, unless the error of recovery enters each step", async () => {
  const { drift } = await run(32, { case: "equatorial-soliton" });
  expect(Math.abs(drift.energy)).toBeLessThan(1e-4);
  await expect(run(32, { case: "equatorial-soliton", set: { divergence: "whole" } })).rejects.toThrow(/blew up/);
});
