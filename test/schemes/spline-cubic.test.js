import { expect, test } from "vitest";
import { latlon, solve } from "../../src/index.ts";
import { onUsualGrid, orderOf } from "../support/schemes.js";

const run = onUsualGrid("spline-cubic");

test.each([
  [0, 16, 2.52e-5],
  [0, 32, 1.55e-6],
  [Math.PI / 2, 16, 2.09e-5],
  [Math.PI / 2, 32, 2.52e-6],
])("case 2 at α = %d on %i steps of latitude is within twice Layton's %d", async (alpha, size, published) => {
  expect((await run(size, { case: "williamson2", alpha, dt: 1800 })).errors.h.l2).toBeLessThan(2 * published);
});

test("case 4 converges at fourth order or better", async () => {
  const options = { case: "williamson4", until: 7200, dt: 300, set: { asselin: 0 } };
  expect(await orderOf(32, async (size) => (await run(size, options)).errors.h.l2)).toBeGreaterThan(3.7);
});

test("the uniform grid needs a shorter step than the skipped one", async () => {
  const options = { scheme: "spline-cubic", case: "williamson2", alpha: Math.PI / 2, threads: 1 };
  const uniform = latlon(64, 33, { latitudes: "poles" });
  await expect(solve(uniform, { ...options, dt: 1800 })).rejects.toThrow(/blew up/);
  const { errors, dt } = await solve(uniform, { ...options, days: 1 });
  expect(errors.h.l2).toBeLessThan(2 * 2.14e-6);
  expect((await run(32, { ...options, days: 1 })).dt).toBeGreaterThan(2 * dt);
});
