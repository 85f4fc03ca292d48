import fc from "fast-check";
import { expect, test } from "vitest";
import { ocean } from "../../../src/core.ts";
import { locator } from "../../../src/mesh/locate.ts";
import { qualityField } from "../../../src/mesh/quality/quality.ts";
import { meshReport } from "../../../src/mesh/quality/report.ts";
import { edgesOf } from "../../../src/mesh/topology.ts";
import { arc, fromLonLat, pointAt, toLonLat } from "../../../src/sphere/vector.ts";
import { anglesOf, circle, expectTagged, namesOf, RADIUS, rectangle, shareAtSpacing } from "./measures.js";

const DEGREE = Math.PI / 180;
const box = (west, east, south, north) => ({ west, east, south, north });
const boxArea = (x0, x1, y0, y1) => (x1 - x0) * DEGREE * (Math.sin(y1 * DEGREE) - Math.sin(y0 * DEGREE));
const FAR = [[rectangle(60, 70, -50, -40)]];
const lengthOf = ({ vertices }, a, b) => RADIUS * arc(pointAt(vertices, a), pointAt(vertices, b));
const fieldOf = (mesh, name) => mesh.fields.find((field) => field.name === name).values;
const placesOf = (mesh, { edges }) => Array.from(edges, (vertex) => toLonLat(pointAt(mesh.vertices, vertex)));

/** A raster from -1° to 11° each way. */
function rasterOf(valueAt, more = {}) {
  const points = Float64Array.from({ length: 49 }, (_, k) => k / 4 - 1);
  const edges = Float64Array.from({ length: 50 }, (_, k) => k / 4 - 1.125);
  const axis = (stride) => ({ points, edges, offsets: Int32Array.from(points, (_, k) => k * stride) });
  const values = Float64Array.from({ length: 49 * 49 }, (_, k) => valueAt(points[k % 49], points[Math.floor(k / 49)]));
  return { name: "z", longitudes: axis(1), latitudes: axis(49), values, shape: [49, 49], ...more };
}

function build(options) {
  const notes = [];
  const mesh = ocean({
    land: FAR,
    within: box(0, 10, 0, 10),
    spacing: 100e3,
    ...options,
    note: (text) => notes.push(text),
  });
  const { ofSide, faces } = edgesOf(mesh);
  const onRim = Array.from(ofSide, (edge) => Number(faces[2 * edge + 1] < 0));
  expect(onRim.filter((one, k) => k % 3 === 0 && one + onRim[k + 1] + onRim[k + 2] > 1)).toEqual([]);
  expect(anglesOf(mesh).least).toBeGreaterThan(options.minStep ? 18 : 25);
  return { mesh, notes: notes.join("\n"), ...expectTagged(mesh) };
}

test.each([
  ["a box across 180°", box(175, -175, 40, 50), boxArea(0, 10, 40, 50), 1],
  ["a band", box(-180, 180, 78, 84), boxArea(0, 360, 78, 84), 2],
  ["a disc round a pole", { centre: [20, 88], radius: 1e6 }, 2 * Math.PI * (1 - Math.cos(1e6 / RADIUS)), 1],
  ["two polygons that touch", { polygons: [[rectangle(0, 5, 0, 9)], [rectangle(5, 9, 0, 9)]] }, boxArea(0, 9, 0, 9), 1],
])("%s in open water is filled, and is open all round", (_, within, exact, loops) => {
  const { mesh, area } = build({ within });
  expect(area / exact).toBeCloseTo(1, 2);
  expect(namesOf(mesh)).toEqual(["open-1", "open-2"].slice(0, loops));
});

test("open boundaries lie on the outline, end at the coast, and are not refined as it is", () => {
  const land = [[rectangle(-30, 2, -20, 30)], [circle(6, 3, 0.6, 30)], [rectangle(7, 8, 9, 15)]];
  const { mesh, area } = build({ land, coastSpacing: 20e3 });
  expect(namesOf(mesh)).toEqual(["open-1", "open-2", "coast", "island-1"]);
  const exact = boxArea(2, 10, 0, 10) - boxArea(7, 8, 9, 10) - Math.PI * (0.6 * DEGREE) ** 2;
  expect(area / exact).toBeCloseTo(1, 3);
  const [long, short] = mesh.boundaries.map((boundary) => placesOf(mesh, boundary));
  for (const [lon, lat] of [...long, ...short])
    expect(Math.min(Math.abs(lon - 10), Math.abs(lat), Math.abs(lat - 10))).toBeLessThan(1e-6);
  expect([long[0], long.at(-1), short[0], short.at(-1)].flat()).toEqual(
    [2, 0, 8, 10, 7, 10, 2, 10].map((value) => expect.closeTo(value, 4)),
  );
  const { edges } = mesh.boundaries[0];
  const lengths = Array.from({ length: edges.length / 2 }, (_, k) => lengthOf(mesh, edges[2 * k], edges[2 * k + 1]));
  expect(lengths[0]).toBeLessThan(30e3);
  expect(Math.max(...lengths)).toBeGreaterThan(85e3);
});

test("any box over a ragged coast gives a tagged manifold with no triangle on two sides of the boundary", () => {
  const ragged = circle(5, 5, 1, 400).map(([x, y], k) => {
    const radius = 4 + Math.sin(0.11 * k) + 0.4 * Math.sin(0.57 * k);
    return [5 + radius * (x - 5), 5 + radius * (y - 5)];
  });
  const corner = fc.integer({ min: -30, max: 60 }).map((tenths) => tenths / 10);
  const property = fc.property(corner, corner, (x, y) => {
    build({ land: [[ragged]], within: box(x, x + 9, y, y + 9) });
  });
  fc.assert(property, { seed: 16, numRuns: 8 });
});

test("detail outside the region is never sampled", () => {
  let farthest = 0;
  const spacing = (lon, lat) => {
    farthest = Math.max(farthest, Math.abs(lon - 30) < 3 && Math.abs(lat - 30) < 3 ? 1 : 0);
    return 200e3;
  };
  build({ land: [[circle(30, 30, 2, 500)]], spacing });
  expect(farthest).toBe(0);
});

test("depths are metres, positive down and floored, from heights or from depths", () => {
  const { mesh } = build({ bathymetry: rasterOf((lon) => 50 - 100 * lon), minDepth: 5 });
  const exact = Array.from(fieldOf(mesh, "depth"), (_, v) => toLonLat(pointAt(mesh.vertices, v))[0]).map((lon) =>
    expect.closeTo(Math.max(5, 100 * (lon > 180 ? lon - 360 : lon) - 50), 6),
  );
  expect([...fieldOf(mesh, "depth")]).toEqual(exact);
  const down = build({ bathymetry: rasterOf((lon) => 0.1 * lon - 0.05, { units: "km" }), minDepth: 5 });
  expect([...fieldOf(down.mesh, "depth")]).toEqual(exact);
  expect(down.notes).toMatch(/taken as depths/);
  expect(build({ bathymetry: rasterOf((lon) => 50 - 100 * lon) }).notes).toMatch(/vertices have a depth of 0 or less/);
});

test("the spacing follows the wavelength of M2, and the slope", () => {
  const depthAt = (point) => 100 + 30 * ((toLonLat(point)[0] + 1) % 360);
  const bathymetry = rasterOf((lon) => -130 - 30 * lon);
  const tidal = build({ spacing: 500e3, bathymetry, perWavelength: 30 }).mesh;
  expect(shareAtSpacing(tidal, (point) => (12.42 * 3600 * Math.sqrt(9.81 * depthAt(point))) / 30)).toBeGreaterThan(0.9);
  const sloped = build({ spacing: 500e3, bathymetry, perSlope: 60 }).mesh;
  const gradient = 30 / (RADIUS * DEGREE);
  expect(shareAtSpacing(sloped, (point) => (2 * Math.PI * depthAt(point)) / gradient / 60)).toBeGreaterThan(0.9);
});

test("the least step wins over every other spacing, and courant measures it", () => {
  const options = {
    land: [[rectangle(-30, 2, -20, 30)], [rectangle(2.2, 4, 3, 6)], [circle(7, 7, 0.4, 20)]],
    bathymetry: rasterOf((lon, lat) => (lon + lat > 9 ? -4000 : -200)),
    coastSpacing: 20e3,
    refine: [{ centre: [8, 3], radius: 100e3, spacing: 30e3 }],
  };
  const { mesh } = build({ ...options, minStep: 120 });
  const [depths, measured] = [fieldOf(mesh, "depth"), qualityField(mesh, "courant").values];
  const numbers = Array.from(measured, (_, face) => {
    const [a, b, c] = mesh.faceVertices.subarray(3 * face);
    const shortest = Math.min(lengthOf(mesh, a, b), lengthOf(mesh, b, c), lengthOf(mesh, c, a));
    return (120 * Math.sqrt(9.81 * Math.max(depths[a], depths[b], depths[c]))) / shortest;
  });
  expect(Math.max(...numbers)).toBeLessThanOrEqual(0.5);
  expect(Math.max(...numbers)).toBeGreaterThan(0.4);
  expect(Array.from(measured, (rate) => 120 * rate)).toEqual(numbers.map((number) => expect.closeTo(number, 9)));
  expect(120 * meshReport(build(options).mesh).quality.courant.max).toBeGreaterThan(1);
});

const WALL = [[rectangle(3, 4.5, -5, 15)]];

test("keep chooses a body of water", () => {
  expect(build({ land: WALL }).notes).toMatch(/2 separate bodies/);
  expect(build({ land: WALL, keep: "largest" }).area / boxArea(4.5, 10, 0, 10)).toBeCloseTo(1, 2);
  expect(build({ land: WALL, keep: [1, 1] }).area / boxArea(0, 3, 0, 10)).toBeCloseTo(1, 2);
});

test("a passage stays wet through land, and a blockage dry across water", () => {
  const line = (x0, y0, x1, y1) =>
    Array.from({ length: 21 }, (_, k) => [x0 + ((x1 - x0) * k) / 20, y0 + ((y1 - y0) * k) / 20]);
  const [across, along] = [line(1, 4, 6, 5), line(7, -1, 8, 11)];
  const wet = (mesh, points) => points.filter((place) => locator(mesh)(fromLonLat(...place))).length;
  const joined = build({ land: WALL, passages: [across] }).mesh;
  expect([meshReport(joined).pieces, wet(joined, across)]).toEqual([1, 21]);
  const parted = build({ land: WALL, blockages: [along] }).mesh;
  expect([meshReport(parted).pieces, wet(parted, along)]).toEqual([3, 0]);
});

test.each([
  [{ land: [[rectangle(-9, 19, -9, 19)]] }, /region .* has no water/],
  [
    { within: box(5, 15, 0, 10), bathymetry: rasterOf(() => -9) },
    /does not cover the water .* longitudes -1.125 to 11.125/,
  ],
  [{ bathymetry: rasterOf((lon) => (lon > 5 ? Number.NaN : -9)) }, /does not cover the water .* missing there/],
  [{ bathymetry: rasterOf(() => -9, { units: "K" }) }, /is in "K"/],
  [{ minStep: 60 }, /needs depths/],
  [{ land: [[rectangle(2, 8, 2, 8)]], keep: [5, 5] }, /is not in the water/],
  [{ keep: "all" }, /"largest" or \[lon, lat\]/],
  [{ passages: [[[1, 1]]] }, /needs two positions/],
])("a request that cannot be met names the cause: %#", (options, message) => {
  expect(() => build(options)).toThrow(message);
});
