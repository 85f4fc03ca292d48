import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { box, faceAreas, icosahedral, improve, meshReport, readMesh, refine } from "../../src/index.ts";
import { faceCorners, faceCount, vertexCount, withField } from "../../src/mesh/mesh.ts";
import { listedSegments } from "../../src/mesh/segments.ts";
import { sum } from "../../src/numerics/sum.ts";
import { chord, pointAt, toLonLat } from "../../src/sphere/vector.ts";
import { ROOT } from "../support/cli.js";
import { expectManifold, maxDifference } from "../support/valid.js";

const slope = ({ vertices }) =>
  Float64Array.from({ length: vertices.length / 3 }, (_, v) => 5 + vertices[3 * v] - 2 * vertices[3 * v + 1]);
const facesOf = (mesh) => Array.from({ length: faceCount(mesh) }, (_, face) => [...faceCorners(mesh, face)]);
const lengthOf = (mesh, { edges }) =>
  sum(Array.from({ length: edges.length / 2 }, (_, k) => chord(mesh.vertices, edges[2 * k], edges[2 * k + 1])));
const placesOf = (mesh) =>
  mesh.boundaries.map(({ name, edges }) => [name, Array.from(edges, (v) => pointAt(mesh.vertices, v))]);

/** A square of 8 × 8 m with a sloping bed, whose inner vertices are shifted by `shifts` in turn. */
function basin(shifts = [0], cells = "triangle") {
  const flat = box(8, 8, { extent: [0, 8, 0, 8], cells });
  const isInner = (v) =>
    pointAt(flat.vertices, v)
      .slice(0, 2)
      .every((x) => x > 0 && x < 8);
  const vertices = flat.vertices.map((x, i) =>
    i % 3 < 2 && isInner(Math.floor(i / 3)) ? x + shifts[i % shifts.length] : x,
  );
  const open = { name: "open", edges: Int32Array.from({ length: 16 }, (_, i) => (i + 1) >> 1) };
  const mesh = { ...flat, vertices, boundaries: [open] };
  return withField(mesh, { name: "depth", location: "vertex", values: slope(mesh) });
}

function expectSameBasin(mesh) {
  expect(expectManifold(mesh).euler).toBe(1);
  expect(Math.min(...faceAreas(mesh))).toBeGreaterThan(0);
  expect(sum(faceAreas(mesh))).toBeCloseTo(64, 10);
  expect(lengthOf(mesh, mesh.boundaries[0])).toBeCloseTo(8, 10);
  expect(maxDifference(mesh.fields[0].values, slope(mesh))).toBeLessThan(1e-12);
}

const shifts = fc.array(
  fc.integer({ min: -24, max: 24 }).map((n) => n / 100),
  { minLength: 7, maxLength: 23 },
);

describe("refine", () => {
  test("gives a region its spacing, and keeps the old vertices, the far faces, the boundary and a linear bed", () => {
    const within = (min, max) => fc.integer({ min, max }).map((n) => n / 10);
    fc.assert(
      fc.property(shifts, within(0, 20), within(0, 20), within(2, 5), (moves, x, y, spacing) => {
        const given = basin(moves);
        const mesh = refine(given, { regions: [{ centre: [x, y], radius: 1, spacing }] });
        expectSameBasin(mesh);
        expect(mesh.vertices.subarray(0, given.vertices.length)).toEqual(given.vertices);
        expect(facesOf(mesh)[127]).toEqual(facesOf(given)[127]);
        const isInside = (v) => Math.hypot(mesh.vertices[3 * v] - x, mesh.vertices[3 * v + 1] - y) < 1;
        const sides = facesOf(mesh)
          .filter((corners) => corners.some(isInside))
          .flatMap((c) => c.map((v, k) => chord(mesh.vertices, v, c.at(k - 1))));
        expect(Math.max(...sides) / spacing).toBeLessThan(1.6);
        expect(sum(sides) / sides.length / spacing).toBeGreaterThan(0.7);
      }),
      { numRuns: 8 },
    );
  });
  test("keeps a sphere closed and well shaped, across 180°", () => {
    const mesh = refine(icosahedral(4), {
      regions: [{ west: 170, east: -170, south: -10, north: 10, spacing: 400e3 }],
    });
    const { euler, area, minAngle, faults, quality } = meshReport(mesh);
    expect([euler, area, faults]).toEqual([2, expect.closeTo(4 * Math.PI, 10), []]);
    expect(minAngle).toBeGreaterThan(25);
    expect(Math.abs(quality.area.worstPosition[0] - 180)).toBeLessThan(25);
  });
  test("cuts only the quadrilaterals that it refines, and keeps the zones", () => {
    const zones = Float64Array.from({ length: 64 }, (_, face) => (face % 8 < 2 ? 3 : 7));
    const given = withField(basin([0], "quad"), { name: "material", location: "face", values: zones });
    const mesh = refine(given, { regions: [{ centre: [2, 2], radius: 0.5, spacing: 0.3 }] });
    expectSameBasin(mesh);
    expect(facesOf(mesh)[63]).toEqual(facesOf(given)[63]);
    expect(sum(faceAreas(mesh).filter((_, face) => mesh.fields[1].values[face] === 3))).toBeCloseTo(16, 10);
  });
  test("splits both sides of a weir together, with heights between the old ones", async () => {
    const notes = [];
    const given = await readMesh(join(ROOT, "test/fixtures/harbour.14"));
    const mesh = refine(given, {
      regions: [{ centre: [179.9, -17.1], radius: 1e3, spacing: 8e3 }],
      note: (text) => notes.push(text),
    });
    const { vertices, paired, values } = listedSegments(mesh).find(({ type }) => type === 24);
    const latitudes = (list) => list.map((v) => toLonLat(pointAt(mesh.vertices, v))[1]);
    expect(vertices.length).toBeGreaterThan(3);
    expect(maxDifference(latitudes(vertices), latitudes(paired))).toBeLessThan(1e-9);
    expect(
      maxDifference(
        values.map(([height]) => height),
        latitudes(vertices).map((lat) => 1.5 - (lat + 17.3) / 1.8),
      ),
    ).toBeLessThan(1e-9);
    expect(notes.at(-1)).toMatch(/refining made \d+ faces of 16/);
  });
  test.each([
    [{ centre: [50, 50], radius: 1, spacing: 0.1 }, /lies outside the mesh/],
    [{ centre: [4, 4], radius: 9, spacing: 1e-4 }, /over 2 million faces/],
    [{ centre: [4, 4], radius: 1, spacing: 0 }, /spacing/],
  ])("refuses %j", (region, message) => {
    expect(() => refine(basin(), { regions: [region] })).toThrow(message);
  });
});

describe("improve", () => {
  test("reaches its angle, and keeps the boundary and a linear bed", () => {
    fc.assert(
      fc.property(shifts, (moves) => {
        const given = basin(moves);
        const mesh = improve(given);
        expectSameBasin(mesh);
        expect(placesOf(mesh)).toEqual(placesOf(given));
        expect(meshReport(mesh).minAngle).toBeGreaterThan(30 - 1e-9);
      }),
      { numRuns: 12 },
    );
  });
  test("moves only the vertices about a flaw, and leaves a good mesh alone", () => {
    const good = basin();
    expect(improve(good)).toBe(good);
    const vertices = good.vertices.map((x, i) => (i === 3 * 40 ? x + 0.9 : x));
    const mesh = improve({ ...good, vertices });
    expect(meshReport(mesh).minAngle).toBeGreaterThan(30);
    const moved = [...Array(vertexCount(mesh)).keys()].filter(
      (v) => String(pointAt(mesh.vertices, v)) !== String(pointAt(vertices, v)),
    );
    expect(moved).toContain(40);
    expect(moved.length).toBeLessThan(4);
  });
  test("says what it cannot repair, and refuses an angle out of reach", () => {
    const notes = [];
    const strip = box(1, 1, { extent: [0, 10, 0, 1] });
    expect(improve(strip, { note: (text) => notes.push(text) })).toBe(strip);
    expect(notes).toEqual([expect.stringMatching(/none of the 2 triangles below 30°/)]);
    expect(() => improve(strip, { minAngle: 50 })).toThrow(/at most 40/);
  });
});
