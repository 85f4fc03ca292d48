import fc from "fast-check";
import { expect, test } from "vitest";
import { makeGrid } from "../../src/index.ts";
import { SphericalHarmonics } from "../../src/spaces/harmonics/spherical-harmonics.ts";
import { maxDifference } from "../support/valid.js";

const { sin, cos, sqrt } = Math;
const tabulate = ({ vertices: xyz }, of) =>
  Float64Array.from({ length: xyz.length / 3 }, (_, i) =>
    of(Math.atan2(xyz[3 * i + 1], xyz[3 * i]), Math.asin(xyz[3 * i + 2])),
  );

test.each([
  ["T10", {}],
  ["O8", {}],
  ["F6", { rotate: "40,50,20" }],
])("on %s, the operators and the spectrum are exact", async (name, options) => {
  const mesh = await makeGrid(name, options);
  const a = 3;
  const harmonics = new SphericalHarmonics(mesh, { radius: a });
  const near = (found, exact) => expect(maxDifference(found, tabulate(mesh, exact))).toBeLessThan(1e-12);
  // A harmonic of degree 3, whose mean square is 4 / 105.
  const chi = (lon, lat) => cos(lat) ** 2 * sin(lat) * sin(2 * lon);
  const east = (lon, lat) => (2 * cos(lat) * sin(lat) * cos(2 * lon)) / a;
  const north = (lon, lat) => ((cos(lat) ** 3 - 2 * cos(lat) * sin(lat) ** 2) * sin(2 * lon)) / a;
  const values = tabulate(mesh, (lon, lat) => 7 + chi(lon, lat));
  const gradient = harmonics.gradient(values);
  near(gradient.u, east);
  near(gradient.v, north);
  near(harmonics.laplacian(values), (lon, lat) => (-12 * chi(lon, lat)) / a ** 2);
  near(harmonics.inverseLaplacian(values), (lon, lat) => (-(a ** 2) * chi(lon, lat)) / 12);
  const [u, v] = [tabulate(mesh, (lon, lat) => 5 * cos(lat) + east(lon, lat)), [...tabulate(mesh, north)]];
  near(harmonics.curl(u, v), (_, lat) => (10 * sin(lat)) / a);
  near(harmonics.divergence(u, v), (lon, lat) => (-12 * chi(lon, lat)) / a ** 2);
  const { total, rotational, divergent } = harmonics.kineticEnergySpectrum(u, v);
  const only = (degree, energy) => total.map((_, n) => (n === degree ? energy : 0));
  const [solid, wave] = [only(1, 25 / 3), only(3, (6 * 4) / 105 / a ** 2)];
  expect(maxDifference(rotational, solid)).toBeLessThan(1e-12);
  expect(maxDifference(divergent, wave)).toBeLessThan(1e-14);
  expect(
    maxDifference(
      total,
      solid.map((energy, n) => energy + wave[n]),
    ),
  ).toBeLessThan(1e-12);
});

test("coefficients have the stated order, sign and size, and analysis undoes synthesis", async () => {
  const mesh = await makeGrid("F4");
  const harmonics = new SphericalHarmonics(mesh);
  expect(harmonics.truncation).toBe(7);
  const expected = new Float64Array(72);
  expected[harmonics.index(0, 0)] = 2;
  expected[harmonics.index(1, 1) + 1] = -1 / sqrt(6);
  expect([harmonics.index(1, 1), harmonics.index(7, 7)]).toEqual([16, 70]);
  expect(
    maxDifference(harmonics.analyse(tabulate(mesh, (lon, lat) => 2 + cos(lat) * sin(lon))), expected),
  ).toBeLessThan(1e-14);
  fc.assert(
    fc.property(fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 72, maxLength: 72 }), (numbers) => {
      const given = numbers.map((value, k) => (k < 16 && k % 2 ? 0 : value));
      expect(maxDifference(harmonics.analyse(harmonics.synthesise(given)), given)).toBeLessThan(1e-12);
    }),
    { seed: 1, numRuns: 20 },
  );
});

test("wrong input is refused", async () => {
  const [mesh, cube] = [await makeGrid("F4"), await makeGrid("C2")];
  const harmonics = new SphericalHarmonics(mesh);
  const values = new Float64Array(128);
  expect(() => new SphericalHarmonics(cube)).toThrow(/needs a Gaussian grid/);
  expect(() => new SphericalHarmonics(mesh, { truncation: 8 })).toThrow(/at most truncation 7/);
  expect(() => new SphericalHarmonics(mesh, { radius: 0 })).toThrow(/radius/);
  expect(() => harmonics.laplacian([1, 2])).toThrow(/128 numbers, one for each vertex, and not of 2/);
  expect(() => harmonics.curl(values)).toThrow(/v must be an array/);
  expect(() => harmonics.synthesise(values)).toThrow(/72 numbers/);
  expect(() => harmonics.index(3, 2)).toThrow(/order m/);
  expect(() => harmonics.analyse(values.fill(Number.NaN, 5))).toThrow(/values\[5\] is NaN/);
});
