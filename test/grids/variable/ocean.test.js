import fc from "fast-check";
import { expect, test } from "vitest";
import { ocean } from "../../../src/grids/graded.ts";
import { locator } from "../../../src/mesh/locate.ts";
import { fromLonLat, toLonLat } from "../../../src/sphere/vector.ts";
import { anglesOf, circle, expectTagged, namesOf, RADIUS, rectangle, shareAtSpacing } from "./measures.js";

const SPHERE = 4 * Math.PI;
const DEGREE = Math.PI / 180;
const boxArea = (x0, x1, y0, y1) => (x1 - x0) * DEGREE * (Math.sin(y1 * DEGREE) - Math.sin(y0 * DEGREE));
const parallel = (lat) => Array.from({ length: 13 }, (_, k) => [30 * k - 180, lat]);

function build(options) {
  const notes = [];
  const mesh = ocean({ spacing: 1e6, ...options, note: (text) => notes.push(text) });
  expect(anglesOf(mesh).least).toBeGreaterThan(25);
  return { mesh, notes: notes.join("\n"), ...expectTagged(mesh) };
}

test.each([
  ["closed through the pole", [...parallel(-60), [180, -90], [-180, -90]]],
  ["with one point at the pole", [...parallel(-60), [0, -90]]],
  ["a little past the pole and the seam", [...parallel(-60), [180 + 1e-13, -90 - 1e-13], [-180, -90 + 1e-13]]],
  ["not closed through the pole", parallel(-60)],
  ["from 0 to 360", parallel(-60).map(([lon, lat]) => [lon + 180, lat])],
  ["as a box", rectangle(-180, 180, -90, -60)],
])("a polar continent %s leaves the same ocean, wound either way", (_, ring) => {
  const { mesh, area, euler } = build({ land: [[ring]] });
  expect(area / boxArea(0, 360, -60, 90)).toBeCloseTo(1, 2);
  expect(euler).toBe(1);
  expect(ocean({ land: [[ring.toReversed()]], spacing: 1e6 }).vertices).toEqual(mesh.vertices);
});

test.each([
  ["cut in two", [[rectangle(160, 180, 0, 30)], [rectangle(-180, -160, 0, 30)]]],
  ["with a jump", [[rectangle(160, -160, 0, 30)]]],
  ["running past it", [[rectangle(160, 200, 0, 30)]]],
  ["as overlapping polygons", [[rectangle(160, 185, 0, 30)], [rectangle(-185, -160, 0, 30)]]],
])("a box across 180°, %s, has no seam as land or as water", (_, polygons) => {
  const [around, inside] = [build({ land: polygons }), build({ water: polygons, spacing: 3e5 })];
  expect(around.area / (SPHERE - boxArea(160, 200, 0, 30))).toBeCloseTo(1, 3);
  expect(inside.area / boxArea(160, 200, 0, 30)).toBeCloseTo(1, 3);
  expect([around.euler, inside.euler]).toEqual([1, 1]);
});

test("water may be larger than a hemisphere, and its holes are islands by size", () => {
  const water = [[rectangle(-180, 180, -60, 90), rectangle(0, 15, 0, 15), rectangle(90, 130, 0, 30)]];
  const { mesh, area, euler } = build({ water });
  expect(area / (boxArea(0, 360, -60, 90) - boxArea(0, 15, 0, 15) - boxArea(90, 130, 0, 30))).toBeCloseTo(1, 2);
  expect(euler).toBe(-1);
  expect(namesOf(mesh)).toEqual(["coast", "island-1", "island-2"]);
  const lonOf = ({ edges }) => toLonLat(mesh.vertices.subarray(3 * edges[0]))[0];
  expect(lonOf(mesh.boundaries[1])).toBeGreaterThan(89);
});

test("a narrow strait stays open, a thin isthmus stays shut, and specks go", () => {
  const shores = [[rectangle(0, 30, 0, 20)], [rectangle(0, 30, 20.5, 40)]];
  const strait = build({ land: [...shores, [rectangle(90, 91, 0, 1)]] });
  expect(strait.euler).toBe(0);
  expect(strait.notes).toMatch(/left out 1 island,/);
  expect(locator(strait.mesh)(fromLonLat(15, 20.25))).toBeDefined();
  const isthmus = build({ land: [[rectangle(0, 60, 0, 40), rectangle(15, 59.5, 10, 30)]] });
  expect(isthmus.notes).toMatch(/2 separate bodies/);
});

test("the spacing grows from the coast, and not from a seam", () => {
  const { mesh } = build({ water: [[rectangle(-180, 180, -70, 90)]], coastSpacing: 2e5 });
  const spacingAt = (point) => Math.min(1e6, 2e5 + 0.2 * RADIUS * DEGREE * (toLonLat(point)[1] + 70));
  expect(shareAtSpacing(mesh, spacingAt)).toBeGreaterThan(0.98);
});

test("a harbour of a kilometre is meshed to 50 m", () => {
  const { mesh, area } = build({ water: [[rectangle(10, 10.01, 50, 50.01)]], spacing: 50 });
  expect(area / boxArea(10, 10.01, 50, 50.01)).toBeCloseTo(1, 6);
  expect(shareAtSpacing(mesh, () => 50)).toBeGreaterThan(0.98);
});

const ISLAND = circle(0, 0, 30, 40);

test.each([
  ["repeated points", ISLAND.flatMap((point) => [point, point]), /merged 40 repeated points/],
  [
    "edges of 1e-16",
    ISLAND.flatMap(([x, y]) => [
      [x, y],
      [x + 1e-16, y + 1e-16],
    ]),
    /merged 40 repeated points/,
  ],
  ["an end moved by 1e-13", [...ISLAND, [30 + 1e-13, 1e-13]], /merged 1 repeated point/],
  ["crossing edges", ISLAND.with(5, ISLAND[7]).with(7, ISLAND[5]), /crossing or repeated edges/],
  ["every edge twice", [...ISLAND, ...ISLAND], /crossing or repeated edges/],
  ["a spike of no width", ISLAND.toSpliced(1, 0, [60, 3], ISLAND[0]), /crossing or repeated edges/],
])("a coast with %s is repaired, with a note", (_, ring, note) => {
  const [clean, dirty] = [build({ land: [[ISLAND]] }), build({ land: [[ring]] })];
  expect(clean.notes).toBe("");
  expect(dirty.notes).toMatch(note);
  expect(dirty.area / clean.area).toBeCloseTo(1, 2);
  expect(dirty.euler).toBe(1);
});

test("any scribble gives a valid mesh", () => {
  const position = fc.tuple(fc.integer({ min: -8, max: 8 }), fc.integer({ min: -9, max: 9 }));
  const ring = fc
    .array(position, { minLength: 3, maxLength: 12 })
    .map((points) => points.map(([x, y]) => [10 * x, 10 * y]));
  fc.assert(
    fc.property(fc.array(fc.array(ring, { minLength: 1, maxLength: 2 }), { maxLength: 3 }), (land) => {
      const { area } = build({ land: [...land, [rectangle(150, 170, 0, 20)]] });
      expect(area).toBeLessThan(SPHERE);
    }),
    { numRuns: 8 },
  );
});

test.each([
  [{}, /either land or water/],
  [{ land: [], water: [] }, /either land or water/],
  [{ land: [] }, /no ring encloses anything/],
  [{ land: [[rectangle(-180, 180, -90, 90)]] }, /no water is wide enough/],
  [{ land: [[rectangle(0, 10, 0, 100)]] }, /polygon 1, ring 1, position 3: \(10, 100\) is not a longitude/],
  [{ land: [rectangle(0, 10, 0, 10)] }, /nesting/],
  [{ land: [[rectangle(0, 90, 0, 60)]], coastSpacing: 0.1 }, /of memory/],
])("refuses %j", (options, message) => {
  expect(() => ocean({ spacing: 1e6, ...options })).toThrow(message);
});
