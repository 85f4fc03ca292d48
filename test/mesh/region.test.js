import fc from "fast-check";
import { expect, test } from "vitest";
import { loadRegion, regionOption, regionWith } from "../../src/mesh/region/option.ts";
import { regionShape } from "../../src/mesh/region/region.ts";
import { portableAtan2, portableSinCos } from "../../src/numerics/portable.ts";
import { arc, fromLonLat } from "../../src/sphere/vector.ts";
import { rectangle } from "../grids/variable/measures.js";

const DEGREE = Math.PI / 180;
const places = fc.tuple(fc.integer({ min: -1800, max: 1800 }), fc.integer({ min: -900, max: 900 }));
const points = places.map(([lon, lat]) => fromLonLat(lon / 10 + 0.013, lat / 10));
const degreesTo = (region, lon, lat) => regionShape(region).signedDistance(fromLonLat(lon, lat)) / DEGREE;
const polygons = (...rings) => ({ polygons: rings.map((ring) => [ring]) });

test("the portable functions agree with Math", () => {
  fc.assert(
    fc.property(places, ([x, y]) => {
      expect(portableAtan2(y, x)).toBeCloseTo(Math.atan2(y, x), 14);
      expect(portableSinCos(x / 7)[0]).toBeCloseTo(Math.sin((x / 7) * DEGREE), 14);
      expect(portableSinCos(x / 7)[1]).toBeCloseTo(Math.cos((x / 7) * DEGREE), 14);
    }),
  );
});

test("distances to discs and boxes are those of spherical trigonometry", () => {
  expect(degreesTo({ centre: [0, 85], radius: 6.37122e6 * 10 * DEGREE }, 180, 88)).toBeCloseTo(-3, 11);
  const pacific = { west: 170, east: -170, south: -10, north: 30 };
  expect(degreesTo(pacific, 180, 28)).toBeCloseTo(-2, 11);
  expect(degreesTo(pacific, 200, 0)).toBeCloseTo(10, 11);
  expect(degreesTo(pacific, 160, 50)).toBeCloseTo(arc(fromLonLat(160, 50), fromLonLat(170, 30)) / DEGREE, 11);
  expect(degreesTo({ west: -180, east: 180, south: 60, north: 90 }, 0, 90)).toBeCloseTo(-30, 11);
});

test.each([
  ["across 180°", [170, -170, -10, 30], [rectangle(170, -170, -10, 30)]],
  ["cut at 180°", [170, 190, -10, 30], [rectangle(170, 180, -10, 30), rectangle(-180, -170, -10, 30)]],
  ["that overlap", [-20, 40, 0, 50], [rectangle(-20, 20.1, 0, 50), rectangle(5.1, 40, 0, 50)]],
  ["round a pole", [0, 360, 60, 90], [[0, 120, 240].map((lon) => [lon, 60])]],
  ["closed through a pole", [-180, 180, -90, -50], [rectangle(-180, 180, -90, -50)]],
  ["with a corner on a pole", [10, 100, 20, 90], [rectangle(10, 100, 20, 90)]],
])("polygons %s have the distance of the same box", (_, [west, east, south, north], rings) => {
  const [box, shape] = [{ west, east, south, north }, polygons(...rings)].map((region) => regionShape(region));
  const agree = (point) => {
    const distance = box.signedDistance(point);
    expect(Math.abs(shape.signedDistance(point) - distance)).toBeLessThan(5e-6);
    if (Math.abs(distance) > 1e-9) expect(shape.contains(point)).toBe(box.contains(point));
  };
  const examples = [fromLonLat(0, 90), fromLonLat(0, -90), fromLonLat(180, 10), fromLonLat(20, 25)].map((p) => [p]);
  fc.assert(fc.property(points, agree), { numRuns: 60, examples });
});

test("on the plane, a hole is outside", () => {
  const shape = regionShape({ polygons: [[rectangle(0, 10, 0, 10), rectangle(4, 6, 4, 6)]] }, "plane");
  expect([5, 3, 13].map((x) => shape.signedDistance([x, 5, 0]))).toEqual([1, -1, 3].map((d) => expect.closeTo(d)));
  expect(regionShape({ west: 0, east: 1, south: 0, north: 1 }, "plane").signedDistance([4, 5, 0])).toBe(5);
});

test("the option reads each form", async () => {
  const read = (text) => regionOption("").read(text, "--cut");
  expect(read("-10,30,35,60")).toEqual({ west: -10, east: 30, south: 35, north: 60 });
  expect(read("270,30,2km")).toEqual({ centre: [270, 30], radius: 2000 });
  for (const path of ["alps.json", "2024.json", "1,2.geojson", "30km/a"]) expect(read(path)).toEqual({ path });
  expect(regionWith("N", "", Number).read("a,b.json,3", "-r")).toEqual({ region: { path: "a,b.json" }, value: 3 });
  expect(await loadRegion(read("a.json"), async (path) => [path])).toEqual({ polygons: ["a.json"] });
  expect(() => read("10,20")).toThrow(/not LON,LAT,RADIUS or W,E,S,N or FILE/);
  expect(() => read("10,20,30")).toThrow(/with its unit/);
  expect(() => read("10,10,0,5")).toThrow(/over 0°/);
  expect(() => read("10,20,50,40")).toThrow(/southern one first/);
  expect(() => regionShape(polygons([0, 1, 2].map((x) => [x, 0])))).toThrow(/enclose nothing/);
  expect(() => regionShape(null)).toThrow(/a region must be/);
});
