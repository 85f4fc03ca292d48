import { expect, test } from "vitest";
import { resolution, tendencies } from "../../src/schemes/fourier-fem/analyses.ts";
import { onUsualGrid, orderOf } from "../support/schemes.js";

const run = onUsualGrid("fourier-fem");

test.each([
  [1, [2.6, 1.3, 0.63]],
  [2, [2.6, 1.2, 0.61]],
  [3, [2.3, 1.1, 0.55]],
])("the effective grid sizes of degree %i are those of Dubos's Table I", (degree, published) => {
  const ours = [15, 31, 63].map((truncation) => Number(resolution(truncation, degree).spacing.toPrecision(2)));
  expect(ours).toEqual(published);
});

test.each([1, 2, 3])("with degree %i, no invariant has a tendency", (degree) => {
  const found = Object.values(tendencies(15, degree));
  expect(found).toHaveLength(4);
  expect(Math.max(...found)).toBeLessThan(1e-14);
});

test.each([1, 2, 3])("a tilted wave converges at order %i + 1", async (degree) => {
  const options = { case: "rossby-haurwitz", alpha: 1, until: 3600, dt: 300, set: { degree } };
  const order = await orderOf(32, async (size) => (await run(size, options)).errors.vorticity.l2);
  expect(Math.abs(order - degree - 1)).toBeLessThan(0.5);
});

test("the largest error of the bell is about 1% at T42, and its mass holds", async () => {
  const options = { case: "williamson1", alpha: Math.PI / 2 - 0.05, set: { radius: "pi/8" } };
  const { errors, drift } = await run(64, options);
  expect(errors.h.linf).toBeLessThan(0.015);
  expect(Math.abs(drift.mass)).toBeLessThan(1e-12);
});

test("only the scalar viscosity slows a solid rotation", async () => {
  const windAfter = async (viscosity, stress) =>
    (
      await run(32, { case: "rossby-haurwitz", until: 100, viscosity, set: { stress, amplitude: 1e-9, mean: 0.1 } })
    ).sample([0], [0]).u[0];
  const lossOf = async (stress) => 1 - (await windAfter(1e7, stress)) / (await windAfter(0, stress));
  const rate = (100 * 2e7) / 6.37122e6 ** 2;
  expect((await lossOf("scalar")) / rate).toBeCloseTo(1, 2);
  expect((await lossOf("navier-stokes")) / rate).toBeCloseTo(0, 2);
});
