import { expect, test } from "vitest";
import { makeGrid, solve } from "../../src/index.ts";

const run = async (options) => solve(await makeGrid("T15"), { case: "hough-mode", threads: 1, ...options });
const LATITUDES = Array.from({ length: 181 }, (_, k) => k - 90);
const riseAlong = ({ sample }, lon) => [...sample(Array(181).fill(lon), LATITUDES).h].map((h) => h - 10000);

test("the Hough mode has crests of 1 km, alike in both hemispheres", async () => {
  const rise = riseAlong(await run({ days: 0 }), 0);
  expect(Math.max(...rise)).toBeCloseTo(1000, 0);
  for (const [k, value] of rise.entries()) expect(value).toBeCloseTo(rise[180 - k], 8);
});

test("when it is small, it keeps its shape and goes west once in 5.0 days", async () => {
  const set = { amplitude: 0.01, stepper: "rk4" };
  const [first, last] = [await run({ days: 0, set }), await run({ days: 1, set })];
  const turn = Math.atan2(riseAlong(last, 270)[135], riseAlong(last, 0)[135]);
  expect((2 * Math.PI) / turn).toBeCloseTo(5, 1);
  const moved = riseAlong(last, (-turn * 180) / Math.PI);
  for (const [k, value] of riseAlong(first, 0).entries()) expect(moved[k]).toBeCloseTo(value, 6);
});
