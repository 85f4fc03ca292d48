import fc from "fast-check";
import { expect, test } from "vitest";
import * as orbmesh from "../../src/index.ts";
import { pointsOf } from "../../src/regrid/sites.ts";
import { steps, writeGridded } from "../formats/gridded-files.js";
import { refused, scratch, succeeds } from "../support/cli.js";
import { maxDifference } from "../support/valid.js";

const { box, cubedSphere, faceAreas, latlon, makeGrid, readMesh, rotate, smooth, solveHelmholtz, solvePoisson } =
  orbmesh;
const path = scratch();
const CIRCLE = 2 * Math.PI * 6.37122e6;

function legendre(degree, x) {
  let [before, now] = [0, 1];
  for (let n = 0; n < degree; n++) [before, now] = [now, ((2 * n + 1) * x * now - n * before) / (n + 1)];
  return now;
}

/** A Legendre polynomial about a tilted axis is a sum of harmonics of one degree and of every order. */
function harmonic(mesh, degree, { location = "vertex", axis = [40, 50], plus = 0 } = {}) {
  const [points, [x, y, z]] = [pointsOf({ mesh, location }), orbmesh.fromLonLat(...axis)];
  const values = new Float64Array(points.length / 3).map(
    (_, i) => plus + legendre(degree, x * points[3 * i] + y * points[3 * i + 1] + z * points[3 * i + 2]),
  );
  return { name: "f", location, units: "m", values };
}

const scaled = ({ values }, factor, plus = 0) => values.map((value) => factor * value + plus);

test("on every full grid, each operator multiplies a harmonic by its closed form", () => {
  const problems = fc.record({
    latitudes: fc.constantFrom("offset", "poles", "interior", "gaussian"),
    nlat: fc.integer({ min: 4, max: 24 }),
    extra: fc.integer({ min: 0, max: 5 }),
    share: fc.double({ min: 0, max: 1, noNaN: true }),
    axis: fc.tuple(fc.integer({ min: 0, max: 359 }), fc.integer({ min: -90, max: 90 })),
    order: fc.integer({ min: 1, max: 6 }),
    power: fc.integer({ min: -4, max: 4 }),
  });
  fc.assert(
    fc.property(problems, ({ latitudes, nlat, extra, share, axis, order, power }) => {
      const mesh = rotate(latlon(2 * nlat + extra, nlat, { latitudes }), { lon: 10, lat: 70 });
      const degree = 1 + Math.round(share * (nlat - 3));
      const [eigenvalue, epsilon, field] = [degree * (degree + 1), 10 ** power, harmonic(mesh, degree, { axis })];
      const lifted = harmonic(mesh, degree, { axis, plus: 2 });
      expect(maxDifference(solvePoisson(mesh, lifted).values, scaled(field, -1 / eigenvalue))).toBeLessThan(1e-12);
      const solution = scaled(field, -1 / (eigenvalue + epsilon), -2 / epsilon);
      expect(maxDifference(solveHelmholtz(mesh, lifted, { epsilon }).values, solution)).toBeLessThan(
        1e-12 / Math.min(1, epsilon),
      );
      const smoothed = smooth(mesh, lifted, { order, gamma: epsilon / eigenvalue ** order });
      expect(maxDifference(smoothed.values, scaled(field, 1 / (1 + epsilon), 2))).toBeLessThan(1e-12);
    }),
    { numRuns: 30 },
  );
});

test("the filter leaves 0.905 of degree 60, within 1e-13 of the closed form at every point", () => {
  const mesh = latlon(128, 64, { latitudes: "offset" });
  const field = harmonic(mesh, 60);
  const smoothed = smooth(mesh, field, { gamma: 0.784e-8 });
  expect(smoothed).toMatchObject({ name: "f", units: "m", location: "vertex" });
  expect(maxDifference(smoothed.values, scaled(field, 1 / (1 + 0.784e-8 * 3660 ** 2)))).toBeLessThan(1e-13);
});

test("a mean that Poisson's equation cannot have is told, and rounding is not", () => {
  const mesh = latlon(16, 8, { latitudes: "offset" });
  const notes = [];
  for (const plus of [0, 0.5]) solvePoisson(mesh, harmonic(mesh, 3, { plus }), { note: (text) => notes.push(text) });
  expect(notes).toEqual([expect.stringContaining("0.5000, was left out")]);
});

test.each([
  ["C16", "face"],
  ["O24", "vertex"],
  ["ne8np4", "node"],
])("on %s, a wave of the given length is halved", async (name, location) => {
  const mesh = await makeGrid(name);
  const field = harmonic(mesh, 4, { location });
  const { values } = smooth(mesh, field, { wavelength: CIRCLE / Math.sqrt(20), order: 3 });
  expect(maxDifference(values, scaled(field, 0.5))).toBeLessThan(0.02);
});

test("smoothing keeps the integral of a rough field, and order 1 makes no new extremes", () => {
  const mesh = cubedSphere(8);
  const areas = faceAreas(mesh);
  const field = { name: "f", location: "face", values: areas.map((_, face) => Number(face % 97 < 9)) };
  const integral = ({ values }) => values.reduce((sum, value, face) => sum + value * areas[face], 0);
  const smoothed = smooth(mesh, field, { wavelength: 8e6, order: 1 });
  expect(integral(smoothed) / integral(field)).toBeCloseTo(1, 12);
  expect(smoothed.values.every((value) => value > 0 && value < 1)).toBe(true);
});

test("bad input is refused", () => {
  const [mesh, cube, plane] = [latlon(16, 8, { latitudes: "offset" }), cubedSphere(2), box(2, 2)];
  const field = harmonic(mesh, 0);
  const holed = { ...field, values: field.values.with(3, Number.NaN) };
  expect(() => solvePoisson(cube, harmonic(cube, 1))).toThrow(/full longitude-latitude or Gaussian grid/);
  expect(() => solvePoisson(mesh, holed)).toThrow(/is NaN at lon 67.5/);
  expect(() => solvePoisson(mesh, { ...field, values: new Float64Array(3) })).toThrow(/has 3 values/);
  expect(() => solveHelmholtz(mesh, field)).toThrow(/epsilon/);
  expect(() => solveHelmholtz(mesh, field, { epsilon: 0 })).toThrow(/above 0/);
  for (const options of [{}, { gamma: 1, wavelength: 1e6 }])
    expect(() => smooth(mesh, field, options)).toThrow(/either/);
  expect(() => smooth(mesh, field, { gamma: 1, order: 7 })).toThrow(/from 1 to 6/);
  expect(() => smooth(plane, harmonic(plane, 0), { gamma: 1 })).toThrow(/plane/);
  expect(() => smooth(mesh, holed, { gamma: 1 })).toThrow(/all over the sphere/);
  expect(maxDifference(smooth(mesh, holed, { gamma: 1, fill: true }).values, field.values)).toBeLessThan(1e-12);
});

test("remap --smooth filters before it remaps, by any method", async () => {
  const wave = ({ lat }) => 5 + legendre(4, Math.sin((lat * Math.PI) / 180));
  await writeGridded(path("in.nc"), { lat: steps(-89, 2, 90), lon: steps(0, 30, 12) }, wave);
  const remap = ["remap", path("in.nc"), "--onto", "ne8np3", "-o", path("out.nc")];
  succeeds(...remap, "--smooth", `${CIRCLE / Math.sqrt(20)}m`, "--smooth-order", 4, "--method", "linear");
  const mesh = await readMesh(path("out.nc"));
  const halved = scaled(harmonic(mesh, 4, { location: "node", axis: [0, 90] }), 0.5, 5);
  expect(maxDifference(mesh.fields[0].values, halved)).toBeLessThan(0.01);
  expect(refused(...remap, "--smooth", "10km")).toContain("at least 40 km");
  expect(refused(...remap, "--smooth-order", 3)).toContain("needs --smooth");
  expect(refused(...remap, "--smooth", "900km", "--weights", path("w.nc"))).toContain("--weights cannot");
});
