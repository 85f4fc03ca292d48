import { expect, test } from "vitest";
import { latlon, solve } from "../../src/index.ts";
import { onUsualGrid } from "../support/schemes.js";

/** On the paper's grids, which have as many cells along a ring as from pole to pole. */
const onCells = (n, options, latitudes = "offset") =>
  solve(latlon(n, n + Number(latitudes === "poles"), { latitudes }), {
    scheme: "spline-galerkin",
    threads: 1,
    ...options,
  });

test.each([
  [2, "offset", 3.5],
  [1, "poles", 1.7],
])("the manufactured solution of degree %i on %s rings has an order above %d", async (degree, latitudes, least) => {
  const options = { case: "manufactured", dt: 300, until: 15000, set: { degree } };
  const errorOn = async (n) => (await onCells(n, options, latitudes)).errors.h.l2;
  expect(Math.log2((await errorOn(32)) / (await errorOn(64)))).toBeGreaterThan(least);
});

test("the soliton drifts west at Boyd's speed, and sheds about 5% of its height", async () => {
  const radius = 7.64;
  const peakOf = async (more) => {
    const { sample } = await onCells(96, { case: "equatorial-soliton", set: { radius }, ...more });
    const lon = Array.from({ length: 360 * 21 }, (_, k) => k % 360);
    const { h } = sample(
      lon,
      lon.map((_, k) => 5 + Math.floor(k / 360) / 2),
    );
    const top = Math.max(...h);
    return { top, low: Math.min(...h), lon: lon[h.indexOf(top)] };
  };
  const [first, last] = [await peakOf({ days: 0 }), await peakOf({ dt: (0.1 * radius) / 1.4584e-4 })];
  expect((((first.lon - last.lon) * Math.PI) / 180) * (radius / 24)).toBeCloseTo(0.395, 1);
  expect(Math.abs((first.top - last.top) / (first.top - first.low) - 0.05)).toBeLessThan(0.03);
});

test("case 2 holds over the poles", async () => {
  const { errors } = await onUsualGrid("spline-galerkin")(32, { case: "williamson2", alpha: Math.PI / 2, days: 2 });
  expect(errors.h.l2).toBeLessThan(1e-3);
});
