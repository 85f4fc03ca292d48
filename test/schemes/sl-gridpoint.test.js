import { expect, test } from "vitest";
import { evenPlaces } from "../support/points.js";
import { onSquares } from "../support/schemes.js";

const run = onSquares("sl-gridpoint", "poles");

test("at day 5 of the cross-polar flow, steps of 1 h and 10 min differ by McDonald and Bates's 9.8 m", async () => {
  const [lon, lat] = evenPlaces(2000);
  const depthWith = async (dt) => (await run(40, { case: "cross-polar", days: 5, dt })).sample(lon, lat).h;
  const [long, short] = [await depthWith(3600), await depthWith(600)];
  const rms = Math.sqrt(long.reduce((sum, h, k) => sum + (h - short[k]) ** 2, 0) / long.length);
  expect(Math.abs(rms / 9.8 - 1)).toBeLessThan(0.25);
});

test.each([
  ["cross-polar", { damping: 0 }, { mass: 4e-4, energy: 9e-4, enstrophy: 6.9e-3 }],
  ["hough-mode", { cap: 45 }, { mass: 5e-4, energy: 1.4e-3, enstrophy: 6.5e-3 }],
])("in 10 days of %s, the invariants drift less than twice as much as in the paper", async (name, set, published) => {
  const { drift } = await run(40, { case: name, days: 10, dt: 5400, set });
  for (const [key, value] of Object.entries(published)) expect(Math.abs(drift[key])).toBeLessThan(2 * value);
});

test.each([
  [60, 1],
  [0, 2],
])("with rotated frames beyond %i degrees, a tilted case 2 converges at order %i", async (cap, order) => {
  const errorOn = async (steps) =>
    (await run(steps, { case: "williamson2", alpha: 0.7, days: 1, dt: 57600 / steps, set: { cap } })).errors.h.l2;
  expect(Math.log2((await errorOn(16)) / (await errorOn(32)))).toBeCloseTo(order, 0);
});

test("the bell crosses the pole, which keeps a single value", async () => {
  const { errors, sample } = await run(48, { case: "williamson1", alpha: Math.PI / 2, days: 3, dt: 14400 });
  expect(errors.h.l2).toBeLessThan(0.06);
  const [one, other] = sample([0, 111], [90, 90]).h;
  expect(one).toBeCloseTo(other, 9);
});

test.each([
  [{ reference: 100 }, /blew up/],
  [{ cap: 85 }, /cap must be from 0 to 80/],
  [{ damping: -1 }, /damping must be 0 or more/],
])("%j stops the run, and says why", async (set, message) => {
  await expect(run(24, { case: "williamson2", alpha: 1, set })).rejects.toThrow(message);
});
