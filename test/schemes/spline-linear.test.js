import { expect, test } from "vitest";
import { evenSurface } from "../support/points.js";
import { onUsualGrid, orderOf } from "../support/schemes.js";

const run = onUsualGrid("spline-linear");

test("case 5 at day 10 is within 1.5 times the errors in Göttelmann's Table II", async () => {
  const surfaceOf = (result) => evenSurface(result, 2000);
  const options = { case: "williamson5", days: 10 };
  const reference = surfaceOf(await onUsualGrid("spectral")(64, options));
  for (const [size, dt, kappa, published] of [
    [16, 1500, 1e-5, 0.0125],
    [32, 750, 3e-7, 0.0063],
  ]) {
    const ours = surfaceOf(await run(size, { ...options, dt, set: { filter: kappa * (size / Math.PI) ** 4 } }));
    expect(Math.hypot(...ours.map((value, k) => value - reference[k])) / Math.hypot(...reference)).toBeLessThan(
      1.5 * published,
    );
  }
});

test("case 2 over the poles converges at second order", async () => {
  const options = { case: "williamson2", alpha: Math.PI / 2, days: 1 };
  expect(await orderOf(16, async (size) => (await run(size, options)).errors.h.l2)).toBeGreaterThan(1.7);
});
