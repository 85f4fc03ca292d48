import { writeFileSync } from "node:fs";
import { geoArea, geoContains } from "d3-geo";
import { expect, test } from "vitest";
import { earthLand, readPolygons } from "../../src/formats/polygons.ts";
import { readMesh } from "../../src/formats/read.ts";
import { writeMesh } from "../../src/formats/write.ts";
import { ocean } from "../../src/grids/graded.ts";
import { locator } from "../../src/mesh/locate.ts";
import { faceCount, withField } from "../../src/mesh/mesh.ts";
import { arc, fromLonLat } from "../../src/sphere/vector.ts";
import { anglesOf, expectTagged, RADIUS, shareAtSpacing } from "../grids/variable/measures.js";
import { refused, scratch, shared, succeeds } from "../support/cli.js";
import { expectSphere } from "../support/valid.js";

const path = scratch();
const LAND = shared("data/geojson/ne_110m_land.json");
const oceanArea = (coordinates) => 4 * Math.PI - geoArea({ type: "MultiPolygon", coordinates });

function grid(...words) {
  succeeds("grid", ...words, "-o", path("mesh.nc"));
  return readMesh(path("mesh.nc"));
}

test("30 km in a disc and 240 km elsewhere", async () => {
  const mesh = await grid("graded", "--spacing", "240km", "--refine", "270,30,2000km,30km");
  const spacingAt = (point) => Math.min(24e4, 3e4 + 0.2 * Math.max(0, RADIUS * arc(point, fromLonLat(270, 30)) - 2e6));
  expectSphere(mesh);
  expect(anglesOf(mesh).least).toBeGreaterThan(38);
  expect(anglesOf(mesh).obtuse).toBe(0);
  expect(shareAtSpacing(mesh, spacingAt)).toBeGreaterThan(0.995);
});

test("Natural Earth's ocean at 200 km has d3's area, and d3's land and sea", async () => {
  const mesh = await grid("ocean", "--land", LAND, "--spacing", "200km");
  const coordinates = await readPolygons(LAND);
  expect(expectTagged(mesh).area / oceanArea(coordinates)).toBeCloseTo(1, 3);
  expect(anglesOf(mesh).least).toBeGreaterThan(25);
  const locate = locator(mesh);
  const places = Array.from({ length: 1000 }, (_, k) => [
    ((137.508 * k) % 360) - 180,
    (Math.asin(k / 500 - 0.999) * 180) / Math.PI,
  ]);
  const wrong = places.filter(
    (place) => geoContains({ type: "MultiPolygon", coordinates }, place) === !!locate(fromLonLat(...place)),
  );
  expect(wrong.length).toBeLessThan(20);
});

test.each([
  ["moved by 1e-13", ([x, y], k) => [x + 1e-13 * Math.sin(k), y + 1e-13 * Math.cos(k)]],
  ["from 0 to 360", ([x, y]) => [(x + 360) % 360, y]],
  ["shaken until it crosses itself", ([x, y], k) => [x + Math.sin(7 * k), y + (y > -89 ? Math.cos(5 * k) / 2 : 0)]],
])("Natural Earth's coast %s gives the same ocean", async (_, change) => {
  const clean = await readPolygons(LAND);
  const mesh = ocean({ land: clean.map((rings) => rings.map((ring) => ring.map(change))), spacing: 4e5 });
  expect(expectTagged(mesh).area / oceanArea(clean)).toBeCloseTo(1, 2);
  expect(anglesOf(mesh).least).toBeGreaterThan(25);
});

test.each([
  [50, ["--coast-spacing", "150km"]],
  [10, ["--refine", "20,60,200km,20km"]],
])("the built-in Earth at 1:%d million", async (_, words) => {
  const mesh = await grid("ocean", "--land", "earth", "--spacing", "500km", ...words);
  const area = oceanArea(await earthLand());
  expect(expectTagged(mesh).area / area).toBeCloseTo(1, 2);
  expect(anglesOf(mesh).least).toBeGreaterThan(25);
});

test("a basin adapts to the field of a file", async () => {
  writeFileSync(path("square.csv"), "x,y\n0,0\n1e6,0\n1e6,1e6\n0,1e6\n");
  const coarse = await grid("box", "--nx", 10, "--extent", "0,1000km,0,1000km", "--order", 3);
  const values = coarse.nodes.positions.filter((_, k) => k % 3 === 0).map((x) => Math.exp(-x / 5e4));
  await writeMesh(path("run.nc"), withField(coarse, { name: "h", location: "node", values }));
  const mesh = await grid("basin", "--outline", path("square.csv"), "--adapt", path("run.nc"), "--elements", 3000);
  expect(Math.abs(faceCount(mesh) / 3000 - 1)).toBeLessThan(0.03);
  expect(mesh.vertices.filter((x, k) => k % 3 === 0 && x < 2e5).length).toBeGreaterThan(0.8 * 1500);
});

test("an ocean needs one kind of polygons, and room", () => {
  expect(refused("grid", "ocean", "--spacing", "200km", "-o", path("x.nc"))).toMatch(/exactly one of --land/);
  expect(refused("grid", "ocean", "--land", "earth", "--spacing", "100m", "-o", path("x.nc"))).toMatch(/of memory/);
});
