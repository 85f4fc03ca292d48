import fc from "fast-check";
import { expect, test } from "vitest";
import { graded } from "../../../src/grids/graded.ts";
import { faceCount } from "../../../src/mesh/mesh.ts";
import { makeGrid } from "../../../src/pipeline/make-grid.ts";
import { arc, fromLonLat, toLonLat } from "../../../src/sphere/vector.ts";
import { steps, writeGridded } from "../../formats/gridded-files.js";
import { scratch } from "../../support/cli.js";
import { expectSphere } from "../../support/valid.js";
import { anglesOf, RADIUS, shareAtSpacing } from "./measures.js";

const path = scratch();
const DEGREE = (RADIUS * Math.PI) / 180;

const aboutDisc = (far, { centre, radius, spacing }, gradient = 0.2) => {
  const middle = fromLonLat(...centre);
  return (point) => Math.min(far, spacing + gradient * Math.max(0, RADIUS * arc(point, middle) - radius));
};

function expectGood(mesh, spacingAt) {
  expectSphere(mesh);
  const { least, obtuse } = anglesOf(mesh);
  expect(least).toBeGreaterThan(36);
  expect(obtuse).toBeLessThan(0.001);
  expect(shareAtSpacing(mesh, spacingAt)).toBeGreaterThan(0.98);
}

test("a disc anywhere gives good triangles of the spacing asked for", () => {
  const disc = fc.record({
    centre: fc.tuple(fc.integer({ min: -180, max: 360 }), fc.constantFrom(-90, -50, 0, 30, 89, 90)),
    radius: fc.integer({ min: 0, max: 1e6 }),
    spacing: fc.integer({ min: 1e5, max: 5e5 }),
  });
  fc.assert(
    fc.property(disc, fc.integer({ min: 7e5, max: 2e6 }), (one, spacing) => {
      expectGood(graded({ spacing, refine: [one] }), aboutDisc(spacing, one));
    }),
    { numRuns: 5 },
  );
});

test("the spacing can fall from 2000 km to a metre", () => {
  const disc = { centre: [180, 0], radius: 0, spacing: 1 };
  expectGood(graded({ spacing: 2e6, refine: [disc], gradient: 0.3 }), aboutDisc(2e6, disc, 0.3));
});

test.each([5e6, 4e6, 3e6])("a spacing as coarse as %d m still gives a good mesh", (spacing) => {
  expectGood(graded({ spacing }), () => spacing);
});

test("bands and discs combine, and the same options give the same mesh", async () => {
  const given = { spacing: "1200km", band: ["30,50,400km"], refine: ["0,-40,0,200km"], gradient: 0.25 };
  const disc = aboutDisc(1.2e6, { centre: [0, -40], radius: 0, spacing: 2e5 }, 0.25);
  const band = (point) => 4e5 + 0.25 * DEGREE * Math.max(0, Math.abs(toLonLat(point)[1] - 40) - 10);
  const mesh = await makeGrid("graded", given);
  expectGood(mesh, (point) => Math.min(disc(point), band(point)));
  expect(Buffer.from((await makeGrid("graded", given)).vertices.buffer).equals(Buffer.from(mesh.vertices.buffer))).toBe(
    true,
  );
});

test("the jump of a function is spread to the gradient", () => {
  const disc = { centre: [10, 80], radius: 1.5e6, spacing: 2e5 };
  const spacing = (lon, lat) => (RADIUS * arc(fromLonLat(lon, lat), fromLonLat(10, 80)) < 1.5e6 ? 2e5 : 1e6);
  expectGood(graded({ spacing }), aboutDisc(1e6, disc));
});

test("one fine point of a raster is found, though it is far smaller than the triangles round it", async () => {
  const axes = { lat: steps(20, 0.25, 41), lon: steps(100, 0.25, 41) };
  const value = ({ lon, lat }) => (lon === 103.25 && lat === 27.5 ? 50 : lat < 22 ? Number.NaN : 1000);
  const spacingFile = await writeGridded(path("dip.nc"), axes, value, { attributes: { units: "km" } });
  const mesh = await makeGrid("graded", { spacingFile });
  expectGood(mesh, aboutDisc(1e6, { centre: [103.25, 27.5], radius: 0, spacing: 5e4 }));
});

test("a smooth raster is followed, below any --spacing", async () => {
  const axes = { lat: steps(-90, 5, 37), lon: steps(0, 5, 72) };
  const metres = (lat) => 8e5 + 3e5 * Math.sin((lat * Math.PI) / 180);
  const spacingFile = await writeGridded(path("smooth.nc"), axes, ({ lat }) => metres(lat));
  const notes = [];
  const mesh = await makeGrid("graded", { spacingFile, spacing: "700km" }, { note: (text) => notes.push(text) });
  expectGood(mesh, (point) => Math.min(7e5, metres(toLonLat(point)[1])));
  expect(notes.join()).toMatch(/no units, and was taken as metres/);
});

test("a raster must hold lengths", async () => {
  const axes = { lat: [0, 1], lon: [0, 1] };
  const build = async (value, units) =>
    makeGrid("graded", {
      spacingFile: await writeGridded(path("bad.nc"), axes, () => value, { attributes: { units } }),
    });
  await expect(build(-3, "km")).rejects.toThrow(/has the value -3/);
  await expect(build(280, "K")).rejects.toThrow(/is in "K"/);
  await expect(build(Number.NaN, "km")).rejects.toThrow(/is missing/);
});

test("a number of elements can stand for the spacing", () => {
  const mesh = graded({ elements: 1500, refine: [{ centre: [0, 0], radius: 1e6, spacing: 4e5 }] });
  expect(Math.abs(faceCount(mesh) / 1500 - 1)).toBeLessThan(0.03);
});

test.each([
  [{}, /a spacing is required/],
  [{ spacing: "240" }, /with its unit/],
  [{ spacing: "9000km" }, /from 0.1 m to 5000 km/],
  [{ spacing: "10m" }, /about 1.2e\+13 triangles needs about .* of memory/],
  [{ spacing: "500km", refine: "3,4,100km,1m" }, /about 7.\de\+10 triangles/],
  [{ spacing: "500km", refine: "30,270,1km,1km" }, /longitude first/],
  [{ spacing: "500km", refine: "270,30,1km" }, /LON,LAT,RADIUS,SPACING/],
  [{ spacing: "500km", refine: "270,30,-1km,1km" }, /radius/],
  [{ spacing: "500km", band: "60,30,100km" }, /southern one first/],
  [{ spacing: "500km", gradient: 0 }, /gradient must be/],
  [{ spacing: "500km", elements: 100 }, /either --elements or --spacing/],
  [{ spacing: "500km", field: "h" }, /--field names/],
])("refuses %j", async (given, message) => {
  await expect(makeGrid("graded", given)).rejects.toThrow(message);
});

test("a function must give lengths that can be meshed", () => {
  expect(() => graded({ spacing: () => Number.NaN })).toThrow(/gave NaN at lon/);
  expect(() => graded({ spacing: () => 5 })).toThrow(/of memory/);
});
