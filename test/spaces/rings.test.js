import fc from "fast-check";
import { expect, test } from "vitest";
import { latlon, makeGrid } from "../../src/index.ts";
import { ThreadPool } from "../../src/runtime/thread-pool.ts";
import { Harmonics } from "../../src/spaces/harmonics/harmonics.ts";
import { LegendreFunctions } from "../../src/spaces/harmonics/legendre.ts";
import { sumHarmonics } from "../../src/spaces/harmonics/sums.ts";
import { RingFourier } from "../../src/spaces/rings/fourier.ts";
import { gaussianGrid } from "../../src/spaces/rings/grid.ts";
import { add, cross, dot, fromLonLat, pointAt, scale, subtract } from "../../src/sphere/vector.ts";
import { maxDifference } from "../support/valid.js";

const noise = (length, seed) => Float64Array.from({ length }, (_, k) => Math.sin(seed + (k + 1) ** 1.5));
const gaussian = (nlon, nlat) => latlon(nlon, nlat, { latitudes: "gaussian" });
const harmonicsOn = (mesh, truncation) => new Harmonics(new ThreadPool(1), gaussianGrid(mesh, "test"), truncation, 2);
const tabulate = (points, of) =>
  Float64Array.from(Array.from({ length: points.length / 3 }, (_, i) => of(pointAt(points, i))).flat());

/** Checks the modes of each ring against the defining sum, and the values that come back against the series. */
function checkFourier(sizes, orders) {
  const pool = new ThreadPool(1);
  const fourier = new RingFourier(pool, Int32Array.from(sizes), orders, 1);
  const values = noise(
    sizes.reduce((total, size) => total + size),
    orders,
  );
  fourier.spectrum.fill(7);
  const held = pool.arena.copyOf(values);
  fourier.analyse([held]);
  const series = new Float64Array(values.length);
  let [first, worst] = [0, 0];
  for (const [ring, size] of sizes.entries()) {
    const row = Math.min(ring, sizes.length - 1 - ring);
    for (let m = 0; m < orders; m++) {
      const angle = (i) => (2 * Math.PI * ((m * i) % size)) / size;
      const mean = (wave) =>
        2 * m < size
          ? values.subarray(first, first + size).reduce((sum, x, i) => sum + x * wave(angle(i)), 0) / size
          : 0;
      const [re, im] = [mean(Math.cos), -mean(Math.sin)];
      const at = (m * fourier.spectrumArgs.orderBytes) / 8 + 8 * (row >> 1) + (row & 1) + (ring > row ? 4 : 0);
      worst = Math.max(worst, Math.hypot(fourier.spectrum[at] - re, fourier.spectrum[at + 2] - im));
      for (let i = 0; i < size; i++)
        series[first + i] += (m ? 2 : 1) * (re * Math.cos(angle(i)) - im * Math.sin(angle(i)));
    }
    first += size;
  }
  expect(worst).toBeLessThan(2e-15);
  fourier.synthesise([held]);
  expect(maxDifference(held, series)).toBeLessThan(2e-14);
}

test("the FFT of any length is the discrete Fourier transform", () => {
  const lengths = [...Array.from({ length: 50 }, (_, k) => k + 1), 97, 121, 210, 256, 360];
  for (const length of lengths) checkFourier([length, length, length, length], Math.ceil(length / 2));
});

test("rings of any sizes keep the orders that they can hold, with or without an equator", () => {
  const sizes = fc.array(fc.constantFrom(3, 8, 8, 12, 12, 35), { minLength: 1, maxLength: 11 });
  fc.assert(
    fc.property(sizes, fc.nat(1), fc.integer({ min: 1, max: 12 }), (north, equator, orders) =>
      checkFourier([...north, ...north.toReversed().slice(equator)], orders),
    ),
    { numRuns: 40 },
  );
});

test("the Legendre functions have their closed forms, and obey the addition theorem at degree 1000", () => {
  const functions = new LegendreFunctions(1000);
  const values = new Float64Array(functions.count);
  for (const latitude of [0, 0.4, 1.2, 1.57]) {
    const [sin, cos] = [Math.sin(latitude), Math.cos(latitude)];
    let squares = 0;
    for (let m = 0; m <= 1000; m++) {
      functions.fill(m, sin, cos ** m, values, functions.start(m), 1);
      squares += (m ? 2 : 1) * values[functions.start(m) + 1000 - m] ** 2;
    }
    expect(squares / 2001).toBeCloseTo(1, 9);
    expect(values[2]).toBeCloseTo((Math.sqrt(5) * (3 * sin * sin - 1)) / 2, 14);
    expect(values[functions.start(2) + 1]).toBeCloseTo(Math.sqrt(105 / 8) * sin * cos * cos, 14);
  }
});

test.each([
  [3, 2, 1],
  [21, 11, 10],
  [40, 19, 12],
  [256, 128, 127],
])("analysis undoes synthesis on %i × %i points at T%i, for scalars and vectors", (nlon, nlat, truncation) => {
  const harmonics = harmonicsOn(gaussian(nlon, nlat), truncation);
  const [given, found] = [harmonics.allocate(2), harmonics.allocate(2)];
  for (const field of [0, 1]) {
    const coefficients = harmonics.part(given, field);
    harmonics.analyse(noise(nlon * nlat, field), coefficients);
    coefficients[0] = 0;
    harmonics.analyse(harmonics.synthesise(coefficients), harmonics.part(found, field));
  }
  expect(Math.max(...given.subarray(0, 999))).toBeGreaterThan(1e-3);
  expect(maxDifference(found, given)).toBeLessThan(1e-14);
  const parts = (both) => [0, 1].map((field) => harmonics.part(both, field));
  harmonics.analyseVectors(harmonics.synthesiseVectors(...parts(given)), ...parts(found));
  expect(maxDifference(found, given)).toBeLessThan(1e-13);
});

test.each([
  ["T10", {}],
  ["O8", {}],
  ["F5", { focus: "40,-25" }],
])("on %s, a vector has its exact curl and divergence, and sums are exact anywhere", async (name, options) => {
  const mesh = await makeGrid(name, options);
  const harmonics = harmonicsOn(mesh, 5);
  // Both are harmonics: xyz of degree 3, and 2z² - x² - y² + xz of degree 2.
  const stream = ([x, y, z]) => x * y * z;
  const potential = ([x, y, z]) => 2 * z * z - x * x - y * y + x * z;
  const vector = (point) => {
    const [x, y, z] = point;
    const ambientGradient = [z - 2 * x, -2 * y, 4 * z + x];
    return add(
      cross(point, [y * z, x * z, x * y]),
      subtract(ambientGradient, scale(point, dot(ambientGradient, point))),
    );
  };
  const curls = harmonics.allocate(2);
  const parts = [0, 1].map((field) => harmonics.part(curls, field));
  harmonics.analyseVectors(tabulate(mesh.vertices, vector), ...parts);
  const check = (points, [curl, divergence], vectors) => {
    const exact = (of, factor) => tabulate(points, of).map((value) => factor * value);
    expect(maxDifference(curl, exact(stream, -12))).toBeLessThan(1e-12);
    expect(maxDifference(divergence, exact(potential, -6))).toBeLessThan(1e-12);
    expect(maxDifference(vectors, exact(vector, 1))).toBeLessThan(1e-13);
  };
  const onGrid = parts.map((part) => harmonics.synthesise(part));
  check(mesh.vertices, onGrid, harmonics.synthesiseVectors(...parts));
  const points = Float64Array.from([90, 90 - 1e-9, 12, 12, -25, -90].flatMap((lat, k) => fromLonLat(10 * k, lat)));
  const { scalars, vectors } = sumHarmonics(harmonics, parts, parts, points);
  check(points, scalars, vectors);
});
